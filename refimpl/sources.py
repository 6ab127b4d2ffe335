"""Where every command and every public function gets its machines: from a file, an example, a text or Python."""

import os
import re
from collections.abc import Callable
from dataclasses import replace
from functools import cache, partial
from typing import Any

from . import confirmed, examples
from .engine import NumberedDFA
from .formats import Document, Options, files
from .formats.reading import foreign
from .formats.reading.document import LIKE_A_MARKER, not_read, with_rivals
from .messages import InputError, Message, in_file
from .notation.names import State
from .textbook import DFA, NFA, Regex
from .textbook.equivalence import nfa_for

MAX_DOUBTS = 20  # Shown for one file.
Value = DFA[Any] | NFA[Any] | NumberedDFA[Any] | Regex  # A language, as a Python object.
Given = str | os.PathLike[str] | Value


def read(source: Given, options: Options, data: bytes | None = None) -> Document:
    """The automaton that a path, `-`, `example:NAME`, `regex:TEXT` or a Python object stands for.

    A file's `data` may be at hand. Errors and warnings start with the name of the source.
    """
    if not isinstance(source, str | os.PathLike):
        return Document(widened(machine(source), options.alphabet), regex=source if isinstance(source, Regex) else None)
    named = replace(options, warn=cache(lambda message: options.warn(message.in_file(name(source)))))
    with in_file(name(source)):
        if isinstance(source, str) and source.startswith("example:"):
            return Document(examples.example(source.removeprefix("example:"), options))
        if isinstance(source, str) and source.startswith("regex:"):
            return _parse_text(source.removeprefix("regex:"), "", replace(named, format="regex"))
        return parse(files.contents(source, options) if data is None else data, name(source), named)


def parse(data: bytes, name: str, options: Options) -> Document:
    """The automaton in the bytes of a file of this name."""
    foreign.refuse_binary(data)
    text = files.decode(data, options.warn)
    if not text.strip():
        raise InputError("the file is empty", "give one that holds an automaton")
    return _parse_text(text, name, options)


def _parse_text(text: str, name: str, options: Options) -> Document:
    """The automaton in this text. Its doubts and its unread lines become warnings."""
    document = with_rivals(partial(_exactly_or_by_guesses, text, name), options)
    doubts = document.doubts.warnings()
    for doubt in doubts[:MAX_DOUBTS]:
        options.warn(doubt)
    if len(doubts) > MAX_DOUBTS:
        options.warn(Message(f"{len(doubts) - MAX_DOUBTS:,} more doubts are left out"))
    if document.account.unread:
        options.warn(not_read(document.account.unread))
    return document


def _exactly_or_by_guesses(text: str, name: str, options: Options) -> Document:
    """A text that a grammar reads whole is never guessed at. Any other is taken for a page that someone typed."""
    try:
        document = files.read(text, name, options)
    except InputError:
        if files.by_content(text) or not (re.search("```|~~~", text) or LIKE_A_MARKER.search(text)):
            raise
        document = None  # Only its extension or a setting says what it is, and that may be true of a part of it.
    if document:
        return document
    from . import pages  # Compiling its patterns would slow every command that has no use for them.

    return pages.read(text, name, options)


def rereadable(source: Given, options: Options) -> Callable[[Options], Document]:
    """`read`, for trying several options on one source. Standard input, or a pipe, gives its bytes only once."""
    is_given_once = isinstance(source, str) and (source == "-" or files.is_stream(source))
    contents = cache(lambda: files.contents(str(source), options))
    return lambda options: read(source, options, contents() if is_given_once else None)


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
