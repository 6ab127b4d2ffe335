import pytest
from automata.fa.dfa import DFA as TheirDFA
from automata.fa.nfa import NFA as TheirNFA
from hypothesis import find, given

from proofs.calling import claim_of
from proofs.concrete import GROUPS
from refimpl import EPSILON, E, as_nfa, counterexample, determinize, determinize_reachable
from refimpl.strategies import dfas, nfas, words


@given(nfas())
def test_every_construction_keeps_the_language(N):
    claim_of(GROUPS["same_language"].theorems + GROUPS["other_constructions_keep_language"].theorems, 5)(N)


@given(dfas(), words())
def test_as_nfa(D, w):
    assert as_nfa(D).accepts(w) == D.accepts(w)


@given(nfas(3), nfas(3, "bc"))
def test_two_machines_with_different_alphabets(A, B):
    claim_of(GROUPS["counterexample_is_least"].theorems, 4)(A, B)
    claim_of(GROUPS["operations_have_right_languages"].theorems, 3)(A, B)
    assert counterexample(A, determinize_reachable(A)) is None


def theirs(N):
    delta = {q: {"" if a is EPSILON else a: N.delta[q, a] for a in [*N.Sigma, EPSILON]} for q in N.Q}
    return TheirNFA(states=N.Q, input_symbols={"a", "b"}, transitions=delta, initial_state=N.q0, final_states=N.F)


@given(nfas(6), nfas(3), words())
def test_automata_lib_agrees(N, other, w):
    assert theirs(N).accepts_input("".join(w)) == N.accepts(w) == determinize(N).accepts(w)
    T, D = TheirDFA.from_nfa(theirs(N), minify=False, retain_names=True), determinize_reachable(N)
    assert (T.initial_state, T.final_states, T.states) == (D.q0, D.F, D.Q - {frozenset()})
    assert {(R, a): S for R in T.states for a, S in T.transitions[R].items()} == {k: S for k, S in D.delta.items() if S}
    assert (theirs(other) == theirs(N)) == (counterexample(N, other) is None)


@pytest.mark.parametrize(
    "feature",
    [
        lambda N: any(q in E(N, N.delta[q, EPSILON] - {q}) for q in N.Q),
        lambda N: not N.F,
        lambda N: not N.Sigma,
        lambda N: N.Q.difference(*determinize_reachable(N).Q),
    ],
    ids=["ε-cycle", "no accepting state", "empty alphabet", "unreachable state"],
)
def test_the_strategy_reaches(feature):
    assert feature(find(nfas(), lambda N: bool(feature(N))))
