"""A PASS may rest on a guess, and a FAIL may not."""

import json
from itertools import permutations
from pathlib import Path
from random import Random

import pytest

from refimpl import NFA, check, determinize_reachable, load
from tests.grade.random_pages import FORMS, HIDDEN, drawn, dressed, verdict

ENDS_A = "regex:(a|b)*a"
RIGHT = "     a  b\n-> p  q  p\n * q  q  p\n"
WRONG = "     a  b\n-> p  q  p\n * q  p  p\n"
UNKNOWN = [
    "quite",
    "glad",
    "wombat",
    "tally",
    "honestly",
    "bring",
    "yields",
    "onto",
    "whence",
    "doodle",
    "sunny",
    "lands",
    "toward",
    "gives",
    "good",
    "winner",
]
PICTURES = ["![my DFA](dfa.png)", r"\includegraphics[width=3cm]{{dfa}}", "<img src='x'>", "See the attached photo"]


def sentence(rng, *words):
    """Some words that the reader does not know, around these."""
    found = [*rng.sample(UNKNOWN, 3), *words]
    rng.shuffle(found)
    return " ".join(found).replace("{", "{{").replace("}", "}}") + "."


@pytest.mark.parametrize("seed", range(2))
def test_a_right_answer_never_fails_whatever_part_of_it_is_not_understood(seed, tmp_path):
    """The page shows a wrong machine, and says in some way that we cannot read what makes it right."""
    rng = Random(seed)
    for _ in range(200):
        N, delta, words = drawn(rng)
        form, markup = rng.choice(FORMS), rng.choice(list(HIDDEN))
        q, a = rng.choice(sorted(delta))
        one_move_wrong = delta | {(q, a): rng.choice(sorted(N.Q))}
        one_more = NFA.from_edges(N.edges(), N.q0, N.F | {words["n"]})
        body, rest, question = rng.choice([
            (form(N, one_move_wrong, markup, str), sentence(rng, q, a, delta[q, a]), N),
            (form(N, one_move_wrong, markup, str), f"δ({q}, {a}) = {delta[q, a]}", N),
            (form(N, one_move_wrong, markup, str), rng.choice(PICTURES), N),
            (form(N, delta, markup, str), sentence(rng, words["n"]), one_more),
            (form(N, delta, markup, str) + "\n" + words["n"], "", one_more),
        ])  # fmt: skip
        text = dressed(rng, body, [rest, sentence(rng)], markup, words)
        assert verdict(question, text, markup, tmp_path).verdict != "FAIL", text


def test_words_that_say_nothing_leave_a_fail(tmp_path):
    rng = Random(0)
    for _ in range(200):
        N, delta, words = drawn(rng)
        markup = rng.choice(list(HIDDEN))
        extra = [
            sentence(rng),
            "Problem 2",
            "Name: Student 1",
            "2026-03-01",
            "Give a DFA that accepts the strings of L.",
        ]
        text = dressed(rng, rng.choice(FORMS)(N, delta, markup, str), extra, markup, words)
        result = verdict(NFA.from_edges(N.edges(), N.q0, N.Q - N.F), text, markup, tmp_path)
        assert (result.verdict, result.unread) == ("FAIL", []), text


ENDS_01 = NFA.from_edges([("A", "0", "A"), ("A", "1", "A"), ("A", "0", "B"), ("B", "1", "C")], "A", ["C"])
RESTATED = [
    "| | 0 | 1 |\n|-|-|-|\n| →A | A,B | A |\n| B | - | C |\n| *C | - | - |", "    0    1\n->A  {A,B}  A\nB  -  C\n*C  -  -",
    "δ(A,0) = {A,B}\nδ(A,1) = {A}\nδ(B,1) = {C}", "Start: A\nF = {C}\nA -0-> A\nA -1-> A\nA -0-> B\nB -1-> C",
]  # fmt: skip


