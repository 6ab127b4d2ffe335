"""A test case: an NFA as the protocol sends it, and the tags that say what it asks of a subject."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from .. import engine
from ..textbook import EPSILON, NFA, TooManySubsets

Json = dict[str, Any]
TAGS = ("epsilon", "names", "symbols", "empty-alphabet", "large", "integer-names")
LARGE = 11, 256  # More states than this, or more reachable subsets, is `large`.
MAX_SUBSETS = 10_000  # No case has more, however it was generated or shrunk.


def plain_name(q: object) -> bool:
    return isinstance(q, str) and bool(re.fullmatch("q(0|[1-9][0-9]*)", q))


def plain_symbol(a: str) -> bool:
    return len(a) == 1 and a.isascii() and a.isalnum()


def request(
    edges: Iterable[Iterable[Any]], start: Any, accept: Iterable[Any], states: Iterable[Any], alphabet: Iterable[str]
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


@dataclass(frozen=True)
class Case:
    id: str
    json: Json
    note: str = ""

    @cached_property
    def nfa(self) -> NFA[Any]:
        edges = [(q, a or EPSILON, r) for q, a, r in self.json["transitions"]]
        states, alphabet = self.json["states"], self.json["alphabet"]
        return NFA.from_edges(edges, self.json["start"], self.json["accept"], states=states, alphabet=alphabet)

    def has_more_subsets_than(self, limit: int) -> bool:
        if 2 ** len(self.json["states"]) <= limit:
            return False
        try:
            engine.determinize(self.nfa, limit)
        except TooManySubsets:
            return True
        return False

    @cached_property
    def tags(self) -> frozenset[str]:
        """Tags are read off the NFA, so they hold of fixed, generated and shrunk cases alike."""
        states, alphabet = self.json["states"], self.json["alphabet"]
        integers = any(isinstance(q, int) for q in states)  # Beside 1, the name "1" is part of that tag.
        holds = (
            any(not a for _, a, _ in self.json["transitions"]),
            any(isinstance(q, str) and not plain_name(q) and not (integers and q.isdigit()) for q in states),
            not all(map(plain_symbol, alphabet)),
            not alphabet,
            len(states) > LARGE[0] or self.has_more_subsets_than(LARGE[1]),
            integers,
        )
        return frozenset(tag for tag, held in zip(TAGS, holds, strict=True) if held)
