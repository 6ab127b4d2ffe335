"""A search of pairs of subsets that skips each pair that follows from others (Bonchi and Pous, POPL 2013).

If no word tells X1 from Y1 nor X2 from Y2, none tells X1 ∪ X2 from Y1 ∪ Y2. So a word that tells a skipped pair apart
tells a kept one apart too, and that one was reached by a word no longer: the shortest counterexample is never lost.
"""

from collections import defaultdict
from itertools import filterfalse

from ..textbook import TooManySubsets
from .packing import Sparse
from .race import Path, Searching
from .rows import Rows

PackedSubset = frozenset[int]
PackedPair = tuple[PackedSubset, PackedSubset]
Level = dict[PackedPair, Path]  # Pairs, each with a word that leads to it.
_ALWAYS = -1  # A member of every set, to which the rules with an empty premise are tied.


def _bytes(pair: PackedPair) -> int:
    return 400 + pair[0].__sizeof__() + pair[1].__sizeof__()


class Congruence:
    """What follows from some pairs by union, symmetry and transitivity.

    A pair (X, Y) is two rules: a set that includes X may gain Y, and the reverse. Two sets are congruent when each can
    grow to include the other. A rule waits on one member of its premise, so that most are never looked at.
    """

    def __init__(self) -> None:
        self._waiting: dict[int, list[PackedPair]] = defaultdict(list)
        self.size = 0  # Roughly, in bytes.
        self._work = 0

    def learns(self, X: PackedSubset, Y: PackedSubset) -> bool:
        """Add the pair unless it follows already, and say whether it was added."""
        if self._grows_to(X, Y) and self._grows_to(Y, X):
            return False
        self.size += 2 * _bytes((X, Y))
        for premise, gain in (X, Y - X), (Y, X - Y):
            if gain:
                self._waiting[max(premise, default=_ALWAYS)].append((premise, gain))
        return True

    def take_work(self) -> int:
        """The steps taken since this was last asked."""
        work = self._work
        self._work = 0
        return work

    def _grows_to(self, X: PackedSubset, Y: PackedSubset) -> bool:
        grown = set(X)
        wanted = set(Y - X)
        members = [_ALWAYS, *X]
        for q in members:
            if not wanted:
                break
            rules = self._waiting.pop(q, ())
            self._work += 1 + len(rules)
            for rule in rules:
                premise, gain = rule
                lacking = next(filterfalse(grown.__contains__, premise), q)
                self._waiting[lacking].append(rule)
                if lacking == q:
                    members += gain - grown
                    grown |= gain
                    wanted -= gain
        return not wanted


class PrunedSearch:
    """`back` is N reversed. It raises TooManySubsets past `max_work` steps in all, or `max_bytes` at one time."""

    def __init__(self, N: Rows[int], back: Rows[int], max_work: int, max_bytes: int) -> None:
        self.N = N
        self.sparse = Sparse(N)
        self.work_left = max_work
        self.max_bytes = max_bytes
        # For each symbol, the states that accept it as a word. Looking one symbol ahead saves the widest level.
        self.accepting = list(Sparse(back).successors([back.close(N.accept)]))

    def least(self, p: int, q: int) -> Searching:
        """The least of the shortest words that tell p from q: find any, then lower one symbol after another."""
        X = self.N.close(frozenset([p]))
        Y = self.N.close(frozenset([q]))
        if self.N.accept.isdisjoint(X) != self.N.accept.isdisjoint(Y):
            return ()
        pair = X, Y
        w = yield from self._shortest({pair: ()}, None)
        if w is None:
            return None
        for i in range(len(w) - 1):
            after = self._successors(pair)
            while w[i] > 0:
                lower = yield from self._shortest({after[a]: (*w[:i], a) for a in reversed(range(w[i]))}, len(w))
                if lower is None:
                    break
                w = lower
            pair = after[w[i]]
        return w

    def _successors(self, pair: PackedPair) -> list[PackedPair]:
        moved = list(self.sparse.successors(pair))
        self.work_left -= len(moved) + sum(map(len, moved))
        return list(zip(moved[: self.N.width], moved[self.N.width :], strict=True))

    def _telling(self, X: PackedSubset, Y: PackedSubset) -> int | None:
        """The first symbol that, as a word, tells X from Y."""
        return next((a for a, F in enumerate(self.accepting) if F.isdisjoint(X) != F.isdisjoint(Y)), None)

    def _shortest(self, starts: Level, longest: int | None) -> Searching:
        """A shortest word that goes on from one of these, whose words are equally long, and tells its pair apart."""
        for pair, w in starts.items():
            if (b := self._telling(*pair)) is not None:
                return (*w, b)
        known = Congruence()
        level = starts
        length = len(w) + 1  # No word of this length is what we look for.
        while level and length != longest:
            following: Level = {}
            size = 0
            # The small pairs go first, as they imply the most. That is why the word found may not be the least.
            for pair in sorted(level, key=lambda pair: len(pair[0]) + len(pair[1])):
                for a, after in enumerate(self._successors(pair) if known.learns(*pair) else ()):
                    if after not in following:
                        following[after] = (*level[pair], a)
                        size += _bytes(after)
                        if (b := self._telling(*after)) is not None:
                            return (*level[pair], a, b)
                self.work_left -= known.take_work() + length
                if self.work_left < 0 or 2 * size + known.size > self.max_bytes:
                    raise TooManySubsets("the search for a counterexample is over the limit")
                yield
            level = following
            length += 1
        return None
