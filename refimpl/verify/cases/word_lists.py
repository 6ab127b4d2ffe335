"""The words that a subject is asked about."""

import re
from itertools import chain, islice, product
from random import Random

from ...engine.expressions import layout
from ...notation.names import State
from ...textbook import EPSILON, NFA, counterexample
from .case import Case, Json, nfa_of, request, starts_of

Words = list[tuple[str, ...]]
_NOTHING = NFA.from_edges([], "q0", [])


def short(case: Case) -> Words:
    """The first 15 words of up to three symbols."""
    return list(islice(chain.from_iterable(product(case.alphabet, repeat=n) for n in range(4)), 15))


def _aimed(case: Case) -> set[tuple[str, ...]]:
    """The words that a family is there for. Those of `long-words` are about as long as a byte can count."""
    family = case.id.rpartition("-")[0]
    lengths = {"long-words": [*range(252, 259)], "nested-repeats": [*range(10)]}.get(family, [])
    words = [before + "a" * n + after for n in lengths for before, after in [("", ""), ("", "b"), ("b", "b")]]
    return {tuple(w) for w in words if set(w) <= set(case.alphabet)}


def for_nfa(case: Case) -> Words:
    """The words for `accepts`: the short ones, some that walk through the NFA, and near misses of those."""
    if len(case.json["states"]) <= 2 and len(case.alphabet) <= 2:
        return _in_order({*short(case), *_aimed(case)}) if _aimed(case) else short(case)
    return _in_order({*short(case), *_aimed(case), *_walked(case.json)})


def for_pattern(case: Case) -> Words:
    """The words for `matches`, found by walking through the pattern's NFA."""
    if case.id.startswith("sizes-"):
        return _spelt_in(case)
    arrows, start, accept, states = layout(case.regex)
    edges = [(q, "" if a is EPSILON else a, r) for q, a, r in arrows]
    walked = _walked(request(edges, start, accept, states, case.alphabet))
    near = {*walked, *(w[:-1] for w in walked), *(w + w[-1:] for w in walked)}
    return _in_order({*short(case), *_aimed(case), *(w[: _longest(case.json["pattern"])] for w in near)})


def _spelt_in(case: Case) -> Words:
    """The word of each branch, with a symbol fewer and one more. Walks would miss most branches of a wide union."""
    pattern = re.sub(r"(\w)\{(\d+)\}", lambda count: count[1] * int(count[2]), case.json["pattern"])
    words = [tuple(re.sub(r"\W", "", branch)) for branch in pattern.split("|")]
    return _in_order({*short(case), *(near for w in words for near in (w, w[:-1], w + w[-1:]))})


def _longest(pattern: str) -> int:
    """The longest word to ask about. A right matcher may backtrack, so deeper repeats need shorter words."""
    if sum(map(pattern.count, "*+?{")) <= 1:
        return 100
    depths = [0]  # For each open parenthesis, how deep repeats nest within it.
    last = 0  # The same for what a repeat would apply to.
    for char in pattern:
        if char == "(":
            depths.append(0)
        elif char == ")":
            last = depths.pop()
        else:
            last = last + 1 if char in "*+?{" else 0
        depths[-1] = max(depths[-1], last if char != "(" else 0)
    return {1: 12, 2: 7}.get(depths[0], 3)


def _in_order(words: set[tuple[str, ...]]) -> Words:
    return sorted(words, key=lambda w: (len(w), w))


def _walked(machine: Json) -> set[tuple[str, ...]]:
    """A shortest accepted word, and what random walks spell, with a near miss of each."""
    n = len(machine["states"])
    alphabet = machine["alphabet"]
    starts = starts_of(machine)
    words = {counterexample(nfa_of(machine), _NOTHING) or ()}
    rng = Random(0)
    moves: dict[State, list[tuple[str, State]]] = {}
    for q, a, r in machine["transitions"]:
        moves.setdefault(q, []).append((a, r))
    for i in range(min(3 * n + len(alphabet), 60)):
        q = starts[i % len(starts)]
        w: list[str] = []
        for _ in range(rng.randint(1, 3 * n)):
            a, q = rng.choice(moves.get(q, [("", q)]))
            if a:
                w.append(a)
            if q in machine["accept"] and rng.random() < 0.3:
                break
        if w:
            words |= {tuple(w), (*w[:-1], rng.choice(alphabet))}
    return words
