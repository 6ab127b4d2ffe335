"""Determinizers as users write them: right ones in several styles, and ones with a slip."""

import functools
import itertools
import random
import time
from typing import NewType

from refimpl import DFA, EPSILON, NFA, E, determinize, determinize_reachable, minimize

Name = NewType("Name", str)
OfStrings = NFA[str]


def renamed(D, name):
    delta = {(name(R), a): name(U) for (R, a), U in D.delta.items()}
    return DFA(set(map(name, D.Q)), D.Sigma, delta, name(D.q0), set(map(name, D.F)))


def relabelled(N, label):
    edges = [(q, label(a), r) for q, a, r in N.edges()]
    return NFA.from_edges(edges, N.q0, N.F, states=N.Q, alphabet=N.Sigma)


def for_strings(N: NFA[str]):
    return renamed(determinize_reachable(N), lambda R: "".join(f"{len(q)}:{q}" for q in sorted(R)))


def for_integers(N: NFA[int]):
    return renamed(determinize_reachable(N), lambda R: tuple(sorted(q + 1 for q in R)))


def by_an_alias(N: "OfStrings") -> "NotImported":  # noqa: F821
    return for_strings(N)


def by_a_new_type(N: NFA[Name]):
    return for_strings(N)


def with_a_cache(N):
    numbers = itertools.count()
    return renamed(determinize_reachable(N), functools.cache(lambda R: next(numbers)))


def by_chance(N):
    D = determinize_reachable(N)
    return renamed(D, {R: (time.time(), random.random(), i) for i, R in enumerate(D.Q)}.get)


def numbered_powerset(N):
    D = determinize(N)
    return renamed(D, {R: i for i, R in enumerate(D.Q)}.get)


def by_automata_lib(N):
    from automata.fa import dfa, nfa

    delta = {q: {"" if a is EPSILON else a: N.delta[q, a] for a in [*N.Sigma, EPSILON] if N.delta[q, a]} for q in N.Q}
    M = nfa.NFA(states=N.Q, input_symbols=N.Sigma, transitions=delta, initial_state=N.q0, final_states=N.F)
    D = dfa.DFA.from_nfa(M).to_complete()
    moves = {(q, a): r for q, row in D.transitions.items() for a, r in row.items()}
    return DFA(D.states, D.input_symbols, moves, D.initial_state, D.final_states)


def minimal(N):
    return minimize(determinize_reachable(N))


def partial(N):
    D = determinize_reachable(N)
    return DFA(D.Q - {frozenset()}, D.Sigma, {cell: R for cell, R in D.delta.items() if R}, D.q0, D.F)


def wrong_on_unreachable_subsets(N):
    D = determinize(N)
    return DFA(D.Q, D.Sigma, D.delta, D.q0, determinize_reachable(N).F)


def reserving(symbol):
    return lambda N: determinize_reachable(relabelled(N, lambda a: EPSILON if a == symbol else a))


def joining(joint):
    return lambda N: renamed(determinize_reachable(N), lambda R: (bool(R), joint.join(sorted(map(str, R)))))


def trapping_in(trap):
    return lambda N: renamed(determinize_reachable(N), lambda R: R if len(R) > 1 else next(iter(R), trap))


def without_epsilon_moves_from(state):
    def function(N):
        edges = [(q, a, r) for q, a, r in N.edges() if (q, a) != (state, EPSILON)]
        return determinize_reachable(NFA.from_edges(edges, N.q0, N.F, states=N.Q, alphabet=N.Sigma))

    return function


def with_symbols(most):
    def function(N):
        kept = {*sorted(N.Sigma)[:most], EPSILON}
        return determinize_reachable(NFA.from_edges([e for e in N.edges() if e[1] in kept], N.q0, N.F))

    return function


def with_subsets(most):
    def function(N):
        D = determinize_reachable(N)
        return renamed(D, {R: i % most for i, R in enumerate(D.Q)}.get)

    return function


def keeping_accepting_states():
    accepting = set()

    def function(N):
        D = determinize(N)
        accepting.update(D.F)
        return DFA(D.Q, D.Sigma, D.delta, D.q0, accepting & D.Q)

    return function


def keeping_delta():
    delta = {}

    def function(N):
        D = determinize(N)
        delta.update(D.delta)
        return DFA(D.Q, D.Sigma, delta, D.q0, D.F)

    return function


def changing_a_cached_set(N):
    closure = functools.cache(lambda q: set(E(N, {q})))

    def step(R, a):
        targets = [closure(r) for q in sorted(R) for r in sorted(N.delta[q, a])]
        for other in targets[1:]:
            targets[0] |= other
        return frozenset(targets[0] if targets else ())

    D = determinize(N)
    return DFA(D.Q, D.Sigma, {(R, a): step(R, a) for R, a in D.delta}, frozenset(closure(N.q0)), D.F)


RIGHT = [for_strings, for_integers, by_an_alias, by_a_new_type, with_a_cache, by_chance, by_automata_lib, minimal]
BY_DEFAULT = [for_integers, by_an_alias, with_a_cache, by_automata_lib]
SLIPS = {
    **{f"takes {a!r} for ε": reserving(a) for a in ["?", "e", "\0", "eps", "λ", "Z"]},
    **{f"joins names with {joint!r}": joining(joint) for joint in ["", ",", "|"]},
    **{f"calls its trap {trap!r}": trapping_in(trap) for trap in ["dead", "DeadState", "", -1]},
    **{f"loses the ε-moves of {q!r}": without_epsilon_moves_from(q) for q in ["0", "null", "start"]},
    "has two symbols": with_symbols(2),
    "has 64 symbols": with_symbols(64),
    "has 64 subsets": with_subsets(64),
}
