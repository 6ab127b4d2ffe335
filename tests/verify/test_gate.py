"""`verify` as a gate in CI: reports that tell the truth, help with first mistakes, and JUnit that can be followed."""

import re
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from refimpl.testing import assert_conforms
from refimpl.verify.cases.case import OPTIONAL_TAGS
from refimpl.verify.operations import OPERATIONS
from tests.sweeps import by_default
from tests.verify.flags import FIXED, QUICK, only


def subject(body):
    Path("mine.py").write_text(f"import dataclasses\ndef f(request):\n    {body}\n", "utf-8")
    return "--python", "mine:f"


def test_a_small_answer_and_the_end_of_a_long_error_are_shown(cli):
    said = cli("verify", "--case", "one-move", *subject("return {**request, 'accept': []}"), status=1).stdout
    assert re.search(r'answer: +\{"states.*"accept": \[\]\}', said)
    for body in "raise ValueError('x' * 5000 + ' the cause')", "return {'error': 'x' * 5000 + ' the cause'}":
        assert re.search("problem:.*the cause", cli("verify", "--case", "one-move", *subject(body), status=1).stdout)


def test_the_counts_of_an_early_stop_add_up_to_the_whole_run(verify):
    stopped = verify(*QUICK, "--skip", "symbols", "--shrink-seconds", 0, *subject("return 1 / 0"))
    cases = OPERATIONS["determinize"].cases
    whole = [id for id in cases.ids("quick") if cases.case(id, 0).tags.isdisjoint(OPTIONAL_TAGS)]
    assert stopped["not_run"] and sum(stopped[key] for key in ["passed", "failed", "skipped", "not_run"]) == len(whole)


@pytest.mark.parametrize("name", ["accepts", "minimize", "star", "includes", "matches", "to-regex"])
def test_which_cases_are_optional_is_known_without_making_them(name):
    cases = OPERATIONS[name].cases
    off = {*OPTIONAL_TAGS, *OPERATIONS[name].unfair}
    assert all(cases.case(id, 1).tags & off == cases.optional_tags(id) & off for id in cases.ids("quick"))


@pytest.mark.parametrize(
    "pattern", ["a{20000}", "a{99999}{99}", "(a|b)*a(a|b){40}|(a|b)*", "(" * 50 + "a|b" + ")*" * 50]
)
def test_no_pattern_stalls_the_judge(verify, pattern):
    answer = subject(f"return {{'pattern': {pattern!r}}}")
    report = verify("--operation", "to-regex", "--case", "loop-at-end", "--shrink-seconds", 0, *answer)
    assert report["failures"][0]["kind"] == ("flood" if "000" in pattern or "99" in pattern else "wrong-language")


@pytest.mark.parametrize(
    "value",
    by_default(
        [
            "dataclasses.make_dataclass('DFA', ['start'])(0)",
            "{'transitions': {('p', 'a'): 'p'}, 'start': 'p', 'accept': []}",
            "{'transitions': {frozenset(): {'a': frozenset()}}, 'start': frozenset(), 'accept': []}",
            "None",
        ],
        "{'transitions': {('p', 'a'): 'p'}, 'start': 'p', 'accept': []}",
        "None",
    ),
)
def test_a_value_of_the_wrong_shape_is_told_the_right_one(cli, value):
    said = cli("verify", "--case", "accepts-nothing", *subject(f"return {value}"), status=1).stdout
    assert "Traceback" not in said and "worker.py" not in said
    example = re.search(r"should be an object such as (.*)", said)[1]
    cli("verify", "--case", "one-move", *subject(f"return {example}"))


def test_help_with_naming_the_subject(cli, monkeypatch):
    Path("src/mine").mkdir(parents=True)
    Path("src/mine/__init__.py").write_text("from refimpl.verify.reference import determinize as f")
    Path("tests").mkdir()
    Path("tests/test_x.py").write_text("from mine import f")
    one = "verify", "--case", "one-move", "--python"
    assert "write tests.test_x:f" in cli(*one, "tests/test_x.py:f", status=2).stderr
    assert "PYTHONPATH=src" in cli(*one, "tests.test_x:f", status=2).stderr
    monkeypatch.setenv("PYTHONPATH", "src")
    cli(*one, "tests.test_x:f")


def test_a_flag_of_ours_after_the_subject_gets_a_warning(cli, verify):
    command = sys.executable, "subjects.py", "lines", "right", "--effort", "quick"
    assert "--effort is passed on to the subject" in cli("verify", "--case", "one-move", *command).stderr
    assert not cli("verify", "--case", "one-move", "--", *command).stderr


def test_junit_names_do_not_depend_on_the_outcome(verify):
    def outcomes(name, status):
        cases = *FIXED, *only(["chain-3", "partial-0"])
        verify(*cases, "--junit", "reports/r.xml", "--python", f"subjects:{name}", status=status)
        tests = ElementTree.parse("reports/r.xml").iter("testcase")
        return {(test.get("classname"), test.get("name")): test.find("failure") is None for test in tests}

    passing, failing = outcomes("right", 0), outcomes("one_hop", 1)
    assert passing.keys() == failing.keys() and all(passing.values())
    assert {name for (_, name), passes in failing.items() if not passes} == {"vectors", "chain"}


def forgetful(nfa):
    return {**nfa, "accept": []}


@pytest.mark.parametrize("function", [lambda nfa: {**nfa, "accept": []}, *by_default([forgetful])])
def test_a_failure_in_pytest_replays_as_printed(function, tmp_path):
    with pytest.raises(AssertionError) as failed:
        assert_conforms(function, "star", effort="quick", skip=["large"])
    replay = re.search("replay: +(.*)", str(failed.value))[1]
    run = subprocess.run(replay, shell=True, cwd=tmp_path, capture_output=True, text=True)
    assert run.returncode == 1 and "0 passed, 1 failed" in run.stdout, run.stderr
    assert ("test_gate:forgetful" in replay) == (function is forgetful)
