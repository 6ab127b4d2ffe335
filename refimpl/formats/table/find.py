"""Which line is the header, and which lines are rows. The rest is prose, which `build` answers for."""

import re
from collections import Counter
from dataclasses import dataclass
from functools import cache

from ...notation.errors import InputError
from . import cut
from .columns import Grid, Row, is_heading, is_yes_or_no, symbol_in
from .cut import SPACES, Cell, Line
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

    def is_row(self, line: _Cut) -> bool:
        targets = sum(map(self.is_target, line.rest))
        words = [
            text for text in line.rest if not self.is_target(text) and not only_marks(text) and not is_yes_or_no(text)
        ]
        if self.delimiter == SPACES and sum(bool(re.fullmatch("[a-z]{2,}[.,:]?", w)) for w in words) > max(1, targets):
            return False
        if line.marked and not line.rest and line.name not in self.mentioned and ":" in line.line.text:
            return False
        if line.marked or (line.cells and line.cells[0].text.startswith('"') and targets == len(line.rest) > 0):
            return True
        if line.name in self.mentioned and (self.heads[line.name] == 1 or not self.looks_like_header(line)):
            return True
        return targets > len(words) and not self.looks_like_header(line)

    def looks_like_header(self, line: _Cut) -> bool:
        """It has a corner, blank or named, and then only what heads a column."""
        first, *others = [cell.text for cell in line.cells] or [""]
        if first in ("δ", NOTHING_ACCEPTS) and self.heads[line.name] == 1:
            return any(others)
        headings = [text for text in others if text]
        is_bare = self.delimiter == SPACES and is_heading(first) and (first.isdigit() or first not in self.named)
        has_corner = not first or is_bare or (is_corner(first) and first not in self.named)
        return has_corner and bool(headings) and all(map(is_heading, headings)) and len(set(headings)) == len(headings)

    def is_cornered(self, i: int) -> bool:
        line = self.lines[i]
        return bool(line.cells) and is_corner(line.cells[0].text) and self.looks_like_header(line)

    def is_header(self, i: int) -> bool:
        line, below = self.lines[i : i + 2]
        if line.marked and not line.rest and line.name not in self.mentioned and ":" in line.line.text:
            return False
        if line.marked or (self.delimiter != SPACES and not any(cell.text for cell in line.cells[1:])):
            return False
        if self.is_row(below):
            is_split = len(below.cells) > 1 or self.delimiter == SPACES or self.looks_like_header(line)
            is_wide = len(line.cells) + 1 >= len(below.rest)
            return is_split and (is_wide or self.looks_like_header(line) or is_corner(line.cells[0].text))
        is_outdone = self.looks_like_header(below) and (not below.cells[0].text or not self.is_cornered(i))
        return self.looks_like_header(line) and len(below.cells) > 1 and not is_outdone


def _words(text: str) -> list[str]:
    return re.findall(r"\([\w, ]++\)|\w+", text)


def grid(lines: list[Line]) -> Grid | None:
    """The one table among these lines, if there is one."""
    page_for = cache(lambda delimiter: _Page(lines, delimiter))
    for i, line in enumerate(lines[:-1][:MAX_ABOVE]):
        page = page_for(cut.delimiter_of(line.text))
        following = page_for(cut.delimiter_of(lines[i + 1].text))
        if following.is_cornered(i + 1) and not page.is_cornered(i):
            continue
        if page.is_header(i):
            return _grid(page, i)
        if page.lines[i].marked and page.lines[i].rest and all(map(page.is_target, page.lines[i].rest)):
            raise InputError(f"line {line.number}: this row has no header above it: add a line that lists the symbols")
    return None


def _grid(page: _Page, top: int) -> Grid:
    header = page.lines[top]
    prose = [line.line for line in page.lines[:top]]
    rows: list[_Cut] = []
    for line in page.lines[top + 1 :]:
        repeats = line.rest and line.rest[-2:] == header.rest[-2:] and line.name not in page.mentioned
        if repeats and not line.marked and page.looks_like_header(line) and line.cells[0].text:
            raise InputError(f"line {line.line.number}: a second table starts here: keep one table in a file")
        if page.is_row(line) or _fits(page, line, header, rows):
            rows.append(line)
        else:
            prose.append(line.line)
    if not rows:
        raise InputError(f"line {header.line.number}: no row follows this header: add a row for each state")
    if page.delimiter == SPACES:
        headings, *body = _by_position(header, rows)
        return Grid(headings, body, prose)
    texts = [cell.text for cell in header.cells]
    if top and len(page.lines[top - 1].cells) == len(texts):  # A header of two rows.
        above = [cell.text for cell in page.lines[top - 1].cells]
        if not texts[0] and not page.lines[top - 1].marked:
            texts = [own or upper for own, upper in zip(texts, above, strict=True)]
            if any(own.text == "" and upper for own, upper in zip(header.cells[1:], above[1:], strict=True)):
                prose.pop(top - 1)
    body = [Row(row.line.number, [cell.text for cell in row.cells]) for row in rows]
    return Grid(Row(header.line.number, texts), body, prose)


def _fits(page: _Page, line: _Cut, header: _Cut, rows: list[_Cut]) -> bool:
    """A line that names no row is one all the same if it has the form of one."""
    if len(line.cells) == 1:
        previous = rows[-1] if rows else header
        return bool(re.fullmatch(r"\w{1,3}\d*", line.cells[0].text)) and line.line.number == previous.line.number + 1
    if page.delimiter in "|\t":
        return bool(line.rest) or " " not in line.cells[0].text
    if page.delimiter == SPACES:
        return len(line.cells) >= len(header.cells) and all(page.is_target(c) or is_yes_or_no(c) for c in line.rest)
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
            raise InputError(f"line {number}: it is unclear which column {cell.text} is in: write - in each empty cell")
        texts[j] = cell.text
    return texts
