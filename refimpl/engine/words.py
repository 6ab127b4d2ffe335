"""The first words in or not in a language, without trying every word or building the whole DFA."""

from collections import Counter, deque
from collections.abc import Hashable
from functools import cache, partial

from ..textbook import NFA, E
from .moves import S, move

MAX_KEPT = 20_000_000  # States and symbols, over all the prefixes that are kept.


def first_words(N: NFA[S], count: int, accepted: bool) -> list[tuple[str, ...]]:
    """Shortest first, then in order. Raises OverflowError past the limit.

    Once `count` prefixes have led to a place, whatever a later one could go on to, they can too, and sooner. So it is
    dropped. A place is a state, as one run is enough to accept; or to reject, which takes all runs, a subset.
    """
    Sigma = sorted(N.Sigma)
    step = cache(partial(move, N))
    visits: Counter[Hashable] = Counter()
    todo: deque[tuple[tuple[str, ...], frozenset[S]]] = deque([((), E(N, {N.q0}))])
    words: list[tuple[str, ...]] = []
    kept = 0
    while todo and len(words) < count:
        w, R = todo.popleft()
        if bool(R & N.F) == accepted:
            words.append(w)
        for a in Sigma:
            after = step(R, a)
            places: list[Hashable] = [*after] if accepted else [after]
            if any(visits[place] < count for place in places):
                visits.update(places)
                todo.append(((*w, a), after))
                kept += len(after) + 10
        if kept + len(todo) * len(w) > MAX_KEPT:
            raise OverflowError(f"the search for {count:,} words has found {len(words):,}, and reached its limit")
    return words
