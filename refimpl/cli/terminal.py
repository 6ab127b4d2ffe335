"""Standard output and standard error: safe text, colour, progress."""

import codecs
import io
import math
import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager

import click

from ..formats import files
from ..formats.names import printable

MAX_ROWS = 200  # A terminal gets no more rows than this unless it asks.
_ASCII = {"→": ">", "∅": "{}", "ε": "eps", "δ": "delta", "Σ": "Sigma", "′": "'", "∪": "U", "∩": "n", "≠": "!=",
          "⊆": "<=", "∈": "in", "≥": ">=", "…": "...", "×": "x", "─": "-", "│": "|", "├": "+", "└": "`",
          "✓": "+", "✗": "x"}  # fmt: skip
_COLOURS = {r"^(PASS|accept)\b": "green", r"^(FAIL|reject)\b|\S+ \(seen\)$": "red", r"^ERROR\b": "yellow"}


def _in_ascii(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return "".join(_ASCII.get(c, ascii(c)[1:-1]) for c in error.object[error.start : error.end]), error.end


def prepare() -> None:
    """Spell out in ASCII whatever the terminal's encoding lacks."""
    codecs.register_error("refimpl", _in_ascii)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="refimpl")


def say(lines: Iterable[str]) -> None:
    """Results for people."""
    colours = _COLOURS if sys.stdout.isatty() and not os.environ.get("NO_COLOR") else {}
    for line in map(printable, lines):
        for pattern, colour in colours.items():
            line = re.sub(pattern, click.style(r"\g<0>", fg=colour), line)
        print(line)


def note(message: str) -> None:
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def warn(message: str) -> None:
    note(f"warning: {message}")


def is_utf8() -> bool:
    return codecs.lookup(sys.stdout.encoding or "utf-8").name.startswith("utf")


def emit(chunks: Iterable[bytes], output: str | None) -> None:
    """Results for programs: the same bytes whatever the terminal."""
    if output and output != "-":
        files.save(chunks, output)
    else:
        sys.stdout.buffer.writelines(chunks)


@contextmanager
def progress(what: str, log_every: float | None = None) -> Iterator[Callable[..., None]]:
    """A function to call with the amount done, and the total if known.

    A terminal sees a bar once the work runs long. With `log_every`, a log gets a line after each so many seconds.
    """
    live = sys.stderr.isatty()
    due = time.monotonic() + (0.5 if live else log_every or math.inf)
    with ExitStack() as stack:
        bar = None

        def update(done: int, total: int | None = None) -> None:
            nonlocal bar, due
            if time.monotonic() < due:
                return
            if not live:
                note(f"{done:,} of {total:,} {what}")
                due = time.monotonic() + (log_every or math.inf)
                return
            if bar is None:
                from rich.console import Console
                from rich.progress import BarColumn, Progress

                columns = BarColumn(), "{task.completed:,} {task.description}"
                bar = Progress(*columns, console=Console(stderr=True), transient=True, auto_refresh=False)
                stack.enter_context(bar).add_task(what, total=total)
            bar.update(bar.task_ids[0], completed=done, refresh=True)
            due = time.monotonic() + 0.1

        yield update
