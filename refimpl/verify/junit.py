"""A run's outcome as JUnit XML, for a CI server to follow from run to run.

Each family of cases is one test, whose class is the operation. One more test stands for the run as a whole. So the
tests of a run have the same classes and names whether they pass or fail.
"""

from collections.abc import Sequence
from xml.etree.ElementTree import Element, SubElement, tostring

from ..notation.names import printable
from .operations import OPERATIONS
from .report import Report, Reported, describe


def of_report(report: Report) -> bytes:
    """The XML for a run that has a report, though it may have been stopped."""
    outcome = report.outcome
    tests = [_of_family(report, operation, family) for operation, family in outcome.planned]
    whole = _whole_run(None if outcome.finished else "the run was stopped before it finished")
    _add_failures(whole, [entry for entry in report.entries if entry.operation is None])
    return _suite([*tests, whole], sum(outcome.seconds.values()))


def no_verdict(why: str) -> bytes:
    """The XML for a run that has no result, so that an earlier one is never taken for it."""
    return _suite([_whole_run(why)], 0)


def _of_family(report: Report, operation: str, family: str) -> Element:
    """A family fails if any of its cases does. It passes only if some passed and none was left out by an early stop."""
    outcome = report.outcome
    part = operation, family
    test = _test(f"refimpl.{operation}", family, outcome.seconds.get(part, 0))
    family_of = OPERATIONS[operation].cases.family
    failing = [e for e in report.entries if e.operation == operation and family in map(family_of, e.cases)]
    _add_failures(test, failing)
    if not failing and outcome.reached[part] < outcome.planned[part]:
        SubElement(test, "skipped", message="the run stopped before the end of these cases")
    elif not failing and not outcome.passed[part]:
        SubElement(test, "skipped", message="every case was skipped, unsupported, or a known failure")
    SubElement(test, "system-out").text = f"{outcome.passed[part]:,} of {outcome.planned[part]:,} cases passed"
    return test


def _whole_run(error: str | None) -> Element:
    test = _test("refimpl", "whole run", 0)
    if error:
        SubElement(test, "error", message=printable(f"no verdict: {error}"))
    return test


def _test(classname: str, name: str, seconds: float) -> Element:
    return Element("testcase", classname=classname, name=name, time=f"{seconds:.3f}")


def _add_failures(test: Element, entries: Sequence[Reported]) -> None:
    if entries:
        failure = SubElement(test, "failure", type=entries[0].kind, message=printable(entries[0].problems[0]))
        failure.text = "\n".join(printable(line) for entry in entries for line in describe(entry))


def _suite(tests: list[Element], seconds: float) -> bytes:
    root = Element("testsuites")
    tags = {"failures": "failure", "errors": "error", "skipped": "skipped"}
    counts = {count: str(sum(test.find(tag) is not None for test in tests)) for count, tag in tags.items()}
    suite = SubElement(root, "testsuite", counts, name="refimpl verify", tests=str(len(tests)), time=f"{seconds:.3f}")
    suite.extend(tests)
    return bytes(tostring(root, encoding="utf-8", xml_declaration=True)) + b"\n"
