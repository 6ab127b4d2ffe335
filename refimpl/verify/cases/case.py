"""A test case: a request as the protocol sends it, and the tags that say what it asks of a subject."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from ... import engine
from ...formats.regex import parse_pattern
from ...notation.names import Edge, State, fresh
from ...textbook import EPSILON, NFA, Regex, TooManySubsets

Json = dict[str, Any]
OPTIONAL_TAGS = ("integer-names", "starts")  # Off unless they are included.
SHAPE_TAGS = ("nondeterministic", "partial")
TAGS = ("epsilon", "names", "symbols", "empty-alphabet", "large", "counted", "repeats", *OPTIONAL_TAGS, *SHAPE_TAGS)
LARGE_STATES = 11  # More states than this is `large`...
LARGE_SUBSETS = 256  # ...and so is more reachable subsets than this.
LARGE_PATTERN = 120  # A pattern is `large` past this many characters, or past three symbols.
MAX_SUBSETS = 10_000  # No case has more, however it was generated or shrunk.


def plain_name(q: object) -> bool:
    return isinstance(q, str) and bool(re.fullmatch("q(0|[1-9][0-9]*)", q))


def plain_symbol(a: str) -> bool:
    return len(a) == 1 and a.isascii() and a.isalnum()


def request(
    edges: Iterable[Iterable[State]],
    start: State,
    accept: Iterable[State],
    states: Iterable[State],
    alphabet: Iterable[State],
) -> Json:
    """An NFA in the JSON format, with everything in the order given."""
    transitions = [list(edge) for edge in edges]
    return {
        "states": [*states],
        "alphabet": [*alphabet],
        "transitions": transitions,
        "start": start,
        "accept": [*accept],
    }


def starts_of(machine: Json) -> list[State]:
    return list(machine["starts"]) if "starts" in machine else [machine["start"]]


def with_starts(machine: Json, starts: Iterable[State]) -> Json:
    """The machine with the key `starts` in place of `start`."""
    renamed = {"starts" if key == "start" else key: value for key, value in machine.items()}
    return renamed | {"starts": list(starts)}


def nfa_of(machine: Json) -> NFA[State]:
    edges: list[Edge] = [(q, a or EPSILON, r) for q, a, r in machine["transitions"]]
    q0 = machine.get("start", fresh("start", machine["states"]))
    edges += [(q0, EPSILON, q) for q in machine.get("starts", ())]
    return NFA.from_edges(edges, q0, machine["accept"], states=machine["states"], alphabet=machine["alphabet"])


def shape_tags(machine: Json) -> set[str]:
    arrows = {(q, a, r) for q, a, r in machine["transitions"]}
    cells = {(q, a) for q, a, _ in arrows if a}
    tags = set()
    if len(cells) < len(arrows) or len(starts_of(machine)) > 1:
        tags.add("nondeterministic")
    if len(cells) < len(machine["states"]) * len(machine["alphabet"]):
        tags.add("partial")
    return tags


@dataclass(frozen=True)
class Case:
    """`json` is an NFA, or has `left` and `right`, or has a `pattern`."""

    id: str
    json: Json
    note: str = ""
    has_shape_tags: bool = False

    @property
    def machines(self) -> list[Json]:
        if "pattern" in self.json:
            return []
        return [self.json["left"], self.json["right"]] if "left" in self.json else [self.json]

    @property
    def alphabet(self) -> list[str]:
        return list(self.json.get("left", self.json)["alphabet"])

    @cached_property
    def nfas(self) -> list[NFA[State]]:
        return list(map(nfa_of, self.machines))

    @property
    def nfa(self) -> NFA[State]:
        (N,) = self.nfas
        return N

    @cached_property
    def regex(self) -> Regex:
        return parse_pattern(self.json["pattern"])

    def has_more_subsets_than(self, limit: int) -> bool:
        try:
            for i, machine in enumerate(self.machines):
                if 2 ** len(machine["states"]) > limit:
                    engine.determinize(self.nfas[i], limit)
        except TooManySubsets:
            return True
        return False

    @cached_property
    def tags(self) -> frozenset[str]:
        """Tags are read off the request, so they hold of fixed, generated and shrunk cases alike."""
        machines = self.machines
        pattern = self.json.get("pattern", "")
        states = [q for machine in machines for q in machine["states"]]
        integers = any(isinstance(q, int) for q in states)  # Beside 1, the name "1" is part of that tag.
        is_large = any(len(machine["states"]) > LARGE_STATES for machine in machines)
        is_large |= len(pattern) > LARGE_PATTERN or (bool(pattern) and len(self.alphabet) > 3)
        holds = {
            "epsilon": "()" in pattern or any(not a for machine in machines for _, a, _ in machine["transitions"]),
            "names": any(isinstance(q, str) and not plain_name(q) and not (integers and q.isdigit()) for q in states),
            "symbols": not all(map(plain_symbol, self.alphabet)),
            "empty-alphabet": not self.alphabet,
            "large": is_large or self.has_more_subsets_than(LARGE_SUBSETS),
            "counted": "{" in pattern,
            "repeats": any(len({*map(tuple, M["transitions"])}) < len(M["transitions"]) for M in machines),
            "integer-names": integers,
            "starts": any("starts" in machine for machine in machines),
        }
        tags = frozenset(tag for tag in holds if holds[tag])
        return tags.union(*map(shape_tags, machines)) if self.has_shape_tags else tags
