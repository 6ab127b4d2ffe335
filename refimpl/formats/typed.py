"""A page that someone typed: a machine if there is one, else an expression, else a refusal that guesses no cause."""

from ..notation.errors import InputError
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
        f"line {line.number}: {quote(line.text.strip()[:60])} is not understood, and this is not an automaton or an"
        f" expression in a form that is read: write one expression on a line, or a table such as\n{_A_TABLE}"
    )
