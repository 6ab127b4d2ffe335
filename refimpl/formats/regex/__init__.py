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
from ..reading import markup
from ..reading.document import PLUS, Document, Doubts, Line, Options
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
        return _expression(text, options, [])
    Sigma = tokens.known_symbols(options)
    lines = finding.joined(markup.page(text).lines if "\n" in text.strip() else [Line(1, text.strip("\n"))])
    if len(lines) <= 1:
        found = [*finding.candidates(lines[0], Sigma), finding.bare(lines[0].text, Sigma)] if lines else [""]
        if len(set(found[:-1])) <= 1:
            return _expression(found[0], options, [])
    if document := among(lines, options):
        return document
    raise InputError(
        "no line holds only symbols and operators", "keep just the expression", place=f"line {lines[0].number}"
    )


def read_jflap(text: str, options: Options) -> Document:
    if " " in text.strip():
        options.warn(Message("JFLAP takes a space for a symbol, but here spaces are skipped", ("remove them",)))
    if options.question_alphabet and not options.literal_labels:
        return _expression(text.replace("!", "ε").strip(), replace(options, plus="union"), [])
    doubts = Doubts(options)
    return _document(text, tokens.read_jflap(text, doubts), options, doubts)


def among(lines: list[Line], options: Options) -> Document | None:
    """The one expression on a page, if there is one."""
    if len(lines) > finding.MAX_LINES or finding.speaks_of_a_machine(lines):
        return None
    Sigma = tokens.known_symbols(options)
    lines = finding.joined(lines)
    found = {line: list(finding.candidates(line, Sigma)) for line in lines}
    if not any(found.values()):  # Then it has a symbol that the question lacks, if it is there at all.
        found = {line: list(finding.candidates(line, frozenset())) for line in lines}
    texts = {"".join(text.split()): (line, text) for line in lines for text in found[line]}
    if len(texts) > 1:
        (first, one), (second, other), *_ = texts.values()
        raise InputError(
            f"there are two expressions, {quote(one[:60])} on line {first.number}"
            f" and {quote(other[:60])} on line {second.number}",
            "keep one",
        )
    for line, text in texts.values():
        doubtful = [other for other in lines if not found[other] and finding.may_be_another(other, text)]
        with at(f"line {line.number}"):
            return _expression(text, options, doubtful)
    return None


def _expression(text: str, options: Options, doubtful: list[Line]) -> Document:
    doubts = Doubts(options)
    Sigma = tokens.known_symbols(options)
    rest, is_unclear = finding.unnumbered(text, Sigma)
    doubt = Message("the start of the expression is read as symbols", ("remove it, if it only numbers the answer",))
    if is_unclear and doubts.reads_otherwise("number", doubt):
        text = rest
    document = _document(text, tokens.read(text, options, doubts), options, doubts)
    if options.question_alphabet and (word := dialects.foreign_word(text, Sigma)):
        doubts.add(f"{quote(word)} is read letter by letter, but looks like a word", "keep just the expression")
    for line in doubtful:
        doubts.add(
            f"{quote(line.text.strip()[:60])} is ignored",
            "keep just the expression",
            place=f"line {line.number}",
            is_serious=False,
        )
    plus = "repeat" if PLUS in options.other_readings else "union" if PLUS in doubts.choices else None
    return replace(document, plus=plus)


def _document(text: str, found: list[Token], options: Options, doubts: Doubts) -> Document:
    options = replace(options, alphabet=options.alphabet | options.question_alphabet)
    R = parsing.parse(text, found, options)
    N = confirmed.from_regex(R, options.alphabet.union(*(token.symbols for token in found)), options.max_cells)
    return Document(cast(NFA[State], N), regex=R, doubts=doubts)
