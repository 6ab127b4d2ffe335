"""The explanation as text and as Markdown."""

import re
import textwrap
from collections.abc import Iterable, Iterator, Sequence

from ..notation import grid
from .blocks import Block, Diagram, Expressions, Formulas, Handout, Heading, Table
from .trees import Line, Tree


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
    for block in _without_pictures(handout.blocks):
        match block:
            case Heading(title):
                yield from ("", title, "─" * grid.width(title))
            case str():
                yield from ("", *textwrap.wrap(block, 80))
            case Formulas(lines) if lines:
                yield from ("", *("  " + line for line in lines))
            case Table(rows):
                yield from ("", *("  " + line for line in grid.align(rows)))
            case Tree():
                yield from ("", *(f"  {line.branches}{line.caption}".rstrip() for line in block.lines()))


def markdown(handout: Handout) -> Iterator[str]:
    yield f"# {handout.title}"
    for block in _without_pictures(handout.blocks):
        match block:
            case Heading(title):
                yield from ("", f"## {grid.escape_markdown(title)}")
            case str():
                yield from ("", grid.escape_markdown(block))
            case Formulas(lines) if lines:
                yield from _fenced("text", lines)
            case Table(rows):
                yield from ("", *grid.markdown(_with_note_first(row, len(rows[0])) for row in rows))
            case Tree():
                yield from _fenced("diff", map(_as_diff, block.lines()))


def _with_note_first(row: Sequence[str], columns: int) -> list[str]:
    """A row may have a note beyond its columns. In Markdown that joins the first cell."""
    first = " ".join([row[0], *row[columns:]]).strip()
    return [first, *row[1:columns]]


def _as_diff(line: Line) -> str:
    """A line of a diff that starts with a minus is red."""
    return f"{'-' if line.is_repeat else ' '} {line.branches}{line.caption}"


def _fenced(language: str, lines: Iterable[str]) -> tuple[str, ...]:
    body = "\n".join(lines)
    longest = max(map(len, re.findall("`+", body)), default=0)
    fence = "`" * max(3, longest + 1)
    return "", fence + language, body, fence
