"""The text of an expression as symbols and operators. Nothing is read in a dialect that may be the wrong one."""

import re
from dataclasses import dataclass, replace
from typing import NoReturn

from ...notation.errors import InputError
from ...notation.names import printable, quote
from ..reading.document import Doubts, Options

_SIGNS = {
    **dict.fromkeys("∪|⋃", "∪"), **dict.fromkeys("∘◦○·⋅•", "∘"), **dict.fromkeys("*∗⋆", "*"),
    **dict.fromkeys("εϵɛλ𝜀𝜖", "ε"), **dict.fromkeys("∅Ø⌀", "∅"), **dict.fromkeys("Σ∑", "Σ"),
    "(": "(", ")": ")", "?": "?", "+": "+", "⁺": "⁺",
}  # fmt: skip
_JFLAP_SIGNS = {"+": "∪", "*": "*", "(": "(", ")": ")", "!": "ε", "λ": "ε", "ε": "ε", "ø": "∅", "∅": "∅"}
_LATEX = r"cup|circ|cdot|(?:var)?epsilon|lambda|emptyset|varnothing|Sigma|ast|mid|left|right"
_REFUSED = {
    rf"\\(?:{_LATEX})|\^[*+{{]": "LaTeX is not read here: write ∪ or |, *, ε or (), and ∅",
    r"\\[dDwWsSpP]": "a class such as \\d is not supported: list the symbols, as in [0-9]",
    r"\\[1-9k]": "a back-reference is not supported: write the group again, if that is what you mean",
    r"\\[bBAZzG]|[\^$]": "an anchor is not supported, as the whole word always has to match: remove it, or write \\$",
    r"\\[ntrfvxu]": "a character code is not supported: write the character itself, after a backslash",
    r"\\\Z": "a backslash needs a character after it: write \\\\ for the symbol",
    r"\(\?<?[=!]": "look-around is not supported: use `refimpl combine intersect`",
    r"\(\?": "a group with (? is not supported: write plain parentheses",
    r"\.": "the wildcard . is not supported: write Σ for any symbol, ∘ to concatenate, or \\. for a dot",
    r"\[\^": "a negated class is not supported: list the symbols",
    r"\[:": "a POSIX class is not supported: list the symbols, as in [a-z]",
    r"[+}]\?": "a lazy repeat is not supported: remove the ?, or put the repeat in parentheses",
    r"[&∩~¬]": "intersection and complement are not supported: use `refimpl combine`, or a backslash for the symbol",
    r"\{0, ?1\}\*": "{0,1} is a count here, not a set: write (0 ∪ 1)*",
    r"[⁰¹²³⁴-⁹ⁿᵏ]": "a power is not supported: write a count, as in a{3}",
    r"[,;=\"'‘’“”`/⟨⟩]": "this has no meaning here: remove it, write ∪ for a choice, or put a backslash before it",
}
_ANY_REFUSED = re.compile("|".join(_REFUSED))
_COUNT = re.compile(r"\{ *+(?P<least>[0-9]{1,9}) *+(?P<comma>, *+(?P<most>[0-9]{1,9})? *+)?\}")
# Where a whole alternative is one of these, or U stands between two, a sign was probably meant.
LIKE_A_SIGN = re.compile(
    r"""(?: (?<![^(|∪+\s]) (?: (?P<epsilon>[eEΛ]|eps|epsilon|lambda) | (?P<empty>[φϕΦø]) ) (?=\ ?(?:[)|∪+]|U\ |$)) )
    | (?<=[\w)*\ ]) (?P<union>U) (?=[\w(\ ]) | (?<=\ ) (?P<word>or|u) (?=\ [\w(])""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Token:
    """`kind` is a sign, or `symbols` for a choice of them, or `count` for a repeat from `least` to `most` times."""

    kind: str
    at: int
    symbols: tuple[str, ...] = ()
    least: int = 0
    most: int | None = None


def place(text: str, at: int) -> str:
    line = text.count("\n", 0, at) + 1
    column = at - text.rfind("\n", 0, at)
    return f"line {line}, character {column}" if line > 1 else f"character {column}"


def refuse(text: str, at: int, why: str) -> NoReturn:
    """Raise an error that points at a character."""
    before = printable(text[max(0, at - 30) : at].rpartition("\n")[2])
    after = printable(text[at : at + 30].partition("\n")[0])
    raise InputError(f"{place(text, at)}: {why}\n  {before}{after}\n  {' ' * len(before)}^")


def read(text: str, options: Options, doubts: Doubts) -> list[Token]:
    tokens: list[Token] = []
    signs = _probable_signs(text, options, doubts)
    at = 0
    while at < len(text):
        _require_supported(text, at)
        char = text[at]
        end = at + 1
        if at in signs:
            kind, end = signs[at]
            tokens.append(Token(kind, at))
        elif char == "\\":
            end = at + 2
            tokens.append(Token("symbols", at, (text[at + 1],)))
        elif char == "[":
            symbols, end = _class(text, at)
            tokens.append(Token("symbols", at, symbols))
        elif count := _COUNT.match(text, at):
            end = count.end()
            _require_supported(text, end - 1)
            tokens.append(_count(count))
        elif char in "]{}":
            refuse(text, at, "this is not a count such as {2,3}, nor a class such as [ab]: write a set as (a ∪ b)")
        elif char in _SIGNS:
            tokens.append(Token(_SIGNS[char], at))
        elif not char.isspace():
            if not char.isprintable():
                refuse(text, at, "this character is invisible: remove it, or put a backslash before it")
            tokens.append(Token("symbols", at, (char,)))
        at = end
    return _with_pluses_settled(text, tokens, options.plus)


def _require_supported(text: str, at: int) -> None:
    if _ANY_REFUSED.match(text, at):
        refuse(text, at, next(why for sign, why in _REFUSED.items() if re.compile(sign).match(text, at)))


def _probable_signs(text: str, options: Options, doubts: Doubts) -> dict[int, tuple[str, int]]:
    """The letters that are to be read as signs: where each begins, the sign, and where it ends."""
    signs = {}
    taken: dict[str, bool] = {}
    for found in LIKE_A_SIGN.finditer(text):
        sign = {"epsilon": "ε", "empty": "∅"}.get(found.lastgroup or "", "∪")
        if found[0] not in taken and not options.alphabet.issuperset(found[0]):
            taken[found[0]] = doubts.take_probable(
                f"{place(text, found.start())}: {quote(found[0])} is read letter by letter, but looks like {sign}:"
                f" write {sign}, or add --loose-labels or --literal-labels"
            )
        if taken.get(found[0]):
            signs[found.start()] = sign, found.end()
    return signs


def _count(count: re.Match[str]) -> Token:
    least = int(count["least"])
    if count["comma"] and not count["most"]:
        return Token("count", count.start(), least=least)
    most = int(count["most"] or least)
    if most < least:
        refuse(count.string, count.start(), "this count runs backwards: put the smaller number first")
    return Token("count", count.start(), least=least, most=most)


def _class(text: str, start: int) -> tuple[tuple[str, ...], int]:
    """The symbols of a class such as [a-cx], and where it ends."""
    member = re.compile(r"(?P<first>\\.|[^\]\\])(?:-(?P<last>\\.|[^\]\\]))?", re.DOTALL)
    symbols: dict[str, None] = {}
    at = start + 1
    while found := member.match(text, at):
        for end in "first", "last":
            if found[end] and found[end][0] in "\\[,":
                _require_supported(text, found.start(end))
            if found[end] and _SIGNS.get(found[end]) in ("∪", "ε", "∅", "Σ"):
                refuse(text, found.start(end), "a class lists only symbols: use parentheses, or add a backslash")
        first = ord(found["first"][-1])
        last = ord((found["last"] or found["first"])[-1])
        if not 0 <= last - first < 1000:
            refuse(text, at, "this range runs backwards, or over 1,000 symbols: correct it")
        if not found[0].isspace():
            symbols |= dict.fromkeys(map(chr, range(first, last + 1)))
        at = found.end()
    if not symbols or not text.startswith("]", at):
        refuse(text, start, "this class is empty or is not closed: list its symbols, and end it with ]")
    return tuple(symbols), at + 1


def _with_pluses_settled(text: str, tokens: list[Token], plus: str | None) -> list[Token]:
    """+ is "one or more" to Sipser, and "or" to JFLAP and many courses."""
    if plus is None and any(token.kind == "∪" for token in tokens):
        plus = "repeat"
    kinds = ["(", *(token.kind for token in tokens), ")"]
    settled = []
    for before, token, after in zip(kinds, tokens, kinds[2:], strict=False):
        is_between = after in ("symbols", "(", "ε", "∅", "Σ")
        if token.kind != "+":
            settled.append(token)
        elif is_between and plus is None:
            refuse(text, token.at, '+ may mean "or" or "one or more": add --plus union or --plus repeat')
        elif is_between and plus == "union":
            settled.append(replace(token, kind="∪"))
        elif before in ("*", "?", "+", "count"):
            refuse(text, token.at, "a possessive repeat is not supported: put the first repeat in parentheses")
        else:
            settled.append(replace(token, kind="⁺"))
    return settled


def read_jflap(text: str, doubts: Doubts) -> list[Token]:
    """JFLAP has only +, *, parentheses, and ! for ε."""
    tokens = []
    for at, char in enumerate(text):
        if char in _JFLAP_SIGNS:
            tokens.append(Token(_JFLAP_SIGNS[char], at))
        elif not char.isspace():
            tokens.append(Token("symbols", at, (char,)))
    if odd := re.search(r"[|∪?.\[{^\\Σ∘]", text):
        doubts.add(
            f"{place(text, odd.start())}: {quote(odd[0])} is read as an ordinary symbol, as JFLAP reads it:"
            " use only +, * and parentheses, or add --literal-labels"
        )
    return tokens
