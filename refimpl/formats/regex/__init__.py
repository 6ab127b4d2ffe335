"""Regular expressions as text.

finding  which line or span of a page is the expression
tokens   its text to symbols and operators (`signs`); what other dialects have is refused by name
habits   the other operators that people write, where the alphabet is known
parsing  those to a Regex, within limits on size and nesting
writing  a machine to text
"""

import warnings
from collections.abc import Iterable, Set
from dataclasses import replace
from functools import cache, partial
from itertools import combinations
from typing import cast

from ... import confirmed
from ...notation.errors import InputError, about
from ...notation.names import State, quote
from ...textbook import NFA, Regex
from ..reading import markup
from ..reading.document import Document, Doubts, Line, Options, Rival
from . import finding, habits, parsing, tokens
from .signs import Choices, Token


def parse_regex(text: str, *, alphabet: Iterable[str] = (), plus: str | None = None) -> Regex:
    """The expression that the text spells. `alphabet` says what is a symbol; `plus` is "union" or "repeat"."""
    if plus not in (None, "union", "repeat"):
        raise ValueError(f"plus is {plus!r}, but should be 'union' or 'repeat'")
    options = Options(alphabet=frozenset(alphabet), plus=plus)
    doubts = Doubts(options)
    R = parsing.parse(text, tokens.read(text, options, doubts), options)
    for doubt in doubts.readable:
        warnings.warn(doubt.replace("add --loose-labels", "give the alphabet"), stacklevel=2)
    return R


def parse_pattern(text: str, empty_is_epsilon: bool = False) -> Regex:
    """A pattern of `verify`'s protocol, in which + repeats and every letter means itself."""
    options = Options(plus="repeat", literal_labels=True)
    return parsing.parse(text, tokens.read(text, options, Doubts(options)), options, empty_is_epsilon)


def read(text: str, options: Options) -> Document:
    """A text that is known to hold an expression."""
    if options.literal_labels:
        return _with_rivals(text, options, [])
    Sigma = tokens.known_symbols(options)
    lines = finding.joined(markup.page(text).lines if "\n" in text.strip() else [Line(1, text.strip("\n"))])
    if len(lines) <= 1:
        found = [*finding.candidates(lines[0], Sigma), finding.bare(lines[0].text, Sigma)] if lines else [""]
        if len(set(found[:-1])) <= 1:
            return _with_rivals(found[0], options, [])
    if document := among(lines, options):
        return document
    raise InputError(f"line {lines[0].number}: no line holds only symbols and operators: keep just the expression")


def read_jflap(text: str, options: Options) -> Document:
    if " " in text.strip():
        options.warn("JFLAP takes a space for a symbol, but here spaces are skipped: remove them")
    if options.question_alphabet and not options.literal_labels:
        return _with_rivals(text.replace("!", "ε").strip(), replace(options, plus="union"), [])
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
            f"there are two expressions, {quote(one[:60])} on line {first.number} and {quote(other[:60])} on line"
            f" {second.number}: keep one"
        )
    for line, text in texts.values():
        doubtful = [other for other in lines if not found[other] and finding.may_be_another(other, text)]
        with about(f"line {line.number}"):
            return _with_rivals(text, options, doubtful)
    return None


def _with_rivals(text: str, options: Options, doubtful: list[Line]) -> Document:
    """The usual reading, and each other that its choices allow."""
    choices = Choices()
    try:
        document = _reading(text, options, choices)
    except InputError:
        if "plus" in choices.met and (repeating := _if_any(text, options, Choices({"plus"}))):
            return repeating
        raise
    for line in doubtful:
        document.doubts.add(f"line {line.number}: {quote(line.text.strip()[:60])} is ignored: keep just the expression")

    def other(names: Set[str]) -> Rival:
        doubt = next((choices.met[name] for name in sorted(names - {"plus"})), None)
        return Rival(cache(partial(_if_any, text, options, Choices(names))), doubt)

    met = sorted(choices.met)
    return replace(document, rivals=[other({*names}) for n in range(len(met)) for names in combinations(met, n + 1)])


def _if_any(text: str, options: Options, choices: Choices) -> Document | None:
    try:
        return _reading(text, options, choices)
    except InputError:
        return None


def _reading(text: str, options: Options, choices: Choices) -> Document:
    rest, is_unclear = finding.unnumbered(text, tokens.known_symbols(options))
    if is_unclear and choices.takes_other("number", "its start is read as symbols: remove it, if it only numbers it"):
        text = rest
    doubts = Doubts(options)
    document = _document(text, tokens.read(text, options, doubts, choices), options, doubts)
    if options.question_alphabet and (word := habits.foreign_word(text, tokens.known_symbols(options))):
        doubts.add(f"{quote(word)} is read letter by letter, but looks like a word: keep just the expression")
    plus = "repeat" if "plus" in choices.other else "union"
    return replace(document, plus=plus if "plus" in choices.met else None)


def _document(text: str, found: list[Token], options: Options, doubts: Doubts) -> Document:
    options = replace(options, alphabet=options.alphabet | options.question_alphabet)
    R = parsing.parse(text, found, options)
    try:
        N = confirmed.from_regex(R, options.alphabet.union(*(token.symbols for token in found)), options.max_cells)
    except OverflowError as error:
        raise InputError(f"{error}: raise the limit with --max-cells") from None
    return Document(cast(NFA[State], N), regex=R, doubts=doubts)
