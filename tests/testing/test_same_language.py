"""`assert_same_language` and the strategies, as someone with a `determinize` of their own uses them."""

import json
import re
from threading import Thread

import pytest

from refimpl import DFA, determinize, determinize_reachable, from_dict
from refimpl.testing import assert_same_language, claims, same_language
from tests.classic_mistakes import MISTAKES, determinize_with, found_by_the_obvious_test
from tests.sweeps import sampled


def test_the_core_passes_and_the_bounds_are_returned():
    checked = assert_same_language(determinize)
    assert [each.method for each in checked] == ["exhaustive", "hypothesis", "crosshair"]
    assert all(each.nfas > 500 and (each.max_states, each.max_length) == (4, 4) for each in checked)
    assert "NFAs of 3 states" in str(checked[0])


@pytest.mark.parametrize("max_states", [1, 6])
def test_other_bounds(max_states):
    sizes = set()
    methods = same_language.METHODS if max_states < 3 else ["hypothesis"]
    assert_same_language(
        lambda N: sizes.add(len(N.Q)) or determinize_reachable(N), max_states=max_states, max_length=1, methods=methods
    )
    assert max(sizes) == max_states


@pytest.mark.parametrize("method", same_language.METHODS)
@pytest.mark.parametrize("mistake", sampled(MISTAKES, every=11))
def test_each_method_alone_catches_each_mistake(monkeypatch, mistake, method):
    if "never ends" in mistake:
        monkeypatch.setattr(claims, "MAX_SECONDS", 1)
    with pytest.raises(AssertionError, match=r"L\(D\) = L\(N\) fails") as failure:
        assert_same_language(determinize_with(mistake), methods=[method])
    N = from_dict(json.loads(str(failure.value).partition("NFA:  ")[2]))
    assert len(N.Q) <= (4 if mistake == "E takes two ε-moves" else 3) and len(N.edges()) <= 3
    if word := re.search("word: (.*)", str(failure.value)):
        w = word[1].strip("ε")
        assert determinize_with(mistake)(N).accepts(w) != N.accepts(w)


@pytest.mark.parametrize(
    ("function", "said"),
    [
        (lambda N: N, "returns NFA"), (lambda N: N.delta[0], "raises KeyError"),
        (lambda N: DFA({0}, {"z"}, {(0, "z"): 0}, 0, {0}), "the DFA accepts it"),
    ],
)  # fmt: skip
def test_what_is_no_dfa_for_the_language_fails(function, said):
    with pytest.raises(AssertionError, match=said):
        assert_same_language(function)


def test_an_endless_function_is_stopped_in_any_thread(monkeypatch):
    monkeypatch.setattr(claims, "MAX_SECONDS", 0.5)
    said = []

    def run():
        try:
            assert_same_language(determinize_with("E never ends on a cycle"), methods=["exhaustive"])
        except AssertionError as failure:
            said.append(str(failure))

    thread = Thread(target=run)
    thread.start()
    thread.join()
    assert "does not end" in said[0]


def test_nothing_is_skipped_in_silence(monkeypatch):
    for arguments in {"methods": []}, {"methods": ["z3"]}, {"max_states": 0}, {"max_length": -1}:
        with pytest.raises(ValueError, match="give"):
            assert_same_language(determinize, **arguments)
    monkeypatch.setattr(same_language, "find_spec", lambda name: None)
    with pytest.raises(ImportError, match=r"refimpl\[crosshair\]"):
        assert_same_language(determinize)
    assert len(assert_same_language(determinize, max_states=1, methods=["exhaustive", "hypothesis"])) == 2


@pytest.mark.parametrize("seeds", [range(1), pytest.param(range(10), marks=pytest.mark.slow)])
@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_obvious_hypothesis_test_finds_each_mistake(mistake, seeds):
    assert sum(found_by_the_obvious_test(mistake, number) is not None for number in seeds) >= 0.9 * len(seeds)


def test_what_it_finds_shrinks():
    N = found_by_the_obvious_test("E takes one ε-move", 0, shrinks=True)
    assert len(N.Q) == 3 and len(N.edges()) <= 4
