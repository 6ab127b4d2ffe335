"""The JSON format, and the neighbouring shapes that can be read without guessing."""

import json
import re
from collections.abc import Iterable, Iterator
from functools import lru_cache
from itertools import islice
from typing import Any

from ..messages import InputError, OverLimit, lift
from ..notation.listing import Listing
from ..notation.names import Edge, Label, State, as_text, natural, printable, quote
from ..textbook import DFA, EPSILON, NFA
from ..textbook.automata import S
from .reading.assembly import assemble
from .reading.document import Document, Doubts, Options
from .reading.labels import read_symbols, suspect

_NAMES = {
    "states": "states q state_set",
    "alphabet": "alphabet alphabets input_alphabet input_symbols inputs letters sigma symbols σ",
    "transitions": "transitions transition transition_function transition_table delta edges δ",
    "start": "start start_state starting_state initial initial_state init q0 s0",
    "starts": "starts start_states starting_states initial_states initials",
    "accept": "accept accepts accept_states accepting accepting_states final finals final_states end_states f"
    " accept_state accepting_state final_state",
    "": "allow_partial name description comment $schema",
}
_PLAINLY = Options()
_HOW_TO_LABEL = 'write "" for ε and a transition for each symbol'
_ENDS = ["from source src from_state", "symbol input label on read letter", "to target dst dest to_state next"]


@lru_cache(maxsize=256)
def _bare(key: str) -> str:
    """startState, start_state and "Start state" are one key."""
    return re.sub(r"[ _-]", "", key).lower()


_ROLES = {_bare(name): role for role, names in _NAMES.items() for name in names.split()}
_PARTS = {_bare(name): i for i, names in enumerate(_ENDS) for name in names.split()}


def decode(text: str) -> object:
    """JSON as Python values, but with each object a tuple of pairs, so that a repeated key is not lost."""
    try:
        return json.loads(text, object_pairs_hook=tuple)
    except json.JSONDecodeError as error:
        raise InputError(
            f"not JSON ({error.msg})", "correct it", place=f"line {error.lineno}, column {error.colno}"
        ) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply to be an automaton", "flatten it") from None
    except ValueError:
        raise InputError("a number has too many digits", "put it in quotes") from None


def read(text: str, options: Options) -> Document:
    return from_data(decode(text), options)


def from_data(data: object, options: Options = _PLAINLY) -> Document:
    """The automaton in a decoded JSON value."""
    found = _object(data, "the top level")
    key = _keys(found)
    doubts = Doubts(options)
    reader = _Reader(options)

    def items(role: str) -> Iterator[tuple[object, str]]:
        if role not in key:
            return iter(())
        value = found[key[role]]
        is_singular = _bare(key[role]).endswith(("final", "state")) and type(value) in (str, int)
        return _array([value] if is_singular else value, key[role])

    if "states" in key:
        reader.Q = {reader.state(*item) for item in items("states")}
    if "alphabet" in key:
        reader.Sigma = {reader.symbol(*item) for item in items("alphabet")}
    accept = [reader.state(*item) for item in items("accept")]
    starts = [reader.state(*item) for item in items("starts")]
    start = found[key["start"]] if "start" in key else None
    delta = found[key["transitions"]]
    is_nested = isinstance(delta, tuple | dict)
    hints = [start] if type(start) in (str, int) else []
    edges = reader.nested(delta, {*hints, *starts, *accept}) if is_nested else reader.triples(delta)
    others = {*(reader.Q or ()), *accept, *(q for q, _, _ in edges)}
    if start is not None:
        starts = _starts(start, key["start"], others, reader, doubts)
    if reader.Q is None:
        _check_undeclared(edges, {*starts, *others}, doubts)
    is_ours = not is_nested and key.get("alphabet") == "alphabet" and {*found} <= {*_NAMES}
    alphabet = set(reader.Sigma or ())
    places = {a: place for a, place in reader.places.items() if not (is_ours and a in alphabet)}
    meaning = read_symbols(places, _HOW_TO_LABEL, doubts)
    for a in sorted(places.keys() - alphabet) if reader.Sigma is not None else ():
        if not alphabet.issuperset(b for b in meaning[a] if b is not EPSILON):
            fix = _HOW_TO_LABEL if suspect(a, alphabet) else 'add it to "alphabet", or correct it'
            raise InputError(f"the symbol {_excerpt(a)} is not declared", fix, place=places[a])
    if changed := {a for a in meaning if meaning[a] != [a]}:
        edges = [(q, b, r) for q, a, r in edges for b in (meaning[a] if a is not EPSILON and a in changed else [a])]
    return assemble(
        edges,
        options,
        starts=starts,
        accept=accept,
        states=reader.Q or (),
        alphabet=alphabet - changed,
        how_to_start='add the key "start"',
        doubts=doubts,
    )


