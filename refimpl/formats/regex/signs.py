"""What the text of an expression is cut into, and how a place in it is named."""

import re
from collections.abc import Set
from dataclasses import dataclass, field
from typing import NoReturn

from ...notation.errors import InputError
from ...notation.names import printable

SIGNS = {
    **dict.fromkeys("∪|⋃", "∪"), **dict.fromkeys("∘◦○·⋅•", "∘"), **dict.fromkeys("*∗⋆", "*"),
    **dict.fromkeys("εϵɛλ𝜀𝜖", "ε"), **dict.fromkeys("∅Ø⌀", "∅"), **dict.fromkeys("Σ∑", "Σ"),
    "(": "(", ")": ")", "?": "?", "+": "+", "⁺": "⁺",
}  # fmt: skip
POWER = re.compile(
    r"\^(?:(?P<sign>[*+])|[{(](?P<sign2>[*+])[})])|\^[{(](?P<all>[0-9]{1,9})[})]|\^(?P<digits>[0-9]{1,9})|(?P<raised>[⁰¹²³⁴-⁹]{1,9})"
)
COUNT = re.compile(r"\{ *+(?P<least>[0-9]{1,9}) *+(?P<comma>, *+(?P<most>[0-9]{1,9})? *+)?\}")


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


@dataclass
class Choices:
    """Where a text can be read in two ways, the usual one is taken unless it is in `other`. `met` lists the places."""

    other: Set[str] = frozenset()
    met: dict[str, str] = field(default_factory=dict)

    def takes_other(self, name: str, doubt: str) -> bool:
        self.met.setdefault(name, doubt)
        return name in self.other
