"""The plain table, which is read by its grammar and never by a guess. docs/formats.md gives the grammar in full.

            a      b              δ,a,b
    -> p    {p,q}  -              p,"{p,q}",-
     * q    -      q              q,-,q
                                  Start: p
                                  Accept: q

A text that does not fit is no error here. It may still be a page that someone typed, so the answer is None.
"""

import csv
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cache, partial

from ...messages import InputError
from ...notation import epsilon
from ...notation.names import DASHES, INTEGER, PLAIN, QUOTED, State, as_set, parse_states
from ...textbook import EPSILON
from ..reading.assembly import assemble
from ..reading.document import Document, Doubts, Options
from ..reading.labels import read_lists
from . import ambiguity

SPACES = " "  # As a delimiter: any run of white space.
DELIMITERS = ("|", "\t", ",", ";", SPACES)
NOTHING_ACCEPTS = "δ (F = ∅)"  # Our corner for a table with no *, which would otherwise seem to have lost them.
UNREACHABLE = "(unreachable)"  # Our remark after a row.
COUNT_OF_SUBSETS = r"[\d,]++ of \S++ subsets? (?:is|are) reachable"  # Our remark under a table.
HOW_TO_START = "put → or -> before a row"

_CORNER_OF_NO_F = r"(?:δ|delta) \(F = (?:∅|\{\})\)"
_CORNER = re.compile(rf"{_CORNER_OF_NO_F}|(?:δ|Δ|delta)[′']?|(?i:(?:present |current )?states?)|Q[\\/]Σ")
_USUAL_CORNERS = ("", "Q", "q", "δ", "Δ")
_NAME = rf"(?>{QUOTED}|{PLAIN.pattern}|-[0-9]++|∅)"
_SYMBOL = re.compile(rf'{_NAME}|<eps>|[^\s"]')
_MEMBER = rf"(?=[^,])[{{\[ ]*+{_NAME}?[}}\] ]*+"  # A name, with the braces that open before it and close after it.
_STATES = re.compile(rf"{_MEMBER}(?>(?:,{_MEMBER})*)")
_MARKS = r"(?:(?:[-=]{0,2}>|→|\*)\s*+){0,2}"
_FIRST_CELL = re.compile(rf"(?P<marks>{_MARKS})(?P<name>.+?)(?P<star>\*?)")
_BETWEEN_SPACES = re.compile(  # A space parts cells, except in a corner or quotes, after marks, and within a set.
    rf"(?:\A\s*+{_MARKS})?(?:(?:{_CORNER.pattern})(?!\S)|(?>(?:{QUOTED}|[,{{\[] ++|(?<! ) ++[}}\]]|\S)+))"
)
_BETWEEN_BARS = re.compile(r"((?>(?:\\.?|[^\\|])*))\|")
_MAY_BE_EMPHASIS = re.compile(r"(?:^|[|\s>→*])_++\w+_(?!\w)")  # In Markdown, _q_ and __0__ show q and 0.
_SAYS_NOTHING = re.compile(rf"[\s|]*+(?:[+:]?(?:-|==|[─-╿])[\s|:+=─-╿-]*+)?|{COUNT_OF_SUBSETS}")  # Blank, or a rule.
_ROLE = re.compile(r"(?i)\s*+(start|accept):(.*)")


@dataclass(frozen=True)
class Row:
    """One line below the header."""

    name: str
    is_start: bool
    accepts: bool
    cells: list[str]


@dataclass(frozen=True)
class Table:
    """A header and its rows. `targets` has where each cell leads."""

    symbols: list[str]
    rows: list[Row]
    names: "Names"
    targets: dict[str, list[State]]
    says_nothing_accepts: bool


class Names:
    """Which row a name means. Each method raises KeyError for a state with no row, and InputError for no name."""

    def __init__(self, names: Sequence[str], max_depth: int) -> None:
        has_integers = any(re.search(f'"(?:{INTEGER})"', name) for name in names)  # That is how 1 and "1" differ.
        self._parse = cache(partial(parse_states, max_depth=max_depth, integers=has_integers))
        self.state = {name: self._one(name) for name in names}
        self._row_of = {as_set(q): q for q in self.state.values()}  # So the cell {p} finds the row p.
        self._are_subsets = any(isinstance(q, frozenset) and q for q in self.state.values())
        if len(self._row_of) < len(names):
            raise KeyError("one state has two rows")

    def _one(self, text: str) -> State:
        listed = self._parse(text)
        return listed[0] if len(listed) == 1 else frozenset(listed)

    def _rows(self, R: frozenset[State]) -> list[State]:
        if R in self._row_of or (self._are_subsets and R):
            return [self._row_of[R]]
        return [self._row_of[as_set(q)] for q in R]

    def _has_a_row(self, name: str) -> bool:
        return as_set(self._one(name)) in self._row_of

    def in_cell(self, cell: str) -> list[State]:
        return [] if cell in DASHES or not cell else self._rows(as_set(self._one(cell)))

    def in_list(self, text: str, place: str, doubts: Doubts) -> list[State]:
        """The states that follow `Start:` or `Accept:`."""
        if text in ("∅", "{}", *DASHES):
            return []
        rows = ambiguity.rows_listed(text, self.state, self._has_a_row, place, doubts)
        return [q for item in (map(self._one, rows) if rows else self._parse(text)) for q in self._rows(as_set(item))]


