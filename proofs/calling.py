"""Calling a theorem: on given machines or an expression, and on every small value of its other arguments."""

import inspect
from collections import Counter
from collections.abc import Callable, Hashable, Iterable, Mapping, Sequence, Set
from functools import cache
from itertools import combinations, product
from types import FunctionType
from typing import Any

from refimpl.testing.spaces import Machine, words
from refimpl.textbook import DFA, NFA, Word, counterexample
from refimpl.textbook.clauses import Cell

from . import theorems
from .definitions import after, every_word
from .refuting import Claim, Input, Refuted

Theorem = Callable[..., bool]
OUTSIDER = "z"  # A symbol that no machine here has.


def _is_a_rival(D: DFA[Any], C: DFA[Any], u: Word, v: Word) -> bool:
    """C is another DFA for L(D), and u and v lead to different states of D."""
    is_over_Sigma = C.Sigma == D.Sigma and {*u, *v} <= D.Sigma
    return is_over_Sigma and after(D, D.q0, tuple(u)) != after(D, D.q0, tuple(v)) and counterexample(C, D) is None


# Where its premise fails, a theorem is true and has checked nothing. Any other theorem says something of every call.
PREMISES: dict[Theorem, Callable[..., bool]] = {
    theorems.closure_is_reachability: lambda N, R: R <= N.Q,
    theorems.step_is_an_arrow_and_epsilon_moves: lambda N, R, a: R <= N.Q and a in N.Sigma,
    theorems.step_extends_runs: lambda N, w, a: a in N.Sigma,
    theorems.intersect_has_the_common_words: lambda A, B, w: theorems.DEAD not in A.Q | B.Q,
    theorems.minimize_is_minimal: _is_a_rival,
}


def require(holds: bool, what: str, *inputs: Input, w: Word | None = None) -> None:
    """Refute a claim unless something holds, saying what went wrong and on which input."""
    if not holds:
        raise Refuted(what, inputs, w)


def subsets(Q: Set[Hashable]) -> list[frozenset[Hashable]]:
    return [frozenset(R) for n in range(len(Q) + 1) for R in combinations(sorted(Q, key=repr), n)]


def dfa_of(N: Machine) -> DFA[Hashable]:
    """Some DFA, made with none of the constructions: each move keeps its last target, or else stays."""
    delta = {(q, a): max(N.delta[q, a], key=repr, default=q) for q in N.Q for a in N.Sigma}
    return DFA(N.Q, N.Sigma, delta, N.q0, N.F)


def merged(D: DFA[Hashable]) -> DFA[Hashable]:
    """The smallest DFA for L(D), made with none of the constructions: a state is the set of words that it accepts."""
    future = {q: frozenset(w for w in every_word(D) if after(D, q, w) in D.F) for q in D.Q}
    delta: dict[tuple[Hashable, str], Hashable] = {(future[q], a): future[r] for (q, a), r in D.delta.items()}
    return DFA(set(future.values()), D.Sigma, delta, future[D.q0], {future[q] for q in D.F})


@cache
def _types(theorem: Theorem) -> list[str]:
    return [parameter.annotation for parameter in inspect.signature(theorem).parameters.values()]


def remembering(theorem: Theorem) -> Theorem:
    """The same code, but a construction is carried out once for all the words that it is tried on."""
    names = dict(theorem.__globals__)
    for name in theorem.__code__.co_names:
        if inspect.isfunction(names.get(name)) and names[name].__module__.startswith("refimpl."):
            names[name] = _once(names[name])
    return FunctionType(theorem.__code__, names)


def _once(function: Callable[..., object]) -> Callable[..., object]:
    results: dict[tuple[int, ...], tuple[object, object]] = {}

    def remembered(*arguments: object) -> object:
        key = tuple([x if isinstance(x, int) else id(x) for x in arguments])
        if key not in results:
            results[key] = function(*arguments), arguments  # Kept alive, the arguments keep their ids.
        return results[key][0]

    return remembered


