"""Standard output and standard error: safe text, colour, progress."""

import codecs
import math
import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator
from contextlib import ExitStack, contextmanager

import click

from ..formats import files
from ..messages import Audience, Message
from ..notation.console import note
from ..notation.names import printable

MAX_ROWS = 200  # A terminal gets no more rows than this unless it asks.
_COLOURS = {r"^(PASS|accept)\b": "green", r"^(FAIL|reject)\b|\S+ \(seen\)$": "red", r"^ERROR\b": "yellow"}


def say(lines: Iterable[str]) -> None:
    """Results for people."""
    colours = _COLOURS if sys.stdout.isatty() and not os.environ.get("NO_COLOR") else {}
    for line in map(printable, lines):
        for pattern, colour in colours.items():
            line = re.sub(pattern, click.style(r"\g<0>", fg=colour), line)
        print(line)


def audience(command: click.Command | None = None) -> Audience:
    """The user of a command, by default the one that is running. Their settings are its flags."""
    command = command or click.get_current_context().command
    flags = [flag for parameter in command.params for flag in parameter.opts]
    return Audience("shell", frozenset(flag.removeprefix("--") for flag in flags))


def warn(message: Message, to: Audience | None = None) -> None:
    """Print a warning on standard error, by default for the user of the command."""
    note(f"warning: {message.text(to or audience())}")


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
                stderr = Console(stderr=True)
                bar = Progress(*columns, console=stderr, transient=True, auto_refresh=False, redirect_stdout=False)
                stack.enter_context(bar).add_task(what, total=total)
            bar.update(bar.task_ids[0], completed=done, refresh=True)
            due = time.monotonic() + 0.1

        yield update
