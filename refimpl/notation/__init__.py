"""How states, words and tables are spelt."""
