"""From a question and an answer to PASS, FAIL or ERROR. No answer fails on a reading that is in doubt."""

import os
from collections.abc import Iterator
from dataclasses import replace
from functools import partial
from itertools import product

from .. import confirmed, engine, sources
from ..formats import Document, InputError, Options
from ..formats.table import writing
from ..notation.errors import about
from ..notation.listing import Listing
from ..notation.names import quote
from ..notation.words import spell_word
from .answers import Verdict, disagreement, foreign_symbols, judge, spell_run, word_against_all
from .results import Result, no_verdict
from .shapes import FORMS, SHAPES

MAX_SHOWN = 16  # States, and symbols, of a table that is shown as it was read.
_PLUS = {"union": "reading + as union", "repeat": "reading + as repeat (one or more)"}


class Exercise:
    """A question, and what is asked of its answers."""

    def __init__(
        self, source: sources.Given, options: Options, expect: str, max_states: int | None, at_most: int | None
    ) -> None:
        if expect not in SHAPES:
            raise InputError(f"there is no shape {expect!r}: expect one of {', '.join(SHAPES)}")
        if at_most is not None and expect == "regex":
            raise InputError("an expression has no states to count: expect another shape, or set no limit on them")
        self.name = sources.name(source)
        self.expect = expect
        self.max_states = max_states
        self.at_most = at_most
        self.warnings: list[str] = []
        with confirmed.noting_unconfirmed() as self.unconfirmed:
            self.question = self._read_question(source, replace(options, warn=self.warnings.append))
        self.options = replace(options, missing_rows=expect == "subset", question_alphabet=self.question.nfa.Sigma)

    def _read_question(self, source: sources.Given, options: Options) -> Document:
        """--from and --start are for the answers, unless the question cannot be read without them."""
        again = sources.rereadable(source, options)
        attempts = [replace(options, format=None, start=None), replace(options, format=None), options]
        for attempt in list(dict.fromkeys(attempts))[:-1]:
            try:
                return again(attempt)
            except InputError:
                self.warnings.clear()
        return again(options)

    def mark(self, source: sources.Given, progress: engine.Progress | None = None, max_cells: int = 0) -> Result:
        file = os.fspath(source) if isinstance(source, str | os.PathLike) else sources.name(source)
        warnings = list(self.warnings)
        options = replace(self.options, warn=warnings.append, max_cells=max_cells or self.options.max_cells)
        with confirmed.noting_unconfirmed() as unconfirmed:
            try:
                answer = sources.read(source, options)
                with about(sources.name(source)):
                    result = self._mark(file, answer, progress)
            except InputError as error:
                result = no_verdict(file, str(error).removeprefix(f"{sources.name(source)}: "))
        if result.verdict != "ERROR":
            result = replace(result, decided_by="engine" if unconfirmed | self.unconfirmed else "textbook")
        return replace(result, warnings=warnings, model_warnings=self.warnings)

    def _mark(self, file: str, answer: Document, progress: engine.Progress | None) -> Result:
        if answer.regex and self.expect != "nfa" and (self.expect not in FORMS or self.at_most is not None):
            raise InputError(
                "an expression has no states to judge: give an automaton, or add --expect regex or --expect any,"
                " and no --at-most"
            )
        readings = [answer, *_rivals(answer, doubtful=False)]
        verdicts = []
        for reading in readings:
            verdicts.append(self._judge(self.question, reading, progress))
            if verdicts[-1].problems:
                continue
            if reading is answer and not answer.nfa.F and len(answer.doubts.open) > 1:
                return no_verdict(file, f"no verdict, as this could explain a pass: {answer.doubts.open[0]}")
            return self._result(file, [reading], verdicts[-1])
        if excuse := self._excuse(file, answer):
            return excuse
        if odd := self._odd_symbols(answer):
            readings = [rival for rival in _rivals(answer, doubtful=True) if not self._odd_symbols(rival)][:1]
            if not readings:
                known = ", ".join(map(quote, sorted(self.question.nfa.Sigma)[:10]))
                doubt = f"{quote(odd[0][:60])} is read as a symbol, and the question has only {known}"
                return _excused(file, f"{doubt}: write each symbol as the question does")
            verdicts = [self._judge(self.question, readings[0])]
        return self._result(file, readings, self._of_all(readings, verdicts))

    def _judge(self, question: Document, answer: Document, progress: engine.Progress | None = None) -> Verdict:
        decide = partial(confirmed.counterexample, max_states=self.max_states, progress=progress)
        return judge(question, answer, self.expect, decide, at_most=self.at_most, called=self._called)

    @property
    def _called(self) -> str:
        return "expression" if self.question.regex else "NFA"

    def _odd_symbols(self, answer: Document) -> list[str]:
        """Those that the question lacks and that may be misread: all but a letter or digit that is no other case."""
        Sigma = self.question.nfa.Sigma
        foreign = foreign_symbols(self.question.nfa, answer.nfa) if answer.is_typed else []
        return [a for a in foreign if len(a) > 1 or not (a.isascii() and a.isalnum()) or a.swapcase() in Sigma]

    def _excuse(self, file: str, answer: Document) -> Result | None:
        """A doubt that could explain the failure: one with no probable reading, or one whose reading passes."""
        of_model = "the model answer is in doubt: tell whoever set the question"
        if answer.doubts.open:
            return _excused(file, f"{file}: {answer.doubts.open[0]}")
        if self.question.doubts.open:
            return _excused(file, f"{self.name}: {self.question.doubts.open[0]}", of_model)
        for ours, theirs in product([None, *answer.rivals], [None, *self.question.rivals]):
            if ours and ours.doubt:
                excuse = _excused(file, f"{file}: {ours.doubt}")
            elif theirs:
                excuse = _excused(file, f"{self.name}: {theirs.doubt}", of_model)
            else:
                continue
            try:
                question = theirs.read() if theirs else self.question
                reading = ours.read() if ours else answer
                if question and reading and not self._judge(question, reading).problems:
                    return excuse
            except InputError:  # There is no telling.
                return excuse
        return None

    def _of_all(self, readings: list[Document], verdicts: list[Verdict]) -> Verdict:
        """Where + has two readings and both are wrong, one word should show it of both."""
        if len(readings) == 1 or any(verdict.counterexample is None for verdict in verdicts):
            return min(verdicts, key=lambda verdict: verdict.counterexample is not None)
        N = self.question.nfa
        if (w := word_against_all(N, [reading.nfa for reading in readings])) is not None:
            return judge(self.question, readings[0], self.expect, lambda A, B: w, called=self._called)
        other = verdicts[1].counterexample or ()
        also = disagreement(self._called, other, N.accepts(other), N.Sigma | readings[1].nfa.Sigma)
        return verdicts[0].with_problem(f"that is {_PLUS['union']}; {_PLUS['repeat']}, {also}")

    def _result(self, file: str, readings: list[Document], verdict: Verdict) -> Result:
        answer = readings[0]
        w = verdict.counterexample
        runs = []
        for title, document in ("NFA:   ", self.question), ("answer:", answer):
            if w is not None and not document.regex:
                runs.append(f"{title} {spell_run(document.nfa, w)}")
        return Result(
            file,
            verdict="FAIL" if verdict.problems else "PASS",
            problems=verdict.problems,
            discreet=verdict.discreet,
            score=verdict.score,
            note=f"{verdict.note}, {_PLUS[answer.plus]}" if answer.plus and not verdict.problems else verdict.note,
            counterexample=w,
            spelt_counterexample=None if w is None else spell_word(w, self.question.nfa.Sigma | answer.nfa.Sigma),
            runs=runs,
            read_as=[line for reading in readings for line in _as_read(reading)] if verdict.problems else [],
        )


def _rivals(document: Document, doubtful: bool) -> list[Document]:
    found = (rival.read() for rival in document.rivals if bool(rival.doubt) == doubtful)
    return [replace(reading, is_typed=document.is_typed) for reading in found if reading]


def _excused(file: str, doubt: str, to_student: str | None = None) -> Result:
    return no_verdict(file, f"no verdict, as this could explain a failure: {doubt}", to_student)


def _as_read(answer: Document) -> Iterator[str]:
    N = answer.nfa
    if answer.regex:
        text = str(answer.regex) if len(N.Q) < 1000 else "…"
        yield (text if len(text) <= 200 else text[:200] + "…") + (f"  ({_PLUS[answer.plus]})" if answer.plus else "")
    elif answer.is_typed and max(len(N.Q), len(N.Sigma)) <= MAX_SHOWN:
        yield from writing.text(Listing.of(N))
