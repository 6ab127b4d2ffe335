"""Functions of our own types in the gate, and `--expect powerset`."""

from pathlib import Path
from random import Random

import pytest

from refimpl import DFA, NFA, check, determinize, determinize_reachable, from_dict, load, minimize, to_dict
from refimpl.testing import assert_conforms
from refimpl.testing.spaces import Space
from refimpl.verify.operations import OPERATIONS
from tests.sweeps import by_default
from tests.verify.flags import FIXED, QUICK, only

CORE = {
    "determinize": "determinize", "determinize_reachable": "determinize", "remove_epsilon": "remove-epsilon",
    "NFA.accepts": "accepts", "DFA.accepts": "accepts", "minimize": "minimize", "complement": "complement", "reverse": "reverse", "star": "star",
    "union": "union", "intersect": "intersect", "concatenate": "concatenate", "counterexample": "equivalent",
    "from_regex": "from-regex", "Regex.matches": "matches", "to_regex": "to-regex",
}  # fmt: skip
N4 = load("example:sipser-n4")


@pytest.mark.parametrize("is_whole", [False, pytest.param(True, marks=pytest.mark.slow)])
@pytest.mark.parametrize("name", by_default(CORE, "determinize", "DFA.accepts", "counterexample", "to_regex"))
def test_each_of_the_cores_functions_passes_with_no_adapter(verify, name, is_whole):
    fixed = only(v.id for v in OPERATIONS[CORE[name]].cases.vectors if v.tags.isdisjoint(["integer-names", "large"]))
    cases = [*QUICK, *["--skip", "large"] * (name == "determinize")] if is_whole else fixed
    assert verify(*cases, "--operation", CORE[name], "--python", f"refimpl:{name}", status=0)["passed"] > 5


@pytest.mark.slow
def test_a_typed_function_can_fail():
    def forgetful(N: "NFA[str]") -> "DFA[frozenset[str]]":
        return determinize_reachable(
            NFA.from_edges([e for e in N.edges() if e[1] in N.Sigma], N.q0, N.F, alphabet=N.Sigma)
        )

    with pytest.raises(AssertionError, match="ε-moves are ignored"):
        assert_conforms(forgetful, "determinize", effort="quick", skip=["large"])


def test_the_gate_never_determinizes_for_a_determinizer(verify):
    assert (
        "leave nothing to determinize"
        in verify("--case", "one-move", "--python", "refimpl:minimize")["failures"][0]["problems"][0]
    )


def test_a_function_of_a_dict_may_answer_with_a_machine(verify):
    Path("mixed.py").write_text("from refimpl import *\ndef f(nfa): return determinize_reachable(from_dict(nfa))")
    verify(*FIXED, "--python", "mixed:f", status=0)
    assert from_dict(to_dict(N4)) == N4


def test_powerset_in_verify(verify):
    cases = only(["start-closure", "boundary-5", *(f"random-{i}" for i in range(12))])
    report = verify(*cases, "--expect", "powerset", "--python", "refimpl:determinize", status=0)
    assert report["skipped"] == 1 and "up to 8 states" in report["hints"][0]
    failure = verify(*cases, "--expect", "powerset", "--python", "refimpl:determinize_reachable")["failures"][0]
    assert "is missing" in failure["problems"][0]
    hints = verify(*cases, "--skip", "large", "--python", "refimpl:determinize", status=0)["hints"]
    assert ["--expect powerset" in hint for hint in hints] == [True]


def renamed(D, rng):
    name = dict(zip(sorted(D.Q, key=sorted), rng.sample([f"s{i}" for i in range(len(D.Q))], len(D.Q)), strict=True))
    delta = {(name[R], a): name[S] for (R, a), S in D.delta.items()}
    return DFA(set(name.values()), D.Sigma, delta, name[D.q0], set(map(name.get, D.F)))


def test_powerset_wants_every_row_right_under_any_names():
    rng = Random(0)
    for N in [N4, *rng.sample(list(Space(2, "ab", 3)), 40), *rng.sample(list(Space(3, "a", 2)), 40)]:
        D = determinize(N)
        R = rng.choice(sorted(D.Q, key=sorted))
        wrong_mark = DFA(D.Q, D.Sigma, D.delta, D.q0, D.F ^ {R})
        assert check(N, D, "powerset") and check(N, renamed(D, rng), "powerset")
        assert [check(N, A, "powerset").verdict for A in (wrong_mark, renamed(wrong_mark, rng))] == ["FAIL"] * 2


def test_an_unreachable_row_must_be_right_too():
    D = determinize(N4)
    wrong = DFA(D.Q, D.Sigma, {**D.delta, (frozenset("1"), "a"): frozenset("2")}, D.q0, D.F)
    assert "δ′({1}, a) should be ∅" in check(N4, wrong, "powerset").problems[0]
    assert check(N4, renamed(wrong, Random(0)), "powerset").verdict == "FAIL"


def test_a_missing_subset_is_named(cli):
    D = determinize_reachable(N4)
    for answer in D, renamed(D, Random(0)):
        result = check(N4, answer, "powerset")
        assert "the row for {1,2} is missing" in " ".join(result.problems) and result.score == 19 / 25
    assert not check(N4, minimize(D), "powerset")
    Path("s").mkdir()
    cli("convert", "example:sipser-n4", "--full", "-o", "s/q1.txt")
    Path("h.toml").write_text('[questions.q1]\nmodel = "example:sipser-n4"\nexpect = "powerset"')
    cli("grade", "h.toml", "s")
    lines = Path("s/q1.txt").read_text("utf-8").split("\n")
    Path("s/q1.txt").write_text("\n".join([lines[0], *lines[2:]]), "utf-8")
    assert "the row for ∅ is missing" in cli("grade", "h.toml", "s", status=1).stdout
