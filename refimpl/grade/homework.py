"""A whole homework: its questions, from a TOML file, and one student's folder marked against them."""

import math
import os
import re
import tomllib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from itertools import permutations
from pathlib import Path

from ..formats import Options, files
from ..messages import Audience, InputError, Warn, at, in_file
from ..notation.names import quote
from ..notation.words import parse_alphabet
from .classes import Found
from .isolation import Marker
from .marking import Exercise
from .results import Result
from .shapes import SHAPES
from .student_files import is_named_in

_KEYS: dict[str, tuple[Callable[[object], bool], str]] = {
    "model": (lambda value: isinstance(value, str) and value not in ("", "-"), "a path, regex:TEXT or example:NAME"),
    "expect": (lambda value: value in list(SHAPES), f"one of {', '.join(map(quote, SHAPES))}"),
    "at-most": (lambda value: type(value) is int and value > 0, "a whole number above 0"),
    "plus": (lambda value: value in ("union", "repeat"), '"union" or "repeat"'),
    "alphabet": (lambda value: isinstance(value, str), 'a string such as "01"'),
    "points": (lambda value: type(value) in (int, float) and 0 <= float(str(value)) < math.inf, "a number from 0 up"),
}
AUTHOR = Audience("homework", frozenset(_KEYS))  # Whoever writes the homework file, and reads its full results.


@dataclass(frozen=True)
class Question:
    """One table of the homework file."""

    name: str
    model: str
    exercise: Exercise
    points: float


@dataclass(frozen=True)
class Mark:
    """One answer's result, out of `worth` points."""

    name: str
    result: Result
    worth: float

    @property
    def points(self) -> float | None:
        """The points earned, rounded down so that only a PASS earns them all."""
        if self.result.score is None:
            return None
        return self.worth if self.result.ok else math.floor(round(self.worth * self.result.score * 10**4, 6)) / 10**4


@dataclass(frozen=True)
class Submission:
    """One student's folder, and the mark for each question."""

    folder: str
    marks: list[Mark]

    @property
    def total(self) -> float:
        return round(sum(mark.points or 0 for mark in self.marks), 4)

    def shown_to(self, teacher: Audience, feedback: str) -> "Submission":
        """The submission, with each result as `Result.shown_to` gives it."""
        return replace(self, marks=[replace(m, result=m.result.shown_to(teacher, feedback)) for m in self.marks])


def read(path: str, warn: Warn) -> list[Question]:
    """The questions of a homework file. Each model is read here, so a mistake stops the run before anyone is graded."""
    try:
        with in_file(path):
            questions = _tables(path, warn)
            _refuse_clashing(list(questions))
            return [_question(name, keys, os.path.dirname(path), warn) for name, keys in questions.items()]
    except InputError as error:
        error.audience = AUTHOR
        raise


def _tables(path: str, warn: Warn) -> dict[str, object]:
    """The table of each question, by its name."""
    try:
        found = tomllib.loads(files.decode(Path(path).read_bytes(), warn))
    except OSError as error:
        raise InputError(str(error.strerror), "give the path of a TOML file") from None
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"not TOML ({error})", "correct it") from None
    questions = found.pop("questions", None)
    if found or not isinstance(questions, dict) or not questions:
        stranger = f"{quote(min(found))} is not known, as " if found else ""
        raise InputError(f"{stranger}a homework is only tables such as [questions.q1]", "write one for each question")
    return questions


def _refuse_clashing(names: list[str]) -> None:
    for name in names:
        if not re.search(r"[^\W_]", name) or "/" in name or name in ("submission", "total", "feedback"):
            raise InputError(f"{quote(name)} cannot name a file and a column of its own", "rename that question")
    for name, other in permutations(names, 2):
        if is_named_in(name, other):
            raise InputError(f"a file for {quote(other)} would answer {quote(name)} too", "rename one of them")


def _question(name: str, keys: object, folder: str, warn: Warn) -> Question:
    with at(f"questions.{name}"):
        if not isinstance(keys, dict):
            raise InputError("this is not a table", 'write [questions.NAME], and under it model = "…"')
        for key, value in keys.items():
            if isinstance(value, dict):
                whole = quote(f"{name}.{key}")
                raise InputError("a dot in a name starts a table within a table", f"write [questions.{whole}]")
            if key not in _KEYS:
                raise InputError(f"the key {quote(key)} is not known", f"use {', '.join(_KEYS)}")
            if not _KEYS[key][0](value):
                raise InputError(f"{key} is {value!r:.60}", f"write {_KEYS[key][1]}")
        if "model" not in keys:
            raise InputError("there is no model answer", 'add model = "…"')
        is_a_path = not keys["model"].startswith(("regex:", "example:"))
        model = os.path.join(folder, keys["model"]) if is_a_path else keys["model"]
        alphabet = parse_alphabet(keys["alphabet"]) if "alphabet" in keys else frozenset()
        options = Options(alphabet=alphabet, plus=keys.get("plus"))
        exercise = Exercise(model, options, keys.get("expect", "dfa"), None, keys.get("at-most"))
        if doubts := [*exercise.question.doubts.warnings(), *exercise.unread]:
            refusal = replace(doubts[0], cause=f"{doubts[0].cause}, and a model must be beyond doubt")
            raise InputError(refusal.in_file(exercise.name))
    for warning in exercise.warnings:
        warn(warning)
    return Question(name, model, exercise, keys.get("points", 1))


def grade(questions: Sequence[Question], found: Sequence[tuple[str, list[Found]]]) -> Iterator[Submission]:
    """Mark each submission. `found` has each student's folder, with the answer in it to each question."""
    with closing(Marker([question.exercise for question in questions])) as marker:
        for folder, entries in found:
            marks = []
            for question, entry in zip(questions, entries, strict=True):
                result = entry if isinstance(entry, Result) else marker.mark(question.exercise, entry)
                marks.append(Mark(question.name, result, question.points))
            yield Submission(folder, marks)
