"""The other ways in which people write the operators of an expression, such as U for ∪, e for ε, or [ ] for ( ).

Where the alphabet is known, a sign outside it is the operator that people use it for. Where it is not, a letter stays
a symbol, and raises a doubt if it stands where an operator would.
"""

import re
from collections.abc import Set

from ...messages import Message
from ...notation import epsilon
from ...notation.names import quote
from ..reading.document import Doubts
from .signs import COUNT, POWER, SIGNS, place

_EPSILON_WORDS = "|".join(sorted(epsilon.WORDS, key=len, reverse=True))
WORDS = rf"(?i:{_EPSILON_WORDS}|phi|sigma)"
OTHER_SPELLINGS = {  # A pattern, and the operator that it spells.
    rf"(?i:{_EPSILON_WORDS})|e|E(?!\*)|[{''.join(sorted(epsilon.LOOKALIKES))}]": "ε",
    r"(?i:phi)|[φϕΦø]|\{ ?\}": "∅",
    r"(?i:sigma)": "Σ",
    r"(?i:or)|[Uu∨,]|(?<= )[vV](?= )": "∪",
    r"\(\?:|[\[{]": "(",
    r"[\]}]": ")",
    r"\A\^|\$\Z": "",  # The anchors of ^ab$ say nothing, as the whole word must match.
}
_COMPILED = [(re.compile(pattern), kind) for pattern, kind in OTHER_SPELLINGS.items()]
IN_AN_OPERATORS_PLACE = re.compile(  # The e of (a|e), the U of aUb, or the `or` of `a or b`.
    rf"""(?<![^(|∪+\s]) (?: {_EPSILON_WORDS} | [eEφϕΦø] ) (?=\ ?(?:[)|∪+]|U\ |$))
    | (?<=[\w)*\ ]) U (?=[\w(\ ]) | (?<=\ ) (?:or|u) (?=\ [\w(])""",
    re.VERBOSE,
)
_ESCAPE = re.compile(r"\\[!-/:-@\[-`{-~]")  # Markdown's \*
_CLASS = re.compile(r"\[(?>(?:\\.|[^\W\d_]|[0-9 -]){1,200})\]")  # [ab] or [0-9]
_SET_OF_DIGITS = re.compile(r"(?:^|[(|∪+*.·∘U]) ?\{[0-9, ]++\}|\{[0-9, ]++\}[*^⁺]")  # {0,1} where no count could be.
_WILDCARD = re.compile(r"(?:^|[(|∪.])\.|\.[*+?{)|]")  # The dot of .* or of (.a), which cannot be concatenation.
_SQUARE_GROUP = re.compile(r"\[[^\[\]]{0,200}[|∪∨+*(\[]")  # [a+b], which cannot be a class.
_CHOICES = {  # The usual reading of a sign that has two, and how to write the other one beyond doubt.
    ".": ("is not read as any symbol", "for that, write Σ"),
    "{": ("is read as a count", "write a set as (0 ∪ 1)"),
    "[": ("is read as a choice of symbols", "to group them, write ( and )"),
}


def letters(text: str) -> set[str]:
    """The letters and digits of an expression that can only be symbols.

    >>> sorted(letters("(a U b)^3 e"))
    ['a', 'b']
    """
    rest = re.sub("|".join([POWER.pattern, COUNT.pattern, *OTHER_SPELLINGS]), "", text)
    return set(re.findall(r"[^\W_]", rest)) - set(SIGNS)


class Dialect:
    """How one text uses the signs that have several meanings. Each means one thing throughout it.

    `Sigma` is the alphabet, or is empty if that is not known. `symbols` are then those that are known to be in it.
    """

    def __init__(self, text: str, Sigma: Set[str], symbols: Set[str], doubts: Doubts) -> None:
        self.text = text
        self.Sigma = Sigma
        self.symbols = symbols
        self.doubts = doubts
        certain = {".": _WILDCARD, "{": _SET_OF_DIGITS, "[": _SQUARE_GROUP}
        self._reads_otherwise = {sign: True for sign, use in certain.items() if Sigma and use.search(text)}

    def sign_at(self, at: int) -> tuple[str, int] | None:
        """The operator that stands here and where it ends; or None, if the plain syntax is to read it.

        >>> from ..reading.document import Options
        >>> Dialect("{a,b}*", {"a", "b"}, set(), Doubts(Options())).sign_at(2)
        ('∪', 3)
        """
        text = self.text
        if not self.Sigma:
            return self._doubtful_sign(at)
        if _ESCAPE.match(text, at) and text[at + 1] not in self.Sigma:
            return "", at + 1
        if text[at] == "." and "." not in self.Sigma:
            is_full_stop = at + 1 == len(text)
            return "Σ" if self._is_unusual(at) else "" if is_full_stop else "∘", at + 1
        is_symbol = text[at] in self.Sigma and text[at] not in SIGNS
        return None if self._is_count(at) or self._is_class(at) or is_symbol else self._spelling_at(at)

    def _spelling_at(self, at: int) -> tuple[str, int] | None:
        for pattern, kind in _COMPILED:
            if (found := pattern.match(self.text, at)) and found[0].swapcase() not in self.Sigma:
                return kind, found.end()
        return None

    def _doubtful_sign(self, at: int) -> tuple[str, int] | None:
        found = IN_AN_OPERATORS_PLACE.match(self.text, at)
        sign = self._spelling_at(at) if found else None
        if not found or not sign or self.symbols >= set(found[0]):
            return None
        if found[0] not in self._reads_otherwise:
            cause = f"{quote(found[0])} is read letter by letter, but looks like {sign[0]}"
            taken = self.doubts.reads_loosely(cause, f"write {sign[0]}", place(self.text, at), sign[0])
            self._reads_otherwise[found[0]] = taken
        return sign if self._reads_otherwise[found[0]] else None

    def _is_count(self, at: int) -> bool:
        """Whether a count such as {0,1} stands here. If its digits are symbols, it may be a set instead."""
        count = COUNT.match(self.text, at)
        if not count:
            return False
        could_be_a_set = set(re.findall("[0-9]", count[0])) <= set(self.Sigma)
        return not (could_be_a_set and self._is_unusual(at))

    def _is_class(self, at: int) -> bool:
        """Whether a class such as [ab] stands here. Unless it has a range, it may be a group instead."""
        listed = _CLASS.match(self.text, at)
        if not listed or "-" in listed[0]:
            return bool(listed)
        has_other_letters = not set(listed[0][1:-1]) <= {*self.Sigma, " ", "\\"}
        has_an_operator = has_other_letters and re.search("[eUuελ]", listed[0])
        return not (has_an_operator or self._is_unusual(at))

    def _is_unusual(self, at: int) -> bool:
        """Whether the dot, brace or bracket that stands here has its less usual meaning in this text."""
        sign = self.text[at]
        if sign not in self._reads_otherwise:
            reading, fix = _CHOICES[sign]
            doubt = Message(f"{quote(sign)} {reading}", (fix,), place(self.text, at))
            self._reads_otherwise[sign] = self.doubts.reads_otherwise(sign, doubt)
        return self._reads_otherwise[sign]


def foreign_word(text: str, Sigma: Set[str]) -> str | None:
    """The first English word in an expression: three letters in a row, of which two are no symbols.

    >>> foreign_word("a* then b", {"a", "b"})
    'then'
    """
    words = re.findall(r"[^\W\d_]{3,}", re.sub(f"{WORDS}|[ελΣ]", " ", text))
    return next((word[:40] for word in words if len(set(word) - {*Sigma, "U", "u", "e"}) > 1), None)
