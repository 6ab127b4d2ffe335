"""An exercise of each kind in chapter 1 can be worked, and graded, in one command."""

from pathlib import Path

import pytest

from refimpl import counterexample, load


@pytest.mark.parametrize(
    ("command", "language"),
    [
        (["combine", "union", "regex:a", "regex:b"], "a|b"),
        (["combine", "intersect", "regex:a*b*", "regex:(a|c)(a|c)"], "aa"),
        (["combine", "difference", "regex:a*b?", "regex:a+"], "ε|a*b"),
        (["combine", "concatenate", "regex:a*", "regex:b"], "a*b"),
        (["combine", "star", "regex:ab"], "(ab)*"),
        (["combine", "complement", "regex:a*", "--alphabet", "ab"], "a*b[ab]*"),
        (["combine", "reverse", "regex:ab*"], "b*a"),
        (["minimize", "example:ends-aa"], "[ab]*aa"),
    ],
)
@pytest.mark.parametrize("output", ["out.txt", "out.regex", "out.jff"])
def test_worked(cli, command, language, output):
    cli(*command, "-o", output)
    assert counterexample(load(output), load(f"regex:{language}")) is None


def test_equal_languages_minimize_to_equal_bytes(cli):
    assert cli("minimize", "example:ends-aa").stdout == cli("minimize", "regex:(b*a)*b*aa").stdout


@pytest.mark.parametrize(
    ("answer", "said"),
    [
        ("δ a b\n->p q -\n*q - -", "PASS"),
        ("δ a b\n->p q x\n*q x x\nx x x", "PASS"),
        ("δ a b\n->p q x\n*q y y\nx x x\ny y y", "no word tells the states x and y apart"),
        ("δ a b\n->p q -\n*q - -\nr p p", "state r is unreachable"),
    ],
)
def test_minimal(cli, answer, said):
    Path("answer").write_text(answer, "utf-8")
    assert said in cli("check", "regex:a", "answer", "--expect", "minimal", status=said != "PASS").stdout


def test_at_most(cli):
    check = "check", "regex:Σ*aa", "example:ends-aa", "--alphabet", "ab", "--expect", "any", "--at-most"
    cli(*check, 3)
    assert "3 states, and may have at most 2" in cli(*check, 2, status=1).stdout


def test_an_expression_as_an_answer(cli):
    assert "--expect any" in cli("check", "example:ends-aa", "regex:Σ*aa", status=2).stdout
    cli("check", "example:ends-aa", "regex:Σ*aa", "--expect", "any")
    assert "accepts a," in cli("check", "regex:a+", "regex:aa+", "--expect", "any", status=1).stdout
