"""Is this automaton a right answer for that question: the same language, and the shape asked for?"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import islice

from .. import confirmed, textbook
from ..formats.reading.document import Document
from ..notation.names import State, braces, natural, spell, speller
from ..notation.words import spell_word
from ..textbook import EPSILON, NFA, E, Word
from . import slips
from .shapes import SHAPES, misfits, too_many

Decide = Callable[[NFA[State], NFA[State]], tuple[str, ...] | None]
MAX_SEARCHED = 2_000_000  # Cells of δ that the search for a word against several readings may look at.
RUN_ENDS = 12  # States shown at each end of a long run.


@dataclass(frozen=True)
class Verdict:
    """The answer is right exactly when there are no problems. A counterexample is one of them."""

    counterexample: tuple[str, ...] | None
    problems: list[str]
    score: float
    note: str | None  # What a pass is worth, or that a failure's language is right.
    discreet: list[str]  # The problems, in words that give nothing of the model away.

    def with_problem(self, problem: str) -> "Verdict":
        return replace(self, problems=[*self.problems, problem], discreet=[*self.discreet, problem])


def judge(
    question: Document,
    answer: Document,
    expect: str,
    decide: Decide = textbook.counterexample,
    read_names: bool = True,
    at_most: int | None = None,
    called: str = "NFA",
) -> Verdict:
    """Judge an answer. Without `read_names`, a state that is a string is never taken to spell a subset."""
    N = question.nfa
    A = answer.nfa
    problems = list(misfits(answer, expect, N.Sigma))
    tally = None
    if expect == "subset" and not problems:
        tally = slips.tally(question, answer, read_names)
        problems = tally.problems
    size = list(too_many(answer, at_most))
    problems = [*problems, *size]
    w = decide(N, A)
    if w is not None:
        is_in_language = confirmed.accepts(N, w)
        if confirmed.accepts(A, w) == is_in_language:
            raise confirmed.Disagreement(f"running the two machines does not confirm the counterexample {w}")
        problems = [*_foreign_symbols(N, A), disagreement(called, w, is_in_language, N.Sigma | A.Sigma), *problems]
    if not problems:
        renamed = ", up to renaming" if tally and not tally.by_name else ""
        shape = "an expression" if answer.regex else SHAPES[expect]
        return Verdict(None, [], 1, f"{shape}{renamed}, with the same language", [])
    note = None
    if w is None:
        why = "subsets were merged" if tally and tally.merged else f"the answer is not {SHAPES[expect]}"
        note = f"the language is right, but {'there are too many states' if problems == size else why}"
    reworded = tally.discreet if tally else {}
    discreet = [reworded.get(problem, problem) for problem in problems]
    return Verdict(w, problems, tally.share if tally and tally.problems else 0, note, discreet)


def foreign_symbols(N: NFA[State], A: NFA[State]) -> list[str]:
    """Those that the answer has a move on, and the question lacks."""
    return sorted((a for a in A.Sigma - N.Sigma if any(A.delta[q, a] for q in A.Q)), key=natural)


def word_against_all(N: NFA[State], readings: list[NFA[State]]) -> tuple[str, ...] | None:
    """The least word on which every reading differs from N, if a short search finds one."""
    machines = [N, *readings]
    Sigma = sorted(set[str]().union(*(M.Sigma for M in machines)))
    words: dict[tuple[frozenset[State], ...], tuple[str, ...]] = {tuple(E(M, {M.q0}) for M in machines): ()}
    todo = list(words)
    for subsets in islice(todo, MAX_SEARCHED // sum(len(M.delta) for M in machines)):
        wanted, *verdicts = (bool(R & M.F) for M, R in zip(machines, subsets, strict=True))
        if wanted not in verdicts:
            return words[subsets]
        for a in Sigma:
            after = tuple(confirmed.step_on_any(M, R, a) for M, R in zip(machines, subsets, strict=True))
            if after not in words:
                words[after] = (*words[subsets], a)
                todo.append(after)
    return None


def _foreign_symbols(N: NFA[State], A: NFA[State]) -> list[str]:
    foreign = foreign_symbols(N, A)
    if not foreign:
        return []
    theirs = _some(foreign)
    ours = _some(sorted(N.Sigma, key=natural))
    return [f"the answer uses symbols that the question lacks: {theirs}, where the alphabet is {ours}"]


def _some(symbols: list[str]) -> str:
    shown = list(map(spell, symbols[:10]))
    return braces(shown if len(symbols) <= 10 else [*shown, "…"])


def disagreement(called: str, w: Word, is_accepted: bool, Sigma: frozenset[str]) -> str:
    word = spell_word(w, Sigma) if w else "the empty word ε"
    if is_accepted:
        return f"the {called} accepts {word}, but the answer rejects it"
    return f"the {called} rejects {word}, but the answer accepts it"


def spell_run(N: NFA[State], w: Word) -> str:
    """The states after each prefix of w, with the middle of a long run left out."""
    name = speller(N.Q)
    is_deterministic = all(not R if a is EPSILON else len(R) <= 1 for (_, a), R in N.delta.items())

    def spelt(i: int, R: frozenset[State]) -> str:
        arrow = f"-{spell(w[i - 1])}→ " if i else ""
        if not is_deterministic:
            return arrow + name(R)
        return arrow + (name(*R) if R else "(stuck)")

    run = enumerate(confirmed.trace(N, w))
    first = list(islice(run, RUN_ENDS))
    last = deque(run, maxlen=RUN_ENDS)
    gap = ["…"] if len(w) >= 2 * RUN_ENDS else []
    steps = [*(spelt(*step) for step in first), *gap, *(spelt(*step) for step in last)]
    _, end = [*first, *last][-1]
    return f"{' '.join(steps)}  {'accepts' if end & N.F else 'rejects'}"
