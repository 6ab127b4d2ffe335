"""Is this automaton a right answer for that NFA: the same language, and the shape asked for?"""

from collections.abc import Callable
from dataclasses import dataclass

from .. import engine, textbook
from ..formats.document import Document, Label, State
from ..formats.names import natural, spell, speller
from ..formats.words import spell_word
from ..textbook import EPSILON, NFA, Word
from .slips import slips

SHAPES = {
    "dfa": "a DFA",
    "complete": "a complete DFA",
    "subset": "the subset construction",
    "epsilon-free": "an ε-free NFA",
    "any": "an automaton",
}
Decide = Callable[[NFA[State], NFA[State]], tuple[str, ...] | None]


@dataclass(frozen=True)
class Verdict:
    """The answer is right exactly when there are no problems. A counterexample is one of them."""

    counterexample: tuple[str, ...] | None
    problems: list[str]


def judge(
    question: Document, answer: Document, expect: str, decide: Decide = textbook.counterexample, read_names: bool = True
) -> Verdict:
    """Judge an answer. Without `read_names`, a state that is a string is never taken to spell a subset."""
    N, A = question.nfa, answer.nfa
    problems = _shape(answer, expect, N.Sigma)
    if expect == "subset" and not problems:
        problems = slips(question, answer, read_names)
    w = decide(N, A)
    if w is not None:
        if N.accepts(w) == A.accepts(w):
            raise AssertionError(f"the textbook's accepts does not confirm the counterexample {w}")
        problems.insert(0, disagreement(N, w, A.Sigma))
    return Verdict(w, problems)


def disagreement(N: NFA[State], w: Word, Sigma: frozenset[str] = frozenset()) -> str:
    word = spell_word(w, N.Sigma | Sigma) if w else "the empty word ε"
    ours, theirs = ("accepts", "rejects") if N.accepts(w) else ("rejects", "accepts")
    return f"the NFA {ours} {word}, but the answer {theirs} it"


def _shape(answer: Document, expect: str, Sigma: frozenset[str]) -> list[str]:
    A = answer.nfa
    if expect == "any":
        return []
    ours = {A.q0} if answer.fresh_start else set()
    found: dict[str, list[tuple[State, Label]]] = {}
    found["has an ε-move"] = [(q, EPSILON) for q in A.Q - ours if A.delta[q, EPSILON]]
    if expect != "epsilon-free":
        found["has several targets"] = [(q, a) for (q, a), R in A.delta.items() if len(R) > 1 and a is not EPSILON]
    if expect == "complete":
        found["has no move"] = [(q, a) for a in Sigma | A.Sigma for q in A.Q - ours if not A.delta.get((q, a))]
    problems = ["not deterministic: it has several start states"] if ours and expect != "epsilon-free" else []
    for what, cells in found.items():
        if cells:
            q, a = min(cells, key=lambda cell: (natural(cell[0]), natural(cell[1])))
            kind = "complete" if what == "has no move" else "ε-free" if expect == "epsilon-free" else "deterministic"
            on, more = (
                f" on {spell(a)}" * (a is not EPSILON),
                f" (and {len(cells) - 1} more like it)" * (len(cells) > 1),
            )
            problems.append(f"not {kind}: state {speller(A.Q)(q)} {what}{on}{more}")
    return problems


def spell_run(N: NFA[State], w: Word) -> str:
    """The states after each prefix of w, with the middle of a long run left out."""
    name, runs = speller(N.Q), list(engine.trace(N, w))
    single = all(len(R) <= (a is not EPSILON) for (_, a), R in N.delta.items())

    def at(i: int) -> str:
        states = (name(*runs[i]) if runs[i] else "(stuck)") if single else name(runs[i])
        return f"-{spell(w[i - 1])}→ {states}" if i else states

    shown = range(len(runs))
    steps = map(at, shown) if len(runs) <= 24 else [*map(at, shown[:12]), "…", *map(at, shown[-12:])]
    return f"{' '.join(steps)}  {'accepts' if runs[-1] & N.F else 'rejects'}"
