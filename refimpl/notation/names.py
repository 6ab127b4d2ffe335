"""States and symbols as text: their natural order, how they are spelt, and how that spelling reads back."""

import json
import re
import unicodedata
from collections.abc import Callable, Container, Hashable, Iterable, Mapping, Sequence
from functools import lru_cache
from typing import TypeAlias

from ..messages import InputError, OverLimit, lift
from ..textbook import EPSILON, Epsilon
from . import epsilon

State: TypeAlias = Hashable
Label: TypeAlias = str | Epsilon
Edge: TypeAlias = tuple[State, Label, State]
QUOTED = r'(?<!\\)"(?>(?:\\.|[^"\\])*)"'  # No match starts at an escaped quote, so searching takes linear time.
INTEGER = r"0|-?[1-9][0-9]{0,999}"
EMPTY_SIGNS = frozenset("∅Ø⌀")
DASHES = frozenset("-–—")
_RESERVED = epsilon.IN_A_TABLE | EMPTY_SIGNS | DASHES | {"δ", "delta", "state", "states"}
_IN_A_PAIR = r"(?:\w+|∅|\{\w+(?:,\w+)*\})"
PLAIN = re.compile(rf"""\w[\w.'′-]*|\({_IN_A_PAIR}(?:,{_IN_A_PAIR})+\)|[!#$%()+.:<=?^~']""")
_STATE_TOKEN = re.compile(
    rf"""{QUOTED}
    | (?>(?: \( (?![,}}]) (?>(?: [^()"] | \( [^()"]*+ \) )*) \)   # The comma of (p,r) belongs to the name.
        | [^,;{{}}\[\]"] )+)
    | .""",
    re.VERBOSE | re.DOTALL,
)
OrderKey = tuple[int, int, Sequence[object], str]


def fresh(name: str, taken: Container[State]) -> str:
    """`name`, numbered if need be to make it new."""
    candidate = name
    n = 1
    while candidate in taken:
        n += 1
        candidate = f"{name}_{n}"
    return candidate


def quote(text: str) -> str:
    """Text as a JSON string that is safe to print."""
    return printable(json.dumps(text, ensure_ascii=False))


def printable(text: str) -> str:
    """Text with each control, invisible or unencodable character replaced by its JSON escape."""
    return text if text.isprintable() else "".join(c if c.isprintable() else json.dumps(c)[1:-1] for c in text)


@lru_cache(maxsize=4096)
def _text_order(text: str) -> OrderKey:
    parts = re.split(r"([0-9]{1,18})", text)
    return 1, 0, [int(part) if i % 2 else part for i, part in enumerate(parts)], text


def natural(q: State) -> OrderKey:
    """A sort key: integers, then text with q2 before q10, then sets from small to large."""
    if isinstance(q, frozenset):
        return 2, len(q), sorted(map(natural, q)), ""
    if type(q) is int:
        return 0, q, [], ""
    if isinstance(q, str):
        return _text_order(q)
    return *_text_order(as_text(q))[:3], f"{as_text(q)} {exact(q)}"  # (1,1) and (1,"1") need an order too.


def fold_subscripts(name: str) -> str:
    """q₀, q_0 and q_{0} as q0: three ways to type one name."""
    return re.sub(r"(?<=\w)_\{?([^\W_]+)\}?", r"\1", unicodedata.normalize("NFKC", name))


def raised(power: str) -> str:
    """A superscript as plain text: a star or a prime stays, a number or + is raised, and anything else follows ^."""
    if re.fullmatch(r"[*∗'′]|[0-9]+|\+", power.strip()):
        return power.strip().translate(str.maketrans("0123456789+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺"))
    return "^" + power


def as_set(q: State) -> frozenset[State]:
    return q if isinstance(q, frozenset) else frozenset([q])


def as_text(q: State) -> str:
    """The name that a file gives to a state that is neither a string, an integer nor a set."""
    if isinstance(q, tuple):
        return "(" + ",".join(spell(x) if isinstance(x, frozenset) else as_text(x) for x in q) + ")"
    return q if isinstance(q, str) else repr(q)


def exact(q: State) -> str:
    """A name that no other state has: every string in it is quoted."""
    if isinstance(q, tuple):
        return "(" + ",".join(map(exact, q)) + ")"
    if isinstance(q, frozenset):
        return braces(sorted(map(exact, q)))
    return quote(q) if isinstance(q, str) else repr(q)


