"""Judging someone else's answer (`answers`, `grading`) or implementation (`session`, and the rest)."""
