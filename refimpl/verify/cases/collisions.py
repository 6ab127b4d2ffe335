"""Cases in which a subject's own numbers collide, if it joins, sums or swaps them: (1, 11) is then (11, 1).

We cannot see how it numbers states or blocks. So either every pair of numbers is in play at once, or the likely orders
(as listed, by name, as found, by their rows) are made to agree.
"""

from dataclasses import replace
from random import Random

from .case import Json
from .families import FAMILIES, JOINTS, Edges, Shape
from .variations import pair


def _in_order(shape: Shape) -> Shape:
    """Names of one length sort alike as text and as numbers."""
    return replace(shape, names=[f"q{10 + q}" for q in range(shape.n)], is_shuffled=False)


def burst(rng: Random, i: int) -> Shape:
    """A DFA in which one round sets 13 states apart, and the next splits only two whose targets are swapped."""
    p = 13
    q = 14
    end = 15
    edges = [(end, a, end) for a in "abcd"]
    for state in range(p):
        row = f"{state + 1:04b}"  # Which symbols lead to the end. The others go on down the chain.
        others = iter([state + 1, q if state == p - 2 else 0, 0])
        edges += [(state, a, end if bit == "1" else next(others)) for a, bit in zip("abcd", row, strict=True)]
    x = i % 3
    y = 9 + i // 3 % 4
    edges += [(p, "a", x), (p, "b", y), (q, "a", y), (q, "b", x), *((r, a, 0) for r in (p, q) for a in "cd")]
    return _in_order(Shape(end + 1, edges, [end] if i // 12 % 2 else range(end), "abcd"))


def ladder(rng: Random, i: int) -> Shape:
    """A DFA in which each round splits just one pair of states. If two numbers collide, refinement stops early."""
    rungs = 11
    end = 2 * rungs
    edges = [(end, a, end) for a in "abcdef"]
    for state in range(end):
        rung, side = divmod(state, 2)
        below = [2 * rung + 2 + side, 2 * rung + 3 - side] if rung < rungs - 1 else [end, 0] if side else [0, end]
        marks = [end if bit == "1" else 1 for bit in f"{rung:04b}"]  # These tell the rungs apart at once.
        edges += zip([state] * 6, "abcdef", below + marks, strict=True)
    return Shape(end + 1, edges, [end], "abcdef", is_shuffled=True)


def _counter(n: int, counted: str, other: str, back_to: int | None = None) -> Edges:
    """A chain on one symbol. The other symbol is ignored, or leads back."""
    back = [(q, other, q if back_to is None else back_to) for q in range(n)]
    return [(q, counted, q + 1) for q in range(n - 1)] + back


def grid(rng: Random, i: int) -> Json:
    """Two DFAs that count a's and b's, so that their product reaches every pair of states, and no two are alike."""
    m, n = rng.sample(range(12, 16), 2)
    return pair(rng, Shape(m, _counter(m, "a", "b"), [m - 1]), Shape(n, _counter(n, "b", "a"), [n - 1]))


def joined_names(rng: Random, i: int) -> Json:
    """The same with names: (p, q,p) is (p,q, p) once a comma joins them."""
    joint = JOINTS[i % len(JOINTS)]
    left = Shape(3, _counter(3, "a", "b"), [2], names=["p", f"p{joint}q", "r"], is_shuffled=False)
    right = Shape(3, _counter(3, "b", "a"), [2], names=rng.sample(["p", f"q{joint}p", "r"], 3), is_shuffled=False)
    return {"left": left.request(rng), "right": right.request(rng)}


def runs(rng: Random, i: int) -> Json:
    """The two differ only at the end of one side's chain, and the only way there is through (11, 1) or (1, 11)."""
    n = 14
    sides = {}
    for k, (side, counted, other) in enumerate([("left", "a", "b"), ("right", "b", "a")]):
        edges = [*_counter(n, counted, other, back_to=i % 2), (n - 1, counted, n - 1)]
        odd = {n - 1} if i // 2 % 2 == k else set()
        accept = odd if i // 4 % 2 else set(range(n)) - odd
        sides[side] = _in_order(Shape(n, edges, sorted(accept))).request(rng)
    return sides


def subsets(rng: Random, i: int) -> Shape:
    """Enough states for {1, 2} to stand beside {12}."""
    return FAMILIES["pairs"][0](rng, 2 + i % 2)


def subsets_on_one_side(rng: Random, i: int) -> Json:
    shape = subsets(rng, i)
    loops = [(0, a, 0) for a in shape.alphabet]
    return pair(rng, shape, Shape(1, loops if i // 2 % 2 else [], [0], shape.alphabet))
