"""The lines of a page, all cut into cells by one delimiter; and which of them look like rows.

What tells a row from prose is that its cells name rows. So each line is judged in the light of all the others.
"""

import re
from dataclasses import dataclass, replace

from ...formats.table.reading import SPACES
from .. import remarks
from ..line import Line
from . import cut
from .columns import is_heading, is_yes_or_no, symbol_in
from .cut import Span
from .vocabulary import NO_REMARK, is_corner, means_no_move, only_marks, skeleton, split_marks

_ARROW = re.compile(r"[-=]\S*+(?<=>)|→")
_VERB = re.compile(r"is|are|has|and|means|goes|on|to|with|in|at|[∈∉]")


@dataclass(frozen=True)
class Cut:
    """One line, cut by one delimiter."""

    line: Line
    cells: list[Span]
    name: str  # The skeleton of its first name.
    is_marked: bool  # That name has → or *.
    rest: list[str]  # The cells after that name that are not blank, up to any remark.

    @staticmethod
    def of(line: Line, delimiter: str) -> "Cut":
        cells = cut.cells(line, delimiter)
        before_remarks = cells
        if delimiter == SPACES and not line.cells:
            before_remarks = cut.cells(replace(line, text=remarks.split(line.text, NO_REMARK)[0]), SPACES)
        texts = [cell.text for cell in before_remarks if cell.text]
        if len(texts) > 1 and not split_marks(texts[0]).name:  # The marks have a column of their own.
            texts[:2] = [f"{texts[0]} {texts[1]}"]
        first = split_marks(texts[0] if texts else "")
        return Cut(line, cells, skeleton(first.name), first.start or first.accept, texts[1:])

    @property
    def first(self) -> str:
        return self.cells[0].text if self.cells else ""

    def is_sentence(self) -> bool:
        """Whether it begins with a state but goes on as prose, as `q -> r`, `q is like r` and `q: one 0` do."""
        has_a_verb = _VERB.fullmatch(self.rest[0]) or _ARROW.fullmatch(self.rest[0])
        has_a_full_stop = len(self.rest) > 2 and re.search(r"\w\.$", self.rest[-1])
        is_a_legend = re.search(r"\w:$", self.first) and not only_marks(self.first[:-1])
        return bool(has_a_verb or has_a_full_stop or is_a_legend)


class Cuts:
    """All the lines, cut by one delimiter.

    `names` has the skeleton of each word that begins a line. `named` has the words that some cell leads to, and
    `targets` their skeletons.
    """

    def __init__(self, lines: list[Line], delimiter: str) -> None:
        self.delimiter = delimiter
        self.lines = [Cut.of(line, delimiter) for line in lines]
        self.names = {line.name for line in self.lines}
        if delimiter == SPACES:  # In `start q0 ...` the name comes second.
            after_a_mark = [line for line in self.lines if line.rest and only_marks(line.name)]
            self.names |= {skeleton(line.rest[0]) for line in after_a_mark if not line.is_sentence()}
        cells = {text for line in self.lines if self.leads_to_rows(line) for text in line.rest if self.is_target(text)}
        of_titles = {text for text in cells if re.search(r"\w\(", text) or symbol_in(text) != text}  # 1(a), or `on 0`.
        self.named = {word for text in cells - of_titles for word in [text, *_words(text)]}
        self.targets = set(map(skeleton, self.named))

    def is_target(self, text: str) -> bool:
        """Whether a cell says where a move leads."""
        if _ARROW.fullmatch(text) or re.fullmatch(r"\w+:|#\d+", text):
            return False
        if text[0] in '{["' or means_no_move(text) or skeleton(split_marks(text).name) in self.names:
            return True
        return all(skeleton(word) in self.names for word in _words(text))

    def leads_to_rows(self, line: Cut) -> bool:
        """Whether a line has targets. Between spaces, it must have no more words than targets."""
        targets = sum(map(self.is_target, line.rest))
        if self.delimiter != SPACES or not targets:
            return targets > 0
        words = [text for text in self._other_cells(line) if re.search("[A-Za-z]{2}", text)]
        return len(words) <= targets

    def _other_cells(self, line: Cut) -> list[str]:
        """The cells of a line that are neither targets nor marks."""
        return [text for text in line.rest if not (self.is_target(text) or only_marks(text) or is_yes_or_no(text))]

    def is_row(self, line: Cut, header: Cut) -> bool:
        """Whether a line is a row under this header: it has the header's shape, or is a known state with targets."""
        if line.line.cells or self._has_the_shape(line, header):
            return True
        if not line.is_marked and line.name not in self.targets:
            return False
        if not line.rest:  # A state with no moves, unless it is several words or a label.
            return not re.search(r"(?<!,) |\w:$", split_marks(line.first).name)
        if self.delimiter != SPACES:
            return self.leads_to_rows(line)
        has_words = any(re.fullmatch("[a-z]{2,}[.,:]?", text) for text in line.rest)
        return (self.leads_to_rows(line) or not has_words) and not line.is_sentence()

    def _has_the_shape(self, line: Cut, header: Cut) -> bool:
        """Whether a line has as many cells as a row should, and they are not the words of a sentence."""
        has_one_name = " " not in line.first or line.first.endswith('"')
        if self.delimiter in "|\t":
            return len(line.cells) > 1 and (bool(line.rest) or has_one_name)
        if self.delimiter != SPACES:
            is_a_list_in_prose = ", " in line.line.text and not self.leads_to_rows(line)
            return len(line.cells) == len(header.cells) and has_one_name and not is_a_list_in_prose
        is_above_the_names = header.first.isalpha() and bool(line.cells) and header.cells[0].left < line.cells[0].right
        has_no_corner = is_heading(header.first) and not is_corner(header.first) and not is_above_the_names
        symbols = len(header.rest) + has_no_corner
        is_a_label = re.search(r"\w:$|\w = \w+$", line.first) and line.name not in self.targets and not line.is_marked
        if len(line.rest) < symbols or is_a_label or line.rest[:1] in (["∈"], ["∉"]):
            return False
        return any(map(self.is_target, line.rest)) and not self._other_cells(line)

    def is_header(self, line: Cut) -> bool:
        """Whether a line has a corner, and then only headings. Between spaces, the corner may be left out."""
        headings = [cell.text for cell in line.cells[1:] if cell.text]
        if line.first == "δ":
            return bool(headings)
        is_no_state = line.first.isdigit() or line.first not in self.named
        may_begin_one = is_corner(line.first) or (self.delimiter == SPACES and is_heading(line.first))
        return (not line.first or (is_no_state and may_begin_one)) and are_headings(headings)


def are_headings(texts: list[str]) -> bool:
    """Whether these could head the columns of a table: there are some, and no two are alike."""
    return all(map(is_heading, texts)) and len(set(texts)) == len(texts) > 0


def _words(text: str) -> list[str]:
    return re.findall(r"\([\w, ]++\)|\w+", text)
