"""What each column holds: the states, a symbol's targets, marks, a legend, or remarks."""

import re
from dataclasses import dataclass, field

from ...formats.reading.document import Doubts
from ...formats.reading.labels import read_lists
from ...formats.table.reading import NOTHING_ACCEPTS
from ...messages import InputError
from ...notation import epsilon
from ...notation.names import QUOTED, Label, quote
from .. import remarks
from ..line import Line
from .statements import items
from .vocabulary import (
    ACCEPT_WORD,
    NO_REMARK,
    START_WORD,
    Marked,
    is_corner,
    is_set,
    means_no_move,
    only_marks,
    skeleton,
    split_marks,
)

_AROUND_A_SYMBOL = [
    re.compile(pattern)
    for pattern in (
        r"(?:(?:E|[εeλ]-?closure) ?\()?(?i:δ|Δ|delta|d|move|dtran|t|next)[′']?_?[DN]? ?"
        r"[(\[][^,]*, ?(?P<symbol>[^()\]]+)[)\]]\)?",
        r"(?i)(?:(?:next state|transition|move|goto) )?(?:(?:on|for|with|when|if) )?(?:input|symbol|read|on|for)"
        r"(?: symbol)?(?: ?[=:] ?| )['(]?(?P<symbol>[^\s'()]+)[')]?",
        r"(?i)(?:next state|input|δ) ?\((?:\w+ ?= ?)?(?P<symbol>[^\s(),]+)\)",
        r"(?i)(?:next state )?[xaσiw] ?= ?(?P<symbol>\w)",
        r"(?i)(?P<symbol>\w)[- ](?:transition|move|input|successor|arrow)s?",
    )
]
_ROLE = (
    rf"(?i)(?:is[ _]?)?(?:(?P<start>{START_WORD})|(?P<accept>{ACCEPT_WORD}|(?-i:F)|(?:in |∈ ?)F[′']?))(?: state)? ?\??"
)
_MARKS = r"(?i)type|kind|role|status|marks?|start ?/ ?(?:accept(?:ing)?|final)"
_LEGEND = (
    r"(?i)(?:(?:[nd]fa|new|old) )?(?:(?:sub)?sets?(?: of (?:nfa )?states)?|states?|name|label|alias|members)|renamed"
)
_REMARKS = r"(?i)notes?|remarks?|comments?|meaning|description|explanation|reason|new\??"
_COUNTER = r"(?i)#|no\.?|nr\.?|step|row"
_YES = {"yes", "y", "true", "t", "1", "✓", "✔", "✅", "√", "+", "*", "•"}
_NO = {"no", "n", "false", "f", "0", "✗", "✘", "❌", "×", "-", "–", "—", ""}
_CLOSURE = re.compile(
    r"""(?: [εeλ] | eps(?:ilon)? ) [- ]? (?: closure | \* ) (?: \(\w*\) )?    # ε-closure(q), λ*
    | E \( .* \)""",
    re.VERBOSE | re.IGNORECASE,
)


@dataclass(frozen=True)
class GridRow:
    """The cells of one line of a table."""

    number: int
    cells: list[str]


@dataclass(frozen=True)
class Grid:
    """A table as cells, and the lines around it."""

    header: GridRow
    rows: list[GridRow]
    prose: list[Line]
    is_certain: bool  # That this is a table, and this its header.
    has_emphasis: bool  # In a row.
    is_plain: bool = False  # It fits the grammar, so each column after the first is a symbol's.


@dataclass
class StateRow:
    """All that a row says of its state."""

    number: int
    name: str = ""
    marks: list[Marked] = field(default_factory=list)
    denied: list[Marked] = field(default_factory=list)  # The marks that a column says it lacks.
    legend: str = ""  # A second name, as a rule the subset.
    moves: list[tuple[list[Label], str]] = field(default_factory=list)


@dataclass
class Transitions:
    """A table whose columns have their meanings."""

    header: int  # The number of its line.
    rows: list[StateRow]
    has_emphasis: bool
    says_what_accepts: bool  # It has a column for that, so an empty F is meant.
    labels: list[Label] = field(default_factory=list)
    remarks: list[Line] = field(default_factory=list)

    def without_remarks(self, row: StateRow, cell: str, is_about_the_row: bool) -> str:
        """A cell without its remarks, which are kept to be judged with the other lines that are left over."""
        text, said = remarks.split(cell, NO_REMARK)
        subject = split_marks(text).name if is_about_the_row else ""
        self.remarks += [Line(row.number, remark, is_remark=True, subject=subject) for remark in said]
        return text


Headed = tuple[str, list[str]]  # A heading, and the cells below it.


def symbol_in(heading: str) -> str:
    """The symbol that a heading names. Any other heading stays as it is.

    >>> symbol_in("Input 0"), symbol_in("δ(q, a)"), symbol_in("Notes")
    ('0', 'a', 'Notes')
    """
    for pattern in _AROUND_A_SYMBOL:
        if found := pattern.fullmatch(heading):
            return found["symbol"].strip()
    return heading


