"""The results of `check` and `grade`, for people and for programs."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from .homework import Submission
from .results import Result


def text(result: Result) -> Iterator[str]:
    """One result, as lines for a terminal."""
    first, *rest = "\n".join(result.feedback()).split("\n")
    yield f"{result.verdict:<5} {result.file}: {first}"
    yield from (f"      {line}" for line in rest)


def summary(results: Sequence[Result]) -> str:
    n = Counter(result.verdict for result in results)
    return f"{len(results)} answers: {n['PASS']} right, {n['FAIL']} wrong, {n['ERROR']} not judged"


def status(results: Sequence[Result]) -> int:
    """The exit status."""
    return max({"PASS": 0, "FAIL": 1, "ERROR": 2}[result.verdict] for result in results)


def row(result: Result) -> dict[str, object]:
    """One result, as JSON."""
    found: dict[str, object] = {
        "file": result.file,
        "ok": result.ok,
        "counterexample": result.counterexample,
        "problems": result.problems,
        "note": result.note,
        "warnings": result.warnings,
        "score": result.score,
        "decided_by": result.decided_by,
        "read_as": result.read_as,
        "unread": result.unread,
    }
    if result.verdict == "ERROR":
        found["error"] = True
    return found


def homework_text(submissions: Sequence[Submission]) -> Iterator[str]:
    for submission in submissions:
        yield f"{submission.folder}: {submission.total:g} of {sum(mark.worth for mark in submission.marks):g}"
        for mark in submission.marks:
            yield from text(replace(mark.result, file=mark.name))
        yield ""
    yield summary([mark.result for submission in submissions for mark in submission.marks])


def homework_data(submissions: Sequence[Submission]) -> dict[str, object]:
    rows = []
    for submission in submissions:
        marks = {m.name: row(m.result) | {"points": m.points} for m in submission.marks}
        rows.append({"submission": submission.folder, "total": submission.total, "questions": marks})
    return {"submissions": rows}
