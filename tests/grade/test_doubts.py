"""No verdict on a doubtful reading: right answers pass however they are typed, and a doubt is never a FAIL."""

import json
from pathlib import Path

import pytest

# The DFA of this NFA, for words that end in ab, has A = {q0}, B = {q0,q1} and C = {q0,q2}.
QUESTION = "δ a b\n->q0 q0,q1 q0\nq1 - q2\n*q2 - -\n"
RIGHT = {
    "F below": "State a b\n->A B A\nB B C\nC B A\nF = {C}",
    "both above": "Start state: A\nAccepting states: C\n\n  a b\nA B A\nB B C\nC B A",
    "a sentence": "|State|a|b|\n|-|-|-|\n|A|B|A|\n|B|B|C|\n|C|B|A|\nA is the start state and C is accepting.",
    "a column of yes and no": "State,a,b,Final?\n->A,B,A,no\nB,B,C,no\nC,B,A,yes",
    "a legend column": 'Name,Subset,a,b\n->A,{q0},B,A\nB,"{q0,q1}",B,C\n*C,"{q0,q2}",B,A',
    "a legend below": "δ a b\n->A B A\nB B C\n*C B A\nA = {q0}, B = {q0,q1}, C = {q0,q2}",
    "Input a": "State;Input a;Input b\n->A;B;A\nB;B;C\n*C;B;A",
    "δ(q,a)": "q  δ(q,a)  δ(q,b)\n->A  B  A\nB  B  C\n*C  B  A",
    "two header rows": "State\tInput\t\n\ta\tb\n->A\tB\tA\nB\tB\tC\n*C\tB\tA",
    "marks in cells": "δ a b\n->A B A\nB B *C\n*C B A",
    "arrows to words": "|δ|a|b|\n|-|-|-|\n|A <- start|B|A|\n|B|B|C|\n|C ← accept|B|A|",
    "words": "| |a|b|\n|-|-|-|\n|A (start)|B|A|\n|B|B|C|\n|C (final)|B|A|",
    "run together": "δ a b\n->[q0] [q0q1] [q0]\n[q0q1] [q0q1] [q0q2]\n*[q0q2] [q0q1] [q0]",
    "subscripts": "δ a b\n->{q₀} {q₀,q₁} {q₀}\n{q₀,q₁} {q₀,q₁} {q₀,q₂}\n*{q₀,q₂} {q₀,q₁} {q₀}",
    "bare numbers": "δ a b\n->{0} {0,1} {0}\n{0,1} {0,1} {0,2}\n*{0,2} {0,1} {0}",
    "tabular": r"\begin{tabular}{c|cc} & $a$ & $b$ \\ \hline $\to A$ & B & A \\ B & B & C \\ $*C$ & B & A \end{tabular}",
    "a quintuple": "Q = {A,B,C}\nq0 = A\nF = {C}\nδ(A,a)=B, δ(A,b)=A\nδ(B,a)=B, δ(B,b)=C\nδ(C,a)=B, δ(C,b)=A",
    "among prose": "Homework 2\nHere is my table.\n\nδ a b\n->A B A\nB B C\n*C B A\n\nThank you for reading.",
}


@pytest.fixture
def row(cli):
    def check(answer, status, *flags, question=QUESTION):
        Path("question").write_text(question, "utf-8")
        Path("answer").write_text(answer, "utf-8")
        printed = cli("check", "question", "answer", "--json", *flags, status=status).stdout
        return json.loads(printed)["results"][0]

    return check


@pytest.mark.parametrize("habit", RIGHT)
def test_right_answers_pass_with_no_doubt(row, habit):
    assert row(RIGHT[habit], 0, "--expect", "subset")["warnings"] == []


@pytest.mark.parametrize(
    ("answer", "doubt"),
    [
        ("|δ|a|b|\n|-|-|-|\n|→A|B|A|\n|B|B|C|\n|**C**|B|A|", "no state is marked accepting"),
        ("δ a b\n->Q0 q1 q0\nQ1 q1 q2\n*Q2 q1 q0", "q1 has no row, but Q1 has"),
        ("δ a b\n->A B A\n*B B C\nC B A\nSorry, the star belongs on C", "line 5"),
    ],
)
def test_a_failure_that_a_doubt_could_explain_is_an_error(row, answer, doubt):
    result = row(answer, 2, "--expect", "subset")
    assert result["error"] and doubt in result["problems"][0]


def test_a_failure_on_the_probable_reading_too_stays_one(row):
    drawing = 'digraph { i [shape=point]; q [shape=doublecircle]; i -> p; p -> q [label="a|b"] }'
    assert "looks like a list" in row(drawing, 1, "--expect", "any")["warnings"][0]
    one_symbol = "δ a b\n->p q q\n*q - -"
    assert row(drawing, 2, question=one_symbol)["error"]
    assert row(drawing, 0, "--loose-labels", question=one_symbol)["warnings"] == []
    literal = row(drawing, 1, "--literal-labels", question=one_symbol)
    assert literal["warnings"] == []
    assert literal["problems"][0].startswith("the answer uses symbols that the question lacks")


def test_a_declaration_is_not_a_title(row):
    question = "Accepting: y\nState a\n->x y\ny y"
    assert row("Accepting: A\nState a\n->A A", 1, question=question)["counterexample"] == []


@pytest.mark.parametrize("q", ["q₂", "q_2", "Q2", "2"])
def test_a_wrong_subset_fails_however_it_is_spelt(row, q):
    answer = "δ a b\n->{q0} {q0,q1} {q0}\n{q0,q1} {q0,q1} {X}\n*{X} {q0,q1} {q0}".replace("X", q)
    result = row(answer, 1, "--expect", "subset")
    assert result["problems"][0].startswith("δ′({q0,q1}, b) should be {q0,q2}")
    assert result["note"].startswith("the language is right")


def test_a_pass_that_ignored_the_names_says_so(row):
    assert "up to renaming" in row(RIGHT["F below"], 0, "--expect", "subset")["note"]
    assert "up to renaming" not in row(RIGHT["a legend below"], 0, "--expect", "subset")["note"]
