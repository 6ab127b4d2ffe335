"""The results of `check`, for people and for programs."""

from collections import Counter
from collections.abc import Iterator, Sequence

from .marking import Result


def text(result: Result) -> Iterator[str]:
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
        "ok": result.verdict == "PASS",
        "counterexample": result.counterexample,
        "problems": result.problems,
        "note": result.note,
        "warnings": result.warnings,
        "score": result.score,
        "decided_by": result.decided_by,
    }
    if result.verdict == "ERROR":
        found["error"] = True
    return found
