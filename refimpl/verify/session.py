"""One run of `verify`: ask, judge, shrink, and group failures so that one bug is one report."""

import time
from collections import Counter
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import count, groupby, islice, repeat
from pathlib import Path

from ..formats import InputError, files
from . import catalogue, mistakes, shrinking
from .cases import Case
from .operations import OPERATIONS, Failure, Operation
from .subject import Subject

BATCH = 1000  # Cases to a process, and so to a hash seed.
MAX_GROUPS = 3
PATIENCE = {"timeout": 50, "flood": 25, "crash": 5, "malformed": 5}  # Out of 100; any other failure uses 1.


@dataclass(frozen=True)
class Plan:
    operation: str = "determinize"
    expect: str | None = None
    effort: str = "default"
    seed: int = 0
    skip: Sequence[str] = ()
    include: Sequence[str] = ()
    only: Sequence[str] = ()  # Case ids.
    known: Sequence[str] = ()  # Case ids or patterns that must keep failing.
    hash_seed: int | None = None
    shrink_seconds: float = 20.0


def read_known(path: str) -> list[str]:
    """The patterns in a list of known failures: one a line, with # for comments."""
    try:
        lines = files.decode(Path(path).read_bytes(), lambda message: None).split("\n")
    except (OSError, InputError) as error:
        raise InputError(f"{path}: cannot be read ({error}): give a text file of case ids") from None
    return [pattern for line in lines if (pattern := line.partition("#")[0].strip())]


@dataclass
class Group:
    """The failures of one kind that have all the tags that `shrunk` needs to fail."""

    shrunk: Failure
    alone: bool  # It fails in a fresh process too.
    cases: list[str] = field(default_factory=list)
    votes: Counter[str] = field(default_factory=Counter)

    def covers(self, failure: Failure) -> bool:
        return failure.kind == self.shrunk.kind and self.shrunk.case.tags <= failure.case.tags

    def mistake(self) -> str | None:
        """The mistake that fits the shrunk case and most of the others."""
        if not self.alone:
            return None
        # The classic mistakes care nothing for names or size, so a failure that needs those fits one only by chance.
        classic = self.shrunk.case.tags <= {"epsilon", "empty-alphabet"}
        fits = mistakes.explaining(self.shrunk.case, self.shrunk.said) if classic else []
        best = max(fits, key=self.votes.__getitem__, default=None)
        if best and 2 * self.votes[best] > len(self.cases):
            return best
        return mistakes.by_tags(self.shrunk.case, self.shrunk.kind)


@dataclass
class Outcome:
    total: int
    passed: Counter[str] = field(default_factory=Counter)  # By family.
    skipped: int = 0
    known: int = 0
    groups: list[Group] = field(default_factory=list)
    mended: list[str] = field(default_factory=list)  # Known failures that no longer fail.

    @property
    def failed(self) -> int:
        return sum(len(group.cases) for group in self.groups)

    @property
    def not_run(self) -> int:
        return self.total - self.passed.total() - self.skipped - self.known - self.failed


