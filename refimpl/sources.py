"""Where every command and every public function gets its machines: from a file, an example, a text or Python."""

import os
from collections.abc import Callable
from functools import partial
from typing import Any

from . import confirmed, examples
from .engine import NumberedDFA
from .formats import Document, Options, files
from .messages import in_file
from .notation.names import State
from .textbook import DFA, NFA, Regex
from .textbook.equivalence import nfa_for

Value = DFA[Any] | NFA[Any] | NumberedDFA[Any] | Regex  # A language, as a Python object.
Given = str | os.PathLike[str] | Value


def read(source: Given, options: Options) -> Document:
    """The automaton that a path, `-`, `example:NAME`, `regex:TEXT` or a Python object stands for."""
    if not isinstance(source, str | os.PathLike):
        return Document(widened(machine(source), options.alphabet), regex=source if isinstance(source, Regex) else None)
    with in_file(name(source)):
        if isinstance(source, str) and source.startswith("example:"):
            return Document(examples.example(source.removeprefix("example:"), options))
        if isinstance(source, str) and source.startswith("regex:"):
            return files.parse_text(source.removeprefix("regex:"), "regex", files.warning_of(name(source), options))
        return files.read(source, options)


def rereadable(source: Given, options: Options) -> Callable[[Options], Document]:
    """`read`, for trying several options on one source. Standard input, or a pipe, gives its bytes only once."""
    if isinstance(source, str) and (source == "-" or files.is_stream(source)):
        return partial(files.read, source, data=files.contents(source, options))
    return partial(read, source)


def machine(given: Value) -> NFA[Any]:
    """Any machine or expression as an NFA."""
    if isinstance(given, Regex):
        return confirmed.from_regex(given)
    if isinstance(given, DFA | NFA | NumberedDFA):
        return nfa_for(given.quintuple() if isinstance(given, NumberedDFA) else given)
    raise TypeError(f"this takes a machine or a Regex, not a {type(given).__name__}: get one with load or parse_regex")


def name(source: Given) -> str:
    """What messages call a source. An expression may be very long, so it is cut short."""
    if not isinstance(source, str | os.PathLike):
        return "the expression" if isinstance(source, Regex) else "the machine"
    text = files.name_of(source)
    return text[:60] + "…" if text.startswith("regex:") and len(text) > 60 else text


def widened(N: NFA[State], Sigma: frozenset[str]) -> NFA[State]:
    """N with these symbols too. It has no move on a new one."""
    if Sigma <= N.Sigma:
        return N
    return NFA.from_edges(N.edges(), N.q0, N.F, states=N.Q, alphabet=N.Sigma | Sigma)
