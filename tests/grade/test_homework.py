"""A course's autograder: `grade`, what a student is shown, and answers that would end the class."""

import json
import os
import re
import shutil
import subprocess
import sys
from multiprocessing.connection import Connection
from pathlib import Path

import pytest

import refimpl
from refimpl.grade import isolation, marking
from tests.grade.class_files import SLIP, put, rows

HOMEWORK = """
[questions.q1]
model = "models/q1.jff"
expect = "subset"
points = 10

[questions.q2]
model = "regex:(a|b)*aba"
expect = "regex"
"""
ROOT = Path(__file__).parents[2]


@pytest.fixture
def course(cli):
    put("course/hw.toml", HOMEWORK)
    os.makedirs("course/models")
    cli("show", "example:ends-aa", "-o", "course/models/q1.jff")
    put("1/hw2_Q1.csv", SLIP)
    put("1/q10.csv", "something else")
    put("1/deep/q2.md", "R = $(a+b)^*aba$")
    put("2/q1.txt", "one")
    put("2/q1 copy.txt", "another")
    put("2/q2.txt", "a*")


def test_a_homework(cli, course):
    cli("grade", "course/hw.toml", "1", "2", "--report", "marks.csv", status=2)
    first, second = rows("marks.csv")
    assert list(first) == ["submission", "q1", "q2", "total", "feedback", "left to mark"]
    assert (first["q1"], first["q2"], first["total"]) == ("9", "1", "10")
    assert (second["q1"], second["q2"], second["total"]) == ("", "0", "0") and "2 different files have q1" in second[
        "feedback"
    ]
    data = json.loads(cli("grade", "course/hw.toml", "1", "--json", "--gradescope", "r.json", status=1).stdout)
    assert "q2" in json.dumps(data)
    tests = json.loads(Path("r.json").read_text("utf-8"))["tests"]
    assert [(test["name"], test["score"], test["max_score"]) for test in tests] == [("q1", 9, 10), ("q2", 1, 1)]


@pytest.mark.parametrize(
    ("right", "wrong", "said"),
    [
        ("points = 10", "points = ", "line 5"), ("points", "pionts", "pionts"), ("10", "-1", "a number from 0"),
        ('"subset"', '"sub"', "one of"), ("q1.jff", "none.jff", "none.jff"), ("(a|b)", "(a+b)", 'plus = "union"'),
        ("questions.q2", "question.q2", "not known"), ("questions.q2", "questions.Q1", "rename one"),
    ],
)  # fmt: skip
def test_a_mistake_stops_the_run_before_anyone_is_graded(cli, course, right, wrong, said):
    put("course/hw.toml", HOMEWORK.replace(right, wrong))
    result = cli("grade", "course/hw.toml", "1", "--report", "marks.csv", status=2)
    assert said in result.stderr and not result.stdout and not Path("marks.csv").exists()


@pytest.mark.parametrize("feedback", ["verdict", "word"])
@pytest.mark.parametrize(
    "answer",
    [SLIP, SLIP.replace("->", ""), SLIP.replace("*", ""), SLIP.rpartition('"*')[0], "δ a b\n->A A A\nF = ∅", "{", "a*",
     "δ a b\n->A b A\n*B B A", "δ a e\n->*A A A", "[a-z]{1,2000}"],
)  # fmt: skip
def test_a_student_sees_no_flag_no_path_and_nothing_of_the_model(cli, tmp_path, answer, feedback):
    put("model.txt", "δ a b\n->q0 {q0,q1} q0\nq1 q2 -\n*q2 secret -\nsecret - -")
    put("submission/a.txt", answer)
    flags = ["--expect", "subset", "--gradescope", "r.json", *["--feedback", "verdict"] * (feedback == "verdict")]
    subprocess.run(
        [sys.executable, "-m", "refimpl", "check", "model.txt", tmp_path / "submission", *flags], capture_output=True
    )
    said = json.dumps(json.loads(Path("r.json").read_text("utf-8")), ensure_ascii=False)
    assert not re.search(rf"--[a-z]|secret|model\.txt|should be|NFA: |{re.escape(str(tmp_path))}", said), said
    assert feedback == "word" or "rejects" not in said


def test_shapes_nfa_and_regex(cli):
    cli("check", "regex:a*b", "regex:a*b", "--expect", "nfa", status=1)
    cli("check", "example:ends-aa", "example:ends-aa", "--expect", "nfa")
    cli("check", "example:ends-aa", "example:ends-aa", "--expect", "regex", status=1)
    cli("check", "example:ends-aa", "regex:(a|b)*aa", "--expect", "regex")


