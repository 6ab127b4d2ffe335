"""The tokens of an expression, the signs that spell them, and how a message points at a place in the text."""

import re
from dataclasses import dataclass
from typing import NoReturn

from ...messages import InputError, Message, Setting
from ...notation import epsilon
from ...notation.names import EMPTY_SIGNS, printable

SIGNS = {
    **dict.fromkeys("∪|⋃", "∪"), **dict.fromkeys("∘◦○·⋅•", "∘"), **dict.fromkeys("*∗⋆", "*"),
    **dict.fromkeys(epsilon.SIGNS, "ε"), **dict.fromkeys(EMPTY_SIGNS, "∅"), **dict.fromkeys("Σ∑", "Σ"),
    "(": "(", ")": ")", "?": "?", "+": "+", "⁺": "⁺",
}  # fmt: skip
OPERANDS = ("symbols", "(", "ε", "∅", "Σ")  # The kinds of token that an operand may begin with.
POWER = re.compile(  # ^*, ^{+}, ^{12}, ^3 or ³
    r"\^(?:(?P<sign>[*+])|[{(](?P<sign2>[*+])[})])|\^[{(](?P<all>[0-9]{1,9})[})]|\^(?P<digits>[0-9]{1,9})"
    r"|(?P<raised>[⁰¹²³⁴-⁹]{1,9})"
)
COUNT = re.compile(r"\{ *+(?P<least>[0-9]{1,9}) *+(?P<comma>, *+(?P<most>[0-9]{1,9})? *+)?\}")  # {2}, {2,} or {2,5}


@dataclass(frozen=True)
class Token:
    """`kind` is a sign, or `symbols` for a choice of them, or `count` for a repeat from `least` to `most` times."""

    kind: str
    at: int
    symbols: tuple[str, ...] = ()
    least: int = 0
    most: int | None = None


def place(text: str, at: int) -> str:
    """Where a character of the text is, for a message."""
    line = text.count("\n", 0, at) + 1
    column = at - text.rfind("\n", 0, at)
    return f"line {line}, character {column}" if line > 1 else f"character {column}"


def refuse(text: str, at: int, cause: str, *fixes: str | Setting) -> NoReturn:
    """Raise an error that points at a character."""
    before = printable(text[max(0, at - 30) : at].rpartition("\n")[2])
    after = printable(text[at : at + 30].partition("\n")[0])
    raise InputError(Message(cause, fixes, place(text, at), excerpt=f"  {before}{after}\n  {' ' * len(before)}^"))
