"""The public types, under mypy --strict: each right use passes, and each line that is marked wrong is an error."""

import re
import subprocess
import sys
from pathlib import Path

import pytest

import refimpl
from refimpl import DFA, EPSILON, NFA, E, determinize_reachable, parse_regex, remove_epsilon

USES = """
from typing import Literal
import refimpl
from refimpl import DFA, EPSILON, NFA, Epsilon, P, Result, Word, check, determinize, parse_regex, step
from refimpl.testing import assert_conforms, assert_same_language

N = NFA({"q"}, {"a"}, {("q", "a"): {"q"}, ("q", EPSILON): set()}, "q", {"q"})
delta: dict[tuple[int, str | Epsilon], set[int]] = {(0, EPSILON): set()}
M: NFA[int] = NFA({0}, set(), delta, 0, {0})
D: DFA[frozenset[str]] = determinize(N)
subsets: frozenset[frozenset[str]] = P(N.Q)
R: frozenset[str] = step(N, {"q"}, "a")
w: Word = "ab"
shape: str = "dfa"
result: Result = check(N, D, shape)
verdict: Literal["PASS", "FAIL", "ERROR"] = result.verdict
text: str = result.verdict
assert_same_language(determinize, methods=[shape])
assert_conforms(determinize, shape)
refimpl.from_dict(refimpl.to_dict(D)).accepts(w)
listed = {("p", "a"): {"p"}, ("p", EPSILON): {"p"}}
computed = {(q, a): {"p"} for q in ["p"] for a in ["a", EPSILON]}
both: list[NFA[str]] = [NFA({"p"}, {"a"}, listed, "p", {"p"}), NFA({"p"}, {"a"}, computed, "p", {"p"})]
targets: frozenset[str] = N.delta["q", EPSILON]
N.delta["q", 7]  # wrong
NFA({"q"}, {"a"}, {"q": {"q"}}, "q", {"q"})  # wrong
DFA({"q"}, {"a"}, {("q", EPSILON): "q"}, "q", {"q"})  # wrong
parse_regex("a").accepts("a")  # wrong
determinize(D)  # wrong
step(N, {"q"}, EPSILON)  # wrong
result.verdict == "OK"  # wrong
assert_same_language(refimpl.remove_epsilon)  # wrong
"""


def test_mypy(tmp_path):
    (tmp_path / "uses.py").write_text(USES, "utf-8")
    command = [
        sys.executable,
        "-m",
        "mypy",
        "--strict",
        "--follow-imports=silent",
        "--cache-dir",
        tmp_path,
        tmp_path / "uses.py",
    ]
    said = subprocess.run(command, cwd=Path(refimpl.__file__).parents[1], capture_output=True, text=True).stdout
    wrong = {number for number, line in enumerate(USES.split("\n"), 1) if line.endswith("# wrong")}
    assert set(map(int, re.findall(r"uses\.py:(\d+): error", said))) == wrong, said


def test_a_symbol_that_looks_like_epsilon_is_in_quotes():
    assert repr(NFA.from_edges([(1, "ε", 2), (1, EPSILON, 1)], 1, [2])).split()[:3] == ["NFA", "'ε'", "EPSILON"]


@pytest.mark.parametrize("function", [determinize_reachable, remove_epsilon, lambda D: E(D, {0})])
@pytest.mark.parametrize("handler", [TypeError, KeyError])
def test_a_dfa_where_an_nfa_is_wanted(function, handler):
    with pytest.raises(handler, match="as_nfa"):
        function(DFA({0}, {"a"}, {(0, "a"): 0}, 0, set()))


@pytest.mark.parametrize("kind", [DFA, NFA])
@pytest.mark.parametrize(
    ("Sigma", "delta", "cause"),
    [
        ({0}, {}, "in quotes"),
        ({"a"}, {"p": {"a": "p"}}, "one flat dict"),
        ({"a"}, lambda q, a: q, "a function will not do"),
    ],
)
def test_the_true_cause_is_given(kind, Sigma, delta, cause):
    with pytest.raises(ValueError, match=cause):
        kind({"p"}, Sigma, delta, "p", set())


def test_a_warning_points_at_the_caller():
    with pytest.warns(UserWarning, match="looks like") as caught:
        parse_regex("a U b")
        refimpl.load("regex:a U b")
    assert [warning.filename for warning in caught] == [__file__] * 2


@pytest.mark.parametrize(("kind", "target"), [(DFA, 0), (NFA, {0})])
def test_a_machine_cannot_change_once_it_is_built(kind, target):
    """The proofs trust this."""
    Q, delta = {0}, {(0, "a"): target} | ({(0, EPSILON): set()} if kind is NFA else {})
    M = kind(Q, {"a"}, delta, 0, Q)
    before = repr(M)
    for given in Q, *(R for R in delta.values() if isinstance(R, set)), delta:
        given.clear()
    with pytest.raises(AttributeError):
        M.q0 = 1
    with pytest.raises(TypeError):
        M.delta[0, "a"] = 1
    assert repr(M) == before and {type(M.Q), type(M.Sigma), type(M.F)} == {frozenset}