def is_yes_or_no(cell: str) -> bool:
    """Whether a cell could stand under a heading such as `Accepting?`."""
    return cell.lower() in _YES | _NO


def is_special(heading: str) -> bool:
    """Whether a heading may be that of something other than a symbol's column.

    >>> is_special("Accepting?"), is_special("NFA states"), is_special("a")
    (True, True, False)
    """
    return is_corner(heading) or any(re.fullmatch(p, heading) for p in (_ROLE, _MARKS, _LEGEND, _REMARKS))


def is_heading(text: str) -> bool:
    """Whether a text is likelier to head a column than to be a word of a title.

    >>> is_heading("a, b"), is_heading("on 0"), is_heading("Homework")
    (True, True, False)
    """
    if len(text) == 1 or text.lower() in epsilon.IN_A_TABLE or re.fullmatch(rf"{QUOTED}|.(?:, ?.)+", text):
        return True
    return symbol_in(text) != text or is_special(text)


def is_of_another_kind(heading: str, cells: list[str]) -> bool:
    """Whether a column that fits the plain grammar may yet hold no moves, or have more than a symbol for a heading."""
    if re.fullmatch(_ROLE, heading):
        return len(heading) > 1 and all(is_yes_or_no(cell) or only_marks(cell) or cell == "x" for cell in cells)
    return len(heading) > 1 and bool(
        is_special(heading) or symbol_in(heading) != heading or _CLOSURE.fullmatch(heading)
    )


def is_working(headings: list[str]) -> bool:
    """Whether these head a table that has no moves, such as a legend or a table of closures.

    >>> is_working(["ε-closure", "Meaning"]), is_working(["0", "Meaning"])
    (True, False)
    """
    return bool(headings) and all(len(h) > 1 and (is_special(h) or _CLOSURE.fullmatch(h)) for h in headings)


def table(grid: Grid, doubts: Doubts) -> Transitions:
    """Give each column of a grid its meaning."""
    place = f"line {grid.header.number}"
    width = max(len(row.cells) for row in [grid.header, *grid.rows])
    if width * len(grid.rows) > 10_000 + 100 * sum(len(row.cells) for row in grid.rows):
        raise InputError("most rows are far too short", "write - in each empty cell", place=place)
    padded = [row.cells + [""] * (width - len(row.cells)) for row in [grid.header, *grid.rows]]
    columns = [(heading, cells) for heading, *cells in zip(*padded, strict=True) if heading or any(cells)]
    rows = [StateRow(row.number) for row in grid.rows]
    found = Transitions(grid.header.number, rows, grid.has_emphasis, grid.header.cells[0] == NOTHING_ACCEPTS)
    _read_names(columns, found)
    symbols = columns if grid.is_plain else _symbol_columns(columns, found, doubts, place)
    meaning = read_lists({heading: place for heading, _ in symbols}, epsilon.IN_A_TABLE, doubts)
    found.labels = [a for heading, _ in symbols for a in meaning[heading]]
    if not found.labels:
        raise InputError(
            "a table needs a header of symbols, and a row for each state", "add what is missing", place=place
        )
    if len(set(found.labels)) < len(found.labels):
        raise InputError("the header has a symbol twice", "merge those columns", place=place)
    for heading, cells in symbols:
        for row, cell in zip(found.rows, cells, strict=True):
            row.moves.append((meaning[heading], found.without_remarks(row, cell, False) if " " in cell else cell))
    return found


def _read_names(columns: list[Headed], found: Transitions) -> None:
    """Take the column of names off the list, with any columns of marks or row numbers to its left."""
    while len(columns) > 2:
        heading, cells = columns[0]
        counts = re.fullmatch(_COUNTER, heading) and is_special(columns[1][0])
        all_signs = not any(split_marks(cell).name for cell in cells)
        next_has_names = not columns[1][0] or is_corner(columns[1][0])
        if not counts and not ((all_signs or next_has_names) and _read_marks(heading, cells, found.rows)):
            break
        if all_signs and not next_has_names and is_corner(heading):
            columns[1] = heading, columns[1][1]
        del columns[0]
    heading, cells = columns.pop(0)
    last = columns[-1][0] if columns else ""
    if len(last) > 1 and is_corner(last) and len(set(cells)) < len(cells):
        raise InputError(
            "the states are in the last column", "put them in the first column", place=f"line {found.rows[0].number}"
        )
    for row, cell in zip(found.rows, cells, strict=True):
        marked = split_marks(found.without_remarks(row, cell, True) if " " in cell else cell)
        if not marked.name:
            raise InputError("this row has no state", "name it in the first column", place=f"line {row.number}")
        row.name = marked.name
        row.marks.append(marked)


