"""Two small things that several folders need of a machine: to rename its states, and to ask if it is a DFA."""

from collections.abc import Iterable, Mapping

from ..textbook import DFA, EPSILON, NFA
from ..textbook.automata import S, T


def renamed(M: DFA[S] | NFA[S], name: Mapping[S, T], alphabet: Iterable[str] = ()) -> NFA[T]:
    """A machine as an NFA in which each state q is called `name[q]`, with any further symbols."""
    edges = [(name[q], a, name[r]) for q, a, r in M.edges()]
    accept = [name[q] for q in M.F]
    return NFA.from_edges(edges, name[M.q0], accept, states=[name[q] for q in M.Q], alphabet={*M.Sigma, *alphabet})


def is_deterministic(N: NFA[S]) -> bool:
    """Whether an NFA has no ε-move, and at most one target for each state and symbol."""
    return all(not R if a is EPSILON else len(R) <= 1 for (_, a), R in N.delta.items())
