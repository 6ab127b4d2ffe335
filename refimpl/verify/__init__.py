"""Testing a program. `cases` is what is asked and `subject` who is asked; the rest is the run and its report."""
