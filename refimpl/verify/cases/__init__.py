"""What is asked: fixed cases, generated ones, and smaller versions of either."""
