"""The first words in or not in a language, without trying every word or building the whole DFA."""

from collections import Counter, deque
from collections.abc import Hashable, Iterator
from itertools import islice
from typing import TypeAlias

from ..messages import OverLimit, Setting
from ..textbook import NFA, E
from ..textbook.automata import S
from .moves import move

MAX_KEPT = 10_000_000  # States in the subsets that the search keeps, and a few more for each prefix.
MAX_SYMBOLS = 50_000_000  # In all the words that are listed.
_ACCEPTS = object()  # Stands for all the accepting states of a subset.
Prefix: TypeAlias = tuple["Prefix", str] | None  # A shorter prefix and one more symbol, so that none is ever copied.


def first_words(N: NFA[S], count: int, accepted: bool) -> list[tuple[str, ...]]:
    """The first `count` words that N accepts, or rejects: shortest first, then in order. Raises OverLimit."""
    found = []
    symbols = 0
    for w, length in islice(_search(N, count, accepted), count):
        found.append(w)
        symbols += length
        if symbols > MAX_SYMBOLS:
            raise _too_many(f"the first {count:,} words have over {MAX_SYMBOLS:,} symbols in all")
    return list(map(_spelt, found))


def _too_many(cause: str) -> OverLimit:
    return OverLimit(cause, Setting("count", "lower {}"), "give a smaller machine")


def _spelt(w: Prefix) -> tuple[str, ...]:
    backwards = []
    while w:
        w, a = w
        backwards.append(a)
    return tuple(reversed(backwards))


def _search(N: NFA[S], count: int, accepted: bool) -> Iterator[tuple[Prefix, int]]:
    """The words that are wanted, in order, each with its length.

    Once `count` prefixes have led to a place, whatever a later one could go on to, they can too, and sooner. So it is
    dropped. A place is a state, as one run is enough to accept; or to reject, which takes all runs, a subset.
    """
    Sigma = sorted(N.Sigma)
    moving = {q for (q, a), R in N.delta.items() if R and a in N.Sigma}

    def essence(R: frozenset[S]) -> frozenset[Hashable]:
        """What matters of a closed subset: its states that move on a symbol, and whether it accepts."""
        return R & moving | ({_ACCEPTS} if R & N.F else set())

    rows: dict[frozenset[Hashable], list[frozenset[Hashable]]] = {}
    visits: Counter[Hashable] = Counter()
    start = essence(E(N, {N.q0}))
    todo: deque[tuple[Prefix, int, frozenset[Hashable]]] = deque([(None, 0, start)])
    if (_ACCEPTS in start) == accepted:
        yield None, 0
    kept = 0
    while todo:
        w, length, R = todo.popleft()
        if R not in rows:
            rows[R] = [essence(move(N, frozenset(moving & R), a)) for a in Sigma]
            kept += sum(4 + len(after) for after in rows[R])
        for a, after in zip(Sigma, rows[R], strict=True):
            places: list[Hashable] = [*after] if accepted else [after]
            if any(visits[place] < count for place in places):
                visits.update(places)
                todo.append(((w, a), length + 1, after))
                kept += 4
                if (_ACCEPTS in after) == accepted:
                    yield (w, a), length + 1
        if kept > MAX_KEPT:
            raise _too_many(f"the search for {count:,} words needs too much memory")
