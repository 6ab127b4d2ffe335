"""The promise, on whole spaces: what we write reads back, and so does a plain table, whatever its names collide with."""

import re
from contextlib import suppress
from itertools import product
from pathlib import Path
from random import Random

import pytest

from refimpl import EPSILON, NFA, InputError, counterexample, dump, from_regex, load, pages, parse_regex
from refimpl.formats import Options, files
from refimpl.notation.listing import Listing
from refimpl.sources import parse

NAMES = [
    "0 1 2 3",
    "1 2 3 4",
    "a b c d",
    "p q r s",
    "A B C D",
    "F S X Y",
    "S F Q I",
    "q0 q1 q2 q3",
    "q x e 0",
    "start final a 1",
]
ALPHABETS = ["0 1", "a b", "a", "0", "0 1 2", "F S", "q p", "x y", "a b c"]
ODD = [
    "\\",
    "δ",
    "\\begin{x}",
    "final",
    "$",
    "%",
    "|",
    "(",
    ")",
    "_",
    "<",
    "Q",
    "e",
    "U",
    "*",
    "[",
    "]",
    "`",
    " ",
    "=",
    ":",
]
PROSE = [
    "Homework 3",
    "Here is my table.",
    "Problem 1",
    "Name: student 12",
    "Thanks for reading",
    "I hope it is right.",
]


def read(text, name="-"):
    warnings = []
    return parse(text.encode(), name, Options(warn=warnings.append)).nfa, warnings


def every_nfa(Q, Sigma):
    arrows = list(product(Q, Sigma, Q))
    for chosen in product([False, True], repeat=len(arrows) + len(Q)):
        edges = [arrow for arrow, is_chosen in zip(arrows, chosen, strict=False) if is_chosen]
        F = [q for q, accepts in zip(Q, chosen[len(arrows) :], strict=True) if accepts]
        yield from (NFA.from_edges(edges, q0, F, states=Q, alphabet=Sigma) for q0 in Q)


def random_nfa(rng, alphabets=ALPHABETS):
    Q, Sigma = rng.choice(NAMES).split()[: rng.randint(1, 4)], rng.choice(alphabets)
    Sigma = Sigma.split() if isinstance(Sigma, str) else Sigma
    sizes = rng.choice([[1], [0, 1, 1], [0, 1, 2]])
    labels = [*Sigma, EPSILON] if rng.random() < 0.2 else Sigma
    edges = [(q, a, r) for q in Q for a in labels for r in rng.sample(Q, min(len(Q), rng.choice(sizes)))]
    return NFA.from_edges(edges, rng.choice(Q), rng.sample(Q, rng.randint(1, len(Q))), states=Q, alphabet=Sigma)


def written(N, format):
    return b"".join(files.render(Listing.of(N), format)).decode()


