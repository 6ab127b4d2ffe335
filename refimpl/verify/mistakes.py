"""Naming the likely mistake, by running classic wrong constructions and seeing which agrees with the subject."""

from collections.abc import Callable, Mapping, Set
from functools import partial
from typing import Any

from ..textbook import EPSILON, NFA, E, Word
from .cases import Case

Sets = Callable[[Set[Any]], Set[Any]]


def _run(N: NFA[Any], w: Word, start: Set[Any], after: Sets, before: Sets = frozenset) -> Set[Any]:
    R = start
    for a in w:
        R = after({q for r in before(R) for q in N.delta.get((r, a), ())})
    return R


def _models(case: Case) -> dict[str, Callable[[Word], object]]:
    """Each mistake and the language that it leads to, the more specific first."""
    N, edges = case.nfa, case.json["transitions"]
    close: Sets = partial(E, N)
    start = close({N.q0})

    def hop(R: Set[Any]) -> Set[Any]:
        return {*R, *(q for r in R for q in N.delta[r, EPSILON])}

    def changed(**parts: Any) -> Callable[[Word], bool]:
        return Case("", {**case.json, **parts}).nfa.accepts

    def one_target(order: int) -> Callable[[Word], bool]:
        return changed(transitions=[*{(q, a): (q, a, r) for q, a, r in edges[::order]}.values()])

    return {
        "the closure follows only one ε-move": lambda w: _run(N, w, hop({N.q0}), hop) & N.F,
        "the start state is not ε-closed": lambda w: _run(N, w, {N.q0}, close) & N.F,
        "no ε-closure is taken after the last symbol": lambda w: _run(N, w, start, frozenset, close) & N.F,
        "no ε-closure is taken after a symbol": lambda w: _run(N, w, start, frozenset) & N.F,
        "a state whose ε-closure accepts is not made accepting": lambda w: _run(N, w, {N.q0}, frozenset, close) & N.F,
        "ε-moves are ignored": lambda w: _run(N, w, {N.q0}, frozenset) & N.F,
        "ε-moves are followed backwards too, as if the linked states were merged": changed(
            transitions=edges + [[r, a, q] for q, a, r in edges if not a]
        ),
        "a subset accepts when R ⊆ F, not when R ∩ F ≠ ∅": lambda w: _run(N, w, start, close) <= N.F,
        "a subset accepts only when all its members do": lambda w: (R := _run(N, w, start, close)) and R <= N.F,
        "the start is taken to be the first state listed": changed(start=case.json["states"][0]),
        "only the last target of a move is kept": one_target(1),
        "only the first target of a move is kept": one_target(-1),
        "the empty word is always accepted": lambda w: not w or N.accepts(w),
        "the empty word is never accepted, as if an accepting start state were lost": lambda w: w and N.accepts(w),
    }


def explaining(case: Case, said: Mapping[tuple[str, ...], bool]) -> list[str]:
    """The mistakes that would give just these verdicts on these words."""
    models = _models(case).items() if said else ()
    return [name for name, model in models if all(bool(model(w)) == verdict for w, verdict in said.items())]


def by_tags(case: Case, kind: str) -> str | None:
    """What the tags that survived shrinking suggest."""
    if kind in ("timeout", "crash") and case.tags == {"epsilon"}:
        N = case.nfa
        if any(q in E(N, N.delta[q, EPSILON]) for q in N.Q):
            return "the closure never ends on an ε-cycle"
    suggestions = {
        "integer-names": "integer states are mishandled, or confused with strings",
        "names": "state names are mishandled: are subsets named by joining them?",
        "symbols": "symbols are mishandled: is one split up, or taken for ε?",
        "large": "size matters: look for a fixed-width mask, a cap, recursion, or building all of P(Q)",
    }
    return next((text for tag, text in suggestions.items() if tag in case.tags), None)
