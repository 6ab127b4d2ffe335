"""Judging answers: one, by its language, its shape and its slips; then a class, and a whole homework."""
