"""Whether an answer is right: an automaton, a pattern, a verdict on each word, or one verdict. `textbook` decides."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from .. import engine, textbook
from ..formats.json import from_data
from ..formats.reading.document import Document, Options
from ..formats.regex import parse_pattern
from ..grade import answers
from ..grade.shapes import misfits
from ..notation.errors import InputError
from ..notation.names import State
from ..notation.words import spell_word
from ..textbook import NFA, Word
from .cases import words
from .cases.case import Case

SHORT_PATTERN = 60  # Characters. The textbook's own NFA for a longer one takes too long to build.


@dataclass(frozen=True)
class Finding:
    """What is wrong with an answer. `expected` is the right verdict: on the word, if there is one."""

    kind: str
    problems: list[str]
    word: tuple[str, ...] | None = None
    expected: bool | None = None
    said: Mapping[tuple[str, ...], bool] = field(default_factory=dict)  # The subject's verdicts on some words.


def automaton(case: Case, wanted: NFA[State], value: object, expect: str, called: str = "NFA") -> Finding | None:
    try:
        answer = from_data(value, Options(literal_labels=True))
    except InputError as error:
        return Finding("malformed", [str(error).removesuffix(", or name one with --start")])
    question = Document(wanted, fresh_start="starts" in case.json)
    verdict = answers.judge(question, answer, expect, read_names=False, called=called)
    w = verdict.counterexample
    if w is not None:
        said = {word: answer.nfa.accepts(word) for word in [w, *words.short(case)]}
        return Finding("wrong-language", verdict.problems, w, not said[w], said)
    return Finding("wrong-shape", verdict.problems) if verdict.problems else None


def minimal(case: Case, value: object, expect: str) -> Finding | None:
    """Whatever else is expected, it has to be minimal."""
    finding = automaton(case, case.nfa, value, expect, "DFA")
    if finding or expect == "minimal":
        return finding
    problems = list(misfits(from_data(value), "minimal", case.nfa.Sigma))
    return Finding("wrong-shape", problems) if problems else None


def each_word(
    case: Case, asked: words.Words, holds: Callable[[Word], bool], value: object, called: str
) -> Finding | None:
    if not isinstance(value, list) or [type(x) for x in value] != [bool] * len(asked):
        return Finding("malformed", [f"the answer should be an array of {len(asked)} booleans, one a word"])
    said = dict(zip(asked, value, strict=True))
    for w in asked:
        if holds(w) != said[w]:
            problem = answers.disagreement(called, w, holds(w), frozenset(case.alphabet))
            return Finding("wrong-language", [problem], w, holds(w), said)
    return None


def comparison(case: Case, w: tuple[str, ...] | None, value: object, if_none: str) -> Finding | None:
    """The right answer is true unless there is a word w, which is in just one of the two languages."""
    if not isinstance(value, bool):
        return Finding("malformed", ["the answer should be true or false"])
    if value == (w is None):
        return None
    if w is None:
        return Finding("wrong-verdict", [f"{if_none}, but the answer is false"], None, True)
    side = "left" if case.nfas[0].accepts(w) else "right"
    problem = f"only {side} accepts {spell_word(w, case.nfas[0].Sigma)}, but the answer is true"
    return Finding("wrong-verdict", [problem], w, False)


def pattern(case: Case, value: object) -> Finding | None:
    found = dict(value) if isinstance(value, tuple) else {}
    text = found.get("pattern", False)
    if text is not None and not isinstance(text, str):
        return Finding("malformed", ['the answer should be {"pattern": text}, with null for the empty language'])
    try:
        R = textbook.EmptySet() if text is None else parse_pattern(text.replace("(?:", "("), empty_is_epsilon=True)
    except InputError as error:
        return Finding("malformed", [f"in the pattern {text!r:.200}, {str(error).splitlines()[0]}"])
    if len(text or "") <= SHORT_PATTERN:
        w = textbook.counterexample(case.nfa, textbook.from_regex(R))
    else:
        w = engine.counterexample(case.nfa, engine.from_regex(R))
    if w is None:
        return None
    expected = case.nfa.accepts(w)
    if R.matches(w) == expected:
        raise AssertionError(f"the textbook's matches does not confirm the counterexample {w}")
    problems = [answers.disagreement("NFA", w, expected, case.nfa.Sigma), f"the answer is {text!r:.200}"]
    return Finding("wrong-language", problems, w, expected, {w: not expected})


def surplus(case: Case, value: object) -> tuple[int, int] | None:
    """A right DFA's reachable states, and the reachable subsets, if it has more of them than even a trap explains."""
    if not isinstance(value, tuple) or len(case.json["states"]) <= 2:
        return None
    D = engine.determinize(from_data(value).nfa)
    states = sum(bool(D.subset(i)) for i in range(D.size))
    subsets = engine.determinize(case.nfa).size
    return (states, subsets) if states > subsets + 1 else None
