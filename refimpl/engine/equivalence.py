"""The least counterexample, by three searches that take turns. Each is far the best on some machines."""

import time
from collections.abc import Hashable, Iterable, Sequence
from itertools import compress, count
from operator import ne
from typing import Generic

from ..textbook import DFA, NFA, TooManySubsets
from ..textbook.automata import S, T
from . import backward, bisimulation, search
from .collector import without_collector
from .congruence import PrunedSearch
from .packing import packing
from .race import Path, Runner, Searching, finished, race
from .rows import Rows, columns, kinds, rows
from .search import Progress, Search

SHARE = 3  # The clever searches have this many times as long as the plain one.
WORK = 64  # Steps of the pruned search that count as one pair, against the limit.
Packed = tuple[Hashable, Hashable]


class _Pairs(Generic[S, T]):
    """The subset constructions of two machines, carried out side by side."""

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


@without_collector()
def counterexample(
    A: DFA[S] | NFA[S], B: DFA[T] | NFA[T], max_states: int | None = None, progress: Progress | None = None
) -> tuple[str, ...] | None:
    """The same word as the textbook's `counterexample`.

    Raises TooManySubsets if the plain search passes the limit within its head start, or else if every search does.
    """
    began = time.perf_counter()
    M, N, symbols = _tabulated(A, B)
    # Merging states takes a few times as long as that did. The plain search often needs less, so it gets that first.
    grace = 2.5 * (time.perf_counter() - began)
    found = [0]  # How many pairs the plain search has, after each of its turns.
    plain = _plain(M, A.q0, N, B.q0, max_states, found.append)
    both = race(Runner(plain, share=1, seconds=-grace), Runner(_clever(M, A.q0, N, B.q0, max_states), SHARE))
    head_start = _head_start(M, N)
    while True:
        try:
            next(plain if found[-1] < head_start else both)
        except StopIteration as finish:
            path: Path | None = finish.value
            break
        if progress:
            progress(found[-1])
    return _word(path, symbols)


def pairs_within(A: DFA[S] | NFA[S], B: DFA[T] | NFA[T], limit: int) -> bool:
    """Whether the plain search, which is the textbook's, ends after about so many pairs or fewer."""
    if 2 ** (len(A.Q) + len(B.Q)) <= limit:
        return True
    M, N, _ = _tabulated(A, B)
    try:
        finished(_plain(M, A.q0, N, B.q0, limit, lambda found: None))
    except TooManySubsets:
        return False
    return True


def by_shortcuts(A: DFA[S] | NFA[S], B: DFA[T] | NFA[T]) -> list[tuple[str, ...] | None]:
    """The word by each clever search alone. The checks need this, as on small machines the plain one always wins."""
    M, N, symbols = _tabulated(A, B)
    merged = finished(bisimulation.merged(M, A.q0, N, B.q0))
    return [_word(finished(runner.search), symbols) for runner in _runners(*merged, None)]


def _word(path: Path | None, symbols: list[str]) -> tuple[str, ...] | None:
    return None if path is None else tuple(symbols[i] for i in path)


def _tabulated(A: DFA[S] | NFA[S], B: DFA[T] | NFA[T]) -> tuple[Rows[S], Rows[T], list[str]]:
    """The two machines as tables, and the symbols that these keep: one of each kind that has the same moves."""
    alphabet = sorted(A.Sigma | B.Sigma)
    left = columns(A, alphabet)
    right = columns(B, alphabet)
    _, firsts = kinds(list(zip(left, right, strict=True)))
    return rows(A, [left[j] for j in firsts]), rows(B, [right[j] for j in firsts]), [alphabet[j] for j in firsts]


def _head_start(A: Rows[S], B: Rows[T]) -> int:
    """Pairs that the plain search finds alone. Against a DFA, a search seldom needs fewer than it has states."""
    return max([256, *(len(M.row) + 1 for M in (A, B) if M.is_deterministic())])


def _plain(A: Rows[S], p: S, B: Rows[T], q: T, max_states: int | None, progress: Progress) -> Searching:
    """Every reachable pair, breadth first."""
    pairs = _Pairs(A, B)
    start = pairs.left.pack(A.close(frozenset([p]))), pairs.right.pack(B.close(frozenset([q])))
    found = Search(pairs, start, A.width)
    for new in found.run(4 * (len(A.row) + len(B.row)), A.width, max_states):  # Small batches, for short turns.
        first = len(found.subsets) - len(new)
        for i in compress(count(first), pairs.differing(new)):
            return tuple(found.path_to(i))
        progress(first)
        yield
    return None


def _clever(A: Rows[S], p: S, B: Rows[T], q: T, max_states: int | None) -> Searching:
    merged = yield from bisimulation.merged(A, p, B, q)
    return (yield from race(*_runners(*merged, max_states)))


def _runners(N: Rows[int], p: int, q: int, max_states: int | None) -> list[Runner]:
    """The searches of the merged machine. Together they may keep five eighths of the budget."""
    pairs = search.BUDGET // 512 if max_states is None else max_states
    back = N.reversed()
    pruned = PrunedSearch(N, back, WORK * pairs, 256 * pairs)
    return [Runner(pruned.least(p, q), share=2), Runner(backward.least(back, p, q, 64 * pairs), share=1)]
