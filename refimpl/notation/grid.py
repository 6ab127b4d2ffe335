"""Rows of cells as text: aligned columns, Markdown, CSV and TSV."""

import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextvars import ContextVar
from itertools import zip_longest

MAX_WIDTH = 60  # One huge cell does not pad its whole column.
as_shown: ContextVar[Callable[[str], str]] = ContextVar("as_shown", default=str)  # See `console.aligning`.


def width(text: str) -> int:
    """How many columns of a terminal the text takes."""
    if text.isascii():
        return len(text)
    text = as_shown.get()(text)
    return sum(2 if unicodedata.east_asian_width(c) in "WF" else 1 for c in text if not unicodedata.combining(c))


def widths(table: Iterable[Sequence[str]]) -> list[int]:
    """The room that each column needs."""
    found: list[int] = []
    for row in table:
        found = list(map(max, zip_longest(found, map(width, row), fillvalue=0)))
    return [min(MAX_WIDTH, room) for room in found]


def padded(table: Iterable[Sequence[str]], rooms: Sequence[int]) -> Iterator[str]:
    for row in table:
        yield "  ".join([cell + " " * (room - width(cell)) for cell, room in zip(row, rooms, strict=False)]).rstrip()


def align(table: Sequence[Sequence[str]]) -> Iterator[str]:
    """Rows as aligned text."""
    return padded(table, widths(table))


def escape_markdown(text: str) -> str:
    return re.sub(r"[\\`*_<>\[\]|&$~]|(?<=\w):(?=//)|(?<=www)\.", r"\\\g<0>", text)


def markdown(table: Iterable[Sequence[str]]) -> Iterator[str]:
    """Rows as a Markdown table."""
    for i, row in enumerate(table):
        yield "| " + " | ".join(map(escape_markdown, row)) + " |"
        if i == 0:
            yield "|" + "---|" * len(row)


def separated(table: Iterable[Sequence[str]], delimiter: str) -> Iterator[str]:
    """Rows as CSV or TSV."""
    for row in table:
        line = io.StringIO()
        csv.writer(line, delimiter=delimiter, lineterminator="").writerow(row)
        yield line.getvalue()
