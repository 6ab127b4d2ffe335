"""Expressions, minimal DFAs and the other closures, against the book, Python's `re` and automata-lib."""

import re

import pytest
from automata.fa.dfa import DFA as TheirDFA
from automata.fa.nfa import NFA as TheirNFA
from hypothesis import given

from refimpl import (
    DFA,
    EPSILON,
    NFA,
    Concatenation,
    E,
    EmptySet,
    EmptyWord,
    Star,
    Union,
    complement,
    counterexample,
    determinize,
    determinize_reachable,
    engine,
    from_regex,
    intersect,
    load,
    minimize,
    parse_regex,
    reverse,
    to_regex,
)  # fmt: skip
from refimpl.strategies import dfas, nfas, regexes
from refimpl.testing.spaces import words

WORDS = words({"a", "b"}, 5)


def pattern(R, nothing="(?!)"):
    match R:
        case Union(R1, R2):
            return f"({pattern(R1, nothing)}|{pattern(R2, nothing)})"
        case Concatenation(R1, R2):
            return pattern(R1, nothing) + pattern(R2, nothing)
        case Star(R1):
            return f"({pattern(R1, nothing)})*"
    return {EmptyWord(): "()", EmptySet(): nothing}.get(R) or R.a


def theirs(D):
    moves = {q: {a: D.delta[q, a] for a in D.Sigma} for q in D.Q}
    return TheirDFA(states=D.Q, input_symbols=D.Sigma, transitions=moves, initial_state=D.q0, final_states=D.F)


@given(regexes())
def test_matches_and_from_regex_agree_with_re(R):
    N = from_regex(R)
    for w in WORDS:
        assert R.matches(w) == N.accepts(w) == bool(re.fullmatch(pattern(R), "".join(w)))


@given(regexes().filter(lambda R: "∅" not in str(R)))
def test_automata_lib_agrees_on_expressions(R):
    N = TheirNFA.from_regex(pattern(R), input_symbols={"a", "b"})
    assert all(R.matches(w) == N.accepts_input(w) for w in WORDS)


@given(nfas(4))
def test_to_regex_keeps_the_language_and_drops_what_does_nothing(N):
    R = to_regex(N)
    assert all(R.matches(w) == N.accepts(w) for w in WORDS)
    assert str(R) == "∅" or "∅" not in str(R)
    assert not re.search(r"[^( ]ε|ε[^) ]", str(R))


@given(dfas(7))
def test_minimize_agrees_with_automata_lib_and_the_engine(D):
    M = minimize(D)
    assert counterexample(D, M) is None
    assert len(M.Q) == len(theirs(D).minify().states)
    assert engine.minimize(D).quintuple() == M


@given(dfas(3, "ab"), dfas(3, "bc"), nfas())
def test_closures(D1, D2, N):
    both, others, backwards = intersect(D1, D2), complement(D1), reverse(N)
    assert both.Sigma == D1.Sigma | D2.Sigma and all(len(pair) == 2 for pair in both.Q)
    for w in words({"a", "b", "c"}, 3):
        assert both.accepts(w) == (D1.accepts(w) and D2.accepts(w))
        assert others.accepts(w) == (set(w) <= D1.Sigma and not D1.accepts(w))
        assert backwards.accepts(w) == N.accepts(w[::-1])


def test_example_1_56():
    N = from_regex(parse_regex("(ab ∪ a)*"))
    assert len(N.Q) == 8
    assert counterexample(N, NFA.from_edges([(0, "a", 0), (0, "a", 1), (1, "b", 0)], 0, [0])) is None


def test_example_1_58():
    ends_aba = NFA.from_edges([(0, "a", 0), (0, "b", 0), (0, "a", 1), (1, "b", 2), (2, "a", 3)], 0, [3])
    assert counterexample(from_regex(parse_regex("(a ∪ b)*aba")), ends_aba) is None


def test_example_1_66():
    D = DFA({1, 2}, {"a", "b"}, {(1, "a"): 1, (1, "b"): 2, (2, "a"): 2, (2, "b"): 2}, 1, {2})
    assert str(to_regex(D)) == "a*b(a ∪ b)*"
    assert counterexample(D, from_regex(to_regex(D))) is None


def test_example_1_68():
    delta = {(1, "a"): 2, (1, "b"): 3, (2, "a"): 1, (2, "b"): 2, (3, "a"): 2, (3, "b"): 1}
    D = DFA({1, 2, 3}, {"a", "b"}, delta, 1, {2, 3})
    in_the_book = "(a(aa ∪ b)*ab ∪ b)((ba ∪ a)(aa ∪ b)*ab ∪ bb)*((ba ∪ a)(aa ∪ b)* ∪ ε) ∪ a(aa ∪ b)*"
    assert counterexample(from_regex(to_regex(D)), from_regex(parse_regex(in_the_book))) is None
    assert len(str(to_regex(D))) <= len(in_the_book)


def test_the_wrong_kind_of_machine_names_the_fix():
    N = load("example:sipser-n4")
    D = determinize_reachable(N)
    with pytest.raises(TypeError, match="as_nfa"):
        determinize(D)
    with pytest.raises(KeyError, match="as_nfa"):
        E(D, {D.q0})
    for construction in complement, minimize, lambda N: intersect(D, N):
        with pytest.raises(TypeError, match="determinize"):
            construction(N)
    with pytest.raises(ValueError, match="from_edges"):
        NFA({0}, {"a"}, {}, 0, set())
    with pytest.raises(ValueError, match="for every pair"):
        DFA({0}, {"a"}, {}, 0, set())
    assert reverse(D).accepts("abab")


@pytest.mark.parametrize(
    "construction", [determinize, determinize_reachable, reverse, minimize, to_regex, engine.determinize]
)
def test_an_expression_in_place_of_a_machine_names_the_fix(construction):
    R = parse_regex("ab")
    with pytest.raises(TypeError, match="from_regex"):
        construction(R)
    assert construction(determinize_reachable(from_regex(R)) if construction is minimize else from_regex(R))


def test_a_string_is_not_taken_apart_into_states():
    with pytest.raises(ValueError, match=r"accept=\['q1'\]"):
        NFA.from_edges([("q0", "a", "q1")], "q0", accept="q1")
    assert {"p", "q"} == NFA.from_edges([("p", "a", "q")], "p", accept="pq").F


def test_print_is_short_and_ordered():
    N = NFA.from_edges([("q2", "a", "q10"), ("q10", EPSILON, "q2")], "q2", ["q10"])
    assert str(determinize_reachable(N)).splitlines() == [
        "DFA          a",
        ">  {q2}      {q2,q10}",
        " * {q2,q10}  {q2,q10}",
    ]
    assert len(str(determinize_reachable(load("example:kth-from-end-8"))).splitlines()) == 22
