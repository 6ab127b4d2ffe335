"""`refimpl check`: languages, shapes, and the construction cell by cell."""

import json
from pathlib import Path

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refimpl import DFA, NFA, as_nfa, determinize_reachable, load
from refimpl.formats import Document
from refimpl.grade.answers import judge
from refimpl.strategies import nfas

N4 = "example:sipser-n4"
RIGHT = """\
        a        b
->*{1,3} {1,3}   {2}
{2}     {2,3}    {3}
{2,3}   {1,2,3}  {3}
{3}     {1,3}    ∅
*{1,2,3} {1,2,3} {2,3}
"""


def rename(text, names):
    for old, new in zip(["{1,3}", "{2}", "{2,3}", "{3}", "{1,2,3}"], names.split(), strict=True):
        text = text.replace(old, new)
    return text


@pytest.fixture
def problems(cli):
    def check(text, expect="subset", nfa=N4, status=1):
        Path("answer").write_text(text, encoding="utf-8")
        return json.loads(cli("check", nfa, "answer", "--expect", expect, "--json", status=status).stdout)["results"][
            0
        ]["problems"]

    return check


def test_the_full_dfa_passes_and_one_flip_is_refuted(cli):
    cli("convert", N4, "--full", "-o", "d.json")
    for shape in "dfa", "complete", "subset", "epsilon-free", "any":
        assert cli("check", N4, "d.json", "--expect", shape).stdout.startswith("PASS")
    D = json.loads(Path("d.json").read_text())
    D["accept"].remove(["1", "2", "3"])
    Path("d.json").write_text(json.dumps(D))
    assert cli("check", N4, "d.json", status=1).stdout.splitlines() == [
        "FAIL  d.json: the NFA accepts baa, but the answer rejects it",
        "      NFA:    {1,3} -b→ {2} -a→ {2,3} -a→ {1,2,3}  accepts",
        "      answer: {1,3} -b→ {2} -a→ {2,3} -a→ {1,2,3}  rejects",
    ]
    (result,) = json.loads(cli("check", N4, "d.json", "--json", status=1).stdout)["results"]
    assert (result["file"], result["ok"], result["counterexample"]) == ("d.json", False, ["b", "a", "a"])


def test_shapes(cli, problems):
    assert problems(RIGHT, "dfa", status=0) == []
    assert problems(RIGHT, "complete") == ["not complete: state {3} has no move on b"]
    nfa = cli("show", N4).stdout
    assert problems(nfa, "any", status=0) == []
    assert problems(nfa, "epsilon-free") == ["not ε-free: state 1 has an ε-move"]
    assert problems(cli("remove-epsilon", N4).stdout, "dfa") == ["not deterministic: state 2 has several targets on a"]
    two = ",a\n->*p,p\n->q,q"
    Path("two.csv").write_text(two)
    assert problems(two, "epsilon-free", "two.csv", status=0) == []
    assert problems(two, "dfa", "two.csv") == ["not deterministic: it has several start states"]
    assert problems(",a\n->*{p,q},{p,q}", "subset", "two.csv", status=0) == []


@pytest.mark.parametrize(
    "names", ["{3,1} {2} {3,2} {3} {3,2,1}", "13 2 23 3 123", "A B C D E", "1 2 3 4 5", "1_3 2 2_3 3 1_2_3"]
)
def test_right_answers_under_any_names(problems, names):
    assert problems(rename(RIGHT, names), status=0) == []


def test_renamed_states_that_look_like_the_nfas(problems):
    assert problems(",a,b\n->q2,q0,q2\nq0,q1,q2\n*q1,q1,q2", nfa="example:ends-aa", status=0) == []


