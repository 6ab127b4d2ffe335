"""FILE to machine: the one door through which every command, and `load`, gets its input."""

import os
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

from . import confirmed, examples
from .formats import Document, Options, files
from .notation.errors import about
from .notation.names import State
from .textbook import DFA, NFA, Regex
from .textbook.equivalence import nfa_for

Given = str | os.PathLike[str] | DFA[Any] | NFA[Any] | Regex  # From Python, it may be the thing itself.


def read(source: Given, options: Options) -> Document:
    """The automaton that a path, `-`, `example:NAME` or `regex:TEXT` stands for."""
    if isinstance(source, DFA | NFA | Regex):
        return Document(machine(source), regex=source if isinstance(source, Regex) else None)
    if isinstance(source, str) and source.startswith("example:"):
        return Document(widened(examples.example(source.removeprefix("example:")), options.alphabet))
    if isinstance(source, str) and source.startswith("regex:"):
        with about(name(source)):
            named = replace(options, warn=lambda message: options.warn(f"{name(source)}: {message}"))
            return files.parse_text(source.removeprefix("regex:"), "regex", named)
    return files.read(source, options)


def rereadable(source: Given, options: Options) -> Callable[[Options], Document]:
    """`read`, for trying several options. Standard input, or a pipe, gives its bytes only once."""
    if isinstance(source, str) and (source == "-" or files.is_stream(source)):
        return partial(files.read, source, data=files.contents(source, options))
    return partial(read, source)


def machine(given: DFA[Any] | NFA[Any] | Regex) -> NFA[Any]:
    return confirmed.from_regex(given) if isinstance(given, Regex) else nfa_for(given)


def name(source: Given) -> str:
    """What messages call it. An expression may be very long."""
    if isinstance(source, DFA | NFA | Regex):
        return "the expression" if isinstance(source, Regex) else "the machine"
    text = os.fspath(source)
    return text[:60] + "…" if text.startswith("regex:") and len(text) > 60 else text


def widened(N: NFA[State], Sigma: frozenset[str]) -> NFA[State]:
    """N with these symbols too. It has no move on a new one."""
    if Sigma <= N.Sigma:
        return N
    return NFA.from_edges(N.edges(), N.q0, N.F, states=N.Q, alphabet=N.Sigma | Sigma)
