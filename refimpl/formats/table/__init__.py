"""Machines that are typed: transition tables, quintuples that are written out, and lists of arrows.

Reading has stages, and each accounts for all that it is given: it is used, or is plainly decoration, or is a doubt.

    statements_    the lines that declare something, such as F = {q2}
    arrows   the lines that are one arrow each
    cut      a line to cells
    find     which line is the header, and which lines are rows
    columns  what each column holds: a symbol, marks, a legend or remarks
    build    the automaton

`vocabulary` has the signs and words that people use, and `writing` goes the other way.
"""

from ...messages import InputError
from ..reading.document import Document, Doubts, Line, Options
from . import arrows, build, columns, find
from .statements import separate


class NotUnderstood(Exception):
    """There may be no machine here at all, so no cause is certain. This is the first line that could not be used."""

    def __init__(self, line: Line | None) -> None:
        self.line = line


def read(lines: list[Line], options: Options) -> Document:
    statements, others = separate(lines)
    doubts = Doubts(options)
    listed, rest = arrows.in_columns(others, options)
    drawn, rest = ([], rest) if listed else arrows.drawn(others)
    grid = None if listed else find.grid(rest)
    statements += [*listed, *drawn]
    if grid is not None:
        try:
            return build.from_table(columns.table(grid, doubts), statements, grid.prose, options, doubts)
        except InputError:
            if grid.is_certain:
                raise
            rest = [line for line in rest if line.number >= grid.header.number]
    elif any(statement.kind == "move" for statement in statements):
        return build.from_quintuple(statements, rest, options, doubts)
    raise NotUnderstood(next(iter(rest or lines), None))
