"""The NFA of Lemma 1.55 in linear time, where the textbook copies a machine at each operator."""

from collections.abc import Iterable

from ..messages import require_cells
from ..textbook import EPSILON, NFA, Concatenation, EmptySet, EmptyWord, Epsilon, Regex, Star, Symbol, Union


class _Parts:
    def __init__(self) -> None:
        self.states: list[str] = []
        self.edges: list[tuple[str, str | Epsilon, str]] = []

    def _new_state(self) -> str:
        self.states.append(f"q{len(self.states)}")
        return self.states[-1]

    def add(self, R: Regex) -> tuple[str, list[str]]:
        """Add the states and arrows for R. Returns its start state and its accepting states."""
        if isinstance(R, Concatenation):
            start, middle = self.add(R.R1)
            second, accept = self.add(R.R2)
            self.edges += [(q, EPSILON, second) for q in middle]
            return start, accept
        start = self._new_state()
        match R:
            case Symbol(a):
                accept = [self._new_state()]
                self.edges.append((start, a, accept[0]))
            case EmptyWord():
                accept = [start]
            case EmptySet():
                accept = []
            case Union(R1, R2):
                accept = []
                for first, last in self.add(R1), self.add(R2):
                    self.edges.append((start, EPSILON, first))
                    accept += last
            case Star(R1):
                first, last = self.add(R1)
                accept = [start, *last]
                self.edges += [(q, EPSILON, first) for q in accept]
            case _:
                raise TypeError(f"{R!r} is not a Regex: make one with parse_regex(text) or to_regex(machine)")
        return start, accept


def layout(R: Regex) -> tuple[list[tuple[str, str | Epsilon, str]], str, list[str], list[str]]:
    """The arrows, the start, the accepting states and all states, in the order in which they are made."""
    parts = _Parts()
    start, accept = parts.add(R)
    return parts.edges, start, accept, parts.states


def size(R: Regex) -> tuple[int, int, int]:
    """How many states, accepting states and arrows the NFA of R has, without building it."""
    match R:
        case Union(R1, R2):
            (states1, accepting1, arrows1), (states2, accepting2, arrows2) = size(R1), size(R2)
            return states1 + states2 + 1, accepting1 + accepting2, arrows1 + arrows2 + 2
        case Concatenation(R1, R2):
            (states1, accepting1, arrows1), (states2, accepting2, arrows2) = size(R1), size(R2)
            return states1 + states2, accepting2, arrows1 + arrows2 + accepting1
        case Star(R1):
            states, accepting, arrows = size(R1)
            return states + 1, accepting + 1, arrows + accepting + 1
        case Symbol():
            return 2, 1, 1
    return 1, int(isinstance(R, EmptyWord)), 0


def from_regex(R: Regex, alphabet: Iterable[str] = (), max_cells: int | None = None) -> NFA[str]:
    """The textbook's `from_regex`, with states q0, q1, … from left to right. Raises OverflowError past `max_cells`."""
    state_count, _, arrow_count = size(R)
    require_cells(state_count, 0, arrow_count, max_cells)
    edges, start, accept, states = layout(R)
    Sigma = {*alphabet, *(a for _, a, _ in edges if a is not EPSILON)}
    require_cells(state_count, len(Sigma), arrow_count, max_cells)
    return NFA.from_edges(edges, start, accept, states=states, alphabet=Sigma)
