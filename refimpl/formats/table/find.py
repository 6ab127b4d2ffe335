"""Finding a table on a page: which line is the header, and which lines are rows. The other lines are prose."""

import re
from dataclasses import dataclass, replace
from functools import cache
from itertools import groupby

from ...messages import InputError
from ..reading import remarks
from ..reading.markup import has_emphasis
from ..reading.page import Line
from . import cut
from .columns import Grid, GridRow, is_heading, is_working, is_yes_or_no, symbol_in
from .cut import SPACES, Span
from .vocabulary import (
    NO_REMARK,
    NOTHING_ACCEPTS,
    is_corner,
    means_no_move,
    only_marks,
    skeleton,
    split_marks,
)

MAX_ABOVE = 200  # Lines of prose above the header.
_ARROW = re.compile(r"[-=]+\S*>|→")


@dataclass(frozen=True)
class _Cut:
    """One line, cut by one delimiter."""

    line: Line
    cells: list[Span]
    name: str  # The skeleton of its first name.
    marked: bool
    rest: list[str]  # The cells after that name that are not blank, up to any remark.

    @staticmethod
    def of(line: Line, delimiter: str) -> "_Cut":
        text, said = remarks.split(line.text, NO_REMARK)
        cells = cut.cells(line, delimiter)
        has_remarks = said and delimiter == SPACES and not line.cells
        texts = [
            cell.text for cell in (cut.cells(replace(line, text=text), SPACES) if has_remarks else cells) if cell.text
        ]
        if len(texts) > 1 and not split_marks(texts[0]).name:  # The marks have a column of their own.
            texts[:2] = [f"{texts[0]} {texts[1]}"]
        first = split_marks(texts[0] if texts else "")
        return _Cut(line, cells, skeleton(first.name), first.start or first.accept, texts[1:])


class _Cuts:
    """All the lines, cut by one delimiter. What tells rows from other lines is that their cells name rows."""

    def __init__(self, lines: list[Line], delimiter: str) -> None:
        self.delimiter = delimiter
        self.lines = [_Cut.of(line, delimiter) for line in lines]
        self.names = {line.name for line in self.lines}
        if delimiter == SPACES:  # In `start q0 ...` the name comes second.
            after_a_mark = [line for line in self.lines if line.rest and only_marks(line.name)]
            self.names |= {skeleton(line.rest[0]) for line in after_a_mark if not _is_sentence(line)}
        cells = {text for line in self.lines if self.leads_to_rows(line) for text in line.rest}
        cells = {
            text for text in cells if self.is_target(text) and not re.search(r"\w\(", text)
        }  # Not the 1(a) of a title.
        self.named = {word for text in cells for word in [text, *_words(text)] if symbol_in(text) == text}
        self.targets = set(map(skeleton, self.named))

    def is_target(self, text: str) -> bool:
        """Whether a cell says where a move leads."""
        if _ARROW.fullmatch(text) or re.fullmatch(r"\w+:|#\d+", text):
            return False
        if text[0] in '{["' or means_no_move(text) or skeleton(split_marks(text).name) in self.names:
            return True
        return all(skeleton(word) in self.names for word in _words(text))

    def leads_to_rows(self, line: _Cut) -> bool:
        """Whether a line has targets, and is no sentence."""
        targets = sum(map(self.is_target, line.rest))
        if self.delimiter != SPACES or not targets:
            return targets > 0
        return sum(bool(re.search("[A-Za-z]{2}", text)) for text in self._other_cells(line)) <= targets

    def _other_cells(self, line: _Cut) -> list[str]:
        """The cells of a line that are neither targets nor marks."""
        return [text for text in line.rest if not (self.is_target(text) or only_marks(text) or is_yes_or_no(text))]

    def is_row(self, line: _Cut, header: _Cut) -> bool:
        """Whether a line is a row under this header: it has the header's shape, or is a known state with targets."""
        is_known = line.marked or line.name in self.targets
        if line.line.cells or self._is_cut_like(line, header):
            return True
        if not line.rest:  # A state with no moves.
            return is_known and not re.search(r"(?<!,) |\w:$", split_marks(line.cells[0].text).name)
        if self.delimiter != SPACES:
            return is_known and self.leads_to_rows(line)
        has_no_words = not any(re.fullmatch("[a-z]{2,}[.,:]?", text) for text in line.rest)
        return is_known and (self.leads_to_rows(line) or has_no_words) and not _is_sentence(line)

    def _is_cut_like(self, line: _Cut, header: _Cut) -> bool:
        """Whether a line has as many cells as a row should, and they are not the words of a sentence."""
        has_one_name = " " not in line.cells[0].text or line.cells[0].text.endswith('"')
        if self.delimiter in "|\t":
            return len(line.cells) > 1 and (bool(line.rest) or has_one_name)
        if self.delimiter != SPACES:
            is_prose = not has_one_name or (", " in line.line.text and not self.leads_to_rows(line))
            return len(line.cells) == len(header.cells) and not is_prose
        corner = header.cells[0].text
        has_no_corner = is_heading(corner) and not is_corner(corner)
        is_full = len(line.rest) >= max(1, len(header.rest) + has_no_corner)
        is_labelled = (
            re.search(r"\w:$|\w = \w+$", line.cells[0].text) and line.name not in self.targets and not line.marked
        )
        return is_full and not is_labelled and not self._other_cells(line) and any(map(self.is_target, line.rest))

    def has_corner(self, line: _Cut) -> bool:
        """Whether a line has a corner, and then only headings. Between spaces, the corner may be left out."""
        first, *others = [cell.text for cell in line.cells] or [""]
        headings = [text for text in others if text]
        if first in ("δ", NOTHING_ACCEPTS):
            return bool(headings)
        is_free = first.isdigit() or first not in self.named
        is_bare = self.delimiter == SPACES and is_heading(first) and is_free
        is_blank_or_named = not first or is_bare or (is_corner(first) and is_free)
        return is_blank_or_named and all(map(is_heading, headings)) and len(set(headings)) == len(headings) > 0


