"""The notions that the theorems speak of, as literally as can be. None of them calls a construction.

To the solvers each means what `trusted/contracts.py` says, and a test holds the two meanings together.
"""

from collections.abc import Mapping, Set

from refimpl.testing.spaces import words
from refimpl.textbook import DFA, EPSILON, NFA, Epsilon
from refimpl.textbook.automata import S

Word = tuple[str, ...]
Moves = Mapping[tuple[S, str], S]
SetsOfMoves = Mapping[tuple[S, str | Epsilon], Set[S]]


def make_a_dfa(Q: Set[S], Sigma: Set[str], delta: Moves[S], q0: S, F: Set[S]) -> bool:
    """Whether DFA takes these parts, and does not refuse them with a ValueError."""
    try:
        return isinstance(DFA(Q, Sigma, delta, q0, F), DFA)
    except ValueError:
        return False


def make_an_nfa(Q: Set[S], Sigma: Set[str], delta: SetsOfMoves[S], q0: S, F: Set[S]) -> bool:
    """Whether NFA takes these parts, and does not refuse them with a ValueError."""
    try:
        return isinstance(NFA(Q, Sigma, delta, q0, F), NFA)
    except ValueError:
        return False


def where_runs_end(M: DFA[S] | NFA[S], w: Word) -> frozenset[S]:
    """The last state of each run that spells w. A run starts in q0, and goes on by an ε-move or by the next symbol."""
    edges = M.edges()
    ends = {M.q0}
    for i in range(len(w) + 1):
        for _ in M.Q:
            ends |= {r for q, a, r in edges if q in ends and a is EPSILON}
        if i < len(w):
            ends = {r for q, a, r in edges if q in ends and a == w[i]}
    return frozenset(ends)


def where_epsilon_leads(N: NFA[S], p: S) -> frozenset[S]:
    """The end of each path of zero or more ε-moves from p."""
    found = {p}
    for _ in N.Q:
        found |= {r for q in found for r in N.delta[q, EPSILON]}
    return frozenset(found)


def after(D: DFA[S], q: S, w: Word) -> S:
    """Where a word over Σ leads from q."""
    return D.delta[after(D, q, w[:-1]), w[-1]] if w else q


def every_word(D: DFA[S]) -> list[Word]:
    """Σ*. When it is run it stops at |Q| symbols, which are enough to reach any state or to tell any two apart."""
    return words(D.Sigma, len(D.Q))


def splits(w: Word) -> list[tuple[Word, Word]]:
    """Each (u, v) with uv = w."""
    return [(w[:i], w[i:]) for i in range(len(w) + 1)]


def is_before(u: Word, v: Word) -> bool:
    """u is shorter, or as long and earlier in the dictionary."""
    return (len(u), u) < (len(v), v)
