"""The JSON format, and the neighbouring shapes that can be read without guessing."""

import json
import re
from collections.abc import Iterable, Iterator
from itertools import islice
from typing import Any

from ..textbook import DFA, EPSILON, NFA
from .document import Document, Edge, InputError, Label, Options, State, assemble
from .listing import Listing
from .names import EPSILON_SIGNS, as_text, natural, printable, quote

_KEYS = {
    **{key: key for key in ("states", "alphabet", "transitions", "start", "starts", "accept")},
    "input_symbols": "alphabet",
    "initial_state": "start",
    "initial_states": "starts",
    "final_states": "accept",
    "accepting_states": "accept",
    **dict.fromkeys(("allow_partial", "name", "description", "comment", "$schema")),
}


def decode(text: str) -> Any:
    """JSON as Python values, but with each object a tuple of pairs, so that a repeated key is not lost."""
    try:
        return json.loads(text, object_pairs_hook=tuple)
    except json.JSONDecodeError as error:
        raise InputError(f"line {error.lineno}, column {error.colno}: not JSON ({error.msg}): mend it there") from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be an automaton: flatten it") from None
    except ValueError:
        raise InputError("a number has too many digits: put it in quotes") from None


def read(text: str, options: Options) -> Document:
    return from_data(decode(text), options)


def from_data(data: Any, options: Options = Options()) -> Document:  # noqa: B008
    """The automaton in a decoded JSON value."""
    found = _object(data, "the top level")
    key: dict[str | None, str] = {}
    for name in found:
        role = _KEYS.get(name)
        if role and (other := key.get(role) or (role.startswith("start") and (key.get("start") or key.get("starts")))):
            raise InputError(f'the keys "{other}" and "{name}" say the same thing: keep one')
        key[role] = name
    if found.keys() - _KEYS.keys() or not {"transitions", "accept"} <= key.keys():
        raise InputError(
            f'found the keys {", ".join(map(quote, found)) or "(none)"}, but the keys wanted are "transitions",'
            ' "start" and "accept", and optionally "states" and "alphabet": rename, add or remove keys to match'
        )

    def items(role: str) -> Iterator[tuple[Any, str]]:
        return _array(found[key[role]], key[role]) if role in key else iter(())

    reader = _Reader(options)
    if "states" in key:
        reader.Q = {reader.state(*item) for item in items("states")}
    if "alphabet" in key:
        reader.Sigma = {reader.symbol(*item) for item in items("alphabet")}
    starts = [reader.state(*item) for item in items("starts")]
    if "start" in key and found[key["start"]] is not None:
        starts = [reader.state(found[key["start"]], key["start"])]
    accept = [reader.state(*item) for item in items("accept")]
    delta = found["transitions"]
    edges = reader.nested(delta, {*starts, *accept}) if isinstance(delta, tuple | dict) else reader.triples(delta)
    if reader.Q is None and not any(isinstance(q, frozenset) for q in (*starts, *accept, *(e[0] for e in edges))):
        for i, (_, _, r) in enumerate(edges):
            if isinstance(r, frozenset):
                raise InputError(
                    f"transitions[{i}]: the target is an array, which means one state that is a set, yet no other"
                    ' state is one: write a transition for each target, or declare the set under "states"'
                )
    for a in sorted(EPSILON_SIGNS & {a for _, a, _ in edges}) if reader.Sigma is None else ():
        options.warn(f'"{a}" is read as an ordinary symbol: write "" for an ε-move, or declare it under "alphabet"')
    return assemble(edges, starts, accept, reader.Q or (), reader.Sigma or (), options, 'add the key "start"')


def _object(value: Any, place: str) -> dict[str, Any]:
    if not isinstance(value, tuple | dict):
        raise InputError(f"{place}: {_excerpt(value)} is not a JSON object: write {{...}} here")
    members: dict[str, Any] = {}
    for key, member in value.items() if isinstance(value, dict) else value:
        if key in members:
            raise InputError(f"{place}: duplicate key {quote(key)}: merge the two, or remove one")
        members[key] = member
    return members


def _array(value: Any, place: str) -> Iterator[tuple[Any, str]]:
    if not isinstance(value, list):
        raise InputError(f"{place}: {_excerpt(value)} is not an array: write [...] here")
    return ((item, f"{place}[{i}]") for i, item in enumerate(value))


def _excerpt(value: Any) -> str:
    pieces = json.JSONEncoder(ensure_ascii=False).iterencode(value)  # Lazy, so safe on any size and depth.
    text = "{...}" if isinstance(value, tuple) else "".join(islice(pieces, 61))
    return text if len(text) <= 60 else text[:60] + "…"


