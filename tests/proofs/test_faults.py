"""The bounded checks can fail: classic faults go into a copy of the core, and `python -m proofs` must show each."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from proofs import solvers, symbolic
from proofs.obligation import Failed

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
    status, report = prove(faulty(old, new), sampled, *filter(None, [crosshair]))
    failed = [row for row in report["obligations"] if not row["ok"]]
    assert status == 1 and not report["ok"]
    assert not crosshair or [row["verdict"] for row in failed if row["method"] == "crosshair"] == ["refuted"]
    (drawn,) = [row for row in failed if row["method"] == "hypothesis"]
    if fault == "a missing subset":  # No language changes: there is no DFA at all.
        assert "the clause" in drawn["work"]
    else:
        assert re.search(r'for the NFA \{"states.*\} and the word \[', drawn["work"])


def test_fail_fast_and_unknown_syntax(faulty):
    status, report = prove(faulty("Q = P(N.Q)   ", "Q = P(N.Q.copy())"), "--fail-fast", "determinize", "same")
    assert status == 1 and report["not_run"] > 10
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


def test_goals_are_exported_as_the_same_smtlib_every_time(tmp_path):
    for folder, others in ("1", []), ("2", ["edges_are_the_arrows"]):
        command = [sys.executable, "-m", "proofs", "--export", tmp_path / folder, "union_has_either_language", *others]
        subprocess.run(command, cwd=ROOT, check=True)
    scripts = list((tmp_path / "1").iterdir())
    assert len(scripts) > 10
    for path in scripts:
        assert path.read_bytes() == (tmp_path / "2" / path.name).read_bytes()
        assert solvers.ask_cvc5(path.read_text("utf-8")) == "unsat"
