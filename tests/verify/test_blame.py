"""`refimpl verify` blames only what is shown, and leaves nothing behind."""

import json
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import pytest

from refimpl.verify.cases.catalogue import NFAS
from tests.sweeps import by_default
from tests.verify.flags import FIXED, only
from tests.verify.processes import alive

linux = pytest.mark.skipif(sys.platform != "linux", reason="only Linux has these")
SCRIPT = sys.executable, "subjects.py"


@pytest.mark.parametrize("style", by_default(["lines", "slurp"], "lines"))
def test_a_crash_that_needs_a_history_is_reported_with_the_shortest(verify, style):
    cases = only(["one-move", "no-symbols", "two-targets", "epsilon-loop", "letter-e"])
    [failure] = verify(*cases, "--", *SCRIPT, style, "remembers")["failures"]
    assert (failure["history"], failure["case"]) == (["no-symbols"], "epsilon-loop")
    assert verify(*shlex.split(failure["replay"])[2:])["failed"] == 1


def test_a_timeout_that_does_not_come_back_is_no_failure(verify):
    report = verify(*FIXED, "--timeout", 2, "--python", "subjects:stalls_once", status=0)
    assert "did not happen again" in report["hints"][0]


def test_node_queues_its_output_yet_only_the_culprit_is_blamed(verify, needs):
    adapter = (Path(__file__).parents[2] / "docs/adapters/node_adapter.js").read_text()
    trap = 'if (request.alphabet.includes("__proto__")) throw new Error("no");\n  const name ='
    Path("subject.js").write_text(adapter.replace("const name =", trap))
    cases = only(f"{family}-{i}" for family in ("wide", "symbols") for i in range(10))
    [failure] = verify(*cases, "--", needs("node"), "subject.js")["failures"]
    assert (failure["cases"], failure["nfa"]["alphabet"]) == (["symbols-9"], ["__proto__"])


@linux
@pytest.mark.slow
def test_a_subject_that_the_cap_stops_from_starting_gets_no_verdict(cli, verify, needs):
    jars = ":".join(needs(f"/usr/share/java/{name}.jar") for name in ("automaton", "gson"))
    adapter = Path(__file__).parents[2] / "docs/adapters/BricsAdapter.java"
    assert "--max-memory" in cli("verify", "--", needs("java"), "-Xms2g", "-cp", jars, adapter, status=2).stderr
    assert not list(Path().glob("hs_err*"))


@linux
def test_a_process_in_another_group_or_session_does_not_outlive_the_run(verify):
    sleep = "sh -c 'echo $$ >> pids; exec sleep 600' >/dev/null 2>&1"
    script = f"(timeout 600 {sleep} &); (setsid {sleep} &); sleep 0.2; exec {shlex.join(SCRIPT)} lines right"
    verify("--case", "one-move", "--", "sh", "-c", script, status=0)
    assert not any(map(alive, Path("pids").read_text().split()))


def test_tuples_are_still_subsets(verify):
    verify(*FIXED, "--expect", "subset", "--python", "subjects:tuples", status=0)


@pytest.mark.slow
def test_likely_needs_evidence(cli, verify):
    [failure] = verify(*FIXED, "--python", "subjects:crashes")["failures"]
    assert failure["mistake"] is None and failure["note"]
    said = cli("verify", "--case", "epsilon-cycle", "--python", "planted:caches_closures", status=1).stdout
    assert "cached before its ε-cycle is finished" in said and "likely:" not in said and "--skip" not in said
    said = cli("verify", "--case", "two-hop-closure", "--python", "subjects:one_hop", status=1).stdout
    assert "likely:   the closure follows only one ε-move" in said


@pytest.mark.parametrize("subject", ["two_closure_bugs", "two_exceptions"])
def test_two_bugs_of_one_kind_are_two_reports(verify, subject):
    assert len(verify(*FIXED, "--python", f"subjects:{subject}")["failures"]) == 2


@pytest.mark.slow
def test_a_smaller_bug_does_not_hide_a_larger_one(verify):
    report = verify("--effort", "quick", "--skip", "large", "--python", "subjects:one_bug_behind_another")
    assert sorted(failure["expected"] for failure in report["failures"]) == [False, True]


@pytest.mark.slow
def test_blind_spots(verify):
    assert "several times" in verify(*FIXED, "--python", "subjects:repeats_subsets", status=0)["hints"][0]
    [failure] = verify(*only(["one-move", "starts-0"]), "--python", "subjects:first_start")["failures"]
    assert failure["tags"] == ["starts"] and "start state is used" in failure["mistake"]
    traps = only(id for id in NFAS.ids("default") if NFAS.family(id) == "traps")
    assert '"Sink"' in verify(*traps, "--python", "subjects:reserves_a_name")["failures"][0]["mistake"]


def test_a_terminated_run_reports_what_it_has(verify):
    command = [sys.executable, "-m", "refimpl", "verify", "--json", "--junit", "out.xml", "--python", "subjects:hangs"]
    command += ["--timeout", "600"]
    with subprocess.Popen(command, stdout=subprocess.PIPE) as run:
        while run.poll() is None and not Path("pids").exists():
            time.sleep(0.05)
        run.send_signal(signal.SIGTERM)
        report = json.load(run.stdout)
    assert report["passed"] > 5 and not report["ok"] and not report["finished"]
    assert ElementTree.parse("out.xml").find("testsuite").get("errors") == "1"


def test_junit_is_never_stale_and_is_checked_first(cli, verify):
    verify("--case", "one-move", "--junit", "out.xml", "--python", "subjects:right", status=0)
    assert float(ElementTree.parse("out.xml").find("testsuite").get("tests")) == 2
    said = cli("verify", "--junit", "out.xml", "--python", "nowhere:f", status=2).stderr
    assert sys.executable in said and "To use another" in said
    assert "nowhere" in ElementTree.parse("out.xml").find("testsuite/testcase/error").get("message")
    assert (
        "cannot be written"
        in cli("verify", "--junit", "out.xml/out.xml", "--python", "subjects:hangs", status=2).stderr
    )
    assert not Path("pids").exists()
