"""Finding the expression on a page: the one called the answer, or else the only fenced one, or else the only one."""

import re
from collections.abc import Set
from dataclasses import dataclass, replace

from ...messages import InputError
from ...notation.names import quote
from ..reading import markup, remarks
from ..reading.page import Line
from .dialects import foreign_word, is_expression

MAX_LINES = 500  # A longer page is not looked through.
OPERATOR = re.compile(r"[*∗⋆⁺|∪∨+]")
_SPAN = re.compile(r"(`++)(.+?)\1|(?<!\\)\$++[^$]++\$++|\\[(\[].{1,5000}?\\[)\]]")  # `code`, $maths$ or \(maths\)
_BULLET = re.compile(r"^\s*+(?>(?:(?:[-*•>]|#++) )*)")
_LABEL = re.compile(  # `R =`, `**Regex:**`, `The expression is` or `Ans.`
    r"(?:\*\*)?(?P<label>[^=:*|∪+\\`$]{1,60}?|L\([^=]{1,9}\))(?:\*\*)?"
    r" ?&?(?::?=|:|(?: is|['’]s)\b:?|(?<=[Aa]ns)\.)(?:\*\*)? *+"
)
_WRAPPED = re.compile(r"""(?:(`++|\*\*|__|["'/])(?P<a>.+?)\1|[“‘](?P<b>.+)[”’])\.?""")  # `a*`, **a*** or “a*”
# The number of a question: `2.`, `(c)`, `4(a).` or `Q3`.
_ENUMERATOR = re.compile(r"\(?(?P<number>\w[\w.()]{0,6}?)(?P<stop>[.)]{0,2}) ++(?![*+|∪?^])")
_OF_A_MACHINE = re.compile(r"[-=]>|→|δ|\\delta|(?i:\b(?:start|initial|accept(?:ing)?|final)(?: states?)? ?[:=])")
_CALLED_THE_ANSWER = re.compile(  # `Final answer:` or `so my answer is`, but not `my first answer is`.
    r"(?i)(?:^\W*+(?:\w{1,3}[.)] \W*+)?|\b(?:the|my|our|so|final|correct) )ans(?:wer)?\b"
    r"(?:\*\*|\})?(?: ?[:=.]| is\b:?| would be\b|$)(?:\*\*|\})? *+"
)
_SPEAKS_OF_THE_ANSWER = re.compile(r"(?i)\b(?:ans|answer|final)\b")
_CALLED_THE_EXPRESSION = re.compile(r"(?i)\b(?:the|my|our) (?:regular )?(?:expression|regex) is\b:? *+")
_ABOUT_THE_QUESTION = re.compile(  # {w | w ends in 00}, or `over {0,1}*`
    r"\{ ?\w+(?: ?∈ ?[^|:]{1,20})? ?[|:∣] ?[^}]*[a-z]{2}[^}]*\}|(?:∈|\bin|\bover) ?(?:Σ|\{[^{}]*\})\^?[*∗]"
)
_PIECE = re.compile(r"[^\s*_][^\s]*?(?: ?[|∪∨+] ?\S+?)*(?=[,.:;]?(?:\s|$))")  # A word, with any spaces around its ∪.


@dataclass(frozen=True)
class Candidate:
    """An expression on a page. It is `whole` if its line has nothing else but a label and remarks."""

    line: Line
    text: str
    is_whole: bool = True
    is_called_the_answer: bool = False


def joined(lines: list[Line]) -> list[Line]:
    """The lines, with an expression that is broken at an operator or within parentheses put back together.

    >>> [line.text for line in joined([Line(1, "a* |"), Line(2, "  b*")])]
    ['a* | b*']
    """
    if len(lines) > MAX_LINES:
        return lines
    whole: list[Line] = []
    for line in lines:
        last = whole[-1].text.rstrip() if whole and not whole[-1].cells else ""
        opened = len(re.findall(r"(?<!\\)\(", last))
        is_open = opened > last.count(")") or re.search(r"(?<!\\)[|∪∘(]$|\\cup$| \+$", last)
        if last and not line.cells and (is_open or re.match(r"\s*+(?:[|∪∘)]|\+ |\\cup)", line.text)):
            whole[-1] = replace(whole[-1], text=f"{last} {line.text.strip()}")
        else:
            whole.append(line)
    return whole


def bare(text: str, Sigma: Set[str]) -> str:
    r"""A text without its markup, its label and what it is wrapped in. A symbol of Σ is none of these.

    >>> bare("**Regex:** `a*b`", {"a", "b"}), bare(r"$R = a^{*}b$", {"a", "b"})
    ('a*b', 'a*b')
    """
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
    """A text without the number of its question; and whether that could as well be part of the expression.

    >>> unnumbered("(c) a*", {"a", "b"}), unnumbered("(b) a*", {"a", "b"})
    (('a*', False), ('a*', True))
    """
    found = _ENUMERATOR.match(text)
    if not found or found[0].count("(") > found[0].count(")"):
        return text, False
    rest = text[found.end() :]
    if not found["stop"]:  # Then it is a number only if it is no word over Σ, and it may as well be a wrong symbol.
        return (
            (rest, True)
            if Sigma and not is_expression(found[0], Sigma) and is_expression(rest, Sigma)
            else (text, False)
        )
    return rest, is_expression(text, Sigma) and (not Sigma.isdisjoint(found["number"]) or not Sigma)


def _whole(text: str, Sigma: Set[str]) -> str | None:
    """The expression that a text holds, if it has nothing else but a label and remarks. Only Σ can tell a remark."""
    without_remarks = remarks.before_any(text, lambda remark: bool(foreign_word(remark, Sigma))) if Sigma else text
    for part in dict.fromkeys([text, without_remarks]):
        whole = bare(_BULLET.sub("", part), Sigma)
        rest, is_unclear = unnumbered(whole, Sigma)
        whole = whole if is_unclear else bare(rest, Sigma)
        if is_expression(whole, Sigma):
            return whole
    return None


