"""Whether a subject's answer is right. There is a judge for each sort of answer, and the textbook core decides."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import cast

from .. import confirmed, engine, textbook
from ..engine.equivalence import pairs_within
from ..engine.expressions import size
from ..engine.machines import is_deterministic
from ..formats.json import from_data, lists_states
from ..formats.reading.document import Document, Options
from ..formats.regex import parse_pattern
from ..grade import answers
from ..grade.shapes import misfits
from ..messages import InputError, OverLimit
from ..notation.names import State
from ..notation.words import spell_word
from ..textbook import NFA, Word
from . import expected
from .cases import word_lists
from .cases.case import Case, Json

# No answer may stall the judge. One that is past these limits fails, as one that is too long to be read does.
MAX_CELLS = 1_000_000
MAX_PAIRS = 50_000  # Of subsets. No request has more than a fifth as many subsets of its own.
MAX_COUNTED = 5_000  # States that counts such as {99} may add to the NFA of a pattern.
_AN_AUTOMATON = 'an object such as {"transitions": [["p", "a", "q"]], "start": "p", "accept": ["q"]}'
SEND_STATES = 'with no symbols there are no transitions to name the subsets: list them all under the key "states"'
_A_PATTERN = '{"pattern": text}, with null for the empty language'


@dataclass(frozen=True)
class Answer:
    """What a subject answered to a request, and the shape that is expected of it."""

    case: Case
    request: Json
    value: object
    expect: str


@dataclass(frozen=True)
class Finding:
    """What is wrong with an answer. `expected` is the right verdict: on the word, if there is one."""

    kind: str
    problems: list[str]
    word: tuple[str, ...] | None = None
    expected: bool | None = None
    said: Mapping[tuple[str, ...], bool] = field(default_factory=dict)  # The subject's verdicts on some words.
    symptom: object = None  # What findings of this kind have in common if they have one cause.


def too_large(error: OverLimit) -> Finding:
    """The finding for an answer that is past one of the judge's limits."""
    return Finding("flood", [f"the answer is too large to judge: {error.message.cause}"])


def _malformed(wanted: str, error: InputError | None = None) -> Finding:
    where = [str(error)] if error else []
    return Finding("malformed", [*where, f"the answer should be {wanted}"])


def _counterexample(wanted: NFA[State], given: NFA[State]) -> tuple[str, ...] | None:
    """The least word on which the two differ. The textbook works alone where the answer has few subsets."""
    is_small = len(given.Q) <= 200
    if len(given.Q) <= 10 or (is_small and (is_deterministic(given) or pairs_within(wanted, given, 500))):
        return textbook.counterexample(wanted, given)
    return confirmed.counterexample(wanted, given, MAX_PAIRS)


def automaton(answer: Answer, wanted: NFA[State] | None = None, called: str = "NFA") -> Finding | None:
    """Judge an automaton against the language of `wanted`, or else of the request's own NFA."""
    case = answer.case
    try:
        given = from_data(answer.value, Options(literal_labels=True, max_cells=MAX_CELLS))
    except OverLimit:
        raise
    except InputError as error:
        return _malformed(_AN_AUTOMATON, error if isinstance(answer.value, tuple) else None)
    question = Document(wanted or case.nfa, fresh_start="starts" in case.json)
    result = answers.judge(question, given, answer.expect, _counterexample, read_names=False, called=called)
    if (w := result.counterexample) is not None:
        said = {word: engine.accepts(given.nfa, word) for word in [w, *word_lists.short(case)]}
        return Finding("wrong-language", result.problems, w, not said[w], said)
    if result:
        return None
    if answer.expect == "powerset" and not case.alphabet and not lists_states(answer.value):
        return Finding("wrong-shape", [SEND_STATES], symptom=SEND_STATES)
    return Finding("wrong-shape", result.problems, symptom=result.faults[0].kind)


def construction(operation: str, called: str, answer: Answer) -> Finding | None:
    """Judge the automaton that is the result of a regular operation."""
    return automaton(answer, expected.CONSTRUCTIONS[operation](*answer.case.nfas), called)


def from_regex(answer: Answer) -> Finding | None:
    """Judge an automaton for the request's pattern."""
    return automaton(answer, expected.from_regex(answer.case.regex), "pattern")


