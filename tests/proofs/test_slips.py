"""Each exhaustive check catches a slip in a function of its own; and the manual has the bounds that the checks have."""

import re
from pathlib import Path

import pytest

from proofs import bounds, claims, runner
from proofs.mutants.scripts import edited
from refimpl import engine, reverse
from refimpl.examples import DESCRIPTIONS

EXHAUSTIVE = [o.name for o in runner.obligations(False).values() if o.method == "exhaustive"]
ANY_MEMBER = "determinize", "if R & N.F", "if R <= N.F"
EACH_EXAMPLE = "determinize", "if R & N.F", "if not R & N.F"
STEP = "q in E(N, N.delta[r, a])"
# A check, a function, the source that is replaced, and the slip. Most need a second symbol, alphabet or state to show.
SLIPS = [
    *((f"same_language_{name.replace('-', '_').replace('n4', 'n4_longer')}", *EACH_EXAMPLE) for name in DESCRIPTIONS),
    ("same_language_exhaustive", "step", STEP, "b in N.Sigma for q in E(N, N.delta[r, b])"),
    ("same_language_two_symbols", "step", STEP, "q in E(N, N.delta[r, min(N.Sigma)])"),
    ("same_language_three_states", "E", "while frontier:", "if frontier:"),
    ("same_language_four_states", "E", "while frontier:", "for _ in range(2):"),
    ("same_language_two_states_accepting_none", *ANY_MEMBER),
    ("same_language_two_states_accepting_1", "determinize", "E(N, {N.q0})", "frozenset({N.q0})"),
    ("same_language_two_states_accepting_0", "determinize", "if R & N.F", "if R and R <= N.F"),
    ("same_language_two_states_accepting_0_1", "determinize", "if R & N.F", "if len(R & N.F) == 1"),
    ("closure_is_least", "E", "while frontier:", "if frontier:"),
    ("one_step_lemma", "step", STEP, "q in E(N, N.delta[r, min(N.Sigma)])"),
    ("other_constructions_keep_language_exhaustive", "remove_epsilon", "if E(N, {q}) & N.F", "if (N.delta[q, EPSILON] | {q}) & N.F"),
    ("accepts_is_some_run_exhaustive", "DFA.accepts", "for a in w:", "for a in w[::-1]:"),
    ("reachable_is_full_restricted_exhaustive", "determinize_reachable", "= step(N, R, a)", "= step(N, R, min(N.Sigma))"),
    ("parts_follow_their_formulas_exhaustive", "P", "for q in Q:", "for q in sorted(Q)[:2]:"),
    ("parts_follow_their_formulas_exhaustive", "NFA.from_edges", "delta, start, F)", "delta, start, Q)"),
    ("definitions_are_enforced_exhaustive", "require_quintuple", "labels - Sigma", "Sigma - labels"),
    ("definitions_are_enforced_exhaustive", "require_quintuple", "if not a]", "if False]"),
    ("definitions_are_enforced_exhaustive", "require_quintuple", "if not isinstance(a, str)]", "if False]"),
    ("fewest_states_exhaustive", "minimize", "if (p, q) not in apart", "if p == q or ((p, q) not in apart and len(Q) < 3)"),
    ("counterexample_is_least_exhaustive", "counterexample", "todo.popleft()", "todo.pop()"),
    ("counterexample_is_least_exhaustive", "counterexample", "M.Sigma | N.Sigma", "M.Sigma & N.Sigma"),
    ("operations_have_right_languages_exhaustive", "reverse", "    return NFA", "    return A\n    return NFA"),
    ("operations_have_right_languages_exhaustive", "intersect", "D1.Sigma | D2.Sigma", "D1.Sigma & D2.Sigma"),
    ("minimizing_is_right_exhaustive", "distinguishable", "while frontier:", "if frontier:"),
    ("to_regex_matches_the_same_words_exhaustive", "then", "Concatenation(R1, R2)", "Concatenation(R2, R1)"),
    ("to_regex_keeps_language_exhaustive", "rip", "delta[p, q], delta[q, q]", "delta[p, q], delta[p, p]"),
    ("expressions_have_right_languages_exhaustive", "ends", "ends(R2, w, ends(R1, w, starts))", "ends(R1, w, ends(R2, w, starts))"),
    ("moore_needs_all_subsets", "determinize_reachable", "= step(N, R, a)", "= step(N, R, min(N.Sigma))"),
]  # fmt: skip
OF_THE_ENGINE = {
    "engine_agrees_exhaustive": ("accepts", lambda N, w, real=engine.accepts: real(N, w[::-1])),
    "engine_agrees_on_expressions_exhaustive": ("to_regex", lambda N, real=engine.to_regex: real(reverse(N))),
}


@pytest.mark.parametrize(("check", "function", "old", "new"), SLIPS)
def test_a_slip_in_the_core_is_refuted(check, function, old, new):
    with edited(function, old, new):
        row = runner.attempt(check, deep=False)
    assert row["verdict"] == "refuted" and " raises " not in row["work"], row


@pytest.mark.parametrize("check", OF_THE_ENGINE)
def test_a_slip_in_the_engine_is_refuted(monkeypatch, check):
    monkeypatch.setattr(claims.engine, *OF_THE_ENGINE[check])
    assert runner.attempt(check, deep=False)["verdict"] == "refuted"


def test_every_exhaustive_check_has_a_slip():
    assert {check for check, *_ in SLIPS} | OF_THE_ENGINE.keys() == set(EXHAUSTIVE)


def test_the_manual_has_these_bounds():
    manual = (Path(__file__).parents[2] / "docs/proofs.md").read_text("utf-8")
    found = {}
    for names, *cells in re.findall(
        r"(?m)^\| (`.*?) \| ([\d,]+) [^|]*\| ?(\d*) \|(?: (\d+), (\d+), (\d+))? \|$", manual
    ):
        for name in re.findall(r"`(\w+)`", names):
            found[name] = [int(cell.replace(",", "") or 0) for cell in cells]
    real = {}
    for name, b in bounds.BOUNDS.items():
        row = real.setdefault(name.partition("_accepting")[0], [0, b.length, b.draws, b.drawn_states, b.drawn_length])
        row[0] += sum(map(len, b.spaces))
    assert found == real
