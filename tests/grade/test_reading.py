"""An answer is read in the light of its question, and each fix that a message offers leads to the right verdict."""

import json
import re
from pathlib import Path

import pytest

ENDS_A = "regex:(a|b)*a"
TABLE = "δ  a  b\n->p  q  p\n*q  q  p\n"


def check(cli, text, *flags, status, name="answer.txt", question=ENDS_A):
    Path(name).write_text(text, "utf-8")
    return cli("check", question, name, "--expect", "any", *flags, status=status).output


@pytest.mark.parametrize(
    "text",
    [
        "{a,b}*a", "[a+b]*a", "(a|b)*·a", "(b*a)⁺", "a + (a ∪ b)*a", "L(M) = (a U b)^* a", r"**Answer:** (a\|b)\*a",
        "|State|__a__|__b__|\n|-|-|-|\n|→p|q|p|\n|\\*q|q|p|", "Mine:\n```json\n" + json.dumps(
            {"transitions": [["p", "a", "p"], ["p", "b", "p"], ["p", "a", "q"]], "start": "p", "accept": ["q"]}
        ) + "\n```", "->p -a,b-> p\np -a-> *q", "to,from,symbol,\np,→p,a,\np,p,b,\n*q,p,a,",
    ],
)  # fmt: skip
def test_right_answers(cli, text):
    check(cli, text, status=0, name="answer.md")


def test_plus_is_tried_both_ways(cli):
    assert "as union" in check(cli, "(a+b)*a", status=0)
    assert "as repeat" in check(cli, "a+b", status=0, question="regex:aa*b")
    check(cli, "a+b", "--plus", "union", status=1, question="regex:aa*b")
    said = check(cli, "a+b", status=1, question="regex:a|bb")  # The two readings agree on bb, but not on a or b.
    assert "accepts bb" in said and "a ∪ b" in said and "aa*b" in said


def test_a_failure_shows_what_was_read(cli):
    assert re.search(r"read as: +δ +a +b\n +→ +p +q +q", check(cli, TABLE.replace("q  p\n*", "q  q\n*"), status=1))


@pytest.mark.parametrize(("symbol", "status"), [("c", 1), ("7", 1), ("A", 2), ("%", 2), ("ab", 2)])
def test_a_symbol_that_the_question_lacks(cli, symbol, status):
    check(cli, TABLE.replace("δ  a", f"δ  {symbol}"), status=status)
    check(cli, TABLE.replace("δ  a", f"δ  {symbol}"), "--literal-labels", status=1)


def test_from_is_for_the_answers(cli):
    Path("question.txt").write_text(TABLE, "utf-8")
    check(cli, "(a|b)*a", "--from", "regex", status=0, question="question.txt")


@pytest.mark.parametrize(
    ("text", "advice", "fixed", "flags"),
    [
        (TABLE.replace("->", ""), "put → or -> before a row", TABLE, ""),
        ("δ(p,a) = q, δ(p,b) = p, δ(q,a) = q, δ(q,b) = p\nF = {q}", "add a line such as start = q0",
         "δ(p,a) = q, δ(p,b) = p, δ(q,a) = q, δ(q,b) = p\nF = {q}\nstart = p", ""),
        (TABLE.replace("->", ""), "name one with --start", None, "--start p"),
        (TABLE.replace("*", ""), "put * before each accepting state", TABLE, ""),
        (TABLE.replace("a  b", "A  B"), "write each symbol as the question does", TABLE, ""),
        (TABLE + "\n" + TABLE, "keep one table", TABLE, ""),
        ("(a|b)*a\n\n(a|b)*b", "keep one", "(a|b)*a", ""),
        ("p -a-> q\np -b-> p\nq -a-> q\nq -b-> p\nF = {q}", "name one with --start", None, "--start p"),
        ("δ  a  b\n->p  Q  p\n*q  q  p\n", "--loose-labels", None, "--loose-labels"),
        ("\\begin{tabular}{c|cc} δ&a&b\\\\ →p&q&p\\\\ *q&q&p", "match its braces",
         "\\begin{tabular}{c|cc} δ&a&b\\\\ →p&q&p\\\\ *q&q&p\\end{tabular}", ""),
    ],
)  # fmt: skip
def test_each_fix_leads_to_a_pass(cli, text, advice, fixed, flags):
    assert advice in check(cli, text, status=2)
    check(cli, fixed or text, *flags.split(), status=0)


def test_a_refusal_quotes_the_line_and_shows_a_table_that_is_read(cli):
    assert "line" not in check(cli, "Student 12\nProblem 2", status=2).partition("write")[0]
    said = check(cli, "Student 12\nThe start is on the left.", status=2)
    assert 'line 2: "The start is on the left." is not understood' in said and "--" not in said
    check(cli, said.partition("such as\n")[2], status=0, question="regex:b*aa*")
