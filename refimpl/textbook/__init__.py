"""Sipser, section 1.2, as sets. Read `automata`, then `subsets`; `operations` and `equivalence` build on them."""

from .automata import DFA, EPSILON, NFA, Epsilon, Word
from .equivalence import counterexample
from .operations import concatenate, star, union
from .subsets import E, TooManySubsets, as_nfa, determinize, determinize_reachable, remove_epsilon, step

__all__ = [
    "DFA",
    "EPSILON",
    "NFA",
    "E",
    "Epsilon",
    "TooManySubsets",
    "Word",
    "as_nfa",
    "concatenate",
    "counterexample",
    "determinize",
    "determinize_reachable",
    "remove_epsilon",
    "star",
    "step",
    "union",
]
