"""FILE to machine: the one door through which every command, and `load`, gets its input."""

import os

from . import examples, formats
from .formats import Document, Options


def read(source: str | os.PathLike[str], options: Options) -> Document:
    """The automaton that a path, `-` or `example:NAME` stands for."""
    if isinstance(source, str) and source.startswith("example:"):
        return Document(examples.example(source.removeprefix("example:")))
    return formats.read(source, options)