@pytest.mark.parametrize(
    ("trouble", "said"),
    [
        (lambda: [0] * 10**9, "memory"), (lambda: sum(iter(int, 1)), "seconds"), (lambda: 1 / 0, "ZeroDivisionError"),
        (lambda: os._exit(1), "died"),
    ],
)  # fmt: skip
def test_one_answer_never_ends_a_class(cli, monkeypatch, trouble, said):
    mark = marking.Exercise.mark
    if said == "seconds":  # The time is up when the second answer's turn comes, and at no other moment.
        poll, turns = Connection.poll, iter(range(3))
        monkeypatch.setattr(Connection, "poll", lambda pipe, seconds: next(turns) != 1 and poll(pipe, seconds))
    monkeypatch.setattr(marking.Exercise, "mark", lambda *a, **k: trouble() if "2" in a[1] else mark(*a, **k))
    for i in "123":
        put(f"class/{i}.regex", "(a|b)*aa")
    with pytest.raises(SystemExit, match="2"):
        refimpl.cli.refimpl(["check", "example:ends-aa", "class", "--expect", "any", "--report", "m.csv"])
    assert [row["verdict"] for row in rows("m.csv")] == ["PASS", "ERROR", "PASS"]
    assert said in rows("m.csv")[1]["feedback"]


def test_an_answer_too_large_for_a_class_is_decided_alone(cli, monkeypatch):
    monkeypatch.setattr(isolation, "MAX_CELLS", 100)
    put("class/1.regex", "(a|b)*aa|(a|b){30}aa")
    assert "--max-cells" in cli("check", "example:ends-aa", "class", "--expect", "any", status=2).stdout
    cli("check", "example:ends-aa", "class", "--expect", "any", "--max-cells", 1000)
    cli("check", "example:ends-aa", "class/1.regex", "--expect", "any")


def test_a_folder_that_cannot_be_read_is_one_row(cli, monkeypatch):
    def listdir(folder, real=os.listdir):
        if folder.endswith("locked"):
            raise PermissionError(13, "Permission denied")
        return real(folder)

    put("class/locked/1.regex", "a")
    put("class/right.regex", "(a|b)*aa")
    monkeypatch.setattr(os, "listdir", listdir)
    assert (
        "1 right, 0 wrong, 1 not judged" in cli("check", "example:ends-aa", "class", "--expect", "any", status=2).stdout
    )


def test_check_from_python(course):
    N = refimpl.load("example:ends-aa")
    result = refimpl.check(N, Path("1/hw2_Q1.csv"), "subset")
    assert (result.ok, result.verdict, result.score, result.counterexample) == (False, "FAIL", 0.9, ("a", "a", "a"))
    assert refimpl.check(refimpl.parse_regex("(a|b)*aa"), refimpl.determinize(N)).ok
    assert not refimpl.check(N, refimpl.determinize(N), at_most=3).ok
    assert refimpl.check(N, "missing.txt").verdict == "ERROR"
    with pytest.raises(refimpl.InputError):
        refimpl.check("missing.txt", N)


def test_the_documented_autograder(course):
    script = re.search(r"# run_autograder\n(.*?)```", (ROOT / "docs/check.md").read_text("utf-8"), re.DOTALL)[1]
    os.makedirs("autograder/results")
    os.rename("course", "autograder/source")
    os.rename("autograder/source/hw.toml", "autograder/source/homework.toml")
    os.rename("1", "autograder/submission")
    script = script.replace("/autograder", os.path.abspath("autograder")).replace("/opt/grader", sys.prefix)
    subprocess.run(["bash", "-c", script], check=True, capture_output=True)
    assert json.loads(Path("autograder/results/results.json").read_text("utf-8"))["score"] == 10


def test_what_version_2_wrote_is_still_written(cli):
    cli("convert", "example:ends-aa", "-o", "right.jff")
    released = Path(__file__).with_name("version-2")
    put("wrong.csv", "state,a,b\n->p,p,p\nF = ∅")
    cli("check", "example:ends-aa", "right.jff", "wrong.csv", "--report", "class.csv", status=1)
    cli("check", "example:ends-aa", "wrong.csv", "--gradescope", "results.json", "--points", 5, status=1)
    for old, new in zip(rows(released / "class.csv"), rows("class.csv"), strict=True):
        assert {**old, "feedback": ""} == {**new, "feedback": ""} and new["feedback"].startswith(old["feedback"])
    old, new = (json.loads(path.read_text("utf-8")) for path in (released / "results.json", Path("results.json")))
    assert old.keys() == new.keys() and {**old["tests"][0], "output": ""} == {**new["tests"][0], "output": ""}


def test_a_homework_of_version_3_gives_the_same_gradebook(cli):
    released = Path(__file__).with_name("version-3")
    shutil.copytree(released, ".", dirs_exist_ok=True)
    cli("grade", "homework.toml", "class/student1", "class/student2", "--report", "new.csv", status=1)
    for old, new in zip(rows(released / "gradebook.csv"), rows("new.csv"), strict=True):
        assert {**old, "feedback": "", "left to mark": "0"} == {**new, "feedback": ""}
