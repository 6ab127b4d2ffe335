"""What only the bounded methods check, as functions that raise if it is false. The rest is in `theorems.py`."""

from functools import partial
from itertools import accumulate

from refimpl import confirmed, engine
from refimpl.engine.equivalence import by_shortcuts
from refimpl.sources import widened
from refimpl.testing.spaces import Machine, words
from refimpl.textbook import (
    E,
    complement,
    counterexample,
    determinize_reachable,
    from_regex,
    intersect,
    minimize,
    remove_epsilon,
    step,
    to_regex,
)

from .calling import require


def round_trip(N: Machine) -> None:
    """L(to_regex(N)) = L(N) on all words, decided by from_regex and counterexample."""
    w = counterexample(N, from_regex(to_regex(N)))
    require(w is None, "to_regex has the wrong language", N, w=w)


def engine_agrees(A: Machine, B: Machine) -> None:
    """The engine's results equal the textbook's."""
    D = determinize_reachable(A)
    require(engine.determinize(A).quintuple() == D, "engine.determinize differs", A)
    require(engine.minimize(D).quintuple() == minimize(D), "engine.minimize differs", A)
    require(engine.remove_epsilon(A) == remove_epsilon(A), "engine.remove_epsilon differs", A)
    _agrees_on_dfas(A, B)
    _agrees_on_words(A)
    w = counterexample(A, B)
    require(engine.counterexample(A, B) == w, "engine.counterexample differs", A, B)
    require(by_shortcuts(A, B) == [w, w], "the engine's pruned or backward search differs", A, B)


def _agrees_on_dfas(A: Machine, B: Machine) -> None:
    D1, D2 = (engine.determinize(widened(N, A.Sigma | B.Sigma)) for N in (A, B))
    require(engine.complement(D1).quintuple() == complement(D1.quintuple()), "engine.complement differs", A)
    ours = engine.intersect(D1, D2)
    book = intersect(D1.quintuple(), D2.quintuple())
    pair = [(D1.subset(p), D2.subset(q)) for i in range(ours.size) for p, q in ours.subset(i)]
    same_moves = all(book.delta[pair[i], a] == pair[j] for i in range(ours.size) for a, j in ours.moves(i))
    same_marks = pair[0] == book.q0 and {pair[i] for i in ours.accept} == book.F.intersection(pair)
    require(same_moves and same_marks, "engine.intersect differs", A, B)


def _agrees_on_words(N: Machine) -> None:
    w = sorted(N.Sigma)[:3] * 2
    run = list(accumulate(w, partial(step, N), initial=E(N, {N.q0})))
    require(list(engine.trace(N, w)) == run, "engine.trace or engine.move differs", N, w=w)
    require(engine.accepts(N, w) == N.accepts(w), "engine.accepts differs", N, w=w)
    short = {w: N.accepts(w) for w in words(N.Sigma, 2)}
    for accepted in True, False:
        first = [w for w in engine.first_words(N, 2, accepted) if w in short]
        require(first == [w for w in short if short[w] == accepted][:2], "engine.first_words differs", N)


def engine_agrees_on_expressions(N: Machine) -> None:
    """The engine's from_regex and to_regex agree with the textbook's."""
    R = engine.to_regex(N)
    ours = engine.from_regex(R)
    book = from_regex(R)
    require(counterexample(N, book) is None, "engine.to_regex differs", N)
    require(confirmed.is_renamed(book, ours), "engine.from_regex differs", N)
