"""The engine: fast versions of the textbook core's functions, for large automata. Each must give the core's result."""

from .elimination import to_regex
from .enumeration import first_words
from .equivalence import counterexample
from .expressions import from_regex
from .minimal import minimize
from .moves import accepts, move, remove_epsilon, trace
from .products import complement, intersect
from .search import NumberedDFA, Progress, determinize

__all__ = [
    "NumberedDFA",
    "Progress",
    "accepts",
    "complement",
    "counterexample",
    "determinize",
    "first_words",
    "from_regex",
    "intersect",
    "minimize",
    "move",
    "remove_epsilon",
    "to_regex",
    "trace",
]
