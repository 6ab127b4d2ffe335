"""Judging one answer: its language, its shape and its slips."""
