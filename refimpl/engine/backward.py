"""A search from the ends of words: for each suffix, the set of states that accept it.

A machine with very many subsets going forward often has few going backward.
"""

from typing import TypeAlias

from ..textbook import TooManySubsets
from .packing import Sparse
from .race import Path, Searching
from .rows import Rows

Suffix: TypeAlias = tuple[int, "Suffix"] | None  # A first symbol and the rest, so that long words share their ends.


def least(back: Rows[int], p: int, q: int, max_bytes: int) -> Searching:
    """The least of the shortest words that just one of p and q accepts, in the machine whose arrows `back` reverses.

    Each level is kept in the order of its words.
    """
    sparse = Sparse(back)
    level: dict[frozenset[int], Suffix] = {back.close(back.accept): None}
    seen = set(level)
    size = 0
    while level:
        for R, suffix in level.items():
            if (p in R) != (q in R):
                return _spelt(suffix)
        by_symbol: list[dict[frozenset[int], Suffix]] = [{} for _ in range(back.width)]
        for R, suffix in level.items():
            for a, before in enumerate(sparse.successors([R])):
                if before not in seen and before not in by_symbol[a]:
                    by_symbol[a][before] = a, suffix
                    size += 300 + before.__sizeof__()
            if size > max_bytes:
                raise TooManySubsets("the backward search is over the limit")
            yield
        level = {}
        for found in by_symbol:
            level |= {R: suffix for R, suffix in found.items() if R not in level}
        seen.update(level)
    return None


def _spelt(suffix: Suffix) -> Path:
    path = []
    while suffix:
        a, suffix = suffix
        path.append(a)
    return tuple(path)
