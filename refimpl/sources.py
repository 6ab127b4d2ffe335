"""FILE to machine: the one door through which every command, and `load`, gets its input."""

import os
from dataclasses import replace

from . import examples
from .formats import Document, Options, files
from .notation.errors import about
from .notation.names import State
from .textbook import NFA


def read(source: str | os.PathLike[str], options: Options) -> Document:
    """The automaton that a path, `-`, `example:NAME` or `regex:TEXT` stands for."""
    if isinstance(source, str) and source.startswith("example:"):
        return Document(widened(examples.example(source.removeprefix("example:")), options.alphabet))
    if isinstance(source, str) and source.startswith("regex:"):
        with about(name(source)):
            named = replace(options, warn=lambda message: options.warn(f"{name(source)}: {message}"))
            return files.parse_text(source.removeprefix("regex:"), "regex", named)
    return files.read(source, options)


def name(source: str) -> str:
    """What messages call it. An expression may be very long."""
    return source[:60] + "…" if source.startswith("regex:") and len(source) > 60 else source


def widened(N: NFA[State], Sigma: frozenset[str]) -> NFA[State]:
    """N with these symbols too. It has no move on a new one."""
    if Sigma <= N.Sigma:
        return N
    return NFA.from_edges(N.edges(), N.q0, N.F, states=N.Q, alphabet=N.Sigma | Sigma)