@pytest.mark.parametrize(
    ("old", "new", "slip"),
    [
        ("{3}     {1,3}", "{3}     {1}", "δ′({3}, a) should be {1,3}, not {1}: 3 is reached from 1 by an ε-move"),
        ("{2}     {2,3}", "{2}     {2}", "δ′({2}, a) should be {2,3}, not {2}: 3 is in δ(2, a)"),
        ("{1,3}    ∅", "{1,3}    {3}", "δ′({3}, b) should be ∅, not {3}: reading b from {3} does not lead to 3"),
        ("{1,3}   {2}", "{1,3}   -", "δ′({1,3}, b) should be {2}, not blank: 2 is in δ(1, b)"),
        (
            "->*{1,3}",
            "->*{1} ∅ {2}\n*{1,3}",
            "the start state should be {1,3}, not {1}: 3 is reached from 1 by an ε-move",
        ),
        ("*{1,2,3}", "{1,2,3}", "{1,2,3} should accept: it holds the accepting state 1"),
        ("{2}     {", "*{2}     {", "{2} should not accept: it holds no accepting state"),
        ("{3}     {1,3}    ∅\n", "", "the row for {3} is missing: it has no moves, but it should have"),
        ("{1,2,3}", "{1,2,4}", "{1,2,4} is not a subset of Q: the NFA has no state 4"),
    ],
)
def test_each_slip_is_named(problems, old, new, slip):
    assert slip in problems(RIGHT.replace(old, new))
    if "4" not in new:
        assert slip in problems(rename(RIGHT.replace(old, new), "13 2 23 3 123").replace("{1}", "1"))


def test_the_right_language_is_not_enough(problems):
    swapped = rename(RIGHT, "{1,3} <3> {2,3} <2> {1,2,3}").replace("<", "{").replace("3>", "3}").replace("2>", "2}")
    assert problems(swapped, "dfa", status=0) == []
    assert len(problems(swapped)) == 6
    minimal = ",a,b\n->A,B,A\nB,B,C\nC,D,A\n*D,D,D"
    assert problems(minimal, "dfa", "example:contains-aba", status=0) == []
    assert "not to D, which stands for {q0,q1,q3}" in problems(minimal, nfa="example:contains-aba")[0]


def test_jflap_labels_are_ids(cli, problems):
    cli("show", N4, "-o", "n.jff")
    states = ["2,0", "1", "2,1", "2", "0,2,1"]
    edges = "0a0 0b1 1a2 1b3 2a4 2b3 3a0 4a4 4b2"

    def answer():
        marks = ["<initial/><final/>", "", "", "", "<final/>"]
        body = [
            f'<state id="{i}" name="q{i}"><label>{label}</label>{marks[i]}</state>' for i, label in enumerate(states)
        ]
        body += [f"<transition><from>{q}</from><to>{r}</to><read>{a}</read></transition>" for q, a, r in edges.split()]
        return f"<structure><type>fa</type>{''.join(body)}</structure>"

    assert problems(answer(), nfa="n.jff", status=0) == []
    states[0] = "0"
    assert problems(answer(), nfa="n.jff")[0].startswith("the start state should be {1,3}, not {1}")


def test_a_class_is_judged_past_an_unreadable_file(cli):
    for name, text in {"a": RIGHT, "b": "{", "c": RIGHT.replace("*{1,2,3}", "{1,2,3}")}.items():
        Path(name).write_text(text, encoding="utf-8")
    lines = [line for line in cli("check", N4, *"abc", status=2).stdout.splitlines() if line[0] != " "]
    assert [line[:8] for line in lines[:3]] == ["PASS  a:", "ERROR b:", "FAIL  c:"]
    assert lines[3:] == ["3 answers: 1 right, 1 wrong, 1 not judged"]
    assert "2 answers" in cli("check", N4, *"ac", status=1).stdout


def test_a_limit_is_no_verdict(cli):
    big = "example:kth-from-end-9"
    assert "--max-states" in cli("check", big, big, "--expect", "any", "--max-states", 99, status=2).stdout


def test_a_counterexample_must_be_confirmed():
    N = Document(load(N4))
    with pytest.raises(AssertionError, match="does not confirm"):
        judge(N, N, "any", lambda A, B: ("a",))


@given(nfas(4), st.data(), st.booleans())
def test_subset_accepts_the_construction_and_no_changed_cell(N, data, renamed):
    D = determinize_reachable(N)
    order = sorted(D.Q, key=sorted)
    name = {R: f"d{i}" if renamed else R for i, R in enumerate(order)}

    def problems(delta):
        edges = as_nfa(DFA(D.Q, D.Sigma, delta, D.q0, D.F)).edges()
        A = NFA.from_edges([(name[R], a, name[S]) for R, a, S in edges], name[D.q0], map(name.get, D.F))
        return judge(Document(N), Document(A), "subset").problems

    assert problems(D.delta) == []
    if D.Sigma and len(order) > 1:
        cell = data.draw(st.sampled_from(order)), data.draw(st.sampled_from(sorted(D.Sigma)))
        assert problems({**D.delta, cell: data.draw(st.sampled_from([R for R in order if D.delta[cell] != R]))})
