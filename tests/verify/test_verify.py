"""`refimpl verify` against subjects that are right, wrong and ill-behaved."""

import json
import shlex
import signal
import subprocess
import sys
import time
from pathlib import Path
from xml.etree import ElementTree

import jsonschema
import pytest

from refimpl import counterexample
from refimpl.formats.json import from_data
from refimpl.testing import assert_determinizes
from refimpl.verify import reference
from refimpl.verify.cases import shrinking
from refimpl.verify.cases.case import SHAPE_TAGS, TAGS
from refimpl.verify.cases.catalogue import NFAS
from refimpl.verify.cases.vectors import VECTORS
from tests.sweeps import by_default
from tests.verify.flags import ADAPTERS, FIXED, QUICK, only
from tests.verify.processes import alive


@pytest.mark.slow
def test_the_engine_passes_a_default_run(verify):
    report = verify(
        "--include",
        "integer-names",
        "--include",
        "starts",
        "--expect",
        "subset",
        "--python",
        f"{reference.__name__}:determinize_fast",
        status=0,
    )
    assert report["passed"] == len(NFAS.ids("default")) and report["passed_by_family"]["small"] == 16_400
    assert (report["ok"], report["failed"], report["skipped"], report["failures"]) == (True, 0, 0, [])


@pytest.mark.parametrize(
    "arguments",
    by_default(
        [
            ["--expect", "complete", "--python", f"{reference.__name__}:determinize"],
            ["--python", "subjects:ordered_pairs"],
            ["--expect", "subset", "--seed", "7", "--python", "subjects:chatty"],
            ["--", sys.executable, ADAPTERS / "automata_lib_adapter.py"],
            ["--skip", "names", "--", sys.executable, ADAPTERS / "pyformlang_adapter.py"],
        ],
        ["--expect", "complete", "--python", f"{reference.__name__}:determinize"],
    ),
    ids=["complete", "ordered-pairs", "chatty", "automata-lib", "pyformlang"],
)
def test_right_subjects_pass(verify, arguments):
    report = verify(*QUICK, *arguments, status=0)
    assert report["passed"] > 1000 and not report["hints"]


@pytest.mark.slow
def test_a_subject_in_java(verify, needs):
    jars = ":".join(needs(f"/usr/share/java/{name}.jar") for name in ("automaton", "gson"))
    assert verify(*QUICK, "--", needs("java"), "-cp", jars, ADAPTERS / "BricsAdapter.java", status=0)["passed"] > 1000


@pytest.mark.slow
def test_pyformlang_is_caught(verify):
    (failure,) = verify(*FIXED, "--", sys.executable, ADAPTERS / "pyformlang_adapter.py")["failures"]
    assert sorted(failure["nfa"]["states"]) == ["p", "p;q", "q"]
    assert "joining" in failure["mistake"]  # Its verdicts on this NFA happen to fit a mistake about F′ too.


@pytest.mark.parametrize(
    ("subject", "states", "tags", "mistake"),
    by_default([("start", 2, ["epsilon"], "start state is not ε-closed"), ("step", 2, ["epsilon"], "no ε-closure is taken after a"),
     ("one_hop", 3, ["epsilon"], "only one ε-move"), ("first", 2, [], "first state listed"),
     ("all_members", 2, [], "all its members"), ("commas", 3, ["names"], "joining")], "all_members"),
)  # fmt: skip
def test_one_bug_is_one_small_report_that_replays(verify, subject, states, tags, mistake):
    report = verify(*QUICK, "--python", f"subjects:{subject}")
    (failure,) = report["failures"]
    assert (failure["kind"], failure["tags"]) == ("wrong-language", tags)
    assert len(failure["nfa"]["states"]) <= states and mistake in failure["mistake"]
    assert from_data(failure["nfa"]).nfa.accepts(failure["word"]) == failure["expected"] != failure["got"]
    assert not report["hints"]  # Other cases with those tags pass, so to skip them would hide the bug.
    again = verify(*shlex.split(failure["replay"])[2:])
    assert (again["failed"], again["passed"], again["failures"][0]["nfa"]) == (1, 0, failure["nfa"])


@pytest.mark.parametrize(
    ("subject", "family"),
    by_default([("ten_hops", "chain"), ("case", "wide"), ("three_targets", "dense"), ("bits", "boundary"), ("cap", "blow-up"),
     ("digits", "pairs")], "ten_hops", "bits"),
)  # fmt: skip
def test_the_generated_families_find_subtle_faults(verify, subject, family):
    generated = [id for id in NFAS.ids("default") if NFAS.family(id) == family]
    report = verify(*only(generated), "--shrink-seconds", 0, "--python", f"subjects:{subject}")
    assert {failure["kind"] for failure in report["failures"]} == {"wrong-language"}


