"""Whether one automaton is a right answer to a question: it has the same language, and the shape asked for."""

from collections import deque
from collections.abc import Callable
from itertools import islice

from .. import confirmed, textbook
from ..engine.machines import is_deterministic
from ..formats.reading.document import Document
from ..messages import Message
from ..notation.names import State, braces, natural, spell, speller
from ..notation.words import spell_word
from ..textbook import NFA, E, Word
from . import construction, powerset
from .results import Result
from .shapes import CONSTRUCTIONS, SHAPES, misfits, too_many

Decide = Callable[[NFA[State], NFA[State]], tuple[str, ...] | None]
MAX_SEARCHED = 2_000_000  # Cells of δ that the search for a word against several readings may look at.
RUN_ENDS = 12  # States shown at each end of a long run.


def judge(
    question: Document,
    answer: Document,
    expect: str,
    decide: Decide = textbook.counterexample,
    read_names: bool = True,
    at_most: int | None = None,
    called: str = "NFA",
) -> Result:
    """PASS or FAIL, for one reading of an answer. `called` is what messages call the question.

    Without `read_names`, a state that is a string is never taken to spell a subset.
    """
    N = question.nfa
    A = answer.nfa
    faults = list(misfits(answer, expect, N.Sigma))
    count = powerset.tally if expect == "powerset" else construction.tally
    tally = count(question, answer, read_names) if expect in CONSTRUCTIONS and not faults else None
    faults += [*(tally.faults if tally else ()), *too_many(answer, at_most)]
    score = tally.share if tally and tally.faults else 0
    w = decide(N, A)
    if w is not None:
        is_in_language = confirmed.accepts(N, w)
        if confirmed.accepts(A, w) == is_in_language:
            raise confirmed.Disagreement(f"running the two machines does not confirm the counterexample {w}")
        differs = disagreement(called, w, is_in_language, N.Sigma | A.Sigma)
        return Result("FAIL", [*_symbol_faults(N, A), differs, *faults], score=score, counterexample=w)
    if not faults:
        renamed = ", up to renaming" if tally and not tally.by_name else ""
        shape = "an expression" if answer.regex else SHAPES[expect]
        return Result("PASS", score=1, note=f"{shape}{renamed}, with the same language")
    if all(fault.kind == "size" for fault in faults):
        why = "there are too many states"
    else:
        why = "subsets were merged" if tally and tally.merged else f"the answer is not {SHAPES[expect]}"
    return Result("FAIL", faults, score=score, note=f"the language is right, but {why}")


def foreign_symbols(N: NFA[State], A: NFA[State]) -> list[str]:
    """The symbols that the answer has a move on, and that the question lacks."""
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


def _symbol_faults(N: NFA[State], A: NFA[State]) -> list[Message]:
    foreign = foreign_symbols(N, A)
    if not foreign:
        return []
    theirs = _some(foreign)
    ours = _some(sorted(N.Sigma, key=natural))
    return [
        Message(
            f"the answer uses symbols that the question lacks: {theirs}, where the alphabet is {ours}", kind="symbols"
        )
    ]


def _some(symbols: list[str]) -> str:
    shown = list(map(spell, symbols[:10]))
    return braces(shown if len(symbols) <= 10 else [*shown, "…"])


def disagreement(called: str, w: Word, is_accepted: bool, Sigma: frozenset[str]) -> Message:
    """The problem that the question and the answer differ on the word w."""
    word = spell_word(w, Sigma) if w else "the empty word ε"
    theirs, ours = ("accepts", "rejects") if is_accepted else ("rejects", "accepts")
    return Message(f"the {called} {theirs} {word}, but the answer {ours} it", kind="language")


def spell_run(N: NFA[State], w: Word) -> str:
    """The states after each prefix of w, with the middle of a long run left out."""
    name = speller(N.Q)
    has_one_run = is_deterministic(N)

    def spelt(i: int, R: frozenset[State]) -> str:
        arrow = f"-{spell(w[i - 1])}→ " if i else ""
        if not has_one_run:
            return arrow + name(R)
        return arrow + (name(*R) if R else "(stuck)")

    run = enumerate(confirmed.trace(N, w))
    first = list(islice(run, RUN_ENDS))
    last = deque(run, maxlen=RUN_ENDS)
    gap = ["…"] if len(w) >= 2 * RUN_ENDS else []
    steps = [*(spelt(*step) for step in first), *gap, *(spelt(*step) for step in last)]
    _, end = [*first, *last][-1]
    return f"{' '.join(steps)}  {'accepts' if end & N.F else 'rejects'}"
