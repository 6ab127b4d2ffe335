"""Whether a line contradicts the expression that was read. If it does, even a right answer gets no verdict.

These phrases are closed, as those of `table/leftovers.py` are.
"""

import re
from collections.abc import Set

from ...formats.regex.dialects import foreign_word
from .. import markup
from ..account import ABOUT_THE_QUESTION
from ..line import Line
from ..remarks import CORRECTION
from .bare import BULLET
from .finding import OPERATOR, Candidate, on_line, squeezed

_SPEAKS_OF_THE_ANSWER = re.compile(r"(?i)\b(?:ans|answer|final)\b")
_PIECE = re.compile(r"[^\s*_](?>(?: ?[|∪∨+] ?(?=\S)|(?![,.:;](?:\s|$))\S)*)")  # A word, with any spaces around its ∪.
_EMPHASIS = re.compile(r"`|\*\*(?=\w)(.+?)\*\*|(?<!\S)\*(\w[^*]*+)\*(?!\S)")
# The ` is any` of `a* is any prefix`.
_AN_EXPLANATION = re.compile(r"\W{0,4}+(?!is (?:the|my) (?:ans|fin)|ans|final)[a-z]{2}")


def contradicts(line: Line, answer: Candidate, Sigma: Set[str]) -> bool:
    """Whether a line corrects the answer, or has another expression that may be meant instead.

    >>> answer = Candidate(Line(1, "a*b"), "a*b")
    >>> [contradicts(Line(2, text), answer, {"a", "b"}) for text in ("a* is any run of a", "or perhaps ab*")]
    [False, True]
    """
    text = _shown(line)
    own = squeezed(answer.text)
    others = [p for p in _PIECE.finditer(text) if _is_like_an_expression(p[0], Sigma) and squeezed(p[0]) != own]
    corrects = bool(CORRECTION.search(text))
    if line == answer.line and answer.is_whole:
        return corrects and bool(others) and not answer.is_called_the_answer
    if corrects and line.number > answer.line.number:
        return bool(others) or any(squeezed(found.text) != own for found in on_line(line, Sigma))

    is_working = not _SPEAKS_OF_THE_ANSWER.search(text)
    if not others or (is_working and answer.is_called_the_answer):
        return False
    are_all_parts = all(squeezed(piece[0]) in own for piece in others)
    if is_working and answer.line.is_fenced:  # Then only another expression with a line to itself is a rival.
        return not are_all_parts and any(found.is_whole for found in on_line(line, Sigma))
    are_all_explained = line == answer.line or all(_AN_EXPLANATION.match(text, piece.end()) for piece in others)
    return not (are_all_parts and are_all_explained)


def _shown(line: Line) -> str:
    """A line without its markup, and without what repeats the question's language."""
    text = markup.without_html(BULLET.sub("", line.text))
    if markup.is_latex(text):
        text = markup.without_latex(text)
    return ABOUT_THE_QUESTION.sub("", _EMPHASIS.sub(r" \1\2 ", text))


def _is_like_an_expression(word: str, Sigma: Set[str]) -> bool:
    """Whether a word of prose has an operator, something for it to work on, and no English in it."""
    return bool(OPERATOR.search(word) and re.search(r"[\w)]", word)) and not foreign_word(word, Sigma)
