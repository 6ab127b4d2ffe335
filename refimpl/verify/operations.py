"""The operations that `verify` can test. Each is one declaration: its cases, its judge, and the shape expected."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from ..textbook import counterexample
from . import expected, judges
from .cases import catalogue, word_lists
from .cases.case import Case, Json
from .cases.catalogue import Catalogue
from .judges import Answer, Finding


@dataclass(frozen=True)
class Operation:
    """What is asked of a subject for one operation, and how its answers are judged."""

    cases: Catalogue
    judge: Callable[[Answer], Finding | None]
    shape: str | None = None  # What `--expect` is by default, if the answer is an automaton.
    asked: Callable[[Case], word_lists.Words] | None = None  # The words that a request adds to a case.
    unfair: frozenset[str] = frozenset()  # The tags of cases that are never sent.

    def request(self, case: Case) -> Json:
        """What the subject is sent for a case."""
        return case.json | {"words": self.asked(case)} if self.asked else case.json


def _construction(name: str, cases: Catalogue, called: str) -> Operation:
    return Operation(cases, partial(judges.construction, name, called), "any")


OPERATIONS = {
    "determinize": Operation(catalogue.NFAS, judges.automaton, "dfa"),
    "remove-epsilon": Operation(catalogue.NFAS, judges.automaton, "epsilon-free"),
    "accepts": Operation(catalogue.NFAS_AND_WORDS, judges.each_word, asked=word_lists.for_nfa),
    "minimize": Operation(catalogue.DFAS, judges.minimal, "minimal", unfair=frozenset({"repeats"})),
    "complement": _construction("complement", catalogue.OPERANDS, "complement"),
    "reverse": _construction("reverse", catalogue.OPERANDS, "reversal"),
    "star": _construction("star", catalogue.OPERANDS, "star"),
    "union": _construction("union", catalogue.PAIRS, "union"),
    "intersect": _construction("intersect", catalogue.PAIRS, "intersection"),
    "difference": _construction("difference", catalogue.PAIRS, "difference"),
    "concatenate": _construction("concatenate", catalogue.PAIRS, "concatenation"),
    "equivalent": Operation(catalogue.COMPARED, partial(judges.comparison, counterexample, "the languages are equal")),
    "includes": Operation(
        catalogue.COMPARED, partial(judges.comparison, expected.not_included, "left accepts all that right does")
    ),
    "from-regex": Operation(catalogue.PATTERNS, judges.from_regex, "any"),
    "matches": Operation(catalogue.PATTERNS_AND_WORDS, judges.each_word, asked=word_lists.for_pattern),
    "to-regex": Operation(catalogue.SMALL_OPERANDS, judges.pattern),
}