def test_two_bugs_are_two_reports(verify):
    report = verify(*FIXED, "--python", "subjects:two_bugs")
    assert [failure["tags"] for failure in report["failures"]] == [["epsilon"], ["names"]] and not report["hints"]


def test_include_sends_what_is_otherwise_left_out(verify):
    (failure,) = verify(*QUICK, "--include", "integer-names", "--fail-fast", "--python", "subjects:strings")["failures"]
    assert failure["tags"] == ["integer-names"]


@pytest.mark.slow
def test_skip_and_include(verify):
    assert verify(*QUICK, "--skip", "epsilon", "--python", "subjects:start", status=0)["skipped"] > 0
    assert verify(*QUICK, "--python", "subjects:strings", status=0)["skipped"] == 0
    (failure,) = verify(*QUICK, "--include", "integer-names", "--python", "subjects:strings")["failures"]
    assert failure["tags"] == ["integer-names"]


def test_shapes_and_operations(verify):
    assert verify(*FIXED, "--python", "subjects:unchanged")["failures"][0]["kind"] == "wrong-shape"
    assert verify(*FIXED, "--expect", "complete", "--python", "subjects:right")["failures"][0]["kind"] == "wrong-shape"
    (failure,) = verify(*FIXED, "--operation", "remove-epsilon", "--python", "subjects:unchanged")["failures"]
    assert (failure["kind"], failure["tags"]) == ("wrong-shape", ["epsilon"])
    (failure,) = verify(*FIXED, "--operation", "accepts", "--python", "subjects:rejects_empty_word")["failures"]
    assert (failure["word"], failure["expected"], failure["nfa"]["states"]) == ([], True, ["q0"])


def test_a_subject_that_keeps_state_is_told_so(verify):
    (failure,) = verify(*FIXED, "--shrink-seconds", 1, "--python", "subjects:stale")["failures"]
    assert "fresh process" in failure["problems"][-1] and len(failure["history"]) == 1


@pytest.mark.parametrize(
    ("subject", "kind"),
    [("crashes", "crash"), ("quits", "crash"), ("hangs", "timeout"), ("floods", "flood"), ("babbles", "malformed"),
     pytest.param("hogs", "crash", marks=pytest.mark.skipif(sys.platform != "linux", reason="only Linux caps memory"))],
)  # fmt: skip
def test_misbehaviour_is_a_failure_and_the_run_goes_on(verify, subject, kind):
    caps = "--timeout", 1, "--max-memory", 300, "--max-reply", 1, "--shrink-seconds", 1
    report = verify(*only(["one-move", "start-closure", "two-targets"]), *caps, "--python", f"subjects:{subject}")
    (failure,) = report["failures"]
    assert (failure["kind"], failure["cases"], report["passed"]) == (kind, ["start-closure"], 2)
    assert "last words" in failure["stderr"]
    assert subject != "hangs" or not any(map(alive, Path("pids").read_text().split()))


