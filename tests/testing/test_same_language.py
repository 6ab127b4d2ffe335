"""What `assert_same_language` passes, what it catches, and what it says then."""

import re
import traceback

import pytest
from crosshair.tracers import is_tracing

from refimpl import DFA, EPSILON, NFA, determinize, determinize_reachable
from refimpl.testing import assert_same_language, same_language, time_limit
from tests.classic_mistakes import MISTAKES, ONE_OF_EACH_PART, determinize_with
from tests.sweeps import by_default
from tests.testing import functions

BRIEFLY = {"max_states": 2, "methods": ["hypothesis"]}


def failure_of(function, **settings):
    with pytest.raises(AssertionError) as raised:
        assert_same_language(function, **settings)
    return raised.value


def nfa_in(failure):
    """The NFA of a failure, as it is when pasted."""
    return eval(re.search("(?m)^NFA: (.*)", str(failure))[1], {"NFA": NFA, "EPSILON": EPSILON})


def test_the_core_passes_and_each_count_is_of_nfas_that_differ():
    given = []
    checked = assert_same_language(lambda N: given.append(N) or determinize(N))
    assert [each.method for each in checked] == ["exhaustive", "hypothesis", "crosshair"]
    for each in checked:
        its_own, given = given[: each.nfas], given[each.nfas :]
        assert len({(N, frozenset(N.edges())) for N in its_own}) == each.nfas > 500
        assert (each.max_states, each.max_length) == (8, 4) and str(each).isascii()
        assert max(len(N.Q) for N in its_own) == (4 if each.method == "crosshair" else 8)
        assert all(len(set(map(type, N.Q))) == 1 for N in its_own)
    assert not given


def test_one_state_allows_few_nfas():
    (checked,) = assert_same_language(determinize, max_states=1, methods=["hypothesis"])
    assert 10 < checked.nfas <= 4 + 8 + 16  # With no symbol, with a, and with a and b.


@pytest.mark.parametrize("function", by_default(functions.RIGHT, *functions.BY_DEFAULT))
@pytest.mark.parametrize("max_states", by_default([2, 8], 2))
def test_right_code_passes(function, max_states):
    methods = same_language.METHODS if max_states == 8 else ["hypothesis", "crosshair"]
    assert len(assert_same_language(function, max_states=max_states, methods=methods)) == len(methods)


@pytest.mark.parametrize("max_states", by_default([2, 40], 2))
def test_wide_bounds_pass(max_states):
    assert assert_same_language(determinize_reachable, max_states=max_states, max_length=10**9)


@pytest.mark.parametrize("slip", by_default(functions.SLIPS, "takes '?' for ε", "joins names with ','"))
def test_the_slips_that_verify_is_aimed_at_are_caught(slip):
    N = nfa_in(failure_of(functions.SLIPS[slip], methods=["exhaustive"]))
    assert len(N.Q) <= (8 if "subsets" in slip else 3)


@pytest.mark.slow
def test_a_larger_bound_brings_in_the_large_families():
    in_a_byte = functions.with_subsets(256)
    assert assert_same_language(in_a_byte, methods=["exhaustive"])
    assert len(determinize_reachable(nfa_in(failure_of(in_a_byte, max_states=300))).Q) > 256


def test_a_difference_on_a_long_word_is_found():
    failure = failure_of(determinize_with("∅ leads to the start"), max_length=0, **BRIEFLY)
    assert re.search("(?m)^word: [ab]{2}$", str(failure))


@pytest.mark.parametrize("method", same_language.METHODS)
@pytest.mark.parametrize("mistake", by_default(MISTAKES, *ONE_OF_EACH_PART))
def test_each_method_alone_catches_each_mistake(monkeypatch, mistake, method):
    if "never ends" in mistake:
        monkeypatch.setattr(time_limit, "MAX_SECONDS", 1)
    failure = failure_of(determinize_with(mistake), methods=[method])
    N = nfa_in(failure)
    assert f"method: {method}" in str(failure) and "note:" not in str(failure)
    if "never ends" in mistake:
        assert str(failure).startswith("time limit")
        return
    assert str(failure).startswith("L(D) = L(N) fails")
    assert len(N.Q) <= (4 if mistake == "E takes two ε-moves" else 3) and len(N.edges()) <= 3
    if mistake != "a subset is missing":
        D, w = determinize_with(mistake)(N), re.search("word: (.*)", str(failure))[1].strip("ε")
        assert D.accepts(w) != N.accepts(w) and all(line in str(failure) for line in repr(D).splitlines())


