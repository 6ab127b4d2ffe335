"""Regular expressions as text.

tokens   text to symbols and operators; what other dialects have is refused by name
parsing  those to a Regex, within limits on size and nesting
writing  a machine to text
"""

from collections.abc import Iterable
from dataclasses import replace
from typing import cast

from ... import confirmed
from ...notation.errors import InputError
from ...notation.names import State
from ...textbook import NFA, Regex
from ..reading.document import Document, Doubts, Options
from . import parsing, tokens


def parse_regex(text: str, *, alphabet: Iterable[str] = (), plus: str | None = None) -> Regex:
    """The expression that the text spells. `alphabet` gives Σ its meaning; `plus` is "union" or "repeat"."""
    if plus not in (None, "union", "repeat"):
        raise ValueError(f"plus is {plus!r}, but should be 'union' or 'repeat'")
    options = Options(alphabet=frozenset(alphabet), plus=plus, literal_labels=True)
    return parsing.parse(text, tokens.read(text, options, Doubts(options)), options)


def read(text: str, options: Options, jflap: bool = False) -> Document:
    doubts = Doubts(options)
    options = replace(options, alphabet=options.alphabet | options.question_alphabet)
    found = tokens.read_jflap(text, doubts) if jflap else tokens.read(text, options, doubts)
    R = parsing.parse(text, found, options)
    try:
        N = confirmed.from_regex(R, options.alphabet.union(*(token.symbols for token in found)), options.max_cells)
    except OverflowError as error:
        raise InputError(f"{error}: raise the limit with --max-cells") from None
    return Document(cast(NFA[State], N), is_expression=True, doubts=doubts)
