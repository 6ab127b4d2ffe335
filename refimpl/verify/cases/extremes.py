"""Generated cases at the edges of the usual algorithms: made-up names, special names, counters and bounds on length."""

from collections.abc import Sequence
from dataclasses import replace
from random import Random

from .case import Json
from .families import TRAPS, Edges, Name, Shape, all_subsets, scatter, some_states
from .variations import determinized, nudged, pair

# Names that a language takes for false, for no value, or for a number; then names that programs give to new states.
_SPECIAL: Sequence[Sequence[Name]] = [
    ["0", "", "0.0", "00", "false", "null", "undefined", "NaN", "None", "nil", "__proto__"],
    ["s", "f", "S", "qs", "qf", "start", "final", "new", "init", "accept", "end"],
    ["q0", "q0'", "q0''", "q0_1", "q0_2", "q01", "1_q0", "2_q0", "s0", "q_start", "q_accept"],
]
# What a path reads. Between them, these put each state before, between and after both ε-moves and symbols.
_PATHS = ["~~a~~b~~a~", "a~~~b~~~~b", "~b~~~a~b~~", "abbaababba"]
POSITIONS = len(_SPECIAL) * len(_SPECIAL[0])  # So many cases put each name in each position.
SPECIAL_CASES = POSITIONS * len(_PATHS)  # So many do that on each path.


def special_names(rng: Random, i: int, groups: Sequence[Sequence[Name]] = _SPECIAL) -> Shape:
    """A path that needs each of its states. The names go round, so each comes to stand in every position."""
    lap, place = divmod(i, len(groups) * len(groups[0]))
    kind = (place + lap) % len(_PATHS)
    turn, group = divmod(place, len(groups))
    names = groups[group]
    n = len(names)
    edges = [(q, a.strip("~"), q + 1) for q, a in enumerate(_PATHS[kind][: n - 1])]
    edges += [(n - 1, "a", 0)] if kind % 2 else []
    return Shape(n, edges, [n - 1], names=[names[(q + turn) % n] for q in range(n)], is_shuffled=False)


def special_integers(rng: Random, i: int) -> Shape:
    """Like `special_names`, with the integers 0 and -1, which programs take for false and for no state."""
    return special_names(rng, i, [[0, -1, 1, 2, 3, 4, 5]])


_RESERVED = [name for group in _SPECIAL for name in group]
_IN_FOURS = [[_RESERVED[(k + j) % len(_RESERVED)] for j in range(4)] for k in range(0, len(_RESERVED), 4)]
RESERVED_CASES = len(TRAPS) + 4 * len(_IN_FOURS) * len(_PATHS)


def reserved_names(rng: Random, i: int) -> Shape:
    """The names of traps, then the special names, in NFAs that are small enough for all of P(Q) to be built."""
    i %= RESERVED_CASES
    if i < len(TRAPS):
        return Shape(2, [(0, "a", 1), (1, "b", 0)], [1], names=["q0", TRAPS[i]])
    return special_names(rng, i - len(TRAPS), _IN_FOURS)


def numbering(rng: Random, i: int) -> Shape:
    """States that are not numbered 0 to n − 1, so that a name made from the number of states is taken already."""
    n = rng.randint(3, 5)
    numbers = [range(1, n + 1), range(2, n + 2), range(n, 2 * n), range(n + 2, 2 * n + 2)][i % 4]
    prefix = ["q", "q", "q", "", "s"][i // 4 % 5]
    edges = [(q, rng.choice("ab"), q + 1) for q in range(n - 1)]
    edges += [(n - 1, rng.choice("ab"), rng.randrange(n))] if i % 3 == 0 else []
    return Shape(n, edges, [n - 1], names=[f"{prefix}{k}" for k in numbers])


def named_pair(rng: Random, i: int) -> Json:
    """A machine with special names, beside one with the same names in other positions."""
    shape = special_names(rng, i)
    moved = [*shape.names[5:], *shape.names[:5]]
    return pair(rng, shape, replace(shape if i % 3 else nudged(rng, shape), names=moved))


def numbered_pair(rng: Random, i: int) -> Json:
    """Two machines of one size, whose names include the number of states in one of them, or in both together."""
    first = numbering(rng, i if i % 4 != 2 else i + 1)
    second = nudged(rng, first) if i % 3 else first
    return pair(rng, first, replace(second, names=first.names[::-1] if i % 5 == 0 else first.names))


def long_ring(rng: Random, i: int) -> Shape:
    """More states and more subsets than a byte can count. In every other one, an ε-move follows each symbol."""
    n = rng.randint(258, 266)
    if i % 2:
        return Shape(2 * n, [(q, "" if q % 2 else "a", (q + 1) % (2 * n)) for q in range(2 * n)], [2 * n - 2], "a")
    return Shape(n, [(q, "a", (q + 1) % n) for q in range(n)], [n - 1], "a")


def many_states(rng: Random, i: int) -> Shape:
    """A DFA with more distinguishable states than a byte can count, which a few rounds tell apart."""
    n = rng.randint(262, 270)
    edges = [(q, "a", (q + 1) % n) for q in range(n)] + [(q, "b", rng.randrange(n)) for q in range(n)]
    return Shape(n, edges, rng.sample(range(n), n // 2))


def side_trips(rng: Random, i: int) -> Shape:
    """A loop on a, from which b makes a trip through states that the loop never meets. It is asked long words."""
    n = 12  # That makes it `large`, so that it can be skipped.
    trip: Edges = [(q, "" if (q + i) % 2 else "c", q + 1) for q in range(2, n - 1)]
    return Shape(n, [(0, "a", 0), (0, "b", 1), (1, "" if i % 2 else "a", 0), (1, "", 2), *trip], [1, n - 1], "abc")


def _cycle(marks: Sequence[bool]) -> Shape:
    n = len(marks)
    return Shape(n, [(q, "a", (q + 1) % n) for q in range(n)], [q for q in range(n) if marks[q]], "a")


def late_difference(rng: Random, i: int) -> Json:
    """Two DFAs that agree for as long as their sizes allow: up to the sum of the sizes, or for inclusion the product.

    Cycles of coprime lengths m and n can agree on m + n − 2 words without being equal (Fine and Wilf).
    """
    m, n = [(3, 5), (4, 7), (5, 8), (3, 4), (5, 7), (8, 13)][i // 2 % 6]
    if i % 2:
        return pair(rng, _cycle([q != m - 1 for q in range(m)]), _cycle([q == n - 1 for q in range(n)]))
    linked = {0}  # The lengths below m + n − 2 that the two periods force to agree with length 0.
    for _ in range(m + n):
        linked |= {k + step for k in linked for step in (m, -m, n, -n) if 0 <= k + step < m + n - 2}
    flip = rng.random() < 0.5
    return pair(rng, *(_cycle([(q in linked) != flip for q in range(length)]) for length in (m, n)))


def nested_subsets(rng: Random, i: int) -> Json:
    """An NFA with many subsets within one another, beside its DFA with one change. Careless pruning misses that."""
    shape = all_subsets(rng.randint(3, 4))
    if i % 2:
        n = rng.randint(3, 5)
        shape = Shape(n, [(0, "a", 0), (0, "b", 0), *scatter(rng, n, "ab", 2 * n)], some_states(rng, n))
    return pair(rng, shape, nudged(rng, determinized(rng, shape)))
