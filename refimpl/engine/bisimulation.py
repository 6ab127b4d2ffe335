"""Two machines as one, with bisimilar states merged: those that agree on accepting, and can match each other's moves.

Merged states have the same language. ε counts as a symbol here, which may keep states apart but never merges wrongly.
"""

from collections import Counter, defaultdict
from collections.abc import Generator
from itertools import count

from ..textbook.automata import S, T
from .rows import Rows, from_arrows

Arrows = list[tuple[int, int]]  # Those that leave one state, as (symbol, target).


def merged(A: Rows[S], p: S, B: Rows[T], q: T) -> Generator[None, None, tuple[Rows[int], int, int]]:
    """The one machine, and what p and q have become in it. It yields now and then, so that it can take turns."""
    left = dict(zip(A.row, count()))
    right = dict(zip(B.row, count(len(left))))
    arrows: list[Arrows] = []
    yield from _list_arrows(A, left, arrows)
    yield from _list_arrows(B, right, arrows)
    accept = {left[r] for r in A.accept} | {right[r] for r in B.accept}
    block = yield from _blocks(arrows, accept)
    one_member = dict(zip(block, count()))
    between_blocks = {b: [(a, block[s]) for a, s in arrows[r]] for b, r in one_member.items()}
    both = from_arrows(between_blocks, A.width, frozenset(block[r] for r in accept))
    return both, block[left[p]], block[right[q]]


def _list_arrows(N: Rows[S], number: dict[S, int], arrows: list[Arrows]) -> Generator[None, None, None]:
    for q in N.row:
        arrows.append([(a, number[r]) for a, r in N.arrows(q)])
        if len(arrows) % 1000 == 0:
            yield


def _blocks(arrows: list[Arrows], accept: set[int]) -> Generator[None, None, list[int]]:
    """Split blocks until the members of each have arrows to the same blocks."""
    sources: list[list[int]] = [[] for _ in arrows]
    for q, leaving in enumerate(arrows):
        for _, r in leaving:
            sources[r].append(q)
    block = [int(q in accept) for q in range(len(arrows))]
    size = Counter(block)
    new_blocks = count(2)
    unsettled = set(range(len(arrows)))  # After the first round, the states with an arrow into a new block.
    while unsettled:
        yield
        parts: dict[int, dict[object, list[int]]] = defaultdict(lambda: defaultdict(list))
        for q in unsettled:
            parts[block[q]][frozenset([(a, block[r]) for a, r in arrows[q]])].append(q)
        unsettled = set()
        for b, by_arrows in parts.items():
            moving = sorted(by_arrows.values(), key=len)
            if sum(map(len, moving)) == size[b]:
                moving.pop()  # No settled state keeps the old number, so the largest part does.
            for part, new in zip(moving, new_blocks, strict=False):
                size[b] -= len(part)
                size[new] = len(part)
                for q in part:
                    block[q] = new
                    unsettled.update(sources[q])
    return block
