"""States and symbols as text: their natural order, how they are spelt, and how that spelling reads back."""

import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import cache, lru_cache, partial
from typing import Any

from ..textbook import EPSILON
from .document import InputError, Label, State, fresh

QUOTED = r'"(?:\\.|[^"\\])*"'
INTEGER = r"0|-?[1-9][0-9]{0,999}"
EPSILON_SIGNS = frozenset({"ε", "ϵ", "ɛ", "λ", "<eps>"})
EPSILON_WORDS = EPSILON_SIGNS | {"&", "eps", "epsilon", "lambda"}
EMPTY_SIGNS = frozenset("∅Ø⌀")
DASHES = frozenset("-–—")
_RESERVED = EPSILON_WORDS | EMPTY_SIGNS | DASHES | {"δ", "delta", "state", "states", "λ".upper()}
_PLAIN = re.compile(r"""\w[\w.'′-]*|[!#$%()+.:<=?^~']""")


def quote(text: str) -> str:
    """Text as a JSON string that is safe to print."""
    return printable(json.dumps(text, ensure_ascii=False))


def printable(text: str) -> str:
    """Text with each control, invisible or unencodable character replaced by its JSON escape."""
    return text if text.isprintable() else "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)


@lru_cache(maxsize=4096, typed=True)
def _text_order(text: str) -> tuple[Any, ...]:
    parts = re.split(r"([0-9]{1,18})", text)
    return 1, [int(part) if i % 2 else part for i, part in enumerate(parts)], text


def natural(q: State) -> tuple[Any, ...]:
    """A sort key: integers, then text with q2 before q10, then sets from small to large."""
    if isinstance(q, frozenset):
        return 2, len(q), sorted(map(natural, q))
    return (0, q) if type(q) is int else _text_order(as_text(q))


def as_text(q: State) -> str:
    """The name that a file gives to a state that is neither a string, an integer nor a set."""
    if isinstance(q, tuple):
        return "(" + ",".join(spell(x) if isinstance(x, frozenset) else as_text(x) for x in q) + ")"
    return q if isinstance(q, str) else repr(q)


def spell(q: State, quote_digits: bool = False) -> str:
    """A state or symbol as a lecturer writes it, in double quotes if it could be taken for anything else."""
    if isinstance(q, frozenset):
        return "{" + ",".join(spell(r, quote_digits) for r in sorted(q, key=natural)) + "}" if q else "∅"
    if q is EPSILON or type(q) is int:
        return "ε" if q is EPSILON else str(q)
    text = as_text(q)
    plain = _PLAIN.fullmatch(text) and text not in _RESERVED and text.lower() not in _RESERVED
    return text if plain and not (quote_digits and re.fullmatch(INTEGER, text)) else quote(text)


def atoms(states: Iterable[State]) -> set[State]:
    """The states, with every set replaced by its members."""
    found = set(states)
    while sets := [q for q in found if isinstance(q, frozenset)]:
        found = found.difference(sets).union(*sets)
    return found


def speller(states: Iterable[State]) -> Callable[[State], str]:
    """`spell` for these states and sets of them, which tells 1 from "1" if both occur."""
    found = atoms(states)
    return partial(spell, quote_digits=any(type(q) is int and str(q) in found for q in found))


def unquote(token: str) -> str:
    """The text that a token in double quotes stands for."""
    try:
        return str(json.loads(token))
    except ValueError:
        raise InputError(f"{token} is not valid quoted text: inside quotes write \\\\ for \\") from None


def parse_states(text: str, max_depth: int, integers: bool = False) -> list[State]:
    """Read states with commas between, such as `q0, {q1,q2}, "a b"`. With `integers`, bare digits are integers."""
    stack: list[list[State]] = [[]]
    for token in filter(None, map(str.strip, re.findall(rf'{QUOTED}|[^,;{{}}\[\]"]+|.', text))):
        if token in "{[":
            stack.append([])
            if len(stack) > max_depth + 1:
                raise InputError(f"sets are nested more than {max_depth} deep: raise the limit with --max-depth")
        elif token in "}]" and len(stack) > 1:
            members = frozenset(stack.pop())
            stack[-1].append(members)
        elif token in ("}", "]", '"'):
            raise InputError(f"{text} has an unmatched {token}: match it, or put the name in double quotes")
        elif token in EMPTY_SIGNS:
            stack[-1].append(frozenset())
        elif token[0] == '"':
            stack[-1].append(unquote(token))
        elif token not in ",;":
            stack[-1].append(int(token) if integers and re.fullmatch(INTEGER, token) else token)
    if len(stack) > 1:
        raise InputError(f"{text} opens a set and does not close it: add the closing brace")
    return stack[0]


def parse_labels(text: str, epsilons: frozenset[str]) -> Iterator[Label]:
    """Read symbols with commas between. A lone character is never punctuation."""
    for part in [text] if len(text) == 1 else re.findall(rf"(?:^|[,\n])\s*({QUOTED}(?=\s*(?:,|$))|[^,\n]*)", text):
        token = part.strip() or part
        symbol = unquote(token) if re.fullmatch(QUOTED, token) else token
        if not symbol or (text.startswith(",") and len(text) > 1):
            raise InputError(f'the label {quote(text)} has an empty symbol: write ε for ε, and "," for a comma')
        yield EPSILON if (token if len(token) == 1 else token.lower()) in epsilons else symbol


def states_by_id(captions: Mapping[str, str], max_depth: int) -> dict[str, State]:
    """A distinct state for each id, though captions may repeat. If all captions spell sets, the states are sets."""

    @cache
    def as_set(caption: str) -> State:
        try:
            (q,) = parse_states(caption, max_depth)
        except ValueError:
            return None
        return q if isinstance(q, frozenset) else None

    if all(as_set(c) is not None for c in captions.values()) and len(set(map(as_set, captions.values()))) == len(
        captions
    ):
        return {i: as_set(caption) for i, caption in captions.items()}
    taken: dict[State, str] = {}
    for i, caption in captions.items():
        taken[fresh(f"{caption}_{i}", taken) if caption in taken else caption] = i
    return {i: q for q, i in taken.items()}
