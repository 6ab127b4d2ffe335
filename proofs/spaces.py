"""Every NFA of a given size, one for each string of bits; and every small expression."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass
from itertools import compress, product

from refimpl.textbook import EPSILON, NFA, Concatenation, EmptySet, EmptyWord, Epsilon, Regex, Star, Symbol, Union


@dataclass(frozen=True)
class Space:
    """States 0..n-1 from the start 0. There is a bit for each arrow and, if `accepting`, for each state."""

    n: int
    Sigma: str
    epsilon: bool = True
    accepting: bool = True

    @property
    def bits(self) -> int:
        return self.n**2 * len(self._labels) + self._accepting_bits

    @property
    def _labels(self) -> list[str | Epsilon]:
        return [*self.Sigma, EPSILON] if self.epsilon else [*self.Sigma]

    @property
    def _accepting_bits(self) -> int:
        return self.n if self.accepting else 0

    def nfa(self, bits: Sequence[bool]) -> NFA[Hashable]:
        Q = range(self.n)
        accepting = self._accepting_bits
        edges = [(q, a, r) for a, q, r in compress(product(self._labels, Q, Q), bits[accepting:])]
        return NFA.from_edges(edges, 0, compress(Q, bits[:accepting]), states=Q, alphabet=self.Sigma)

    def __iter__(self) -> Iterator[NFA[Hashable]]:
        return map(self.nfa, product([False, True], repeat=self.bits))

    def __str__(self) -> str:
        over = f"over {{{', '.join(self.Sigma)}}}" if self.Sigma else "with no symbols"
        moves = " with ε-moves" if self.epsilon and self.Sigma else ""
        F = "" if self.accepting else " and F = ∅"
        return f"all {2**self.bits:,} NFAs of {self.n} states {over}{moves}{F}"


def small_expressions(size: int) -> list[Regex]:
    """Those over {a, b} with up to so many symbols and operators."""
    of_size: dict[int, list[Regex]] = {1: [Symbol("a"), Symbol("b"), EmptyWord(), EmptySet()]}
    for n in range(2, size + 1):
        halves = [pair for left in range(1, n - 1) for pair in product(of_size[left], of_size[n - 1 - left])]
        of_size[n] = [*map(Star, of_size[n - 1]), *(join(*pair) for pair in halves for join in (Union, Concatenation))]
    return [R for found in of_size.values() for R in found]
