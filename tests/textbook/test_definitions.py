import copy
import pickle
import subprocess
import sys
from pathlib import Path

import pytest

from refimpl import (
    DFA,
    EPSILON,
    NFA,
    E,
    TooManySubsets,
    as_nfa,
    concatenate,
    counterexample,
    determinize,
    determinize_reachable,
    remove_epsilon,
    star,
    union,
)  # fmt: skip

GOOD = {
    DFA: {"Q": {0}, "Sigma": {"a"}, "delta": {(0, "a"): 0}, "q0": 0, "F": {0}},
    NFA: {"Q": {0}, "Sigma": {"a"}, "delta": {(0, "a"): {0}, (0, EPSILON): set()}, "q0": 0, "F": {0}},
}


@pytest.mark.parametrize(
    ("kind", "change", "clause", "offender"),
    [
        *((kind, *row) for kind in GOOD for row in [
            ({"q0": 1}, "q0 ∈ Q", "1"),
            ({"F": {0, 2, 1}}, "F ⊆ Q", "1"),
            ({"Sigma": {"a", ""}}, "a symbol is a non-empty str", "''"),
            ({"Sigma": {"a", 1}}, "a symbol is a non-empty str", "1"),
            ({"Sigma": {"a", EPSILON}}, "a symbol is a non-empty str", "EPSILON"),
            ({"Sigma": {"a", "b"}}, "δ is total", "(0, 'b')"),
            ({"Sigma": set()}, "δ takes a state of Q and a symbol of Σ", "(0, 'a')"),
        ]),
        (DFA, {"delta": {(0, "a"): 1}}, "δ(q, a) ∈ Q", "(0, 'a')"),
        (DFA, {"delta": {(0, "a"): 0, (0, EPSILON): 0}}, "δ takes a state of Q and a symbol of Σ", "(0, EPSILON)"),
        (NFA, {"delta": {(0, "a"): {0}}}, "δ is total", "(0, EPSILON)"),
        (NFA, {"delta": {(0, "a"): {1}, (0, EPSILON): set()}}, "δ(q, a) ⊆ Q", "(0, 'a')"),
        (NFA, {"delta": {(0, "a"): "0", (0, EPSILON): set()}}, "δ(q, a) is a set", "(0, 'a')"),
    ],
)  # fmt: skip
def test_a_broken_quintuple_names_its_clause(kind, change, clause, offender):
    with pytest.raises(ValueError) as error:
        kind(**GOOD[kind] | change)
    assert str(error.value).partition(": ")[0] == f"the clause '{clause}' fails for {offender}"


@pytest.mark.parametrize("kind", GOOD)
def test_machines_are_values(kind):
    parts = copy.deepcopy(GOOD[kind])
    M = kind(**parts)
    for part in "Q", "Sigma", "delta", "F":
        parts[part].clear()
    assert {M, kind(**GOOD[kind]), pickle.loads(pickle.dumps(M)), copy.deepcopy(M)} == {M}
    with pytest.raises(TypeError):
        M.delta[0, "a"] = 0
    assert M.accepts("aa") and not M.accepts("ab") and not M.accepts([EPSILON])


def test_epsilon_is_no_symbol():
    N = NFA.from_edges([(0, "ε", 1)], 0, [1])
    assert N.accepts("ε") and not N.accepts("")


def test_states_and_symbols_that_no_arrow_mentions_are_kept():
    N = NFA.from_edges([(5, "a", 6)], 0, [1], states=[2], alphabet="b")
    assert (N.Q, N.Sigma) == ({0, 1, 2, 5, 6}, {"a", "b"})
    assert {0, 1} == as_nfa(DFA({0, 1}, set(), {}, 0, set())).Q
    for M, n in (union(N, N), 11), (concatenate(N, N), 10), (star(N), 6):
        assert (len(M.Q), M.Sigma) == (n, {"a", "b"})
    other = NFA.from_edges([], 0, [], alphabet="c")
    assert union(N, other).Sigma == concatenate(N, other).Sigma == {"a", "b", "c"}


def test_determinize_refuses_too_many_subsets():
    with pytest.raises(TooManySubsets, match=r"2\^17 subsets, more than 65536: use determinize_reachable"):
        determinize(NFA.from_edges([], 0, [], states=range(17)))
    N = NFA.from_edges([], 0, [], states=range(3))
    assert len(determinize(N, max_subsets=8).Q) == 8
    with pytest.raises(TooManySubsets):
        determinize(N, max_subsets=7)


def test_nothing_recurses():
    N = NFA.from_edges([(i, EPSILON, i + 1) for i in range(3000)] + [(3000, "a", 3000)], 0, [3000])
    assert len(E(N, {0})) == 3001
    assert N.accepts("a" * 3000)
    assert counterexample(N, determinize_reachable(N)) is None


def test_remove_epsilon_closes_before_the_symbol():
    M = remove_epsilon(NFA.from_edges([(0, EPSILON, 1), (1, "a", 2), (2, EPSILON, 3)], 0, [3]))
    assert (sorted(M.edges()), M.F) == ([(0, "a", 2), (1, "a", 2)], {2, 3})


def test_counterexample_is_least_and_spans_both_alphabets():
    nothing = NFA.from_edges([], 0, [], alphabet="a")
    two = NFA.from_edges([(0, "c", 1), (0, "b", 1), (1, "b", 2), (1, "a", 2)], 0, [2])
    assert counterexample(nothing, two) == counterexample(determinize(two), nothing) == ("b", "a")
    assert counterexample(nothing, star(nothing)) == ()
    assert counterexample(nothing, NFA.from_edges([], 0, [], alphabet="z")) is None


def test_operations_keep_shared_names_apart():
    A, B = NFA.from_edges([(0, "a", 1)], 0, [1]), NFA.from_edges([(1, "b", 0)], 1, [0])
    words = ["", "a", "b", "aa", "ab", "ba", "aba"]
    assert list(filter(union(A, B).accepts, words)) == ["a", "b"]
    assert list(filter(concatenate(A, B).accepts, words)) == ["ab"]
    assert list(filter(star(A).accepts, words)) == ["", "a", "aa"]
    assert {(0, "start"), (1, 0), (1, 1), (2, 0), (2, 1)} == union(A, B).Q
    assert {(1, 0), (1, 1), (2, 0), (2, 1)} == concatenate(A, B).Q
    assert {(0, "start"), (1, 0), (1, 1)} == star(A).Q


def test_importing_refimpl_loads_only_the_standard_library():
    code = (
        "import sys; old = set(sys.modules); import refimpl; print(*{m.split('.')[0] for m in set(sys.modules) - old})"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert set(loaded) - sys.stdlib_module_names == {"refimpl"}


def test_a_script_with_set_literals_is_well_typed(tmp_path):
    (tmp_path / "script.py").write_text(
        """
from refimpl import DFA, EPSILON, NFA, counterexample, determinize

N = NFA({0, 1}, {"a"}, {(0, "a"): {0, 1}, (1, "a"): set(), (0, EPSILON): {1}, (1, EPSILON): set()}, 0, {1})
D = DFA({"p"}, {"a"}, {("p", "a"): "p"}, "p", {"p"})
subsets: frozenset[frozenset[int]] = determinize(N).Q
assert counterexample(N, D) is None
"""
    )
    root = Path(__file__).parents[2]
    for command in ["-m", "mypy", "--strict", "--cache-dir", tmp_path / "cache"], []:
        subprocess.run([sys.executable, *command, tmp_path / "script.py"], cwd=root, check=True)
