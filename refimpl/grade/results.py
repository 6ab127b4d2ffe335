"""The result of judging one answer, and how much of it each audience is shown."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Literal

from ..formats.reading.document import not_read, spell_lines
from ..messages import PYTHON, STUDENT, Audience, Message, Setting

FEEDBACK = ("verdict", "word", "full")


@dataclass(frozen=True, repr=False)
class Result:
    """`verdict` is PASS, FAIL or ERROR. An ERROR has no score, and its one problem says why there is no verdict.

    A result is true only if it is a PASS, so `assert check(…)` holds only of a right answer.
    """

    verdict: Literal["PASS", "FAIL", "ERROR"]
    faults: Sequence[Message] = ()  # `problems` has these as text.
    doubts: Sequence[Message] = ()  # `warnings` has these as text.
    file: str = ""
    score: float | None = None
    note: str | None = None  # What a pass is worth, or that a failure's language is right.
    counterexample: tuple[str, ...] | None = None
    spelt_counterexample: str | None = None
    question_run: str | None = None  # The two machines' runs on the counterexample.
    answer_run: str | None = None
    decided_by: str | None = None
    read_as: list[str] = field(default_factory=list)  # The table or the expression that was read.
    unread: list[int] = field(default_factory=list)  # The numbers of the lines of a typed page that were not read.
    audience: Audience = PYTHON

    @property
    def ok(self) -> bool:
        return self.verdict == "PASS"

    def __bool__(self) -> bool:
        return self.ok

    def __repr__(self) -> str:
        return f"<Result {self.verdict}: {next(self.feedback())}>"

    @property
    def problems(self) -> list[str]:
        return list(dict.fromkeys(fault.text(self.audience) for fault in self.faults))

    @property
    def warnings(self) -> list[str]:
        return [doubt.text(self.audience) for doubt in self.doubts]

    def feedback(self) -> Iterator[str]:
        """The result in lines for a person: what matters most, then the runs, the other problems and the doubts."""
        lines = [self.note, *self.problems] if self.note else self.problems
        kinds = [fault.kind for fault in self.faults]
        first = kinds.index("language") + 1 if "language" in kinds else 1
        runs = [
            f"{title} {run}" for title, run in [("NFA:   ", self.question_run), ("answer:", self.answer_run)] if run
        ]
        yield from (*lines[:first], *runs, *lines[first:])
        if not self.ok:
            yield from (f"{'' if i else 'read as:':<8} {line}" for i, line in enumerate(self.read_as))
        if self.unread and "unread" not in kinds:
            yield f"not read: {spell_lines(self.unread)}"
        said = {(fault.place, fault.fixes) for fault in self.faults}  # A doubt may be why there is no verdict.
        yield from (f"warning: {d.text(self.audience)}" for d in self.doubts if (d.place, d.fixes) not in said)

    def shown_to(self, teacher: Audience, feedback: str = "full") -> "Result":
        """The result for the teacher, if the feedback is full. Anything less is for a student, and hides the model."""
        if feedback == "full":
            return replace(self, audience=teacher)
        doubts = [doubt for doubt in self.doubts if doubt.kind not in ("question", "setting")]
        if feedback == "verdict" and any(fault.kind == "unread" for fault in self.faults):  # That gives a word away.
            return replace(self, audience=STUDENT, doubts=doubts, faults=[withholding(not_read(self.unread))])
        if feedback == "word" or self.verdict == "ERROR":
            return replace(self, audience=STUDENT, doubts=doubts, question_run=None)
        faults = [] if self.ok else [Message("the answer is wrong")]
        note = "the answer is right" if self.ok else None
        return Result(
            self.verdict, faults, (), self.file, self.score, note, decided_by=self.decided_by, unread=self.unread
        )


def withholding(doubt: Message) -> Message:
    """A doubt, as the reason why there is no verdict."""
    return replace(doubt, cause=f"{doubt.cause}, so there is no verdict")


def no_verdict(file: str, cause: str, *fixes: str | Setting) -> Result:
    """The result for an answer that cannot be judged."""
    return Result("ERROR", [Message(cause, fixes)], file=file)
