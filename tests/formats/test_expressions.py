"""Expressions as text: what is read, what is refused by name, the limits, and what is written."""

import re
from contextlib import suppress
from random import Random

import pytest
from hypothesis import given

from refimpl import InputError, counterexample, dump, from_regex, load, parse_regex
from refimpl.formats import Options, files
from refimpl.notation.listing import Listing
from refimpl.sources import parse
from refimpl.strategies import nfas, regexes
from refimpl.testing.spaces import words


@pytest.mark.parametrize(
    ("text", "python"),
    [
        ("(ab ∪ a)*", "(ab|a)*"), ("a ∘ b | λ", "ab|"), ("()a?", "a?"), ("a∅ ∪ b", "b"), ("Σ*b", "[abc]*b"),
        ("[a-b]c", "[ab]c"), ("a+", "a+"), ("(a+)b", "a+b"), ("a+b | c", "a+b|c"), ("a{2}", "aa"), ("a{2,}", "aaa*"),
        ("(ab?){1,3}", "(ab?){1,3}"), ("a{0}", ""), ("a{0,4}", "a{0,4}"), (r"\ab", "ab"),
    ],
)  # fmt: skip
def test_syntax(text, python):
    R = parse_regex(text, alphabet="abc")
    assert all(R.matches(w) == bool(re.fullmatch(python, "".join(w))) for w in words(set("abc"), 5))


def test_plus():
    assert parse_regex("a+b", plus="union") == parse_regex("a ∪ b")
    assert parse_regex("a+b", plus="repeat") == parse_regex("(aa*)b")
    jflap = b"<structure><type>re</type><expression>(a+b)*+!</expression></structure>"
    assert counterexample(parse(jflap, "-", Options()).nfa, load("regex:[ab]*")) is None


@pytest.mark.parametrize(
    ("text", "at", "cause"),
    [
        ("a.b", 2, "wildcard"), ("^a", 1, "anchor"), (r"a\d", 2, "class"), ("(?=a)", 1, "look-around"),
        (r"(a)\1", 4, "back-reference"), ("[^a]", 1, "negated"), ("a+?", 2, "lazy"), ("a*+", 3, "possessive"),
        ("a+b", 2, "plus="), ("Σ*", 1, "alphabet="), ("a(b", 2, "not closed"), ("ab)", 3, "closes no"),
        ("a||b", 2, "each side"), ("*a", 1, "nothing to repeat"), ("a{3,2}", 2, "backwards"), ("", 1, "empty"),
        ("1{0,1}*", 2, "not a set"), (r"a \cup b", 3, "LaTeX"), ("(a{999}){999}", 9, "limit"),
        ("a" + "*" * 300, 252, "limit"),
    ],
)  # fmt: skip
def test_refusals_point_at_the_character(text, at, cause):
    with pytest.raises(InputError, match=f"^character {at}: .*{cause}"):
        parse_regex(text)


@pytest.mark.parametrize("text", ["(a U b)*", "(a ∪ b ∪ eps)*", "(a|b|e)*"])
def test_with_no_question_a_letter_that_looks_like_a_sign_is_a_doubt(cli, text):
    assert "looks like" in cli("show", f"regex:{text}").stderr
    for flag in ["--loose-labels"], ["--alphabet", "a,b"]:
        assert cli("show", f"regex:{text}", *flag).stdout.split()[:4] == ["δ", "a", "b", "ε"]
    with pytest.warns(UserWarning, match="looks like"):
        parse_regex(text)


@given(regexes())
def test_the_reader_builds_the_nfa_of_lemma_1_55(R):
    R = parse_regex(str(R))
    ours, book = load(f"regex:{R}"), from_regex(R)
    assert (len(ours.Q), len(ours.edges()), len(ours.F)) == (len(book.Q), len(book.edges()), len(book.F))
    assert counterexample(ours, book) is None


@given(nfas(5, "eU*") | nfas(5, "a ε") | nfas(5, "eps"))
def test_what_is_written_reads_back_with_no_doubt(N):
    warnings = []
    back = parse(b"".join(files.render(Listing.of(N), "regex")), "x.regex", Options(warn=warnings.append))
    assert counterexample(N, back.nfa) is None and not warnings


def test_long_expressions_overflow_nothing(tmp_path):
    word = "".join(Random(0).choices("ab", k=10_000))
    dump(load(f"regex:{'(' * 5000}{word}{')' * 5000}"), tmp_path / "long.regex")
    assert (tmp_path / "long.regex").read_text() == word + "\n"
    deep = parse_regex("(a" * 124 + ")*" * 124)
    assert deep.matches("aaa") and deep == parse_regex(str(deep))


def test_garbage_gives_only_input_errors():
    rng, read = Random(0), 0
    for _ in range(5000):
        with suppress(InputError):
            read += bool(parse_regex("".join(rng.choices(r"aaab()()[]{}|∪*+?,-\12εΣ∘ ", k=rng.randrange(9)))))
    assert read > 200
