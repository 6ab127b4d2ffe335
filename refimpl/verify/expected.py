"""What each operation should give, by `textbook` where it can. The judges and the reference subjects share this."""

from collections.abc import Callable

from .. import engine, textbook
from ..engine.expressions import size
from ..engine.machines import renamed
from ..notation.names import State, exact
from ..textbook import DFA, NFA, complement, counterexample, determinize_reachable, intersect
from ..textbook.automata import S
from ..textbook.printing import order


def _plain(M: DFA[S] | NFA[S]) -> NFA[State]:
    """M with numbers for states, which any format can hold."""
    in_order = sorted(M.Q, key=lambda q: (order(q), exact(q)))
    number: dict[S, State] = {q: i for i, q in enumerate(in_order)}
    return renamed(M, number)


def _intersect(N1: NFA[State], N2: NFA[State]) -> NFA[State]:
    return _plain(intersect(determinize_reachable(N1), determinize_reachable(N2)))


def _difference(N1: NFA[State], N2: NFA[State]) -> NFA[State]:
    return _plain(intersect(determinize_reachable(N1), complement(determinize_reachable(N2))))


CONSTRUCTIONS: dict[str, Callable[..., NFA[State]]] = {
    "complement": lambda N: _plain(complement(determinize_reachable(N))),
    "reverse": lambda N: _plain(textbook.reverse(N)),
    "star": lambda N: _plain(textbook.star(N)),
    "union": lambda N1, N2: _plain(textbook.union(N1, N2)),
    "intersect": _intersect,
    "difference": _difference,
    "concatenate": lambda N1, N2: _plain(textbook.concatenate(N1, N2)),
}


def from_regex(R: textbook.Regex) -> NFA[State]:
    """The textbook copies the NFA at each operator, so the engine builds the few that have over 100 states."""
    states, _, _ = size(R)
    return _plain(textbook.from_regex(R)) if states <= 100 else _plain(engine.from_regex(R))


def not_included(left: NFA[State], right: NFA[State]) -> tuple[str, ...] | None:
    """The least word that right has and left lacks."""
    return counterexample(left, textbook.union(left, right))
