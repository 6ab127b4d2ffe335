"""Machines that are typed: transition tables, quintuples that are written out, and lists of arrows.

The lines of a page go through these stages:

    relations   δ as a set of moves, such as Δ = {(p, a, q)}
    statements  the lines that declare something, such as F = {q2} or δ(p,a) = q
    exact       a plain table, which needs none of the guesses of the next three stages
    arrows      the lines that are arrows, such as p -a-> q
    find        the header and the rows of a table, which `cut` splits into cells and `rows` tells from prose
    columns     what each column holds: a symbol's targets, marks, a legend or remarks
    build       the automaton, with `states` to say which state a name means
    leftovers   whether any line that no stage has used could change the answer

`vocabulary` has the signs and words that people use.
"""

from ...formats.reading.document import Document, Doubts, Options
from ...messages import InputError
from ..line import Line
from . import arrows, build, columns, exact, find, relations, statements
from .columns import Grid
from .statements import Statement


class NotUnderstood(Exception):
    """There may be no machine here at all, so no cause is certain. `lines` are those that could not be used."""

    def __init__(self, lines: list[Line]) -> None:
        self.lines = lines


def read(lines: list[Line], options: Options, may_have_a_relation: bool = True) -> Document:
    """The machine on a page. A relation that cannot be read is an error only if the page has no other machine."""
    try:
        relation, others = relations.separate(lines) if may_have_a_relation else ([], lines)
    except InputError as fault:
        try:
            return _read(lines, [], lines, options)
        except (InputError, NotUnderstood):
            raise fault from None
    return _read(lines, relation, others, options)


def is_a_header(line: Line, lines: list[Line], options: Options) -> bool:
    """Whether a plain table begins on this line."""
    return exact.table_at(lines, lines.index(line), options) is not None


def _read(lines: list[Line], relation: list[Statement], others: list[Line], options: Options) -> Document:
    """A table is whole, so any moves beside it are only compared with it. Beside other moves, a relation is unread."""
    declared, others = statements.separate(others)
    moves, grid, rest = _moves_and_grid(others, options)
    declared += moves
    has_moves = any(statement.kind == "move" for statement in declared)
    if relation and has_moves and grid is None:
        return _read(lines, [], lines, options)
    declared += relation
    doubts = Doubts(options)
    if grid is not None:
        try:
            table = columns.table(grid, doubts)
            within, left_over = statements.within(grid.prose + table.remarks)
            return build.from_table(table, build.Findings(lines, declared + within, left_over), options, doubts)
        except InputError:
            if grid.is_certain:
                raise
            rest = [line for line in rest if line.number >= grid.header.number]
    elif has_moves or relation:
        within, left_over = statements.within(rest)
        return build.from_moves(build.Findings(lines, declared + within, left_over), options, doubts)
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
