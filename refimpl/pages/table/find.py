"""Finding a table that is not plain: which line is the header, which lines are rows, and which column a cell is in."""

import re
from dataclasses import replace
from functools import cache
from itertools import groupby

from ...formats.table.reading import SPACES
from ...messages import InputError
from ..line import Line
from ..markup import has_emphasis
from . import cut
from .columns import Grid, GridRow, is_heading, is_working
from .cut import Span
from .rows import Cut, Cuts, are_headings
from .vocabulary import is_corner, means_no_move, only_marks


def grid(lines: list[Line]) -> Grid | None:
    """The one transition table among these lines, if there is one.

    >>> found = grid([Line(1, "Q1."), Line(2, "   a  b"), Line(3, "->p  p  p"), Line(4, "p: no b yet")])
    >>> found.header.cells, [line.text for line in found.prose]
    (['', 'a', 'b'], ['Q1.', 'p: no b yet'])
    """
    in_markup = [list(rows) for table, rows in groupby(lines, lambda line: line.table) if table]
    with_moves = [rows for rows in in_markup if _has_moves(rows)]
    if len(with_moves) > 1:
        raise _second_table(with_moves[1][0])
    looked_at = with_moves[0] if with_moves else [line for line in lines if not line.table and not line.is_remark]
    found = _grid_among(looked_at)
    if not found and len(in_markup) == 1:  # The page's only table is the last hope, though it seems to have no moves.
        looked_at = in_markup[0]
        found = _grid_among(looked_at)
    if not found:
        return None
    elsewhere = [line for line in lines if line.table != looked_at[0].table or line.is_remark]
    return replace(found, prose=found.prose + elsewhere)


def goes_on(lines: list[Line]) -> bool:
    """Whether the last of these lines looks like one more row of the table that the others are."""
    header, *_, last = lines
    if last.table != header.table or last.is_remark:
        return False
    cuts = Cuts(lines, _delimiter(header))
    line = cuts.lines[-1]
    return bool(line.rest or line.is_marked or last.cells) and cuts.is_row(line, cuts.lines[0])


def _delimiter(header: Line) -> str:
    return "|" if header.cells else cut.delimiter_of(header.text)


def _has_moves(table: list[Line]) -> bool:
    """Whether a Markdown or LaTeX table holds moves, and is no legend, list of tests or table of closures."""
    cuts = Cuts(table, "|")
    header, *rows = cuts.lines
    has_two_header_rows = bool(rows) and cuts.is_header(rows[0]) and not rows[0].first
    cells = [text for row in rows for text in row.rest if not means_no_move(text)]
    names_rows = any(map(cuts.is_target, cells)) or not cells
    return names_rows and (has_two_header_rows or not is_working(header.rest))


def _grid_among(lines: list[Line]) -> Grid | None:
    """The table whose header is the first line that could head the next, and is not itself above a better header."""
    cuts_by = cache(lambda delimiter: Cuts(lines, delimiter))
    for i in range(len(lines) - 1):
        cuts = cuts_by(_delimiter(lines[i]))
        line, below = cuts.lines[i : i + 2]
        if not _could_head(line, below, cuts):
            continue
        is_last_but_one = i + 2 == len(lines)
        if is_last_but_one or not _has_a_better_header(cuts, cuts_by(_delimiter(lines[i + 1])), i):
            return _grid(cuts, i)
    return None


def _could_head(line: Cut, below: Cut, cuts: Cuts) -> bool:
    """Whether a line could be the header of a table of moves whose first row is `below`."""
    fewest_cells = 1 if cuts.delimiter == SPACES else 2
    if line.is_marked or len(line.cells) < fewest_cells or not cuts.is_row(below, line):
        return False
    if is_working(line.rest) and not line.line.cells:
        return False
    is_wide_enough = len(line.cells) + 1 >= len(below.rest)
    return cuts.is_header(line) or (is_wide_enough and cuts.leads_to_rows(below) and not _ends_as_prose(line))


def _ends_as_prose(line: Cut) -> bool:
    """Whether a line ends as a sentence or a title does."""
    has_a_stop = re.search(r"[a-z]{2}[.:!?]\s*+$", line.line.text)
    return bool(has_a_stop) and not line.line.cells and not is_heading(line.cells[-1].text)


def _has_a_better_header(cuts: Cuts, next_cuts: Cuts, i: int) -> bool:
    """Whether the header is not line i but the next, which `next_cuts` has cut by its own delimiter.

    Any letter may be a corner, if it stands above the first of as many cells. Below a corner, a header's own is blank.
    """
    line, below = cuts.lines[i], next_cuts.lines[i + 1]
    is_a_letter_corner = line.first.isalpha() and len(line.cells) == len(cuts.lines[i + 2].rest) + 1
    if below.is_marked or (below.first and cuts.is_header(line) and (is_corner(line.first) or is_a_letter_corner)):
        return False
    is_a_title = cuts.delimiter == SPACES != next_cuts.delimiter and not cuts.is_header(line)
    has_a_corner = below.first.isalpha() and below.first not in next_cuts.named
    return next_cuts.is_header(below) or (is_a_title and has_a_corner and are_headings(below.rest))


