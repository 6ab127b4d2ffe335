"""A run's outcome as JSON and as text."""

import json
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field

from ..notation.names import printable
from .cases.case import OPTIONAL_TAGS, TAGS, Json
from .grouping import Group
from .judges import SEND_STATES
from .operations import OPERATIONS
from .session import MAX_POWERSET, Plan, Session
from .subject.asking import Subject, tail

MAX_REASONS = 10


@dataclass(frozen=True)
class Reported:
    """One distinct failure. Its fields are its keys in JSON."""

    case: str
    kind: str
    problems: list[str]
    operation: str | None = None
    tags: list[str] = field(default_factory=list)
    request: Json | None = None
    nfa: Json | None = None
    word: Sequence[str] | None = None
    expected: bool | None = None
    got: bool | None = None
    mistake: str | None = None
    note: str | None = None
    hash_seed: int | None = None
    stderr: str | None = None
    replay: str | None = None
    history: list[str] = field(default_factory=list)
    cases: list[str] = field(default_factory=list)
    answer: str | None = None


class Report:
    """The outcome of a run. A replay is `program`, then flags, then `invocation`: the words that name the subject."""

    def __init__(self, session: Session, invocation: Sequence[str], program: Sequence[str] = ("refimpl",)) -> None:
        self.program = program
        self.session = session
        self.outcome = session.outcome
        self.invocation = invocation
        stale = "this known failure no longer fails: remove it from the list"
        self.entries = [self._entry(group) for group in self.outcome.groups]
        self.entries += [Reported(pattern, "unexpected-pass", [stale]) for pattern in self.outcome.fixed]
        self.failed = self.outcome.failed + len(self.outcome.fixed)
        self.ok = self.outcome.finished and not self.entries

    def _entry(self, group: Group) -> Reported:
        failure = group.shown
        case = failure.case
        finding = failure.finding
        history = [earlier.id for earlier in failure.before]
        problems = list(finding.problems)
        if history:
            problems.append(f"in a fresh process it fails only after {_some(history)}: the subject keeps some state")
        elif not failure.reply.recurs:
            problems.append("it did not fail again in a fresh process, alone or after the same requests: is it random?")
        return Reported(
            case=case.id,
            kind=finding.kind,
            problems=problems,
            operation=group.operation,
            tags=sorted(case.tags),
            request=failure.request,
            nfa=case.json if len(case.machines) == 1 else None,
            word=finding.word,
            expected=finding.expected,
            got=None if finding.expected is None else not finding.expected,
            mistake=group.likely,
            note=case.note or None,
            hash_seed=failure.reply.hash_seed,
            stderr=tail(failure.reply.stderr),
            replay=self._replay(group, [*history, case.id]),
            history=history,
            cases=group.cases,
            answer=failure.reply.text if finding.kind != "crash" else None,
        )

    def _replay(self, group: Group, ids: list[str]) -> str:
        plan = self.session.plan
        subject = self.session.subject
        flags: list[tuple[str, object]] = [("case", id) for id in ids]
        flags.append(("hash-seed", group.shown.reply.hash_seed))
        if len(plan.operations) > 1:  # Named twice, it is named in each request.
            flags += [("operation", group.operation), ("operation", group.operation)]
        elif group.operation != "determinize":
            flags.append(("operation", group.operation))
        settings = {
            "seed": (plan.seed, Plan.seed),
            "expect": (plan.expect if OPERATIONS[group.operation].shape else None, None),
            "timeout": (subject.timeout, Subject.timeout),
            "max-memory": (subject.max_memory, Subject.max_memory),
            "max-reply": (subject.max_reply, Subject.max_reply),
        }
        flags += [(name, value) for name, (value, default) in settings.items() if value != default]
        words = [word for name, value in flags for word in (f"--{name}", str(value))]
        return shlex.join([*self.program, "verify", *words, *self.invocation])

    def hints(self) -> Iterator[str]:
        """Advice that is no failure."""
        subject = self.session.subject
        if subject.buffered:
            yield "the subject answers only once its input closes: flush after each line, and it is checked faster"
        if subject.passing_timeouts:
            yield f"timeouts that did not happen again, and so do not count as failures: {subject.passing_timeouts}"
        if self.outcome.surplus and not any(entry.kind.startswith("wrong") for entry in self.entries):
            states, subsets, id = self.outcome.surplus
            yield (
                f"the DFA for {id} is right, but has {states:,} reachable states for {subsets:,} reachable subsets:"
                " is one subset built several times?"
            )
        if self.outcome.builds_all_subsets:
            yield (
                "the subject seems to build all of P(Q): add --expect powerset to check every subset,"
                " and to be sent only NFAs that are small enough"
            )
        if self.outcome.too_large:
            yield (
                f"as all of P(Q) is expected, only NFAs of up to {MAX_POWERSET} states were sent:"
                f" {self.outcome.too_large:,} larger ones were skipped"
            )
        plan = self.session.plan
        if "minimize" in plan.operations and plan.expect not in (None, "minimal"):
            yield f"answers to minimize were required to be minimal DFAs, as well as of shape {plan.expect}"
        if any(SEND_STATES in entry.problems for entry in self.entries):  # Those cases need not be skipped.
            yield 'under --expect powerset, send the key "states" in every answer'
            return
        if plan.only or plan.fail_fast or not self.outcome.finished:  # Then a case with the tag may yet pass.
            return
        for tag in sorted(set(TAGS) - self.outcome.passed_tags, key=TAGS.index):
            if self.entries and all(tag in entry.tags for entry in self.entries):
                fix = f"leave out --include {tag}, or add" if tag in OPTIONAL_TAGS else "add"
                why = f"every failure has the tag {tag}, and no case with it passed"
                yield f"{why}: if the subject does not support that, {fix} --skip {tag}"

    def data(self) -> Json:
        outcome = self.outcome
        by_family: dict[str, int] = {}
        for (_, family), n in outcome.passed.items():
            by_family[family] = by_family.get(family, 0) + n
        return {
            "ok": self.ok,
            "finished": outcome.finished,
            "seed": self.session.plan.seed,
            "passed": outcome.passed.total(),
            "failed": self.failed,
            "skipped": outcome.skipped,
            "unsupported": dict(outcome.unsupported.most_common()),
            "known": outcome.known,
            "not_run": outcome.not_run,
            "passed_by_family": by_family,
            "failures": list(map(asdict, self.entries)),
            "hints": list(self.hints()),
        }

    def text(self) -> Iterator[str]:
        outcome = self.outcome
        for entry in self.entries:
            yield from describe(entry)
            yield ""
        yield from (f"hint: {hint}" for hint in self.hints())
        for why, n in outcome.unsupported.most_common(MAX_REASONS):
            yield f"unsupported: {n:,} × {printable(why)}"
        if len(outcome.unsupported) > MAX_REASONS:
            yield f"unsupported: for {len(outcome.unsupported) - MAX_REASONS:,} more reasons, which --json gives"
        counts = f"{outcome.passed.total():,} passed, {self.failed:,} failed, {outcome.skipped:,} skipped"
        if outcome.unsupported:
            counts += f" ({outcome.unsupported.total():,} unsupported)"
        if outcome.known:
            counts += f", {outcome.known:,} failed as known"
        if outcome.not_run:
            counts += f"; stopped early, with {outcome.not_run:,} of {outcome.planned.total():,} not run"
        verdict = "PASS" if self.ok else "FAIL"
        yield f"{verdict if outcome.finished else 'INTERRUPTED'} {counts} (seed {self.session.plan.seed})"


