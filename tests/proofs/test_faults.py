"""The bounded checks can fail: CrossHair alone and Hypothesis alone refute each classic mistake in the construction."""

import json
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from crosshair.tracers import is_tracing
from crosshair.util import IgnoreAttempt, NotDeterministic

from proofs import bounded, calling, runner, solvers, theorems
from proofs.mutants import scripts
from refimpl import textbook
from refimpl.testing import symbolic, time_limit
from refimpl.testing.spaces import Space
from tests.classic_mistakes import MISTAKES, ONE_OF_EACH_PART, determinize_with
from tests.sweeps import by_default

ROOT = Path(__file__).parents[2]
OF_THE_THEOREM = runner._chosen(["theorem_1_39"], runner.obligations(False))


def prove(folder, *arguments):
    run = subprocess.run([sys.executable, "-m", "proofs", "--json", *arguments], cwd=folder, capture_output=True)
    return run.returncode, run.stdout and json.loads(run.stdout)


@pytest.fixture
def faulty(tmp_path):
    def copy(old, new, module="subsets"):
        for package in "refimpl", "proofs":
            shutil.copytree(ROOT / package, tmp_path / package)
        core = tmp_path / f"refimpl/textbook/{module}.py"
        source = core.read_text("utf-8")
        assert source.count(old) == 1
        core.write_text(source.replace(old, new), "utf-8")
        return tmp_path

    return copy


@pytest.mark.parametrize("method", [pytest.param("crosshair", marks=pytest.mark.slow), "hypothesis"])
@pytest.mark.parametrize("mistake", by_default(MISTAKES, *ONE_OF_EACH_PART))
def test_each_method_alone_refutes_each_mistake(monkeypatch, mistake, method):
    for module in theorems, bounded:
        monkeypatch.setattr(module, "determinize", determinize_with(mistake))
    if "never ends" in mistake:
        monkeypatch.setattr(time_limit, "MAX_SECONDS", 1)
    checks = [o for o in OF_THE_THEOREM if o.method == method and "sipser" not in o.name and "to_regex" not in o.name]
    row = next(row for row in (runner.attempt(check.name, deep=False) for check in checks) if not row["ok"])
    assert row["verdict"] == "refuted" and re.search(r'for the NFA \{"states.*\} and the word \[', row["work"]), row


def stock_crosshair(folder, target):
    command = [sys.executable, "-m", "crosshair", "check", target, "--report_all"]
    return subprocess.run(command, cwd=folder, capture_output=True, text=True).stdout.splitlines()


@pytest.mark.slow
def test_stock_crosshair_confirms_every_contract():
    said = stock_crosshair(ROOT, "proofs/bounded.py")
    checks = runner._chosen(["crosshair"], runner.obligations(False))
    assert len(said) == len(checks) and all(line.endswith("Confirmed over all paths.") for line in said), said


def test_stock_crosshair_refutes_a_dfa_that_skips_a_strange_symbol(faulty):
    folder = faulty(
        "if a not in self.Sigma:\n                return False",
        "if a not in self.Sigma:\n                continue",
        "automata",
    )
    (said,) = stock_crosshair(folder, "proofs.bounded.same_language_sipser_n4")
    assert "false when calling same_language_sipser_n4(" in said


SKIPS = "return False", "continue"
BY_A_SET = (
    "        r = self.q0\n",
    "        if not set(w) <= self.Sigma:\n            return False\n        r = self.q0\n",
)


@pytest.mark.parametrize(("change", "verdict"), [(SKIPS, "refuted"), (BY_A_SET, "not established")])
def test_only_the_real_code_is_refuted(change, verdict):
    with scripts.edited("DFA.accepts", *change):
        assert runner.attempt("same_language_sipser_n4", deep=False)["verdict"] == verdict


@pytest.mark.parametrize("trouble", [NotDeterministic, IgnoreAttempt, TypeError])
def test_trouble_under_tracing_alone_is_neither_a_pass_nor_a_refutation(monkeypatch, trouble):
    def determinize(N, limit):
        if N.edges() and is_tracing():
            raise trouble
        return textbook.determinize(N, limit)

    monkeypatch.setattr(theorems, "determinize", determinize)
    assert runner.attempt("accepting_subsets_meet_f", deep=False)["verdict"] == "not established"


def test_words_have_strange_symbols_and_machines_are_of_both_kinds():
    N = next(iter(Space(2, "a")))
    calls = calling.arguments_for(theorems.union_has_either_language, 2, N, N)
    assert len({(type(A), type(B)) for A, B, _ in calls}) == 4 and any(set(w) - N.Sigma for _, _, w in calls)


def test_a_minimize_that_merges_nothing_is_refuted(faulty):
    status, report = prove(faulty("if (p, q) not in apart", "if p == q", "minimal"), "fewest_states_exhaustive")
    assert (status, report["obligations"][0]["verdict"]) == (1, "refuted")


def test_a_premise_that_is_seldom_met_fails_the_check(monkeypatch):
    monkeypatch.setitem(calling.PREMISES, theorems.step_is_an_arrow_and_epsilon_moves, lambda N, R, a: not N.edges())
    row = runner.attempt("one_step_lemma", deep=False)
    assert row["verdict"] == "not established" and "only 32 calls" in row["work"]  # 4 sets on a and z; 8 on a, b, z.


@pytest.mark.parametrize(
    ("old", "new", "said"),
    [
        ("(R, a): step(N, R, a) for", "(R, a): E(N, step(N, R, a)) for", "update its proof"),
        ("if R & N.F)   ", "if not R.isdisjoint(N.F))", "write not A & B"),
        ("while frontier:", "while len(frontier) > 0:", "write `while frontier`"),
    ],
)
def test_a_right_edit_is_never_called_refuted(faulty, old, new, said):
    status, report = prove(faulty(old, new), "determinize_accepts_the_same_words")
    assert (status, report["obligations"][0]["verdict"]) == (1, "not established")
    assert said in report["obligations"][0]["work"]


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
    with pytest.raises(symbolic.NotConfirmed):
        symbolic.confirm(contract)


def test_not_confirmed_fails(monkeypatch):
    options = symbolic.AnalysisOptionSet
    monkeypatch.setattr(symbolic, "AnalysisOptionSet", lambda *a, **k: options(*a, **k, max_iterations=3))
    with pytest.raises(symbolic.NotConfirmed, match="Not confirmed"):
        symbolic.confirm(bounded.same_language_sipser_n4)


@pytest.mark.slow
def test_goals_are_exported_as_the_same_smtlib_every_time(tmp_path):
    for folder, others in ("1", []), ("2", ["edges_are_the_arrows"]):
        command = [sys.executable, "-m", "proofs", "--export", tmp_path / folder, "union_has_either_language", *others]
        subprocess.run(command, cwd=ROOT, check=True)
    scripts = list((tmp_path / "1").iterdir())
    assert len(scripts) > 10
    for path in scripts:
        assert path.read_bytes() == (tmp_path / "2" / path.name).read_bytes()
        assert solvers.ask_cvc5(path.read_text("utf-8")) == "unsat"
