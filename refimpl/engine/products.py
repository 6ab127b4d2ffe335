"""Complements and products of numbered DFAs. A product has only the pairs that some word leads to."""

from collections.abc import Iterator
from dataclasses import replace
from itertools import islice

from ..messages import OverSubsetLimit
from ..textbook.automata import S, T
from .search import NumberedDFA
from .walk import breadth_first

MAX_PAIRS = 2**20  # Divided by |Σ| + 2, the pairs that fit in about 1 GB with their names.


def complement(D: NumberedDFA[S]) -> NumberedDFA[S]:
    return replace(D, accept=sorted(set(range(D.size)).difference(D.accept)))


def intersect(D1: NumberedDFA[S], D2: NumberedDFA[T], max_states: int | None = None) -> NumberedDFA[tuple[int, int]]:
    """The product of two DFAs on one alphabet. `subset(i)` has one member: the pair of states that i stands for."""
    limit = max_states or MAX_PAIRS // (len(D1.alphabet) + 2)

    def successors(pair: tuple[int, int]) -> Iterator[tuple[int, int]]:
        return zip(D1.targets(pair[0]), D2.targets(pair[1]), strict=True)

    pairs = list(islice(breadth_first([(0, 0)], successors), limit + 1))
    if len(pairs) > limit:
        raise OverSubsetLimit(f"more than {limit:,} pairs of states are reachable, which is over the limit")
    number = {pair: i for i, pair in enumerate(pairs)}
    table = [number[after] for pair in pairs for after in successors(pair)]
    F1 = set(D1.accept)
    F2 = set(D2.accept)
    accept = [i for i, (p, q) in enumerate(pairs) if p in F1 and q in F2]
    return NumberedDFA(len(pairs), D1.alphabet, table, accept, lambda i: frozenset([pairs[i]]))
