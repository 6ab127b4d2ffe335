"""`refimpl verify`: testing another program. `cases` has the requests, and `subject` runs the program."""
