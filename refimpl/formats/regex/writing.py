"""A machine as an expression, on one line that reads back with no doubt."""

import re

from ... import confirmed
from ...notation.errors import InputError
from ...notation.listing import Listing
from ...notation.names import quote
from ...textbook import NFA
from ..reading.document import Doubts, Options
from . import parsing, tokens


def write(listing: Listing) -> list[str]:
    N = NFA.from_edges(listing.edges(), listing.start, listing.accept)
    try:
        text = str(confirmed.to_regex(N, parsing.MAX_SIZE))
    except OverflowError as error:
        raise InputError(f"{error}: try a smaller machine for the language, or another format") from None
    except RecursionError:
        raise InputError(f"the expression nests over the limit of {parsing.MAX_DEPTH} deep: write JSON") from None
    for a in sorted(N.Sigma):
        if (len(a) != 1 and f"⟨{a}⟩" in text) or (not a.isprintable() and a in text):
            raise InputError(f"a symbol of an expression is one character, unlike {quote(a)}: write JSON")
    text = tokens.LIKE_A_SIGN.sub(_as_letters, text)
    options = Options()
    try:
        parsing.parse(text, tokens.read(text, options, Doubts(options)), options)
    except InputError as error:
        why = str(error).splitlines()[0].partition(": ")[2].partition(":")[0]
        raise InputError(f"the expression could not be read back ({why}): write JSON") from None
    return [text]


def _as_letters(found: re.Match[str]) -> str:
    return "\\" + found[0] if len(found[0]) == 1 else "∘".join(found[0])