def on_line(line: Line, Sigma: Set[str]) -> list[Candidate]:
    """The expressions on a line: what is called the answer, or else the whole line, or else each span that is one.

    >>> [found.text for found in on_line(Line(1, "So the answer is (ab)* since ab repeats"), {"a", "b"})]
    ['(ab)*']
    """
    text = line.text[: markup.MAX_PIECE]
    for called in _CALLED_THE_ANSWER, _CALLED_THE_EXPRESSION:
        label = called.search(text)
        if label and (whole := _whole(line.text[label.end() :], Sigma)):
            return [Candidate(line, whole, is_called_the_answer=called is _CALLED_THE_ANSWER)]
    if not line.cells and (whole := _whole(line.text, Sigma)):
        return [Candidate(line, whole)]
    spans = (bare(span[0], Sigma) for span in _SPAN.finditer(text))
    return [Candidate(line, span, is_whole=False) for span in spans if is_expression(span, Sigma)]


def expressions(lines: list[Line], Sigma: Set[str]) -> list[Candidate]:
    """All the expressions on a page. A line that says only `Answer:` calls the next the answer, if no other follows."""
    found = [expression for line in lines for expression in on_line(line, Sigma)]
    wholes = [expression for expression in found if expression.is_whole and OPERATOR.search(expression.text)]
    for last in wholes[-1:]:
        above = markup.plain(lines[lines.index(last.line) - 1].text) if last.line != lines[0] else ""
        if (label := _CALLED_THE_ANSWER.search(above)) and label.end() == len(above):
            found[found.index(last)] = replace(last, is_called_the_answer=True)
    return found


def chosen(found: list[Candidate]) -> Candidate:
    """The expression that is the answer. One with no operator, such as `00`, is likelier to be an example."""
    operated = [expression for expression in found if OPERATOR.search(expression.text)]
    called = [expression for expression in found if expression.is_called_the_answer]
    fenced = [expression for expression in found if expression.line.is_fenced and expression.is_whole]
    unlabelled = [e for e in found if e.is_whole and (e in operated or not re.search("[:=]| is ", e.line.text))]
    rivals = called or fenced or unlabelled or found
    first = max(rivals, key=lambda expression: len(expression.text))
    for other in rivals:
        is_a_part = not other.is_whole and _squeezed(other.text) in _squeezed(first.text)
        if _squeezed(other.text) != _squeezed(first.text) and not is_a_part:
            one, two = sorted([first, other], key=lambda expression: expression.line.number)
            raise InputError(
                f"there are two expressions, {quote(one.text[:60])} on line {one.line.number}"
                f" and {quote(two.text[:60])} on line {two.line.number}",
                "keep one" if called else "keep one, or write Answer: before it",
            )
    return first


def _squeezed(text: str) -> str:
    return re.sub(r"[\s\\^]", "", text).rstrip(".")


def speaks_of_a_machine(lines: list[Line]) -> bool:
    """Whether a page has a table, an arrow or a start state. Then an expression on it may only repeat the question."""
    return any(line.cells or _OF_A_MACHINE.search(line.text) for line in lines)


def could_change(answer: Candidate, line: Line, Sigma: Set[str]) -> bool:
    """Whether a line that is left over could change the answer: it corrects it, or has another expression.

    Working is no matter where the answer is called so. Nor is a part of the answer that the line goes on to explain.

    >>> answer = Candidate(Line(1, "a*b"), "a*b")
    >>> [could_change(answer, Line(2, text), {"a", "b"}) for text in ("a* is any run of a", "or perhaps ab*")]
    [False, True]
    """
    text = markup.without_html(_BULLET.sub("", line.text[: markup.MAX_PIECE]))
    text = markup.without_latex(text) if markup.is_latex(text) else text
    text = _ABOUT_THE_QUESTION.sub("", re.sub(r"`|\*\*(?=\w)(.+?)\*\*|(?<!\S)\*(\w[^*]*)\*(?!\S)", r" \1\2 ", text))
    own = _squeezed(answer.text)
    pieces = [piece for piece in _PIECE.finditer(text) if _is_like_an_expression(piece[0], Sigma)]
    others = [piece for piece in pieces if _squeezed(piece[0]) != own]
    if line == answer.line and answer.is_whole:
        return bool(remarks.CORRECTION.search(text) and others) and not answer.is_called_the_answer
    if remarks.CORRECTION.search(text) and line.number > answer.line.number:
        return bool(others or [found for found in on_line(line, Sigma) if _squeezed(found.text) != own])
    if not others or (answer.is_called_the_answer and not _SPEAKS_OF_THE_ANSWER.search(text)):
        return False
    is_in_prose = not any(found.is_whole for found in on_line(line, Sigma))
    is_beside_a_fence = answer.line.is_fenced and not _SPEAKS_OF_THE_ANSWER.search(text)
    for piece in others:
        is_a_part = _squeezed(piece[0]) in own
        is_explained = line == answer.line or re.match(
            r"\W{0,4}+(?!is (?:the|my) (?:ans|fin)|ans|final)[a-z]{2}", text[piece.end() :]
        )
        if not (is_a_part and is_explained) and not (is_beside_a_fence and (is_a_part or is_in_prose)):
            return True
    return False


def _is_like_an_expression(word: str, Sigma: Set[str]) -> bool:
    """Whether a word of prose has an operator, something for it to work on, and no English in it."""
    return bool(OPERATOR.search(word) and re.search(r"[\w)]", word)) and not foreign_word(word, Sigma)
