"""A machine as an expression, on one line that reads back with no doubt."""

import re
from collections.abc import Iterator

from ... import confirmed
from ...messages import InputError, OverLimit
from ...notation.listing import Listing
from ...notation.names import quote
from ...textbook import NFA, Regex, Symbol
from . import dialects, parse_pattern, parsing


def write(listing: Listing) -> list[str]:
    """The one line of a .regex file."""
    N = NFA.from_edges(listing.edges(), listing.start, listing.accept)
    try:
        return [line(confirmed.to_regex(N, parsing.MAX_SIZE))]
    except RecursionError:
        raise OverLimit(f"the expression nests over the limit of {parsing.MAX_DEPTH} deep", "write JSON") from None


def line(R: Regex) -> str:
    """An expression as text, in which no letter could be taken for an operator."""
    for a in _symbols(R):
        if len(a) != 1 or not a.isprintable():
            raise InputError(f"a symbol of an expression is one printable character, unlike {quote(a)}", "write JSON")
    text = dialects.IN_AN_OPERATORS_PLACE.sub(_as_letters, str(R))
    try:
        parse_pattern(text)
    except InputError as error:
        raise InputError(f"the expression could not be read back ({error.message.cause})", "write JSON") from None
    is_another_format = text.startswith(("\\(", "\\[")) or text == "0"  # LaTeX, or AT&T text.
    return f"({text})" if is_another_format else text


def _symbols(R: Regex) -> Iterator[str]:
    if isinstance(R, Symbol):
        yield R.a
    for part in vars(R).values():
        yield from _symbols(part) if isinstance(part, Regex) else ()


def _as_letters(found: re.Match[str]) -> str:
    return "\\" + found[0] if len(found[0]) == 1 else "∘".join(found[0])