def minimal(answer: Answer) -> Finding | None:
    """Judge a DFA, which has to be minimal whatever else is expected of it."""
    finding = automaton(answer, called="DFA")
    if finding or answer.expect == "minimal":
        return finding
    faults = list(misfits(from_data(answer.value), "minimal", answer.case.nfa.Sigma))
    return Finding("wrong-shape", [fault.cause for fault in faults], symptom=faults[0].kind) if faults else None


def each_word(answer: Answer) -> Finding | None:
    """Judge a verdict on each of the request's words, by its NFA or its pattern."""
    case, value, asked = answer.case, answer.value, answer.request["words"]
    if not isinstance(value, list) or [type(x) for x in value] != [bool] * len(asked):
        return _malformed(f"an array of {len(asked)} booleans, one a word")
    holds: Callable[[Word], bool] = case.nfa.accepts if case.machines else case.regex.matches
    said = dict(zip(asked, value, strict=True))
    for w in asked:
        if holds(w) != said[w]:
            fault = answers.disagreement("NFA" if case.machines else "pattern", w, holds(w), frozenset(case.alphabet))
            return Finding("wrong-language", [fault.cause], w, holds(w), said)
    return None


def comparison(
    witness: Callable[[NFA[State], NFA[State]], tuple[str, ...] | None], if_none: str, answer: Answer
) -> Finding | None:
    """Judge true or false. It should be true unless `witness` finds a word, which is in just one of the languages."""
    left, right = answer.case.nfas
    if not isinstance(answer.value, bool):
        return _malformed("true or false")
    w = witness(left, right)
    if answer.value == (w is None):
        return None
    if w is None:
        return Finding("wrong-verdict", [f"{if_none}, but the answer is false"], None, True)
    problem = f"only {'left' if left.accepts(w) else 'right'} accepts {spell_word(w, left.Sigma)}"
    return Finding("wrong-verdict", [f"{problem}, but the answer is true"], w, False)


def pattern(answer: Answer) -> Finding | None:
    """Judge a pattern for the request's NFA."""
    N = answer.case.nfa
    text = dict(answer.value).get("pattern", False) if isinstance(answer.value, tuple) else False
    if text is not None and not isinstance(text, str):
        return _malformed(_A_PATTERN)
    try:
        R = textbook.EmptySet() if text is None else parse_pattern(text.replace("(?:", "("), empty_is_epsilon=True)
    except OverLimit:
        raise
    except InputError as error:
        return Finding("malformed", [f"in the pattern {text!r:.200}, {error.message.place}: {error.message.cause}"])
    states, _, _ = size(R)
    if states > 4 * len(text or "") + MAX_COUNTED:
        raise OverLimit(f"with its counts written out, the pattern's NFA has {states:,} states")
    given = cast(NFA[State], confirmed.from_regex(R, max_cells=MAX_CELLS))
    if (w := _counterexample(N, given)) is None:
        return None
    is_accepted = N.accepts(w)
    if confirmed.accepts(given, w) == is_accepted:
        raise confirmed.Disagreement(f"running the two machines does not confirm the counterexample {w}")
    problem = answers.disagreement("NFA", w, is_accepted, N.Sigma).cause
    return Finding("wrong-language", [problem], w, is_accepted, {w: not is_accepted})


def has_all_subsets(case: Case, value: object) -> bool:
    """Whether a right DFA has a state for each subset, though words reach at most half of them."""
    n = len(case.json["states"])
    if not isinstance(value, tuple) or not 3 <= n <= 5 or case.has_more_subsets_than(2 ** (n - 1)):
        return False
    return len(from_data(value).nfa.Q) == 1 << n


def surplus(case: Case, value: object) -> tuple[int, int] | None:
    """A right DFA's reachable states, and the reachable subsets, if it has more of them than even a trap explains."""
    if not isinstance(value, tuple) or len(case.json["states"]) <= 2:
        return None
    D = engine.determinize(from_data(value).nfa)
    states = sum(bool(D.subset(i)) for i in range(D.size))
    subsets = engine.determinize(case.nfa).size
    return (states, subsets) if states > subsets + 1 else None
