"""Clocks that the tests control, so that a busy machine cannot change a result."""

import time
from pathlib import Path
from types import SimpleNamespace

from refimpl.verify.subject.pipes import Pipes

SLOWLY = 100  # On the slow clock, a limit of 1 s is 100 s, which no load uses up.
SLOW_CLOCK = SimpleNamespace(monotonic=lambda: time.monotonic() / SLOWLY)
# As sitecustomize.py on PYTHONPATH, this gives the slow clock to a command that a test starts.
SITECUSTOMIZE = f"import time\nreal = time.monotonic\ntime.monotonic = lambda: real() / {SLOWLY}\n"
_line = Pipes.line


def line_unless_stuck(pipes, timeout):
    """`Pipes.line`, but the time is up just when the subject says that it is stuck, by making the file `stuck`."""
    while True:
        try:
            return _line(pipes, 0.02 / SLOWLY)
        except TimeoutError:
            if Path("stuck").exists():
                Path("stuck").unlink()
                raise
