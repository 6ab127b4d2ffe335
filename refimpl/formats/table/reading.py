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
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

from ...messages import InputError
from ...notation import epsilon
from ...notation.names import DASHES, INTEGER, PLAIN, QUOTED, State, as_set, parse_states
from ...textbook import EPSILON
from ..reading.assembly import assemble
from ..reading.document import Document, Doubts, Options
from ..reading.labels import read_lists

SPACES = " "  # As a delimiter: any run of white space.
DELIMITERS = ("|", "\t", ",", ";", SPACES)
NOTHING_ACCEPTS = "δ (F = ∅)"  # Our corner for a table with no *, which would otherwise seem to have lost them.
UNREACHABLE = "(unreachable)"  # Our remark after a row.
COUNT_OF_SUBSETS = r"[\d,]++ of \S++ subsets? (?:is|are) reachable"  # Our remark under a table.
HOW_TO_START = "put → or -> before a row"

_CORNER_OF_NO_F = r"(?:δ|delta) \(F = (?:∅|\{\})\)"
_CORNER = re.compile(rf"{_CORNER_OF_NO_F}|(?:δ|Δ|delta)[′']?|(?i:(?:present |current )?states?)|Q[\\/]Σ")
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
    """A header and its rows. `state` has what each row's name means, and `targets` where each cell leads."""

    symbols: list[str]
    rows: list[Row]
    state: dict[str, State]
    targets: dict[str, list[State]]
    says_nothing_accepts: bool


def read(text: str, options: Options) -> Document | None:
    """The machine, if all of this text is a plain table."""
    lines = {n: line for n, line in enumerate(text.split("\n"), 1) if not _SAYS_NOTHING.fullmatch(line)}
    said = [(found[1].lower(), found[2].strip()) for found in map(_ROLE.fullmatch, lines.values()) if found]
    lines = {n: line for n, line in lines.items() if not _ROLE.fullmatch(line)}
    for delimiter in DELIMITERS:
        table = first_table(cut(lines.values(), delimiter), options, [states for _, states in said])
        if table and len(table.rows) + 1 == len(lines) and not words_to_quote(table.symbols):
            return _machine(table, said, f"line {min(lines)}", options)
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
        if delimiter == SPACES:
            yield [cell.strip() for cell in _BETWEEN_SPACES.findall(line) if cell.strip() != "|"]
        elif delimiter == "|":
            yield _between_bars(line.strip().removeprefix("|") + ("" if is_closed else "|"))
        else:
            yield separated(line, delimiter)


def _between_bars(line: str) -> list[str]:
    """The cells of a Markdown row, without its escapes. There are none if a cell may be in italics, as _q_ is."""
    if not line.endswith("|") or re.search(r"(?:^|[|\s])_", line):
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


def first_table(lines: Iterator[list[str]], options: Options, lists: Sequence[str] = ()) -> Table | None:
    """The table whose header is the first of these lines. It ends before the first line that is no new row.

    `lists` are further lists of states, which must have rows just as the cells' targets must.
    """
    header = next(lines, [])
    if not all(map(_SYMBOL.fullmatch, header[1:])):
        return None
    rows: dict[str, Row] = {}
    width = None
    for row in map(_row, lines):
        if row is None or row.name in rows or width not in (None, len(row.cells)):
            break
        width = len(row.cells)
        if _symbols(header, width) is None:
            return None
        rows[row.name] = row
    symbols = _symbols(header, width) if width else None
    if not symbols or (symbols == header and _may_be_a_title(header, list(rows.values()))):
        return None
    try:
        state, targets = _meanings(list(rows.values()), lists, options)
    except (InputError, KeyError):
        return None
    return Table(symbols, list(rows.values()), state, targets, bool(re.fullmatch(_CORNER_OF_NO_F, header[0])))


def _symbols(header: list[str], width: int) -> list[str] | None:
    """The symbols over rows of this many cells. So the rows say whether the header has a corner."""
    if len(header) == width + 1 and (header[0] in ("", "Q", "q") or _CORNER.fullmatch(header[0])):
        return header[1:]
    if len(header) == width > 0 and _SYMBOL.fullmatch(header[0]) and not _CORNER.fullmatch(header[0]):
        return header
    return None