@pytest.mark.parametrize("names", [["A", "AB", "AC"], ["A", "B", "C"], ["X", "Y", "Z"]])
@pytest.mark.parametrize("question", RESTATED)
def test_the_question_restated_is_not_the_answer(question, names, tmp_path):
    p, q, r = names
    delta = {(p, "0"): q, (p, "1"): p, (q, "0"): q, (q, "1"): r, (r, "0"): q, (r, "1"): p}
    D = NFA.from_edges([(s, a, t) for (s, a), t in delta.items()], p, [r])
    for form in FORMS[2:]:
        for moves, wanted in (delta, "PASS"), (delta | {(r, "1"): r}, "FAIL"):
            answer = form(D, moves, "txt", str)
            text = f"The NFA:\n\n{question}\n\nMy DFA:\n\n{answer}"
            assert verdict(ENDS_01, text, "md", tmp_path).verdict == wanted, text
        below = f"{form(D, delta, 'txt', str)}\n\nIt comes from this NFA:\n\n{question}"
        assert verdict(ENDS_01, below, "md", tmp_path).verdict != "FAIL", below
        assert verdict(determinize_reachable(ENDS_01), below, "md", tmp_path).verdict != "FAIL", below
    assert verdict(ENDS_01, f"{question}\n\n(0|1)*01", "md", tmp_path, "regex").ok
    assert verdict(ENDS_01, f"{question}\n\n![DFA](a.png)", "md", tmp_path).verdict == "ERROR"


@pytest.mark.parametrize(
    ("text", "expect", "unread"),
    [
        (WRONG + "Accepting states: all", "dfa", [4]), (WRONG + "Now swap them.", "dfa", [4]),
        (WRONG + "δ(q,a) = q", "dfa", [4]), ("  accepting?  a  b\n->*p  no  q  p\nq  yes  q  p", "dfa", [2]),
        ("Answer: (a|b)*\na", "regex", [2]), ("Answer: (a|b)*\nfollowed by a", "regex", [2]),
        ("Take `(a|b)*` with one a after it", "regex", [1]), (RIGHT + "\n(a|b)*a", "regex", [5]),
        ("start: p, accept: q\nδ(p,x) = p, where x is a or b\nδ(p,a) = q", "nfa", [2]),
        (RIGHT + "  r  q  p  (removed)", "minimal", [4]),
    ],
)  # fmt: skip
def test_what_is_unread(text, expect, unread, tmp_path):
    result = verdict(ENDS_A, text, "md", tmp_path, expect)
    assert (result.verdict, result.unread) == ("ERROR", unread)


def test_a_statement_that_agrees_is_read(tmp_path):
    assert verdict(ENDS_A, WRONG + "δ(q,a) = p\nq is accepting\np -a-> q", "md", tmp_path).verdict == "FAIL"


def test_a_trap_with_no_row_may_be_a_state(tmp_path):
    assert verdict("regex:a*∪b∅", "  a  b\n->*p  p  trap", "md", tmp_path, "complete").verdict == "ERROR"
    assert verdict("regex:a*∪b∅", "  a  b\n->*p  p  -", "md", tmp_path, "complete").verdict == "FAIL"


def test_no_move_from_the_empty_set_is_lost(tmp_path):
    moves = r"\delta(\{1\},a) &= \{1\} & \delta(\{1\},b) &= \emptyset \\ \delta(\emptyset,a) &= \emptyset & \delta(\emptyset,b) &= \emptyset"
    text = f"\\begin{{align*}}\n{moves}\n\\end{{align*}}\nStart: $\\{{1\\}}$\n\nAccept: $\\{{1\\}}$"
    assert verdict("regex:a*∪b∅", text, "tex", tmp_path, "complete").ok


