"""Machines that are typed: transition tables, quintuples that are written out, and lists of arrows.

The lines of a page go through these stages:

    statements  the lines that declare something, such as F = {q2} or δ(p,a) = q
    arrows      the lines that are arrows, such as p -a-> q
    find        the header and the rows of a table, which `cut` splits into cells
    columns     what each column holds: a symbol's targets, marks, a legend or remarks
    build       the automaton, with `states` to say which state a name means
    leftovers   whether any line that no stage has used could change the answer

`vocabulary` has the signs and words that people use, and `writing` goes the other way.
"""

from ...messages import InputError
from ..reading.document import Document, Doubts, Options
from ..reading.page import Line
from . import statements


class NotUnderstood(Exception):
    """There may be no machine here at all, so no cause is certain. `line` is the first that could not be used."""

    def __init__(self, line: Line | None) -> None:
        self.line = line


def read(lines: list[Line], options: Options) -> Document:
    """The machine on a page. A table is whole, so any moves that stand beside it are only working."""
    from . import arrows, build, columns, find  # Compiling their patterns would slow a command that reads no table.

    declared, others = statements.separate(lines)
    doubts = Doubts(options)
    moves, rest = arrows.in_columns(others, options)
    grid = None
    if not moves:
        moves, rest = arrows.drawn(others)
        grid = find.grid(rest)
    declared += moves
    if grid is not None:
        try:
            table = columns.table(grid, doubts)
            return build.from_table(table, *_with_prose(declared, grid.prose + table.remarks), options, doubts)
        except InputError:
            if grid.is_certain:
                raise
            rest = [line for line in rest if line.number >= grid.header.number]
    elif any(statement.kind == "move" for statement in declared):
        return build.from_moves(*_with_prose(declared, rest), options, doubts)
    raise NotUnderstood(next(iter(rest or lines), None))


def _with_prose(
    declared: list[statements.Statement], prose: list[Line]
) -> tuple[list[statements.Statement], list[Line]]:
    """All the statements, with those that stand within sentences; and the lines that are left over."""
    within, left_over = statements.within(prose)
    return declared + within, left_over
