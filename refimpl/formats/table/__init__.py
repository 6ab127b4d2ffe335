"""Transition tables, and quintuples that are written out.

Reading has stages, and each accounts for all that it is given: it is used, or is plainly decoration, or is a doubt.

    cut      text to lines, and a line to cells
    tidy     a cell to plain text, without LaTeX, Markdown or HTML
    notes    the lines that declare something, such as F = {q2}
    find     which line is the header, and which lines are rows
    columns  what each column holds: a symbol, marks, a legend or remarks
    build    the automaton

`vocabulary` has the signs and words that people use, and `writing` goes the other way.
"""

from ...notation.errors import InputError
from ..reading.document import Document, Doubts, Options
from ..reading.foreign import refuse_known_text, refuse_prose
from . import build, columns, cut, find, notes


def read(text: str, options: Options) -> Document:
    lines = cut.lines(text)
    statements, others = notes.separate(lines)
    doubts = Doubts(options)
    try:
        grid = find.grid(others)
        if grid is not None:
            return build.from_table(columns.table(grid, doubts), statements, grid.prose, options, doubts)
        if any(statement.kind == "move" for statement in statements):
            return build.from_quintuple(statements, others, options, doubts)
    except InputError:
        refuse_known_text(text, [line.text for line in others])
        raise
    refuse_known_text(text, [line.text for line in others])
    refuse_prose()
