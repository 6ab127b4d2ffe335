"""An expression on a page.

bare       from a line to the expression on it, without markup, label, number or remarks
finding    which of a page's expressions is the answer
leftovers  whether another line contradicts it
"""

import math
import re
from dataclasses import replace

from ...formats import Document, Options, regex
from ...formats.reading.document import Account, Doubts
from ...formats.regex.tokens import known_symbols
from ...messages import InputError, Message, at
from ...notation.names import quote
from .. import account, page
from ..line import Line
from ..markup import plain
from . import bare, finding, leftovers
from .finding import Candidate

_OF_A_MACHINE = re.compile(r"[-=]>|→|δ|\\delta|(?i:\b(?:start|initial|accept(?:ing)?|final)(?: states?)? ?[:=])")


def read(text: str, options: Options) -> Document:
    """A text that is known to hold an expression."""
    Sigma = known_symbols(options)
    shown = page.shown(text).lines if "\n" in text.strip() else [Line(1, text.strip("\n"))]
    lines = finding.joined(shown)
    if len(lines) <= 1 and not (lines and finding.on_line(lines[0], Sigma)):
        answer = Candidate(lines[0], bare.unwrapped(lines[0].text, Sigma)) if lines else Candidate(Line(1, ""), "")
        document = _machine(answer.text, options)  # If it is no expression, this says why.
        return replace(document, account=_account(answer, document, shown, options))
    if found := among(shown, options):
        return found
    raise InputError("no line holds only symbols and operators", "keep just the expression")


def called_the_answer(lines: list[Line], options: Options) -> Line | None:
    """The line on which an expression with an operator is called the answer, if there is one."""
    if not any("ans" in line.text.lower() for line in lines):
        return None
    found = finding.expressions(lines, known_symbols(options))
    return next((e.line for e in found if e.is_called_the_answer and e.has_an_operator), None)


def among(shown: list[Line], options: Options) -> Document | None:
    """The expression on a page, if there is one. Beside a machine it may only repeat the question, and is not taken."""
    speaks_of_a_machine = any(line.cells or _OF_A_MACHINE.search(line.text) for line in shown)
    if speaks_of_a_machine and not called_the_answer(shown, options):
        return None
    Sigma = known_symbols(options)
    lines = finding.joined(shown)
    found = finding.expressions(lines, Sigma) or finding.expressions(lines, frozenset())  # With a symbol outside Σ.
    if not found:
        return None
    answer = finding.chosen(found)
    with at(f"line {answer.line.number}" if len(lines) > 1 else ""):
        document = _machine(answer.text, options)
    may_be_a_number = not answer.has_an_operator and not answer.is_called_the_answer
    for line in lines:
        contradicts = leftovers.contradicts(line, answer, Sigma)
        if contradicts or (may_be_a_number and line != answer.line):
            cause = f"{quote(line.text.strip()[:60])} may be meant as the answer, but is not read"
            fix = "keep just the expression, or write Answer: before it"
            document.doubts.add(cause, fix, place=f"line {line.number}", is_serious=contradicts)
    return replace(document, account=_account(answer, document, shown, options))


def _machine(text: str, options: Options) -> Document:
    """The machine of a text that holds an expression and nothing else, apart from the number of its question."""
    doubts = Doubts(options)
    rest, is_unclear = bare.unnumbered(text, known_symbols(options))
    doubt = Message("the start of the expression is read as symbols", ("remove it, if it only numbers the answer",))
    if is_unclear and doubts.reads_otherwise("number", doubt):
        text = rest
    return regex.read(text, options, doubts)


def _account(answer: Candidate, document: Document, shown: list[Line], options: Options) -> Account:
    """The account of the page. What is left of a line is all of it but the answer, wherever that is repeated."""
    first = answer.line.number
    end = min((line.number for line in finding.joined(shown) if line.number > first), default=math.inf)
    used = {line.number for line in shown if first <= line.number < end}  # The answer may be wrapped.
    others = [line for line in shown if line.number not in used or line.text.strip() not in answer.line.text]
    if answer.has_an_operator:
        others = [_without(answer, line) for line in others]
    rest = _without(answer, answer.line)
    Sigma = known_symbols(options)
    disputed = {line.number for line in others if bare.is_expression(account.without_headings(line), Sigma)}
    if not answer.is_whole and len(rest.text.split()) > 1:  # A part was taken from a sentence, which may say more.
        disputed.add(first)
    disputed |= {number for number in used - {first} if number - 1 not in used}  # It is joined across a gap.
    foreign = document.nfa.Sigma - (options.question_alphabet or document.nfa.Sigma)
    found = account.of_page([], used, [rest, *others], disputed, foreign)
    has_a_remark = re.search(r"\w", plain(answer.line.text).rpartition(plain(answer.text))[2])
    has_just_a_label = not has_a_remark and len(re.findall(r"\w+", rest.text)) <= 3  # That counts as read.
    harmless = [number for number in found.harmless if number != first or not has_just_a_label]
    return replace(found, read=sorted(used), harmless=harmless)


def _without(answer: Candidate, line: Line) -> Line:
    """A line as it shows, without the answer."""
    text = plain(line.text.replace(answer.text, " "))
    return replace(line, text=text.replace(plain(answer.text), " ").replace("**", ""))
