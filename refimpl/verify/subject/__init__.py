"""The implementation under test, as a child process."""