def _may_be_a_title(header: list[str], rows: list[Row]) -> bool:
    """Whether a header with no corner stands above what could be a header with one: `My table` above `Q 0 1`."""
    first = rows[0]
    has_a_word = any(len(a) > 1 and a not in epsilon.IN_A_TABLE for a in header)
    has_a_corner = _CORNER.fullmatch(first.name) or (has_a_word and first.name in ("Q", "q"))
    has_symbols = all(map(str.isalnum, first.cells)) and len(set(first.cells)) == len(first.cells)
    is_a_state = first.is_start or first.accepts or any(first.name in cell for row in rows for cell in row.cells)
    return bool(has_a_corner) and has_symbols and not is_a_state


def _row(line: list[str]) -> Row | None:
    first = _FIRST_CELL.fullmatch(line[0]) if len(line) > 1 else None
    if not first or not _STATES.fullmatch(first["name"]) or (first["marks"] + first["star"]).count("*") > 1:
        return None
    cells = line[1:-1] if line[-1] == UNREACHABLE else line[1:]
    if not all(not cell or cell in DASHES or _STATES.fullmatch(cell) for cell in cells):
        return None
    return Row(first["name"], bool(re.search("[>→]", first["marks"])), "*" in first["marks"] + first["star"], cells)


def _meanings(
    rows: list[Row], lists: Sequence[str], options: Options
) -> tuple[dict[str, State], dict[str, list[State]]]:
    """The state of each row, and the states that each cell and list names. Raises KeyError if one has no row."""
    has_integers = any(re.search(f'"(?:{INTEGER})"', row.name) for row in rows)  # That is how 1 and "1" differ.

    @cache
    def parsed(text: str) -> State:
        listed = parse_states(text, options.max_depth, has_integers)
        return listed[0] if len(listed) == 1 else frozenset(listed)

    state = {row.name: parsed(row.name) for row in rows}
    row_of = {as_set(q): q for q in state.values()}  # So the cell {p} finds the row p.
    if len(row_of) < len(rows):
        raise KeyError("one state has two rows")
    is_of_subsets = any(isinstance(q, frozenset) and q for q in state.values())

    def named(R: frozenset[State]) -> list[State]:
        if R in row_of or (is_of_subsets and R):
            return [row_of[R]]
        return [row_of[as_set(q)] for q in R]

    cells = {cell for row in rows for cell in row.cells}
    targets = {cell: [] if cell in DASHES or not cell else named(as_set(parsed(cell))) for cell in cells}
    for text in lists:
        listed = [] if text in ("∅", "{}", *DASHES) else parse_states(text, options.max_depth, has_integers)
        targets[f":{text}"] = [q for item in listed for q in named(as_set(item))]
    return state, targets


# From a table to a machine


def _machine(table: Table, said: list[tuple[str, str]], place: str, options: Options) -> Document | None:
    """The automaton; or None, if the table contradicts itself or has a symbol twice."""
    marked = {
        "start": {table.state[row.name] for row in table.rows if row.is_start},
        "accept": {table.state[row.name] for row in table.rows if row.accepts},
    }
    for role, text in said:
        listed = set(table.targets[f":{text}"])
        if marked[role] and marked[role] != listed:
            return None
        marked[role] = listed
    doubts = Doubts(options)
    meaning = read_lists(dict.fromkeys(table.symbols, place), epsilon.IN_A_TABLE, doubts)
    labels = [a for heading in table.symbols for a in meaning[heading]]
    if len(set(labels)) < len(labels):
        return None
    if not marked["accept"] and not table.says_nothing_accepts and "accept" not in dict(said):
        doubts.add_nothing_accepts(is_serious=bool(doubts.warnings()))
    edges = (
        (table.state[row.name], a, r)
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
        states=table.state.values(),
        alphabet=[a for a in labels if a is not EPSILON],
        how_to_start=HOW_TO_START,
        doubts=doubts,
    )
