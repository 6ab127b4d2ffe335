"""What is asked of a subject about one case, and whether its reply is right. The judge is `textbook`."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from itertools import chain, islice, product
from random import Random
from typing import Any

from ..formats.document import Document, InputError
from ..formats.json import from_data
from ..grade.answers import disagreement, judge
from ..textbook import NFA, counterexample
from .cases import Case, Json
from .subject import Reply

OPERATIONS = {"determinize": "dfa", "remove-epsilon": "epsilon-free", "accepts": "any"}  # And their default shapes.
_NOTHING = NFA.from_edges([], "q0", [])


@dataclass(frozen=True)
class Failure:
    case: Case
    reply: Reply
    kind: str
    problems: list[str]
    word: tuple[str, ...] | None = None
    said: Mapping[tuple[str, ...], bool] = field(default_factory=dict)  # The subject's verdicts on some words.


def _short_words(case: Case) -> list[tuple[str, ...]]:
    return list(islice(chain.from_iterable(product(case.json["alphabet"], repeat=n) for n in range(4)), 15))


def _words(case: Case) -> list[tuple[str, ...]]:
    """The shortest words, a shortest accepted one, and what random walks spell, with a near miss of each."""
    n = len(case.json["states"])
    if n <= 2 and len(case.json["alphabet"]) <= 2:
        return _short_words(case)
    words, rng = {*_short_words(case), counterexample(case.nfa, _NOTHING) or ()}, Random(0)
    moves: dict[Any, list[tuple[str, Any]]] = {}
    for q, a, r in case.json["transitions"]:
        moves.setdefault(q, []).append((a, r))
    for _ in range(min(3 * n + len(case.json["alphabet"]), 60)):
        q, w = case.json["start"], tuple[str, ...]()
        for _ in range(rng.randint(1, 3 * n)):
            a, q = rng.choice(moves.get(q, [("", q)]))
            w += (a,) if a else ()
            if q in case.nfa.F and rng.random() < 0.3:
                break
        words |= {w, (*w[:-1], rng.choice(case.json["alphabet"]))} if w else set()
    return sorted(words, key=lambda w: (len(w), w))


@dataclass(frozen=True)
class Operation:
    name: str
    expect: str

    def request(self, case: Case) -> Json:
        return {**case.json, "words": _words(case)} if self.name == "accepts" else case.json

    def failure(self, case: Case, request: Json, reply: Reply) -> Failure | None:
        """What is wrong with the reply, if anything."""
        if reply.trouble:
            return Failure(case, reply, reply.trouble, [reply.detail])
        if self.name == "accepts":
            return _judge_verdicts(case, request["words"], reply)
        try:
            answer = from_data(reply.value)
        except InputError as error:
            return Failure(case, reply, "malformed", [str(error).removesuffix(", or name one with --start")])
        verdict = judge(Document(case.nfa), answer, self.expect, read_names=False)
        if (w := verdict.counterexample) is not None:
            said = {word: answer.nfa.accepts(word) for word in [w, *_short_words(case)]}
            return Failure(case, reply, "wrong-language", verdict.problems, w, said)
        return Failure(case, reply, "wrong-shape", verdict.problems) if verdict.problems else None


def _judge_verdicts(case: Case, words: list[tuple[str, ...]], reply: Reply) -> Failure | None:
    if not isinstance(reply.value, list) or [type(x) for x in reply.value] != [bool] * len(words):
        return Failure(
            case, reply, "malformed", [f"the answer should be an array of {len(words)} booleans, one a word"]
        )
    said = dict(zip(words, reply.value, strict=True))
    w = next((w for w in words if case.nfa.accepts(w) != said[w]), None)
    return None if w is None else Failure(case, reply, "wrong-language", [disagreement(case.nfa, w)], w, said)