def lists_states(data: object) -> bool:
    """Whether the JSON of an automaton has the optional key "states", under any of its names."""
    return "states" in _keys(_object(data, "the top level"))


def _keys(found: dict[str, object]) -> dict[str, str]:
    """For each part of the quintuple, the key that holds it."""
    key: dict[str, str] = {}
    for name in found:
        role = _ROLES.get(_bare(name), "")
        rivals = ["start", "starts"] if role.startswith("start") else [role]
        for other in (key[rival] for rival in rivals if role and rival in key):
            raise InputError(f'the keys "{other}" and "{name}" say the same thing', "keep one")
        key[role] = name
    wanted = 'the keys wanted are "transitions", "start" and "accept", and optionally "states" and "alphabet"'
    if unknown := [quote(name[:60]) for name in found if _bare(name) not in _ROLES][:10]:
        raise InputError(f"found {', '.join(unknown)}, but {wanted}", "rename or remove what is not wanted")
    if missing := [role for role in ("transitions", "accept") if role not in key]:
        raise InputError(f'found no "{missing[0]}", but {wanted}', "add it")
    return key


def _starts(value: object, key: str, others: set[State], reader: "_Reader", doubts: Doubts) -> list[State]:
    """An array is one state that is a set. Where only its members are states, it was meant as a list."""
    members = reader.state(value, key, depth=1) if reader.max_depth > 1 and _is_flat(value) else None
    if isinstance(members, frozenset) and members and members not in others and members <= others:
        cause = "the array is read as one state that is a set, but looks like a list of start states"
        is_singular = key in ("start", "initial_state")
        if not is_singular or doubts.reads_loosely(cause, 'write "starts"', key, "it as a list"):
            return list(members)
    return [reader.state(value, key)]


def _is_flat(value: object) -> bool:
    return isinstance(value, list) and all(type(member) in (str, int) for member in value)


def _check_undeclared(edges: list[Edge], states: set[State], doubts: Doubts) -> None:
    """Where no "states" are declared, refuse or doubt targets that do not look like the other states."""
    if not any(isinstance(q, frozenset) for q in states):
        for i, (_, _, r) in enumerate(edges):
            if isinstance(r, frozenset):
                raise InputError(
                    "the target is an array, which means one state that is a set, yet no other state is one",
                    'write a transition for each target, or declare the set under "states"',
                    place=f"transitions[{i}]",
                )
    if edges and all(a in states and r not in states for _, a, r in edges):
        doubts.add(
            "each symbol is a state, and no target is", "write [from, symbol, to] in that order", place="transitions"
        )


def _object(value: object, place: str) -> dict[str, object]:
    if not isinstance(value, tuple | dict):
        raise InputError(f"{_excerpt(value)} is not a JSON object", "write {...} here", place=place)
    members: dict[str, object] = {}
    for key, member in value.items() if isinstance(value, dict) else value:
        if key in members:
            raise InputError(f"duplicate key {quote(key)}", "merge the two, or remove one", place=place)
        members[key] = member
    return members


def _array(value: object, place: str) -> Iterator[tuple[object, str]]:
    if not isinstance(value, list):
        raise InputError(f"{_excerpt(value)} is not an array", "write [...] here", place=place)
    return ((item, f"{place}[{i}]") for i, item in enumerate(value))


def _excerpt(value: object) -> str:
    pieces = json.JSONEncoder(ensure_ascii=False).iterencode(value)  # Lazy, so safe on any size and depth.
    text = "{...}" if isinstance(value, tuple) else "".join(islice(pieces, 61))
    return text if len(text) <= 60 else text[:60] + "…"


