"""Complements and products of numbered DFAs. A product has only the pairs that some word leads to."""

from dataclasses import replace

from ..textbook import TooManySubsets
from .rows import S, T
from .search import NumberedDFA

MAX_PAIRS = 2**20  # Divided by |Σ| + 2, the pairs that fit in about 1 GB with their names.


def complement(D: NumberedDFA[S]) -> NumberedDFA[S]:
    return replace(D, accept=sorted(set(range(D.size)).difference(D.accept)))


def intersect(D1: NumberedDFA[S], D2: NumberedDFA[T], max_states: int | None = None) -> NumberedDFA[tuple[int, int]]:
    """For two DFAs on one alphabet. `subset(i)` has one member: the numbers of the two states that i stands for."""
    limit = max_states or MAX_PAIRS // (len(D1.alphabet) + 2)
    pairs = [(0, 0)]
    number = {(0, 0): 0}
    table = []
    for p, q in pairs:
        for (_, r), (_, s) in zip(D1.moves(p), D2.moves(q), strict=True):
            if (r, s) not in number:
                number[r, s] = len(pairs)
                pairs.append((r, s))
            table.append(number[r, s])
        if len(pairs) > limit:
            raise TooManySubsets(f"more than {limit:,} pairs of states are reachable, which is over the limit")
    F1 = set(D1.accept)
    F2 = set(D2.accept)
    accept = [i for i, (p, q) in enumerate(pairs) if p in F1 and q in F2]
    return NumberedDFA(len(pairs), D1.alphabet, table, accept, lambda i: frozenset([pairs[i]]))