def read(text: str, options: Options) -> Document | None:
    """The machine, if all of this text is a plain table."""
    lines = {n: line for n, line in enumerate(text.split("\n"), 1) if not _SAYS_NOTHING.fullmatch(line)}
    roles = {n: found for n, line in lines.items() if (found := _ROLE.fullmatch(line))}
    lines = {n: line for n, line in lines.items() if n not in roles}
    is_flush = not next(iter(lines.values()), "").startswith(" ")
    for delimiter in DELIMITERS:
        table = first_table(cut(lines.values(), delimiter), is_flush, options, [found[2] for found in roles.values()])
        if table and len(table.rows) + 1 == len(lines) and not words_to_quote(table.symbols):
            return _machine(table, list(lines), roles, options)
    return None


def words_to_quote(symbols: Sequence[str]) -> list[str]:
    """The symbols that need quotes in a header. Beside a single character, a word may head a column of another kind.

    >>> words_to_quote(["a", "b", "final"]), words_to_quote(["if", "then"])
    (['final'], [])
    """
    bare = [a for a in symbols if a.lower() not in epsilon.IN_A_TABLE and a not in epsilon.IN_A_TABLE and a[0] != '"']
    if all(re.fullmatch(r"\w\w+", a) for a in bare):
        return []
    return [a for a in bare if re.search(r"[^\W\d_]{3}", a)]


# From lines to cells


def cut(lines: Iterable[str], delimiter: str) -> Iterator[list[str]]:
    """The cells of each line. The first line is the header, which shows whether a bar closes each row.

    >>> list(cut(["δ | a", "-> p | {p, q}"], "|")) == list(cut(["δ  a", "-> p  {p, q}"], SPACES))
    True
    """
    is_closed = None
    for line in lines:
        if is_closed is None:
            is_closed = line.rstrip().endswith("|")
        if "|" in line and delimiter in ("|", SPACES) and _MAY_BE_EMPHASIS.search(re.sub(QUOTED, "", line)):
            yield []
        elif delimiter == SPACES:
            yield [cell.strip() for cell in _BETWEEN_SPACES.findall(line) if cell.strip() != "|"]
        elif delimiter == "|":
            yield _between_bars(line.strip().removeprefix("|") + ("" if is_closed else "|"))
        else:
            yield separated(line, delimiter)


def _between_bars(line: str) -> list[str]:
    """The cells of a Markdown row, without its escapes."""
    if not line.endswith("|"):
        return []
    return [re.sub(r"\\([!-/:-@\[-`{-~])", r"\1", cell.strip()) for cell in _BETWEEN_BARS.findall(line)]


def separated(line: str, delimiter: str) -> list[str]:
    """The cells of a line of CSV or TSV, or none if it is not valid. A set or a pair needs no quotes around it.

    >>> separated('p,{p,q},"p,q",(p,q)', ",")
    ['p', '{p,q}', 'p,q', '(p,q)']
    """
    try:
        fields = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    except csv.Error:
        return []
    cells: list[list[str]] = []
    depth = 0
    for field in map(str.strip, fields):
        if depth == 0:
            cells.append([])
        cells[-1].append(field)
        if '"' not in field and not field.isalnum():
            depth = max(0, depth + len(re.findall(r"[{\[]", field)) - len(re.findall(r"[}\]]", field)))
            if len(field) > 1 and delimiter != "\t":
                depth = max(0, depth + len(re.findall(r"\((?=[\w{(∅])", field)) - field.count(")"))
    return [",".join(parts) for parts in cells]


# From cells to a table


def first_table(
    lines: Iterator[list[str]], is_flush: bool, options: Options, lists: Sequence[str] = ()
) -> Table | None:
    """The table whose header is the first of these lines. It ends before the first line that is no new row.

    A header is flush if it begins at the margin, and has nothing like a row above it. `lists` are the states that
    follow `Start:` and `Accept:`.
    """
    header = next(lines, [])
    if not all(map(_SYMBOL.fullmatch, header[1:])) or ambiguity.arrow_columns(header):
        return None
    rows: dict[str, Row] = {}
    width = None
    for row in map(_row, lines):
        if row is None or row.name in rows or width not in (None, len(row.cells)):
            break
        width = len(row.cells)
        if _symbols(header, width, is_flush) is None:
            return None
        rows[row.name] = row
    symbols = _symbols(header, width, is_flush) if width else None
    if not symbols or (symbols == header and _may_be_a_title(header, list(rows.values()), is_flush, lists)):
        return None
    try:
        names = Names(list(rows), options.max_depth)
        targets = {cell: names.in_cell(cell) for cell in {cell for row in rows.values() for cell in row.cells}}
    except (InputError, KeyError):
        return None
    has_a_letter_corner = symbols != header and header[0] not in _USUAL_CORNERS and len(header[0]) == 1
    if has_a_letter_corner and all(a in DASHES or a == "∅" or a in rows for a in symbols):
        return None  # The header may as well be a row.
    return Table(symbols, list(rows.values()), names, targets, bool(re.fullmatch(_CORNER_OF_NO_F, header[0])))


