"""A page that someone typed, in plain text, Markdown or LaTeX. It is read in these steps:

    reading/page.py      from the file to the lines that its page shows
    table/ or regex/     from those to statements, and so to a machine or an expression
    table/leftovers.py   whether a line that was not used could change the answer (`could_change`, for an expression)

If neither is found, the refusal guesses no cause.
"""

from ..messages import InputError
from ..notation.names import quote
from . import regex, table
from .reading import foreign, page
from .reading.document import Document, Options
from .reading.page import Line

_A_TABLE = "      a  b\n-> p  q  p\n * q  q  r\n   r  r  r"


def read(text: str, options: Options) -> Document:
    """The machine on a page, or else the expression."""
    called = None
    try:
        lines = page.shown(text).lines
        called = regex.called_the_answer(lines, options)
        machine = table.read([line for line in lines if line != called], options)
    except table.NotUnderstood as failure:
        foreign.refuse_diagrams(text)
        if document := regex.among(lines, options):
            return document
        raise _refusal(failure.line) from None
    except InputError:
        foreign.refuse_diagrams(text)
        if called and (document := regex.among(lines, options)):  # What looked like a machine is only working.
            return document
        raise
    if called:
        cause = "an expression is called the answer, but the page has a machine too"
        machine.doubts.add(cause, "keep one of them", place=f"line {called.number}")
    return machine


def _refusal(line: Line | None) -> InputError:
    fix = f"write one expression on a line, or a table such as\n{_A_TABLE}"
    if line is None:
        return InputError("the page shows nothing", fix)
    cause = f"{quote(line.text.strip()[:60])} is not understood, and no machine or expression is found"
    return InputError(cause, fix, place=f"line {line.number}")
