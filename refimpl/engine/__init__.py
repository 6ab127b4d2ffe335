"""The textbook's answers on large automata, fast. The tests hold every function here to its twin in `textbook`."""

from .equivalence import counterexample
from .minimal import minimize
from .moves import accepts, move, remove_epsilon, trace
from .search import NumberedDFA, Progress, determinize

__all__ = [
    "NumberedDFA",
    "Progress",
    "accepts",
    "counterexample",
    "determinize",
    "minimize",
    "move",
    "remove_epsilon",
    "trace",
]
