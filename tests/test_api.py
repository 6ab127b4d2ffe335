"""The Python API cannot mislead: each function takes what another returns, or names the call to make first."""

import re
from importlib.metadata import version
from pathlib import Path

import pytest

import refimpl
from refimpl import DFA, EPSILON, NFA, InputError, check, counterexample, engine, load, parse_regex, star
from refimpl.explain import explain, picture
from refimpl.testing import assert_language

N = NFA.from_edges([(0, "a", 0), (0, "b", 0), (0, "a", 1)], 0, [1])
VALUES = {
    "NFA": N,
    "DFA of subsets": refimpl.determinize_reachable(N),
    "DFA of numbers": DFA({0, 1}, {"a", "b"}, {(q, a): int(a == "a") for q in (0, 1) for a in "ab"}, 0, {1}),
    "NumberedDFA": engine.determinize(N),
    "Regex": parse_regex("(a|b)*a"),
}
FIRST_CALLS = {
    "as_nfa": refimpl.as_nfa, "determinize_reachable": refimpl.determinize_reachable, "from_regex": refimpl.from_regex,
    "to_regex": refimpl.to_regex, "quintuple": lambda D: D.quintuple(),
}  # fmt: skip


def dumped(M):
    refimpl.dump(M, "m.json")
    return load("m.json")


# Each keeps the language.
FUNCTIONS = {
    **{name: getattr(refimpl, name) for name in ["as_nfa", "determinize", "determinize_reachable", "from_regex", "minimize", "remove_epsilon", "to_regex", "load"]},
    **{f"engine.{name}": getattr(engine, name) for name in ["determinize", "minimize", "from_regex", "to_regex"]},
    "union": lambda M: refimpl.union(M, M), "intersect": lambda M: refimpl.intersect(M, M), "dump": dumped,
    "concatenate": lambda M: refimpl.concatenate(star(M), M),
    "reverse": lambda M: refimpl.reverse(refimpl.reverse(M)),
    "complement": lambda M: refimpl.complement(refimpl.complement(M)),
    "counterexample": lambda M: N if counterexample(M, M) is None else None,
    "engine.counterexample": lambda M: N if engine.counterexample(M, M) is None else None,
    "check": lambda M: N if check(M, M, "any") else None,
    "explain": lambda M: explain(M).render() and picture(M).svg and N,
    "assert_language": lambda M: assert_language(M, lambda w: w.endswith("a"), 3) or N,
}  # fmt: skip


def following_advice(function, value, calls_left=3):
    try:
        return function(value)
    except (TypeError, KeyError) as error:
        for name in re.findall("|".join(FIRST_CALLS), str(error)) if calls_left else ():
            try:
                return following_advice(
                    function, following_advice(FIRST_CALLS[name], value, calls_left - 1), calls_left - 1
                )
            except (TypeError, KeyError, AttributeError):
                continue
        raise


@pytest.mark.parametrize("kind", VALUES)
@pytest.mark.parametrize("name", FUNCTIONS)
def test_each_function_works_or_names_the_call_to_make_first(name, kind, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert check(N, following_advice(FUNCTIONS[name], VALUES[kind]), "any")


def test_only_a_pass_is_true():
    results = [check("example:ends-aa", answer, "regex") for answer in ["regex:(a|b)*aa", "regex:b", "regex:("]]
    assert [(result.verdict, bool(result)) for result in results] == [("PASS", True), ("FAIL", False), ("ERROR", False)]
    with pytest.raises(TypeError, match="load"):
        check(N, results[0])


def test_a_machine_within_an_expression_is_never_written_as_one():
    with pytest.raises(TypeError, match="to_regex"):
        str(refimpl.Star(N))


@pytest.mark.parametrize(
    "call", [lambda: load("regex:a+b", plus="Union"), lambda: check(N, N, at_most=-1), lambda: check(N, N, at_most=1.5)]
)
def test_a_setting_that_means_nothing_is_refused(call):
    with pytest.raises(InputError):
        call()


@pytest.mark.parametrize("start", [None, 0, False, "", ()])
def test_a_state_is_anything_hashable(start):
    delta = {(q, a): "yes" if a == "a" else start for q in (start, "yes") for a in "ab"}
    assert check(N, DFA({start, "yes"}, {"a", "b"}, delta, start, {"yes"}), "subset")


def test_the_error_for_an_empty_label_names_epsilon():
    with pytest.raises(ValueError, match="EPSILON"):
        NFA.from_edges([("p", "", "q")], "p", ["q"])
    assert NFA.from_edges([("p", EPSILON, "q")], "p", ["q"]).accepts("")


def test_states_that_are_spelt_alike_stay_apart_in_a_lesson():
    lesson = explain(star(NFA.from_edges([(1, "a", "1")], 1, ["1"])))
    assert "<svg" in lesson.render("html") and r"(1,\"1\")" in lesson.render()


def test_repr_and_version():
    assert repr(engine.determinize(load("example:kth-from-end-9"))).startswith("<NumberedDFA: 512 states")
    assert refimpl.__version__ == version("refimpl") and f"{refimpl.__version__}" in Path(__file__).parents[1].joinpath(
        "docs/api.md"
    ).read_text("utf-8")
