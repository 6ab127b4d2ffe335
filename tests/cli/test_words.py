"""Checking a model that was written from a question in English."""

import re
from itertools import islice

import pytest
from hypothesis import given
from hypothesis import strategies as st

from refimpl import NFA, confirmed, dump, load, parse_regex
from refimpl.strategies import nfas
from refimpl.testing import assert_language
from refimpl.testing.spaces import words


@given(nfas(), st.integers(1, 12), st.booleans())
def test_the_first_words(N, count, accepted):
    found = confirmed.first_words(N, count, accepted)
    short = sorted((tuple(w) for w in words(N.Sigma, 5) if N.accepts(w) == accepted), key=lambda w: (len(w), w))
    assert [w for w in found if len(w) <= 5] == list(islice(short, count))


def test_the_command(cli):
    assert cli("words", "example:kth-from-end-60", "--count", 2).stdout.split() == ["a" * 60, "a" * 59 + "b"]
    assert cli("words", "regex:(a|b){0,59}", "--rejected").stdout.split()[0] == "a" * 60
    assert cli("words", "regex:a*", "--rejected", "--alphabet", "ab", "--count", 3).stdout.split() == ["b", "ab", "ba"]
    finite = cli("words", "regex:a|ε")
    assert finite.stdout == "ε\na\n" and "no other word" in finite.stderr


def test_past_the_limit_a_lower_count_works(cli, monkeypatch):
    monkeypatch.setattr("refimpl.engine.enumeration.MAX_KEPT", 5000)
    assert "lower --count" in cli("words", "example:kth-from-end-60", "--count", 100, status=2).stderr
    cli("words", "example:kth-from-end-60", "--count", 1)


def test_assert_language():
    assert_language(load("example:ends-aa"), lambda w: w.endswith("aa"))
    assert_language(parse_regex("(ab)*"), re.compile("(ab)*").fullmatch)
    assert_language(parse_regex("a{0,10}"), lambda w: True)
    with pytest.raises(AssertionError, match=r"rejects 'a{11}'"):
        assert_language(parse_regex("a{0,10}"), lambda w: True, max_length=11)
    with pytest.raises(AssertionError, match="rejects 'aab', but the predicate is True"):
        assert_language(load("example:ends-aa"), lambda w: "aa" in w)


def test_what_assert_language_refuses():
    with pytest.raises(ValueError, match="'if' has several characters"):
        assert_language(NFA.from_edges([(0, "if", 0)], 0, [0]), bool)
    with pytest.raises(ValueError, match="no word"):
        assert_language(parse_regex("a"), bool, -1)
    with pytest.raises(ValueError, match=r"too many words.*max_length to 4"):
        assert_language(parse_regex("[a-z]*"), lambda w: True)
    assert_language(parse_regex("[a-z]*"), lambda w: True, 4)


def test_an_expression_is_dumped_as_it_is_or_as_its_nfa(tmp_path):
    for name in "r.regex", "r.jff":
        dump(parse_regex("a* ∪ a*"), tmp_path / name)
        assert_language(load(tmp_path / name), lambda w: True)
    assert (tmp_path / "r.regex").read_text("utf-8") == "a* ∪ a*\n"
