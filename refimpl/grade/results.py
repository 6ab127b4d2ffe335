"""What is said of one answer, in full or as much as a student may see."""

import os
import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace

FEEDBACK = ("verdict", "word", "full")
_FLAG = (
    r"--(?:loose-labels|literal-labels|start|max-[a-z]+|from|plus|alphabet|expect|at-most)\b|pip install|check alone"
)


@dataclass(frozen=True)
class Result:
    """`verdict` is PASS, FAIL or ERROR. An ERROR has no score, and its one problem says why."""

    file: str
    verdict: str
    problems: list[str]
    warnings: list[str] = field(default_factory=list)
    score: float | None = None
    note: str | None = None
    counterexample: tuple[str, ...] | None = None
    spelt_counterexample: str | None = None
    runs: list[str] = field(default_factory=list)  # Both machines on the counterexample, the answer last.
    decided_by: str | None = None
    read_as: list[str] = field(default_factory=list)  # The table or the expression that was read.
    discreet: list[str] | None = None  # The problems, where they have to be worded otherwise to keep the model secret.
    model_warnings: list[str] = field(default_factory=list)

    @property
    def ok(self) -> bool:
        return self.verdict == "PASS"

    def feedback(self) -> Iterator[str]:
        """For people, the gist first."""
        lines = [self.note, *self.problems] if self.note else self.problems
        gist = 1 + next((i for i, line in enumerate(lines) if line.endswith(" it")), 0)  # Up to the counterexample.
        yield from (*lines[:gist], *self.runs, *lines[gist:])
        yield from (f"{'' if i else 'read as:':<8} {line}" for i, line in enumerate(self.read_as))
        yield from (f"warning: {text}" for text in self.warnings if not any(text in line for line in lines))

    def showing(self, feedback: str) -> "Result":
        """Short of `full`, nothing is said of the model, of a flag, or of where files are."""
        if feedback == "full":
            return self
        problems = [self._for_student(text) for text in (self.problems if self.discreet is None else self.discreet)]
        warnings = [self._for_student(text) for text in self.warnings if text not in self.model_warnings]
        runs = [run for run in self.runs if run.startswith("answer:")]
        if feedback == "word" or self.verdict == "ERROR":
            return replace(self, problems=list(dict.fromkeys(problems)), warnings=warnings, runs=runs)
        note = "the answer is right" if self.ok else None
        problems = [] if self.ok else ["the answer is wrong"]
        return Result(self.file, self.verdict, problems, score=self.score, note=note, decided_by=self.decided_by)

    def _for_student(self, text: str) -> str:
        """A message ends in its mends. One that takes a flag is the teacher's, so it goes."""
        text = text.replace(f"{self.file}: ", f"{os.path.basename(self.file.rstrip('/'))}: ")
        text = re.sub(rf",? or (?:(?!,? or )[^:\n])*?(?:{_FLAG}).*", "", text)
        return re.sub(rf": [^:\n]*?(?:{_FLAG}).*", ": give a smaller answer, as a table or an expression", text)


def no_verdict(file: str, why: str, to_student: str | None = None) -> Result:
    return Result(file, "ERROR", [why], discreet=None if to_student is None else [to_student])
