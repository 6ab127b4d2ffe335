"""The proofs can fail: classic faults go into a copy of the core, and `python -m proofs` must refute each."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from proofs import symbolic, unbounded
from proofs.obligation import Failed
from proofs.translate import Goal

ROOT = Path(__file__).parents[2]
# The source that is replaced, the fault, and the CrossHair obligation that must find an NFA and a word.
FAULTS = {
    "no closure at the start": ("E(N, {N.q0})   ", "frozenset({N.q0})", "same_language_sipser_n4"),
    "no closure after a step": ("q in E(N, N.delta[r, a])", "q in N.delta[r, a]", "same_language_sipser_n1"),
    "one-hop closure": (
        "while frontier:\n        frontier = {q for r in frontier for q in N.delta[r, EPSILON]} - reached\n        ",
        "frontier = {q for r in frontier for q in N.delta[r, EPSILON]} - reached\n    ",
        "closure_is_least",
    ),
    "R ⊆ F": ("if R & N.F)   ", "if R <= N.F)", "same_language_symbolic_nfa_accepting_none"),
    "∩ for ∪": (
        "for r in R for q in E(N, N.delta[r, a]))",
        "for q in N.Q if R if not {r for r in R if not {q} & E(N, N.delta[r, a])})",
        "same_language_ends_aa",
    ),
    "a missing subset": ("Q = P(N.Q)   ", "Q = P(N.Q) - {N.Q}", "accepting_subsets_meet_f"),
    "ε-removal forgets F": ("if E(N, {q}) & N.F", "if {q} & N.F", None),
}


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


@pytest.mark.parametrize("fault", FAULTS)
def test_each_fault_is_refuted(faulty, fault):
    old, new, crosshair = FAULTS[fault]
    sampled = "other_constructions_keep_language_sampled" if crosshair is None else "same_language_sampled"
    status, report = prove(faulty(old, new), "z3", sampled, *filter(None, [crosshair]))
    failed = [row for row in report["obligations"] if not row["ok"]]
    assert status == 1 and not report["ok"]
    assert {row["method"] for row in failed if row["verdict"] == "refuted"} >= {"z3", *["crosshair"] * bool(crosshair)}
    (drawn,) = [row for row in failed if row["method"] == "hypothesis"]
    if fault == "a missing subset":  # No language changes: there is no DFA at all.
        assert "the clause" in drawn["work"]
    else:
        assert re.search(r'for the NFA \{"states.*\} and the word \[', drawn["work"])


def test_fail_fast_and_unknown_syntax(faulty):
    status, report = prove(faulty("Q = P(N.Q)   ", "Q = P(N.Q.copy())"), "--fail-fast")
    assert status == 1 and report["not_run"] > 30
    assert [row["verdict"] for row in report["obligations"] if not row["ok"]] == ["not established"]


def test_selection():
    status, report = prove(ROOT, "step_extends_runs")
    assert (status, [row["verdict"] for row in report["obligations"]]) == (0, ["proved"])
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


def test_z3_passes_nothing_for_free(monkeypatch):
    N = unbounded.N
    with pytest.raises(Failed, match="no known model"):
        unbounded.discharge(lambda: [Goal("vacuous", [~N.Q[N.q0]], N.F[N.q0])])
    with pytest.raises(Failed, match="no goal"):
        unbounded.discharge(list)
    monkeypatch.setattr(unbounded, "solve", lambda *formulas: unbounded.z3.unknown)
    with pytest.raises(Failed, match="unknown"):
        unbounded.discharge(unbounded.acceptance)