class Session:
    def __init__(self, subject: Subject, plan: Plan) -> None:
        self.subject, self.plan = subject, plan
        self.operation = Operation(plan.operation, plan.expect or OPERATIONS[plan.operation])

    def run(self, progress: Callable[[int, int], object] = lambda done, total: None) -> Outcome:
        plan = self.plan
        ids = list(dict.fromkeys(plan.only)) or catalogue.ids(plan.effort)
        outcome, spent = Outcome(len(ids)), 0
        failing: dict[str, bool] = {}  # For each known failure that has been run, whether it failed.
        for pattern in plan.known:
            if not any(fnmatchcase(id, pattern) for id in ids):
                raise InputError(f"the known failure {pattern} matches no case of this run: correct it, or remove it")
        self.subject.probe(self.operation.request(catalogue.case("one-move", 0)))
        with closing(self._results(ids, outcome)) as results:
            for case, failure in results:
                patterns = [pattern for pattern in plan.known if fnmatchcase(case.id, pattern)]
                failing |= {pattern: failing.get(pattern, False) or bool(failure) for pattern in patterns}
                if not failure:
                    outcome.passed[catalogue.family(case.id)] += 1
                elif patterns:
                    outcome.known += 1
                else:
                    self._file(failure, outcome.groups)
                    spent += PATIENCE.get(failure.kind, 1)
                    if spent >= 100 or len(outcome.groups) >= MAX_GROUPS:
                        return outcome
                progress(outcome.total - outcome.not_run, outcome.total)
        if not outcome.passed and not outcome.groups:
            raise InputError("nothing was checked, as every case is skipped or a known failure: leave some in")
        outcome.mended = [pattern for pattern, failed in failing.items() if not failed]
        return outcome

    def _results(self, ids: list[str], outcome: Outcome) -> Generator[tuple[Case, Failure | None], None, None]:
        plan = self.plan
        off = {"integer-names"}.difference(plan.include)
        seeds = (n % 2**32 for n in count(plan.seed * 1000 + 1)) if plan.hash_seed is None else repeat(plan.hash_seed)
        # The fixed vectors get a process of their own: most bugs show there, and are then quick to pin down.
        for _, part in groupby(ids, key=lambda id: catalogue.family(id) == "vectors"):
            while batch := [catalogue.case(id, plan.seed) for id in islice(part, BATCH)]:
                wanted = [case for case in batch if plan.only or not case.tags & off]
                cases = [case for case in wanted if case.tags.isdisjoint(plan.skip)]
                outcome.total -= len(batch) - len(wanted)
                outcome.skipped += len(wanted) - len(cases)
                yield from self._try(cases, seeds, self.subject.timeout)

    def _try(
        self, cases: list[Case], seeds: Iterator[int], timeout: float
    ) -> Generator[tuple[Case, Failure | None], None, None]:
        requests = list(map(self.operation.request, cases))
        with closing(self.subject.ask(requests, seeds, timeout)) as replies:
            for case, request, reply in zip(cases, requests, replies, strict=True):
                yield case, self.operation.failure(case, request, reply)

    def _alone(self, failure: Failure) -> Failure | None:
        """The same case in a process of its own."""
        ((_, again),) = self._try([failure.case], repeat(failure.reply.hash_seed), self.subject.timeout)
        return again

    def _file(self, failure: Failure, groups: list[Group]) -> None:
        group = next((group for group in groups if group.covers(failure)), None)
        if group is None:
            shrunk = self._shrink(failure)
            confirmed = self._alone(shrunk) or (self._alone(failure) if shrunk is not failure else None)
            shrunk = confirmed or failure
            group = next((g for g in groups if g.covers(shrunk) or not (confirmed or g.alone)), None)
            if group is None:
                # A vector's note stays only while the case still needs what the vector is about.
                note = failure.case.note if shrunk.case.tags == failure.case.tags else ""
                groups.append(group := Group(replace(shrunk, case=replace(shrunk.case, note=note)), bool(confirmed)))
        group.cases.append(failure.case.id)
        group.votes.update(mistakes.explaining(failure.case, failure.said))

    def _shrink(self, failure: Failure) -> Failure:
        """Take the first smaller case that fails in the same way, again and again, while the time lasts."""
        deadline = time.monotonic() + self.plan.shrink_seconds
        smaller = shrinking.candidates(failure.case)
        while time.monotonic() < deadline and (batch := list(islice(smaller, 40))):
            with closing(self._try(batch, repeat(failure.reply.hash_seed), min(self.subject.timeout, 1.0))) as results:
                for _, found in results:
                    if found and found.kind == failure.kind:
                        failure, smaller = found, shrinking.candidates(found.case)
                        break
                    if time.monotonic() > deadline:
                        break
        return failure
