"""A whole homework: its questions, from a TOML file, and one student's folder marked against them."""

import math
import os
import re
import tomllib
from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path

from ..formats import InputError, Options, files
from ..notation.errors import about
from ..notation.names import quote
from ..notation.words import parse_alphabet
from .classes import Entry, files_in
from .containing import Marker
from .marking import Exercise
from .results import Result, no_verdict
from .shapes import SHAPES

_KEYS: dict[str, tuple[Callable[[object], bool], str]] = {
    "model": (lambda value: isinstance(value, str) and value not in ("", "-"), "a path, regex:TEXT or example:NAME"),
    "expect": (lambda value: value in list(SHAPES), f"one of {', '.join(map(quote, SHAPES))}"),
    "at-most": (lambda value: type(value) is int and value > 0, "a whole number above 0"),
    "plus": (lambda value: value in ("union", "repeat"), '"union" or "repeat"'),
    "alphabet": (lambda value: isinstance(value, str), 'a string such as "01"'),
    "points": (lambda value: type(value) in (int, float) and 0 <= float(str(value)) < math.inf, "a number from 0 up"),
}


@dataclass(frozen=True)
class Question:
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
        """Rounded down, so that only a PASS earns them all."""
        if self.result.score is None:
            return None
        return self.worth if self.result.ok else math.floor(round(self.worth * self.result.score * 10**4, 6)) / 10**4


@dataclass(frozen=True)
class Submission:
    folder: str
    marks: list[Mark]

    @property
    def total(self) -> float:
        return round(sum(mark.points or 0 for mark in self.marks), 4)


def read(path: str, warn: Callable[[str], object]) -> list[Question]:
    """Every model is read here, so that a mistake stops the run before anyone is graded."""
    with about(path):
        try:
            found = tomllib.loads(files.decode(Path(path).read_bytes(), warn))
        except OSError as error:
            raise InputError(f"{error.strerror}: give the path of a TOML file") from None
        except (ValueError, RecursionError) as error:
            raise InputError(f"not TOML ({error}): mend it there") from None
        questions = found.get("questions")
        if found.keys() != {"questions"} or not isinstance(questions, dict) or not questions:
            strangers = "".join(f"{quote(key)} is not known, as " for key in list(found.keys() - {"questions"})[:1])
            raise InputError(
                f"{strangers}a homework is only tables such as [questions.q1]: write one for each question"
            )
        _refuse_clashing(list(questions))
        return [_question(name, keys, os.path.dirname(path), warn) for name, keys in questions.items()]


def _refuse_clashing(names: list[str]) -> None:
    for name in names:
        if not re.search(r"[^\W_]", name) or "/" in name or name in ("submission", "total", "feedback"):
            raise InputError(f"{quote(name)} cannot name a file and a column of its own: rename that question")
    for name, other in permutations(names, 2):
        if _names(name, other):
            raise InputError(f"a file for {quote(other)} would answer {quote(name)} too: rename one of them")


def _question(name: str, keys: object, folder: str, warn: Callable[[str], object]) -> Question:
    with about(f"questions.{name}"):
        if not isinstance(keys, dict):
            raise InputError('this is no table: write [questions.NAME], and under it model = "…"')
        for key, value in keys.items():
            if key not in _KEYS:
                raise InputError(f"the key {quote(key)} is not known: use {', '.join(_KEYS)}")
            if not _KEYS[key][0](value):
                raise InputError(f"{key} is {value!r:.60}: write {_KEYS[key][1]}")
        if "model" not in keys:
            raise InputError('there is no model: add model = "…"')
        model = (
            keys["model"] if keys["model"].startswith(("regex:", "example:")) else os.path.join(folder, keys["model"])
        )
        try:
            alphabet = parse_alphabet(keys["alphabet"]) if "alphabet" in keys else frozenset()
            options = Options(alphabet=alphabet, plus=keys.get("plus"))
            exercise = Exercise(model, options, keys.get("expect", "dfa"), None, keys.get("at-most"))
            for doubt in [*exercise.question.doubts.open, *exercise.question.doubts.readable]:
                raise InputError(f"{exercise.name}: a model must be beyond doubt: {doubt}")
        except InputError as error:
            raise InputError(_with_keys_for_flags(str(error))) from None
    for warning in exercise.warnings:
        warn(_with_keys_for_flags(warning))
    return Question(name, model, exercise, keys.get("points", 1))


def _with_keys_for_flags(message: str) -> str:
    message = re.sub(r"--(plus|alphabet) (\w+)", r'\1 = "\2"', message)
    return re.sub(r",? or [^:,\n]*--(?:loose-labels|start).*", "", message)


def _names(question: str, file: str) -> bool:
    """Whether the file's name has the question's as a whole word, in any case."""
    return bool(re.search(rf"(?<![^\W_]){re.escape(question)}(?![^\W_])", file, re.IGNORECASE))


def answers(questions: Sequence[Question], folder: str, leaving_out: Sequence[str]) -> list[Entry]:
    """For each question, the one file that answers it, or why there is none."""
    found = list(files_in(folder, leaving_out))
    paths = [entry for entry in found if isinstance(entry, str)]
    unread = [entry for entry in found if isinstance(entry, Result)]
    chosen: list[Entry] = []
    for question in questions:
        named = [path for path in paths if _names(question.name, os.path.basename(path))]
        if len(named) > 1:
            listed = ", ".join(os.path.relpath(path, folder) for path in named[:5])
            chosen.append(
                no_verdict(folder, f"{len(named)} files have {question.name} in their names ({listed}): keep one")
            )
        elif not named:
            why = f"no file has {question.name} in its name: call the answer {question.name}.txt, or the like"
            chosen.append(unread[0] if unread else no_verdict(folder, why))
        elif not Path(named[0]).resolve().is_relative_to(Path(folder).resolve()):
            chosen.append(no_verdict(named[0], "this is a link that leads out of the submission: give the file itself"))
        else:
            chosen.append(named[0])
    return chosen


def grade(questions: Sequence[Question], found: Sequence[tuple[str, list[Entry]]]) -> Iterator[Submission]:
    """`found` has each folder, with its `answers`."""
    with closing(Marker([question.exercise for question in questions])) as marker:
        for folder, entries in found:
            marks = []
            for question, entry in zip(questions, entries, strict=True):
                result = entry if isinstance(entry, Result) else marker.mark(question.exercise, entry)
                marks.append(Mark(question.name, result, question.points))
            yield Submission(folder, marks)