class _Reader:
    """Reads states and symbols, and holds them to Q and Σ once those are declared."""

    def __init__(self, options: Options) -> None:
        self.max_depth = options.max_depth
        self.Q: set[State] | None = None
        self.Sigma: set[str] | None = None
        self.sets: dict[State, State] = {}  # One object for each set, however often the file spells it out.

    def state(self, value: Any, place: str, depth: int = 0) -> State:
        q: State = value
        if type(value) is list:
            if depth >= self.max_depth:
                raise InputError(f"{place}: sets are nested more than {depth} deep: raise the limit with --max-depth")
            q = frozenset([r if type(r) is str else self.state(r, place, depth + 1) for r in value])
            q = self.sets.setdefault(q, q)
        elif type(value) not in (str, int):
            raise InputError(f"{place}: {_excerpt(value)} is not a state: write a string, an integer or an array")
        if not depth and self.Q is not None and q not in self.Q:
            several = isinstance(q, frozenset) and q <= self.Q and place.startswith("transitions")
            mend = "write a transition for each target" if several else "correct the name"
            raise InputError(f'{place}: the state {_excerpt(value)} is not declared: add it to "states", or {mend}')
        return q

    def symbol(self, value: Any, place: str) -> str:
        if type(value) is not str or not value:
            raise InputError(f"{place}: {_excerpt(value)} is not a symbol: write a non-empty string (ε is not one)")
        if self.Sigma is not None and value not in self.Sigma:
            raise InputError(
                f'{place}: the symbol {_excerpt(value)} is not declared: add it to "alphabet", or correct it'
            )
        return value

    def label(self, value: Any, place: str) -> Label:
        return EPSILON if value is None or value == "" else self.symbol(value, place)

    def triples(self, delta: Any) -> list[Edge]:
        edges: list[Edge] = []
        for item, place in _array(delta, "transitions"):
            if type(item) is not list or len(item) != 3:
                raise InputError(f"{place}: {_excerpt(item)} is not a transition: write [from, symbol, to]")
            edges.append((self.state(item[0], place), self.label(item[1], place), self.state(item[2], place)))
        return edges

    def nested(self, delta: Any, mentioned: set[State]) -> list[Edge]:
        """δ as {state: {symbol: target or [targets]}}. A key is always text, so "1" may have to stand for 1."""
        rows: dict[str, list[tuple[Label, State]]] = {}
        for q, row in _object(delta, "transitions").items():
            rows[q] = []
            for a, cell in _object(row, f"transitions[{quote(q)}]").items():
                place = f"transitions[{quote(q)}][{quote(a)}]"
                label = self.label(a, place)
                rows[q] += [(label, self.state(r, place)) for r in (cell if type(cell) is list else [cell])]
        known = self.Q or mentioned | {r for row in rows.values() for _, r in row}
        integers = {str(q): q for q in known if type(q) is int}
        for q in sorted(rows.keys() & integers.keys() & known):
            raise InputError(
                f'transitions[{quote(q)}]: the key could mean {q} or "{q}": write [from, symbol, to] triples'
            )
        source = {q: self.state(integers.get(q, q), f"transitions[{quote(q)}]") for q in rows}
        return [(source[q], a, r) for q, row in rows.items() for a, r in row]


def _value(q: State) -> Any:
    if isinstance(q, frozenset):
        return [_value(r) for r in sorted(q, key=natural)]
    return q if type(q) is int else as_text(q)


def encode(value: Any, indent: int | None = None) -> str:
    """JSON text that is safe to print."""
    return re.sub(r"[^\n]+", lambda line: printable(line[0]), json.dumps(value, ensure_ascii=False, indent=indent))


def to_data(M: DFA[Any] | NFA[Any]) -> dict[str, Any]:
    """A machine as the `dict` that its JSON decodes to."""
    return dict(json.loads("\n".join(write(Listing.of(M)))))


def write(listing: Listing) -> Iterator[str]:
    names = listing.render(lambda q: encode(_value(q)), lambda members: f"[{', '.join(members)}]")
    symbols: dict[Label, str] = {EPSILON: '""', **{a: quote(a) for a in listing.alphabet}}
    states = _inline if sum(map(len, names)) < 200 else _block
    yield "{"
    yield from states("states", names, ",")
    yield from _inline("alphabet", map(quote, listing.alphabet), ",")
    yield from _block("transitions", (f"[{names[i]}, {symbols[a]}, {names[j]}]" for i, a, j in listing.edges()), ",")
    yield f'  "start": {names[listing.start]},'
    yield from states("accept", (names[i] for i in sorted(listing.accept)), "")
    yield "}"


def _inline(key: str, items: Iterable[str], end: str) -> Iterator[str]:
    yield f'  "{key}": [{", ".join(items)}]{end}'


def _block(key: str, items: Iterable[str], end: str) -> Iterator[str]:
    line, comma = f'  "{key}": [', ""
    for item in items:
        yield line + comma
        line, comma = "    " + item, ","
    yield line
    yield "  ]" + end
