"""Testing a program: the cases, the subject, shrinking and the report."""
