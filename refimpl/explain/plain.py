"""The explanation as text and as Markdown."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import accumulate

from ..notation import grid
from .blocks import Block, Diagram, Expressions, Formulas, Handout, Heading, Paragraph, Table
from .trees import Tree

ROOM = 118  # Columns, beside an indent of two.


def _without_pictures(blocks: Iterable[Block]) -> Iterator[Block]:
    for block in blocks:
        match block:
            case Diagram():
                yield from _without_pictures(block.instead)
            case Expressions():
                yield block.as_text()
            case _:
                yield block


def text(handout: Handout) -> Iterator[str]:
    yield handout.title
    before = None
    for block in _without_pictures(handout.blocks):
        if not (isinstance(block, Formulas) and (isinstance(before, Formulas) or not block.lines)):
            yield ""
        before = block
        match block:
            case Heading(title):
                yield from (title, "─" * grid.width(title))
            case str() | Paragraph():
                yield from textwrap.wrap(str(block), 80)
            case Formulas(lines):
                yield from _indented(lines)
            case Table():
                yield from _indented(_in_parts(block.with_marks()))
            case Tree():
                yield from _indented(map(str, block.lines(ROOM)))


def _indented(lines: Iterable[str]) -> Iterator[str]:
    return (f"  {part}".rstrip() for line in lines for part in _wrapped(line))


def _wrapped(line: str) -> Iterator[str]:
    """A formula on lines that fit. It is broken before a sign if that leaves no line short, or else after a comma."""
    while grid.width(line) > ROOM:
        fitting = line[: ROOM - (grid.width(line[:ROOM]) - len(line[:ROOM]))] or line[: ROOM // 2]
        places = [fitting.rfind(" = "), fitting.rfind(" ∪ "), fitting.rfind(" -"), fitting.rfind(",") + 1]
        at = next((place for place in places if place > len(fitting) // 3), len(fitting))
        yield line[:at]
        line = "      " + line[at:].lstrip()
    yield line


def _in_parts(rows: list[list[str]]) -> Iterator[str]:
    """A table as aligned text. Columns that do not fit follow in another, which has the rows' names again."""
    first, *others = grid.widths(rows)
    fitting = max(1, sum(first + total <= ROOM for total in accumulate(room + 2 for room in others)))
    yield from grid.align([row[: 1 + fitting] for row in rows])
    if fitting < len(others):
        yield ""
        yield from _in_parts([[row[0], *row[1 + fitting :]] for row in rows])


def markdown(handout: Handout) -> Iterator[str]:
    yield f"# {handout.title}"
    for block in _without_pictures(handout.blocks):
        match block:
            case Heading(title):
                yield from ("", f"## {grid.escape_markdown(title)}")
            case str() | Paragraph():
                yield from ("", grid.escape_markdown(str(block)))
            case Formulas(lines) if lines:
                yield from _fenced("text", (part for line in lines for part in _wrapped(line)))
            case Table():
                rows = block.with_marks()
                yield from ("", *grid.markdown(_with_note_first(row, len(rows[0])) for row in rows))
            case Tree():  # A line of a diff that starts with a minus is red.
                yield from _fenced(
                    "diff", (f"{'-' if line.fate == 'seen' else ' '} {line}" for line in block.lines(ROOM))
                )


def _with_note_first(row: Sequence[str], columns: int) -> list[str]:
    """A row may have a note beyond its columns. In Markdown that joins the first cell."""
    first = " ".join([row[0], *row[columns:]]).strip()
    return [first, *row[1:columns]]


def _fenced(language: str, lines: Iterable[str]) -> tuple[str, ...]:
    body = "\n".join(lines)
    longest = max(map(len, re.findall("`+", body)), default=0)
    fence = "`" * max(3, longest + 1)
    return "", fence + language, body, fence