def _second_table(header: Line) -> InputError:
    fix = "keep one table, which is your answer"
    return InputError("a second table starts here", fix, place=f"line {header.number}")


def _grid(cuts: Cuts, top: int) -> Grid:
    """The table whose header is line `top`."""
    header = cuts.lines[top]
    prose = [line.line for line in cuts.lines[:top]]
    rows: list[Cut] = []
    for line in cuts.lines[top + 1 :]:
        if _repeats_header(line, header, cuts):
            raise _second_table(line.line)
        if cuts.is_row(line, header):
            rows.append(line)
        else:
            prose.append(line.line)
    is_certain = bool(header.line.cells) or cuts.is_header(header) or are_headings(header.rest)
    emphasis = any(has_emphasis(row.line.text) for row in rows)
    if cuts.delimiter == SPACES:
        headings, *body = _by_position(header, rows)
        return Grid(headings, body, prose, is_certain, emphasis)
    texts = [cell.text for cell in header.cells]
    if header.line.text.lstrip().startswith("|") and any(_is_wider_and_open(row, header) for row in rows):
        texts.insert(0, "")  # The bar that seemed to open the header stands after a blank corner.
    above = cuts.lines[top - 1]
    if top and not above.is_marked and len(above.cells) == len(texts) and not texts[0]:  # A header of two rows.
        texts = [own or upper.text for own, upper in zip(texts, above.cells, strict=True)]
        prose.remove(above.line)
        prose.append(Line(above.line.number, " ".join(cell.text for cell in above.cells)))
    body = [GridRow(row.line.number, [cell.text for cell in row.cells]) for row in rows]
    return Grid(GridRow(header.line.number, texts), body, prose, is_certain, emphasis)


def _repeats_header(line: Cut, header: Cut, cuts: Cuts) -> bool:
    ends_alike = bool(line.rest) and line.rest[-2:] == header.rest[-2:]
    is_a_state = line.is_marked or line.name in cuts.targets
    return ends_alike and not is_a_state and bool(line.first) and cuts.is_header(line)


def _is_wider_and_open(row: Cut, header: Cut) -> bool:
    return len(row.cells) > len(header.cells) and not row.line.text.lstrip().startswith("|")


def _by_position(header: Cut, rows: list[Cut]) -> list[GridRow]:
    """A table of aligned columns. Its header may lack a corner, its rows may have blanks, and marks may stand apart."""
    headings = header.cells
    if is_corner(headings[0].text) and (len(headings) > 1 or headings[0].text == "δ"):
        corner = headings[0].text
        headings = headings[1:]
    else:
        corner = ""
        most = max(len(row.rest) for row in rows)
        names_end = max(row.cells[0].right for row in rows)
        while len(headings) > max(most, 1) and headings[0].left < names_end:
            headings = headings[1:]
    table = [GridRow(header.line.number, [corner, *(cell.text for cell in headings)])]
    for row in rows:
        name, *cells = row.cells
        first = name.text
        while len(cells) > len(headings) and _goes_with_name(first, cells[0].text):
            first = f"{first} {cells.pop(0).text}"
        if len(cells) >= len(headings):
            surplus = " ".join(cell.text for cell in cells[len(headings) :])
            texts = [*(cell.text for cell in cells[: len(headings)]), surplus]
        else:
            texts = _with_blanks(cells, headings, row.line.number)
        table.append(GridRow(row.line.number, [first, *texts]))
    return table


def _goes_with_name(first: str, second: str) -> bool:
    """Whether a row's first two words are one cell, as in `start q0` or `q2 (final)`."""
    if re.fullmatch(r"\(.+\)|\*", second):
        return True
    marks = only_marks(first.removesuffix(":"))
    return bool(marks and not only_marks(second)) or (second.isalpha() and bool(only_marks(second)) and not marks)


def _with_blanks(cells: list[Span], headings: list[Span], number: int) -> list[str]:
    """Put each cell under the one heading that it overlaps."""
    if all(is_heading(h.text) and len(h.text) > 4 and only_marks(h.text.rstrip("?")) for h in headings[len(cells) :]):
        return [cell.text for cell in cells]  # Only marks are left out.
    texts = [""] * len(headings)
    j = 0
    for cell in cells:
        while j < len(headings) and headings[j].right <= cell.left:
            j += 1
        under = [heading for heading in headings[j : j + 2] if heading.left < cell.right]
        if len(under) != 1 or texts[j]:
            raise InputError(
                f"it is unclear which column {cell.text} is in", "write - in each empty cell", place=f"line {number}"
            )
        texts[j] = cell.text
    return texts
