"""The textbook's answers on large automata, fast. The tests hold every function here to its twin in `textbook`."""

from .moves import move, remove_epsilon, trace
from .search import NumberedDFA, Progress, counterexample, determinize

__all__ = ["NumberedDFA", "Progress", "counterexample", "determinize", "move", "remove_epsilon", "trace"]
