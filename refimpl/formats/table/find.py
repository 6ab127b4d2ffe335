"""Which line is the header, and which lines are rows. The rest is prose, which `build` answers for."""

import re
from collections import Counter
from dataclasses import dataclass, replace
from functools import cache
from itertools import pairwise

from ...messages import InputError
from ..reading.document import Line
from . import cut
from .columns import Grid, Row, is_heading, is_yes_or_no, symbol_in
from .cut import SPACES, Cell
from .vocabulary import NOTHING_ACCEPTS, is_corner, means_no_move, only_marks, skeleton, split_marks

MAX_ABOVE = 200  # Lines of prose above the header.


@dataclass(frozen=True)
class _Cut:
    """One line, cut by one delimiter."""

    line: Line
    cells: list[Cell]
    name: str  # The skeleton of its first name.
    marked: bool
    rest: list[str]  # The cells after that name that are not blank.

    @staticmethod
    def of(line: Line, delimiter: str) -> "_Cut":
        cells = cut.cells(line, delimiter)
        texts = [cell.text for cell in cells if cell.text]
        if len(texts) > 1 and not split_marks(texts[0]).name:  # The marks have a column of their own.
            texts[:2] = [f"{texts[0]} {texts[1]}"]
        first = split_marks(texts[0] if texts else "")
        return _Cut(line, cells, skeleton(first.name), first.start or first.accept, texts[1:])


class _Page:
    """All lines, cut by one delimiter. What tells rows from other lines is that cells name rows."""

    def __init__(self, lines: list[Line], delimiter: str) -> None:
        self.delimiter = delimiter
        self.lines = [_Cut.of(line, delimiter) for line in lines]
        self.heads = Counter(line.name for line in self.lines)
        if delimiter == SPACES:  # In `start q0 ...` the name comes second.
            self.heads.update(
                {skeleton(c.rest[0]) for c in self.lines if c.rest and only_marks(c.name)} - {*self.heads}
            )
        cells = {text for text in {text for line in self.lines for text in line.rest} if symbol_in(text) == text}
        self.named = cells | {word for text in cells for word in _words(text)}
        self.mentioned = set(map(skeleton, self.named))

    def is_target(self, text: str) -> bool:
        if text[0] in '{["' or means_no_move(text) or skeleton(split_marks(text).name) in self.heads:
            return True
        return all(skeleton(word) in self.heads for word in _words(text))

    def has_corner(self, line: _Cut) -> bool:
        """It has a corner, and then only what heads a column. Between spaces, the corner may be left out."""
        first, *others = [cell.text for cell in line.cells] or [""]
        headings = [text for text in others if text]
        if first in ("δ", NOTHING_ACCEPTS) and self.heads[line.name] == 1:
            return bool(headings)
        is_bare = self.delimiter == SPACES and is_heading(first) and (first.isdigit() or first not in self.named)
        is_blank_or_named = not first or is_bare or (is_corner(first) and first not in self.named)
        return is_blank_or_named and all(map(is_heading, headings)) and len(set(headings)) == len(headings) > 0

    def is_row(self, line: _Cut) -> bool:
        """It is no sentence; and it has a mark, or a cell leads to it, or most of its own cells name rows."""
        targets = sum(map(self.is_target, line.rest))
        words = [text for text in line.rest if not (self.is_target(text) or only_marks(text) or is_yes_or_no(text))]
        if self.delimiter == SPACES and sum(bool(re.fullmatch("[a-z]{2,}[.,:]?", w)) for w in words) > max(1, targets):
            return False
        if line.marked:
            return bool(line.rest) or line.name in self.mentioned or " " not in split_marks(line.cells[0].text).name
        if line.name in self.mentioned and self.heads[line.name] == 1:
            return True
        is_quoted = line.cells and line.cells[0].text.startswith('"') and targets == len(line.rest) > 0
        return bool(is_quoted) or ((line.name in self.mentioned or targets > len(words)) and not self.has_corner(line))


def _words(text: str) -> list[str]:
    return re.findall(r"\([\w, ]++\)|\w+", text)


def grid(lines: list[Line]) -> Grid | None:
    """The one table among these lines. Its header is the first line with a corner, or else the line above a row."""
    in_markup = [line for line in lines if line.cells]
    looked_at = in_markup or lines
    page_for = cache(lambda delimiter: _Page(looked_at, delimiter))
    pages = [page_for("|" if in_markup else cut.delimiter_of(line.text)) for line in looked_at[:MAX_ABOVE]]
    for i, (page, following) in enumerate(pairwise(pages)):
        line, below = page.lines[i : i + 2]
        if line.marked or len(line.cells) < 2 - (page.delimiter == SPACES):
            continue
        if _outranks(following, i + 1, page.has_corner(line) and is_corner(line.cells[0].text)):
            continue
        is_above_a_row = page.is_row(below) and (len(below.cells) > 1 or page.delimiter == SPACES)
        if page.has_corner(line) or (is_above_a_row and len(line.cells) + 1 >= len(below.rest)):
            found = _grid(page, i, bool(in_markup))
            return replace(found, prose=found.prose + [line for line in lines if in_markup and not line.cells])
    return None


