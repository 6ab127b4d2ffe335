"""`unsupported`, `error` and --fail-fast; and that no case is unfair, and no hint hides a bug."""

import json
import re
from pathlib import Path

import pytest

from refimpl.verify.operations import OPERATIONS
from tests.sweeps import by_default
from tests.verify.flags import FIXED, QUICK

REFERENCE = "refimpl.verify.reference"


def test_unsupported_is_skipped_and_counted(verify, cli):
    report = verify(*FIXED, "--python", "subjects:declines", status=0)
    assert report["skipped"] == report["unsupported"]["ε-moves"] > 10
    assert "× ε-moves" in cli("verify", *FIXED, "--python", "subjects:declines").stdout
    assert "everything" in cli("verify", *FIXED, "--python", "subjects:declines_all", status=2).stderr


def test_an_error_is_a_crash_with_no_restart(verify):
    report = verify(*FIXED, "--python", "subjects:reports_an_error")
    [failure] = report["failures"]
    assert failure["kind"] == "crash" and "ValueError" in failure["problems"][0] and report["failed"] > 10
    assert len(failure["nfa"]["states"]) == 1


def test_fail_fast(verify):
    report = verify("--fail-fast", "--operation", "determinize", "--operation", "star", "--python", "subjects:one_hop")
    assert report["failed"] == 1 and report["passed"] < 30 and not report["hints"]
    assert len(report["failures"][0]["nfa"]["states"]) == 3


@pytest.mark.slow
def test_skip_is_advised_only_where_no_such_case_passed(verify):
    whole = "--effort", "quick", "--skip", "large", "--shrink-seconds", 0
    assert not verify(*whole, "--python", "subjects:one_hop")["hints"]
    assert not verify(*FIXED, "--python", "subjects:crashes")["hints"]  # A case that was not chosen may yet pass.
    [hint] = verify(*whole, "--python", "subjects:crashes")["hints"]
    verify(*FIXED, *hint.split()[-2:], "--python", "subjects:crashes", status=0)


@pytest.mark.parametrize("flags", [["--operation", "minimize"], *by_default([["--skip", "nondeterministic"]])])
def test_where_a_dfa_is_promised_no_arrow_comes_twice(verify, flags):
    Path("strict.py").write_text(
        f"from {REFERENCE} import minimize\n"
        "def answer(dfa):\n"
        "    cells = [(q, a) for q, a, _ in dfa['transitions']]\n"
        "    assert len(cells) == len(set(cells))\n"
        "    return minimize(dfa)\n"
    )
    verify("--case", "one-move", "--case", "repeated-edge", *flags, "--python", "strict:answer", status=0)
    assert verify("--case", "repeated-edge", "--python", "strict:answer")["failures"][0]["tags"] == ["repeats"]


def test_only_one_case_repeats_an_arrow(cli):
    dfas = OPERATIONS["minimize"].cases
    assert [id for id in dfas.ids("quick") if "repeats" in dfas.case(id, 0).tags] == ["repeated-edge"]
    assert "repeated-edge" not in json.dumps(json.loads(cli("vectors").stdout)["operations"]["minimize"])


def test_expect_is_never_ignored_without_a_word(cli, verify):
    minimize = "--operation", "minimize", "--case", "one-move", "--python", f"{REFERENCE}:minimize"
    assert "leave out --expect" in cli("verify", "--expect", "any", *minimize, status=2).stderr
    assert "minimal" in verify("--expect", "dfa", *minimize, status=0)["hints"][0]


def test_the_documented_renaming(verify):
    manual = (Path(__file__).parents[2] / "docs/verify.md").read_text("utf-8")
    code = re.search(r"```python\n(def with_characters.*?)```", manual, re.DOTALL)[1]
    library = "from subjects import right\ndef library(nfa):\n    assert all(len(a) == 1 for a in nfa['alphabet'])\n"
    Path("renaming.py").write_text(
        f"{code}{library}    return right(nfa)\ndef answer(nfa): return with_characters(library, nfa)"
    )
    assert verify(*QUICK, "--skip", "large", "--python", "renaming:answer", status=0)["passed"] > 1000


def test_an_answer_without_its_states_is_told_to_send_them(verify):
    Path("whole.py").write_text(
        "from refimpl import determinize, from_dict, to_dict\n"
        "def listed(nfa): return to_dict(determinize(from_dict(nfa)))\n"
        "def unlisted(nfa): return {key: part for key, part in listed(nfa).items() if key != 'states'}\n"
    )
    report = verify(*FIXED, "--expect", "powerset", "--python", "whole:unlisted")
    [failure] = report["failures"]
    assert all('"states"' in said and "--skip" not in said for said in [*failure["problems"], *report["hints"]])
    assert report["hints"] and verify(*FIXED, "--expect", "powerset", "--python", "whole:listed", status=0)


def test_a_note_is_no_diagnosis(cli, verify):
    said = cli("verify", "--case", "two-hop-closure", "--python", "subjects:start", status=1).stdout
    assert re.search("note: +this is no diagnosis, .* written for: The closure follows one ε-move only", said)


@pytest.mark.parametrize("name", [name for name in OPERATIONS if "regex" not in name and name != "matches"])
def test_a_quick_run_has_an_arrow_on_each_symbol_that_may_be_reserved(name):
    cases = OPERATIONS[name].cases
    machines = [M for id in cases.ids("quick") if "reserved-symbols" in id for M in cases.case(id, 0).machines]
    labels = {a for M in machines for _, a, _ in M["transitions"]}
    assert labels >= {*map(chr, range(32, 127)), "\0", "ε", "λ", "eps", "epsilon", "EPSILON", "<eps>", "@0@"}
