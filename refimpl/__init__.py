"""The checked reference implementation of Sipser's Theorem 1.39: every NFA has an equivalent DFA."""

import os as _os
import warnings as _warnings
from collections.abc import Iterable as _Iterable
from typing import TYPE_CHECKING as _TYPE_CHECKING
from typing import Any as _Any

from .formats import InputError, dump
from .formats import Options as _Options
from .formats.regex import parse_regex
from .sources import Given as _Given
from .sources import read as _read
from .textbook import (
    DFA,
    EPSILON,
    NFA,
    Concatenation,
    E,
    EmptySet,
    EmptyWord,
    Regex,
    Star,
    Symbol,
    TooManySubsets,
    Union,
    as_nfa,
    complement,
    concatenate,
    counterexample,
    determinize,
    determinize_reachable,
    from_regex,
    intersect,
    minimize,
    remove_epsilon,
    reverse,
    star,
    to_regex,
    union,
)

if _TYPE_CHECKING:
    from .grade.results import Result as _Result

__all__ = [
    "DFA",
    "EPSILON",
    "NFA",
    "Concatenation",
    "E",
    "EmptySet",
    "EmptyWord",
    "InputError",
    "Regex",
    "Star",
    "Symbol",
    "TooManySubsets",
    "Union",
    "as_nfa",
    "check",
    "complement",
    "concatenate",
    "counterexample",
    "determinize",
    "determinize_reachable",
    "dump",
    "from_regex",
    "intersect",
    "load",
    "minimize",
    "parse_regex",
    "remove_epsilon",
    "reverse",
    "star",
    "to_regex",
    "union",
]


def load(
    path: str | _os.PathLike[str],
    format: str | None = None,
    *,
    start: str | None = None,
    loose_labels: bool = False,
    literal_labels: bool = False,
    alphabet: _Iterable[str] = (),
    plus: str | None = None,
    max_bytes: int = _Options.max_bytes,
    max_depth: int = _Options.max_depth,
    max_cells: int = _Options.max_cells,
) -> NFA[_Any]:
    """The automaton in a file, `example:NAME` or `regex:TEXT`; always as an NFA. The keywords are the flags."""
    options = _Options(
        format=format,
        start=start,
        loose_labels=loose_labels,
        literal_labels=literal_labels,
        alphabet=frozenset(alphabet),
        plus=plus,
        max_bytes=max_bytes,
        max_depth=max_depth,
        max_cells=max_cells,
        warn=_warnings.warn,
    )
    return _read(path, options).nfa


def check(question: _Given, answer: _Given, expect: str = "dfa", *, at_most: int | None = None) -> "_Result":
    """`refimpl check` for one answer. Each is a FILE, a machine or a Regex.

    An answer that cannot be judged has the verdict ERROR. A question that cannot be read raises InputError.
    """
    from .grade.marking import Exercise

    return Exercise(question, _Options(), expect, None, at_most).mark(answer)
