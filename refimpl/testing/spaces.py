"""The finite spaces that the bounded checks go through: every small NFA, and every small expression."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from math import comb

from ..textbook import EPSILON, NFA, Concatenation, EmptySet, EmptyWord, Epsilon, Regex, Star, Symbol, Union

Machine = NFA[Hashable]
Arrow = tuple[int, str | Epsilon, int]


def state_name(i: int, state_type: type) -> Hashable:
    return i if state_type is int else f"q{i}"


@dataclass(frozen=True)
class Space:
    """The NFAs with ε-moves whose states are 0 to n − 1 and whose start is (n − 1) // 2.

    With three states or more, the start is thus neither the first nor the last.
    `max_arrows` keeps only those with few arrows, and `F` only those with these accepting states. With `reach`,
    the states stand in a line from the start, and an arrow only goes forward, by up to so many places.
    If `state_type` is str, the states are called q0, q1 and so on.
    """

    n: int
    Sigma: str
    max_arrows: int | None = None
    F: tuple[int, ...] | None = None
    reach: int | None = None
    state_type: type = int

    @property
    def start(self) -> int:
        return (self.n - 1) // 2

    def labels(self) -> list[str | Epsilon]:
        return [*self.Sigma, EPSILON]

    def possible_arrows(self) -> list[Arrow]:
        line = sorted(range(self.n), key=lambda q: q != self.start)
        pairs = [
            (q, r) for q in line for r in line if not self.reach or 0 < line.index(r) - line.index(q) <= self.reach
        ]
        return [(q, a, r) for a in self.labels() for q, r in pairs]

    def arrow_counts(self) -> range:
        """The numbers of arrows that an NFA of the space may have."""
        return range(1 + (self.max_arrows or len(self.possible_arrows())))

    def accepting_sets(self) -> list[tuple[int, ...]]:
        if self.F is not None:
            return [self.F]
        return [F for size in range(self.n + 1) for F in combinations(range(self.n), size)]

    def with_arrows(self, arrows: Iterable[Arrow]) -> list[Machine]:
        """The NFAs that have just these arrows: one for each F. `NFA.from_edges` is among what they test."""
        Q = [state_name(i, self.state_type) for i in range(self.n)]
        delta: dict[tuple[Hashable, str | Epsilon], set[Hashable]] = {(q, a): set() for q in Q for a in self.labels()}
        for q, a, r in arrows:
            delta[Q[q], a].add(Q[r])
        return [NFA(set(Q), set(self.Sigma), delta, Q[self.start], {Q[q] for q in F}) for F in self.accepting_sets()]

    def chosen_by(self, bits: Sequence[bool]) -> list[Arrow]:
        """The possible arrows whose bits are set, until there are as many as an NFA may have."""
        most = max(self.arrow_counts())
        arrows: list[Arrow] = []
        for i, arrow in enumerate(self.possible_arrows()):
            if len(arrows) < most and bits[i]:
                arrows.append(arrow)
        return arrows

    def __iter__(self) -> Iterator[Machine]:
        for count in self.arrow_counts():
            for arrows in combinations(self.possible_arrows(), count):
                yield from self.with_arrows(arrows)

    def __len__(self) -> int:
        choices = sum(comb(len(self.possible_arrows()), count) for count in self.arrow_counts())
        return choices * len(self.accepting_sets())

    def __str__(self) -> str:
        labels = ", ".join([*self.Sigma, "ε"])
        few = f"up to {self.max_arrows} " if self.max_arrows else ""
        F = "" if self.F is None else f" and F = {{{', '.join(map(str, self.F))}}}"
        forward = f" that go forward by up to {self.reach}" if self.reach else ""
        return f"all {len(self):,} NFAs of {self.n} state{'s' * (self.n > 1)} with {few}arrows on {labels}{forward}{F}"


def for_crosshair(max_states: int) -> list[Space]:
    """Spaces of up to four states that CrossHair can trace in a second each. They show every classic mistake."""
    small, line = min(max_states, 2), min(max_states, 4)
    return [
        Space(small, "a", 3),
        Space(small, "ab", 2, F=(small - 1,)),
        Space(line, "a", F=(line - 1,), reach=1),
        Space(line, "", F=(line - 1,), reach=2),
    ]


def for_a_loop(max_states: int) -> list[Space]:
    """Spaces that a plain loop goes through in a few seconds, from fewer states to more."""
    spaces = [
        Space(1, "a"),
        Space(1, "ab"),
        Space(2, "a"),
        Space(2, "ab", 3),
        Space(3, "a", 3),
        Space(4, "", 3, F=(3,)),
    ]
    return [space for space in spaces if space.n <= max_states]


def each_word(Sigma: Iterable[str], length: int) -> Iterator[tuple[str, ...]]:
    """Every word up to this length: shortest first, then in order."""
    symbols = sorted(Sigma)
    return (w for n in range(length + 1) for w in product(symbols, repeat=n))


def words(Sigma: Iterable[str], length: int) -> list[tuple[str, ...]]:
    return list(each_word(Sigma, length))


def small_expressions(size: int) -> list[Regex]:
    """Those over {a, b} with up to so many symbols and operators."""
    of_size: dict[int, list[Regex]] = {1: [Symbol("a"), Symbol("b"), EmptyWord(), EmptySet()]}
    for n in range(2, size + 1):
        halves = [pair for left in range(1, n - 1) for pair in product(of_size[left], of_size[n - 1 - left])]
        of_size[n] = [*map(Star, of_size[n - 1]), *(join(*pair) for pair in halves for join in (Union, Concatenation))]
    return [R for found in of_size.values() for R in found]
