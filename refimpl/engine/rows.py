"""Machines as rows of δ, which is the form that every search reads."""

from collections import defaultdict
from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from itertools import compress, count, repeat
from operator import getitem
from typing import Generic

from ..textbook import DFA, EPSILON, NFA
from ..textbook.automata import S

Column = tuple[frozenset[S], ...]  # δ(q, a) for each state q, in the order of Q.
FEW_SYMBOLS = 4  # With no more, it does not pay to look for equal columns.


@dataclass(frozen=True)
class Rows(Generic[S]):
    """`row[q]` has δ(q, a) for each of `width` symbols. `epsilon` has the states with ε-moves."""

    row: dict[S, tuple[frozenset[S], ...]]
    width: int
    epsilon: dict[S, frozenset[S]]
    accept: frozenset[S]

    def is_deterministic(self) -> bool:
        return not self.epsilon and all(len(R) <= 1 for row in self.row.values() for R in row)

    def close(self, R: frozenset[S]) -> frozenset[S]:
        """E(R)."""
        if self.epsilon.keys().isdisjoint(R):
            return R
        todo = list(filter(self.epsilon.__contains__, R))
        reached = set(R)
        for r in todo:
            new = self.epsilon[r] - reached
            reached |= new
            todo += filter(self.epsilon.__contains__, new)
        return frozenset(reached)

    def reversed(self) -> "Rows[S]":
        """The same states, with every arrow turned round."""
        arrows: dict[S, list[tuple[int, S]]] = {q: [] for q in self.row}
        for q in self.row:
            for a, r in self.arrows(q):
                arrows[r].append((a, q))
        return from_arrows(arrows, self.width, self.accept)

    def arrows(self, q: S) -> list[tuple[int, S]]:
        """The arrows that leave q, as (symbol, target). ε is the symbol after the last."""
        row = self.row[q]
        found = [(a, r) for a in compress(count(), row) for r in row[a]]
        if q in self.epsilon:
            found += [(self.width, r) for r in self.epsilon[q]]
        return found


def from_arrows(arrows: Mapping[S, Iterable[tuple[int, S]]], width: int, accept: frozenset[S]) -> Rows[S]:
    row = {}
    epsilon = {}
    for q, leaving in arrows.items():
        targets = defaultdict(list)
        for a, r in leaving:
            targets[a].append(r)
        if width in targets:
            epsilon[q] = frozenset(targets.pop(width))
        cells: list[frozenset[S]] = [frozenset()] * width
        for a, R in targets.items():
            cells[a] = frozenset(R)
        row[q] = tuple(cells)
    return Rows(row, width, epsilon, accept)


def columns(M: DFA[S] | NFA[S], alphabet: Sequence[str]) -> list[Column[S]]:
    """A column for each symbol. One that M lacks leads nowhere."""
    nowhere: Column[S] = (frozenset(),) * len(M.Q)
    Q = list(M.Q)
    if isinstance(M, DFA):
        alone = {q: frozenset([q]) for q in Q}
        return [tuple([alone[M.delta[q, a]] for q in Q]) if a in M.Sigma else nowhere for a in alphabet]
    return [tuple(map(getitem, repeat(M.delta), zip(Q, repeat(a)))) if a in M.Sigma else nowhere for a in alphabet]


def kinds(columns: Sequence[Hashable]) -> tuple[list[int], list[int]]:
    """Symbols with equal columns are one kind, and a search needs just one of them.

    This gives each symbol's kind, and each kind's first symbol.
    """
    if len(columns) <= FEW_SYMBOLS:
        return list(range(len(columns))), list(range(len(columns)))
    first: dict[Hashable, int] = {}
    firsts = [first.setdefault(column, j) for j, column in enumerate(columns)]
    kind = {j: i for i, j in enumerate(first.values())}
    return [kind[j] for j in firsts], list(kind)


def rows(M: DFA[S] | NFA[S], columns: Sequence[Column[S]]) -> Rows[S]:
    Q = list(M.Q)
    row = dict(zip(Q, zip(*columns, strict=True) if columns else repeat(()), strict=False))
    if isinstance(M, DFA):
        return Rows(row, len(columns), {}, M.F)
    cells = list(map(getitem, repeat(M.delta), zip(Q, repeat(EPSILON))))
    epsilon = dict(zip(compress(Q, cells), filter(None, cells), strict=True))
    return Rows(row, len(columns), epsilon, M.F)
