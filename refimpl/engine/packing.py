"""Ways to hold a set of states, and to take a whole batch of such sets one step on."""

from collections.abc import Hashable, Iterable, Iterator, Sequence
from functools import partial, reduce
from itertools import compress, repeat
from operator import and_, itemgetter, not_, or_, rshift
from typing import Generic, Protocol, TypeVar, cast

from ..textbook.automata import S
from .rows import Rows

P = TypeVar("P", bound=Hashable)  # A packed subset.
DENSE_STATES = 256  # Bits serve up to this many states...
DENSE_ROW = 4096  # ...and this many states × symbols. Beyond either, most bits would be zeros.


class Steps(Protocol[P]):
    """What a search needs."""

    def successors(self, batch: Sequence[P]) -> Iterable[P]:
        """δ′(R, a) for each R in the batch, and within that for each symbol a."""

    def size(self, batch: Sequence[P]) -> int:
        """Roughly the bytes that these subsets need once their members are listed."""


class Packing(Steps[P], Protocol[S, P]):
    def pack(self, R: frozenset[S]) -> P: ...

    def members(self, R: P) -> Iterable[S]: ...

    def accepting(self, batch: Sequence[P]) -> Iterable[bool]:
        """Whether R ∩ F ≠ ∅, for each R in the batch."""


class Sparse(Generic[S]):
    """A subset is a frozenset, so a step costs only as much as the subset is large."""

    def __init__(self, N: Rows[S]) -> None:
        self._N = N

    def pack(self, R: frozenset[S]) -> frozenset[S]:
        return R

    def members(self, R: frozenset[S]) -> Iterable[S]:
        return R

    def accepting(self, batch: Sequence[frozenset[S]]) -> Iterable[bool]:
        return map(not_, map(self._N.accept.isdisjoint, batch))

    def size(self, batch: Sequence[frozenset[S]]) -> int:
        return sum(map(frozenset.__sizeof__, batch)) * 5 // 4  # The allocator wastes some, as sets are regrown.

    def successors(self, batch: Sequence[frozenset[S]]) -> Iterable[frozenset[S]]:
        row = self._N.row
        symbols = range(self._N.width)
        moved: list[frozenset[S]] = []
        for R in batch:  # Most subsets of real NFAs are small, and are quickest spelt out.
            size = len(R)
            if size == 1:
                (p,) = R
                moved += row[p]
            elif size == 2:
                p, q = R
                x, y = row[p], row[q]
                for j in symbols:
                    moved.append(x[j] | y[j])
            elif size == 3:
                p, q, r = R
                x, y, z = row[p], row[q], row[r]
                for j in symbols:
                    moved.append(x[j].union(y[j], z[j]))
            elif size > 3:
                moved += map(frozenset.union, *itemgetter(*R)(row))
            else:
                moved += repeat(R, len(symbols))
        return map(self._N.close, moved) if self._N.epsilon else moved


class Dense(Generic[S]):
    """A subset is an int with a bit a state. A row is one int too: the successors on all symbols, end to end.

    A subset's row is the OR of one table entry for each of its bytes. Batches go through `map` a column of bytes at a
    time, so hardly any Python bytecode runs per subset.
    """

    def __init__(self, N: Rows[S]) -> None:
        n = len(N.row)
        self._bit = {q: 1 << i for i, q in enumerate(N.row)}
        self._shifts = range(0, n * N.width, n)
        self._mask = (1 << n) - 1
        self._accept = self.pack(N.accept)
        closure = {q: self.pack(N.close(frozenset([q]))) for q in N.row}.__getitem__
        rows = [
            sum(reduce(or_, map(closure, R), 0) << at for R, at in zip(row, self._shifts, strict=True))
            for row in N.row.values()
        ]
        self._tables = [_unions(rows[i : i + 8]).__getitem__ for i in range(0, n, 8)]

    def pack(self, R: frozenset[S]) -> int:
        return sum(map(self._bit.__getitem__, R))

    def members(self, R: int) -> Iterable[S]:
        return compress(self._bit, map("1".__eq__, reversed(bin(R))))

    def accepting(self, batch: Sequence[int]) -> Iterable[bool]:
        return map(bool, map(and_, batch, repeat(self._accept)))

    def size(self, batch: Sequence[int]) -> int:
        return 16 * sum(map(int.bit_count, batch))

    def successors(self, batch: Sequence[int]) -> Iterable[int]:
        width = len(self._tables)
        k = len(self._shifts)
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


def packing(N: Rows[S]) -> Packing[S, Hashable]:
    """The faster of the two for this NFA. A subset is then only ever given back to the packing that made it."""
    n = len(N.row)
    return cast(Packing[S, Hashable], Dense(N) if n <= DENSE_STATES and n * N.width <= DENSE_ROW else Sparse(N))
