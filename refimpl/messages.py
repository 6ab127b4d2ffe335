"""Errors, doubts and problems as data, and the one place where they become text.

A message is written for its audience. The same fix is `--plus union` in a shell, `plus = "union"` in a homework file
and `plus="union"` in Python. A student is never told of a setting, and nor is anyone who does not have it.
"""

import inspect
import os
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import wraps
from typing import Literal, ParamSpec, TypeVar

from .textbook import TooManySubsets

Kind = Literal[
    "input",  # Something cannot be read, or is probably not read as it was meant.
    "limit",
    "unread",  # Some lines of a typed page are not read.
    "marker",  # A page has BEGIN ANSWER or END ANSWER, but no pair that counts.
    "setting",  # It is about a setting, so it is nothing to a student.
    "question",  # It is about the model answer, which a student may not see.
    "language",  # The rest are problems with an answer. This one gives the counterexample.
    "symbols", "construction", "size", "form",
    "not deterministic", "not complete", "not minimal", "not ε-free",
]  # fmt: skip


@dataclass(frozen=True)
class Setting:
    """A fix that is made in how refimpl is called. `name` is a flag without its dashes, and goes at the {}.

    With no name, it is any other advice for whoever runs refimpl, such as a package to install.
    """

    name: str
    advice: str = "add {}"
    value: str | Literal[True] | None = None


@dataclass(frozen=True)
class Audience:
    """Who reads a message, and the names of the settings that they have."""

    who: Literal["shell", "homework", "python", "student"]
    settings: frozenset[str] = frozenset()

    def advice(self, fix: str | Setting) -> str | None:
        """A fix in this audience's words, or None if they cannot make it."""
        if isinstance(fix, str):
            return fix
        if self.who == "student" or (fix.name and fix.name not in self.settings):
            return None
        return fix.advice.replace("{}", self._spelt(fix))

    def _spelt(self, setting: Setting) -> str:
        name, value = setting.name, setting.value
        if self.who == "shell":
            return f"--{name} {value}" if isinstance(value, str) else f"--{name}"
        if self.who == "homework":
            return f'{name} = "{value}"' if value else name
        keyword = name.replace("-", "_")
        return f'{keyword}="{value}"' if isinstance(value, str) else f"{keyword}=True" if value else keyword


PYTHON = Audience("python")
STUDENT = Audience("student")


@dataclass(frozen=True)
class Message:
    """What is wrong, where, and what would put it right. A fix that is a str is an edit to the file."""

    cause: str
    fixes: tuple[str | Setting, ...] = ()
    place: str = ""
    file: str = ""
    kind: Kind = "input"
    excerpt: str = ""  # Lines to show below it.
    for_student: str | None = None  # What a student is told instead, where the cause would give the answer away.

    def at(self, place: str) -> "Message":
        """The message, within a wider place."""
        return replace(self, place=_joined(place, self.file, self.place), file="")

    def in_file(self, file: str) -> "Message":
        """The message, said of this file."""
        return self if file == self.file else replace(self.at(""), file=file)

    def text(self, audience: Audience) -> str:
        """The message as `file: place: cause: fix, or fix`."""
        is_student = audience.who == "student"
        if is_student and self.for_student is not None:
            return self.for_student
        file = os.path.basename(self.file.rstrip("/")) if is_student else self.file
        fixes = ", or ".join(filter(None, map(audience.advice, self.fixes)))
        line = _joined(file, self.place, self.cause, fixes)
        return f"{line}\n{self.excerpt}" if self.excerpt else line


def _joined(*parts: str) -> str:
    return ": ".join(filter(None, parts))


Warn = Callable[[Message], object]


class InputError(ValueError):
    """Something that the user supplied cannot be used. `str(error)` gives the place, the cause and the fix."""

    audience = PYTHON

    def __init__(self, cause: str | Message = "", *fixes: str | Setting, place: str = "") -> None:
        self.message = cause if isinstance(cause, Message) else Message(str(cause), fixes, place)
        super().__init__(self.message.cause)

    def __str__(self) -> str:
        return self.message.text(self.audience)


class OverLimit(InputError, OverflowError):
    """The input is too large. The fixes name the setting that lifts the limit, if there is one."""

    def __init__(self, cause: str, *fixes: str | Setting, place: str = "") -> None:
        super().__init__(Message(cause, fixes, place, kind="limit"))


class OverSubsetLimit(OverLimit, TooManySubsets):
    """A search has found more subsets, or pairs of them, than it may keep."""

    def __init__(self, cause: str) -> None:
        super().__init__(cause, *lift("max-states"))


def lift(limit: str) -> tuple[str | Setting, ...]:
    """The fixes for an input that is past the limit of this name."""
    return Setting(limit, "raise the limit with {}"), "give a smaller input"


def require_cells(states: int, symbols: int, arrows: int, max_cells: int | None) -> None:
    """Refuse an NFA of this size, before it is built, if its δ would be over the limit."""
    if max_cells is not None and max(arrows, states * (symbols + 1)) > max_cells:
        raise OverLimit(f"δ has more than {max_cells:,} cells or arrows", *lift("max-cells"))


@contextmanager
def at(place: str) -> Iterator[None]:
    """Give a place, such as a line, to any InputError that is raised in the block."""
    try:
        yield
    except InputError as error:
        error.message = error.message.at(place)
        raise


@contextmanager
def in_file(file: str) -> Iterator[None]:
    """Give a file to any InputError that is raised in the block."""
    try:
        yield
    except InputError as error:
        error.message = error.message.in_file(file)
        raise


Parameters = ParamSpec("Parameters")
Returned = TypeVar("Returned")


def callers_of(function: Callable[..., object]) -> Audience:
    """The Python programmers who call a function: their settings are its parameters."""
    return Audience("python", frozenset(name.replace("_", "-") for name in inspect.signature(function).parameters))


def public(function: Callable[Parameters, Returned]) -> Callable[Parameters, Returned]:
    """Mark a function of the Python API, so that the fixes in its errors name its own keywords."""

    @wraps(function)
    def called(*arguments: Parameters.args, **keywords: Parameters.kwargs) -> Returned:
        __tracebackhide__ = True  # pytest need not show this frame.
        try:
            return function(*arguments, **keywords)
        except InputError as error:
            error.audience = callers_of(function)
            raise

    return called