def _symbols(header: list[str], width: int, is_flush: bool) -> list[str] | None:
    """The symbols over rows of this many cells. So the rows say whether the header has a corner.

    Any letter may be the corner of a flush header. Indented, it may as well be a symbol whose cells are all blank.
    """
    is_a_letter = len(header) > 1 and len(header[0]) == 1 and header[0].isalpha() and is_flush
    if len(header) == width + 1 and (is_a_letter or header[0] in _USUAL_CORNERS or _CORNER.fullmatch(header[0])):
        return header[1:]
    if len(header) == width > 0 and _SYMBOL.fullmatch(header[0]) and not _CORNER.fullmatch(header[0]):
        return header
    return None


def _may_be_a_title(header: list[str], rows: list[Row], is_flush: bool, lists: Sequence[str]) -> bool:
    """Whether a header with no corner stands above what could be a header with one: `My table` above `Q 0 1`.

    Words that are indented stand where symbols would, so below them only a usual letter is taken for a corner.
    """
    first = rows[0]
    has_a_word = any(len(a) > 1 and a not in epsilon.IN_A_TABLE for a in header)
    has_a_word |= is_flush and bool(re.fullmatch(r"\d [a-z]", " ".join(header)))  # The number of a question.
    is_a_letter = first.name.isalpha() if is_flush else first.name in ("Q", "q", "S", "d")
    has_a_corner = _CORNER.fullmatch(first.name) or (has_a_word and is_a_letter)
    has_symbols = all(map(str.isalnum, first.cells)) and len(set(first.cells)) == len(first.cells)
    named = re.findall(r"\w+", " ".join([*lists, *(cell for row in rows for cell in row.cells)]))
    is_a_state = first.is_start or first.accepts or first.name in named
    return bool(has_a_corner) and has_symbols and not is_a_state


def _row(line: list[str]) -> Row | None:
    first = _FIRST_CELL.fullmatch(line[0]) if len(line) > 1 else None
    if not first or not _STATES.fullmatch(first["name"]) or (first["marks"] + first["star"]).count("*") > 1:
        return None
    cells = line[1:-1] if line[-1] == UNREACHABLE else line[1:]
    if not all(not cell or cell in DASHES or _STATES.fullmatch(cell) for cell in cells):
        return None
    return Row(first["name"], bool(re.search("[>→]", first["marks"])), "*" in first["marks"] + first["star"], cells)


# From a table to a machine


def _machine(table: Table, lines: list[int], roles: Mapping[int, re.Match[str]], options: Options) -> Document | None:
    """The automaton; or None, if the table contradicts itself or has a symbol twice.

    `lines` has the numbers of the header and the rows, and `roles` the lines `Start:` and `Accept:` by theirs.
    """
    doubts = Doubts(options)
    state = table.names.state
    marked = {
        "start": {state[row.name] for row in table.rows if row.is_start},
        "accept": {state[row.name] for row in table.rows if row.accepts},
    }
    said = set()
    for number, found in roles.items():
        role = found[1].lower()
        try:
            listed = set(table.names.in_list(found[2].strip(), f"line {number}", doubts))
        except (InputError, KeyError):
            return None
        if marked[role] and marked[role] != listed:
            return None
        marked[role] = listed
        said.add(role)
    header, *rows = lines
    ambiguity.doubt_second_table(rows, [n for n, row in zip(rows, table.rows, strict=True) if row.is_start], doubts)
    meaning = read_lists(dict.fromkeys(table.symbols, f"line {header}"), epsilon.IN_A_TABLE, doubts)
    labels = [a for heading in table.symbols for a in meaning[heading]]
    if len(set(labels)) < len(labels):
        return None
    if not marked["accept"] and not table.says_nothing_accepts and "accept" not in said:
        doubts.add_nothing_accepts(is_serious=bool(doubts.warnings()))
    edges = (
        (state[row.name], a, r)
        for row in table.rows
        for heading, cell in zip(table.symbols, row.cells, strict=True)
        for a in meaning[heading]
        for r in table.targets[cell]
    )
    return assemble(
        edges,
        options,
        starts=marked["start"],
        accept=marked["accept"],
        states=state.values(),
        alphabet=[a for a in labels if a is not EPSILON],
        how_to_start=HOW_TO_START,
        doubts=doubts,
    )
