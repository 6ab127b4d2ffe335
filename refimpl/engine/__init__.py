"""The textbook's answers on large automata, fast. Each function here has a twin in `textbook`, and is held to it."""

from .elimination import to_regex
from .equivalence import counterexample
from .expressions import from_regex
from .minimal import minimize
from .moves import accepts, move, remove_epsilon, trace
from .products import complement, intersect
from .search import NumberedDFA, Progress, determinize
from .words import first_words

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
