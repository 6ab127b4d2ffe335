"""Machines that are typed: transition tables, quintuples that are written out, and lists of arrows.

The lines of a page go through these stages:

    statements  the lines that declare something, such as F = {q2} or δ(p,a) = q
    exact       a plain table, which needs none of the guesses of the next three stages
    arrows      the lines that are arrows, such as p -a-> q
    find        the header and the rows of a table, which `cut` splits into cells and `cuts` compares
    columns     what each column holds: a symbol's targets, marks, a legend or remarks
    build       the automaton, with `states` to say which state a name means
    leftovers   whether any line that no stage has used could change the answer

`vocabulary` has the signs and words that people use.
"""

from ...formats.reading.document import Document, Doubts, Options
from ...messages import InputError
from ..line import Line
from . import arrows, build, columns, exact, find, statements
from .columns import Grid
from .statements import Statement


class NotUnderstood(Exception):
    """There may be no machine here at all, so no cause is certain. `lines` are those that could not be used."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines


def read(lines: list[Line], options: Options) -> Document:
    """The machine on a page. A table is whole, so any moves that stand beside it are only compared with it."""
    declared, others = statements.separate(lines)
    moves, grid, rest = _moves_and_grid(others, options)
    declared += moves
    doubts = Doubts(options)
    if grid is not None:
        try:
            table = columns.table(grid, doubts)
            within, left_over = statements.within(grid.prose + table.remarks)
            return build.from_table(table, build.Page(lines, declared + within, left_over), options, doubts)
        except InputError:
            if grid.is_certain:
                raise
            rest = [line for line in rest if line.number >= grid.header.number]
    elif any(statement.kind == "move" for statement in declared):
        within, left_over = statements.within(rest)
        return build.from_moves(build.Page(lines, declared + within, left_over), options, doubts)
    raise NotUnderstood(rest or lines)


def _moves_and_grid(lines: list[Line], options: Options) -> tuple[list[Statement], Grid | None, list[Line]]:
    """The arrows on a page, its table if it has one, and the lines that are no arrows."""
    moves, rest = arrows.drawn(lines)
    if grid := exact.grid(rest, options):
        return moves, grid, rest
    triples, others = arrows.in_columns(lines, options)
    if triples:
        return triples, None, others
    return moves, find.grid(rest), rest
