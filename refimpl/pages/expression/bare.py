"""From a line to the expression on it, without its markup, its label, the number of its question, or its remarks."""

import re
from collections.abc import Set

from ...formats.regex.dialects import OTHER_SPELLINGS, WORDS, foreign_word
from ...formats.regex.signs import POWER, SIGNS
from .. import markup, remarks

BULLET = re.compile(r"^\s*+(?>(?:(?:[-*•>]|#++) )*)")
_LABEL = re.compile(  # `R =`, `**Regex:**`, `The expression is` or `Ans.`
    r"(?:\*\*)?(?P<label>[^=:*|∪+\\`$]{1,60}?|L\([^=]{1,9}\))(?:\*\*)?"
    r" ?&?(?::?=|:|(?: is|['’]s)\b:?|(?<=[Aa]ns)\.)(?:\*\*)? *+"
)
_WRAPPED = re.compile(r"""(?:(`++|\*\*|__|["'/])(?P<a>.+?)\1|[“‘](?P<b>.+)[”’])\.?""")  # `a*`, **a*** or “a*”
_NUMBER = re.compile(r"\(?(?P<number>\w[\w.()]{0,6}?)(?P<stop>[.)]{0,2}) ++(?![*+|∪?^])")  # `2.`, `4(a).` or `Q3`
_MOST_WRAPPERS = 4  # As in **Answer:** `$a*$`, where one holds the next.


def whole(text: str, Sigma: Set[str]) -> str | None:
    """The expression that a text holds, if it has nothing else but a label and remarks. Only Σ can tell a remark.

    >>> whole("2. R = a*b (any number of a)", {"a", "b"})
    'a*b'
    """
    without_remarks = remarks.before_any(text, lambda remark: bool(foreign_word(remark, Sigma))) if Sigma else text
    for part in dict.fromkeys([text, without_remarks]):
        found = unwrapped(BULLET.sub("", part), Sigma)
        rest, is_unclear = unnumbered(found, Sigma)
        if not is_unclear:
            found = unwrapped(rest, Sigma)
        if is_expression(found, Sigma):
            return found
    return None


def unwrapped(text: str, Sigma: Set[str]) -> str:
    r"""A text without its markup, its label and what it is wrapped in. A symbol of Σ is none of these.

    >>> unwrapped("**Regex:** `a*b`", {"a", "b"}), unwrapped(r"$R = a^{*}b$", {"a", "b"})
    ('a*b', 'a*b')
    """
    text = markup.without_html(text).lstrip()
    if not text.endswith("\\ "):  # That space is a symbol.
        text = text.rstrip()
    for _ in range(_MOST_WRAPPERS):
        text = _without_one_wrapper(text, Sigma)
    return text


def _without_one_wrapper(text: str, Sigma: Set[str]) -> str:
    label = _LABEL.match(text)
    if label and (Sigma.isdisjoint("=:") if Sigma else re.search("=|: ", label[0])):
        gives_the_alphabet = re.search(r"(?i)Σ|sigma|alphabet", label["label"])
        return "" if gives_the_alphabet else text[label.end() :]
    wrapped = _WRAPPED.fullmatch(text)
    may_be_symbols = Sigma or {"_"}
    if wrapped and text[0] not in may_be_symbols:
        return (wrapped["a"] or wrapped["b"]).strip()
    dollars_are_symbols = "$" in Sigma and "\\" not in text
    if markup.is_latex(text) and not dollars_are_symbols:
        return markup.without_latex(text).strip()
    return text


def unnumbered(text: str, Sigma: Set[str]) -> tuple[str, bool]:
    """A text without the number of its question; and whether that could as well be part of the expression.

    >>> unnumbered("(c) a*", {"a", "b"}), unnumbered("(b) a*", {"a", "b"})
    (('a*', False), ('a*', True))
    """
    found = _NUMBER.match(text)
    if not found or found[0].count("(") > found[0].count(")"):
        return text, False
    rest = text[found.end() :]
    if found["stop"]:
        may_be_symbols = not Sigma or not Sigma.isdisjoint(found["number"])
        return rest, may_be_symbols and is_expression(text, Sigma)
    if Sigma and not is_expression(found[0], Sigma) and is_expression(rest, Sigma):
        return rest, True  # It is no word over Σ, but it may as well be a wrong symbol.
    return text, False


def is_expression(text: str, Sigma: Set[str]) -> bool:
    """Whether a text holds only operators and symbols of Σ; or with no Σ, an operator and nothing like a sentence.

    >>> is_expression("(0 U 1)*00", {"0", "1"}), is_expression("ends in 00", {"0", "1"})
    (True, False)
    """
    if Sigma:
        has_a_symbol = not Sigma.isdisjoint(text) or re.search("[εϵλ∅Σ]", text)
        is_closed = text.count(")") <= text.count("(") or "\\" in text
        return bool(has_a_symbol and is_closed) and not _foreign(text, Sigma).strip(" .\t")
    is_prose = re.search(r"[a-z]{2} [a-z]{2}|[A-Z][a-z]{2}|[,:;=]", re.sub(r"\{[0-9, ]*+\}", "", text))
    has_an_operator = re.search(r"[\w)\]}] ?\^?[*∗⋆⁺]|[\w)*] ?[|∪+] ?[\w(]|^[εϵλ∅]$", text)
    return bool(has_an_operator) and not is_prose


def _foreign(text: str, Sigma: Set[str]) -> str:
    """The text with a space for each operator, and a dot for each symbol of Σ."""
    text = re.sub(r"\[.-.\]|\{[0-9, ]*+\}|" + POWER.pattern, " ", text)
    text = re.sub(rf"{WORDS}|(?i:\bor\b)", " ", text)
    text = "".join("." if c in Sigma else " " if c in SIGNS or c in ".\\" else c for c in text)
    return re.sub(r"(?<![^\W\d_])(?:" + "|".join(OTHER_SPELLINGS) + r")(?![^\W\d_])|[∈∨,\[\]{}]|^\^|\$$", " ", text)
