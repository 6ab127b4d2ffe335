"""Smaller and plainer versions of a case, to try in its place."""

import json
import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, permutations
from string import ascii_letters
from typing import TypeVar

from ...notation.names import State, natural
from . import patterns
from .case import MAX_SUBSETS, Case, Json, plain_name, plain_symbol, request, shape_tags, starts_of, with_starts

T = TypeVar("T")


def size(case: Case) -> tuple[list[int], str]:
    """Shrinking makes this smaller at every step, so it ends."""
    states = [q for machine in case.machines for q in machine["states"]]
    arrows = sum(len(machine["transitions"]) for machine in case.machines)
    marks = sum(len(machine["accept"]) for machine in case.machines)
    awkward = sum(not plain_name(q) for q in states) + sum(not plain_symbol(a) for a in case.alphabet)
    parts = [[starts_of(m), m["states"], m["transitions"], m["accept"], m["alphabet"]] for m in case.machines]
    text = json.dumps(parts or case.json)
    return [len(case.tags), len(states), arrows, len(case.alphabet), marks, awkward, len(text)], text.swapcase()


def candidates(case: Case) -> Iterator[Case]:
    """Boldest first. None has a tag that the case lacks, so none is one that was skipped."""
    limit = size(case)
    seen = set()
    for changed in _changes(case):
        smaller = replace(case, json=changed)
        if smaller.tags <= case.tags and size(smaller) < limit and json.dumps(changed) not in seen:
            seen.add(json.dumps(changed))
            if not smaller.has_more_subsets_than(MAX_SUBSETS):
                yield smaller


def _changes(case: Case) -> Iterator[Json]:
    if not case.machines:
        yield from patterns.changes(case.json)
        return
    for machines in _changes_to_all(case.machines, case.alphabet):
        if case.has_shape_tags:
            machines = [_in_shape(machine, case.tags) for machine in machines]
        yield machines[0] if len(machines) == 1 else dict(zip(["left", "right"], machines, strict=True))
    for missing in "nondeterministic", "partial":  # Does it need that tag?
        if missing in case.tags:
            machines = [_in_shape(machine, case.tags - {missing}, to_trap=True) for machine in case.machines]
            yield machines[0] if len(machines) == 1 else dict(zip(["left", "right"], machines, strict=True))


def _in_shape(nfa: Json, tags: frozenset[str], to_trap: bool = False) -> Json:
    """The machine, made deterministic and complete unless the tags allow otherwise."""
    if shape_tags(nfa) <= tags:
        return nfa
    edges = nfa["transitions"]
    Q = nfa["states"]
    if "nondeterministic" not in tags:
        edges = list({(q, a): [q, a, r] for q, a, r in edges if a}.values())
    if "partial" not in tags:
        if to_trap:
            Q = [*Q, _unused(Q)]
        cells = {(q, a) for q, a, _ in edges}
        edges = edges + [[q, a, Q[-1] if to_trap else q] for q in Q for a in nfa["alphabet"] if (q, a) not in cells]
    return nfa | {"states": Q, "transitions": edges}


def _unused(Q: Sequence[State]) -> str:
    return next(f"q{i}" for i in count() if f"q{i}" not in Q)


def without_chunks(items: Sequence[T]) -> Iterator[list[T]]:
    """Shorter lists to try: none of the items, then all but each half, each quarter, and so on down to each one."""
    n = len(items)
    while n:
        yield from ([*items[:i], *items[i + n :]] for i in range(0, len(items), n))
        n //= 2


def _renamed(nfa: Json, states: Mapping[State, State], symbols: Mapping[str, str]) -> Json:
    """The case with its states and symbols renamed. Giving two the same name merges them."""

    def names(these: Sequence[State]) -> list[State]:
        return list(dict.fromkeys(states.get(q, q) for q in these))

    edges = dict.fromkeys((states.get(q, q), symbols.get(a, a), states.get(r, r)) for q, a, r in nfa["transitions"])
    alphabet = dict.fromkeys(symbols.get(a, a) for a in nfa["alphabet"])
    starts = names(starts_of(nfa))
    renamed = request(edges, starts[0], names(nfa["accept"]), names(nfa["states"]), alphabet)
    return with_starts(renamed, starts) if "starts" in nfa else renamed


