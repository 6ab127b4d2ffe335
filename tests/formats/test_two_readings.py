"""Tables that could be read in two ways, alone and under a title; each with what it means written out."""

import pytest

from refimpl import NFA, InputError, counterexample
from refimpl.formats import Options, files
from tests.formats.test_plain import read, written


def nfa(arrows, start, accept):
    return NFA.from_edges(map(str.split, arrows.split(";")), start, accept.split())


SUBSETS = "δ      a      b\nq0     q0,q1  q1\nq1     q1     q0\nq0,q1  q0,q1  q0,q1\n"
MOVES = "0 a 01; 0 b 1; 1 a 1; 1 b 0; 01 a 01; 01 b 01"
FLIP = nfa("p 0 q; p 1 p; q 0 q; q 1 p", "p", "q")
MEANT = {
    "a list names one row": (SUBSETS + "Start: q0\nAccept: q0,q1", nfa(MOVES, "0", "01")),
    "a list names two rows": (SUBSETS + "Start: q0\nAccept: q0, q1", nfa(MOVES, "0", "0 1")),
    "a list names both kinds": (SUBSETS + "Start: q0\nAccept: q0, q0,q1", nfa(MOVES, "0", "0 01")),
    "a list in braces": (SUBSETS + "start = q0\nF = {q1, q0,q1}", nfa(MOVES, "0", "1 01")),
    "the start is one row": (SUBSETS + "Start: q0,q1\nAccept: q1", nfa(MOVES, "01", "1")),
    "arrows": ("state,symbol,target\n0,0,1\n1,1,2\n2,0,2\nStart: 0\nAccept: 2", nfa("0 0 1; 1 1 2; 2 0 2", "0", "2")),
    "arrows, aligned": ("State  Input  Next\na  b  b\nb  a  a\nStart: a\nAccept: b", nfa("a b b; b a a", "a", "b")),
    "bold": ("| State | __0__ | __1__ |\n|---|---|---|\n| ->p | q | p |\n| *q | q | p |", FLIP),
    "italics": ("| State | _0_ | _1_ |\n|---|---|---|\n| ->p | q | p |\n| *q | q | p |", FLIP),
    "a corner above rows of digits": ("d    0  1\n->0  1  0\n*1   1  0", FLIP),
    "a corner above a row of letters": ("d   0   1\na   c   b\n*b  -   c\n→c  -   b", nfa("c 1 b; b 1 c", "c", "b")),
    "another corner": ("T | 0 | 1\n0 | 1 | 0\n1 | 1 | 0\nStart: 0\nAccept: 1", FLIP),
    "a word for a corner": ("Zustand;0;1\nA;A;B\nB;B;B\nStart: A\nAccept: B", nfa("A 0 A; A 1 B; B 0 B; B 1 B", "A", "B")),
    "no corner, but a blank column": ("      d  e\n->*p  p", nfa("p d p", "p", "p")),
    "words": ("State coin push\n->*p q p\nq q p", nfa("p coin q; p push p; q coin q; q push p", "p", "p")),
    "words with no corner": ("     coin  push\na    b     c\n->*b  b    c\nc    c     c", nfa("b coin b", "b", "b")),
    "a header like an expression": ("δ | a\n->p | q\n*q | ∅", nfa("p a q", "p", "q")),
}  # fmt: skip


@pytest.mark.parametrize("title", ["", "Problem 1\n", "My answer\n", "Transition table\n", "Exercise 1.16\n"])
@pytest.mark.parametrize("kind", MEANT)
def test_each_is_read_as_it_is_meant(kind, title):
    text, meant = MEANT[kind]
    N, warnings = read(title + text)
    assert counterexample(N, meant) is None and not warnings


