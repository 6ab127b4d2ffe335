"""From two files to PASS, FAIL or ERROR. No answer fails on a reading that is in doubt."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from functools import partial
from itertools import product

from .. import confirmed, engine, sources
from ..formats import Document, InputError, Options
from ..notation.errors import about
from ..notation.words import spell_word
from .answers import Verdict, judge, spell_run


@dataclass(frozen=True)
class Result:
    """What is said of one file."""

    file: str
    verdict: str  # PASS, FAIL or ERROR.
    problems: list[str]
    warnings: list[str]
    score: float | None = None
    note: str | None = None
    counterexample: tuple[str, ...] | None = None
    spelt_counterexample: str | None = None
    runs: list[str] = field(default_factory=list)  # Both machines on the counterexample.
    decided_by: str | None = None

    def feedback(self) -> Iterator[str]:
        """For people, the gist first."""
        lines = [self.note, *self.problems] if self.note else self.problems
        gist = 1 + next((i for i, line in enumerate(lines) if line.endswith(" it")), 0)  # Up to the counterexample.
        yield from (*lines[:gist], *self.runs, *lines[gist:])
        yield from (f"warning: {text}" for text in self.warnings if not any(text in line for line in lines))


class Exercise:
    """A question, and what is asked of its answers."""

    def __init__(self, source: str, options: Options, expect: str, max_states: int | None, at_most: int | None) -> None:
        self.source = source
        self.expect = expect
        self.max_states = max_states
        self.at_most = at_most
        self.warnings: list[str] = []
        with confirmed.noting_unconfirmed() as self.unconfirmed:
            self.question = sources.read(source, replace(options, warn=self.warnings.append))
        self.options = replace(options, missing_rows=expect == "subset", question_alphabet=self.question.nfa.Sigma)

    def mark(self, file: str, progress: engine.Progress | None = None) -> Result:
        with confirmed.noting_unconfirmed() as unconfirmed:
            result = self._mark(file, progress)
        if result.verdict == "ERROR":
            return result
        return replace(result, decided_by="engine" if unconfirmed | self.unconfirmed else "textbook")

    def _mark(self, file: str, progress: engine.Progress | None) -> Result:
        warnings = list(self.warnings)
        try:
            answer = sources.read(file, replace(self.options, warn=warnings.append))
            with about(sources.name(file)):
                if answer.is_expression and (self.expect != "any" or self.at_most is not None):
                    raise InputError("an expression has no states to judge: add --expect any, and no --at-most")
                verdict = self._judge(self.question, answer, progress)
                doubt = self._excuse(file, answer) if verdict.problems else None
        except InputError as error:
            return Result(file, "ERROR", [str(error).removeprefix(f"{sources.name(file)}: ")], warnings)
        if doubt:
            return Result(file, "ERROR", [f"no verdict, as this could explain a failure: {doubt}"], warnings)
        w = verdict.counterexample
        runs = []
        for title, document in ("NFA:   ", self.question), ("answer:", answer):
            if w is not None and not document.is_expression:
                runs.append(f"{title} {spell_run(document.nfa, w)}")
        return Result(
            file,
            verdict="FAIL" if verdict.problems else "PASS",
            problems=verdict.problems,
            warnings=warnings,
            score=verdict.score,
            note=verdict.note,
            counterexample=w,
            spelt_counterexample=None if w is None else spell_word(w, self.question.nfa.Sigma | answer.nfa.Sigma),
            runs=runs,
        )

    def _judge(self, question: Document, answer: Document, progress: engine.Progress | None = None) -> Verdict:
        decide = partial(confirmed.counterexample, max_states=self.max_states, progress=progress)
        called = "expression" if question.is_expression else "NFA"
        return judge(question, answer, self.expect, decide, at_most=self.at_most, called=called)

    def _excuse(self, file: str, answer: Document) -> str | None:
        """A doubt that could explain the failure: one with no probable reading, or one whose reading passes."""
        both = (file, answer), (self.source, self.question)
        for name, document in both:
            if document.doubts.open:
                return f"{name}: {document.doubts.open[0]}"
        for name, document in both:
            if document.probable:
                try:
                    pairs = product(_readings(self.question), _readings(answer))
                    passes = any(not self._judge(*pair).problems for pair in pairs)
                except InputError:
                    passes = True  # There is no telling.
                return f"{name}: {document.doubts.readable[0]}" if passes else None
        return None


def _readings(document: Document) -> list[Document]:
    return [document, document.probable()] if document.probable else [document]