def _in_order(transition: dict[str, object], place: str) -> list[object]:
    """{"from": p, "symbol": a, "to": q} as a triple."""
    fix = 'give each transition just the keys "from", "symbol" and "to"'
    for key in transition:
        if _bare(key) not in _PARTS:
            raise InputError(f"the key {quote(key[:60])} is not known", fix, place=place)
    if sorted(_PARTS[_bare(key)] for key in transition) != [0, 1, 2]:
        raise InputError(f"{_excerpt(transition)} is not a transition", fix, place=place)
    return [transition[key] for key in sorted(transition, key=lambda key: _PARTS[_bare(key)])]


class _Reader:
    """Reads states and symbols, and holds them to Q and Σ once those are declared."""

    def __init__(self, options: Options) -> None:
        self.max_depth = options.max_depth
        self.Q: set[State] | None = None
        self.Sigma: set[str] | None = None
        self.places: dict[str, str] = {}  # Where each symbol first occurs.
        self.sets: dict[State, State] = {}  # One object for each set, however often the file spells it out.

    def state(self, value: object, place: str, depth: int = 0) -> State:
        q: State
        if type(value) is list:
            if depth >= self.max_depth:
                raise OverLimit(f"sets are nested more than {depth} deep", *lift("max-depth"), place=place)
            q = frozenset([r if type(r) is str else self.state(r, place, depth + 1) for r in value])
            q = self.sets.setdefault(q, q)
        elif type(value) is str or type(value) is int:
            q = value
        else:
            raise InputError(f"{_excerpt(value)} is not a state", "write a string, an integer or an array", place=place)
        if not depth and self.Q is not None and q not in self.Q:
            several = isinstance(q, frozenset) and q <= self.Q and place.startswith("transitions")
            fix = "write a transition for each target" if several else "correct the name"
            raise InputError(
                f"the state {_excerpt(value)} is not declared", f'add it to "states", or {fix}', place=place
            )
        return q

    def symbol(self, value: object, place: str) -> str:
        if type(value) is not str or not value:
            raise InputError(
                f"{_excerpt(value)} is not a symbol", "write a non-empty string (ε is not one)", place=place
            )
        self.places.setdefault(value, place)
        return value

    def label(self, value: object, place: str) -> Label:
        return EPSILON if value is None or value == "" else self.symbol(value, place)

    def triples(self, delta: object) -> list[Edge]:
        edges: list[Edge] = []
        for item, place in _array(delta, "transitions"):
            if isinstance(item, tuple | dict):
                item = _in_order(_object(item, place), place)
            if type(item) is not list or len(item) != 3:
                raise InputError(f"{_excerpt(item)} is not a transition", "write [from, symbol, to]", place=place)
            edges.append((self.state(item[0], place), self.label(item[1], place), self.state(item[2], place)))
        return edges

    def nested(self, delta: object, mentioned: set[State]) -> list[Edge]:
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
                f'the key could mean {q} or "{q}"', "write [from, symbol, to] triples", place=f"transitions[{quote(q)}]"
            )
        source = {q: self.state(integers.get(q, q), f"transitions[{quote(q)}]") for q in rows}
        return [(source[q], a, r) for q, row in rows.items() for a, r in row]


def _value(q: State) -> object:
    if isinstance(q, frozenset):
        return [_value(r) for r in sorted(q, key=natural)]
    return q if type(q) is int else as_text(q)


def encode(value: object, indent: int | None = None) -> str:
    """JSON text that is safe to print."""
    return re.sub(r"[^\n]+", lambda line: printable(line[0]), json.dumps(value, ensure_ascii=False, indent=indent))


def to_data(M: DFA[S] | NFA[S]) -> dict[str, Any]:
    """A machine as the `dict` that its JSON decodes to."""
    return dict(json.loads("\n".join(write(Listing.of(M)))))


def write(listing: Listing) -> Iterator[str]:
    names = listing.render(lambda q: encode(_value(q)), lambda members: f"[{', '.join(members)}]")
    symbols: dict[Label, str] = {EPSILON: '""', **{a: quote(a) for a in listing.alphabet}}
    states = _inline if len(names) < 200 and sum(map(len, names)) < 200 else _block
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
    line = f'  "{key}": ['
    comma = ""
    for item in items:
        yield line + comma
        line = "    " + item
        comma = ","
    yield line
    yield "  ]" + end
