"""Finding the answer on a page that someone typed, in plain text, Markdown or LaTeX. All guessing is in this folder.

No file comes here that `formats` has read whole. A page is read in these steps:

    parts                   the part that is set apart as the answer, if there is one
    page                    from the text to the lines that it shows
    restated                which of them only repeat the question
    table/ or expression/   from the others to a machine or an expression
    account                 which lines were read, which are harmless, and which are unread
"""

import re
from dataclasses import replace

from ..formats import Document, Options, files, regex
from ..formats.reading.document import Account
from ..formats.reading.foreign import TYPE_IT
from ..messages import InputError, OverLimit, Setting
from ..notation.names import quote
from . import account, expression, page, parts, restated, table
from .line import MAX_PAGE, Line

_A_TABLE = "      a  b\n-> p  q  p\n * q  q  r\n   r  r  r"
_OLD_SAMPLE = re.compile(r"(?<=Write one expression, such as )`?\(a\|b\)\*a`?")  # On the sheet that 1.1.0 gave out.
_DIAGRAMS = {
    "a TikZ picture": r"\\begin\{tikzpicture\}|\\node ?\[state",
    "a Mermaid or PlantUML diagram": r"(?m)^[ \t]{0,9}(?:stateDiagram|(?:flowchart|graph) (?:LR|T[DB])|@startuml)",
}


def read(text: str, name: str, options: Options) -> Document:
    """The answer on a page. `name` is that of its file."""
    block = parts.answer_block(text, options.warn)
    if block is None:
        return _guessed(_OLD_SAMPLE.sub("", text), name, options)
    if not parts.has_a_fence(block) and (document := files.read(block, name, options)):
        return document
    document = _guessed(block, name, options)
    lines = document.account  # All that stands in a block is meant as the answer, so none of it is harmless.
    return replace(document, account=replace(lines, unread=sorted({*lines.unread, *lines.harmless}), harmless=()))


def _guessed(text: str, name: str, options: Options) -> Document:
    if len(text) > MAX_PAGE and not options.format:
        cause = f"this is no plain table, and any other page is read only up to {MAX_PAGE:,} characters"
        anyway = [Setting(setting, "add {} to read it anyway", "table") for setting in ("from", "format")]
        raise OverLimit(cause, "give a file that holds just the automaton", *anyway)
    fenced = parts.fenced_file(text)
    if fenced and (document := files.read(fenced, name, options)):
        used = {number for number, line in enumerate(fenced.split("\n"), 1) if line}
        return replace(document, account=account.of_page(page.shown(text).lines, used, [], set(), document.nfa.Q))
    if files.format_of(text, name, options) == "regex":
        document = expression.read(text, options)
    else:
        document = _machine_or_expression(text, options)
    is_no_page = not name or regex.is_evident(text, options)  # It is `regex:TEXT`, or plain but for its symbols.
    if is_no_page and not document.account.unread:
        document = replace(document, account=Account())
    return replace(document, is_typed=not options.literal_labels)


def _machine_or_expression(text: str, options: Options) -> Document:
    shown = page.shown(text)
    lines = shown.lines
    if options.set_aside:
        repeating = restated.lines_of(options.set_aside, lines, options)
        if not repeating:
            raise InputError("the page does not repeat the question")
        lines = [line for line in lines if line.number not in repeating]
    called = expression.called_the_answer(lines, options)
    if called and called in lines and table.is_a_header(called, lines, options):  # `δ | a`, under `My answer`.
        called = None
    try:
        machine = table.read([line for line in lines if line != called], options, may_have_a_relation=not called)
    except (table.NotUnderstood, InputError) as failure:
        _refuse_diagrams(text)
        may_be_working = called or isinstance(failure, table.NotUnderstood)
        if may_be_working and (document := expression.among(lines, options)):
            return document
        if shown.fault:
            raise InputError(shown.fault) from None
        if isinstance(failure, InputError):
            raise
        raise _refusal(failure.lines) from None
    if called:
        cause = "an expression is called the answer, but the page has a machine too"
        machine.doubts.add(cause, "keep just your answer", place=f"line {called.number}")
    return machine


def _refuse_diagrams(text: str) -> None:
    for what, sign in _DIAGRAMS.items():
        if re.search(sign, text):
            raise InputError(f"this is {what}, which is not read", TYPE_IT)


def _refusal(lines: list[Line]) -> InputError:
    """The error for a page with no answer. It guesses no cause, and blames no line that may be just a heading."""
    fix = f"write one expression on a line, or a table such as\n{_A_TABLE}"
    line = next(filter(account.is_telling, lines), None)
    if line is None:
        return InputError("no machine or expression is found", fix)
    cause = f"{quote(line.text.strip()[:60])} is not understood, and no machine or expression is found"
    return InputError(cause, fix, place=f"line {line.number}")