def _outranks(page: _Page, i: int, is_named_above: bool) -> bool:
    """Whether this line is the header, whatever the one above it looks like."""
    line = page.lines[i]
    if line.marked or not page.has_corner(line) or (page.is_row(line) and not is_corner(line.cells[0].text)):
        return False
    return not line.cells[0].text or not is_named_above


def _grid(page: _Page, top: int, is_in_markup: bool) -> Grid:
    header = page.lines[top]
    prose = [line.line for line in page.lines[:top]]
    rows: list[_Cut] = []
    for line in page.lines[top + 1 :]:
        repeats = line.rest and line.rest[-2:] == header.rest[-2:] and line.name not in page.mentioned
        if repeats and not line.marked and page.has_corner(line) and line.cells[0].text:
            raise InputError("a second table starts here", "keep one table in a file", place=f"line {line.line.number}")
        if is_in_markup or _has_the_form(page, line, header) or page.is_row(line):
            rows.append(line)
        else:
            prose.append(line.line)
    has_headings = all(map(is_heading, header.rest)) and len(set(header.rest)) == len(header.rest) > 0
    is_certain = bool(rows) and (is_in_markup or page.has_corner(header) or has_headings)
    if page.delimiter == SPACES and rows:
        headings, *body = _by_position(header, rows)
        return Grid(headings, body, prose, is_certain)
    texts = [cell.text for cell in header.cells]
    if header.line.text.lstrip().startswith("|") and any(_is_wider_and_open(row, header) for row in rows):
        texts.insert(0, "")  # The bar that seemed to open the header stands after a blank corner.
    above = [cell.text for cell in page.lines[top - 1].cells] if top and not page.lines[top - 1].marked else []
    if len(above) == len(texts) and not texts[0]:  # A header of two rows.
        if any(upper and not own for own, upper in zip(texts[1:], above[1:], strict=True)):
            prose.pop(top - 1)
        texts = [own or upper for own, upper in zip(texts, above, strict=True)]
    body = [Row(row.line.number, [cell.text for cell in row.cells]) for row in rows]
    return Grid(Row(header.line.number, texts), body, prose, is_certain)


def _is_wider_and_open(row: _Cut, header: _Cut) -> bool:
    return len(row.cells) > len(header.cells) and not row.line.text.lstrip().startswith("|")


def _has_the_form(page: _Page, line: _Cut, header: _Cut) -> bool:
    """A line that names no row is one all the same if it is cut as the header is."""
    if page.delimiter == SPACES:
        return len(line.cells) >= len(header.cells) and all(page.is_target(c) or is_yes_or_no(c) for c in line.rest)
    if page.delimiter in "|\t":
        return len(line.cells) > 1 and (bool(line.rest) or " " not in line.cells[0].text)
    return len(line.cells) == len(header.cells) and " " not in line.cells[0].text and ", " not in line.line.text


def _by_position(header: _Cut, rows: list[_Cut]) -> list[Row]:
    """Aligned columns: the header may lack its corner, a row may have blanks, and marks may stand apart from a name."""
    headings = header.cells
    if is_corner(headings[0].text) and (len(headings) > 1 or headings[0].text == "δ"):
        corner = headings[0].text
        headings = headings[1:]
    else:
        corner = ""
        most = max(sum(_is_no_mark(cell, rows) for cell in row.cells) for row in rows) - 1
        names_end = max(row.cells[0].right for row in rows)
        while len(headings) > max(most, 1) and headings[0].left < names_end:
            headings = headings[1:]
    table = [Row(header.line.number, [corner, *(cell.text for cell in headings)])]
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
        table.append(Row(row.line.number, [first, *texts]))
    return table


def _is_no_mark(cell: Cell, rows: list[_Cut]) -> bool:
    """A word such as `accept` is a mark, unless every row is as long as the first."""
    return not only_marks(cell.text) or len(rows[0].cells) == len(rows[-1].cells) == len(rows[len(rows) // 2].cells)


def _goes_with_name(first: str, second: str) -> bool:
    if re.fullmatch(r"\(.+\)|\*", second):
        return True
    marks = only_marks(first.removesuffix(":"))
    return bool(marks and not only_marks(second)) or (second.isalpha() and bool(only_marks(second)) and not marks)


def _with_blanks(cells: list[Cell], headings: list[Cell], number: int) -> list[str]:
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
