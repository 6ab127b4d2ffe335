"""A message is data, and becomes text for whoever reads it: with the settings that they have, and no others."""

import json
import re
from pathlib import Path

import pytest

from refimpl import InputError, check, load, parse_regex
from refimpl.testing import assert_language

TABLE = "   a  b\n-> p  q  p\n   q  r  p\n * r  r  p\n"


def test_one_fix_in_each_readers_words(cli):
    assert "--plus union" in cli("show", "regex:a+b", status=2).stderr
    Path("hw.toml").write_text('[questions.1]\nmodel = "regex:a+b"')
    assert 'plus = "union"' in cli("grade", "hw.toml", ".", status=2).stderr
    for call in lambda: load("regex:a+b"), lambda: parse_regex("a+b"):
        with pytest.raises(InputError, match='plus="union"'):
            call()
    for call in lambda: assert_language("regex:a+b", bool), lambda: check("regex:a+b", "regex:a"):
        with pytest.raises(InputError, match=r"write \| for") as raised:
            call()
        assert "plus" not in str(raised.value)


def test_plain_text_still_makes_an_error():
    assert str(InputError("some: text")) == "some: text"


def test_a_student_is_told_of_no_setting(cli):
    def said(text, status):
        Path("answer").write_text(text, "utf-8")
        return cli("check", "example:ends-aa", "answer", "--start", "x", "--feedback", "word", status=status).stdout

    assert said(TABLE, 0) == "PASS  answer: a DFA, with the same language\n"
    assert "--" not in said(json.dumps({"transitions": [["A", "a", "B"]], "accept": ["B"]}), 2)
    assert '"check alone --start q is accepting"' in said(TABLE + "check alone --start q is accepting", 2)


def test_the_question_is_not_taken_for_the_answer(cli):
    said = cli("check", "regex:a*", "regex:aa*", "--expect", "regex", status=1).stdout
    assert "the question's expression accepts the empty word" in said


@pytest.mark.parametrize(
    ("text", "advice", "fixed"),
    [
        ("a  b  State\nq  -  ->p\n-  -  *q\n-  -  r", "first column", "State a  b\n->p  q  -\n*q  -  -\nr  -  -"),
        (",a,b\n>p,p,p|q\n*q,,", "{p,q}", ",a,b\n>p,p,{p,q}\n*q,,"),
    ],
)
def test_a_refusal_of_a_table_names_the_cause(cli, text, advice, fixed):
    assert advice in cli("show", "-", input=text, status=2).stderr
    cli("show", "-", input=fixed)


def test_a_dotted_question_is_told_to_quote_its_name(cli):
    Path("hw.toml").write_text('[questions.1.2]\nmodel = "regex:a"\nexpect = "regex"')
    table = re.search(r"write (\[.*\])", cli("grade", "hw.toml", ".", status=2).stderr)[1]
    Path("hw.toml").write_text(f'{table}\nmodel = "regex:a"\nexpect = "regex"')
    Path("1.2.txt").write_text("a")
    cli("grade", "hw.toml", ".")


@pytest.mark.parametrize("label", ["#", "$"])
def test_punctuation_that_may_be_epsilon_is_a_doubt(cli, label):
    drawing = f'digraph {{ s [shape=point]; q [shape=doublecircle]; s -> p; p -> q [label="{label}"] }}'
    assert "looks like ε" in cli("run", "-", "", input=drawing, status=1).stderr


@pytest.mark.parametrize("format", ["text", "markdown", "latex", "html"])
@pytest.mark.parametrize("topic", ["subsets", "to-regex", "minimize"])
def test_a_lesson_has_no_raw_control_character(cli, topic, format):
    machine = json.dumps({"transitions": [["p", "\x1b", "q"]], "start": "p", "accept": ["q"]})
    assert b"\x1b" not in cli("explain", "-", "--topic", topic, "--to", format, input=machine).stdout_bytes
