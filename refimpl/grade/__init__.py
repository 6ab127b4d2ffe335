"""Judging answers: one answer, a class's answers to one question, and a whole homework. Start with `marking`."""
