import json
from pathlib import Path

import pytest

from refimpl import NFA, dump
from refimpl.grade import uploads
from tests.grade.class_files import SLIP, put, rows

QUESTION = "example:ends-aa"


@pytest.fixture
def folder(cli):
    put("class/10.csv", SLIP)
    put("class/late/é.json", "{")
    for hidden in ".DS_Store", ".git/config", "__MACOSX/x", "late/~$10.csv":
        put(f"class/{hidden}", "junk")
    cli("convert", QUESTION, "-o", "class/9.jff")
    Path("class/late/up").symlink_to("..")


def test_a_folder_becomes_a_report(cli, folder):
    for _ in range(2):  # The report of the first run is no answer in the second.
        cli("check", QUESTION, "class", "--expect", "subset", "--report", "class/marks.csv", status=2)
    assert (
        Path("class/marks.csv").read_bytes().startswith(b"\xef\xbb\xbffile,verdict,score,counterexample,feedback\r\n")
    )
    right, slip, broken = rows("class/marks.csv")
    assert list(right.values())[:4] == ["class/9.jff", "PASS", "1", ""]
    assert (slip["verdict"], float(slip["score"]), slip["counterexample"]) == ("FAIL", 0.9, "aaa")
    assert "δ′({q0,q1,q2}, a) should be" in slip["feedback"]
    assert list(broken.values())[:4] == ["class/late/é.json", "ERROR", "", ""]


def test_no_answer_is_overwritten_and_no_folder_passes_empty(cli, folder):
    assert "overwritten" in cli("check", QUESTION, "class", "--report", "class/10.csv", status=2).stderr
    assert Path("class/10.csv").read_text("utf-8") == SLIP
    cli("show", QUESTION, "-o", "class/.git/question.json")
    Path("class/.git/config").unlink()
    assert "no answers" in cli("check", "class/.git/question.json", "class/.git", status=2).stderr


@pytest.mark.parametrize(
    "text", ["0011", "1", "1e5", "1-2", "1 0", "12:30", "Mar1", "TRUE", "50%", "=1+1", " +a", "-a", "@a", "#N/A", "'a"]
)
def test_what_a_spreadsheet_would_change_is_quoted(text):
    assert json.loads(uploads._as_text(text)) == text


def test_words_and_file_names_stay_text(cli):
    dump(NFA.from_edges([], 0, []), "=HYPERLINK(1).json")
    cli("check", "regex:0011", "=HYPERLINK(1).json", "--report", "r.csv", status=1)
    cli("check", "regex:ε", "./=HYPERLINK(1).json", "--report", "s.csv", status=1)
    found = [(row["file"], row["counterexample"]) for row in rows("r.csv") + rows("s.csv")]
    assert found == [('"=HYPERLINK(1).json"', '"0011"'), ("./=HYPERLINK(1).json", "ε")]


@pytest.mark.parametrize(
    ("answer", "status", "score", "said"),
    [
        ("class/9.jff", 0, 5, "the same language"),
        ("class/10.csv", 1, 4.5, "the cell"),
        ("class/late/é.json", 2, 0, "JSON"),
        ("class", 2, 0, "a submission is one file"),
    ],
)
def test_gradescope(cli, folder, answer, status, score, said):
    cli("check", QUESTION, answer, "--expect", "subset", "--gradescope", "r.json", "--points", 5, status=status)
    result = json.loads(Path("r.json").read_text("utf-8"))
    (test,) = result["tests"]
    assert (result["score"], test["score"], test["max_score"]) == (score, score, 5)
    assert test["status"] == ("failed" if status else "passed") and said in test["output"]
    assert result["output"].startswith("No verdict") == (status == 2)


@pytest.mark.parametrize(
    "flags", ["--points 3", "--report r.xlsx", "--gradescope r.json --points nan", "x --gradescope r.json"]
)
def test_bad_flags(cli, flags):
    cli("check", QUESTION, QUESTION, *flags.split(), status=2)
    assert not list(Path().iterdir())


def test_who_decided(cli):
    def decided_by(question, answer, status):
        said = cli("check", question, answer, "--expect", "any", "--json", status=status).stdout
        return json.loads(said)["results"][0]["decided_by"]

    assert decided_by("example:kth-from-end-8", "regex:(a|b)*a(a|b){7}", 0) == "textbook"
    assert decided_by(QUESTION, "example:sipser-n4", 1) == "textbook"
    assert decided_by("example:kth-from-end-40", "regex:(a|b)*a(a|b){39}", 0) == "engine"
    assert decided_by(QUESTION, "regex:[a-z]{1,20}", 1) == decided_by("regex:[a-z]{1,20}", QUESTION, 1) == "engine"
    assert decided_by(QUESTION, "missing.json", 2) is None
