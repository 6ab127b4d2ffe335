"""A machine as an expression, on one line that reads back with no doubt."""

import re

from ... import confirmed
from ...notation.errors import InputError
from ...notation.listing import Listing
from ...notation.names import quote
from ...textbook import NFA, Regex
from . import parse_pattern, parsing, tokens


def write(listing: Listing) -> list[str]:
    N = NFA.from_edges(listing.edges(), listing.start, listing.accept)
    try:
        return [line(confirmed.to_regex(N, parsing.MAX_SIZE))]
    except OverflowError as error:
        raise InputError(f"{error}: try a smaller machine for the language, or another format") from None
    except RecursionError:
        raise InputError(f"the expression nests over the limit of {parsing.MAX_DEPTH} deep: write JSON") from None


def line(R: Regex) -> str:
    text = str(R)
    for long in re.finditer(r"\\(?P<one>.)|⟨(?P<many>.*?)⟩", text, re.DOTALL):
        if long["many"] is not None or not long["one"].isprintable():
            a = long["many"] or long["one"] or ""
            raise InputError(f"a symbol of an expression is one printable character, unlike {quote(a)}: write JSON")
    text = tokens.LIKE_A_SIGN.sub(_as_letters, text)
    try:
        parse_pattern(text)
    except InputError as error:
        why = str(error).splitlines()[0].partition(": ")[2].partition(":")[0]
        raise InputError(f"the expression could not be read back ({why}): write JSON") from None
    return text


def _as_letters(found: re.Match[str]) -> str:
    return "\\" + found[0] if len(found[0]) == 1 else "∘".join(found[0])
