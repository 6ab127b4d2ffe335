"""Regular expressions as text.

finding  which line or span of a page is the expression
tokens   its text to symbols and operators (`signs`); what other dialects have is refused by name
dialects the other operators that people write, where the alphabet is known
parsing  those to a Regex, within limits on size and nesting
writing  a machine to text
"""

from dataclasses import replace
from typing import cast

from ... import confirmed
from ...messages import InputError, Message, Setting, at
from ...notation.names import State, quote
from ...textbook import NFA, Regex
from ..reading import page
from ..reading.document import PLUS, Document, Doubts, Options
from ..reading.page import Line
from . import dialects, finding, parsing, tokens
from .signs import Token


def parse(text: str, options: Options) -> Regex:
    """The expression that a text spells, with nothing around it."""
    doubts = Doubts(options)
    R = parsing.parse(text, tokens.read(text, options, doubts), options)
    for doubt in doubts.warnings():
        options.warn(replace(doubt, fixes=(*doubt.fixes, Setting("alphabet", "say what is a symbol with {}"))))
    return R


def parse_pattern(text: str, empty_is_epsilon: bool = False) -> Regex:
    """A pattern of `verify`'s protocol, in which + repeats and every letter means itself."""
    options = Options(plus="repeat", literal_labels=True)
    return parsing.parse(text, tokens.read(text, options, Doubts(options)), options, empty_is_epsilon)


def read(text: str, options: Options) -> Document:
    """A text that is known to hold an expression."""
    if options.literal_labels:
        return _expression(text, options)
    Sigma = tokens.known_symbols(options)
    lines = finding.joined(page.shown(text).lines if "\n" in text.strip() else [Line(1, text.strip("\n"))])
    if len(lines) <= 1 and not (lines and finding.on_line(lines[0], Sigma)):
        return _expression(finding.bare(lines[0].text, Sigma) if lines else "", options)  # To say what is wrong in it.
    if document := among(lines, options):
        return document
    raise InputError(
        "no line holds only symbols and operators", "keep just the expression", place=f"line {lines[0].number}"
    )


def read_jflap(text: str, options: Options) -> Document:
    if " " in text.strip():
        options.warn(Message("JFLAP takes a space for a symbol, but here spaces are skipped", ("remove them",)))
    if options.question_alphabet and not options.literal_labels:
        return _expression(text.replace("!", "ε").strip(), replace(options, plus="union"))
    doubts = Doubts(options)
    return _document(text, tokens.read_jflap(text, doubts), options, doubts)


def called_the_answer(lines: list[Line], options: Options) -> Line | None:
    """The line on which an expression with an operator is called the answer, if there is one."""
    if len(lines) > finding.MAX_LINES or not any("ans" in line.text.lower() for line in lines):
        return None
    found = finding.expressions(lines, tokens.known_symbols(options))
    return next((e.line for e in found if e.is_called_the_answer and finding.OPERATOR.search(e.text)), None)


def among(lines: list[Line], options: Options) -> Document | None:
    """The expression on a page, if there is one. A line that could change it is a doubt."""
    is_working = finding.speaks_of_a_machine(lines) and not called_the_answer(lines, options)
    if len(lines) > finding.MAX_LINES or is_working:
        return None
    Sigma = tokens.known_symbols(options)
    lines = finding.joined(lines)
    found = finding.expressions(lines, Sigma) or finding.expressions(lines, frozenset())  # With a symbol outside Σ.
    if not found:
        return None
    answer = finding.chosen(found)
    with at(f"line {answer.line.number}" if len(lines) > 1 else ""):
        document = _expression(answer.text, options)
    may_be_a_number = not finding.OPERATOR.search(answer.text) and not answer.is_called_the_answer
    for line in lines:
        could_change = finding.could_change(answer, line, Sigma)
        if could_change or (may_be_a_number and line != answer.line):
            cause = f"{quote(line.text.strip()[:60])} may be meant as the answer, but is not read"
            fix = "keep just the expression, or write Answer: before it"
            document.doubts.add(cause, fix, place=f"line {line.number}", is_serious=could_change)
    return document


def _expression(text: str, options: Options) -> Document:
    """The machine of a text that holds an expression and nothing else, apart from the number of its question."""
    doubts = Doubts(options)
    Sigma = tokens.known_symbols(options)
    rest, is_unclear = finding.unnumbered(text, Sigma)
    doubt = Message("the start of the expression is read as symbols", ("remove it, if it only numbers the answer",))
    if is_unclear and doubts.reads_otherwise("number", doubt):
        text = rest
    document = _document(text, tokens.read(text, options, doubts), options, doubts)
    if options.question_alphabet and (word := dialects.foreign_word(text, Sigma)):
        doubts.add(f"{quote(word)} is read letter by letter, but looks like a word", "keep just the expression")
    plus = "repeat" if PLUS in options.other_readings else "union" if PLUS in doubts.choices else None
    return replace(document, plus=plus)


def _document(text: str, found: list[Token], options: Options, doubts: Doubts) -> Document:
    options = replace(options, alphabet=options.alphabet | options.question_alphabet)
    R = parsing.parse(text, found, options)
    N = confirmed.from_regex(R, options.alphabet.union(*(token.symbols for token in found)), options.max_cells)
    return Document(cast(NFA[State], N), regex=R, doubts=doubts)
