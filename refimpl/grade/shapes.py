"""The shapes that `--expect` can ask of an answer, whatever its language."""

from collections.abc import Iterator

from ..formats.document import Document, Label, State
from ..formats.names import natural, spell, speller
from ..textbook import EPSILON, NFA

SHAPES = {
    "dfa": "a DFA",
    "complete": "a complete DFA",
    "subset": "the subset construction",
    "epsilon-free": "an ε-free NFA",
    "any": "an automaton",
}
Cells = list[tuple[State, Label]]


def misfits(answer: Document, expect: str, Sigma: frozenset[str]) -> Iterator[str]:
    """How the answer falls short of the shape. Σ is the question's."""
    if expect == "any":
        return
    A = answer.nfa
    Q = A.Q - {A.q0} if answer.fresh_start else A.Q
    epsilon_moves: Cells = [(q, EPSILON) for q in Q if A.delta[q, EPSILON]]
    if expect == "epsilon-free":
        yield from _first(A, epsilon_moves, "ε-free", "has an ε-move")
        return
    if answer.fresh_start:
        yield "not deterministic: it has several start states"
    yield from _first(A, epsilon_moves, "deterministic", "has an ε-move")
    forks: Cells = [(q, a) for (q, a), R in A.delta.items() if len(R) > 1 and a is not EPSILON]
    yield from _first(A, forks, "deterministic", "has several targets")
    if expect == "complete":
        gaps: Cells = [(q, a) for a in Sigma | A.Sigma for q in Q if not A.delta.get((q, a))]
        yield from _first(A, gaps, "complete", "has no move")


def _first(A: NFA[State], cells: Cells, quality: str, fault: str) -> Iterator[str]:
    """One problem that stands for all of these cells."""
    if not cells:
        return
    q, a = min(cells, key=lambda cell: (natural(cell[0]), natural(cell[1])))
    problem = f"not {quality}: state {speller(A.Q)(q)} {fault}"
    if a is not EPSILON:
        problem += f" on {spell(a)}"
    if len(cells) > 1:
        problem += f" (and {len(cells) - 1} more like it)"
    yield problem
