"""The words that a subject is asked about."""

from itertools import chain, islice, product
from random import Random

from ...engine.expressions import layout
from ...notation.names import State
from ...textbook import EPSILON, NFA, counterexample
from .case import Case, Json, nfa_of, request, starts_of

Words = list[tuple[str, ...]]
_NOTHING = NFA.from_edges([], "q0", [])


def short(case: Case) -> Words:
    return list(islice(chain.from_iterable(product(case.alphabet, repeat=n) for n in range(4)), 15))


def for_nfa(case: Case) -> Words:
    if len(case.json["states"]) <= 2 and len(case.alphabet) <= 2:
        return short(case)
    return _in_order({*short(case), *_walked(case.json)})


def for_pattern(case: Case) -> Words:
    arrows, start, accept, states = layout(case.regex)
    edges = [(q, "" if a is EPSILON else a, r) for q, a, r in arrows]
    walked = _walked(request(edges, start, accept, states, case.alphabet))
    near = {*walked, *(w[:-1] for w in walked), *(w + w[-1:] for w in walked)}
    return _in_order({*short(case), *(w[: _longest(case.json["pattern"])] for w in near)})


def _longest(pattern: str) -> int:
    """A right matcher may backtrack, so the deeper repeats are nested, the shorter the words must be."""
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
