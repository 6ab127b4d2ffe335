"""Smaller and plainer versions of a case, to try in its place."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import count, permutations
from string import ascii_letters
from typing import Any

from ..formats.names import natural
from .cases import MAX_SUBSETS, Case, Json, plain_name, plain_symbol, request


def size(case: Case) -> tuple[Any, ...]:
    """Shrinking makes this smaller at every step, so it ends."""
    Q, Sigma = case.json["states"], case.json["alphabet"]
    awkward = sum(not plain_name(q) for q in Q) + sum(not plain_symbol(a) for a in Sigma)
    counts = len(Q), len(case.json["transitions"]), len(Sigma), len(case.json["accept"]), awkward
    text = json.dumps([case.json[key] for key in ("start", "states", "transitions", "accept", "alphabet")])
    return len(case.tags), *counts, len(text), text.swapcase()


def candidates(case: Case) -> Iterator[Case]:
    """Boldest first. None has a tag that the case lacks, so none is one that was skipped."""
    limit, seen = size(case), set()
    for nfa in _changes(case.json):
        smaller = replace(case, json=nfa)
        if smaller.tags <= case.tags and (key := size(smaller)) < limit and key not in seen:
            seen.add(key)
            if not smaller.has_more_subsets_than(MAX_SUBSETS):
                yield smaller


def _without_chunks(items: Sequence[Any]) -> Iterator[list[Any]]:
    """The items less all of them, less each half, each quarter, and so on down to each one."""
    n = len(items)
    while n:
        yield from ([*items[:i], *items[i + n :]] for i in range(0, len(items), n))
        n //= 2


def _renamed(nfa: Json, states: Mapping[Any, Any], symbols: Mapping[str, str]) -> Json:
    """With states and symbols renamed. Giving two the same name merges them."""

    def name(q: Any) -> Any:
        return states.get(q, q)

    edges = dict.fromkeys((name(q), symbols.get(a, a), name(r)) for q, a, r in nfa["transitions"])
    Q, F = (dict.fromkeys(map(name, nfa[key])) for key in ("states", "accept"))
    return request(edges, name(nfa["start"]), F, Q, dict.fromkeys(symbols.get(a, a) for a in nfa["alphabet"]))


def _changes(nfa: Json) -> Iterator[Json]:
    Q, Sigma, edges, q0 = nfa["states"], nfa["alphabet"], nfa["transitions"], nfa["start"]
    yield _renamed(nfa, {q: f"q{i}" for i, q in enumerate(sorted(Q, key=natural))}, {})
    yield _renamed(nfa, {}, dict(zip(Sigma, ascii_letters, strict=False)))
    yield {**nfa, "alphabet": Sigma or ["a"]}
    yield {**nfa, "transitions": [edge for edge in edges if edge[1]]}
    for kept in ({q0, *rest} for rest in _without_chunks([q for q in Q if q != q0])):
        inside = [edge for edge in edges if edge[0] in kept and edge[2] in kept]
        yield request(inside, q0, [q for q in nfa["accept"] if q in kept], [q for q in Q if q in kept], Sigma)
    for symbols in _without_chunks(Sigma):
        yield {**nfa, "alphabet": symbols, "transitions": [edge for edge in edges if edge[1] in ("", *symbols)]}
    yield from ({**nfa, key: rest} for key in ("transitions", "accept") for rest in _without_chunks(nfa[key]))
    for i, (q, _, r) in enumerate(edges):  # Contract an edge, either way.
        yield from (_renamed({**nfa, "transitions": edges[:i] + edges[i + 1 :]}, m, {}) for m in ({q: r}, {r: q}))
    yield from (_renamed(nfa, {q: r}, {}) for q, r in permutations(Q[:8], 2))
    yield from (_renamed(nfa, {}, {a: b}) for a, b in permutations(Sigma[:4], 2))
    yield from (_renamed(nfa, {}, {"": a}) for a in Sigma[:2])
    for q in Q[:8]:  # Accept sooner, and cut off what follows.
        yield {**nfa, "accept": [q], "transitions": [edge for edge in edges if edge[0] != q]}
    unused = next(name for i in count() if (name := f"q{i}") not in Q)
    yield from (_renamed(nfa, {q: unused}, {}) for q in Q if not plain_name(q))
    yield from (_renamed(nfa, {}, {a: b}) for a in Sigma for b in "abc" if not plain_symbol(a))
    yield _renamed(nfa, {q0: "q0", "q0": q0}, {})
    yield from ({**nfa, key: sorted(nfa[key], key=natural)} for key in ("states", "alphabet", "accept"))
    yield {**nfa, "transitions": sorted(edges, key=json.dumps)}
