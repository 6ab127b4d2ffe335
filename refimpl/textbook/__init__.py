"""Sipser's chapter 1, as sets. Read `automata`, then `subsets`, which is the theorem; the rest builds on them."""

from .automata import DFA, EPSILON, NFA, Epsilon, Word
from .equivalence import counterexample
from .expressions import Concatenation, EmptySet, EmptyWord, Regex, Star, Symbol, Union
from .kleene import from_regex, to_regex
from .minimal import minimize
from .operations import complement, concatenate, intersect, reverse, star, union
from .subsets import E, P, TooManySubsets, as_nfa, determinize, determinize_reachable, remove_epsilon, step

__all__ = [
    "DFA", "EPSILON", "NFA", "Concatenation", "E", "EmptySet", "EmptyWord", "Epsilon", "P", "Regex", "Star",
    "Symbol", "TooManySubsets", "Union", "Word", "as_nfa", "complement", "concatenate", "counterexample",
    "determinize", "determinize_reachable", "from_regex", "intersect", "minimize", "remove_epsilon", "reverse", "star",
    "step", "to_regex", "union",
]  # fmt: skip
