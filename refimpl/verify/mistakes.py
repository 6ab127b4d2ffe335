"""Naming the likely mistake, by running classic wrong constructions and seeing which agrees with the subject."""

import re
from collections.abc import Callable, Iterable, Mapping, Set
from functools import partial
from itertools import permutations

from ..notation.names import State, quote
from ..textbook import EPSILON, NFA, E, Word
from .cases import word_lists
from .cases.case import Case, nfa_of, plain_name, plain_symbol, request, starts_of

Sets = Callable[[Set[State]], Set[State]]
DIAGNOSED = ("determinize", "remove-epsilon", "accepts")  # The operations that the classic mistakes are about.


def _run(N: NFA[State], w: Word, start: Set[State], after: Sets, before: Sets = frozenset) -> Set[State]:
    R = start
    for a in w:
        R = after({q for r in before(R) for q in N.delta.get((r, a), ())})
    return R


def _languages(case: Case) -> dict[str, Callable[[Word], object]]:
    """Each mistake and the language that it leads to."""
    N = case.nfa
    edges = case.json["transitions"]
    close: Sets = partial(E, N)
    start = close({N.q0})

    def hop(R: Set[State]) -> Set[State]:
        return {*R, *(q for r in R for q in N.delta[r, EPSILON])}

    def changed(**parts: object) -> Callable[[Word], bool]:
        return nfa_of(case.json | parts).accepts

    def one_target(order: int) -> Callable[[Word], bool]:
        return changed(transitions=[*{(q, a): (q, a, r) for q, a, r in edges[::order]}.values()])

    def from_one_start(i: int) -> Callable[[Word], bool]:
        return nfa_of(request(edges, starts_of(case.json)[i], N.F, N.Q, N.Sigma)).accepts

    def all_accept(w: Word) -> bool:
        R = _run(N, w, start, close)
        return bool(R) and R <= N.F

    if "starts" in case.json:
        return {
            "only the first start state is used": from_one_start(0),
            "only the last start state is used": from_one_start(-1),
        }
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
        "a subset accepts only when all its members do": all_accept,
        "the start is taken to be the first state listed": changed(start=case.json["states"][0]),
        "only the last target of a move is kept": one_target(1),
        "only the first target of a move is kept": one_target(-1),
        "the empty word is always accepted": lambda w: not w or N.accepts(w),
        "the empty word is never accepted, as if an accepting start state were lost": lambda w: w and N.accepts(w),
    }


def explaining(case: Case, said: Mapping[tuple[str, ...], bool]) -> list[str]:
    """The mistakes that would give just these verdicts on these words."""
    languages = _languages(case).items() if said else ()
    return [name for name, accepts in languages if all(bool(accepts(w)) == verdict for w, verdict in said.items())]


def ruled_out(passed: Iterable[Case]) -> set[str]:
    """The mistakes that would have made one of these cases fail."""
    found = set()
    for case in passed:
        verdicts = {w: case.nfa.accepts(w) for w in word_lists.short(case)}
        found |= _languages(case).keys() - explaining(case, verdicts)
    return found


def never_ends(case: Case, kind: str, stderr: str, passed: Iterable[Case]) -> bool:
    """Whether the subject runs out of time, stack or memory on an ε-cycle, though it handles other ε-moves."""
    is_endless = kind == "timeout" or (kind == "crash" and bool(re.search("(?i)recursion|stack|memory|heap", stderr)))
    handles_epsilon = any("epsilon" in other.tags and not _has_epsilon_cycle(other) for other in passed)
    return is_endless and _has_epsilon_cycle(case) and handles_epsilon


def _has_epsilon_cycle(case: Case) -> bool:
    return any(q in E(N, N.delta[q, EPSILON]) for N in case.nfas for q in N.Q)


def by_tags(case: Case, kind: str) -> str | None:
    """The likely cause, going by the tags that shrinking could not remove."""
    if "integer-names" in case.tags:
        return "integer states are mishandled, or confused with strings"
    if "names" in case.tags:
        names = {q for machine in case.machines for q in machine["states"]}
        is_joined = any(p and r.startswith(p) and r[len(p) :].endswith(q) for p, q, r in permutations(names, 3))
        if is_joined and kind == "wrong-language":
            return "state names are mishandled: are subsets named by joining them?"
        return f"it matters that a state is called {_some(q for q in names if not plain_name(q))}"
    if "symbols" in case.tags:
        return f"it matters that a symbol is {_some(a for a in case.alphabet if not plain_symbol(a))}"
    if "large" in case.tags:
        return "size matters: look for a fixed-width mask, a cap, recursion, or building all of P(Q)"
    return None


def _some(names: Iterable[str]) -> str:
    return " or ".join(quote(name[:40]) for name in sorted(names)[:3])