def _words(text: str) -> list[str]:
    return re.findall(r"\([\w, ]++\)|\w+", text)


def _is_prose(line: _Cut) -> bool:
    """Whether a line ends as a sentence or a title does, and so is no header."""
    return (
        not line.line.cells
        and bool(re.search(r"[a-z]{2}[.:!?]\s*$", line.line.text))
        and not is_heading(line.cells[-1].text)
    )


def _is_sentence(line: _Cut) -> bool:
    """Whether a line that begins with a state goes on as prose, as in `q -> r`, `q is like r` or `q: one 0`."""
    has_a_verb = re.fullmatch(r"is|are|has|and|means|goes|on|to|with|in|at", line.rest[0])
    has_a_full_stop = len(line.rest) > 2 and re.search(r"\w\.$", line.rest[-1])
    is_a_legend = re.search(r"\w:$", line.cells[0].text) and not only_marks(line.cells[0].text[:-1])
    return bool(has_a_verb or has_a_full_stop or is_a_legend or _ARROW.fullmatch(line.rest[0]))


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
    found = _grid_among(looked_at) or (_grid_among(looked_at := in_markup[0]) if len(in_markup) == 1 else None)
    table = looked_at[0].table if found else 0
    elsewhere = [line for line in lines if line.table != table or line.is_remark]
    return found and replace(found, prose=found.prose + elsewhere)


def _has_moves(table: list[Line]) -> bool:
    """Whether a Markdown or LaTeX table holds moves, and is no legend, list of tests or table of closures."""
    cuts = _Cuts(table, "|")
    header, *rows = cuts.lines
    has_two_header_rows = any(map(cuts.has_corner, rows[:1])) and not rows[0].cells[0].text
    cells = [text for row in rows for text in row.rest if not means_no_move(text)]
    names_rows = any(map(cuts.is_target, cells)) or not cells
    return names_rows and (has_two_header_rows or not is_working(header.rest))


def _grid_among(lines: list[Line]) -> Grid | None:
    """The table whose header is the first line that is above a row, and is not itself above a better header."""
    cuts_by = cache(lambda delimiter: _Cuts(lines, delimiter))
    all_cuts = [cuts_by("|" if line.cells else cut.delimiter_of(line.text)) for line in lines[:MAX_ABOVE]]
    for i, cuts in enumerate(all_cuts[: len(lines) - 1]):
        line, below = cuts.lines[i : i + 2]
        if line.marked or len(line.cells) < 2 - (cuts.delimiter == SPACES) or not cuts.is_row(below, line):
            continue
        if i + 1 < len(all_cuts) and _outranks(
            all_cuts[i + 1], i + 1, cuts.has_corner(line) and is_corner(line.cells[0].text)
        ):
            continue
        fits = len(line.cells) + 1 >= len(below.rest) and cuts.leads_to_rows(below) and not _is_prose(line)
        if (cuts.has_corner(line) or fits) and not (is_working(line.rest) and not line.line.cells):
            return _grid(cuts, i)
    return None


def _outranks(cuts: _Cuts, i: int, is_named_above: bool) -> bool:
    """Whether line i is the header, whatever the one above it looks like."""
    line = cuts.lines[i]
    if line.marked or not cuts.has_corner(line) or i + 1 == len(cuts.lines):
        return False
    return not line.cells[0].text or not is_named_above


def _second_table(header: Line) -> InputError:
    return InputError("a second table starts here", "keep one table in a file", place=f"line {header.number}")


def _grid(cuts: _Cuts, top: int) -> Grid:
    """The table whose header is line `top`."""
    header = cuts.lines[top]
    prose = [line.line for line in cuts.lines[:top]]
    rows: list[_Cut] = []
    for line in cuts.lines[top + 1 :]:
        repeats = line.rest and line.rest[-2:] == header.rest[-2:] and line.name not in cuts.targets
        if repeats and not line.marked and cuts.has_corner(line) and line.cells[0].text:
            raise _second_table(line.line)
        if cuts.is_row(line, header):
            rows.append(line)
        else:
            prose.append(line.line)
    has_headings = all(map(is_heading, header.rest)) and len(set(header.rest)) == len(header.rest) > 0
    is_certain = bool(header.line.cells) or cuts.has_corner(header) or has_headings
    emphasis = any(has_emphasis(row.line.text) for row in rows)
    if cuts.delimiter == SPACES:
        headings, *body = _by_position(header, rows)
        return Grid(headings, body, prose, is_certain, emphasis)
    texts = [cell.text for cell in header.cells]
    if header.line.text.lstrip().startswith("|") and any(_is_wider_and_open(row, header) for row in rows):
        texts.insert(0, "")  # The bar that seemed to open the header stands after a blank corner.
    above = [cell.text for cell in cuts.lines[top - 1].cells] if top and not cuts.lines[top - 1].marked else []
    if len(above) == len(texts) and not texts[0]:  # A header of two rows.
        texts = [own or upper for own, upper in zip(texts, above, strict=True)]
    body = [GridRow(row.line.number, [cell.text for cell in row.cells]) for row in rows]
    return Grid(GridRow(header.line.number, texts), body, prose, is_certain, emphasis)


def _is_wider_and_open(row: _Cut, header: _Cut) -> bool:
    return len(row.cells) > len(header.cells) and not row.line.text.lstrip().startswith("|")


def _by_position(header: _Cut, rows: list[_Cut]) -> list[GridRow]:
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
