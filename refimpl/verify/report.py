"""A run's outcome as JSON, and that JSON as text and as JUnit XML."""

import json
import shlex
from collections.abc import Iterator, Sequence
from xml.etree import ElementTree

from ..formats.names import printable
from .cases import TAGS, Json
from .session import Group, Outcome, Session
from .subject import tail


def data(session: Session, outcome: Outcome, invocation: Sequence[str] | None) -> Json:
    """The report. `invocation` is the arguments that name the subject, if a command line can."""
    failures = [_failure(session, group, invocation) for group in outcome.groups]
    problem = "this known failure no longer fails: remove it from the list"
    blank = dict.fromkeys(("nfa", "word", "expected", "got", "mistake", "note", "hash_seed", "stderr", "replay"))
    for id in outcome.mended:
        failures.append(
            {"case": id, "tags": [], "kind": "unexpected-pass", **blank, "problems": [problem], "cases": []}
        )
    hints = []
    if session.subject.buffered:
        hints.append("the subject answers only once its input closes: flush after each line, and it is checked faster")
    for tag in TAGS:
        if failures and all(tag in failure["tags"] for failure in failures):
            hints.append(f"every failure has the tag {tag}: if the subject does not support that, add --skip {tag}")
    return {
        "ok": not failures,
        "seed": session.plan.seed,
        "passed": outcome.passed.total(),
        "failed": outcome.failed + len(outcome.mended),
        "skipped": outcome.skipped,
        "known": outcome.known,
        "not_run": outcome.not_run,
        "passed_by_family": dict(outcome.passed),
        "failures": failures,
        "hints": hints,
    }


def _failure(session: Session, group: Group, invocation: Sequence[str] | None) -> Json:
    failure, plan, subject = group.shrunk, session.plan, session.subject
    case, w = failure.case, failure.word
    replay = ["refimpl", "verify", "--case", case.id, "--hash-seed", str(failure.reply.hash_seed)]
    for settings, names in (plan, ("seed", "operation", "expect")), (subject, ("timeout", "max_memory", "max_reply")):
        changed = [name for name in names if getattr(settings, name) != getattr(type(settings), name)]
        replay += [word for name in changed for word in ("--" + name.replace("_", "-"), str(getattr(settings, name)))]
    history = "it did not fail again in a fresh process: the subject may keep state between cases, or be random"
    return {
        "case": case.id,
        "tags": sorted(case.tags),
        "kind": failure.kind,
        "nfa": case.json,
        "word": None if w is None else list(w),
        "expected": None if w is None else case.nfa.accepts(w),
        "got": None if w is None else failure.said[w],
        "problems": failure.problems + [history] * (not group.alone),
        "mistake": group.mistake(),
        "note": case.note or None,
        "hash_seed": failure.reply.hash_seed,
        "stderr": tail(failure.reply.stderr),
        "replay": invocation and shlex.join([*replay, *invocation]),
        "cases": group.cases,
    }


def _describe(failure: Json) -> Iterator[str]:
    others = len(failure["cases"]) - 1
    tags = f" [{', '.join(failure['tags'])}]" if failure["tags"] else ""
    yield f"FAIL {failure['case']}: {failure['kind']}{tags}" + f", and {others} more like it" * (others > 0)
    nfa = json.dumps(failure["nfa"], ensure_ascii=False)
    fields = [
        ("NFA", failure["nfa"] and (nfa if len(nfa) <= 1000 else nfa[:300] + "… (--json gives all of it)")),
        *(("problem", problem) for problem in failure["problems"][:5]),
        ("likely", failure["mistake"]),
        ("note", not failure["mistake"] and failure["note"]),
        *(("stderr", line) for line in (failure["stderr"] or "").splitlines()),
        (
            "replay",
            failure["replay"] or (failure["nfa"] and f"case {failure['case']}, hash seed {failure['hash_seed']}"),
        ),
    ]
    yield from (f"  {name + ':':<9} {printable(text)}" for name, text in fields if text)


def text(report: Json) -> Iterator[str]:
    for failure in report["failures"]:
        yield from _describe(failure)
        yield ""
    yield from (f"hint: {hint}" for hint in report["hints"])
    counts = f"{report['passed']:,} passed, {report['failed']:,} failed, {report['skipped']:,} skipped"
    counts += f", {report['known']:,} failed as known" * bool(report["known"])
    counts += f"; stopped early, with {report['not_run']:,} not run" * bool(report["not_run"])
    yield f"{'PASS' if report['ok'] else 'FAIL'} {counts} (seed {report['seed']})"


def junit(report: Json) -> bytes:
    """A test case for each failure, and one for the passes of each family."""
    root = ElementTree.Element("testsuites")
    failures, passes = report["failures"], report["passed_by_family"]
    counts = {"tests": str(len(failures) + len(passes)), "failures": str(len(failures)), "errors": "0"}
    suite = ElementTree.SubElement(root, "testsuite", counts, name="refimpl verify")
    for family in passes:
        ElementTree.SubElement(suite, "testcase", classname="refimpl.passed", name=family)
    for failure in failures:
        case = ElementTree.SubElement(suite, "testcase", classname="refimpl.failed", name=printable(failure["case"]))
        element = ElementTree.SubElement(
            case, "failure", type=failure["kind"], message=printable(failure["problems"][0])
        )
        element.text = "\n".join(map(printable, _describe(failure)))
    return bytes(ElementTree.tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
