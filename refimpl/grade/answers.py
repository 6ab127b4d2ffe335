"""Is this automaton a right answer for that question: the same language, and the shape asked for?"""

from collections import deque
from collections.abc import Callable
from dataclasses import dataclass
from itertools import islice

from .. import confirmed, textbook
from ..formats.reading.document import Document
from ..notation.names import State, braces, natural, spell, speller
from ..notation.words import spell_word
from ..textbook import EPSILON, NFA, Word
from . import slips
from .shapes import SHAPES, misfits, too_many

Decide = Callable[[NFA[State], NFA[State]], tuple[str, ...] | None]
RUN_ENDS = 12  # States shown at each end of a long run.


@dataclass(frozen=True)
class Verdict:
    """The answer is right exactly when there are no problems. A counterexample is one of them."""

    counterexample: tuple[str, ...] | None
    problems: list[str]
    score: float
    note: str | None  # What a pass is worth, or that a failure's language is right.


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
        shape = "an expression" if answer.is_expression else SHAPES[expect]
        return Verdict(None, [], 1, f"{shape}{renamed}, with the same language")
    note = None
    if w is None:
        why = "subsets were merged" if tally and tally.merged else f"the answer is not {SHAPES[expect]}"
        note = f"the language is right, but {'there are too many states' if problems == size else why}"
    return Verdict(w, problems, tally.share if tally and tally.problems else 0, note)


def _foreign_symbols(N: NFA[State], A: NFA[State]) -> list[str]:
    foreign = sorted({a for (_, a), R in A.delta.items() if R and a is not EPSILON} - N.Sigma, key=natural)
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