def spell(q: State, needs_quotes: Callable[[str], object] = lambda text: False) -> str:
    """A state or symbol as a lecturer writes it, in double quotes if it could be taken for anything else."""
    if isinstance(q, frozenset):
        members = [spell(r, needs_quotes) for r in sorted(q, key=natural)]
        return braces(members)
    if q is EPSILON:
        return "ε"
    if type(q) is int:
        return str(q)
    text = as_text(q)
    plain = PLAIN.fullmatch(text) and text not in _RESERVED and text.lower() not in _RESERVED
    return text if plain and not needs_quotes(text) else quote(text)


def braces(members: Iterable[str]) -> str:
    """The set of these members, which are spelt already."""
    inside = ",".join(members)
    return "{" + inside + "}" if inside else "∅"


def atoms(states: Iterable[State]) -> set[State]:
    """The states, with every set replaced by its members."""
    found = set(states)
    while sets := [q for q in found if isinstance(q, frozenset)]:
        found = found.difference(sets).union(*sets)
    return found


def told_apart(states: Iterable[State]) -> Callable[[State], State]:
    """A renaming for writing these states. Where a tuple looks like another state, each tuple gets its exact name.

    >>> [told_apart([(1, 1), (1, "1")])(q) for q in [(1, 1), (1, "1")]]
    ['(1,1)', '(1,"1")']
    """
    found = atoms(states)
    tuples = [q for q in found if isinstance(q, tuple)]
    if len(set(map(as_text, tuples)) - found) == len(tuples):
        return lambda q: q

    def distinct(q: State) -> State:
        if isinstance(q, frozenset):
            return frozenset(map(distinct, q))
        if not isinstance(q, tuple):
            return q
        return f"tuple {exact(q)}" if exact(q) in found else exact(q)

    return distinct


def speller(
    states: Iterable[State], needs_quotes: Callable[[str], object] = lambda text: False
) -> Callable[[State], str]:
    """`spell` for these states and sets of them, with no two states spelt alike. It quotes "1" if 1 is a state too."""
    found = atoms(states)
    distinct = told_apart(found)
    has_both = any(type(q) is int and str(q) in found for q in found)

    def is_quoted(text: str) -> object:
        return (has_both and re.fullmatch(INTEGER, text)) or needs_quotes(text)

    return lambda q: spell(distinct(q), is_quoted)


def unquote(token: str) -> str:
    """The text that a token in double quotes stands for."""
    try:
        return str(json.loads(token))
    except ValueError:
        raise InputError(f"{token} is not valid quoted text", "inside quotes write \\\\ for \\") from None


def parse_states(text: str, max_depth: int, integers: bool = False) -> list[State]:
    """Read states with commas between, such as `q0, {q1,q2}, "a b"`. With `integers`, bare digits are integers."""
    stack: list[list[State]] = [[]]
    for token in filter(None, map(str.strip, _STATE_TOKEN.findall(text))):
        if token in ("{", "["):
            stack.append([])
            if len(stack) > max_depth + 1:
                raise OverLimit(f"sets are nested more than {max_depth} deep", *lift("max-depth"))
        elif token in ("}", "]") and len(stack) > 1:
            members = frozenset(stack.pop())
            stack[-1].append(members)
        elif token in ("}", "]", '"'):
            raise InputError(f"{text} has an unmatched {token}", "match it, or put the name in double quotes")
        elif token in EMPTY_SIGNS:
            stack[-1].append(frozenset())
        elif token[0] == '"':
            stack[-1].append(unquote(token))
        elif token[0] == "(":
            stack[-1].append(",".join(map(str.strip, token.split(","))))
        elif token not in ",;":
            stack[-1].append(int(token) if integers and re.fullmatch(INTEGER, token) else token)
    if len(stack) > 1:
        raise InputError(f"{text} opens a set and does not close it", "add the closing brace")
    return stack[0]


def states_by_id(captions: Mapping[str, str], max_depth: int) -> dict[str, State]:
    """A distinct state for each id, though captions may repeat. If all captions spell sets, the states are sets."""

    sets = {i: _set_spelt_by(caption, max_depth) for i, caption in captions.items()}
    if None not in sets.values() and len(set(sets.values())) == len(sets):
        return sets
    taken: dict[State, str] = {}
    for i, caption in captions.items():
        taken[fresh(f"{caption}_{i}", taken) if caption in taken else caption] = i
    return {i: q for q, i in taken.items()}


def _set_spelt_by(caption: str, max_depth: int) -> State:
    """The one set that a caption spells, or None."""
    if not caption.lstrip().startswith(("{", "[", *EMPTY_SIGNS)):
        return None
    try:
        states = parse_states(caption, max_depth)
    except InputError:
        return None
    return states[0] if len(states) == 1 and isinstance(states[0], frozenset) else None
