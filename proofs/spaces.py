"""The finite spaces that the bounded checks go through: every small NFA, and every small expression."""

from collections.abc import Hashable, Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations, product
from math import comb

from refimpl.textbook import EPSILON, NFA, Concatenation, EmptySet, EmptyWord, Epsilon, Regex, Star, Symbol, Union

Arrow = tuple[int, str | Epsilon, int]


@dataclass(frozen=True)
class Space:
    """The NFAs with ε-moves whose states are 0 to n − 1 and whose start is (n − 1) // 2.

    With three states or more, the start is thus neither the first nor the last.
    `max_arrows` keeps only those with few arrows, and `F` only those with these accepting states.
    """

    n: int
    Sigma: str
    max_arrows: int | None = None
    F: tuple[int, ...] | None = None

    def possible_arrows(self) -> list[Arrow]:
        labels: list[str | Epsilon] = [*self.Sigma, EPSILON]
        return [(q, a, r) for a, q, r in product(labels, range(self.n), range(self.n))]

    def arrow_counts(self) -> range:
        """The numbers of arrows that an NFA of the space may have."""
        return range(1 + (self.max_arrows or len(self.possible_arrows())))

    def accepting_sets(self) -> list[tuple[int, ...]]:
        every = [F for size in range(self.n + 1) for F in combinations(range(self.n), size)]
        return every if self.F is None else [self.F]

    def with_arrows(self, arrows: Iterable[Arrow]) -> list[NFA[Hashable]]:
        """The NFAs of the space that have just these arrows: one for each F."""
        states = range(self.n)
        q0 = (self.n - 1) // 2
        return [NFA.from_edges(arrows, q0, F, states=states, alphabet=self.Sigma) for F in self.accepting_sets()]

    def __iter__(self) -> Iterator[NFA[Hashable]]:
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
        return f"all {len(self):,} NFAs of {self.n} states with {few}arrows on {labels}{F}"


def small_expressions(size: int) -> list[Regex]:
    """Those over {a, b} with up to so many symbols and operators."""
    of_size: dict[int, list[Regex]] = {1: [Symbol("a"), Symbol("b"), EmptyWord(), EmptySet()]}
    for n in range(2, size + 1):
        halves = [pair for left in range(1, n - 1) for pair in product(of_size[left], of_size[n - 1 - left])]
        of_size[n] = [*map(Star, of_size[n - 1]), *(join(*pair) for pair in halves for join in (Union, Concatenation))]
    return [R for found in of_size.values() for R in found]
