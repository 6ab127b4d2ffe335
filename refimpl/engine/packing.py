"""Two ways to hold a set of states and to take a whole batch of such sets one step on."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import chain, compress, repeat
from operator import and_, or_, rshift
from typing import Any

from ..textbook import EPSILON, NFA

DENSE_STATES = 256  # Bits serve up to this many states...
DENSE_ROW = 4096  # ...and this many states × symbols. Beyond either, most bits would be zeros.
Subset = frozenset[Hashable]
EMPTY: Subset = frozenset()


class Rows:
    """NFAs side by side, over the union of their alphabets. `row[q]` is δ(q, a) for each symbol a, in order.

    One NFA keeps its states, and so its very sets. Several have their states numbered, to keep them apart.
    """

    def __init__(self, *machines: NFA[Any]) -> None:
        self.alphabet = sorted(frozenset[str]().union(*(N.Sigma for N in machines)))
        self.row: dict[Hashable, tuple[Subset, ...]] = {}
        self.epsilon: dict[Hashable, Subset] = {}
        self.accept: list[Subset] = []
        start = EMPTY
        for N in machines:
            Q: Sequence[Hashable] = list(N.Q)
            delta: Callable[[Any, Subset], Subset] = N.delta.get
            sets: list[Iterable[Subset]] = [[frozenset([N.q0]), N.F]]
            sets += (map(delta, zip(Q, repeat(a)), repeat(EMPTY)) for a in (EPSILON, *self.alphabet))
            if len(machines) > 1:
                numbers = range(len(self.row), len(self.row) + len(Q))
                number, Q = dict(zip(Q, numbers, strict=True)).__getitem__, numbers
                sets = [[frozenset(map(number, R)) if R else EMPTY for R in column] for column in sets]
            (q0, F), epsilon, *columns = sets
            self.row.update(zip(Q, zip(*columns, strict=True) if columns else repeat(()), strict=False))
            self.epsilon |= {q: R for q, R in zip(Q, epsilon, strict=True) if R}
            self.accept.append(F)
            start |= q0
        self.start = self.close(start)

    def close(self, R: Subset) -> Subset:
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

    def __init__(self, N: Rows) -> None:
        self._N, self._dead = N, [EMPTY] * len(N.alphabet)

    def pack(self, R: Subset) -> Subset:
        return R

    def members(self, R: Subset) -> Iterable[Hashable]:
        return R

    def size(self, batch: Sequence[Subset]) -> int:
        """Roughly the bytes that these subsets need."""
        return sum(map(frozenset.__sizeof__, batch))

    def successors(self, batch: Sequence[Subset]) -> Iterable[Subset]:
        """δ′(R, a) for each R in the batch, and within that for each symbol a."""
        row = self._N.row.__getitem__
        moved = chain.from_iterable(
            map(frozenset.union, *map(row, R)) if len(R) > 1 else row(*R) if R else self._dead for R in batch
        )
        return map(self._N.close, moved) if self._N.epsilon else moved


class Dense:
    """A subset is an int with a bit a state. A row is one int too: the successors on all symbols, end to end.

    A subset's row is the OR of one table entry for each of its bytes. Batches go through `map` a column of bytes at a
    time, so hardly any Python bytecode runs per subset.
    """

    def __init__(self, N: Rows) -> None:
        self._bit, n = {q: 1 << i for i, q in enumerate(N.row)}, len(N.row)
        self._shifts, self._mask = range(0, n * len(N.alphabet), n), (1 << n) - 1
        closure = {q: self.pack(N.close(frozenset([q]))) for q in N.row}.__getitem__
        rows = [
            sum(reduce(or_, map(closure, R), 0) << at for R, at in zip(row, self._shifts, strict=True))
            for row in N.row.values()
        ]
        self._tables = [_unions(rows[i : i + 8]).__getitem__ for i in range(0, n, 8)]

    def pack(self, R: Subset) -> int:
        return sum(map(self._bit.__getitem__, R))

    def members(self, R: int) -> Iterable[Hashable]:
        return compress(self._bit, map("1".__eq__, reversed(bin(R))))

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


def packing(N: Rows) -> Dense | Sparse:
    """The faster of the two for this NFA."""
    n = len(N.row)
    return Dense(N) if n <= DENSE_STATES and n * len(N.alphabet) <= DENSE_ROW else Sparse(N)
