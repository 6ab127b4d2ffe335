"""Reading a page: sets of typed answers, and the rules as properties of random pages."""

from random import Random

import pytest

from refimpl import NFA, load
from tests.grade.random_pages import (
    BESIDE_A_TABLE,
    CHANGING,
    FORMS,
    HIDDEN,
    ONE_MORE_MOVE,
    REMARKS,
    WORKING,
    as_table,
    drawn,
    dressed,
    verdict,
)
from tests.grade.typed_answers import SETS, outcomes


@pytest.mark.parametrize("path", SETS, ids=lambda path: path.stem)
def test_each_typed_answer_keeps_its_verdict(path):
    found = list(outcomes(path))
    assert found and [(text, result) for outcome, pinned, text, result, _ in found if outcome != pinned] == []


@pytest.mark.parametrize("seed", range(2))
def test_decoration_and_working_never_reverse_the_verdict_on_a_machine(seed, tmp_path):
    rng, wrong = Random(seed), []
    for _ in range(300):
        N, delta, words = drawn(rng)
        question = rng.choice([N, NFA.from_edges(N.edges(), N.q0, N.Q - N.F)])
        form, markup = rng.choice(FORMS), rng.choice(list(HIDDEN))
        body = form(N, delta, markup, lambda: rng.choice(REMARKS) if rng.random() < 0.2 else "")
        text = dressed(rng, body, rng.sample(WORKING + BESIDE_A_TABLE * (form is as_table), 3), markup, words)
        result = verdict(question, text, markup, tmp_path)
        assert result.ok == (question is N) and not result.warnings, f"{text}\n{result.problems}"
        assert result.verdict != "ERROR" or result.unread, text
        wrong += [] if question is N else [result.verdict]
    assert wrong.count("FAIL") >= 0.1 * len(wrong) > 0  # Most of this working names a state, and so is unread.


@pytest.mark.parametrize("seed", range(2))
def test_a_line_that_changes_a_machine_never_leaves_the_old_pass(seed, tmp_path):
    rng = Random(seed)
    for _ in range(300):
        N, delta, words = drawn(rng)
        form, markup = rng.choice(FORMS), rng.choice(list(HIDDEN))
        line = rng.choice(CHANGING + ONE_MORE_MOVE * (form is not as_table))
        text = dressed(rng, form(N, delta, markup, str), [line, rng.choice(WORKING)], markup, words)
        assert not verdict(N, text, markup, tmp_path).ok, text


BARE = {
    "txt": ["{}", "R = {}", "{}  // mine"],
    "md": ["`{}`", "```\n{}\n```", "**Regex:** `{}`"],
    "tex": ["${}$", r"\[ {} \]"],
}
CALLED = ["Answer: {}", "Final answer:\n{}", "So my answer is {}, since that covers it."]
AROUND_ONE = [
    "Problem 2",
    "I built it from the inside out.",
    "L = {{w | w has the pattern}}",
    "Examples: 00, 100",
    "{part} matches any prefix.",
]
SCRATCH = ["First try: {other}", "{other}", "I began with {other} and then saw the mistake."]


@pytest.mark.parametrize("right", [True, False])
def test_working_never_reverses_the_verdict_on_an_expression(right, tmp_path):
    rng, failed = Random(0), 0
    R, other = ("(0|1)*00", "(0|1)*0") if right else ("(0|1)*0", "(0|1)*00")
    for _ in range(200):
        markup, is_called = rng.choice(list(HIDDEN)), rng.random() < 0.5
        body = rng.choice(CALLED if is_called else BARE[markup]).format(R)
        extra = rng.sample(AROUND_ONE, 2)
        text = dressed(rng, body, extra, markup, {"part": "(0|1)*", "n": other, "o": other})
        if is_called and markup != "tex":
            text = f"{rng.choice(SCRATCH).format(other=other)}\n\n{text}"
        result = verdict("regex:(0|1)*00", text, markup, tmp_path, "regex")
        assert result.ok == right and not result.warnings, f"{text}\n{result.problems}"
        assert result.verdict != "ERROR" or result.unread, text
        failed += result.verdict == "FAIL"
    assert right or failed >= 0.5 * 200


@pytest.mark.parametrize("body", [*BARE["txt"], *BARE["md"], *CALLED])
@pytest.mark.parametrize("other", ["(0|1)*0", "0*00", "((0|1)*00)*"])
def test_a_line_that_changes_an_expression_never_leaves_the_old_pass(body, other, tmp_path):
    lines = ["Final answer: {}", "No wait, it is {}", "Actually {} is what I meant", "{} is the answer", "`{}` (final)"]
    for line in lines + ["{}", "or perhaps {}", "Simplified: {}"] * (body not in CALLED and "```" not in body):
        text = f"{body.format('(0|1)*00')}\n\n{line.format(other)}"
        assert not verdict("regex:(0|1)*00", text, "md", tmp_path, "regex").ok, text


EMPTY = "regex:∅(a|b)"
NOTHING_MARKED = "| δ | a | b |\n|-|-|-|\n| →p | q | p |\n| {} | q | p |\n{}"


@pytest.mark.parametrize(
    ("name", "below"), [("**q**", ""), ("q ✓", ""), ("((q))", ""), ("<u>q</u>", ""), ("q", "\nGoal: q")]
)
def test_a_mark_that_is_not_known_does_not_pass_for_the_empty_language(name, below, tmp_path):
    assert verdict(EMPTY, NOTHING_MARKED.format("q", ""), "md", tmp_path).ok
    assert verdict(EMPTY, NOTHING_MARKED.format(name, below), "md", tmp_path).verdict == "ERROR"


@pytest.mark.parametrize(("text", "meant"), [("(a)(b) a*", "aba*"), ("(abba) b*", "abbab*"), ("3(c). b*a", "b*a")])
def test_only_the_number_of_a_question_is_dropped(text, meant, tmp_path):
    assert verdict(f"regex:{meant}", text, "txt", tmp_path, "regex").ok


def test_with_no_alphabet_nothing_is_taken_for_a_remark():
    assert load("regex:x* (Abc)").accepts("xAbc")