@pytest.mark.parametrize("feedback", ["verdict", "word", "full"])
def test_the_account_is_shown(cli, feedback):
    Path("class/s").mkdir(parents=True)
    Path("class/s/q1.txt").write_text(RIGHT + "\np: no a yet")
    Path("class/s/q1.txt:Zone.Identifier").write_text("[ZoneTransfer]")
    Path("class/s/q2.txt").write_text(WRONG + "\np: no a yet")
    Path("h.toml").write_text("".join(f'[questions.q{n}]\nmodel = "{ENDS_A}"\n' for n in (1, 2)))
    said = cli("grade", "h.toml", "class/s", "--feedback", feedback, "--report", "g.csv", status=2).stdout
    for text in said, Path("g.csv").read_text("utf-8"):
        assert "not read: line 5" in text and "line 5 is not read" in text
        assert ("lines 1-3" in text) == ("accepts aa" in text) == (feedback != "verdict")
    rows = json.loads(cli("check", ENDS_A, "class/s", "--json", "--feedback", feedback, status=2).stdout)["results"]
    assert [row["unread"] for row in rows] == [[5], [5]] and (rows[0]["read_as"] or feedback == "verdict")


def test_reading_alone_warns_once(cli):
    Path("a.txt").write_text(RIGHT + "p: no a yet\nq: an a")
    assert cli("convert", "a.txt").stderr.count("\n") == 1
    with pytest.warns(UserWarning, match="lines 4-5 are not read") as caught:
        load("a.txt")
    assert len(caught) == 1


@pytest.mark.parametrize(("line", "status"), [("δ(q,a) = p", 2), ("Now swap them.", 2), ("p: no a yet", 0)])
def test_a_model_must_have_no_line_that_could_change_it(cli, line, status):
    Path("s").mkdir()
    Path("s/q1.txt").write_text(RIGHT)
    Path("model.txt").write_text(RIGHT + line)
    Path("h.toml").write_text('[questions.q1]\nmodel = "model.txt"')
    assert "line 4 is not read" in cli("grade", "h.toml", "s", status=status).stderr
    assert check("model.txt", "regex:a", "regex").verdict == ("ERROR" if status else "FAIL")


@pytest.mark.parametrize("comment", ["{}", "% {}", "<!-- {} -->", "# {}", "// {}", "[//]: # ({})"])
@pytest.mark.parametrize(
    ("answer", "wanted"),
    [(RIGHT, "PASS"), (WRONG, "FAIL"), (f"```\n{WRONG}```", "FAIL"), ("$(a \\cup b)^* \\A$", "PASS"), ("", "ERROR"),
     ('{"transitions": [], "start": 0, "accept": [0]}', "FAIL")],
)  # fmt: skip
def test_only_the_answer_block_counts(comment, answer, wanted, tmp_path):
    block = "\n".join([comment.format("BEGIN ANSWER"), answer, comment.format("END ANSWER")])
    text = f"\\newcommand{{\\A}}{{a}}\n{RIGHT}\nq is not accepting\n{block}\nSorry, I meant b*\n{WRONG}"
    result = verdict(ENDS_A, text, "md", tmp_path, "any")
    assert (result.verdict, result.unread) == (wanted, [])


def test_a_student_is_never_told_to_say_that_nothing_accepts(cli):
    Path("a.txt").write_text(RIGHT.replace("*", ""))
    assert "∅" not in cli("check", ENDS_A, "a.txt", status=2).stdout
    assert "add the line Accept: ∅" in cli("show", "a.txt").stderr
    assert cli("show", "-", input=RIGHT.replace("*", "") + "Accept: ∅").stderr == ""


@pytest.mark.parametrize("ids", list(permutations("012")))
def test_jflaps_conversion_passes_in_whatever_order_the_nfa_was_drawn(cli, ids):
    cli("show", "example:sipser-n4", "-o", "n.jff")
    subsets = ["13", "2", "23", "3", "123"]
    marks = ["<initial/><final/>", "", "", "", "<final/>"]
    labels = [",".join(ids[int(q) - 1] for q in R) for R in subsets]
    body = [f'<state id="{i}" name="q{i}"><label>{label}</label>{marks[i]}</state>' for i, label in enumerate(labels)]
    for q, a, r in ["0a0", "0b1", "1a2", "1b3", "2a4", "2b3", "3a0", "4a4", "4b2"]:
        body.append(f"<transition><from>{q}</from><to>{r}</to><read>{a}</read></transition>")
    Path("d.jff").write_text(f"<structure><type>fa</type>{''.join(body)}</structure>")
    assert check("n.jff", "d.jff", "subset").ok
