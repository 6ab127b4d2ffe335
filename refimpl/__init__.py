"""The checked reference implementation of Sipser's Theorem 1.39: every NFA has an equivalent DFA."""

import os as _os
import warnings as _warnings
from typing import Any as _Any

from .formats import InputError, dump
from .formats import Options as _Options
from .sources import read as _read
from .textbook import (
    DFA,
    EPSILON,
    NFA,
    E,
    TooManySubsets,
    as_nfa,
    concatenate,
    counterexample,
    determinize,
    determinize_reachable,
    remove_epsilon,
    star,
    union,
)

__all__ = [
    "DFA",
    "EPSILON",
    "NFA",
    "E",
    "InputError",
    "TooManySubsets",
    "as_nfa",
    "concatenate",
    "counterexample",
    "determinize",
    "determinize_reachable",
    "dump",
    "load",
    "remove_epsilon",
    "star",
    "union",
]


def load(
    path: str | _os.PathLike[str],
    format: str | None = None,
    *,
    start: str | None = None,
    loose_labels: bool = False,
    literal_labels: bool = False,
    max_bytes: int = _Options.max_bytes,
    max_depth: int = _Options.max_depth,
    max_cells: int = _Options.max_cells,
) -> NFA[_Any]:
    """The automaton in a file, or `example:NAME`; always as an NFA. The keywords are the command line's flags."""
    options = _Options(
        format=format,
        start=start,
        loose_labels=loose_labels,
        literal_labels=literal_labels,
        max_bytes=max_bytes,
        max_depth=max_depth,
        max_cells=max_cells,
        warn=_warnings.warn,
    )
    return _read(path, options).nfa
