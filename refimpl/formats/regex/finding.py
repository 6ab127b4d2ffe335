"""Which line or span of a page is the expression: the one that holds only symbols and operators, less its label."""

import re
from collections.abc import Iterator, Set

from ..reading import markup
from ..reading.document import Line
from .dialects import is_expression

MAX_LINES = 500  # A longer page is not looked through.
_SPAN = re.compile(r"(`++)(.+?)\1|(?<!\\)\$++[^$]++\$++|\\[(\[].{1,5000}?\\[)\]]")
_BULLET = re.compile(r"^\s*+(?>(?:(?:[-*•>]|#++) )*)")
_LABEL = re.compile(r"(?:\*\*)?(?P<label>[^=:*|∪+\\]{1,60}?|L\([^=]{1,9}\))(?:\*\*)? ?&?(?::?=|:| is\b:?)(?:\*\*)? *+")
_WRAPPED = re.compile(r"""(?:(`++|\*\*|__|["'/])(?P<a>.+?)\1|[“‘](?P<b>.+)[”’])\.?""")
_ENUMERATOR = re.compile(r"\(?(?P<number>\w{1,3}(?:\.\d)?)[.)] ++(?![*+|∪?^])")
_OF_A_MACHINE = re.compile(r"[-=]>|→|δ|\\delta|(?i:\b(?:start|initial|accept(?:ing)?|final)(?: states?)? ?[:=])")
OPERATOR = re.compile(r"[*∗⋆⁺|∪∨+]")


def joined(lines: list[Line]) -> list[Line]:
    """A line that ends in an operator, or stands before one or within parentheses, goes on in the next."""
    if len(lines) > MAX_LINES:
        return lines
    whole: list[Line] = []
    for line in lines:
        last = whole[-1].text.rstrip() if whole else ""
        opened = len(re.findall(r"(?<!\\)\(", last))
        is_open = opened > last.count(")") or re.search(r"(?<!\\)[|∪∘(]$|\\cup$| \+$", last)
        if last and not line.cells and (is_open or re.match(r"\s*+(?:[|∪∘)]|\+ |\\cup)", line.text)):
            whole[-1] = Line(whole[-1].number, f"{last} {line.text.strip()}")
        else:
            whole.append(line)
    return whole


def bare(text: str, Sigma: Set[str]) -> str:
    """The text less its markup, its label and what it is wrapped in. A sign of Σ is none of these."""
    text = markup.without_html(text).lstrip()
    text = text if text.endswith("\\ ") else text.rstrip()
    for _ in range(4):
        label = _LABEL.match(text)
        if label and (Sigma.isdisjoint("=:") if Sigma else re.search("=|: ", label[0])):
            if re.search(r"(?i)Σ|sigma|alphabet", label["label"]):
                return ""
            text = text[label.end() :]
        elif (wrapped := _WRAPPED.fullmatch(text)) and text[0] not in Sigma and (Sigma or text[0] != "_"):
            text = (wrapped["a"] or wrapped["b"]).strip()
        elif markup.is_latex(text) and not ("$" in Sigma and "\\" not in text):
            text = markup.without_latex(text).strip()
    return text


def unnumbered(text: str, Sigma: Set[str]) -> tuple[str, bool]:
    """The text less a number such as `2.` or `(c)`; and whether that could as well be part of the expression."""
    found = _ENUMERATOR.match(text)
    if not found:
        return text, False
    return text[found.end() :], is_expression(text, Sigma) and (set(found["number"]) <= Sigma or not Sigma)


def candidates(line: Line, Sigma: Set[str]) -> Iterator[str]:
    """The whole line if it is an expression, or else each span of it that is."""
    whole = bare(_BULLET.sub("", line.text), Sigma)
    rest, is_unclear = unnumbered(whole, Sigma)
    whole = whole if is_unclear else bare(rest, Sigma)
    if is_expression(whole, Sigma):
        yield whole
    else:
        spans = (bare(span[0], Sigma) for span in _SPAN.finditer(line.text[: markup.MAX_PIECE]))
        yield from (text for text in spans if is_expression(text, Sigma))


def speaks_of_a_machine(lines: list[Line]) -> bool:
    """Then an expression on the page may only repeat the question."""
    return any(line.cells or _OF_A_MACHINE.search(line.text) for line in lines)


def may_be_another(line: Line, expression: str) -> bool:
    """Whether this line, which is no expression, may be the answer all the same."""
    return bool(OPERATOR.search(markup.plain(_BULLET.sub("", line.text))) or not OPERATOR.search(expression))
