"""The shapes that `--expect` can ask of an answer, whatever its language."""

from collections.abc import Iterator

from .. import confirmed
from ..formats.reading.document import Document
from ..messages import Kind, Message
from ..notation.names import Label, State, natural, spell, speller
from ..textbook import EPSILON, NFA

SHAPES = {
    "dfa": "a DFA",
    "complete": "a complete DFA",
    "minimal": "a minimal DFA",
    "subset": "the subset construction",
    "powerset": "the subset construction on all of P(Q)",
    "epsilon-free": "an ε-free NFA",
    "nfa": "an automaton",
    "regex": "an expression",
    "any": "an automaton",
}
OF_AUTOMATA = [shape for shape in SHAPES if shape != "regex"]
CONSTRUCTIONS = ("subset", "powerset")  # These are judged cell by cell.
FORMS = ("nfa", "regex", "any")  # These say nothing of states and moves.
Moves = list[tuple[State, Label]]


def misfits(answer: Document, expect: str, Sigma: frozenset[str]) -> Iterator[Message]:
    """How the answer falls short of the shape. Σ is the question's."""
    if expect == "nfa" and answer.regex:
        yield Message("not an automaton: this is an expression, so give states and moves", kind="form")
    if expect == "regex" and not answer.regex:
        yield Message("not an expression: this is an automaton, so give an expression", kind="form")
    if expect in FORMS:
        return
    A = answer.nfa
    Q = A.Q - {A.q0} if answer.fresh_start else A.Q
    epsilon_moves: Moves = [(q, EPSILON) for q in Q if A.delta[q, EPSILON]]
    if expect == "epsilon-free":
        yield from _first(A, epsilon_moves, "not ε-free", "has an ε-move")
        return
    if answer.fresh_start:
        yield Message("not deterministic: it has several start states", kind="not deterministic")
    yield from _first(A, epsilon_moves, "not deterministic", "has an ε-move")
    forks: Moves = [(q, a) for (q, a), R in A.delta.items() if len(R) > 1 and a is not EPSILON]
    yield from _first(A, forks, "not deterministic", "has several targets")
    if expect == "minimal" and not (answer.fresh_start or epsilon_moves or forks):
        yield from _spare_states(A)
    if expect == "complete":
        gaps: Moves = [(q, a) for a in Sigma | A.Sigma for q in Q if not A.delta.get((q, a))]
        yield from _first(A, gaps, "not complete", "has no move")


def too_many(answer: Document, at_most: int | None) -> Iterator[Message]:
    """The problem that an answer has more states than it may, if it has."""
    states = len(answer.nfa.Q) - answer.fresh_start
    if at_most is not None and not answer.regex and states > at_most:
        yield Message(f"it has {states:,} states, and may have at most {at_most:,}", kind="size")


def _spare_states(A: NFA[State]) -> Iterator[Message]:
    """The problems that keep a DFA from being minimal. A missing move leads to ∅, which is not counted as a state."""
    name = speller(A.Q)
    M = confirmed.minimize(confirmed.determinize(A, max_states=len(A.Q) + 1))
    block = {q: i for i in range(M.size) for q in M.subset(i)}
    if unreachable := A.Q - block.keys():
        yield Message(f"not minimal: state {name(min(unreachable, key=natural))} is unreachable", kind="not minimal")
    first: dict[int, State] = {}
    for q in sorted(block, key=natural):
        if first.setdefault(block[q], q) != q:
            yield Message(
                f"not minimal: no word tells the states {name(first[block[q]])} and {name(q)} apart", kind="not minimal"
            )
            return


def _first(A: NFA[State], cells: Moves, kind: Kind, fault: str) -> Iterator[Message]:
    """One problem that stands for all of these cells."""
    if not cells:
        return
    q, a = min(cells, key=lambda cell: (natural(cell[0]), natural(cell[1])))
    problem = f"{kind}: state {speller(A.Q)(q)} {fault}"
    if a is not EPSILON:
        problem += f" on {spell(a)}"
    if len(cells) > 1:
        problem += f" (and {len(cells) - 1} more like it)"
    yield Message(problem, kind=kind)
