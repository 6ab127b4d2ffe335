"""No student loses marks in silence to a by-product, a second download or a misnamed file."""

import json
from pathlib import Path

import pytest

PDF = "%PDF-1.5\n"


def grade(cli, files, *folders, status):
    Path("hw.toml").write_text('[questions.1]\nmodel = "regex:0*"\nexpect = "regex"')
    for name, text in files.items():
        Path("class", name).parent.mkdir(parents=True, exist_ok=True)
        Path("class", name).write_text(text, "utf-8")
    return cli("grade", "hw.toml", *(folders or ["class"]), "--json", status=status)


@pytest.mark.parametrize(
    "files",
    [
        {"1.tex": "$0^*$", "1.pdf": PDF, "1.aux": "\\relax", "1.log": "0", "1.synctex.gz": "0"},
        {"1.txt": "0*", "1.txt~": "00*", "#1.txt#": "0", "1.svg": "<svg></svg>"},
        {"1.txt": "0*", "1 (1).txt": "0*", "1(2).txt": "0*"},
        {"1.txt": "0*", "2 (1).txt": "0", "2(1).txt": "0"},
        {"1 (2).txt": "0*"},
    ],
)
def test_the_answer_is_found(cli, files):
    assert json.loads(grade(cli, files, status=0).stdout)["submissions"][0]["total"] == 1


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"1.txt": "0*", "1 (1).txt": "00*"}, "2 different files"),
        ({"1.pdf": PDF, "1.aux": "0*"}, "a PDF"),
        ({"first.txt": "0*", "notes (1).txt": "0*"}, "the files are first.txt, notes (1).txt"),
    ],
)
def test_otherwise_the_cause_is_named(cli, files, said):
    assert said in grade(cli, files, status=2).stdout


def test_a_class_is_not_taken_for_one_student(cli):
    files = {"a/1.txt": "0*", "b/1.txt": "0*"}
    assert "give class/*" in grade(cli, files, status=2).stderr
    grade(cli, files, "class/a", "class/b", status=0)
