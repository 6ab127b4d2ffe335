"""A plain table with prose around it. It is read by the grammar, just as if it stood alone."""

import re
from collections.abc import Iterator
from itertools import takewhile

from ...formats.reading.document import Options
from ...formats.table import reading
from ...formats.table.ambiguity import arrow_columns
from ..line import Line
from ..markup import has_emphasis, plain
from . import cut, find
from .columns import Grid, GridRow, is_heading, is_of_another_kind

_TWO_WORDS = re.compile(r"[a-z]{2} [a-z]{2}")  # A short sentence under a table can have the shape of a row.


def grid(lines: list[Line], options: Options) -> Grid | None:
    """The first plain table among these lines, unless it may be a part of a larger table or there is a second."""
    is_below_headings = False  # Then a line that would do as a header may as well be a row.
    for top, header in enumerate(lines):
        is_after_a_gap = not header.table and header.number > lines[top - 1].number + 1
        if top and (is_after_a_gap or header.table != lines[top - 1].table):
            is_below_headings = False
        table = None if is_below_headings else table_at(lines, top, options)
        if table:
            return _grid(table, lines, top)
        texts = [cell.text for cell in cut.cells(header, cut.delimiter_of(header.text)) if cell.text]
        is_below_headings |= bool(header.cells or arrow_columns(texts)) or all(map(is_heading, texts))
    return None


def table_at(lines: list[Line], top: int, options: Options) -> reading.Table | None:
    """The plain table whose header is line `top`, if there is one."""

    def below() -> Iterator[Line]:
        for i in range(top, len(lines)):
            if lines[i].table != lines[top].table:
                return
            yield lines[i]

    ways: list[Iterator[list[str]]]
    if lines[top].cells:
        ways = [iter([plain(cell) for cell in line.cells] for line in below())]
    else:
        delimiters = [d for d in reading.DELIMITERS if d in lines[top].text or d == reading.SPACES]
        ways = [reading.cut((line.text for line in below()), delimiter) for delimiter in delimiters]
        before_prose = takewhile(lambda line: not _TWO_WORDS.search(line.text), below())
        ways.append(reading.cut((line.text for line in before_prose), reading.SPACES))
    widths = [len(cut.cells(line, cut.delimiter_of(lines[top].text))) for line in (lines[top - 1], lines[top])]
    is_below_a_row = top > 0 and widths[0] == widths[1]
    is_flush = not lines[top].text.startswith(" ") and not is_below_a_row
    for table in filter(None, (reading.first_table(cells, is_flush, options) for cells in ways)):
        if not any(is_of_another_kind(a, [row.cells[i] for row in table.rows]) for i, a in enumerate(table.symbols)):
            return table
    return None


def _grid(table: reading.Table, lines: list[Line], top: int) -> Grid | None:
    end = top + 1 + len(table.rows)
    header, *body = lines[top:end]
    prose = lines[:top] + lines[end:]
    if end < len(lines) and find.goes_on(lines[top : end + 1]):
        return None
    if (second := find.grid(prose)) and second.is_certain and len(second.rows) > 1:
        return None
    rows = [
        GridRow(line.number, ["→" * row.is_start + "*" * row.accepts + row.name, *row.cells])
        for line, row in zip(body, table.rows, strict=True)
    ]
    corner = reading.NOTHING_ACCEPTS if table.says_nothing_accepts else ""
    emphasis = any(has_emphasis(line.text) for line in body)
    return Grid(GridRow(header.number, [corner, *table.symbols]), rows, prose, True, emphasis, is_plain=True)
