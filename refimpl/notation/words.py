"""Words as people type and read them."""

import json
import re
from collections.abc import Set

from ..messages import InputError
from ..textbook import Word
from . import epsilon
from .names import natural, quote, spell


def split_one_way(text: str, pieces: Set[str]) -> list[str] | None:
    """The pieces that `text` is made of, or None if it splits in no way or in several."""
    lengths = {len(piece) for piece in pieces if piece}
    ways = [1] + [0] * len(text)
    last = [0] * (len(text) + 1)
    for end in range(1, len(text) + 1):
        for n in lengths:
            if n <= end and ways[end - n] and text[end - n : end] in pieces:
                ways[end] = min(2, ways[end] + ways[end - n])
                last[end] = n
    if ways[-1] != 1:
        return None
    found = []
    end = len(text)
    while end:
        found.append(text[end - last[end] : end])
        end -= last[end]
    return found[::-1]


def parse_word(text: str, Sigma: Set[str]) -> list[str]:
    """Read `abba`, `if then`, `if,then` or `["if", "then"]`. The empty word is empty text, or ε."""
    if text in Sigma:
        return [text]
    if text in epsilon.IN_A_DRAWING:
        return []
    if (word := split_one_way(text, Sigma)) is not None:
        return word
    try:
        word = json.loads(text)
    except (ValueError, RecursionError):
        word = None
    if not (isinstance(word, list) and all(isinstance(a, str) for a in word)):
        word = [a for part in re.split(r"[,\s]+", text) for a in _symbols(part, Sigma)]
    for i, a in enumerate(word, 1):
        if a not in Sigma:
            known = ", ".join(map(spell, sorted(Sigma, key=natural)[:20])) + (", …" if len(Sigma) > 20 else "")
            raise InputError(
                f"{quote(a[:60])} is not in the alphabet {{{known}}}, and does not split into its symbols in one way",
                "use those symbols, with spaces between if they are long",
                place=f"word {quote(text[:60])}, symbol {i}",
            )
    return word


def _symbols(part: str, Sigma: Set[str]) -> list[str]:
    if all(len(a) == 1 for a in Sigma) or not part:
        return list(part)
    return [part] if part in Sigma else split_one_way(part, Sigma) or [part]


def spell_word(w: Word, Sigma: Set[str]) -> str:
    """A word that `parse_word` reads back: run together if that is clear, else spaced, else as a JSON array."""
    if any(spell(a) != a or "," in a for a in set(w)):
        return "[" + ", ".join(map(quote, w)) + "]"
    return ("" if all(len(a) == 1 for a in Sigma) else " ").join(w) or "ε"


def parse_alphabet(text: str) -> frozenset[str]:
    """Read `01`, `if then`, `{a,b}` or `["if", "then"]`."""
    if text.startswith('["'):
        try:
            symbols = json.loads(text)
        except (ValueError, RecursionError):
            symbols = [None]
    else:
        inside = text[1:-1] if text.startswith("{") and text.endswith("}") else text
        symbols = re.findall(r"[^,\s]+" if re.search(r"[,\s]", inside) else ".", inside)
        if not epsilon.IN_A_DRAWING.isdisjoint(symbols) or re.search(r"\w(?:-|\.\.)\w", inside):
            raise InputError(
                f"the alphabet {quote(text[:60])} cannot be read", "list each symbol, with no range and no ε"
            )
    if not symbols or not all(isinstance(a, str) and a for a in symbols):
        raise InputError(
            f"the alphabet {quote(text[:60])} cannot be read", 'write it as 01, "if then" or \'["if", "then"]\''
        )
    return frozenset(symbols)
