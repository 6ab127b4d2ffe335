"""Generated cases that are large in one dimension each: just past 8, 32, 64 and 256, where a fixed width runs out."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial
from random import Random
from string import ascii_letters, digits

from . import patterns
from .case import Json
from .families import Family, Shape
from .variations import pair

SIZES = (9, 33, 65, 257)
_LETTERS = ascii_letters + digits  # A pattern has no other symbols.
_SYMBOLS = [*_LETTERS, *map(chr, range(0x4E00, 0x4F00))]


def states(rng: Random, n: int) -> Shape:
    """A ring, so one word leads through all the states, and a search takes a step for each."""
    return Shape(n, [(q, "a", (q + 1) % n) for q in range(n)], [n - 1], "a")


def symbols(rng: Random, n: int) -> Shape:
    """Each symbol leads somewhere, and the last ones lead where no earlier one does."""
    alphabet = _SYMBOLS[:n]
    edges = [(0, a, rng.choice([0, 1])) for a in alphabet[:-2]] + [(0, alphabet[-2], 2), (1, alphabet[-1], 2)]
    return Shape(3, edges, [2], alphabet)


def letters(rng: Random, n: int) -> Shape:
    """Like `symbols`, with no more than a pattern can hold."""
    return symbols(rng, min(n, len(_LETTERS)))


def targets(rng: Random, n: int) -> Shape:
    """One move has n targets. The first and the last each accept a word that no other does."""
    label = rng.choice(["a", "a", ""])
    edges = [*((0, label, r) for r in range(1, n + 1)), (1, "b", n + 1), (n, "a", n + 1)]
    return Shape(n + 2, edges, [n + 1], is_shuffled=False)


def _member(dimensions: Sequence[Family], sizes: Sequence[int], rng: Random, i: int) -> Shape:
    """The i-th, where each dimension comes in turn at each size."""
    size, dimension = divmod(i, len(dimensions))
    return dimensions[dimension](rng, sizes[size % len(sizes)])


def in_turn(*dimensions: Family) -> tuple[Family, int]:
    """A family with each of these at each size, and how many members make even a quick run take them all."""
    return partial(_member, dimensions, SIZES), 4 * len(dimensions) * len(SIZES)


def for_to_regex(rng: Random, i: int) -> Shape:
    """Expressions grow fast, so there is no size past 65, and the six that a quick run takes stop at 33."""
    return _member([states, letters, targets], SIZES[:3], rng, i)


def pairs(rng: Random, i: int) -> Json:
    """A large machine, beside a copy that lacks its last arrow or, in a longer run, beside itself too."""
    shape = _member([states, symbols, targets], SIZES, rng, i)
    return pair(rng, shape, shape if i // 12 % 2 else replace(shape, edges=shape.edges[:-1]))


def laps(rng: Random, i: int) -> Shape:
    """A ring of 255 or 256 states after a short tail. A counter of one byte comes round just as the search does."""
    tail, n = i // 2 % 4, 255 + i % 2
    edges = [(q, "a", q + 1) for q in range(tail + n - 1)] + [(tail + n - 1, "a", tail)]
    return Shape(tail + n, edges, [tail + rng.randrange(n)], "a")


def incomparable(rng: Random, i: int) -> Json:
    """Left lacks one word of right, which passes through the larger of two sets, neither of which holds the other."""
    x, y = rng.sample("ab", 2)
    small, large = [(1, 2), (1, 3), (2, 3)][i % 3]
    end = 1 + small + large
    edges = [(0, x if q <= small else y, q) for q in range(1, end)] + [(1, "a", end)]
    edges += [(q, "b", end) for q in range(1, end)] + ([(end - 1, "a", end)] if i % 8 == 7 else [])
    both = Shape(3, [(0, "a", 1), (0, "b", 1), (1, "a", 2), (1, "b", 2)], [2])
    left, right = (replace(shape, is_shuffled=False).request(rng) for shape in (Shape(end + 1, edges, [end]), both))
    return {"left": left, "right": right}


_BRANCHES = (9, 12, 27, 33, 40, 62, 65, 257)
PATTERN_CASES = len(_BRANCHES) + 9


def pattern(rng: Random, i: int) -> Json:
    """A union with many branches and first symbols, a deep nest of groups, a long word, or a high count."""
    choices = [
        *(partial(_union, rng, n) for n in _BRANCHES),
        *(partial(_nest, rng, n) for n in SIZES[:3]),  # Right parsers that recurse run out of stack not far past these.
        *(partial(patterns.request, "".join(rng.choices("ab", k=n))) for n in SIZES),
        *(partial(patterns.request, f"a{{{n}}}") for n in SIZES[1:3]),  # The protocol's counts have two digits.
    ]
    return choices[i % PATTERN_CASES]()


def _union(rng: Random, branches: int) -> Json:
    """As far as there are symbols, each branch begins with one of its own. The widest has few, so as to be quick."""
    firsts = rng.sample(_LETTERS, min(branches, len(_LETTERS)) if branches < 256 else 16)
    words = [first + second for second in ["", *firsts] for first in firsts]
    return patterns.request("|".join(words[:branches]), "".join(sorted(firsts)))


def _nest(rng: Random, depth: int) -> Json:
    return patterns.request("".join(f"({a}" for a in rng.choices("ab", k=depth)) + ")?" * depth)
