"""The first words in or not in a language, without trying every word or building the whole DFA."""

from collections import Counter, deque
from collections.abc import Hashable, Iterator
from itertools import islice

from ..textbook import NFA, E
from .moves import S, move

MAX_KEPT = 10_000_000  # States and symbols, over all the subsets and prefixes that are kept.


def first_words(N: NFA[S], count: int, accepted: bool) -> list[tuple[str, ...]]:
    """Shortest first, then in order. Raises OverflowError past the limit."""
    return list(islice((w for w, R in _prefixes(N, count, accepted) if bool(R & N.F) == accepted), count))


def _prefixes(N: NFA[S], count: int, accepted: bool) -> Iterator[tuple[tuple[str, ...], frozenset[S]]]:
    """Those that matter, in order, each with the subset that it leads to.

    Once `count` prefixes have led to a place, whatever a later one could go on to, they can too, and sooner. So it is
    dropped. A place is a state, as one run is enough to accept; or to reject, which takes all runs, a subset.
    """
    Sigma = sorted(N.Sigma)
    rows: dict[frozenset[S], list[frozenset[S]]] = {}
    visits: Counter[Hashable] = Counter()
    todo: deque[tuple[tuple[str, ...], frozenset[S]]] = deque([((), E(N, {N.q0}))])
    yield todo[0]
    kept = 0
    while todo:
        w, R = todo.popleft()
        if R not in rows:
            rows[R] = [move(N, R, a) for a in Sigma]
            kept += sum(4 + len(after) for after in rows[R])
        if kept + len(todo) * (len(w) + 10) > MAX_KEPT:
            raise OverflowError(f"the search for {count:,} words has reached its limit")
        for a, after in zip(Sigma, rows[R], strict=True):
            places: list[Hashable] = [*after] if accepted else [after]
            if any(visits[place] < count for place in places):
                visits.update(places)
                todo.append(((*w, a), after))
                yield todo[-1]
