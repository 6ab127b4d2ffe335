"""Generated DFAs and pairs, aimed at how minimising, products and comparisons go wrong."""

from dataclasses import replace
from random import Random

from ... import engine
from .case import Json, nfa_of, request
from .families import FAMILIES, Edges, Family, Shape, clocks, random_nfa, scatter, some_states


def random_dfa(rng: Random, i: int, alphabet: str = "ab") -> Shape:
    """Every other one is partial. Some states may be unreachable, or dead, and none or all may accept."""
    n = rng.randint(2, 8)
    edges = [(q, a, rng.randrange(n)) for q in range(n) for a in alphabet if i % 2 or rng.random() < 0.75]
    return Shape(n, edges, rng.sample(range(n), rng.randint(0, n)), alphabet)


def mixed(rng: Random, i: int) -> Shape:
    """NFAs with and without ε-moves, and partial and complete DFAs, in turn."""
    return random_nfa(rng, i, rng.randint(2, 5), "ab") if i % 4 < 2 else random_dfa(rng, i)


def tiny(rng: Random, i: int) -> Shape:
    """Up to five states, as the expression for a machine grows exponentially."""
    shape = mixed(rng, i)
    while shape.n > 5:
        shape = mixed(rng, i)
    return shape


def nested_words(rng: Random, i: int) -> Shape:
    """Up to ten states: paths side by side, on a word and on parts of it. They may be loops, and have loops."""
    word = "".join(rng.choices("ab", k=rng.randint(2, 5)))
    length = rng.randint(len(word) // 2, len(word) - 1)
    start = rng.randint(0, len(word) - length)
    words = [word, word[start : start + length], word[-2:]][: 3 if i % 5 == 0 else 2]
    goal = 0 if i % 4 == 3 else 1
    n = goal + 1
    edges: Edges = []
    for w in rng.sample(words, len(words)):
        path = [0, *range(n, n + len(w) - 1), goal]
        edges += zip(path, w, path[1:], strict=False)
        n += len(w) - 1
    return Shape(n, edges + scatter(rng, n, "ab", i % 3), [goal])


def sparse(rng: Random, i: int) -> Shape:
    """Six to ten states, with few enough arrows for the expression to be short."""
    n = rng.randint(6, 10)
    tree = [(rng.randrange(max(0, q - 3), q), rng.choice("ab"), q) for q in range(1, n)]
    return Shape(n, tree + scatter(rng, n, ["a", "b", ""][: 2 + i % 2], 3), sorted({n - 1, rng.randrange(n)}))


def split(rng: Random, shape: Shape) -> Shape:
    """The same language: each state has a copy, and each arrow leads to either."""
    n = shape.n
    edges = [(q + own, a, r + rng.choice([0, n])) for q, a, r in shape.edges for own in (0, n)]
    return Shape(2 * n, edges, [*shape.accept, *(q + n for q in shape.accept)], shape.alphabet)


def completed(rng: Random, shape: Shape) -> Shape:
    """The same language: each missing move leads to one of two dead states."""
    n = shape.n
    cells = {(q, a) for q, a, _ in shape.edges}
    more = [(q, a, rng.choice([n, n + 1])) for q in range(n + 2) for a in shape.alphabet if (q, a) not in cells]
    return Shape(n + 2, shape.edges + more, shape.accept, shape.alphabet)


def _padded(rng: Random, shape: Shape) -> Shape:
    """The same language, with an accepting state that nothing leads to."""
    more = [(shape.n, a, rng.randrange(shape.n)) for a in shape.alphabet]
    return Shape(shape.n + 1, shape.edges + more, [*shape.accept, shape.n], shape.alphabet)


def _delayed(rng: Random, shape: Shape) -> Shape:
    """The same language: an ε-move leads to the one accepting state."""
    return Shape(shape.n + 1, shape.edges + [(q, "", shape.n) for q in shape.accept], [shape.n], shape.alphabet)


def determinized(rng: Random, shape: Shape) -> Shape:
    D = engine.determinize(nfa_of(request(shape.edges, 0, shape.accept, range(shape.n), shape.alphabet)))
    return Shape(D.size, [(q, a, r) for q in range(D.size) for a, r in D.moves(q)], D.accept, shape.alphabet)


def _reshaped(rng: Random, shape: Shape) -> Shape:
    return rng.choice([split, completed, _padded, _delayed, determinized])(rng, shape)


def nudged(rng: Random, shape: Shape) -> Shape:
    """The machine with one mark or one target changed."""
    if not shape.edges or rng.random() < 0.5:
        return replace(shape, accept=sorted({*shape.accept} ^ {rng.randrange(shape.n)}))
    edges = list(shape.edges)
    q, a, _ = edges.pop(rng.randrange(len(edges)))
    return replace(shape, edges=[*edges, (q, a, rng.randrange(shape.n))])


def merging(rng: Random, i: int) -> Shape:
    shape = split(rng, random_dfa(rng, i))
    return completed(rng, shape) if i % 4 == 0 else shape


def nearly_merging(rng: Random, i: int) -> Shape:
    return nudged(rng, merging(rng, i))


def dead_ends(rng: Random, i: int) -> Shape:
    """A partial DFA in which some moves are missing, and others lead to a dead state."""
    shape = FAMILIES["partial"][0](rng, i)
    shape = split(rng, shape) if i % 2 else shape
    cells = {(q, a) for q, a, _ in shape.edges}
    dead = [(q, a, shape.n) for q in range(shape.n + 1) for a in "ab" if (q, a) not in cells and rng.random() < 0.7]
    return Shape(shape.n + 1, shape.edges + dead, shape.accept)


def slow_to_split(rng: Random, i: int) -> Shape:
    """A ring or a chain with few marks: only long words tell its states apart, one pair at a time."""
    n = rng.choice([4, 5, 6, 7, 8, 9, 10, 11, 13, 21, 34, 65])
    edges = [(q, "a", q + 1) for q in range(n - 1)] + [(n - 1, "a", rng.choice([0, n - 1, rng.randrange(n)]))]
    accept = sorted({n - 1, *some_states(rng, n)[: i % 3]})
    return Shape(n, edges, accept, "a") if i % 2 else Shape(n, edges + [(q, "b", q) for q in range(n)], accept)


def large_dfa(rng: Random, i: int) -> Shape:
    """Enough blocks for one that waits as a splitter to be split itself."""
    n = rng.randint(9, 40)
    edges = [(q, a, rng.randrange(n)) for q in range(n) for a in "ab"]
    return Shape(n, edges, some_states(rng, n))


def deterministic(family: Family) -> Family:
    """The family, with only one target of each move and no ε-moves."""

    def member(rng: Random, i: int) -> Shape:
        shape = family(rng, i)
        return replace(shape, edges=[(q, a, r) for (q, a), r in {(q, a): r for q, a, r in shape.edges if a}.items()])

    return member


def looping(rng: Random, i: int) -> Shape:
    """Arrows lead back into the start and out of F, so neither can be reused by a star or a concatenation."""
    shape = mixed(rng, i)
    back = [(q, a, 0) for q, a, _ in scatter(rng, shape.n, "ab", 1)] if i % 4 < 2 else []
    return replace(shape, edges=shape.edges + back, accept=[q for q in shape.accept if q] or [shape.n - 1])


def pair(rng: Random, *shapes: Shape) -> Json:
    """Two machines as one case, in either order and on one alphabet. Usually their states have the same names."""
    alphabet = list(dict.fromkeys(a for shape in shapes for a in shape.alphabet))
    left, right = (shape.request(rng) | {"alphabet": alphabet} for shape in rng.sample(shapes, 2))
    return {"left": left, "right": right}


def unrelated(rng: Random, i: int) -> Json:
    return pair(rng, looping(rng, i), mixed(rng, i if i % 8 < 4 else rng.randrange(4)))


def degenerate(rng: Random, i: int) -> Json:
    """A machine with ε-moves, beside one with no arrows, no accepting state or one state."""
    n = rng.choice([1, 1, 2])
    edges = scatter(rng, n, ["a", "b", ""], rng.choice([0, 0, 1, 2]))
    shape = random_nfa(rng, 1, rng.randint(2, 4), "ab")
    return pair(rng, _delayed(rng, shape) if i % 2 else shape, Shape(n, edges, [0] if i % 5 else []))


def equal(rng: Random, i: int) -> Json:
    shape = mixed(rng, i)
    return pair(rng, shape, _reshaped(rng, shape))


def nearly_equal(rng: Random, i: int) -> Json:
    shape = mixed(rng, i)
    return pair(rng, shape, nudged(rng, _reshaped(rng, shape)))


def nested(rng: Random, i: int) -> Json:
    """Two machines, one of whose languages is within the other."""
    shape = mixed(rng, i)
    return pair(rng, _reshaped(rng, shape), replace(shape, accept=shape.accept[1:]))


def long_word(rng: Random, i: int) -> Json:
    """Two machines that only a long word tells apart: one past the product of their sizes, or a chain's end."""
    everything = Shape(1, [(0, "a", 0)], [0], "a")
    if i % 2:
        n = [6, 9, 11, 17, 33, 70, 130][i // 2 % 7]
        return pair(rng, everything, Shape(n, [(q, "a", min(q + 1, n - 1)) for q in range(n)], range(n - 1), "a"))
    shape = clocks([(2, 3), (3, 4), (3, 5), (5, 7), (3, 5, 7)][i // 2 % 5], lambda length: range(length - 1))
    return pair(rng, everything, replace(shape, accept=[0, *shape.accept]))


def pair_from(name: str, rng: Random, i: int) -> Json:
    """A member of one of the families of NFAs, beside a machine that is like it."""
    shape = FAMILIES[name][0](rng, i)
    return pair(rng, shape, nudged(rng, shape) if i % 3 else shape)
