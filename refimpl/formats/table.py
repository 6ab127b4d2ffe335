"""Transition tables: a row for each state, a column for each symbol, → for the start and * for accepting."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

from ..textbook import EPSILON
from . import grid
from .document import Document, Edge, InputError, Label, Options, State, assemble
from .listing import Listing
from .names import DASHES, EPSILON_WORDS, INTEGER, parse_labels, parse_states, quote, spell

EMPTY: State = frozenset()
_EMPTY_WORDS = frozenset({"φ", "ϕ", "Φ", "ø", "phi"})  # These mean ∅ unless a row has the name.


def read(text: str, options: Options) -> Document:
    (top, header), *body = grid.rows(text) or [(1, [])]
    reader = _Reader(options, integers=_quotes_digits(body))
    line = top
    try:
        columns = [list(parse_labels(cell, EPSILON_WORDS | {"Λ"})) if cell else [] for cell in header[1:]]
        labels = [a for column in columns for a in column]
        if not labels or not body:
            raise InputError(
                "a table needs a header of symbols, and a row for each state below it: add what is missing"
            )
        if len(set(labels)) < len(labels):
            raise InputError("the header has a symbol twice: merge those columns")
        for line, cells in body:  # noqa: B007
            reader.declare(cells[0])
        edges: list[Edge] = []
        for q, (line, cells) in zip(list(reader.rows.values()), body, strict=True):  # noqa: B007
            for j, cell in enumerate(cells[1:]):
                if cell and not (j < len(columns) and columns[j]):
                    raise InputError(f"the cell {quote(cell)} is under no symbol: remove it, or put a set in braces")
                edges += [(q, a, r) for r in reader.targets(cell) for a in columns[j]]
    except InputError as error:
        raise InputError(f"line {line}: {error}") from None
    alphabet = [a for a in labels if a is not EPSILON]
    return assemble(
        edges, reader.starts, reader.accept, reader.rows.values(), alphabet, options, "put → or -> before a row"
    )


def _quotes_digits(body: list[grid.Row]) -> bool:
    """Whether a row's name has digits in quotes, which is how a table tells "1" from 1."""
    return any(re.search(f'"({INTEGER})"', cells[0]) for _, cells in body)


class _Reader:
    """Reads row names, then cells. If rows are named by subsets, a cell is one state; otherwise it is a set of them."""

    def __init__(self, options: Options, integers: bool) -> None:
        self.options, self.integers = options, integers
        self.rows: dict[State, State] = {}  # Keyed by set, so that the cell {q0} finds the row q0.
        self.starts: list[State] = []
        self.accept: list[State] = []
        self.by_subsets = False

    def parse(self, text: str) -> State:
        states = parse_states(text, self.options.max_depth, self.integers)
        return states[0] if len(states) == 1 else frozenset(states)

    def declare(self, cell: str) -> None:
        (marks, name, star), *_ = re.findall(rf"(?s)^({grid.MARKS})(.*?)(\*?)\s*$", cell)
        if not name.strip():
            raise InputError("this row has no state: name it in the first column")
        q = self.parse(name)
        if _as_set(q) in self.rows:
            raise InputError(f"{spell(q)} has a row already: merge the two, writing a set in each cell")
        self.rows[_as_set(q)] = q
        self.by_subsets |= isinstance(q, frozenset) and bool(q)
        self.starts += [q] * bool(re.search(grid.START, marks))
        self.accept += [q] * bool(re.search("[*@∗]", marks + star))

    def targets(self, cell: str) -> list[State]:
        if not cell or (cell in DASHES and self.rows.get(_as_set(cell)) != cell):
            return []
        R = _as_set(self.parse(cell)) if cell not in _EMPTY_WORDS or _as_set(cell) in self.rows else frozenset()
        if R in self.rows:
            return [self.rows[R]]
        if self.by_subsets and R:
            self.options.warn(f"{spell(R)} is in a cell but has no row, so it has no moves and does not accept")
            return [R]
        found = [
            p for r in R for p in (r.split() or [r] if isinstance(r, str) and _as_set(r) not in self.rows else [r])
        ]
        missing = sorted(spell(r) for r in found if _as_set(r) not in self.rows)
        if missing and not self.options.missing_rows:
            raise InputError(f"the state {missing[0]} has no row: add one, or correct the name")
        return [self.rows.get(_as_set(r), r) for r in found]


def _as_set(q: State) -> frozenset[State]:
    return q if isinstance(q, frozenset) else frozenset([q])


def cells(listing: Listing, note_unreachable: bool = False) -> Iterator[list[str]]:
    """The header, then the rows. A DFA of subsets that are all reachable is listed in order of discovery."""
    labels: list[Label] = [*listing.alphabet]
    deterministic, epsilon = True, not labels
    for i in range(len(listing)):
        used = [a for a, _ in listing.moves(i)]
        deterministic &= len(set(used)) == len(used)
        epsilon |= bool(used) and used[-1] is EPSILON
    labels += [EPSILON] * epsilon
    sets = [isinstance(m, tuple) for m in listing.members]
    subsets = all(sets) and deterministic
    # Sets as states, in cells that are sets of states, would be ambiguous: there, each becomes a name in quotes.
    names = listing.names if subsets or not any(sets) else list(map(quote, listing.names))
    reached = listing.reachable() if subsets else range(len(listing))
    live = set(reached)
    yield ["δ", *map(spell, labels)]
    for i in reached if len(live) == len(listing) else range(len(listing)):
        row: dict[Label, list[str]] = {a: [] for a in labels}
        for a, j in listing.moves(i):
            row[a].append(names[j])
        if subsets or (deterministic and not epsilon):
            texts = [found[0] if found else "-" if subsets else "∅" for found in row.values()]
        else:
            texts = ["{" + ",".join(found) + "}" if found else "∅" for found in row.values()]
        marks = ("→" if i == listing.start else " ") + ("*" if i in listing.accept else " ")
        yield [f"{marks} {names[i]}", *texts, *["(unreachable)"] * (note_unreachable and i not in live)]


def write_text(listing: Listing, max_rows: int | None = None) -> Iterator[str]:
    table = cells(listing, note_unreachable=True)
    header = next(table)
    return grid.align([["   δ", *header[1:]], *islice(table, max_rows)])


def reachable_line(reachable: int, n: int) -> str:
    """The line under a DFA's table, for an NFA of n states. Reading a table skips it."""
    return (
        f"{reachable:,} of {f'{2**n:,}' if n <= 32 else f'2^{n}'} subsets {'is' if reachable == 1 else 'are'} reachable"
    )


def _trimmed(listing: Listing) -> Iterator[list[str]]:
    return ([first[:3].replace(" ", "") + first[3:], *rest] for first, *rest in cells(listing))


WRITERS: dict[str, Callable[[Listing], Iterator[str]]] = {
    "table": write_text,
    "markdown": lambda listing: grid.markdown(_trimmed(listing)),
    "csv": lambda listing: grid.separated(_trimmed(listing), ","),
    "tsv": lambda listing: grid.separated(_trimmed(listing), "\t"),
}
