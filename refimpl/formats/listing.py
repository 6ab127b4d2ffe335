"""What every writer is given: a machine with its states numbered in natural order."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ..textbook import DFA, EPSILON, NFA, as_nfa
from .document import InputError, Label, State
from .names import braces, natural, speller


@dataclass(frozen=True)
class Listing:
    """State i is a single state, `parts[members[i]]`, or the set of the `parts` at the tuple `members[i]`.

    This is much smaller than a quintuple of frozensets, which matters to a DFA with a million states.
    """

    parts: Sequence[State]
    members: Sequence[int | tuple[int, ...]]
    alphabet: Sequence[str]
    moves: Callable[[int], Iterable[tuple[Label, int]]]
    start: int
    accept: frozenset[int]

    @staticmethod
    def of(M: DFA[Any] | NFA[Any]) -> "Listing":
        """The listing of a quintuple."""
        N = as_nfa(M) if isinstance(M, DFA) else M
        Q, Sigma = list(N.Q), sorted(N.Sigma, key=natural)
        parts = {r for q in Q for r in (q if isinstance(q, frozenset) else [q])}
        number = {q: i for i, q in enumerate(Q)}
        labels: list[Label] = [*Sigma, EPSILON]

        def moves(i: int) -> Iterator[tuple[Label, int]]:
            return ((a, number[r]) for a in labels for r in N.delta[Q[i], a])

        return Listing.ordered(parts, Q, Sigma, moves, number[N.q0], map(number.__getitem__, N.F))

    @staticmethod
    def ordered(
        parts: Iterable[State],
        states: Iterable[State],
        alphabet: Iterable[str],
        moves: Callable[[int], Iterable[tuple[Label, int]]],
        start: int,
        accept: Iterable[int],
    ) -> "Listing":
        """Put a numbered machine in natural order. Each state is one of `parts`, or a set of them."""
        in_order, Sigma = sorted(parts, key=natural), sorted(alphabet, key=natural)
        rank = {q: i for i, q in enumerate(in_order)}.__getitem__
        members = [tuple(sorted(map(rank, q))) if isinstance(q, frozenset) else rank(q) for q in states]
        keys = [(len(m), m) if isinstance(m, tuple) else (-1, m) for m in members]
        old = sorted(range(len(keys)), key=keys.__getitem__)
        new = sorted(range(len(old)), key=old.__getitem__)
        labels: list[Label] = [*Sigma, EPSILON]
        column = {a: j for j, a in enumerate(labels)}

        def sorted_moves(i: int) -> list[tuple[Label, int]]:
            return [(labels[j], r) for j, r in sorted([(column[a], new[r]) for a, r in moves(old[i])])]

        F = frozenset(new[i] for i in accept)
        return Listing(in_order, [members[i] for i in old], Sigma, sorted_moves, new[start], F)

    def __len__(self) -> int:
        return len(self.members)

    def edges(self) -> Iterator[tuple[int, Label, int]]:
        """Every arrow, in order."""
        return ((i, a, j) for i in range(len(self)) for a, j in self.moves(i))

    def arrows(self, i: int) -> dict[int, list[Label]]:
        """The labels on the way from state i to each other, as a diagram shows them."""
        labels: dict[int, list[Label]] = {}
        for a, j in self.moves(i):
            labels.setdefault(j, []).append(a)
        return labels

    def render(self, part: Callable[[State], str], join: Callable[[Iterable[str]], str]) -> list[str]:
        """Each state as text, given how to write a part and how to write a set of them."""
        texts = list(map(part, self.parts))
        if len(set(texts)) < len(texts):
            raise InputError("two different states would be written with the same name: rename one of them")
        return [join(map(texts.__getitem__, m)) if isinstance(m, tuple) else texts[m] for m in self.members]

    @cached_property
    def names(self) -> list[str]:
        """Each state as `spell` writes it."""
        return self.render(speller(self.parts), braces)

    @cached_property
    def captions(self) -> list[str]:
        """The names, less their quotes if they are distinct and printable without."""
        bare = [self.parts[m] if isinstance(m, int) else None for m in self.members]
        texts = [
            q if isinstance(q, str) and q and q.isprintable() else n for q, n in zip(bare, self.names, strict=True)
        ]
        return texts if len(set(texts)) == len(texts) else self.names

    def reachable(self) -> list[int]:
        """The states that some word leads to, in the order in which one finds them by hand."""
        found, seen = [self.start], {self.start}
        for i in found:
            for _, j in self.moves(i):
                if j not in seen:
                    seen.add(j)
                    found.append(j)
        return found
