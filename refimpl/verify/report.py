"""A run's outcome as JSON, as text and as JUnit XML."""

import json
import shlex
from collections.abc import Iterator, Sequence
from dataclasses import asdict, dataclass, field
from xml.etree import ElementTree

from ..notation.names import printable
from .cases.case import OPTIONAL_TAGS, TAGS, Json
from .grouping import Group
from .operations import OPERATIONS
from .session import Plan, Session
from .subject.asking import Subject, tail

MAX_REASONS = 10


@dataclass(frozen=True)
class Entry:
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


class Report:
    """`invocation` is the arguments that name the subject, if a command line can."""

    def __init__(self, session: Session, invocation: Sequence[str] | None) -> None:
        self.session = session
        self.outcome = session.outcome
        self.invocation = invocation
        mended = "this known failure no longer fails: remove it from the list"
        self.entries = [self._entry(group) for group in self.outcome.groups]
        self.entries += [Entry(pattern, "unexpected-pass", [mended]) for pattern in self.outcome.mended]
        self.failed = self.outcome.failed + len(self.outcome.mended)
        self.ok = self.outcome.finished and not self.entries

    def _entry(self, group: Group) -> Entry:
        failure = group.shown
        case = failure.case
        finding = failure.finding
        history = [earlier.id for earlier in failure.before]
        problems = list(finding.problems)
        if history:
            problems.append(f"in a fresh process it fails only after {_some(history)}: the subject keeps some state")
        elif not failure.reply.recurs:
            problems.append("it did not fail again in a fresh process, alone or after the same requests: is it random?")
        return Entry(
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
        )

    def _replay(self, group: Group, ids: list[str]) -> str | None:
        if not self.invocation:
            return None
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
        return shlex.join(["refimpl", "verify", *words, *self.invocation])

    def hints(self) -> Iterator[str]:
        subject = self.session.subject
        if subject.buffered:
            yield "the subject answers only once its input closes: flush after each line, and it is checked faster"
        if subject.passing_timeouts:
            yield f"timeouts that could not be brought back, and so are no failure: {subject.passing_timeouts}"
        if self.outcome.surplus and not any(entry.kind.startswith("wrong") for entry in self.entries):
            states, subsets, id = self.outcome.surplus
            yield (
                f"the DFA for {id} is right, but has {states:,} reachable states for {subsets:,} reachable subsets:"
                " is one subset built several times?"
            )
        plan = self.session.plan
        if "minimize" in plan.operations and plan.expect not in (None, "minimal"):
            yield f"answers to minimize were required to be minimal DFAs, as well as of shape {plan.expect}"
        if plan.fail_fast or not self.outcome.finished:  # Then a case with the tag may yet pass.
            return
        for tag in sorted(set(TAGS) - self.outcome.passed_tags, key=TAGS.index):
            if self.entries and all(tag in entry.tags for entry in self.entries):
                mend = f"leave out --include {tag}, or add" if tag in OPTIONAL_TAGS else "add"
                why = f"every failure has the tag {tag}, and no case with it passed"
                yield f"{why}: if the subject does not support that, {mend} --skip {tag}"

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
            yield from _describe(entry)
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
            counts += f"; stopped early, with {outcome.not_run:,} not run"
        verdict = "PASS" if self.ok else "FAIL"
        yield f"{verdict if outcome.finished else 'INTERRUPTED'} {counts} (seed {self.session.plan.seed})"

    def junit(self) -> bytes:
        """A test case for each failure, and one for the passes of each family."""
        cases = []
        for (operation, family), seconds in self.outcome.seconds.items():
            name = f"{operation}:{family}" if len(self.session.ids) > 1 else family
            if self.outcome.passed[operation, family]:
                cases.append(_test_case("refimpl.passed", name, seconds))
        for entry in self.entries:
            name = f"{entry.operation}:{entry.case}" if len(self.session.ids) > 1 else entry.case
            cases.append(_test_case("refimpl.failed", name, 0))
            failure = ElementTree.SubElement(
                cases[-1], "failure", type=entry.kind, message=printable(entry.problems[0])
            )
            failure.text = "\n".join(map(printable, _describe(entry)))
        for why, n in self.outcome.unsupported.most_common(MAX_REASONS):
            cases.append(_test_case("refimpl.unsupported", why, 0))
            ElementTree.SubElement(cases[-1], "skipped", message=f"{n:,} cases")
        if not self.outcome.finished:
            cases.append(_error("the run was stopped before it finished"))
        return _suite(cases, sum(self.outcome.seconds.values()))


def _some(ids: list[str]) -> str:
    return ", ".join(ids) if len(ids) <= 5 else f"{len(ids)} other cases"


def _describe(entry: Entry) -> Iterator[str]:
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
    fields += [("problem", problem) for problem in entry.problems[:5]]
    if entry.mistake:
        fields.append(("likely", entry.mistake))
    fields += [("stderr", line) for line in (entry.stderr or "").splitlines()]
    if entry.request:
        fields.append(("replay", entry.replay or f"case {entry.case}, hash seed {entry.hash_seed}"))
    yield from (f"  {name + ':':<9} {printable(text)}" for name, text in fields)


def _excerpt(machine: Json) -> str:
    text = json.dumps(machine, ensure_ascii=False)
    return text if len(text) <= 1000 else text[:300] + "… (--json gives all of it)"


def no_verdict(why: str) -> bytes:
    """JUnit XML for a run that has no result, so that an earlier one is never taken for it."""
    return _suite([_error(why)], 0)


def _test_case(classname: str, name: str, seconds: float) -> ElementTree.Element:
    return ElementTree.Element("testcase", classname=classname, name=printable(name), time=f"{seconds:.3f}")


def _error(why: str) -> ElementTree.Element:
    case = _test_case("refimpl.error", "no verdict", 0)
    ElementTree.SubElement(case, "error", message=printable(why))
    return case


def _suite(cases: list[ElementTree.Element], seconds: float) -> bytes:
    root = ElementTree.Element("testsuites")
    counts = {f"{tag}s": str(sum(case.find(tag) is not None for case in cases)) for tag in ("failure", "error")}
    suite = ElementTree.SubElement(
        root, "testsuite", counts, name="refimpl verify", tests=str(len(cases)), time=f"{seconds:.3f}"
    )
    suite.extend(cases)
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
