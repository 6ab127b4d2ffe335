"""What each column holds: the states, a symbol's targets, marks, a legend, or remarks."""

import re
from dataclasses import dataclass, field

from ...messages import InputError
from ...notation import epsilon
from ...notation.names import QUOTED, Label, quote
from ..reading.document import Doubts, Line
from ..reading.labels import read_lists
from .statements import items
from .vocabulary import (
    ACCEPT_WORD,
    NOTHING_ACCEPTS,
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
class Row:
    number: int
    cells: list[str]


@dataclass(frozen=True)
class Grid:
    header: Row
    rows: list[Row]
    prose: list[Line]
    is_certain: bool  # That this is a table, and this its header.


@dataclass
class Entry:
    """All that a row says of its state."""

    number: int
    name: str
    start: bool = False
    accept: bool = False
    legend: str = ""  # A second name, as a rule the subset.
    moves: list[tuple[list[Label], str]] = field(default_factory=list)

    def mark(self, marks: Marked) -> None:
        self.start |= marks.start
        self.accept |= marks.accept


@dataclass(frozen=True)
class Table:
    labels: list[Label]
    entries: list[Entry]
    says_what_accepts: bool = False  # It has a column for that, so an empty F is meant.


def symbol_in(heading: str) -> str:
    """The 0 of `Input 0` or `δ(q,0)`; any other heading as it is."""
    for pattern in _AROUND_A_SYMBOL:
        if found := pattern.fullmatch(heading):
            return found["symbol"].strip()
    return heading


def is_yes_or_no(cell: str) -> bool:
    return cell.lower() in _YES | _NO


def is_special(heading: str) -> bool:
    """Whether this may head something other than a symbol's column."""
    return is_corner(heading) or any(re.fullmatch(p, heading) for p in (_ROLE, _MARKS, _LEGEND, _REMARKS))


def is_heading(text: str) -> bool:
    """Whether this is likelier to head a column than to be a word of a title."""
    if len(text) == 1 or text.lower() in epsilon.IN_A_TABLE or re.fullmatch(rf"{QUOTED}|.(?:, ?.)+", text):
        return True
    return symbol_in(text) != text or is_special(text)


def table(grid: Grid, doubts: Doubts) -> Table:
    """Give each column its meaning."""
    width = max(len(row.cells) for row in [grid.header, *grid.rows])
    if width * len(grid.rows) > 10_000 + 100 * sum(len(row.cells) for row in grid.rows):
        raise InputError(
            "most rows are far too short", "write - in each empty cell", place=f"line {grid.header.number}"
        )
    padded = [row.cells + [""] * (width - len(row.cells)) for row in [grid.header, *grid.rows]]
    columns = [(heading, cells) for heading, *cells in zip(*padded, strict=True) if heading or any(cells)]
    entries = [Entry(row.number, "") for row in grid.rows]
    place = f"line {grid.header.number}"
    _read_names(columns, entries)
    names = {skeleton(entry.name) for entry in entries}
    symbols: list[tuple[str, list[str]]] = []
    says_what_accepts = grid.header.cells[0] == NOTHING_ACCEPTS
    for heading, cells in columns:
        names_rows = all(means_no_move(cell) or skeleton(cell) in names for cell in cells)
        if heading:
            may_be_marks = not names_rows or heading.endswith("?") or not any(cells)
        else:
            may_be_marks = {entry.name for entry in entries}.isdisjoint(",".join(cells).split(","))
        if may_be_marks and _read_marks(heading, cells, entries):
            says_what_accepts |= bool(re.search(f"(?i){ACCEPT_WORD}", heading)) and all(cells)
        elif _is_legend(heading, cells, names, first=not symbols) and not entries[0].legend:
            for entry, cell in zip(entries, cells, strict=True):
                entry.legend = split_marks(cell).name
                entry.mark(split_marks(cell))
        elif not heading:
            entry, cell = next((entry, cell) for entry, cell in zip(entries, cells, strict=True) if cell)
            raise InputError(
                f"the cell {quote(cell[:60])} is under no symbol",
                "remove it, or put a set in braces",
                place=f"line {entry.number}",
            )
        elif _is_remarks(heading, cells, names):
            if not re.fullmatch(_REMARKS, heading) or re.search(f"(?i){START_WORD}|{ACCEPT_WORD}", " ".join(cells)):
                doubts.add(f"the column {quote(heading)} is not understood, and is ignored", "remove it", place=place)
        else:
            if names_rows and re.fullmatch(_ROLE, heading) and all(map(is_yes_or_no, cells)):
                doubts.add(
                    f"{quote(heading)} is read as a symbol",
                    "if it marks states, write yes and no below it",
                    place=place,
                )
            symbols.append((symbol_in(heading), cells))
    meaning = read_lists({heading: place for heading, _ in symbols}, epsilon.IN_A_TABLE, doubts)
    labels = [a for heading, _ in symbols for a in meaning[heading]]
    if not labels:
        raise InputError(
            "a table needs a header of symbols, and a row for each state", "add what is missing", place=place
        )
    if len(set(labels)) < len(labels):
        raise InputError("the header has a symbol twice", "merge those columns", place=place)
    for heading, cells in symbols:
        for entry, cell in zip(entries, cells, strict=True):
            entry.moves.append((meaning[heading], cell))
    return Table(labels, entries, says_what_accepts)


def _read_names(columns: list[tuple[str, list[str]]], entries: list[Entry]) -> None:
    """Take the column of names, and any of marks or row numbers to its left, off the list."""
    while len(columns) > 2:
        heading, cells = columns[0]
        counts = re.fullmatch(_COUNTER, heading) and is_special(columns[1][0])
        all_signs = not any(split_marks(cell).name for cell in cells)
        next_has_names = not columns[1][0] or is_corner(columns[1][0])
        if not counts and not ((all_signs or next_has_names) and _read_marks(heading, cells, entries)):
            break
        if all_signs and not next_has_names and is_corner(heading):
            columns[1] = heading, columns[1][1]
        del columns[0]
    _, cells = columns.pop(0)
    for entry, cell in zip(entries, cells, strict=True):
        marked = split_marks(cell)
        if not marked.name:
            raise InputError("this row has no state", "name it in the first column", place=f"line {entry.number}")
        entry.name = marked.name
        entry.mark(marked)


def _read_marks(heading: str, cells: list[str], entries: list[Entry]) -> bool:
    """If the column says which states start or accept, note that."""
    role = re.fullmatch(_ROLE, heading)
    answers = {cell.lower() for cell in cells}
    yes = _YES
    if answers <= {"x", ""} or answers <= {"f", "", "-"}:  # Beside blanks, these are ticks.
        yes = {"x", "f"}
    if role and answers <= yes | _NO | {"x"}:
        marks = [
            Marked("", bool(role["start"]), bool(role["accept"])) if c.lower() in yes else Marked("") for c in cells
        ]
    elif role or not heading or is_corner(heading) or re.fullmatch(_MARKS, heading):
        found = [only_marks("" if cell in ("-", "–", "—") else cell) for cell in cells]
        marks = [mark for mark in found if mark is not None]
    else:
        return False
    if len(marks) < len(cells):
        return False
    for entry, mark in zip(entries, marks, strict=True):
        entry.mark(mark)
    return True


def _is_legend(heading: str, cells: list[str], names: set[str], first: bool) -> bool:
    """Each row has a second name here, and those are not just the rows' own names."""
    if len(set(cells)) < len(cells) or not all(cells):
        return False
    if heading:
        is_own = all(
            means_no_move(cell) or skeleton(cell) in names or names.issuperset(map(skeleton, items(cell)))
            for cell in cells
        )
        return bool(re.fullmatch(_LEGEND, heading)) and (" " in heading or heading[0].isupper() or not is_own)
    return first and all(map(is_set, cells))


def _is_remarks(heading: str, cells: list[str], names: set[str]) -> bool:
    """A word heads the column, and nothing in it is a state. A closure, too, adds nothing to the moves."""
    if _CLOSURE.fullmatch(symbol_in(heading)):
        return True
    if is_heading(heading) and not is_special(heading):
        return False
    said = [cell for cell in cells if not means_no_move(cell)]
    if not said:
        return bool(re.fullmatch(_REMARKS, heading)) and not any(cells)
    is_word = len(heading) > 3 and heading[0].isalpha()
    return is_word and not any(cell[0] in '{["' or skeleton(cell.split(",")[0]) in names for cell in said)
