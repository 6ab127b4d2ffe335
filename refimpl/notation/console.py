"""Text for a console, whatever its encoding."""

import codecs
import io
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from . import grid
from .names import printable

_ASCII = {"→": ">", "∅": "{}", "ε": "eps", "δ": "delta", "Σ": "Sigma", "′": "'", "∪": "U", "∩": "n", "≠": "!=",
          "⊆": "<=", "∈": "in", "≥": ">=", "…": "...", "×": "x", "─": "-", "│": "|", "├": "+", "└": "`",
          "✓": "+", "✗": "x"}  # fmt: skip


def in_ascii(text: str) -> str:
    return "".join(c if c.isascii() else _ASCII.get(c, ascii(c)[1:-1]) for c in text)


def _replace(error: UnicodeError) -> tuple[str, int]:
    assert isinstance(error, UnicodeEncodeError)
    return in_ascii(error.object[error.start : error.end]), error.end


def prepare() -> None:
    """Spell out in ASCII whatever the terminal's encoding lacks. Writing to a closed standard output is an error."""
    sys.stdout = sys.stdout or open(os.open(os.devnull, os.O_RDONLY), "w")  # noqa: SIM115
    sys.stderr = sys.stderr or open(os.devnull, "w")  # noqa: SIM115
    codecs.register_error("refimpl", _replace)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="refimpl")


@contextmanager
def aligning() -> Iterator[None]:
    """In the block, tables are laid out for standard output, on which ε may take three columns as `eps`."""
    encoding = sys.stdout.encoding or "utf-8"
    codecs.register_error("refimpl", _replace)
    token = grid.as_shown.set(lambda text: text.encode(encoding, "refimpl").decode(encoding))
    try:
        yield
    finally:
        grid.as_shown.reset(token)


def discard(stream: TextIO) -> None:
    """Give up on a stream that cannot be written. Python would try it again at exit, and end with another status."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def note(message: str) -> None:
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)
