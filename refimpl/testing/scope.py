"""Which NFAs `assert_same_language` may give to a function; and those of `verify`'s cases that it gives."""

import inspect
import re
import sys
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache
from typing import Any, get_args

from ..engine.machines import renamed
from ..notation.names import natural
from ..textbook import EPSILON
from ..verify.cases.case import SHAPE_TAGS, Case, request
from ..verify.cases.catalogue import NFAS
from .spaces import Machine, Space, state_name


@dataclass(frozen=True)
class Scope:
    """The NFAs that have none of the tags in `skip`, and whose states are all of one of these types."""

    state_types: frozenset[type]
    skip: frozenset[str]

    @staticmethod
    def of(function: Callable[..., object], skip: frozenset[str]) -> "Scope":
        state_types = _annotated_types(function) or {str, int}
        if "integer-names" in skip:
            state_types -= {int}
        return Scope(frozenset(state_types), skip)

    def fitted(self, N: Machine) -> Machine | None:
        """N, renamed if its states are of the wrong type; or None, if it is outside the scope even so."""
        types = set(map(type, N.Q))
        if len(types) > 1 or not self.state_types:  # `sorted(R)` is right code, and would raise on 1 and "1".
            return None
        if not types <= self.state_types:
            N = numbered(N, range(len(N.Q)), *self.state_types)
        return None if self.skip and self.skip & self.case(N).tags else N

    def case(self, N: Machine) -> Case:
        """N as a case. Shrinking adds no tag, so one that has no tag for its shape may lose any arrow."""
        return replace(as_case(N), has_shape_tags=not self.skip.isdisjoint(SHAPE_TAGS))

    def named(self, space: Space) -> Space:
        """The space with states of a right type, which saves renaming each of its NFAs."""
        return space if int in self.state_types else replace(space, state_type=str)


def numbered(N: Machine, numbers: Iterable[int], state_type: type) -> Machine:
    """N with its states in the same order, called 0, 1, … or q0, q1, … from these numbers."""
    return renamed(N, {q: state_name(i, state_type) for q, i in zip(sorted(N.Q, key=natural), numbers, strict=False)})


def as_case(N: Machine) -> Case:
    """N as `verify` has it."""
    edges = sorted(([q, "" if a is EPSILON else a, r] for q, a, r in N.edges()), key=repr)
    json = request(edges, N.q0, sorted(N.F, key=natural), sorted(N.Q, key=natural), sorted(N.Sigma))
    return Case("", json)


@cache
def quick_cases(max_states: int) -> list[Machine]:
    """The NFAs of `verify --effort quick` that have one start state, and no more states than this."""
    cases = (NFAS.case(id, 0) for id in NFAS.ids("quick") if "starts" not in NFAS.optional_tags(id))
    return [case.nfa for case in cases if len(case.json["states"]) <= max_states]


def _annotated_types(function: Callable[..., object]) -> set[type]:
    """Those of str and int that the annotation of the function's first parameter names, even through an alias."""
    found: list[Any] = [_first_annotation(function)]
    for part in found:
        if isinstance(part, str):  # The annotation is text, and some of its names may not exist at run time.
            names = {"str": str, "int": int, **getattr(inspect.unwrap(function), "__globals__", {})}
            inner = [names.get(word) for word in re.findall(r"\w+", part)]
        else:  # A `type` statement, a NewType and a TypeVar each keep what they stand for in their own way.
            inner = [
                *get_args(part),
                *(getattr(part, key, None) for key in ("__value__", "__supertype__", "__bound__")),
            ]
        found += [x for x in inner if not any(x is seen for seen in found)]
    return {kind for kind in (str, int) if any(part is kind for part in found)}


def _first_annotation(function: Callable[..., object]) -> object:
    try:
        if sys.version_info >= (3, 14):  # There, annotations would be evaluated now, and that can fail.
            from annotationlib import Format

            signature = inspect.signature(function, annotation_format=Format.FORWARDREF)
        else:
            signature = inspect.signature(function)
    except ValueError:  # It is built in.
        return None
    first = next((parameter.annotation for parameter in signature.parameters.values()), None)
    return getattr(first, "__forward_arg__", first)
