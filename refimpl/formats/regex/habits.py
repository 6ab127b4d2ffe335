"""Once Σ says what is a symbol, a sign outside it is the operator that people use it for."""

import re
from collections.abc import Set

from ...notation.names import quote
from .signs import COUNT, POWER, SIGNS, Choices, place

_OUTSIDE_SIGMA = {  # What these are to one who knows that they are no symbols.
    r"(?i:epsilon|eps|lambda)|e|E(?!\*)|[∈∊єЄΛ]": "ε", r"(?i:phi)|[φϕΦø]|\{ ?\}": "∅", r"(?i:sigma)": "Σ",
    r"(?i:or)|[Uu∨,]|(?<= )[vV](?= )": "∪", r"\(\?:|[\[{]": "(", r"[\]}]": ")", r"\A\^|\$\Z": "",
}  # fmt: skip
_COMPILED = [(re.compile(pattern), kind) for pattern, kind in _OUTSIDE_SIGMA.items()]
_ESCAPE = re.compile(r"\\[!-/:-@\[-`{-~]")  # As in Markdown's \*.
_CLASS = re.compile(r"\[(?>(?:\\.|[^\W\d_]|[0-9 -]){1,200})\]")


def letters(text: str) -> set[str]:
    """Its letters and digits, less those that may be signs or counts."""
    rest = re.sub("|".join([POWER.pattern, COUNT.pattern, *_OUTSIDE_SIGMA]), "", text)
    return set(re.findall(r"[^\W_]", rest)) - set(SIGNS)


class Habits:
    """Braces, brackets and dots each mean one thing throughout a text."""

    def __init__(self, text: str, Sigma: Set[str], choices: Choices) -> None:
        self.text = text
        self.Sigma = Sigma
        self.choices = choices
        self.has_sets = bool(re.search(r"(?:^|[(|∪+*.·∘U]) ?\{[0-9, ]++\}|\{[0-9, ]++\}[*^⁺]", text))
        self.has_wildcards = bool(re.search(r"(?:^|[(|∪.])\.|\.[*+?{)|]", text))
        self.has_groups = bool(re.search(r"\[[^\[\]]{0,200}[|∪∨+*(\[]", text))

    def sign_at(self, at: int) -> tuple[str, int] | None:
        """The operator that stands here and where it ends, unless this is for the plain syntax to read."""
        text = self.text
        if _ESCAPE.match(text, at) and text[at + 1] not in self.Sigma:
            return "", at + 1
        if text[at] == "." and "." not in self.Sigma:
            is_any = self.has_wildcards or self._other("dot", at, "is not read as any symbol: for that, write Σ")
            return "Σ" if is_any else "∘" if at + 1 < len(text) else "", at + 1
        if (count := COUNT.match(text, at)) and not self._is_set(count):
            return None
        if (listed := _CLASS.match(text, at)) and ("-" in listed[0] or not self._is_group(listed)):
            return None
        if text[at] in self.Sigma and text[at] not in SIGNS:
            return None
        for pattern, kind in _COMPILED:
            if (found := pattern.match(text, at)) and found[0].swapcase() not in self.Sigma:
                return kind, found.end()
        return None

    def _is_set(self, count: re.Match[str]) -> bool:
        if not set(re.findall("[0-9]", count[0])) <= set(self.Sigma):
            return False
        return self.has_sets or self._other("braces", count.start(), "is read as a count: write a set as (0 ∪ 1)")

    def _is_group(self, listed: re.Match[str]) -> bool:
        if self.has_groups:
            return True
        if not set(listed[0][1:-1]) <= {*self.Sigma, " ", "\\"} and re.search("[eUuελ]", listed[0]):
            return True
        return self._other("brackets", listed.start(), "is read as a choice of symbols: to group them, write ( and )")

    def _other(self, name: str, at: int, why: str) -> bool:
        return self.choices.takes_other(
            name, f"{place(self.text, at)}: {quote(self.text[at])} {why}" if name not in self.choices.met else ""
        )


def _foreign(text: str, Sigma: Set[str]) -> str:
    """The text with a space for each operator, and a dot for each symbol of Σ."""
    text = re.sub(r"\[.-.\]|\{[0-9, ]*+\}|" + POWER.pattern, " ", text)
    words = r"(?i:epsilon|eps|lambda|phi|sigma|\bor\b)"
    text = "".join("." if c in Sigma else " " if c in SIGNS or c in ".\\" else c for c in re.sub(words, " ", text))
    return re.sub(r"(?<![^\W\d_])(?:" + "|".join(_OUTSIDE_SIGMA) + r")(?![^\W\d_])|[∈∨,\[\]{}]|^\^|\$$", " ", text)


def foreign_word(text: str, Sigma: Set[str]) -> str | None:
    """Three letters in a row, of which two are no symbols."""
    words = re.findall(r"[^\W\d_]{3,}", re.sub("(?i)epsilon|eps|lambda|phi|sigma|[ελΣ]", " ", text))
    return next((word[:40] for word in words if len(set(word) - {*Sigma, "U", "u", "e"}) > 1), None)


def is_expression(text: str, Sigma: Set[str]) -> bool:
    """Whether it holds only operators and symbols of Σ; or with no Σ, an operator and nothing like a sentence."""
    if Sigma:
        has_a_symbol = not Sigma.isdisjoint(text) or re.search("[εϵλ∅Σ]", text)
        is_closed = text.count(")") - text.count("\\)") <= text.count("(") or "\\" in text
        return bool(has_a_symbol and is_closed) and not _foreign(text, Sigma).strip(" .\t")
    is_prose = re.search(r"[a-z]{2} [a-z]{2}|[A-Z][a-z]{2}|[,:;=]", re.sub(r"\{[0-9, ]*+\}", "", text))
    return bool(re.search(r"[\w)\]}] ?\^?[*∗⋆⁺]|[\w)*] ?[|∪+] ?[\w(]|^[εϵλ∅]$", text)) and not is_prose