def typed(N, rng):
    """N as a plain table, in any of the ways that the grammar allows."""
    labels = sorted(N.Sigma) + [EPSILON] * any(a is EPSILON for _, a, _ in N.edges())
    nowhere, comma, has_lines = rng.choice(["-", "∅", "{}"]), rng.choice([",", ", "]), rng.random() < 0.4
    start, gap, has_braces = rng.choice(["->", "→", ">"]), rng.choice(["", " "]), rng.random() < 0.3

    def cell(R):
        return nowhere if not R else min(R) if len(R) == 1 and not has_braces else "{" + comma.join(sorted(R)) + "}"

    def first(q):
        marks = "" if has_lines else start * (q == N.q0) + "*" * (q in N.F)
        return marks + gap * bool(marks) + q

    rows = [[rng.choice(["", "", "δ", "State", "Q"]), *("ε" if a is EPSILON else a for a in labels)]]
    rows += [[first(q), *(cell(N.delta[q, a]) for a in labels)] for q in rng.sample(sorted(N.Q), len(N.Q))]
    style = rng.choice(["  ", "  ", " | ", ",", ";", "\t", "markdown"])
    if style == "markdown":
        lines = ["| " + " | ".join(row) + " |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]]
    else:
        lines = [style.join(c.ljust(9 * (len(style) > 1)) for c in row).rstrip(" ") for row in rows]
    return "\n".join(lines + [f"Start: {N.q0}", f"Accept: {', '.join(sorted(N.F))}"] * has_lines)


@pytest.mark.parametrize("format", ["table", "csv", "tsv", "markdown", "json", "mata", "jflap", "dot", "att", "regex"])
@pytest.mark.parametrize(
    ("Q", "Sigma"),
    [
        ("01", "0"),
        ("FS", "F"),
        ("aq", "q"),
        pytest.param("01", "01", marks=pytest.mark.slow),
        pytest.param("pq", "01", marks=pytest.mark.slow),
    ],
)
def test_every_small_machine_reads_back(format, Q, Sigma):
    for N in every_nfa(Q, Sigma):
        back, warnings = read(written(N, format), "n.regex" if format == "regex" else "-")
        assert not warnings and counterexample(N, back) is None, written(N, format)
        assert format in ("att", "regex") or (back.Q, set(back.edges()), back.F) == (N.Q, set(N.edges()), N.F)


@pytest.mark.parametrize("format", ["table", "csv", "tsv", "markdown"])
def test_what_we_write_never_reaches_the_guesser(format):
    rng = Random(0)
    for _ in range(400):
        N = random_nfa(rng, [*ALPHABETS, "if then", "a if then", *(rng.sample(ODD, 2) for _ in range(5))])
        document = files.read(written(N, format), "-", Options())
        assert document and document.nfa == N and not document.doubts.warnings(), written(N, format)


def test_plain_tables_as_people_type_them():
    rng = Random(0)
    for _ in range(2000):
        N = random_nfa(rng)
        text = typed(N, rng)
        assert files.read(text, "-", Options()) and read(text) == (N, []), text


@pytest.mark.parametrize("count", [400, pytest.param(6000, marks=pytest.mark.slow)])
def test_prose_around_a_plain_table_changes_nothing(count):
    rng, same = Random(count), 0
    for _ in range(count):
        N = random_nfa(rng)
        table = (
            typed(N, rng) if rng.random() < 0.7 else written(N, rng.choice(["table", "csv", "markdown"])).rstrip("\n")
        )
        text = rng.choice(["\n", "\n\n"]).join([rng.choice(PROSE[:4]), table, rng.choice(PROSE[3:])])
        with suppress(InputError):
            assert read(text)[0] == N, text
            same += 1
    assert same > 0.98 * count


@pytest.mark.parametrize("name", ["r.regex", "-"])
def test_expressions_with_odd_symbols_read_back(name):
    odd = [a for a in ODD if len(a) == 1]
    for a, b in product(odd, [*odd, "a"]):
        for N in (
            NFA.from_edges([(0, a, 1), (1, b, 0)], 0, [1]),
            NFA.from_edges([(0, a, 1), (1, "a", 1), (1, b, 2)], 0, [2]),
        ):
            back, warnings = read(written(N, "regex"), name)
            assert counterexample(N, back) is None and not warnings, written(N, "regex")


def test_a_word_of_digits_is_an_expression_and_not_att(cli):
    Path("a.txt").write_text("011\n")
    cli("check", "regex:011", "a.txt", "--expect", "regex")


@pytest.mark.parametrize("header", ["a  b  final", "a  b  Subset", "a  b  ε-closure"])
def test_a_word_beside_single_symbols_is_no_plain_heading(header):
    assert files.read(f"δ  {header}\n->*0  0  1  1\n1  1  0  0", "-", Options()) is None


TABLE = "   a  b\n->p  q  p\n*q  q  p\n"


@pytest.mark.parametrize(
    "text",
    [
        "Notes\n" * 600 + TABLE, TABLE + "q ∈ F", "I would use `\\begin{tabular}` here.\n\n" + TABLE,
        "I would use \\begin{tabular} here.\n\n" + TABLE, "x" + "-" * 100_000 + "\n" + TABLE,
        "\\url{http://example.org/a%20b} \\begin{tabular}{c|cc} & a & b \\\\ →p & q & p \\\\ *q & q & p \\end{tabular}",
        "Notes\n" * 600 + "Answer: (a|b)*a", "R = " + "aa | " * 1500 + "(a|b)*a",
    ],
    ids=range(8),
)  # fmt: skip
def test_no_text_is_cut_or_hides_the_answer(text):
    assert counterexample(read(text)[0], from_regex(parse_regex("(a|b)*a"))) is None


def test_the_end_of_a_long_line_counts(cli):
    Path("a.txt").write_text(TABLE + "\n" + "We count the letters. " * 500 + "p is accepting too.")
    assert "line 5" in cli("check", "regex:(a|b)*a", "a.txt", status=2).stdout


def test_a_long_page_is_refused_by_name_and_can_be_read_anyway(cli, monkeypatch):
    monkeypatch.setattr(pages, "MAX_PAGE", 20)
    Path("a.txt").write_text("My table\n" + TABLE)
    assert re.search("up to 20 characters.*--from table", cli("show", "a.txt", status=2).stderr)
    cli("show", "a.txt", "--from", "table")
    dump(load("example:kth-from-end-9"), "plain.txt")
    cli("show", "plain.txt")


@pytest.mark.parametrize(
    ("transition", "advice", "fixed"),
    [('["p", "eps", "p"]', 'write "" for ε', '["p", "", "p"]'),
     ('{"from": "p", "with": "a", "to": "p"}', 'the key "with" is not known', '{"from": "p", "symbol": "a", "to": "p"}')],
)  # fmt: skip
def test_json_advice(transition, advice, fixed):
    text = '{"alphabet": ["a"], "start": "p", "accept": ["p"], "transitions": [%s]}'
    with pytest.raises(InputError, match=advice):
        read(text % transition)
    assert len(read(text % fixed)[0].edges()) == 1
