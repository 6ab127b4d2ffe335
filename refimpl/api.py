"""The public functions that read and write files, and `check`. The constructions themselves are in `textbook`."""

import inspect
import os
import warnings
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from . import sources
from .formats import Options, files, json, regex
from .formats.regex import writing
from .grade.results import Result
from .messages import InputError, Warn, callers_of, public
from .notation.listing import Listing
from .textbook import NFA, Regex


def warning_callers(function: Callable[..., object]) -> Warn:
    """A way to turn doubts into Python warnings, whose fixes name this function's keywords."""
    return lambda message: warnings.warn(message.text(callers_of(function)), stacklevel=_depth_of_caller())


def _depth_of_caller() -> int:
    """The `stacklevel` at which a warning points at the first caller outside refimpl."""
    depth = 0
    frame = inspect.currentframe()
    while frame and frame.f_globals.get("__name__", "").partition(".")[0] == __package__:
        depth += 1
        frame = frame.f_back
    return depth


@public
def load(
    path: str | os.PathLike[str],
    format: str | None = None,
    *,
    start: str | None = None,
    loose_labels: bool = False,
    literal_labels: bool = False,
    alphabet: Iterable[str] = (),
    plus: str | None = None,
    max_bytes: int = Options.max_bytes,
    max_depth: int = Options.max_depth,
    max_cells: int = Options.max_cells,
) -> NFA[Any]:
    """The automaton in a file, `example:NAME` or `regex:TEXT`; always as an NFA. The keywords are the flags."""
    options = Options(
        format=format,
        start=start,
        loose_labels=loose_labels,
        literal_labels=literal_labels,
        alphabet=frozenset(alphabet),
        plus=plus,
        max_bytes=max_bytes,
        max_depth=max_depth,
        max_cells=max_cells,
        warn=warning_callers(load),
    )
    return sources.read(path, options).nfa


@public
def parse_regex(text: str, *, alphabet: Iterable[str] = (), plus: str | None = None) -> Regex:
    """The expression that the text spells. `alphabet` says what is a symbol; `plus` is "union" or "repeat"."""
    if not isinstance(text, str):
        raise TypeError("this takes text: write a Regex with str(R), or make one of a machine with to_regex")
    return regex.parse(text, Options(alphabet=frozenset(alphabet), plus=plus, warn=warning_callers(parse_regex)))


def dump(machine: sources.Value, path: str | os.PathLike[str], format: str | None = None) -> None:
    """Write a machine or an expression in `format`, or else in the format that the path's extension names."""
    format = files.ALIASES.get(format, format) if format else files.extension(path)
    if format not in files.WRITERS:
        known = ", ".join(files.WRITERS)
        raise InputError(f"no format is called {format!r}", f"use one of {known}", place=os.fspath(path))
    if isinstance(machine, Regex) and format == "regex":
        files.save([writing.line(machine).encode() + b"\n"], path)
    else:
        files.save(files.render(Listing.of(sources.machine(machine)), format, warning_callers(dump)), path)


def to_dict(machine: sources.Value) -> dict[str, Any]:
    """A machine as the `dict` of the JSON format, which is also what `verify` sends and takes."""
    return json.to_data(sources.machine(machine))


@public
def from_dict(data: Mapping[str, Any]) -> NFA[Any]:
    """The NFA in such a `dict`. Each symbol means itself, and a request's `words` and `operation` are ignored."""
    machine = {key: value for key, value in data.items() if key not in ("words", "operation")}
    return json.from_data(machine, Options(literal_labels=True)).nfa


@public
def check(question: sources.Given, answer: sources.Given, expect: str = "dfa", *, at_most: int | None = None) -> Result:
    """`refimpl check` for one answer. Each is a FILE, a machine or a Regex. The result is true only for a PASS.

    An answer that cannot be judged has the verdict ERROR. A question that cannot be read raises InputError.
    """
    from .grade.marking import Exercise  # It is loaded late, so that importing refimpl is quick.

    return Exercise(question, Options(), expect, None, at_most).mark(answer).shown_to(callers_of(check))
