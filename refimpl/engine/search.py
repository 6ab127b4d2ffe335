"""Breadth-first search over subsets, which gives both the DFA and the least counterexample."""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass
from itertools import compress, count, islice, repeat
from operator import and_
from typing import Any, Generic, TypeVar

from ..textbook import DFA, NFA, TooManySubsets, as_nfa
from .packing import Rows, packing

S = TypeVar("S", bound=Hashable)
Progress = Callable[[int], object]  # Told, now and then, how many subsets have been found.
BUDGET = 2**30  # With no max_states, stop where the subsets and their rows would need about this many bytes.


@dataclass(frozen=True)
class NumberedDFA(Generic[S]):
    """The reachable subsets, numbered from 0, the start, in breadth-first order.

    State i goes on `alphabet[j]` to `table[i * len(alphabet) + j]`, and `subset(i)` is the set that it stands for.
    """

    size: int
    alphabet: list[str]
    table: list[int]
    accept: list[int]
    subset: Callable[[int], frozenset[S]]

    def moves(self, i: int) -> Iterator[tuple[str, int]]:
        """Each symbol, and where state i goes on it."""
        return zip(self.alphabet, self.table[i * len(self.alphabet) : (i + 1) * len(self.alphabet)], strict=True)

    def quintuple(self) -> DFA[frozenset[S]]:
        """The very DFA that `determinize_reachable` returns."""
        Q = list(map(self.subset, range(self.size)))
        delta = {(R, a): Q[j] for i, R in enumerate(Q) for a, j in self.moves(i)}
        return DFA(frozenset(Q), frozenset(self.alphabet), delta, Q[0], frozenset(Q[i] for i in self.accept))


class _Search:
    def __init__(self, *machines: NFA[Any]) -> None:
        self.N = Rows(*machines)
        self.packing: Any = packing(self.N)
        self.accept = [self.packing.pack(F) for F in self.N.accept]
        self.subsets = [self.packing.pack(self.N.start)]
        self.table: list[int] = []

    def run(self, max_states: int | None, progress: Progress | None) -> Iterator[list[Any]]:
        """Fill `subsets` and `table`, and yield the subsets, some at a time, as they are found."""
        subsets, k = self.subsets, len(self.N.alphabet)
        number: dict[Any, int] = defaultdict(count(1).__next__, {subsets[0]: 0})
        stride = max(1, min(2048, 2**22 // len(self.N.row)) // max(1, k))  # Bounds what one batch can allocate.
        done = size = 0
        yield subsets[:]
        while batch := subsets[done : done + stride]:
            done += len(batch)
            self.table += map(number.__getitem__, self.packing.successors(batch))
            new = list(islice(reversed(number), len(number) - len(subsets)))[::-1]
            subsets += new
            yield new
            size += (256 + 32 * k) * len(new) + self.packing.size(new)
            if size > BUDGET if max_states is None else len(subsets) > max_states:
                limit = len(subsets) - 1 if max_states is None else max_states
                raise TooManySubsets(f"more than {limit:,} subsets are reachable, which is over the limit")
            if progress:
                progress(len(subsets))


def determinize(N: NFA[S], max_states: int | None = None, progress: Progress | None = None) -> NumberedDFA[S]:
    """`determinize_reachable(N)`, numbered. Raises TooManySubsets past `max_states` (by default, a memory budget)."""
    search = _Search(N)
    for _ in search.run(max_states, progress):
        pass
    subsets, members = search.subsets, search.packing.members
    accept = list(compress(count(), map(and_, subsets, repeat(search.accept[0]))))
    return NumberedDFA(len(subsets), search.N.alphabet, search.table, accept, lambda i: frozenset(members(subsets[i])))


def counterexample(
    A: DFA[Any] | NFA[Any], B: DFA[Any] | NFA[Any], max_states: int | None = None, progress: Progress | None = None
) -> tuple[str, ...] | None:
    """The same word as the textbook's `counterexample`. A subset of A and B side by side is a pair of subsets."""
    search = _Search(*(as_nfa(M) if isinstance(M, DFA) else M for M in (A, B)))
    F1, F2 = search.accept
    for i, R in enumerate(R for new in search.run(max_states, progress) for R in new):
        if bool(R & F1) != bool(R & F2):
            return _word_to(i, search.table, search.N.alphabet)
    return None


def _word_to(state: int, table: list[int], alphabet: list[str]) -> tuple[str, ...]:
    """The least word that leads to a state: the first cell to name a state is the one that found it."""
    found_at = [0]
    for cell, target in enumerate(table):
        if target == len(found_at):
            found_at.append(cell)
    word = []
    while state:
        state, j = divmod(found_at[state], len(alphabet))
        word.append(alphabet[j])
    return tuple(reversed(word))
