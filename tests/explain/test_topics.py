"""The other topics: what each page says must be so."""

import re
from html import unescape

import pytest
from hypothesis import given, settings

from refimpl import NFA, InputError, counterexample, determinize_reachable, from_regex, load, minimize, parse_regex
from refimpl.explain import explain, picture, to_regex
from refimpl.explain import from_regex as worked
from refimpl.explain.blocks import Diagram, Expressions
from refimpl.strategies import nfas, regexes
from tests.explain.machines import N4

SIGNS = NFA.from_edges(
    [("<b>$", "<", "start"), ("start", "%", "end"), ("end", "\\", "<b>$"), ("end", "_", "end")], "<b>$", ["end"]
)


def drawn(listing):
    return NFA.from_edges(listing.edges(), listing.start, listing.accept)


@settings(max_examples=40)
@given(regexes())
def test_each_subexpression_has_its_nfa_and_keeps_its_names(R):
    blocks = list(worked.blocks(R))
    texts = [block.lines[0][1] for block in blocks if isinstance(block, Expressions)][1:]
    listings = [block.listing for block in blocks if isinstance(block, Diagram)]

    def named(listing):
        return {(listing.names[i], a, listing.names[j]) for i, a, j in listing.edges()}

    for text, listing in zip(texts, listings, strict=True):
        assert counterexample(from_regex(parse_regex(text)), drawn(listing)) is None
        assert named(listing) <= named(listings[-1])
    assert texts[-1] == str(R)


@settings(max_examples=40)
@given(nfas(4))
def test_every_gnfa_has_the_language(N):
    text = re.sub(r"\n {8}(?=([=∪] )?)", lambda sign: " " if sign[1] else "", explain(N, topic="to-regex").render())
    assert text.count("Rip out") == len(N.Q)
    assert counterexample(N, from_regex(parse_regex(text.rpartition("R = ")[2]))) is None
    for long, short in re.findall(r"δ′.*? = (.*) = (.*)", text):
        assert counterexample(from_regex(parse_regex(long)), from_regex(parse_regex(short))) is None


@settings(max_examples=40)
@given(nfas(4))
def test_each_mark_tells_its_pair_apart_in_its_round(N):
    explanation = explain(N, topic="minimize")
    D, M = (block.listing for block in explanation._handout.blocks if isinstance(block, Diagram))
    assert counterexample(N, drawn(M)) is None and len(M) == len(minimize(determinize_reachable(N)).Q)
    for k, said in enumerate(re.split(r"Round \d+:", explanation.render())[1:]):
        for p, q, w in re.findall(r"\((\w+), (\w+)\) -.*mark it (\w+)", said):
            p_accepts, q_accepts = (NFA.from_edges(D.edges(), D.names.index(r), D.accept).accepts(w) for r in (p, q))
            assert len(w) == k and p_accepts != q_accepts


@pytest.mark.parametrize(
    ("given", "topic"), [(parse_regex(r"(\<b|\%\\)*|∅|ε"), "from-regex"), (SIGNS, "to-regex"), (SIGNS, "minimize")]
)
def test_names_stay_text_in_every_format(given, topic, compiled, tmp_path):
    explanation = explain(given, topic=topic)
    page = explanation.render("html")
    assert "<svg" in page and "<b>" not in page and "<script" not in page and "%" in unescape(page)
    assert explanation.render("markdown").startswith("# ")
    (tmp_path / "e.tex").write_text(explanation.render("latex"))
    assert "tikzpicture" in explanation.render("latex") and "Overfull" not in compiled()


@pytest.mark.parametrize(
    ("source", "topic", "said", "instead"),
    [
        ("regex:a{40}", "from-regex", "up to 60", "show"), ("example:sipser-n4", "from-regex", "an automaton", "explain --topic to-regex"),
        ("example:kth-from-end-40", "to-regex", "up to 15", "show --to regex"), ("example:kth-from-end-5", "minimize", "up to 20", "minimize"),
    ],
)  # fmt: skip
def test_limits_and_their_fixes(cli, source, topic, said, instead):
    message = cli("explain", source, "--topic", topic, status=2).stderr
    assert said in message and instead.split()[-1] in message
    cli(*instead.split(), source)


def test_the_books_examples():
    built = re.findall(r"N\d+ for (.*)", explain(parse_regex("(a|b)*aba"), topic="from-regex").render())
    assert built == ["a", "b", "a ∪ b", "(a ∪ b)*", "a", "b", "ab", "a", "aba", "(a ∪ b)*aba"]
    ripped = explain(load("example:sipser-1-68"), topic="to-regex").render()
    assert re.findall("Rip out (.*)", ripped) == ["1", "2", "3"]
    assert ripped.endswith("R = (a(aa ∪ b)*ab ∪ b)((ba ∪ a)(aa ∪ b)*ab ∪ bb)*((ba ∪ a)(aa ∪ b)* ∪ ε) ∪ a(aa ∪ b)*\n")


@pytest.mark.parametrize(
    ("parts", "rules"),
    [
        (["a", "b", "a", "b"], []), (["ε", "a", "a", "ε"], ["ε ∘ R = R", "R*R ∪ ε = R*"]),
        (["a", "a", "ε", "ε"], ["R ∘ ε = R", "RR* ∪ ε = R*"]), (["a", "b|ε", "a", "∅"], ["(R ∪ ε)* = R*", "R ∪ ∅ = R"]),
        (["a*", "ε", "b*", "ε"], ["ε* = ε", "ε ∘ R = R", "R ∪ ε = R where R matches ε"]),
        (["a", "∅", "b", "ab"], ["∅* = ε", "ε ∘ R = R", "R ∪ R = R"]),
    ],
)  # fmt: skip
def test_each_rule_that_simplifies_is_named(parts, rules):
    assert list(to_regex._rules(*map(parse_regex, parts))) == rules


@pytest.mark.parametrize("format", ["text", "markdown", "latex", "html"])
def test_a_control_character_is_escaped(format):
    assert "\x1b" not in explain(NFA.from_edges([(0, "\x1b", 1)], 0, [1]), topic="to-regex").render(format)


def test_python_takes_an_expression():
    R = parse_regex("(ab ∪ a)*")
    assert explain(R).render().index("Lemma 1.55") < explain(R).render().index("1. The NFA")
    assert "q7" in picture(R).svg and "Rip out" in explain(R, topic="to-regex").render()
    assert "Cut short" in explain(parse_regex("a{40}")).render()
    for wrong in {"topic": "pumping"}, {"topic": "minimize", "word": "a"}:
        with pytest.raises(InputError, match="topic"):
            explain(N4, **wrong)


def test_a_tree_of_runs_is_not_shrunk_but_goes_on_over_pages(compiled, tmp_path):
    lesson = explain(load("regex:(a|b)*abb"), "abaabbab").render("latex")
    runs = lesson.partition("Both machines")[2]
    assert "Cut short" not in runs and "continued" in runs
    (tmp_path / "e.tex").write_text(lesson)
    assert "Overfull" not in compiled()
