"""Breadth-first search over subsets, and the DFA that it gives."""

from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import compress, count, islice
from typing import Generic, NoReturn

from ..messages import OverSubsetLimit
from ..textbook import DFA, NFA
from ..textbook.automata import S
from ..textbook.clauses import NotAMachine
from .collector import without_collector
from .packing import P, Steps, packing
from .rows import columns, kinds, rows

Progress = Callable[[int], object]  # Told, now and then, how many subsets have been found.
BUDGET = 2**30  # With no max_states, stop where the subsets and their rows would need about this many bytes.


def _no_quintuple(D: object) -> NoReturn:
    raise NotAMachine("this is a NumberedDFA, and a DFA or an NFA is wanted: make one with its method quintuple()")


@dataclass(frozen=True, repr=False)
class NumberedDFA(Generic[S]):
    """The reachable subsets, numbered from 0, the start, in breadth-first order.

    State i goes on `alphabet[j]` to `table[i * len(alphabet) + j]`, and `subset(i)` is the set that it stands for.
    """

    size: int
    alphabet: list[str]
    table: list[int]
    accept: list[int]
    subset: Callable[[int], frozenset[S]]

    Q = Sigma = delta = q0 = F = edges = accepts = property(_no_quintuple)

    def __repr__(self) -> str:
        return f"<NumberedDFA: {self.size:,} states, {len(self.accept):,} accepting, {len(self.alphabet):,} symbols>"

    def moves(self, i: int) -> Iterator[tuple[str, int]]:
        """Each symbol, and where state i goes on it."""
        return zip(self.alphabet, self.targets(i), strict=True)

    def targets(self, i: int) -> list[int]:
        """Where state i goes, in the order of the alphabet."""
        width = len(self.alphabet)
        return self.table[i * width : (i + 1) * width]

    def __reduce__(self) -> tuple[type, tuple[object, ...]]:
        """A function cannot be pickled, but the list of what it gives can."""
        subsets = list(map(self.subset, range(self.size)))
        return NumberedDFA, (self.size, self.alphabet, self.table, self.accept, subsets.__getitem__)

    def quintuple(self) -> DFA[frozenset[S]]:
        """The very DFA that `determinize_reachable` returns."""
        Q = list(map(self.subset, range(self.size)))
        delta = {(R, a): Q[j] for i, R in enumerate(Q) for a, j in self.moves(i)}
        return DFA(frozenset(Q), frozenset(self.alphabet), delta, Q[0], frozenset(Q[i] for i in self.accept))


class Search(Generic[P]):
    """`table` has a row for each subset that has been expanded: the numbers of its `width` successors."""

    def __init__(self, steps: Steps[P], start: P, width: int) -> None:
        self.steps = steps
        self.width = width
        self.subsets = [start]
        self.table: list[int] = []

    def run(self, states: int, symbols: int, max_states: int | None) -> Iterator[list[P]]:
        """Yield the subsets, some at a time, as they are found. The machine's size bounds what one batch allocates."""
        subsets = self.subsets
        number: dict[P, int] = defaultdict(count(1).__next__, {subsets[0]: 0})
        stride = max(1, min(2048, 2**22 // states) // max(1, self.width))
        done = 0
        size = 0
        yield subsets[:]
        while batch := subsets[done : done + stride]:
            done += len(batch)
            self.table += map(number.__getitem__, self.steps.successors(batch))
            new = list(islice(reversed(number), len(number) - len(subsets)))[::-1]
            subsets += new
            yield new
            size += (256 + 32 * symbols) * len(new) + self.steps.size(new)
            if max_states is None and size > BUDGET:
                raise too_many(len(subsets) - 1)
            if max_states is not None and len(subsets) > max_states:
                raise too_many(max_states)

    def path_to(self, state: int) -> list[int]:
        """The least word that leads to a state: the first cell to name a state is the one that found it."""
        found_at = [0]
        for cell, target in enumerate(self.table):
            if target == len(found_at):
                found_at.append(cell)
        path = []
        while state:
            state, j = divmod(found_at[state], self.width)
            path.append(j)
        return path[::-1]


def too_many(limit: int) -> OverSubsetLimit:
    """The error for a search that has found more subsets than it may keep."""
    return OverSubsetLimit(f"more than {limit:,} subsets are reachable, which is over the limit")


@without_collector()
def determinize(N: NFA[S], max_states: int | None = None, progress: Progress | None = None) -> NumberedDFA[S]:
    """`determinize_reachable(N)`, numbered. Raises TooManySubsets past `max_states` (by default, a memory budget)."""
    alphabet = sorted(N.Sigma)
    cells = columns(N, alphabet)
    kind, firsts = kinds(cells)
    M = rows(N, [cells[j] for j in firsts])
    packed = packing(M)
    search = Search(packed, packed.pack(M.close(frozenset([N.q0]))), M.width)
    subsets = search.subsets
    for _ in search.run(len(N.Q), len(alphabet), max_states):
        if progress:
            progress(len(subsets))
    table = search.table
    if M.width < len(alphabet):
        table = [0] * (len(subsets) * len(alphabet))
        for j, i in enumerate(kind):
            table[j :: len(alphabet)] = search.table[i :: M.width]
    accept = list(compress(count(), packed.accepting(subsets)))
    return NumberedDFA(len(subsets), alphabet, table, accept, lambda i: frozenset(packed.members(subsets[i])))
