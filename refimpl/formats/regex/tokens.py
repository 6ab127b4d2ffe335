"""The text of an expression as symbols and operators. Nothing is read in a dialect that may be the wrong one."""

import re
import unicodedata
from collections.abc import Set
from dataclasses import replace
from itertools import pairwise

from ...messages import Message, Setting
from ...notation.names import quote
from ..reading.document import PLUS, Doubts, Options
from .dialects import Dialect, letters
from .signs import COUNT, OPERANDS, POWER, SIGNS, Token, place, refuse

_JFLAP_SIGNS = {"+": "∪", "*": "*", "(": "(", ")": ")", "!": "ε", "λ": "ε", "ε": "ε", "ø": "∅", "∅": "∅"}
_REFUSED = {  # What other dialects have, with the cause and the fix.
    r"\\(?:cup|circ|cdot|(?:var)?epsilon|lambda|emptyset|Sigma)": (
        "LaTeX is not read here",
        "write ∪ or |, *, ε, and ∅",
    ),
    r"\\[dDwWsSpP]": ("a class such as \\d is not supported", "list the symbols, as in [0-9]"),
    r"\\[1-9k]": ("a back-reference is not supported", "write the group again, if that is what you mean"),
    r"\\[bBAZzG]|[\^$]": ("an anchor is not supported, nor a power that is no number", "the whole word must match"),
    r"\\[ntrfvxu]": ("a character code is not supported", "write the character itself, after a backslash"),
    r"\\\Z": ("a backslash needs a character after it", "write \\\\ for the symbol"),
    r"\(\?<?[=!]": ("look-around is not supported", "say it with ∪, * and parentheses"),
    r"\(\?": ("a group with (? is not supported", "write plain parentheses"),
    r"\.": ("the wildcard . is not supported", "write Σ for any symbol, ∘ to concatenate, or \\. for a dot"),
    r"\[\^": ("a negated class is not supported", "list the symbols"),
    r"\[:": ("a POSIX class is not supported", "list the symbols, as in [a-z]"),
    r"[+}]\?": ("a lazy repeat is not supported", "remove the ?, or put the repeat in parentheses"),
    r"[&∩~¬]": ("intersection and complement are not supported", "say it with ∪, * and parentheses"),
    r"\{0, ?1\}\*": ("{0,1} is a count here, not a set", "write (0 ∪ 1)*"),
    r"[,;=\"'‘’“”`/⟨⟩ⁿᵏ]": ("this has no meaning here", "remove it, or write ∪ for a choice"),
}
_SAY_WHAT_PLUS_MEANS = (
    Setting("plus", value="union"),
    Setting("plus", value="repeat"),
    'write | for "or" and aa* for "one or more a"',
)
_ANY_REFUSED = re.compile("|".join(_REFUSED))


def known_symbols(options: Options) -> frozenset[str]:
    """The alphabet that says what is a symbol, if there is one."""
    return frozenset() if options.literal_labels else options.alphabet | options.question_alphabet


def read(text: str, options: Options, doubts: Doubts) -> list[Token]:
    """The tokens of an expression."""
    Sigma = known_symbols(options)
    if Sigma and not options.question_alphabet and not options.alphabet.issuperset(letters(text)):
        Sigma = frozenset()  # The alphabet only adds symbols, so it does not say what is none.
    dialect = Dialect(text, Sigma, options.alphabet, doubts)
    tokens: list[Token] = []
    at = 0
    while at < len(text):
        kind, end = dialect.sign_at(at) or (None, at)
        if kind is None:
            token, end = _token(text, at, Sigma, doubts)
            tokens += [token] if token else []
        elif kind:
            tokens.append(Token(kind, at))
        at = end
    return _with_pluses_settled(text, tokens, options, doubts)


