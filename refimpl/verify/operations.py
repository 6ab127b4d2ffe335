"""Each operation is one declaration: its cases, its judge, and what a request adds to a case."""

from collections.abc import Callable
from dataclasses import dataclass

from ..textbook import counterexample
from . import judges, results
from .cases import catalogue, words
from .cases.case import Case, Json
from .cases.catalogue import Catalogue
from .judges import Finding


@dataclass(frozen=True)
class Answer:
    """What a judge is given."""

    case: Case
    request: Json
    value: object
    expect: str


@dataclass(frozen=True)
class Operation:
    cases: Catalogue
    judge: Callable[[Answer], Finding | None]
    shape: str | None = None  # What `--expect` is by default, if the answer is an automaton.
    asked: Callable[[Case], words.Words] | None = None
    unfair: frozenset[str] = frozenset()  # The tags of cases that are never sent.

    def request(self, case: Case) -> Json:
        return case.json | {"words": self.asked(case)} if self.asked else case.json


def _same_language(answer: Answer) -> Finding | None:
    return judges.automaton(answer.case, answer.case.nfa, answer.value, answer.expect)


def _accepts(answer: Answer) -> Finding | None:
    return judges.each_word(answer.case, answer.request["words"], answer.case.nfa.accepts, answer.value, "NFA")


def _minimal(answer: Answer) -> Finding | None:
    return judges.minimal(answer.case, answer.value, answer.expect)


def _construction(name: str, cases: Catalogue, called: str) -> Operation:
    def judge(answer: Answer) -> Finding | None:
        wanted = results.CONSTRUCTIONS[name](*answer.case.nfas)
        return judges.automaton(answer.case, wanted, answer.value, answer.expect, called)

    return Operation(cases, judge, "any")


def _equivalent(answer: Answer) -> Finding | None:
    return judges.comparison(answer.case, counterexample(*answer.case.nfas), answer.value, "the languages are equal")


def _includes(answer: Answer) -> Finding | None:
    w = results.not_included(*answer.case.nfas)
    return judges.comparison(answer.case, w, answer.value, "left accepts all that right does")


def _from_regex(answer: Answer) -> Finding | None:
    return judges.automaton(answer.case, results.from_regex(answer.case.regex), answer.value, answer.expect, "pattern")


def _matches(answer: Answer) -> Finding | None:
    return judges.each_word(answer.case, answer.request["words"], answer.case.regex.matches, answer.value, "pattern")


OPERATIONS = {
    "determinize": Operation(catalogue.NFAS, _same_language, "dfa"),
    "remove-epsilon": Operation(catalogue.NFAS, _same_language, "epsilon-free"),
    "accepts": Operation(catalogue.NFAS, _accepts, asked=words.for_nfa),
    "minimize": Operation(catalogue.DFAS, _minimal, "minimal", unfair=frozenset({"repeats"})),
    "complement": _construction("complement", catalogue.OPERANDS, "complement"),
    "reverse": _construction("reverse", catalogue.OPERANDS, "reversal"),
    "star": _construction("star", catalogue.OPERANDS, "star"),
    "union": _construction("union", catalogue.PAIRS, "union"),
    "intersect": _construction("intersect", catalogue.PAIRS, "intersection"),
    "difference": _construction("difference", catalogue.PAIRS, "difference"),
    "concatenate": _construction("concatenate", catalogue.PAIRS, "concatenation"),
    "equivalent": Operation(catalogue.PAIRS, _equivalent),
    "includes": Operation(catalogue.PAIRS, _includes),
    "from-regex": Operation(catalogue.PATTERNS, _from_regex, "any"),
    "matches": Operation(catalogue.PATTERNS, _matches, asked=words.for_pattern),
    "to-regex": Operation(catalogue.SMALL_OPERANDS, lambda answer: judges.pattern(answer.case, answer.value)),
}
