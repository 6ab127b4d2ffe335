"""The bounded checks can fail: CrossHair alone and Hypothesis alone refute each classic mistake in the construction."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from proofs import calling, runner, solvers, symbolic, theorems
from proofs.obligation import Failed
from refimpl.textbook import subsets

ROOT = Path(__file__).parents[2]
EPSILON_MOVES = "{q for r in frontier for q in N.delta[r, EPSILON]}"
STEP = "frozenset(q for r in R for q in E(N, N.delta[r, a]))"
START = "E(N, {N.q0})   "
ACCEPT = "if R & N.F)   "
# The source that is replaced, the mistake, and the end of the name of a CrossHair check that must show it.
MISTAKES = {
    "E takes one ε-move": ("while frontier:", "if frontier:", "three_states"),
    "E takes two ε-moves": ("while frontier:", "for _ in range(2):", "four_states"),
    "E takes no ε-move": ("while frontier:", "while False:", "traced"),
    "E leaves R out": ("reached = set(R)", "reached = set()", "traced"),
    "E goes backwards": (EPSILON_MOVES, "{q for q in N.Q if N.delta[q, EPSILON] & frontier}", "traced"),
    "E takes one target": (EPSILON_MOVES, "{q for r in frontier for q in sorted(N.delta[r, EPSILON])[:1]}", "traced"),
    "E follows one state": (EPSILON_MOVES, "N.delta[min(frontier), EPSILON]", "three_states"),
    "E follows symbols too": (EPSILON_MOVES, "{q for (r, _), T in N.delta.items() if r in frontier for q in T}", "traced"),
    "E stops at a cycle": (f"{EPSILON_MOVES} - reached", f"{EPSILON_MOVES}\n        if frontier & reached: break", "traced"),
    "E never ends on a cycle": (f"{EPSILON_MOVES} - reached", EPSILON_MOVES, "three_states"),
    "no closure after a step": (STEP, "frozenset(q for r in R for q in N.delta[r, a])", "accepting_0"),
    "closure before the symbol": (STEP, "frozenset(q for r in E(N, R) for q in N.delta[r, a])", "accepting_0"),
    "one ε-move after the symbol": (STEP, "frozenset(q for r in R for p in N.delta[r, a] for q in {p, *N.delta[p, EPSILON]})", "three_states"),
    "∩ for ∪": (STEP, "frozenset(q for q in N.Q if R and all(q in E(N, N.delta[r, a]) for r in R))", "accepting_1"),
    "xor for ∪": (STEP, "frozenset(q for q in N.Q if sum(q in E(N, N.delta[r, a]) for r in R) % 2)", "accepting_1"),
    "the first member moves": (STEP, "frozenset(q for r in sorted(R)[:1] for q in E(N, N.delta[r, a]))", "accepting_1"),
    "the last member moves": (STEP, "frozenset(q for r in sorted(R)[-1:] for q in E(N, N.delta[r, a]))", "accepting_1"),
    "the first target is kept": (STEP, "frozenset(q for r in R for q in E(N, sorted(N.delta[r, a])[:1]))", "traced"),
    "a stuck run stays put": (STEP, "frozenset(q for r in R for q in E(N, N.delta[r, a] or {r}))", "traced"),
    "R is kept": (STEP, f"R | {STEP}", "traced"),
    "∅ leads to the start": (STEP, f"{STEP} if R else E(N, {{N.q0}})", "traced"),
    "any symbol is followed": (STEP, "frozenset(q for r in R for b in N.Sigma for q in E(N, N.delta[r, b]))", "two_symbols"),
    "the start is not closed": (START, "frozenset({N.q0})", "traced"),
    "the start takes one ε-move": (START, "N.delta[N.q0, EPSILON] | {N.q0}", "three_states"),
    "the start leaves q0 out": (START, "E(N, N.delta[N.q0, EPSILON])", "traced"),
    "the start is the first state": (START, "E(N, {min(N.Q)})", "three_states"),
    "R ⊆ F": (ACCEPT, "if R <= N.F)", "traced"),
    "∅ ≠ R ⊆ F": (ACCEPT, "if R and R <= N.F)", "traced"),
    "F ⊆ R": (ACCEPT, "if N.F and N.F <= R)", "traced"),
    "R = F": (ACCEPT, "if R and R == N.F)", "traced"),
    "R ∩ F has one member": (ACCEPT, "if len(R & N.F) == 1)", "traced"),
    "R ∩ F = ∅": (ACCEPT, "if not R & N.F)", "traced"),
    "a subset is missing": ("Q = P(N.Q)   ", "Q = P(N.Q) - {N.Q}", "traced"),
}  # fmt: skip
OF_THE_THEOREM = runner._chosen(["theorem_1_39"], runner.obligations(False))


def prove(folder, *arguments):
    run = subprocess.run([sys.executable, "-m", "proofs", "--json", *arguments], cwd=folder, capture_output=True)
    return run.returncode, run.stdout and json.loads(run.stdout)


@pytest.fixture
def faulty(tmp_path):
    def copy(old, new):
        for package in "refimpl", "proofs":
            shutil.copytree(ROOT / package, tmp_path / package)
        core = tmp_path / "refimpl/textbook/subsets.py"
        source = core.read_text("utf-8")
        assert source.count(old) == 1
        core.write_text(source.replace(old, new), "utf-8")
        return tmp_path

    return copy


@pytest.mark.parametrize("method", ["crosshair", "hypothesis"])
@pytest.mark.parametrize("mistake", MISTAKES)
def test_each_method_alone_refutes_each_mistake(monkeypatch, mistake, method):
    old, new, ending = MISTAKES[mistake]
    source = Path(subsets.__file__).read_text("utf-8")
    assert source.count(old) == 1
    wrong = {"__name__": subsets.__name__, "__package__": subsets.__package__}
    exec(source.replace(old, new), wrong)
    monkeypatch.setattr(theorems, "determinize", wrong["determinize"])
    if "never ends" in mistake:
        monkeypatch.setattr(calling, "MAX_SECONDS", 0.5)
    (check,) = [o for o in OF_THE_THEOREM if o.method == method and o.name.endswith((ending, "sampled"))]
    row = runner.attempt(check.name, deep=False)
    assert row["verdict"] == "refuted" and re.search(r'for the NFA \{"states.*\} and the word \[', row["work"]), row


def test_the_command_shows_a_mistake(faulty):
    status, report = prove(faulty("if E(N, {q}) & N.F", "if {q} & N.F"), "other_constructions_keep_language_sampled")
    assert status == 1 and not report["ok"] and "and the word" in report["obligations"][0]["work"]


def test_fail_fast_and_unknown_syntax(faulty):
    status, report = prove(
        faulty("Q = P(N.Q)   ", "Q = P(N.Q.copy())"), "--fail-fast", "determinize", "same_language_exhaustive"
    )
    assert status == 1 and report["not_run"] > 0
    assert [row["verdict"] for row in report["obligations"] if not row["ok"]] == ["not established"]


def test_selection():
    known = runner.obligations(False)
    assert {o.method for o in OF_THE_THEOREM} == {"z3", "crosshair", "exhaustive", "hypothesis"}
    assert [o.method for o in runner._chosen(["step_extends_runs"], known)] == ["z3", "exhaustive", "hypothesis"]
    assert [o.name for o in runner._chosen(["same_language_sampled"], known)] == ["same_language_sampled"]
    assert prove(ROOT, "no_such_name") == (2, b"")


def no_contract(x: int) -> bool:
    return True


def unmet_precondition(x: int) -> bool:
    """
    pre: x < x
    post: _
    """
    return True


@pytest.mark.parametrize("contract", [no_contract, unmet_precondition])
def test_only_confirmed_counts(contract):
    with pytest.raises(Failed) as failure:
        symbolic.confirm(contract)
    assert not failure.value.refuted


def test_not_confirmed_fails(monkeypatch):
    options = symbolic.AnalysisOptionSet
    monkeypatch.setattr(symbolic, "AnalysisOptionSet", lambda *a, **k: options(*a, **k, max_iterations=3))
    with pytest.raises(Failed, match="Not confirmed"):
        symbolic.symbolic_word("sipser-n4", 6)


def test_goals_are_exported_as_the_same_smtlib_every_time(tmp_path):
    for folder, others in ("1", []), ("2", ["edges_are_the_arrows"]):
        command = [sys.executable, "-m", "proofs", "--export", tmp_path / folder, "union_has_either_language", *others]
        subprocess.run(command, cwd=ROOT, check=True)
    scripts = list((tmp_path / "1").iterdir())
    assert len(scripts) > 10
    for path in scripts:
        assert path.read_bytes() == (tmp_path / "2" / path.name).read_bytes()
        assert solvers.ask_cvc5(path.read_text("utf-8")) == "unsat"