def _symbol_columns(columns: list[Headed], found: Transitions, doubts: Doubts, place: str) -> list[Headed]:
    """The columns that hold moves, each under its symbol. What the others say is added to the rows."""
    rows = found.rows
    names = {skeleton(row.name) for row in rows}
    symbols: list[Headed] = []
    for heading, cells in columns:
        names_rows = all(means_no_move(cell) or skeleton(cell) in names for cell in cells)
        if heading:
            may_be_marks = not names_rows or heading.endswith("?") or not any(cells)
        else:
            may_be_marks = {row.name for row in rows}.isdisjoint(",".join(cells).split(","))
        if may_be_marks and _read_marks(heading, cells, rows):
            found.says_what_accepts |= bool(re.search(f"(?i){ACCEPT_WORD}", heading)) and all(cells)
        elif _is_legend(heading, cells, names, first=not symbols) and not rows[0].legend:
            for row, cell in zip(rows, cells, strict=True):
                row.legend = split_marks(cell).name
                row.marks.append(split_marks(cell))
        elif not heading:
            for row, cell in zip(rows, cells, strict=True):
                _read_surplus(row, cell, found, names)
        elif _is_remarks(heading, cells, names):
            found.remarks += [
                Line(r.number, f"({cell})", is_remark=True, subject=r.name) for r, cell in zip(rows, cells, strict=True)
            ]
            if not re.fullmatch(_REMARKS, heading) and not _CLOSURE.fullmatch(symbol_in(heading)):
                is_about_marks = bool(re.search(f"(?i){START_WORD}|{ACCEPT_WORD}", heading))
                cause = f"the column {quote(heading)} is not understood, and is ignored"
                doubts.add(
                    cause, "say it with → and *, and then remove the column", place=place, is_serious=is_about_marks
                )
        else:
            if names_rows and re.fullmatch(_ROLE, heading) and all(map(is_yes_or_no, cells)):
                doubts.add(
                    f"{quote(heading)} is read as a symbol",
                    "if it marks states, write yes and no below it",
                    place=place,
                )
            symbols.append((symbol_in(heading), cells))
    return symbols


def _read_surplus(row: StateRow, cell: str, found: Transitions, names: set[str]) -> None:
    """Read what follows a row's last cell, which may be marks or a remark."""
    marks = only_marks(cell)
    if marks and not (cell.isalpha() and skeleton(cell) in names):
        row.marks.append(marks)
    elif found.without_remarks(row, f"{row.name} {cell}", True) != row.name:
        cause = f"the cell {quote(cell[:60])} is under no symbol"
        raise InputError(
            cause, "give each row one cell for each symbol, with a set in braces", place=f"line {row.number}"
        )


def _read_marks(heading: str, cells: list[str], rows: list[StateRow]) -> bool:
    """Whether a column says which states start or accept. If so, give the rows its marks."""
    role = re.fullmatch(_ROLE, heading)
    answers = {cell.lower() for cell in cells}
    yes = _YES
    if answers <= {"x", ""} or answers <= {"f", "", "-"}:  # Beside blanks, these are ticks.
        yes = {"x", "f"}
    if role and answers <= yes | _NO | {"x"}:
        ticked = Marked("", bool(role["start"]), bool(role["accept"]))
        marks = [ticked if cell.lower() in yes else Marked("") for cell in cells]
        for row, cell in zip(rows, cells, strict=True):
            row.denied += [ticked] if cell and cell.lower() not in yes else []
    elif role or not heading or is_corner(heading) or re.fullmatch(_MARKS, heading):
        found = [only_marks("" if cell in ("-", "–", "—") else cell) for cell in cells]
        marks = [mark for mark in found if mark is not None]
    else:
        return False
    if len(marks) < len(cells):
        return False
    for row, mark in zip(rows, marks, strict=True):
        row.marks.append(mark)
    return True


def _is_legend(heading: str, cells: list[str], names: set[str], first: bool) -> bool:
    """Whether a column gives each row a second name, such as the subset that it stands for."""
    if len(set(cells)) < len(cells) or not all(cells):
        return False
    if not heading:
        return first and all(map(is_set, cells))
    could_be_moves = all(
        means_no_move(cell) or skeleton(cell) in names or names.issuperset(map(skeleton, items(cell))) for cell in cells
    )
    return bool(re.fullmatch(_LEGEND, heading)) and (" " in heading or heading[0].isupper() or not could_be_moves)


def _is_remarks(heading: str, cells: list[str], names: set[str]) -> bool:
    """Whether a column adds nothing to the moves: it holds closures, or a word heads it and it names no state."""
    if _CLOSURE.fullmatch(symbol_in(heading)):
        return True
    if is_heading(heading) and not is_special(heading):
        return False
    said = [cell for cell in cells if not means_no_move(cell)]
    if not said:
        return bool(re.fullmatch(_REMARKS, heading)) and not any(cells)
    is_word = len(heading) > 3 and heading[0].isalpha()
    return is_word and not any(cell[0] in '{["' or skeleton(cell.split(",")[0]) in names for cell in said)
