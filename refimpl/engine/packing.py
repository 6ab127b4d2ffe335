"""Two ways to hold a set of numbered states and to take a whole batch of such sets one step on."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import cache, partial, reduce
from itertools import chain, compress, repeat
from operator import and_, or_, rshift
from sys import getsizeof
from typing import Any

from ..textbook import EPSILON, NFA

DENSE_STATES = 256  # Bits serve up to this many states...
DENSE_ROW = 4096  # ...and this many states × symbols. Beyond either, most bits would be zeros.
EMPTY: frozenset[int] = frozenset()


class Numbered:
    """NFAs side by side, with states 0, 1, 2, ... and the union of their alphabets in order."""

    def __init__(self, *machines: NFA[Any]) -> None:
        self.alphabet = sorted(frozenset[str]().union(*(N.Sigma for N in machines)))
        self.states: list[Hashable] = []
        self.accept: list[frozenset[int]] = []
        self.epsilon: dict[int, frozenset[int]] = {}
        self._owners: list[tuple[Callable[..., Any], Callable[[Any], int]]] = []
        starts = []
        for N in machines:
            number = {q: i for i, q in enumerate(N.Q, len(self.states))}.__getitem__
            self.states += N.Q
            self._owners += [(N.delta.get, number)] * len(N.Q)
            self.accept.append(frozenset(map(number, N.F)))
            self.epsilon |= {number(q): frozenset(map(number, R)) for q in N.Q if (R := N.delta[q, EPSILON])}
            starts.append(number(N.q0))
        self.start = self.close(frozenset(starts))

    def row(self, i: int) -> list[frozenset[int]]:
        """δ(i, a) for each symbol a."""
        (delta, number), q = self._owners[i], self.states[i]
        return [frozenset(map(number, R)) if (R := delta((q, a))) else EMPTY for a in self.alphabet]

    def close(self, R: frozenset[int]) -> frozenset[int]:
        """E(R)."""
        todo = list(EMPTY.union(*filter(None, map(self.epsilon.get, R))) - R)
        if not todo:
            return R
        reached = {*R, *todo}
        for r in todo:
            for q in self.epsilon.get(r, EMPTY):
                if q not in reached:
                    reached.add(q)
                    todo.append(q)
        return frozenset(reached)


class Sparse:
    """A subset is a frozenset, so a step costs only as much as the subset is large."""

    def __init__(self, N: Numbered) -> None:
        self._N, self._row, self._dead = N, cache(N.row), [EMPTY] * len(N.alphabet)

    def pack(self, R: frozenset[int]) -> frozenset[int]:
        return R

    def members(self, R: frozenset[int]) -> Iterable[Hashable]:
        return map(self._N.states.__getitem__, R)

    def size(self, batch: Sequence[frozenset[int]]) -> int:
        """Roughly the bytes that these subsets need."""
        return sum(map(getsizeof, batch))

    def successors(self, batch: Sequence[frozenset[int]]) -> Iterable[frozenset[int]]:
        """δ′(R, a) for each R in the batch, and within that for each symbol a."""
        row = self._row
        moved = chain.from_iterable(
            map(frozenset.union, *map(row, R)) if len(R) > 1 else row(*R) if R else self._dead for R in batch
        )
        return map(self._N.close, moved) if self._N.epsilon else moved


class Dense:
    """A subset is an int with a bit a state. A row is one int too: the successors on all symbols, end to end.

    A subset's row is the OR of one table entry for each of its bytes. Batches go through `map` a column of bytes at a
    time, so hardly any Python bytecode runs per subset.
    """

    def __init__(self, N: Numbered) -> None:
        self._states, n = N.states, len(N.states)
        self._shifts, self._mask = range(0, n * len(N.alphabet), n), (1 << n) - 1
        closure = [self.pack(N.close(frozenset([i]))) for i in range(n)]
        rows = [
            sum(reduce(or_, map(closure.__getitem__, R), 0) << at for R, at in zip(N.row(i), self._shifts, strict=True))
            for i in range(n)
        ]
        self._tables = [_unions(rows[i : i + 8]).__getitem__ for i in range(0, n, 8)]

    def pack(self, R: frozenset[int]) -> int:
        return sum(1 << i for i in R)

    def members(self, R: int) -> Iterable[Hashable]:
        return compress(self._states, map("1".__eq__, reversed(bin(R))))

    def size(self, batch: Sequence[int]) -> int:
        """Roughly the bytes that these subsets need once their members are listed."""
        return 16 * sum(map(int.bit_count, batch))

    def successors(self, batch: Sequence[int]) -> Iterable[int]:
        """δ′(R, a) for each R in the batch, and within that for each symbol a."""
        width, k = len(self._tables), len(self._shifts)
        data = b"".join([R.to_bytes(width, "little") for R in batch])
        columns: Iterator[Iterable[int]] = (map(table, data[i::width]) for i, table in enumerate(self._tables))
        rows = list(reduce(partial(map, or_), columns))
        moved = [0] * (len(batch) * k)
        for j, at in enumerate(self._shifts):
            moved[j::k] = map(and_, map(rshift, rows, repeat(at)), repeat(self._mask))
        return moved


def _unions(rows: Sequence[int]) -> list[int]:
    """Entry b is the OR of the rows that the bits of b select."""
    table = [0]
    for row in rows:
        table += [row | other for other in table]
    return table


def packing(N: Numbered) -> Dense | Sparse:
    """The faster of the two for this NFA."""
    n = len(N.states)
    return Dense(N) if n <= DENSE_STATES and n * len(N.alphabet) <= DENSE_ROW else Sparse(N)
