"""The typed answers in answers/, and how they fare. As a script, this prints the figures for each set."""

import re
import sys
import tempfile
from collections import Counter
from pathlib import Path

from refimpl import check

QUESTIONS = {
    "00": "regex:(0|1)*00", "one": "regex:0*10*", "even": "regex:(b|ab*a)*", "aa": "example:ends-aa",
    "ab": "regex:(a|b)*ab(a|b)*", "n4": "example:sipser-n4",
}  # fmt: skip
SETS = sorted(Path(__file__).with_name("answers").glob("*.txt"))


def outcomes(path):
    """For each answer: `right`, `false` or `none`; what it is pinned to; its text; its result; and its label.

    An answer is pinned to `right`, unless its label ends with `unjudged`.
    """
    _, *parts = re.split(r"(?m)^=== (.*)\n", path.read_text("utf-8"))
    with tempfile.TemporaryDirectory() as folder:
        for label, text in zip(parts[::2], parts[1::2], strict=True):
            extension, question, shape, *verdicts = label.split()
            answer = Path(folder, f"answer.{extension}")
            answer.write_text(text, "utf-8")
            result = check(QUESTIONS[question], answer, shape)
            outcome = "right" if result.verdict in verdicts else "none" if result.verdict == "ERROR" else "false"
            yield outcome, "none" if "unjudged" in verdicts else "right", text, result, verdicts[0]


if __name__ == "__main__":
    for path in SETS:
        found = list(outcomes(path))
        for label in sorted({label for *_, label in found}):
            print(path.name, f"labelled {label}:", dict(Counter(row[0] for row in found if row[-1] == label)))
        for outcome, _, text, result, _ in found if "-v" in sys.argv else ():
            if outcome != "right":
                print(f"--- {outcome}: {text[:70]!r}\n    {result.verdict} {result.problems[:1]}"[:330])
