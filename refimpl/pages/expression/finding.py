"""Which expression on a page is the answer: the one called so, or else the only fenced one, or else the only one."""

import re
from collections.abc import Set
from dataclasses import dataclass, replace

from ...messages import InputError
from ...notation.names import quote
from .. import markup
from ..line import Line
from . import bare

OPERATOR = re.compile(r"[*∗⋆⁺|∪∨+]")
_SPAN = re.compile(  # `code`, $maths$ or \(maths\)
    r"(?<!`)(`++)(.+?)\1|(?<![\\$])\$++[^$]++\$++|\\[(\[](?:[^\\]|\\[^(\[])+?\\[)\]]"
)
_CALLED_THE_ANSWER = re.compile(  # `Final answer:` or `so my answer is`, but not `my first answer is`.
    r"(?i)(?:^\W*+(?:\w{1,3}[.)] \W*+)?|\b(?:the|my|our|so|final|correct) )ans(?:wer)?\b"
    r"(?:\*\*|\})?(?: ?[:=.]| is\b:?| would be\b|$)(?:\*\*|\})? *+"
)
_CALLED_THE_EXPRESSION = re.compile(r"(?i)\b(?:the|my|our) (?:regular )?(?:expression|regex) is\b:? *+")
_BREAKS_OFF = re.compile(r"(?:(?<!\\)[|∪∘(]|\\cup| \+)\s*+$")
_GOES_ON = re.compile(r"\s*+(?:[|∪∘)]|\+ |\\cup)")


@dataclass(frozen=True)
class Candidate:
    """An expression on a page. It is whole if its line has nothing else but a label and remarks."""

    line: Line
    text: str
    is_whole: bool = True
    is_called_the_answer: bool = False

    @property
    def has_an_operator(self) -> bool:
        return bool(OPERATOR.search(self.text))


def joined(lines: list[Line]) -> list[Line]:
    """The lines, with an expression that is broken at an operator or within parentheses put back together.

    >>> [line.text for line in joined([Line(1, "a* |"), Line(2, "  b*")])]
    ['a* | b*']
    """
    groups: list[list[Line]] = []
    unclosed = 0
    for line in lines:
        above = groups[-1][-1] if groups else None
        if (
            not above
            or above.cells
            or line.cells
            or not (unclosed > 0 or _BREAKS_OFF.search(above.text) or _GOES_ON.match(line.text))
        ):
            groups.append([])
            unclosed = 0
        groups[-1].append(line)
        unclosed += len(re.findall(r"(?<!\\)\(", line.text)) - line.text.count(")")
    return [
        replace(first, text=" ".join(line.text.strip() for line in [first, *rest])) if rest else first
        for first, *rest in groups
    ]


def on_line(line: Line, Sigma: Set[str]) -> list[Candidate]:
    """The expressions on a line: what is called the answer, or else the whole line, or else each span that is one.

    >>> [found.text for found in on_line(Line(1, "So the answer is (ab)* since ab repeats"), {"a", "b"})]
    ['(ab)*']
    """
    for called in _CALLED_THE_ANSWER, _CALLED_THE_EXPRESSION:
        label = called.search(line.text)
        if label and (text := bare.whole(line.text[label.end() :], Sigma)):
            return [Candidate(line, text, is_called_the_answer=called is _CALLED_THE_ANSWER)]
    if not line.cells and (text := bare.whole(line.text, Sigma)):
        return [Candidate(line, text)]
    spans = (bare.unwrapped(span[0], Sigma) for span in _SPAN.finditer(line.text))
    return [Candidate(line, span, is_whole=False) for span in spans if bare.is_expression(span, Sigma)]


def expressions(lines: list[Line], Sigma: Set[str]) -> list[Candidate]:
    """All the expressions on a page. A line that says only `Answer:` calls the next the answer, if no other follows."""
    found = [expression for line in lines for expression in on_line(line, Sigma)]
    last = next((e for e in reversed(found) if e.is_whole and e.has_an_operator), None)
    if last and last.line != lines[0] and _announces_the_answer(lines[lines.index(last.line) - 1]):
        found[found.index(last)] = replace(last, is_called_the_answer=True)
    return found


def _announces_the_answer(line: Line) -> bool:
    text = markup.plain(line.text)
    label = _CALLED_THE_ANSWER.search(text)
    return label is not None and label.end() == len(text)


def chosen(found: list[Candidate]) -> Candidate:
    """The expression that is the answer. Raises InputError if two that differ have the same claim to be."""
    called = [e for e in found if e.is_called_the_answer]
    fenced = [e for e in found if e.is_whole and e.line.is_fenced]
    alone = [e for e in found if e.is_whole and not _may_be_an_example(e)]
    rivals = called or fenced or alone or found
    longest = max(rivals, key=lambda e: len(e.text))
    own = squeezed(longest.text)
    for other in rivals:
        is_the_same = squeezed(other.text) == own
        is_a_quoted_part = not other.is_whole and squeezed(other.text) in own
        if not is_the_same and not is_a_quoted_part:
            one, two = sorted([longest, other], key=lambda e: e.line.number)
            raise InputError(
                f"there are two expressions, {quote(one.text[:60])} on line {one.line.number}"
                f" and {quote(two.text[:60])} on line {two.line.number}",
                "keep one" if called else "keep one, or write Answer: before it",
            )
    return longest


def _may_be_an_example(expression: Candidate) -> bool:
    """Whether it is a mere word after a label, as in `Accepted: 00`."""
    return not expression.has_an_operator and bool(re.search("[:=]| is ", expression.line.text))


def squeezed(text: str) -> str:
    """An expression without what may differ when it is typed twice."""
    return re.sub(r"[\s\\^]", "", text).rstrip(".")
