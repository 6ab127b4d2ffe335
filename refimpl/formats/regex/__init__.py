"""Regular expressions as text.

tokens   from text to symbols and operators (`signs`); what other dialects have is refused by name
dialects the other operators that people write, where the alphabet is known
parsing  those to a Regex, within limits on size and nesting
writing  a machine to text
"""

import re
from dataclasses import replace
from typing import cast

from ... import confirmed
from ...messages import Message, Setting
from ...notation.names import State, quote
from ...textbook import NFA, Regex
from ..reading.document import PLUS, Document, Doubts, Options
from . import dialects, parsing, tokens
from .signs import Token

# A symbol is an ASCII letter or digit, or follows a backslash. Of those letters only e, E and U ever need one.
_PLAIN = re.compile(r"(?>(?:[A-Za-z0-9()*∘ε∅]| ?[∪|] ?|\\(?:[^A-Za-z\n]|[eE](?![A-Za-z])|U))+)")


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


def read_plain(text: str, options: Options) -> Document | None:
    """The machine, if all of this text is an expression as we write it. In an answer, it has the question's symbols."""
    line = text.strip("\n")
    if options.literal_labels:
        return read(text, options, Doubts(options))
    if not _PLAIN.fullmatch(line):
        return None
    symbols = {symbol[-1] for symbol in re.findall(r"\\.|[A-Za-z0-9]", line)}
    if options.question_alphabet and not symbols <= tokens.known_symbols(options):
        return None
    return read(line, options, Doubts(options))


def is_evident(text: str, options: Options) -> bool:
    r"""Whether a text that may hold anything is surely meant as an expression, if it is plain. \(a*\) may be LaTeX."""
    line = text.strip("\n")
    has_a_sign = options.question_alphabet or re.search(r"[*∪|ε∅\\]", line)
    return bool(has_a_sign and _PLAIN.fullmatch(line)) and not line.startswith(("\\(", "\\[", "|", "*"))


def read_jflap(text: str, options: Options) -> Document:
    if " " in text.strip():
        options.warn(Message("JFLAP takes a space for a symbol, but here spaces are skipped", ("remove them",)))
    if options.question_alphabet and not options.literal_labels:
        return read(text.replace("!", "ε").strip(), replace(options, plus="union"), Doubts(options))
    doubts = Doubts(options)
    return _document(text, tokens.read_jflap(text, doubts), options, doubts)


def read(text: str, options: Options, doubts: Doubts) -> Document:
    """The machine of a text that holds an expression and nothing else."""
    Sigma = tokens.known_symbols(options)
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
