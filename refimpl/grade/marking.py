"""From a question and an answer to PASS, FAIL or ERROR.

`Exercise.verdict_on` judges one reading of a file. `Exercise.mark` may replace that verdict, by reading a page again
without the question's machine, or where the markers of its answer are at fault.
"""

import os
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import cached_property, partial
from itertools import product

from .. import confirmed, engine, sources
from ..formats import Document, Options
from ..formats.reading.document import LABELS, not_read, spell_lines
from ..formats.table import writing
from ..messages import STUDENT, InputError, Message, Setting
from ..notation.listing import Listing
from ..notation.names import quote
from ..notation.words import spell_word
from .answers import disagreement, foreign_symbols, judge, spell_run, word_against_all
from .results import Result, withholding
from .shapes import CONSTRUCTIONS, FORMS, SHAPES, misfits, too_many

MAX_SHOWN = 16  # States, and symbols, of a table that is shown as it was read.
_PLUS = {"union": "reading + as union", "repeat": "reading + as repeat (one or more)"}
_MODEL_IN_DOUBT = "no verdict, as the model answer is in doubt: tell whoever set the question"


class Exercise:
    """A question, and what is asked of its answers."""

    def __init__(
        self, source: sources.Given, options: Options, expect: str, max_states: int | None, at_most: int | None
    ) -> None:
        if expect not in SHAPES:
            raise InputError(f"there is no shape {expect!r}", f"expect one of {', '.join(SHAPES)}")
        if at_most is not None and (type(at_most) is not int or at_most < 1):
            raise InputError(f"a machine cannot have at most {at_most!r} states", "give a whole number above 0")
        if at_most is not None and expect == "regex":
            raise InputError("an expression has no states to count", "expect another shape", "set no limit on them")
        self.name = sources.name(source)
        self.expect = expect
        self.max_states = max_states
        self.at_most = at_most
        self.warnings: list[Message] = []
        with confirmed.noting_unconfirmed() as self.unconfirmed:
            self.question = self._read_question(source, replace(options, warn=self.warnings.append))
        weighty = self.question.account.weighty
        self.unread = [not_read(weighty)] if weighty else []  # The question's lines that could change it.
        N = self.question.nfa
        self.options = replace(
            options,
            missing_rows=expect in CONSTRUCTIONS,
            question_alphabet=N.Sigma,
            zero_is_an_expression=expect == "regex" or (expect == "any" and not confirmed.accepts(N, ())),
        )
        self.called = "NFA" if expect not in ("nfa", "epsilon-free") else "question's NFA"
        if self.question.regex:
            self.called = "question's expression"

    def _read_question(self, source: sources.Given, options: Options) -> Document:
        """The question. The settings `format` and `start` are for the answers, unless it cannot be read without."""
        again = sources.rereadable(source, options)
        attempts = [replace(options, format=None, start=None), replace(options, format=None), options]
        for attempt in list(dict.fromkeys(attempts))[:-1]:
            try:
                return again(attempt)
            except InputError:
                self.warnings.clear()
        return again(options)

    def mark(self, source: sources.Given, progress: engine.Progress | None = None, max_cells: int = 0) -> Result:
        """Read one answer and judge it. An answer that cannot be read is an ERROR."""
        options = replace(self.options, max_cells=max_cells or self.options.max_cells)
        with confirmed.noting_unconfirmed() as unconfirmed:
            read = sources.rereadable(source, options)
            answer, result = self._read_and_judge(read, options, progress)
            may_be_a_page = answer is None or answer.account.read
            if may_be_a_page and not (result.ok or self.question.regex or self._is_its_own_answer):
                # The question, restated, is not the answer. If the page has another, that one is judged.
                other, its_result = self._read_and_judge(read, replace(options, set_aside=self.question.nfa), progress)
                result = its_result if other else result
        if not result.ok and (marker := next((doubt for doubt in result.doubts if doubt.kind == "marker"), None)):
            why_else = result.faults if result.verdict == "ERROR" else []
            result = Result("ERROR", [replace(marker, file=""), *why_else], result.doubts, unread=result.unread)
        if result.verdict != "ERROR":
            result = replace(result, decided_by="engine" if unconfirmed | self.unconfirmed else "textbook")
        file = os.fspath(source) if isinstance(source, str | os.PathLike) else sources.name(source)
        return replace(result, file=file, doubts=[*map(self._of_the_question, self.warnings), *result.doubts])

    def _read_and_judge(
        self, read: Callable[[Options], Document], options: Options, progress: engine.Progress | None
    ) -> tuple[Document | None, Result]:
        """The answer, if it can be read, and its result with its warnings and its unread lines."""
        warnings: list[Message] = []
        answer = None
        try:
            answer = read(replace(options, warn=warnings.append))
            result = self.verdict_on(answer, progress)
        except InputError as error:
            result = Result("ERROR", [replace(error.message, file="")])
        doubts = [warning for warning in warnings if warning.kind != "unread"]
        return answer, replace(result, doubts=doubts, unread=list(answer.account.unread) if answer else [])

    @cached_property
    def _is_its_own_answer(self) -> bool:
        """Whether the question's machine would pass. Then a page that has it has an answer."""
        question = self.question
        has_the_shape = not [*misfits(question, self.expect, question.nfa.Sigma), *too_many(question, self.at_most)]
        return has_the_shape and (self.expect not in CONSTRUCTIONS or self._judge(question, question).ok)

    def verdict_on(self, answer: Document, progress: engine.Progress | None) -> Result:
        """A doubt is a place where a file may not mean what is read; docs/check.md has examples."""
        self._require_the_right_form(answer)

        # 1. A doubt that could make a wrong answer look right leaves no verdict.
        if doubts := [*answer.doubts.serious, *map(self._of_the_question, self.question.doubts.serious)]:
            return _withheld(doubts[0])

        # 2. Where + has two readings, both are as good, and one that is right is enough.
        results = []
        for reading in [answer, *_rivals(answer, doubtful=False)]:
            results.append((reading, self._judge(self.question, reading, progress)))
            if results[-1][1].ok:
                break
        reading, result = results[-1]

        # 3. If a doubtful reading of either file would give the opposite verdict, there is none.
        if doubt := next(self._doubts_against(answer, result.ok), None):
            return _withheld(doubt)
        if result.ok:
            note = f"{result.note}, {_PLUS[reading.plus]}" if reading.plus else result.note
            return replace(result, note=note, read_as=list(_as_read(reading)))

        # 4. Nor does an answer fail while any other doubt, or a symbol that may be misread, could be the cause.
        if doubts := [*answer.doubts.open, *map(self._of_the_question, [*self.question.doubts.open, *self.unread])]:
            return _withheld(doubts[0])
        if misread := self._misread_symbols(answer):
            probable = [rival for rival in _rivals(answer, doubtful=True) if not self._misread_symbols(rival)]
            if not probable:
                return _withheld(self._doubt_about(misread[0]))
            results = [(probable[0], self._judge(self.question, probable[0]))]

        # 5. What was read is wrong. That is the answer's fault only if no line of its page is unread.
        failure = self._failure(results)
        return _unsettled(failure, answer) if answer.account.unread else failure

    def _require_the_right_form(self, answer: Document) -> None:
        """Refuse an expression where states are to be judged. Only `nfa` says outright that it is wrong."""
        needs_states = self.expect not in FORMS or self.at_most is not None
        if answer.regex and needs_states and self.expect != "nfa":
            no_limit = "" if self.at_most is None else ", with no limit on states"
            allow = Setting("expect", "allow expressions with {}" + no_limit, "any")
            raise InputError("an expression has no states to judge", "give an automaton", allow)

    def _judge(self, question: Document, answer: Document, progress: engine.Progress | None = None) -> Result:
        decide = partial(confirmed.counterexample, max_states=self.max_states, progress=progress)
        return judge(question, answer, self.expect, decide, at_most=self.at_most, called=self.called)

    def _of_the_question(self, doubt: Message) -> Message:
        return replace(doubt.in_file(self.name), kind="question", for_student=_MODEL_IN_DOUBT)

    def _doubts_against(self, answer: Document, is_right: bool) -> Iterator[Message]:
        """The doubts whose other reading gives the opposite verdict, or cannot be judged.

        Against an answer that is right, only its own more probable reading counts. So [ab] may stay a class.
        """
        for of_answer, of_question in product([None, *answer.rivals], [None, *self.question.rivals]):
            is_more_probable = of_answer and of_answer.choices == {LABELS} and not of_question
            if is_right and not is_more_probable:
                continue
            if of_answer and of_answer.doubt:
                doubt = of_answer.doubt
            elif of_question and of_question.doubt:
                doubt = self._of_the_question(of_question.doubt)
            else:
                continue
            try:
                question = of_question.read() if of_question else self.question
                reading = of_answer.read() if of_answer else answer
                if question and reading and self._judge(question, reading).ok != is_right:
                    yield doubt
            except InputError:
                yield doubt

    def _misread_symbols(self, answer: Document) -> list[str]:
        """The answer's symbols that the question lacks: on a page all, and elsewhere those such as `A` or `%`."""
        Sigma = self.question.nfa.Sigma

        def is_plainly_another(a: str) -> bool:
            return len(a) == 1 and a.isascii() and a.isalnum() and a.swapcase() not in Sigma

        foreign = foreign_symbols(self.question.nfa, answer.nfa) if answer.is_typed else []
        return [a for a in foreign if answer.account.read or not is_plainly_another(a)]

    def _doubt_about(self, symbol: str) -> Message:
        known = ", ".join(map(quote, sorted(self.question.nfa.Sigma)[:10]))
        cause = f"{quote(symbol[:60])} is read as a symbol, and the question has only {known}"
        return Message(cause, ("write each symbol as the question does",))

    def _failure(self, results: list[tuple[Document, Result]]) -> Result:
        """One FAIL for all the readings, with the runs on its counterexample and with what was read."""
        N = self.question.nfa
        answer = results[0][0]
        result = results[0][1] if len(results) == 1 else self._failure_of_both(results)
        read_as = [line for reading, _ in results for line in _as_read(reading)]
        if (w := result.counterexample) is None:
            return replace(result, read_as=read_as)
        return replace(
            result,
            read_as=read_as,
            spelt_counterexample=spell_word(w, N.Sigma | answer.nfa.Sigma),
            question_run=None if self.question.regex else spell_run(N, w),
            answer_run=None if answer.regex else spell_run(answer.nfa, w),
        )

    def _failure_of_both(self, results: list[tuple[Document, Result]]) -> Result:
        """The FAIL where + has two readings and both are wrong. If one word shows that of both, it is given."""
        (as_union, first), (as_repeat, second) = results
        if first.counterexample is None or second.counterexample is None:
            return first if first.counterexample is None else second
        N = self.question.nfa
        if (w := word_against_all(N, [as_union.nfa, as_repeat.nfa])) is not None:
            return judge(self.question, as_union, self.expect, lambda A, B: w, called=self.called)
        other = second.counterexample
        also = disagreement(self.called, other, N.accepts(other), N.Sigma | as_repeat.nfa.Sigma)
        both = replace(also, cause=f"that is {_PLUS['union']}; {_PLUS['repeat']}, {also.cause}")
        return replace(first, faults=[*first.faults, both])