def arguments_for(theorem: Theorem, length: int, *inputs: Input) -> list[tuple[object, ...]]:
    """As many of the inputs as it takes, with all their states, subsets, symbols and words up to this length.

    Short words are also tried with a symbol outside Σ, and a theorem of either kind of machine gets both kinds.
    """
    machines = [N for N in inputs if isinstance(N, NFA)]
    Sigma = frozenset[str]().union(*(N.Sigma for N in machines)) if machines else frozenset("ab")
    is_of_rivals = theorem is theorems.minimize_is_minimal  # Two unrelated DFAs would never meet its premise.
    values: dict[str, Callable[[int], Sequence[object]]] = {
        "NFA[S]": lambda i: [inputs[i]],
        "Machine[S]": lambda i: [inputs[i], dfa_of(machines[i])],
        "DFA[S]": lambda i: [dfa_of(machines[i]), *([merged(dfa_of(machines[0]))] if i and is_of_rivals else [])],
        "Regex": lambda i: [inputs[i]],
        "Word": lambda i: (
            words(Sigma, length) + [w for w in words({*Sigma, OUTSIDER}, min(2, length)) if OUTSIDER in w]
        ),
        "str": lambda i: [*sorted(Sigma), OUTSIDER],
        "S": lambda i: sorted(machines[0].Q, key=repr),
        "frozenset[S]": lambda i: subsets(machines[0].Q),
        "frozenset[str]": lambda i: [machines[0].Sigma, frozenset(), machines[0].Sigma | {""}],
        "Moves[S]": lambda i: _whole_and_in_part(dfa_of(machines[0]).delta, machines[0].q0),
        "SetsOfMoves[S]": lambda i: _whole_and_in_part(machines[0].delta, machines[0].q0),
    }
    calls = list(product(*(values[kind](i) for i, kind in enumerate(_types(theorem)))))
    if theorem is theorems.dfa_refuses_what_breaks_its_definition:
        calls += _with_one_fault(dfa_of(machines[0]), OUTSIDER)
    if theorem is theorems.nfa_refuses_what_breaks_its_definition:
        calls += _with_one_fault(machines[0], frozenset([OUTSIDER]))
    return calls


def _with_one_fault(M: DFA[Any] | NFA[Any], outside_Q: object) -> list[tuple[object, ...]]:
    """M's five parts, changed so as to break just one clause of its definition. `outside_Q` is a target that does."""
    Q, Sigma, q0, F = M.Q, M.Sigma, M.q0, M.F
    delta: dict[tuple[object, object], object] = {(q, a): target for (q, a), target in M.delta.items()}
    target = q0 if isinstance(M, DFA) else frozenset()
    wrong_deltas = [
        *({other: delta[other] for other in delta if other != cell} for cell in delta),
        *(delta | {cell: outside_Q} for cell in delta),
        *(delta | {(OUTSIDER, a): target} for _, a in delta),
        delta | {(q0, OUTSIDER): target},
    ]
    return [
        (Q, Sigma, delta, OUTSIDER, F),
        (Q, Sigma, delta, q0, F | {OUTSIDER}),
        *((Q, {*Sigma, a}, delta | {(q, a): target for q in Q}, q0, F) for a in ("", 0, 1)),
        *((Q, Sigma, wrong, q0, F) for wrong in wrong_deltas),
    ]


def _whole_and_in_part(delta: Mapping[Cell, object], q0: Hashable) -> list[dict[Cell, object]]:
    """A δ, and its row for the start alone."""
    return [dict(delta), {cell: target for cell, target in delta.items() if cell[0] == q0}]


def require_call(name: str, theorem: Theorem, arguments: Sequence[object], *inputs: Input) -> None:
    """Refute the theorem of this name unless it returns True for these arguments, which are made of these inputs."""
    try:
        what = "" if theorem(*arguments) else "is false"
    except Exception as error:
        what = f"raises {error!r}"
    if what:
        raise Refuted(f"{name} {what}", inputs, next((x for x in arguments if isinstance(x, tuple)), None))


def claim_of(chosen: Iterable[Theorem], length: int, met: Counter[Theorem] | None = None) -> Claim:
    """The claim that these theorems hold of its inputs. `met` counts the calls that meet each one's premise."""

    def claim(*inputs: Input) -> None:
        for theorem in chosen:
            remembered = remembering(theorem)
            for arguments in arguments_for(theorem, length, *inputs):
                require_call(theorem.__name__, remembered, arguments, *inputs)
                if met is not None:
                    met[theorem] += theorem not in PREMISES or PREMISES[theorem](*arguments)

    return claim
