"""Results as files to upload: a spreadsheet of a class, and Gradescope's file for one submission."""

import codecs
import csv
import io
import os
from collections.abc import Iterable, Sequence
from contextlib import suppress

from ..formats.json import encode
from ..notation.names import printable, quote
from ..notation.spreadsheets import would_convert
from .homework import Submission
from .results import Result

COLUMNS = ["file", "verdict", "score", "counterexample", "feedback"]
MAX_CELL = 16_000  # Characters. Excel holds 32,767, and counts some twice.


def _as_text(text: str) -> str:
    """A cell that a spreadsheet leaves alone. What it would compute or convert goes in visible double quotes."""
    if len(text) > MAX_CELL:
        text = text[:MAX_CELL] + "…"
    return quote(text) if would_convert(text) else text


def _feedback(result: Result) -> str:
    return "\n".join(printable(line) for text in result.feedback() for line in text.split("\n"))


def _csv(rows: Iterable[Sequence[str]]) -> bytes:
    """The rows as CSV, with the byte order mark by which Excel knows UTF-8."""
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return text.getvalue().encode("utf-8-sig")


def _number(x: float | None) -> str:
    return "" if x is None else f"{x:.10g}"


def spreadsheet(results: Sequence[Result]) -> bytes:
    """The CSV of `check --report`: a row for each answer."""
    rows = [COLUMNS]
    for result in results:
        word = _as_text(result.spelt_counterexample or "")
        file = _as_text(printable(result.file))
        rows.append([file, result.verdict, _number(result.score), word, _as_text(_feedback(result))])
    return _csv(rows)


def gradebook(submissions: Sequence[Submission]) -> bytes:
    """The CSV of `grade --report`: a row for each student."""
    questions = [_as_text(printable(mark.name)) for mark in submissions[0].marks]
    rows = [["submission", *questions, "total", "feedback", "left to mark"]]
    for submission in submissions:
        said = [f"{printable(m.name)}: {m.result.verdict} {_feedback(m.result)}" for m in submission.marks]
        points = [*(mark.points for mark in submission.marks), submission.total]
        left = str(sum(mark.points is None for mark in submission.marks))
        rows.append([_as_text(printable(submission.folder)), *map(_number, points), _as_text("\n".join(said)), left])
    return _csv(rows)


def earlier(*paths: str | None) -> list[str]:
    """The paths that hold a report from an earlier run. Such a file is no student's answer."""
    beginnings = codecs.BOM_UTF8 + ",".join(COLUMNS).encode(), codecs.BOM_UTF8 + b"submission,", b'{"score": '
    found = []
    for path in filter(os.path.isfile, filter(None, paths)):
        with suppress(OSError), open(path, "rb") as file:
            if file.read(100).startswith(beginnings):
                found.append(path)
    return found


def gradescope(submission: Submission) -> bytes:
    """Gradescope's results.json. It needs a score, so an answer with no verdict gets 0, and is told why."""
    tests = [
        {
            "name": printable(mark.name),
            "name_format": "text",
            "score": mark.points or 0,
            "max_score": mark.worth,
            "status": "passed" if mark.result.ok else "failed",
            "output": _feedback(mark.result),
            "output_format": "text",
        }
        for mark in submission.marks
    ]
    summary = {
        "PASS": "The answer is right.",
        "FAIL": "The answer is not right.",
        "ERROR": "No verdict: the answer could not be judged, so it has no points yet. Fix it, and submit it again.",
    }
    lines = [summary[mark.result.verdict] for mark in submission.marks]
    if len(lines) > 1:
        lines = [f"{printable(mark.name)}: {line}" for mark, line in zip(submission.marks, lines, strict=True)]
    whole = {"score": submission.total, "output": "\n".join(lines), "output_format": "text", "tests": tests}
    return encode(whole).encode() + b"\n"