def _some(ids: list[str]) -> str:
    return ", ".join(ids) if len(ids) <= 5 else f"{len(ids)} other cases"


def describe(entry: Reported) -> Iterator[str]:
    """One failure, as lines of text."""
    operation = "" if entry.operation in (None, "determinize") else f"{entry.operation} "
    tags = f" [{', '.join(entry.tags)}]" if entry.tags else ""
    others = f", and {len(entry.cases) - 1} more like it" if len(entry.cases) > 1 else ""
    yield f"FAIL {operation}{entry.case}: {entry.kind}{tags}{others}"
    fields = []
    if entry.nfa:
        fields.append(("NFA", _excerpt(entry.nfa)))
    elif entry.request and "left" in entry.request:
        fields += [(side, _excerpt(entry.request[side])) for side in ("left", "right")]
    elif entry.request:
        fields.append(("pattern", f"{entry.request['pattern']}  over {{{', '.join(entry.request['alphabet'])}}}"))
    fields += [("answer", entry.answer)] if entry.answer else []
    fields += [("problem", problem) for problem in entry.problems[:5]]
    if entry.mistake:
        fields.append(("likely", entry.mistake))
    if entry.note:
        fields.append(("note", f"this is no diagnosis, but the mistake that the case was written for: {entry.note}"))
    fields += [("stderr", line) for line in (entry.stderr or "").splitlines()]
    if entry.replay:
        fields.append(("replay", entry.replay))
    yield from (f"  {name + ':':<9} {printable(text)}" for name, text in fields)


def _excerpt(machine: Json) -> str:
    text = json.dumps(machine, ensure_ascii=False)
    return text if len(text) <= 1000 else text[:300] + "… (--json gives all of it)"
