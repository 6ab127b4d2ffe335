"""One run of `verify`: which cases are asked, when to stop, and what came of them."""

import time
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from itertools import count, islice, repeat
from pathlib import Path

from ..formats import files
from ..grade.shapes import CONSTRUCTIONS
from ..messages import InputError, Setting
from . import judges
from .cases.case import OPTIONAL_TAGS, SHAPE_TAGS, Case
from .grouping import Group, Grouping
from .operations import OPERATIONS
from .subject.asking import Subject
from .trial import Exchange, Failure, Trial

BATCH = 1000  # Cases that are made at a time.
ENOUGH = 25  # Failures after which the rest of a family is left out.
PATIENCE = {"timeout": 50, "flood": 25, "crash": 2, "malformed": 2}  # Out of 100, after which an operation stops.
MAX_POWERSET = 8  # States of an NFA that is sent where all of P(Q) is expected.
KEPT = 12  # Passes of each family that are looked at again, for hints and to rule out causes.


@dataclass(frozen=True)
class Plan:
    """What a run is to do. Each field is one of verify's flags."""

    operations: Sequence[str] = ("determinize",)
    expect: str | None = None
    effort: str = "default"
    seed: int = 0
    skip: Sequence[str] = ()
    include: Sequence[str] = ()
    only: Sequence[str] = ()  # Case ids.
    known: Sequence[str] = ()  # Case ids or patterns that must keep failing.
    hash_seed: int | None = None
    shrink_seconds: float = 20.0
    fail_fast: bool = False


def read_known(path: str) -> list[str]:
    """The patterns in a list of known failures: one a line, with # for comments."""
    try:
        lines = files.decode(Path(path).read_bytes(), lambda message: None).split("\n")
    except (OSError, InputError) as error:
        raise InputError(f"cannot be read ({error})", "give a text file of case ids", place=path) from None
    return [pattern for line in lines if (pattern := line.partition("#")[0].strip())]


def _matches(pattern: str, operation: str, id: str) -> bool:
    return fnmatchcase(f"{operation}:{id}" if ":" in pattern else id, pattern)


@dataclass
class Outcome:
    """What has come of a run so far."""

    planned: Counter[tuple[str, str]] = field(default_factory=Counter)  # Cases, by operation and family.
    passed: Counter[tuple[str, str]] = field(default_factory=Counter)  # Likewise.
    reached: Counter[tuple[str, str]] = field(default_factory=Counter)  # Likewise: those asked, or skipped.
    seconds: dict[tuple[str, str], float] = field(default_factory=dict)  # Likewise.
    failed: int = 0
    skipped: int = 0
    unsupported: Counter[str] = field(default_factory=Counter)  # By reason. They are among the skipped.
    passed_tags: set[str] = field(default_factory=set)
    known: int = 0
    groups: list[Group] = field(default_factory=list)
    fixed: list[str] = field(default_factory=list)  # Known failures that no longer fail.
    surplus: tuple[int, int, str] | None = None  # A DFA's reachable states, the fewer subsets, and the case.
    builds_all_subsets: bool = False
    too_large: int = 0  # Cases that are skipped, as P(Q) would be too large.
    finished: bool = False

    @property
    def not_run(self) -> int:
        return self.planned.total() - self.reached.total()