@pytest.mark.parametrize("title", ["", "Problem 1\n"])
@pytest.mark.parametrize(
    ("text", "doubt", "fixed"),
    [
        (SUBSETS + "q2     q2     q2\nStart: q0\nAccept: q0,q2", "one subset or several", SUBSETS + "q2     q2     q2\nStart: q0\nAccept: {q0}, {q2}"),
        ("δ|a\n->q0|q0, q1\nq1|q1\nq0, q1|q1\nAccept: q0, q1", "one subset or several", "δ|a\n->q0|q0, q1\nq1|q1\nq0, q1|q1\nAccept: {q0, q1}"),
        ("from,symbol,to\n{p},a,{q}\n{q},a,{p}\nStart: {p}\nAccept: {p,q}", "one subset or several", "from,symbol,to\n{p},a,{q}\n{q},a,{p}\nStart: {p}\nAccept: {p}, {q}"),
        ("δ a b\n->p q p\n*q q p\n\n->r r s\n*s s s", "a second table", "δ a b\n->p q p\n*q q p\n->r r s\n*s s s"),
    ],
)  # fmt: skip
def test_what_cannot_be_told_is_a_doubt_that_its_fix_removes(text, doubt, fixed, title):
    (warning,) = read(title + text)[1]
    assert doubt in warning.cause and not read(title + fixed)[1]


def test_a_word_for_each_symbol_stays_plain():
    assert files.read(MEANT["words"][0], "-", Options()) and files.read(
        "coin push\nS p S\np p p\nStart: S", "-", Options()
    )


@pytest.mark.parametrize("format", ["table", "csv", "tsv", "markdown"])
@pytest.mark.parametrize("Sigma", [["symbol", "target"], ["__0__", "_a_"], ["d", "e"]])
def test_what_we_write_has_one_reading(format, Sigma):
    N = NFA.from_edges([("_p_", Sigma[0], "q0,q1"), ("q0,q1", Sigma[1], "_p_")], "_p_", ["q0,q1"])
    assert read(written(N, format)) == (N, [])


@pytest.mark.parametrize("expression", ["0", "1", "ab", "011", "(0)", "e"])
def test_an_expression_reads_back_through_a_pipe(cli, expression):
    text = cli("show", f"regex:{expression}", "--literal-labels", "--to", "regex").stdout
    assert cli("words", "-", input=text).stdout.split("\n")[0] == expression.strip("()")


def test_zero_is_an_expression_where_one_is_wanted(cli):
    for expect in "regex", "any":
        cli("check", "regex:0", "-", "--expect", expect, input="0\n")
    cli("check", "regex:ε∪∅0", "-", "--expect", "regex", input="0\n", status=1)
    for expect in "dfa", "any":  # As AT&T text, it is the machine for ε.
        cli("check", "regex:ε∪∅0", "-", "--expect", expect, input="0\n")


@pytest.mark.parametrize("format", ["dot", "att", "jflap", "mata"])
@pytest.mark.parametrize(("used", "unused"), ["^%", "$#", "ed"])
def test_a_symbol_that_no_move_uses_brings_no_warning(format, used, unused):
    N = NFA.from_edges([("p", used, "p")], "p", ["p"], alphabet=[unused])
    back, warnings = read(written(N, format))
    assert not warnings and back.Sigma == ({used, unused} if format == "mata" else {used})


def jflap(label):
    states = '<state id="0"><initial/></state><state id="1"><final/></state>'
    return f"<structure><type>fa</type>{states}<transition><from>0</from><to>1</to><read>{label}</read></transition></structure>"


@pytest.mark.parametrize("label", ["[^a]", "[^0-9]", "[z-a]"])
def test_a_class_that_jflap_reads_as_nothing_is_warned_of(label):
    N, (warning,) = read(jflap(label))
    assert not N.edges() and "nothing" in warning.cause


@pytest.mark.parametrize(("label", "meant"), [("[0,1]", "0|1"), ("[a, c]", "a|c"), ("[a-b],d", "a|b|d")])
def test_a_list_in_brackets_is_read_loosely(cli, label, meant):
    cli("check", f"regex:{meant}", "-", "--loose-labels", input=jflap(label))


def test_only_the_key_that_is_not_known_is_named():
    with pytest.raises(InputError, match=r'^found "accepted_states", but') as raised:
        read('{"start_state": "p", "accepted_states": ["q"], "edges": []}')
    assert "start_state" not in str(raised.value)