@pytest.mark.parametrize(
    ("function", "passes", "fails"),
    [
        (determinize, ["subset", "powerset"], {}),
        (functions.numbered_powerset, ["subset", "powerset"], {}),
        (determinize_reachable, ["subset"], {"powerset": "is missing"}),
        (functions.minimal, ["dfa"], {"subset": "should go to", "powerset": "P(Q) has"}),
        (functions.wrong_on_unreachable_subsets, ["dfa"], {"subset": "should accept", "powerset": "should accept"}),
    ],
)
@pytest.mark.parametrize("settings", by_default([BRIEFLY, {}], BRIEFLY), ids=["briefly", "in-full"])
def test_the_construction_itself(function, passes, fails, settings):
    for expect in passes:
        assert assert_same_language(function, expect=expect, **settings)
    for expect, said in fails.items():
        failure = str(failure_of(function, expect=expect, **settings))
        assert failure.startswith("the language is right") and said in failure


@pytest.mark.parametrize("method", same_language.METHODS)
def test_skip_holds_in_every_method_and_in_shrinking(method):
    forgetful = determinize_with("E takes no ε-move")
    (checked,) = assert_same_language(forgetful, max_states=2, skip=["epsilon"], methods=[method])
    assert checked.bound.endswith("tagged epsilon")
    assert nfa_in(failure_of(determinize_with("R ∩ F = ∅"), skip=["empty-alphabet"], methods=[method])).Sigma


def test_a_function_that_takes_only_strings_is_told_how_to_say_so():
    def unannotated(N):
        return functions.for_strings(N)

    assert "annotate it with NFA[str]" in str(failure_of(unannotated))
    assert assert_same_language(unannotated, max_states=2, skip=["integer-names"], methods=["crosshair"])


def test_caches_stay_on_under_crosshair():
    assert "word:" in str(failure_of(functions.changing_a_cached_set, methods=["crosshair"]))


def test_a_failure_under_tracing_alone_does_not_count():
    calls = []
    (checked,) = assert_same_language(
        lambda N: calls.append(is_tracing()) or (None if is_tracing() else determinize(N)),
        max_states=1,
        methods=["crosshair"],
    )
    assert calls == [True, False] * checked.nfas != []


@pytest.mark.parametrize("make", [functions.keeping_accepting_states, functions.keeping_delta])
def test_a_fault_that_needs_earlier_calls_is_said_to(make):
    assert re.search("note: .* earlier calls", str(failure_of(make())))


def test_an_exception_has_the_users_own_traceback():
    def raising(N):
        return {}[N.q0]

    failure = failure_of(raising)
    assert "raises KeyError" in str(failure) and failure.__context__ is None
    assert [frame.name for frame in traceback.extract_tb(failure.__cause__.__traceback__)] == ["raising"]


@pytest.mark.parametrize(
    ("function", "said"),
    [
        (lambda N: N, "returns NFA"),
        (lambda N: DFA({0}, {"z"}, {(0, "z"): 0}, 0, {0}), "the DFA accepts it"),
        (functions.partial, "add a trap state"),
        (lambda N: determinize(N, max_subsets=2), "size limit.*lower max_states"),
    ],
)
def test_what_is_no_dfa_for_the_language_fails(function, said):
    assert re.search(said, str(failure_of(function)))


def test_lowering_max_states_cures_a_size_limit():
    assert assert_same_language(lambda N: determinize(N, max_subsets=2), max_states=1)


def test_nothing_is_skipped_in_silence(monkeypatch):
    bad = [{"methods": []}, {"methods": ["z3"]}, {"max_states": 0}, {"max_length": -1}, {"expect": "nfa"}]
    for arguments in [*bad, {"skip": ["typo"]}, {"skip": ["integer-names"]}]:
        with pytest.raises(ValueError, match="give"):
            assert_same_language(functions.for_integers, **arguments)
    monkeypatch.setattr(same_language, "find_spec", lambda name: None)
    with pytest.raises(ImportError, match=r"refimpl\[crosshair\]"):
        assert_same_language(determinize)
    assert len(assert_same_language(determinize, max_states=1, methods=["exhaustive", "hypothesis"])) == 2