def _changes_to_all(machines: list[Json], Sigma: list[str]) -> Iterator[list[Json]]:
    """The alphabet changes in every machine at once, and all else in one at a time."""

    def each_in_turn(changes: Callable[[Json], Iterator[Json]]) -> Iterator[list[Json]]:
        for i, machine in enumerate(machines):
            yield from ([*machines[:i], changed, *machines[i + 1 :]] for changed in changes(machine))

    def renamed(symbols: Mapping[str, str]) -> list[Json]:
        return [_renamed(machine, {}, symbols) for machine in machines]

    yield [_renamed(m, {q: f"q{i}" for i, q in enumerate(sorted(m["states"], key=natural))}, {}) for m in machines]
    yield renamed(dict(zip(Sigma, ascii_letters, strict=False)))
    yield [machine | {"alphabet": Sigma or ["a"]} for machine in machines]
    yield from each_in_turn(_with_fewer_states)
    for kept in without_chunks(Sigma):
        yield [
            m | {"alphabet": kept, "transitions": [e for e in m["transitions"] if e[1] in ("", *kept)]}
            for m in machines
        ]
    yield from each_in_turn(_with_fewer_arrows)
    yield from (renamed({a: b}) for a, b in permutations(Sigma[:4], 2))
    yield from (renamed({"": a}) for a in Sigma[:2])
    yield from (renamed({a: b}) for a in Sigma for b in "abc" if not plain_symbol(a))
    if len(machines) > 1:  # Two machines often fail only while they are alike.
        for q, r in permutations(machines[0]["states"][:6], 2):
            if all(q in machine["states"] and r in machine["states"] for machine in machines):
                yield [_renamed(machine, {q: r}, {}) for machine in machines]
    yield from each_in_turn(_tidier)
    yield [machine | {"alphabet": sorted(Sigma, key=natural)} for machine in machines]


def _with_fewer_states(nfa: Json) -> Iterator[Json]:
    Q = nfa["states"]
    edges = nfa["transitions"]
    starts = starts_of(nfa)
    yield nfa | {"transitions": [edge for edge in edges if edge[1]]}
    if "starts" in nfa:
        yield from (request(edges, q, nfa["accept"], Q, nfa["alphabet"]) for q in starts)
        yield from (with_starts(nfa, rest) for rest in without_chunks(starts) if rest)
    for rest in without_chunks([q for q in Q if q not in starts]):
        kept = {*starts, *rest}
        inside = [edge for edge in edges if edge[0] in kept and edge[2] in kept]
        yield nfa | {"transitions": inside} | {key: [q for q in nfa[key] if q in kept] for key in ("states", "accept")}


def _with_fewer_arrows(nfa: Json) -> Iterator[Json]:
    Q = nfa["states"]
    edges = nfa["transitions"]
    yield from (nfa | {key: rest} for key in ("transitions", "accept") for rest in without_chunks(nfa[key]))
    for i, (q, _, r) in enumerate(edges):  # Contract an edge, either way.
        others = nfa | {"transitions": edges[:i] + edges[i + 1 :]}
        yield _renamed(others, {q: r}, {})
        yield _renamed(others, {r: q}, {})
    for q, r in permutations(Q[:8], 2):  # Merge q into r, with or without its own row and mark.
        yield _renamed(nfa, {q: r}, {})
        bare = {"transitions": [edge for edge in edges if edge[0] != q], "accept": [p for p in nfa["accept"] if p != q]}
        yield _renamed(nfa | bare, {q: r}, {})
    for q in Q[:8]:  # Accept sooner, and cut off what follows.
        yield nfa | {"accept": [q], "transitions": [edge for edge in edges if edge[0] != q]}


def _tidier(nfa: Json) -> Iterator[Json]:
    Q = nfa["states"]
    q0 = starts_of(nfa)[0]
    yield from (_renamed(nfa, {q: _unused(Q)}, {}) for q in Q if not plain_name(q))
    yield _renamed(nfa, {q0: "q0", "q0": q0}, {})
    yield from (nfa | {key: sorted(nfa[key], key=natural)} for key in ("states", "accept"))
    yield nfa | {"transitions": sorted(nfa["transitions"], key=json.dumps)}


def shortest(items: list[T], still_fails: Callable[[list[T]], bool], seconds: float) -> list[T]:
    """Drop items while the time lasts, and the rest still fail."""
    deadline = time.monotonic() + seconds
    fewer = without_chunks(items)
    while time.monotonic() < deadline and (rest := next(fewer, None)) is not None:
        if still_fails(rest):
            items = rest
            fewer = without_chunks(items)
    return items