class Session:
    """One run. Its `outcome` is kept up to date, so that it can be reported if the run is stopped."""

    def __init__(self, subject: Subject, plan: Plan, progress: Callable[[int, int], object] | None = None) -> None:
        self.subject = subject
        self.plan = plan
        self.progress = progress
        self.ids = {name: self._ids(name) for name in plan.operations}
        self.outcome = Outcome()
        self._failing: dict[str, bool] = {}  # For each known failure that has been run, whether it failed.
        self._clock = time.monotonic()
        self._refuse_bad_plan()
        for name, ids in self.ids.items():
            cases = OPERATIONS[name].cases
            off = OPERATIONS[name].unfair.union(() if plan.only else set(OPTIONAL_TAGS).difference(plan.include))
            ids[:] = [id for id in ids if off.isdisjoint(cases.optional_tags(id))]
            self.outcome.planned.update((name, cases.family(id)) for id in ids)

    def _ids(self, operation: str) -> list[str]:
        cases = OPERATIONS[operation].cases
        return list(filter(cases.has, dict.fromkeys(self.plan.only))) if self.plan.only else cases.ids(self.plan.effort)

    def _refuse_bad_plan(self) -> None:
        plan = self.plan
        if plan.expect and not any(OPERATIONS[name].shape for name in plan.operations):
            raise InputError(
                f"the answers to {plan.operations[0]} are not automata, so have no shape",
                Setting("expect", "leave out {}"),
            )
        if plan.expect in CONSTRUCTIONS and not {*plan.operations} <= {"determinize", "remove-epsilon"}:
            raise InputError(f"{plan.expect} is a shape of determinize's answers", "run the other operations apart")
        if plan.expect in ("any", "nfa", "epsilon-free") and {*plan.operations} == {"minimize"}:
            raise InputError(
                "an answer to minimize is always a minimal DFA", Setting("expect", "leave out {}", plan.expect)
            )
        for id in plan.only:
            if not any(id in ids for ids in self.ids.values()):
                raise InputError(f"there is no case {id}", "take an id from a report, or from `refimpl vectors`")
        for pattern in plan.known:
            if not any(_matches(pattern, name, id) for name, ids in self.ids.items() for id in ids):
                raise InputError(f"the known failure {pattern} matches no case of this run", "correct it, or remove it")

    def _tick(self) -> None:
        if self.progress:
            self.progress(self.outcome.reached.total(), self.outcome.planned.total())

    def run(self) -> None:
        plan = self.plan
        outcome = self.outcome
        is_named = len(plan.operations) > 1
        trials = [
            Trial(self.subject, name, plan.expect, is_named, plan.shrink_seconds, self._tick) for name in self.ids
        ]
        easy = OPERATIONS[trials[0].name].cases
        self.subject.probe(trials[0].request(easy.case("one-move", 0) if easy.has("one-move") else easy.vectors[0]))
        for trial in trials:
            if self.ids[trial.name] and not (plan.fail_fast and outcome.failed):
                self._run(trial)
        if not outcome.passed and not outcome.failed:
            raise InputError("nothing was checked, as every case is skipped or a known failure", "leave some in")
        outcome.fixed = [pattern for pattern, failed in self._failing.items() if not failed and not outcome.not_run]
        outcome.finished = True

    def _run(self, trial: Trial) -> None:
        failures: list[Failure] = []
        kept: list[Case] = []
        grouping = Grouping(trial, kept)
        skipped = self.outcome.skipped
        try:
            self._ask_all(trial, failures, kept)
            while failures:
                grouping.add(failures[0])
                del failures[0]
        finally:
            for failure in failures:
                grouping.add(failure, may_ask=False)
            self.outcome.groups += grouping.groups
        if self.outcome.skipped - skipped == len(self.ids[trial.name]):
            declined = "".join(f" or unsupported ({why!r})" for why, _ in self.outcome.unsupported.most_common(1))
            raise InputError(
                f"nothing was checked of {trial.name}, as every case is skipped{declined}", "leave some in"
            )

    def _ask_all(self, trial: Trial, failures: list[Failure], kept: list[Case]) -> None:
        plan = self.plan
        family = OPERATIONS[trial.name].cases.family
        seeds = (n % 2**32 for n in count(plan.seed * 1000 + 1)) if plan.hash_seed is None else repeat(plan.hash_seed)
        failed: Counter[str] = Counter()

        def is_wanted(id: str) -> bool:
            return failed[family(id)] < ENOUGH or family(id) == "vectors" or bool(plan.only)

        source = self._cases(trial.name, filter(is_wanted, self.ids[trial.name]))
        waiting = deque(islice(source, BATCH))
        while waiting:
            with closing(trial.exchanges(list(waiting), seeds)) as exchanges:
                for result in exchanges:
                    id = waiting.popleft().id
                    if failure := self._count(trial, result, kept):
                        failures.append(failure)
                        failed[family(id)] += 1
                        if plan.fail_fast or sum(PATIENCE.get(each.finding.kind, 0) for each in failures) >= 100:
                            return
                        if not is_wanted(id):
                            break
            waiting = deque(case for case in waiting if is_wanted(case.id)) or deque(islice(source, BATCH))

    def _cases(self, operation: str, ids: Iterable[str]) -> Iterator[Case]:
        plan = self.plan
        skip = [*plan.skip, "repeats"] if "nondeterministic" in plan.skip else plan.skip
        for id in ids:
            case = OPERATIONS[operation].cases.case(id, plan.seed)
            if not set(SHAPE_TAGS).isdisjoint(plan.skip):
                case = replace(case, has_shape_tags=True)
            is_too_large = plan.expect == "powerset" and len(case.json["states"]) > MAX_POWERSET
            self.outcome.too_large += is_too_large
            if is_too_large or not case.tags.isdisjoint(skip):
                self.outcome.skipped += 1
                self.outcome.reached[operation, OPERATIONS[operation].cases.family(id)] += 1
            else:
                yield case

    def _count(self, trial: Trial, result: Exchange, kept: list[Case]) -> Failure | None:
        """Count an exchange, and the time since the last. Return it if it fails the run."""
        outcome = self.outcome
        family = OPERATIONS[trial.name].cases.family(result.case.id)
        part = trial.name, family
        now = time.monotonic()
        outcome.seconds[part] = outcome.seconds.get(part, 0) + now - self._clock
        self._clock = now
        outcome.reached[part] += 1
        if result.unsupported is not None:
            outcome.skipped += 1
            outcome.unsupported[result.unsupported] += 1
        elif self._is_known(trial.name, result):
            outcome.known += 1
        elif isinstance(result, Failure):
            outcome.failed += 1
            return result
        else:
            outcome.passed[part] += 1
            outcome.passed_tags |= result.case.tags
            if outcome.passed[part] <= KEPT or family in ("vectors", "blow-up"):
                self._note_pass(trial, result, kept)
        return None

    def _is_known(self, operation: str, result: Exchange) -> bool:
        patterns = [pattern for pattern in self.plan.known if _matches(pattern, operation, result.case.id)]
        for pattern in patterns:
            self._failing[pattern] = self._failing.get(pattern, False) or isinstance(result, Failure)
        return bool(patterns) and isinstance(result, Failure)

    def _note_pass(self, trial: Trial, result: Exchange, kept: list[Case]) -> None:
        if "large" not in result.case.tags:
            kept.append(result.case)
        if trial.name != "determinize" or trial.expect == "powerset":
            return
        self.outcome.builds_all_subsets |= judges.has_all_subsets(result.case, result.reply.value)
        if trial.expect in (None, "dfa", "complete") and not self.outcome.surplus:
            sizes = judges.surplus(result.case, result.reply.value)
            self.outcome.surplus = (*sizes, result.case.id) if sizes else None
