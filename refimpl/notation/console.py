"""Text for a console, whatever its encoding."""

import codecs
import io
import sys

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
    """Spell out in ASCII whatever the terminal's encoding lacks."""
    codecs.register_error("refimpl", _replace)
    for stream in sys.stdout, sys.stderr:
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="refimpl")


def note(message: str) -> None:
    print("\n".join(map(printable, message.split("\n"))), file=sys.stderr)
