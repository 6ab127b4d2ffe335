"""The door to Graphviz, which the `draw` extra brings: its parser for reading DOT, and its layout for pictures."""

import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

from .document import InputError


def library(job: str) -> Any:
    try:
        import pygraphviz
    except ImportError:
        raise InputError(f"{job} needs the draw extra: run pip install 'pygraphviz>=2'") from None
    return pygraphviz


@contextmanager
def _captured_stderr() -> Iterator[Callable[[], str]]:
    """Graphviz is C, and reports on file descriptor 2."""
    with tempfile.TemporaryFile() as log:
        sys.stderr.flush()
        saved = os.dup(2)
        os.dup2(log.fileno(), 2)

        def said() -> str:
            log.seek(0)
            return " ".join(log.read().decode(errors="replace").split())

        try:
            yield said
        finally:
            os.dup2(saved, 2)
            os.close(saved)


def parse(text: str, job: str) -> Any:
    """The one graph in this DOT text."""
    pygraphviz = library(job)
    with _captured_stderr() as said:
        try:
            return pygraphviz.AGraph().from_string(text)
        except pygraphviz.DotError:
            complaint = said().removeprefix("Error: ")[:200] or "there is no graph"
    raise InputError(f"not valid DOT ({complaint}): mend it there")


def draw(dot: str, format: str) -> bytes:
    """DOT text, laid out as svg, png or pdf."""
    graph = parse(dot, "drawing")
    with _captured_stderr():  # Only font configuration has anything to say.
        return bytes(graph.draw(format=format, prog="dot"))
