"""The least counterexample, by two searches that take turns. Each is far better than the other on some machines."""

import time
from collections.abc import Generator, Hashable, Iterable, Sequence
from itertools import compress, count
from operator import ne
from typing import Generic

from ..textbook import DFA, NFA, TooManySubsets
from . import bisimulation, search
from .congruence import PrunedSearch, Searching
from .packing import packing
from .rows import Rows, S, T, columns, kinds, rows
from .search import Progress, Search

SHARE = 3  # The pruned search has this many times as long as the plain one.
WORK = 64  # Steps of the pruned search that count as one pair, against the limit.
Packed = tuple[Hashable, Hashable]
Plain = Generator[int, None, Sequence[int] | None]  # It yields how many pairs it has found.


class _Pairs(Generic[S, T]):
    """Both subset constructions in step."""

    def __init__(self, A: Rows[S], B: Rows[T]) -> None:
        self.left = packing(A)
        self.right = packing(B)

    def successors(self, batch: Sequence[Packed]) -> Iterable[Packed]:
        X, Y = _unzip(batch)
        return zip(self.left.successors(X), self.right.successors(Y), strict=True)

    def size(self, batch: Sequence[Packed]) -> int:
        X, Y = _unzip(batch)
        return self.left.size(X) + self.right.size(Y)

    def differing(self, batch: Sequence[Packed]) -> Iterable[bool]:
        X, Y = _unzip(batch)
        return map(ne, self.left.accepting(X), self.right.accepting(Y))


def _unzip(batch: Sequence[Packed]) -> tuple[list[Hashable], list[Hashable]]:
    return [X for X, _ in batch], [Y for _, Y in batch]


@search.without_collector()
def counterexample(
    A: DFA[S] | NFA[S], B: DFA[T] | NFA[T], max_states: int | None = None, progress: Progress | None = None
) -> tuple[str, ...] | None:
    """The same word as the textbook's `counterexample`. Raises TooManySubsets if both searches pass the limit."""
    began = time.perf_counter()
    M, N, symbols = _tabulated(A, B)
    # Merging states takes a few times as long as that did. The plain search often needs less, so it gets that first.
    grace = 2.5 * (time.perf_counter() - began)
    plain = _plain(M, A.q0, N, B.q0, max_states)
    pruned = _pruned(M, A.q0, N, B.q0, max_states)
    path = _race(plain, pruned, _head_start(M, N), grace, progress or (lambda found: None))
    return None if path is None else tuple(symbols[i] for i in path)


def pruned_counterexample(A: DFA[S] | NFA[S], B: DFA[T] | NFA[T]) -> tuple[str, ...] | None:
    """With every shortcut forced on. The checks need this, as on small machines the plain search always wins."""
    M, N, symbols = _tabulated(A, B)
    path = _race(_given_up(), _pruned(M, A.q0, N, B.q0, None), 0, 0, lambda found: None)
    return None if path is None else tuple(symbols[i] for i in path)


def _given_up() -> Plain:
    yield 0
    raise TooManySubsets("the pruned search is over the limit")


def _tabulated(A: DFA[S] | NFA[S], B: DFA[T] | NFA[T]) -> tuple[Rows[S], Rows[T], list[str]]:
    """Both machines, on the first symbol of each kind, and those symbols."""
    alphabet = sorted(A.Sigma | B.Sigma)
    left = columns(A, alphabet)
    right = columns(B, alphabet)
    _, firsts = kinds(list(zip(left, right, strict=True)))
    return rows(A, [left[j] for j in firsts]), rows(B, [right[j] for j in firsts]), [alphabet[j] for j in firsts]


def _head_start(A: Rows[S], B: Rows[T]) -> int:
    """Pairs that the plain search finds alone. Against a DFA, a search seldom needs fewer than it has states."""
    return max([256, *(len(M.row) + 1 for M in (A, B) if M.is_deterministic())])


def _plain(A: Rows[S], p: S, B: Rows[T], q: T, max_states: int | None) -> Plain:
    """Every reachable pair, breadth first."""
    pairs = _Pairs(A, B)
    start = pairs.left.pack(A.close(frozenset([p]))), pairs.right.pack(B.close(frozenset([q])))
    found = Search(pairs, start, A.width)
    for new in found.run(4 * (len(A.row) + len(B.row)), A.width, max_states):  # Short turns, as it is in a race.
        first = len(found.subsets) - len(new)
        for i in compress(count(first), pairs.differing(new)):
            return found.path_to(i)
        yield first
    return None


def _pruned(A: Rows[S], p: S, B: Rows[T], q: T, max_states: int | None) -> Searching:
    """Only the pairs that do not follow from others, once bisimilar states are merged."""
    both, start_of_A, start_of_B = yield from bisimulation.merged(A, p, B, q)
    pairs = search.BUDGET // 512 if max_states is None else max_states
    return (yield from PrunedSearch(both, WORK * pairs, 256 * pairs).least(start_of_A, start_of_B))


def _race(plain: Plain, pruned: Searching, head_start: int, grace: float, progress: Progress) -> Sequence[int] | None:
    """The two share the time. Both give the same word, so the clock decides only how soon it comes."""
    found = 0
    owed = -SHARE * grace  # The time that the pruned search is owed.
    refusal = None
    is_pruning = True
    try:
        while found < head_start:
            found = next(plain)
            progress(found)
        while is_pruning or not refusal:
            began = time.perf_counter()
            if is_pruning and (refusal or owed >= 0):
                try:
                    next(pruned)
                except TooManySubsets:
                    is_pruning = False
                owed -= time.perf_counter() - began
            else:
                try:
                    found = next(plain)
                except TooManySubsets as error:
                    refusal = str(error)
                owed += SHARE * (time.perf_counter() - began)
            progress(found)
    except StopIteration as finish:
        path: Sequence[int] | None = finish.value
        return path
    raise TooManySubsets(refusal)