@pytest.mark.parametrize("number", [signal.SIGINT, signal.SIGTERM])
def test_no_child_outlives_an_interrupted_run(verify, number):
    command = [sys.executable, "-m", "refimpl", "verify", "--timeout", "600", "--python", "subjects:hangs"]
    with subprocess.Popen(
        command, stderr=subprocess.PIPE, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as run:
        while run.poll() is None and not (Path("pids").exists() and Path("pids").read_text()):
            time.sleep(0.05)
        run.send_signal(number)
        assert b"Traceback" not in run.stderr.read()
    assert run.returncode == 128 + number
    assert not any(map(alive, Path("pids").read_text().split()))


@pytest.mark.parametrize("style", by_default(["slurp", "unflushed", "once"], "unflushed"))
def test_subjects_that_answer_at_the_end(verify, style):
    report = verify(*FIXED, "--", sys.executable, "subjects.py", style, "right", status=0)
    assert report["passed"] == len(FIXED) // 2 and "input closes" in report["hints"][0]
    (failure,) = verify(*FIXED, "--", sys.executable, "subjects.py", style, "crashes")["failures"]
    assert (failure["case"], failure["kind"]) == ("start-closure", "crash")


@pytest.mark.parametrize("style", by_default(["twice", "noise"], "twice"))
def test_stray_output_is_malformed(verify, style):
    report = verify(*FIXED, "--shrink-seconds", 1, "--", sys.executable, "subjects.py", style, "right")
    assert [failure["kind"] for failure in report["failures"]] == ["malformed"]


@pytest.mark.parametrize(
    ("arguments", "message"),
    [(["--python", "nowhere:f"], "No module named 'nowhere'"), (["--python", "subjects:f"], "no attribute 'f'"),
     (["--python", "subjects"], "MODULE:FUNCTION"), (["--", "./nothing"], "cannot start"),
     (["--", sys.executable, "nothing.py"], "nothing.py"), ([], "name one subject"),
     (["--case", "start-closure", "--skip", "epsilon", "--python", "subjects:right"], "nothing was checked"),
     (["--case", "small-16400", "--python", "subjects:right"], "no case")],
)  # fmt: skip
def test_no_verdict(cli, verify, arguments, message):
    assert message in cli("verify", *arguments, status=2).stderr


def test_known_failures_must_keep_failing(cli, verify):
    arguments = [*only(["one-move", "start-closure", "two-hop-closure"]), "--known-failures", "known"]
    Path("known").write_text("# Not yet.\n*-closure\n")
    assert verify(*arguments, "--python", "subjects:start", status=0)["known"] == 2
    (failure,) = verify(*arguments, "--python", "subjects:right")["failures"]
    assert (failure["case"], failure["kind"]) == ("*-closure", "unexpected-pass")
    for text, message in ("typo", "matches no case"), ("*-closure\none-move", "nothing was checked"):
        Path("known").write_text(text)
        assert (
            message
            in cli("verify", *arguments, "--operation", "accepts", "--python", "subjects:right", status=2).stderr
        )


def test_junit_and_text(cli, verify):
    text = cli("verify", *FIXED, "--junit", "out.xml", "--python", "subjects:crashes", status=1).stdout
    suite = ElementTree.parse("out.xml").find("testsuite")
    assert (suite.get("tests"), suite.get("failures")) == ("2", "1")
    assert "ZeroDivisionError" in suite.findtext("testcase/failure") in text


def test_hash_seeds_vary_and_are_recorded(verify):
    Path("seeds.py").write_text("import os\ndef f(nfa):\n    raise SystemExit(os.environ['PYTHONHASHSEED'])")
    (failure,) = verify("--case", "one-move", "--seed", 3, "--shrink-seconds", 0, "--python", "seeds:f")["failures"]
    assert failure["stderr"] == str(failure["hash_seed"]) == "3001"
    Path("seeds.py").write_text(
        "import os\ndef f(nfa):\n    print(os.environ['PYTHONHASHSEED'], file=open('log', 'a'), flush=True)\n    os._exit(1)"
    )
    verify(*only(["one-move", "two-targets", "mixed-subset"]), "--shrink-seconds", 0, "--python", "seeds:f")
    assert {"1", "2", "3"} <= set(Path("log").read_text().split())


def test_cases_depend_on_the_seed_alone():
    code = "from refimpl.verify.cases.catalogue import *; print([C.case(id, 5).json for C in (NFAS, PAIRS, PATTERNS) for id in C.ids('quick')])"
    (printed,) = {
        subprocess.check_output([sys.executable, "-c", code], env={"PYTHONHASHSEED": n, "PYTHONUTF8": "1"})
        for n in "12"
    }
    assert (
        str(NFAS.case("random-1", 5).json) in printed.decode()
        and str(NFAS.case("random-1", 6).json) not in printed.decode()
    )


def test_cases_are_well_formed_and_shrinking_adds_no_tag():
    cases = [NFAS.case(id, 0) for id in NFAS.ids("quick")]
    assert set().union(*(case.tags for case in cases)) == set(TAGS) - {"counted", *SHAPE_TAGS}
    assert len({NFAS.case(f"small-{i}", 0).json.__repr__() for i in range(16_400)}) == 16 + 2**14
    for case in cases[::23]:
        for smaller in [case, *shrinking.candidates(case)] if "large" not in case.tags else [case]:
            assert smaller.tags <= case.tags
            N = from_data(smaller.json).nfa
            if "starts" in smaller.json:  # The reader adds no start state where only one is listed.
                assert counterexample(N, smaller.nfa) is None
            else:
                assert smaller.nfa == N


def test_exported_vectors(cli):
    exported = json.loads(cli("vectors").stdout)
    jsonschema.validate(exported, exported["schema"])
    assert len({vector["id"] for vector in exported["vectors"]}) == len(VECTORS)
    for vector in exported["vectors"]:
        assert counterexample(from_data(vector["nfa"]).nfa, from_data(vector["dfa"]).nfa) is None
    exported["vectors"][0]["dfa"]["start"] = 0.5
    with pytest.raises(jsonschema.ValidationError):
        jsonschema.validate(exported, exported["schema"])


def forgetful(nfa):
    return {**reference.determinize(nfa), "accept": []}


@pytest.mark.slow
def test_assert_determinizes_fails():
    with pytest.raises(AssertionError, match="the NFA accepts the empty word"):
        assert_determinizes(forgetful, effort="quick")


def test_assert_determinizes():
    assert_determinizes(lambda nfa: reference.determinize(nfa), effort="quick", skip=["large"])
    with pytest.raises(ValueError, match="among"):
        assert_determinizes(forgetful, skip=["typo"])
