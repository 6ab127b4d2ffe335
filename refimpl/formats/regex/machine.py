"""The NFA that `from_regex` makes, with states called q0, q1, …, and in linear time."""

from ...notation.names import Edge
from ...textbook import EPSILON, Concatenation, EmptyWord, Regex, Star, Symbol, Union


class Machine:
    def __init__(self) -> None:
        self.states: list[str] = []
        self.edges: list[Edge] = []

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
        accept = []
        match R:
            case Symbol(a):
                accept = [self._new_state()]
                self.edges.append((start, a, accept[0]))
            case EmptyWord():
                accept = [start]
            case Union(R1, R2):
                for first, last in self.add(R1), self.add(R2):
                    self.edges.append((start, EPSILON, first))
                    accept += last
            case Star(R1):
                first, last = self.add(R1)
                accept = [start, *last]
                self.edges += [(q, EPSILON, first) for q in accept]
        return start, accept
