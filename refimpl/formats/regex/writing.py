"""A machine as an expression: Lemma 1.60 as `to_regex` does it, but quick on many states, and within a limit."""

import heapq
import re
from collections import defaultdict
from dataclasses import dataclass, field

from ...notation.errors import InputError
from ...notation.listing import Listing
from ...notation.names import quote
from ...textbook import EPSILON, EmptySet, EmptyWord, Regex, Symbol
from ...textbook.kleene import detour, either
from ..reading.document import Doubts, Options
from . import parsing, tokens

START = -1
ACCEPT = -2


@dataclass
class _Arrow:
    alternatives: list[Regex] = field(default_factory=list)
    size: int = 0  # Symbols in them all.

    def label(self) -> Regex:
        return parsing.balanced(either, self.alternatives or [EmptySet()])


class _GNFA:
    def __init__(self) -> None:
        self.arrows: dict[tuple[int, int], _Arrow] = defaultdict(_Arrow)
        self.into: dict[int, set[int]] = defaultdict(set)
        self.out_of: dict[int, set[int]] = defaultdict(set)
        self.size_into: dict[int, int] = defaultdict(int)
        self.size_out_of: dict[int, int] = defaultdict(int)
        self.size = 0

    def add(self, p: int, R: Regex, size: int, r: int) -> None:
        self.arrows[p, r].alternatives.append(R)
        self.arrows[p, r].size += size
        self.size += size
        if self.size > parsing.MAX_SIZE:
            raise InputError(
                f"the expression is over the limit of {parsing.MAX_SIZE:,} symbols: try a smaller machine for the"
                " language, or another format"
            )
        if p != r:
            self.out_of[p].add(r)
            self.into[r].add(p)
            self.size_out_of[p] += size
            self.size_into[r] += size

    def remove(self, p: int, r: int) -> tuple[Regex, int]:
        arrow = self.arrows.pop((p, r), _Arrow())
        self.size -= arrow.size
        if p != r:
            self.out_of[p].remove(r)
            self.into[r].remove(p)
            self.size_out_of[p] -= arrow.size
            self.size_into[r] -= arrow.size
        return arrow.label(), arrow.size

    def cost(self, q: int) -> tuple[int, int, int]:
        """How many symbols ripping q out adds; how many arrows it makes; and how many symbols are at q."""
        m = len(self.into[q])
        n = len(self.out_of[q])
        loop = self.arrows[q, q].size
        added = self.size_into[q] * (n - 1) + self.size_out_of[q] * (m - 1) + loop * (m * n - 1)
        return added, m * n, self.size_into[q] + self.size_out_of[q]

    def rip(self, q: int) -> set[int]:
        """Returns the neighbours, whose cost has changed."""
        R2, loop = self.remove(q, q)
        into = {p: self.remove(p, q) for p in sorted(self.into[q])}
        out_of = {r: self.remove(q, r) for r in sorted(self.out_of[q])}
        for p, (R1, before) in into.items():
            for r, (R3, after) in out_of.items():
                self.add(p, detour(R1, R2, R3), before + loop + after, r)
        return into.keys() | out_of.keys()


def _useful(listing: Listing) -> set[int]:
    """The states on some way from the start to acceptance."""
    sources: dict[int, list[int]] = defaultdict(list)
    reached = listing.reachable
    for i in reached:
        for _, j in listing.moves(i):
            sources[j].append(i)
    useful = set(listing.accept).intersection(reached)
    frontier = set(useful)
    while frontier:
        frontier = {i for j in frontier for i in sources[j]} - useful
        useful |= frontier
    return useful


def expression(listing: Listing) -> Regex:
    left = _useful(listing)
    G = _GNFA()
    G.add(START, EmptyWord(), 0, listing.start)
    for i in sorted(left):
        if i in listing.accept:
            G.add(i, EmptyWord(), 0, ACCEPT)
        for a, j in listing.moves(i):
            if j in left and a is EPSILON:
                G.add(i, EmptyWord(), 0, j)
            elif j in left and a is not EPSILON:
                if len(a) != 1 or not a.isprintable():
                    raise InputError(f"a symbol of an expression is one character, unlike {quote(a)}: write JSON")
                G.add(i, Symbol(a), 1, j)
    queue = sorted((G.cost(q), q) for q in left)
    while queue:
        cost, q = heapq.heappop(queue)
        if q in left and cost == G.cost(q):
            left.remove(q)
            for neighbour in G.rip(q) & left:
                heapq.heappush(queue, (G.cost(neighbour), neighbour))
    return G.arrows[START, ACCEPT].label()


def write(listing: Listing) -> list[str]:
    """One line, which reads back with no doubt."""
    try:
        text = str(expression(listing))
    except RecursionError:
        raise InputError(f"the expression nests over the limit of {parsing.MAX_DEPTH} deep: write JSON") from None
    text = tokens.LIKE_A_SIGN.sub(_as_letters, text)
    options = Options()
    try:
        parsing.parse(text, tokens.read(text, options, Doubts(options)), options)
    except InputError as error:
        why = str(error).splitlines()[0].partition(": ")[2].partition(":")[0]
        raise InputError(f"the expression could not be read back ({why}): write JSON") from None
    return [text]


def _as_letters(found: re.Match[str]) -> str:
    return "\\" + found[0] if len(found[0]) == 1 else "∘".join(found[0])
