"""From many failures to a few reports: one for each bug, as far as the evidence tells bugs apart."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import repeat

from . import mistakes
from .cases.case import SHAPE_TAGS, Case
from .cases.vectors import VECTORS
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
    return finding.symptom or finding.expected


def _outline(failure: Failure) -> object:
    """The sizes of a failure's machines, or its pattern."""
    case = failure.case
    return [(len(M["states"]), len(M["transitions"])) for M in case.machines] or case.json["pattern"]


@dataclass
class Group:
    """Failures that seem to have the cause of `shown`, which is the smallest form of the first."""

    operation: str
    shown: Failure
    cases: list[str] = field(default_factory=list)
    suspects: list[str] = field(default_factory=list)  # The classic mistakes that explain every one of them.
    likely: str | None = None

    @property
    def is_erratic(self) -> bool:
        """Whether the failure does not come back when its case is sent alone."""
        return not self.shown.reply.recurs or bool(self.shown.reply.before)

    def covers(self, failure: Failure) -> bool:
        """Whether a failure seems to have this group's cause."""
        needed = self.shown.case.tags
        if failure.finding.kind == "crash":  # The exception says more than the shape of the machine does.
            needed = needed.difference(SHAPE_TAGS)
        if failure.finding.kind != self.shown.finding.kind or not needed <= failure.case.tags:
            return False
        if self.suspects:
            return not set(self.suspects).isdisjoint(mistakes.explaining(failure.case, failure.finding.said))
        if self.is_erratic or (self.shown.case.tags - _ORDINARY and failure.finding.kind != "crash"):
            return True
        return _symptom(failure) == _symptom(self.shown)

    def is_like(self, other: "Group") -> bool:
        """Whether two shrunk failures have one cause. One wrong arrow may add words or lose them, so sizes decide."""
        if self.covers(other.shown) or (self.is_erratic and other.is_erratic):
            return True
        both_wrong = self.shown.finding.kind == other.shown.finding.kind == "wrong-language"
        return both_wrong and not self.suspects and not other.suspects and _outline(self.shown) == _outline(other.shown)

    def add(self, failure: Failure) -> None:
        self.cases.append(failure.case.id)
        if self.suspects:
            explaining = mistakes.explaining(failure.case, failure.finding.said)
            self.suspects = [mistake for mistake in self.suspects if mistake in explaining] or self.suspects
            self.likely = self.suspects[0] if len(self.suspects) == 1 else None


class Grouping:
    """Sorts the failures of one operation into groups, shrinking the first of each."""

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

    def _suspects(self, shown: Failure) -> list[str]:
        """The classic mistakes that best explain a failure. A mistake must not predict a failure where a case passed.

        A run may have had few cases, so the fixed ones are asked too. Those that fail may favour one mistake.
        """
        explaining = mistakes.explaining(shown.case, shown.finding.said)
        vectors = [replace(v, has_shape_tags=shown.case.has_shape_tags) for v in VECTORS if explaining]
        probes = [vector for vector in vectors if vector.tags <= shown.case.tags]
        asked = list(self.trial.exchanges(probes, repeat(shown.reply.hash_seed), hurry=True))
        passed = [each.case for each in asked if each.finding is None and each.unsupported is None]
        ruled_out = mistakes.ruled_out([*self.passed, *passed]) if explaining else set()
        support = Counter({mistake: 0 for mistake in explaining if mistake not in ruled_out})
        for each in asked:
            support.update(support.keys() & mistakes.explaining(each.case, each.finding.said if each.finding else {}))
        return [mistake for mistake in support if support[mistake] == max(support.values())]

    def _new_group(self, failure: Failure) -> Group:
        trial = self.trial
        if failure.reply.trouble and (failure.reply.before or not failure.reply.recurs):
            return Group(trial.name, failure)
        alone = failure if failure.reply.trouble else trial.again(failure)
        if alone is None:
            return Group(trial.name, trial.with_history(failure))
        first: Failure = alone

        def is_alike(other: Failure) -> bool:
            """Whether a smaller failure has this bug, and not another that is known already."""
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
        elif self.trial.name in mistakes.DIAGNOSED:
            group.suspects = self._suspects(shown)
        return group
