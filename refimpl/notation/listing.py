"""What every writer is given: a machine with its states numbered in natural order."""

from array import array
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import overload

from ..messages import InputError
from ..textbook import DFA, EPSILON, NFA
from ..textbook.automata import S
from ..textbook.equivalence import nfa_for
from .names import Label, State, braces, natural, speller, told_apart

Member = int | tuple[int, ...]
MAX_KEPT = 200_000_000  # Bytes of names. Beyond this, a name is spelt anew each time that it is needed.


class _Spelt(Sequence[str]):
    """Names that are not kept."""

    def __init__(self, members: Sequence[Member], spell: Callable[[Member], str]) -> None:
        self._members = members
        self._spell = spell

    def __len__(self) -> int:
        return len(self._members)

    @overload
    def __getitem__(self, i: int) -> str: ...
    @overload
    def __getitem__(self, i: slice) -> Sequence[str]: ...
    def __getitem__(self, i: int | slice) -> str | Sequence[str]:
        return _Spelt(self._members[i], self._spell) if isinstance(i, slice) else self._spell(self._members[i])


def _in_order(members: Sequence[Member]) -> Sequence[int]:
    """The indices of single states by rank, then of sets from small to large."""
    by_size: dict[int, list[int]] = {}
    for i, member in enumerate(members):
        by_size.setdefault(len(member) if isinstance(member, tuple) else -1, []).append(i)
    return array("q", (i for size in sorted(by_size) for i in sorted(by_size[size], key=members.__getitem__)))


def parts_of(states: Iterable[State]) -> set[State]:
    """The states that are no sets, and the members of those that are."""
    return {r for q in states for r in (q if isinstance(q, frozenset) else [q])}


@dataclass(frozen=True)
class Listing:
    """State i is a single state, `parts[members[i]]`, or the set of the `parts` at the tuple `members[i]`.

    This is much smaller than a quintuple of frozensets, which matters to a DFA with a million states.
    """

    parts: Sequence[State]
    members: Sequence[Member]
    alphabet: Sequence[str]
    moves: Callable[[int], Iterable[tuple[Label, int]]]
    start: int
    accept: frozenset[int]
    is_of_pairs: bool = False  # It is a product, all of which is reachable.

    @staticmethod
    def of(M: DFA[S] | NFA[S]) -> "Listing":
        """The listing of a quintuple."""
        N = nfa_for(M)
        Q = list(N.Q)
        number = {q: i for i, q in enumerate(Q)}
        labels: list[Label] = [*N.Sigma, EPSILON]

        def moves(i: int) -> Iterator[tuple[Label, int]]:
            return ((a, number[r]) for a in labels for r in N.delta[Q[i], a])

        return Listing.ordered(parts_of(Q), Q, N.Sigma, moves, number[N.q0], map(number.__getitem__, N.F))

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
        in_order = sorted(set(parts), key=natural)
        Sigma = sorted(alphabet, key=natural)
        rank = {q: i for i, q in enumerate(in_order)}.__getitem__
        members = [tuple(sorted(map(rank, q))) if isinstance(q, frozenset) else rank(q) for q in states]
        old = _in_order(members)
        new = array("q", old)
        for i, was in enumerate(old):
            new[was] = i
        labels: list[Label] = [*Sigma, EPSILON]
        column = {a: j for j, a in enumerate(labels)}

        def sorted_moves(i: int) -> list[tuple[Label, int]]:
            return [(labels[j], r) for j, r in sorted([(column[a], new[r]) for a, r in moves(old[i])])]

        F = frozenset(new[i] for i in accept)
        return Listing(in_order, [members[i] for i in old], Sigma, sorted_moves, new[start], F)

    def __len__(self) -> int:
        return len(self.members)

    def state(self, i: int) -> State:
        """The state that has the number i."""
        member = self.members[i]
        return frozenset(self.parts[j] for j in member) if isinstance(member, tuple) else self.parts[member]

    def edges(self) -> Iterator[tuple[int, Label, int]]:
        """Every arrow, in order."""
        return ((i, a, j) for i in range(len(self)) for a, j in self.moves(i))

    def arrows(self, i: int) -> dict[int, list[Label]]:
        """The labels on the way from state i to each other, as a diagram shows them."""
        labels: dict[int, list[Label]] = {}
        for a, j in self.moves(i):
            labels.setdefault(j, []).append(a)
        return labels

    def render(self, part: Callable[[State], str], join: Callable[[Iterable[str]], str]) -> Sequence[str]:
        """Each state as text, given how to write a part and how to write a set of them."""
        texts = list(map(part, map(told_apart(self.parts), self.parts)))
        if len(set(texts)) < len(texts):
            raise InputError("two different states would be written with the same name", "rename one of them")

        def spell(member: Member) -> str:
            return join(map(texts.__getitem__, member)) if isinstance(member, tuple) else texts[member]

        longest = max(map(len, texts), default=0)
        size = sum(60 + (longest + 2) * len(member) for member in self.members if isinstance(member, tuple))
        return _Spelt(self.members, spell) if size > MAX_KEPT else list(map(spell, self.members))

    @cached_property
    def names(self) -> Sequence[str]:
        """Each state as `spell` writes it."""
        return self.render(speller(self.parts), braces)

    @cached_property
    def captions(self) -> Sequence[str]:
        """The states' names for a picture: without quotes, if they are then still distinct and printable."""
        if self.is_of_subsets:
            return self.names
        texts = []
        for member, name in zip(self.members, self.names, strict=True):
            q = self.parts[member] if isinstance(member, int) else None
            texts.append(q if isinstance(q, str) and q and q.isprintable() else name)
        return texts if len(set(texts)) == len(texts) else self.names

    @cached_property
    def is_of_subsets(self) -> bool:
        return all(isinstance(member, tuple) for member in self.members)

    @cached_property
    def reachable(self) -> Sequence[int]:
        """The states that some word leads to, in the order in which one finds them by hand."""
        found = array("q", [self.start])
        is_seen = bytearray(len(self))
        is_seen[self.start] = True
        for i in found:
            for _, j in self.moves(i):
                if not is_seen[j]:
                    is_seen[j] = True
                    found.append(j)
        return found

    @cached_property
    def unreachable_subsets(self) -> frozenset[int]:
        """What tables and pictures of a subset construction mark."""
        if not self.is_of_subsets or len(self.reachable) == len(self):
            return frozenset()
        return frozenset(range(len(self))).difference(self.reachable)
