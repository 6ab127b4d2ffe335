"""The explanation as text and as Markdown."""

import re
import textwrap
from collections.abc import Iterable, Iterator

from ..formats import grid
from .lesson import TITLE, Formulas, Heading, Lesson, Table
from .steps import Steps
from .trees import Tree


def text(steps: Steps) -> Iterator[str]:
    yield TITLE
    for block in Lesson(steps).blocks():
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
                yield from ("", *(f"  {branch}{caption}".rstrip() for branch, caption, _ in block.lines()))


def markdown(steps: Steps) -> Iterator[str]:
    yield f"# {TITLE}"
    for block in Lesson(steps).blocks():
        match block:
            case Heading(title):
                yield from ("", f"## {grid.escape_markdown(title)}")
            case str():
                yield from ("", grid.escape_markdown(block))
            case Formulas(lines) if lines:
                yield from _fenced("text", lines)
            case Table(rows):
                n = len(rows[0])
                yield from ("", *grid.markdown([" ".join([row[0], *row[n:]]).strip(), *row[1:n]] for row in rows))
            case Tree():  # A line of a diff that starts with a minus is red.
                yield from _fenced(
                    "diff", (f"{' -'[seen]} {branch}{caption}" for branch, caption, seen in block.lines())
                )


def _fenced(language: str, lines: Iterable[str]) -> tuple[str, ...]:
    body = "\n".join(lines)
    fence = "`" + max(["``", *re.findall("`+", body)], key=len)
    return "", fence + language, body, fence
