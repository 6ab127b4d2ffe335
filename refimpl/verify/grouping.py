"""From many failures to a few reports: one for each bug, as far as the evidence tells bugs apart."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property

from . import mistakes
from .cases.case import SHAPE_TAGS, Case
from .trial import Failure, Trial

MAX_SHRUNK = 6  # Failures that are shrunk, for each operation.
# Each of the other tags points to one cause.
_ORDINARY = {"epsilon", "empty-alphabet", "starts", "counted", "repeats", *SHAPE_TAGS}


def _symptom(failure: Failure) -> object:
    """What failures of one kind have in common if they have one cause."""
    finding = failure.finding
    if finding.kind == "crash":  # The name of the exception, and the place that Python gives for it.
        said = failure.last_words
        return re.findall(r"\b\w+(?:Error|Exception)\b", said)[-1:], re.findall(r'File ".*", line \d+', said)[-1:]
    if finding.kind == "wrong-shape":
        return finding.problems[0].partition(":")[0] if finding.problems[0].startswith("not ") else None
    return finding.expected


def _outline(failure: Failure) -> object:
    case = failure.case
    return [(len(M["states"]), len(M["transitions"])) for M in case.machines] or case.json["pattern"]


@dataclass
class Group:
    """Failures that seem to have the cause of `shown`, which is the smallest form of the first."""

    operation: str
    shown: Failure
    cases: list[str] = field(default_factory=list)
    models: list[str] = field(default_factory=list)  # The classic mistakes that explain every one of them.
    likely: str | None = None

    @property
    def is_erratic(self) -> bool:
        return not self.shown.reply.recurs or bool(self.shown.reply.before)

    def covers(self, failure: Failure) -> bool:
        needed = self.shown.case.tags
        if failure.finding.kind == "crash":  # The exception says more than the shape of the machine does.
            needed = needed.difference(SHAPE_TAGS)
        if failure.finding.kind != self.shown.finding.kind or not needed <= failure.case.tags:
            return False
        if self.models:
            return not set(self.models).isdisjoint(mistakes.explaining(failure.case, failure.finding.said))
        if self.is_erratic or (self.shown.case.tags - _ORDINARY and failure.finding.kind != "crash"):
            return True
        return _symptom(failure) == _symptom(self.shown)

    def is_like(self, other: "Group") -> bool:
        """Whether two shrunk failures have one cause. A wrong arrow errs either way, by which states accept."""
        if self.covers(other.shown) or (self.is_erratic and other.is_erratic):
            return True
        both_wrong = self.shown.finding.kind == other.shown.finding.kind == "wrong-language"
        return both_wrong and not self.models and not other.models and _outline(self.shown) == _outline(other.shown)

    def add(self, failure: Failure) -> None:
        self.cases.append(failure.case.id)
        if self.models:
            explaining = mistakes.explaining(failure.case, failure.finding.said)
            self.models = [model for model in self.models if model in explaining] or self.models
            self.likely = self.models[0]


class Grouping:
    def __init__(self, trial: Trial, passed: Sequence[Case]) -> None:
        self.trial = trial
        self.passed = passed  # Some of the cases that passed.
        self.groups: list[Group] = []
        self.shrunk = 0

    def add(self, failure: Failure, may_ask: bool = True) -> None:
        group = self._covering(failure)
        if group is None and may_ask and self.shrunk < MAX_SHRUNK:
            self.shrunk += 1
            new = self._new_group(failure)
            group = next((known for known in self.groups if known.is_like(new)), None)
            if group is None:
                group = new
                self.groups.append(new)
        if group is None:
            group = next((g for g in self.groups if g.shown.finding.kind == failure.finding.kind), None)
        if group is None:
            before = failure.reply.before if failure.reply.trouble else ()
            group = Group(self.trial.name, replace(failure, reply=replace(failure.reply, before=before)))
            self.groups.append(group)
        group.add(failure)

    def _covering(self, failure: Failure) -> Group | None:
        return next((group for group in self.groups if group.covers(failure)), None)

    @cached_property
    def _ruled_out(self) -> set[str]:
        return mistakes.ruled_out(self.passed)

    def _new_group(self, failure: Failure) -> Group:
        trial = self.trial
        if failure.reply.trouble and (failure.reply.before or not failure.reply.recurs):
            return Group(trial.name, failure)
        alone = failure if failure.reply.trouble else trial.again(failure)
        if alone is None:
            return Group(trial.name, trial.with_history(failure))
        first: Failure = alone

        def is_alike(other: Failure) -> bool:
            """Shrinking must not slip from this bug into one that is known."""
            if other.finding.kind != first.finding.kind or self._covering(other):
                return False
            return other.finding.kind == "wrong-language" or _symptom(other) == _symptom(first)

        shrunk, is_smallest = trial.shrink(first, is_alike)
        shown = first if shrunk is first else trial.again(shrunk)
        if shown is None:
            return Group(trial.name, first)
        return self._explained(shown, is_smallest)

    def _explained(self, shown: Failure, is_smallest: bool) -> Group:
        case = shown.case
        finding = shown.finding
        group = Group(self.trial.name, shown)
        if not case.tags <= _ORDINARY:  # The classic mistakes care nothing for names or size.
            group.likely = mistakes.by_tags(case, finding.kind) if is_smallest else None
        elif mistakes.never_ends(case, finding.kind, shown.last_words, self.passed):
            group.likely = "the closure never ends on an ε-cycle" if is_smallest else None
        elif self.trial.name in mistakes.MODELLED:
            group.models = [model for model in mistakes.explaining(case, finding.said) if model not in self._ruled_out]
        return group
