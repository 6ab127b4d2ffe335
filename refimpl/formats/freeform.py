"""A page that someone typed: a machine if there is one, else an expression, else a refusal that guesses no cause."""

from ..messages import InputError
from ..notation.names import quote
from . import regex, table
from .reading import foreign, markup
from .reading.document import Document, Line, Options

_A_TABLE = "      a  b\n-> p  q  p\n * q  q  r\n   r  r  r"


def read(text: str, options: Options) -> Document:
    try:
        lines = markup.page(text).lines
    except InputError:
        foreign.refuse_diagrams(text)
        raise
    try:
        return table.read(lines, options)
    except table.NotUnderstood as failure:
        line = failure.line
    foreign.refuse_diagrams(text)
    if document := regex.among(lines, options):
        return document
    raise _refusal(line or Line(1, text.strip()))


def _refusal(line: Line) -> InputError:
    return InputError(
        f"{quote(line.text.strip()[:60])} is not understood, and no machine or expression is found",
        f"write one expression on a line, or a table such as\n{_A_TABLE}",
        place=f"line {line.number}",
    )