def _token(text: str, at: int, Sigma: Set[str], doubts: Doubts) -> tuple[Token | None, int]:
    """The token that stands here in the plain syntax, and where it ends."""
    char = text[at]
    if char in Sigma and char not in SIGNS and char not in "\\[]{} ":
        return Token("symbols", at, (char,)), at + 1
    if at and (power := POWER.match(text, at)):
        return _power(power, Sigma, doubts)
    _require_supported(text, at)
    if char == "\\":
        return Token("symbols", at, (text[at + 1],)), at + 2
    if char == "[":
        symbols, end = _class(text, at)
        return Token("symbols", at, symbols), end
    if count := COUNT.match(text, at):
        _require_supported(text, count.end() - 1)
        return _count(count), count.end()
    if char in "]{}":
        refuse(text, at, "this is not a count such as {2,3}, nor a class such as [ab]", "write a set as (a ∪ b)")
    if not char.isspace() and not char.isprintable():
        refuse(text, at, "this character is invisible", "remove it")
    return None if char.isspace() else Token(SIGNS.get(char, "symbols"), at, () if char in SIGNS else (char,)), at + 1


def _power(power: re.Match[str], Sigma: Set[str], doubts: Doubts) -> tuple[Token, int]:
    """The repeat that a power stands for, and where it ends. In 0^21, that may be after the 2 or after the 1."""
    text, at = power.string, power.start()
    if sign := power["sign"] or power["sign2"]:
        return Token("*" if sign == "*" else "⁺", at), power.end()
    digits = unicodedata.normalize("NFKC", power["all"] or power["digits"] or power["raised"])
    if power["digits"] and len(digits) > 1 and (digits[1] in Sigma or not Sigma):
        cause, fix = "the power may end after one digit, or after all", "put it in braces"
        if not Sigma:
            refuse(text, at, cause, fix)
        doubt = None if "^" in doubts.choices else Message(cause, (fix,), place(text, at))
        if not doubts.reads_otherwise("^", doubt):
            return Token("count", at, least=int(digits[0]), most=int(digits[0])), at + 2
    return Token("count", at, least=int(digits), most=int(digits)), power.end()


def _require_supported(text: str, at: int) -> None:
    if _ANY_REFUSED.match(text, at):
        refuse(text, at, *next(why for sign, why in _REFUSED.items() if re.compile(sign).match(text, at)))


def _count(count: re.Match[str]) -> Token:
    least = int(count["least"])
    if count["comma"] and not count["most"]:
        return Token("count", count.start(), least=least)
    most = int(count["most"] or least)
    if most < least:
        refuse(count.string, count.start(), "this count runs backwards", "put the smaller number first")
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
            if found[end] and SIGNS.get(found[end]) in ("∪", "ε", "∅", "Σ"):
                refuse(text, found.start(end), "a class lists only symbols", "use parentheses, or add a backslash")
        first = ord(found["first"][-1])
        last = ord((found["last"] or found["first"])[-1])
        if not 0 <= last - first < 1000:
            refuse(text, at, "this range runs backwards, or over 1,000 symbols", "correct it")
        if not found[0].isspace():
            symbols |= dict.fromkeys(map(chr, range(first, last + 1)))
        at = found.end()
    if not symbols or not text.startswith("]", at):
        refuse(text, start, "this class is empty or is not closed", "list its symbols, and end it with ]")
    return tuple(symbols), at + 1


def _with_pluses_settled(text: str, tokens: list[Token], options: Options, doubts: Doubts) -> list[Token]:
    """+ is "one or more" to Sipser, and "or" to JFLAP and many courses. In an answer it is tried both ways."""
    plus = options.plus
    is_ambiguous = any(token.kind == "+" and after.kind in OPERANDS for token, after in pairwise(tokens))
    if plus is None and is_ambiguous and options.question_alphabet:
        plus = "repeat" if doubts.reads_otherwise(PLUS, None) else "union"
    if plus is None and any(token.kind == "∪" for token in tokens):
        plus = "repeat"
    kinds = ["(", *(token.kind for token in tokens), ")"]
    settled = []
    for before, token, after in zip(kinds, tokens, kinds[2:], strict=False):
        is_between = after in OPERANDS
        if token.kind != "+":
            settled.append(token)
        elif is_between and plus is None:
            refuse(text, token.at, '+ may mean "or" or "one or more"', *_SAY_WHAT_PLUS_MEANS)
        elif is_between and plus == "union":
            settled.append(replace(token, kind="∪"))
        elif before in ("*", "?", "+", "count"):
            refuse(text, token.at, "a possessive repeat is not supported", "put the first repeat in parentheses")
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
            f"{quote(odd[0])} is read as an ordinary symbol, as JFLAP reads it",
            "use only +, * and parentheses",
            place=place(text, odd.start()),
        )
    return tokens