def _rivals(document: Document, doubtful: bool) -> Iterator[Document]:
    """The other readings of a document that make sense: the doubtful ones, or those as good as the first."""
    found = (rival.read() for rival in document.rivals if bool(rival.doubt) == doubtful)
    return (replace(reading, is_typed=document.is_typed) for reading in found if reading)


def _withheld(doubt: Message) -> Result:
    return Result("ERROR", [withholding(doubt)])


def _unsettled(failure: Result, answer: Document) -> Result:
    """The ERROR for a page with unread lines, which says what a teacher needs in order to settle it."""
    doubt = withholding(not_read(answer.account.unread))
    fault = next((fault for fault in failure.faults if fault.kind == "language"), failure.faults[0])
    as_read = f"{doubt.cause} (as read from {spell_lines(answer.account.read)}, "
    problem = replace(doubt, cause=f"{as_read}{fault.cause})")
    for_student = replace(doubt, cause=f"{as_read}{fault.text(STUDENT)})").text(STUDENT)
    return Result("ERROR", [replace(problem, for_student=for_student)], read_as=failure.read_as)


def _as_read(answer: Document) -> Iterator[str]:
    """The expression or the table that was read, if a person typed it and it is small."""
    N = answer.nfa
    if answer.regex:
        text = str(answer.regex) if len(N.Q) < 1000 else "…"
        yield (text if len(text) <= 200 else text[:200] + "…") + (f"  ({_PLUS[answer.plus]})" if answer.plus else "")
    elif answer.is_typed and max(len(N.Q), len(N.Sigma)) <= MAX_SHOWN:
        yield from writing.text(Listing.of(N))
