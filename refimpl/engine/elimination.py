"""Lemma 1.60 on many states: only the arrows that are not ∅ are kept, and the costs of ripping are kept up to date."""

import heapq
from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import TypeVar

from ..messages import OverLimit
from ..textbook import DFA, EPSILON, NFA, EmptySet, EmptyWord, Regex, Symbol
from ..textbook.automata import S
from ..textbook.printing import order
from ..textbook.simplifying import detour, either
from .walk import breadth_first

START = -1
ACCEPT = -2
Part = TypeVar("Part")


def balanced(join: Callable[[Part, Part], Part], parts: Sequence[Part]) -> Part:
    """The parts joined in order, half with half."""
    if len(parts) == 1:
        return parts[0]
    half = (len(parts) + 1) // 2
    return join(balanced(join, parts[:half]), balanced(join, parts[half:]))


@dataclass
class _Arrow:
    alternatives: list[Regex] = field(default_factory=list)
    size: int = 0  # Symbols in them all.

    def label(self) -> Regex:
        return balanced(either, self.alternatives or [EmptySet()])


class _GNFA:
    def __init__(self, max_symbols: int | None) -> None:
        self.max_symbols = max_symbols
        self.arrows: dict[tuple[int, int], _Arrow] = defaultdict(_Arrow)
        self.into: dict[int, set[int]] = defaultdict(set)
        self.out_of: dict[int, set[int]] = defaultdict(set)
        self.size_into: dict[int, int] = defaultdict(int)
        self.size_out_of: dict[int, int] = defaultdict(int)
        self.size = 0

    def add(self, p: int, R: Regex, size: int, r: int) -> None:
        self.arrows[p, r].alternatives.append(R)
        self.arrows[p, r].size += size
        self.size += size
        if self.max_symbols is not None and self.size > self.max_symbols:
            raise OverLimit(
                f"the expression is over the limit of {self.max_symbols:,} symbols",
                "try a smaller machine for the language",
                "write another format",
            )
        if p != r:
            self.out_of[p].add(r)
            self.into[r].add(p)
            self.size_out_of[p] += size
            self.size_into[r] += size

    def remove(self, p: int, r: int) -> tuple[Regex, int]:
        arrow = self.arrows.pop((p, r), _Arrow())
        self.size -= arrow.size
        if p != r:
            self.out_of[p].remove(r)
            self.into[r].remove(p)
            self.size_out_of[p] -= arrow.size
            self.size_into[r] -= arrow.size
        return arrow.label(), arrow.size

    def cost(self, q: int) -> tuple[int, int, int]:
        """How many symbols ripping q out adds; how many arrows it makes; and how many symbols are at q."""
        m = len(self.into[q])
        n = len(self.out_of[q])
        loop = self.arrows[q, q].size
        added = self.size_into[q] * (n - 1) + self.size_out_of[q] * (m - 1) + loop * (m * n - 1)
        return added, m * n, self.size_into[q] + self.size_out_of[q]

    def rip(self, q: int) -> set[int]:
        """Returns the neighbours, whose cost has changed."""
        R2, loop = self.remove(q, q)
        into = {p: self.remove(p, q) for p in sorted(self.into[q])}
        out_of = {r: self.remove(q, r) for r in sorted(self.out_of[q])}
        for p, (R1, before) in into.items():
            for r, (R3, after) in out_of.items():
                self.add(p, detour(R1, R2, R3), before + loop + after, r)
        return into.keys() | out_of.keys()


def _reached(starts: Iterable[int], arrows: Iterable[tuple[int, int]]) -> set[int]:
    targets = defaultdict(list)
    for p, r in arrows:
        targets[p].append(r)
    return set(breadth_first(starts, targets.__getitem__))


def to_regex(M: DFA[S] | NFA[S], max_symbols: int | None = None) -> Regex:
    """An expression with the language of the textbook's `to_regex`. Raises OverflowError past `max_symbols`."""
    number = {q: i for i, q in enumerate(sorted(M.Q, key=order))}
    edges = [(number[q], a, number[r]) for q, a, r in M.edges()]
    F = {number[q] for q in M.F}
    left = _reached([number[M.q0]], ((p, r) for p, _, r in edges)) & _reached(F, ((r, p) for p, _, r in edges))
    G = _GNFA(max_symbols)
    G.add(START, EmptyWord(), 0, number[M.q0])
    for q in F & left:
        G.add(q, EmptyWord(), 0, ACCEPT)
    for p, a, r in sorted(edges, key=lambda edge: (edge[1] is EPSILON, str(edge[1]))):
        if p in left and r in left:
            G.add(p, EmptyWord() if a is EPSILON else Symbol(a), int(a is not EPSILON), r)
    queue = sorted((G.cost(q), q) for q in left)
    while queue:
        cost, q = heapq.heappop(queue)
        if q in left and cost == G.cost(q):
            left.remove(q)
            for neighbour in G.rip(q) & left:
                heapq.heappush(queue, (G.cost(neighbour), neighbour))
    return G.arrows[START, ACCEPT].label()
