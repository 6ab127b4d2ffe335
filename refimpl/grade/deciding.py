"""Who decides whether two languages are equal: the proved textbook search if that is quick, and else the engine."""

from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from .. import engine, textbook
from ..notation.names import Label, State
from ..textbook import NFA

QUICK = 200_000  # Members of δ that the textbook may look at, in each machine. That takes a fraction of a second.
MAX_STATES = 10_000  # Beyond this its words grow so long that copying them is slow.


class Decision(NamedTuple):
    counterexample: tuple[str, ...] | None
    decided_by: str


Decide = Callable[[NFA[State], NFA[State]], Decision]


def by_textbook(A: NFA[State], B: NFA[State]) -> Decision:
    return Decision(textbook.counterexample(A, B), "textbook")


def quickly(A: NFA[State], B: NFA[State], max_states: int | None, progress: engine.Progress | None) -> Decision:
    """The engine goes first, as it keeps the limits. Where both finish, they must agree."""
    w = engine.counterexample(A, B, max_states, progress)
    if max(len(A.Q), len(B.Q)) > MAX_STATES:
        return Decision(w, "engine")
    try:
        decision = by_textbook(_metered(A), _metered(B))
    except _NotQuick:
        return Decision(w, "engine")
    if decision.counterexample != w:
        raise AssertionError(f"the textbook finds {decision.counterexample}, but the engine {w}")
    return decision


class _NotQuick(Exception):
    pass


class _MeteredDelta(Mapping[tuple[State, Label], frozenset[State]]):
    """The same δ, until it has been looked at too often. So the proved code runs unchanged, yet can be stopped."""

    def __init__(self, N: NFA[State]) -> None:
        self._delta = N.delta
        self._left = QUICK

    def __getitem__(self, cell: tuple[State, Label]) -> frozenset[State]:
        R = self._delta[cell]
        self._left -= 1 + len(R)
        if self._left < 0:
            raise _NotQuick
        return R

    def __iter__(self) -> Iterator[tuple[State, Label]]:
        return iter(self._delta)

    def __len__(self) -> int:
        return len(self._delta)


def _metered(N: NFA[State]) -> NFA[State]:
    twin: NFA[State] = object.__new__(NFA)  # N has been validated already.
    vars(twin).update(vars(N), delta=_MeteredDelta(N))
    return twin
