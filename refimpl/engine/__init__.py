"""The textbook's answers on large automata, fast. The tests hold every function here to its twin in `textbook`."""

from .moves import remove_epsilon, trace
from .search import NumberedDFA, Progress, counterexample, determinize

__all__ = ["NumberedDFA", "Progress", "counterexample", "determinize", "remove_epsilon", "trace"]
