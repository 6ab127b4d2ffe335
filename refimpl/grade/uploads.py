"""The results of `check` as files to upload: a spreadsheet of a class, and Gradescope's file for one submission."""

import codecs
import csv
import io
import os
import re
from collections.abc import Sequence

from ..formats.json import encode
from ..notation.names import printable, quote
from .marking import Result

COLUMNS = ["file", "verdict", "score", "counterexample", "feedback"]
MAX_CELL = 16_000  # Characters. Excel holds 32,767, and counts some twice.
_FORMULA = re.compile(r"""\s*[=+\-@#'"＝＋－＠]""")
_NUMBER_OR_DATE = re.compile(
    r"""(?>(?: [\W\d_] | (?: jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec ) [a-z]*+
          | (?<=[\d\s.]) (?: [ap]m? | [etz] ) )+)   # 9am, 1e5, 2026-01-01T12:00Z
      | true | false | inf | nan""",
    re.VERBOSE | re.IGNORECASE,
)


def _as_text(text: str) -> str:
    """A cell that a spreadsheet leaves alone. What it would compute or convert goes in visible double quotes."""
    if len(text) > MAX_CELL:
        text = text[:MAX_CELL] + "…"
    return quote(text) if _FORMULA.match(text) or _NUMBER_OR_DATE.fullmatch(text) else text


def _feedback(result: Result) -> str:
    return "\n".join(printable(line) for text in result.feedback() for line in text.split("\n"))


def spreadsheet(results: Sequence[Result]) -> bytes:
    """CSV, with the byte order mark by which Excel knows UTF-8."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(COLUMNS)
    for result in results:
        score = "" if result.score is None else f"{result.score:g}"
        word = _as_text(result.spelt_counterexample or "")
        writer.writerow([_as_text(printable(result.file)), result.verdict, score, word, _as_text(_feedback(result))])
    return text.getvalue().encode("utf-8-sig")


def is_earlier_upload(path: str) -> bool:
    """Whether this module wrote the file, so that it is no student's answer."""
    beginnings = codecs.BOM_UTF8 + ",".join(COLUMNS).encode(), b'{"score": '
    if not os.path.isfile(path):
        return False
    try:
        with open(path, "rb") as file:
            return file.read(100).startswith(beginnings)
    except OSError:
        return False


def gradescope(result: Result, points: float) -> bytes:
    """results.json. Gradescope needs a score, so no verdict is 0, and says that it is no verdict."""
    score = round(points * (result.score or 0), 4)
    summary = {
        "PASS": "The answer is right.",
        "FAIL": "The answer is not right.",
        "ERROR": "No verdict: the answer could not be judged, so it has no points yet. Mend it, and submit it again.",
    }
    test = {
        "name": printable(os.path.basename(result.file.rstrip("/"))),
        "name_format": "text",
        "score": score,
        "max_score": points,
        "status": "passed" if result.verdict == "PASS" else "failed",
        "output": _feedback(result),
        "output_format": "text",
    }
    whole = {"score": score, "output": summary[result.verdict], "output_format": "text", "tests": [test]}
    return encode(whole).encode() + b"\n"
