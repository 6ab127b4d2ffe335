import json
import re

import pytest
from hypothesis import given

from refimpl import NFA, determinize, determinize_reachable, load, parse_regex
from refimpl.explain import explain, picture
from refimpl.explain.steps import Construction
from refimpl.strategies import nfas, words
from tests.explain.machines import AWKWARD, N4


@given(nfas(), words(max_length=5))
def test_the_steps_are_the_textbooks(N, w):
    steps, D = Construction.of(N, w), determinize_reachable(N)
    assert {(cell.R, cell.a): cell.result for cell in steps.cells} == D.delta
    assert [D.q0, *(cell.result for cell in steps.cells if cell.new)] == steps.found and steps.reachable == len(D.Q)
    assert all(cell.result == frozenset().union(*cell.terms.values()) for cell in steps.cells)
    assert [{node.state for node in steps.run.tree if node.level == i} for i in range(len(w) + 1)] == steps.run.subsets
    assert any(node.on_path for node in steps.run.tree) == N.accepts(w)
    assert all(explain(N, w, full=True, remove_epsilon=True).render(format) for format in ("text", "markdown", "latex"))


def test_text(cli):
    text = cli("explain", "example:sipser-n4", "--word", "baa", "--full", "--remove-epsilon").stdout
    for line in (
        "E({1}) = {1,3}",
        "q0′ = E({1}) = {1,3}",
        "δ′({2,3}, a) = E(δ(2,a)) ∪ E(δ(3,a)) = {2,3} ∪ {1,3} = {1,2,3}  (new)",
        "├─a→ {1,3} (seen)",
        "{1,2,3} ∈ F′, since it holds 1 ∈ F",
        "6 of 8 subsets are reachable",
        "* {1,2}    {2,3}    {2,3}  (unreachable)",
        "└─ε→ 3 ✗ stuck",
        "an accepting path: 1 -b→ 2 -a→ 3 -a→ 1",
        "add 1 -a→ 1, since 3 ∈ E({1}) and 1 ∈ δ(3,a)",
    ):
        assert line in text
    assert "δ′({q0,q2}, 1) = δ(q0,1) ∪ δ(q2,1) = {q0} ∪ {q3} = {q0,q3}" in cli("explain", "example:ends-011").stdout
    assert (
        "q1 now accepts, since E({q1}) holds q2 ∈ F" in cli("explain", "example:sipser-n3", "--remove-epsilon").stdout
    )


@pytest.mark.parametrize("format", ["text", "markdown", "latex", "html"])
@pytest.mark.parametrize("name", ["kth-from-end-40", "moore-500"])
def test_large_automata_are_cut_short(format, name):
    text = explain(load(f"example:{name}"), "ab" * 500, full=True, remove_epsilon=True).render(format)
    assert "Cut short" in text and "More than" in text and len(text) < 1_000_000


@pytest.mark.parametrize(("states", "fan_out", "straight"), [(40, 4, False), (40, 5, True), (41, 1, True)])
def test_crowded_pictures_get_the_quick_layout(cli, states, fan_out, straight):
    edges = [[q, "a", (q + k) % states] for q in range(states) for k in range(fan_out)]
    nfa = json.dumps({"transitions": edges, "start": 0, "accept": []})
    assert ("splines=line" in cli("show", "-", "--to", "dot", input=nfa).stdout) == straight


@pytest.mark.parametrize(
    ("given", "word"),
    [
        (parse_regex("(0|1)*000(0|1)*"), "0100010110"), (parse_regex("(a|b|c)*(abc|cba)(a|b|c)*"), "abcabcabcabcabca"),
        (load("example:moore-30"), "ab" * 8), (load("example:kth-from-end-6"), "a" * 16),
        (NFA.from_edges([(i, a, (i + 1) % 50) for i in range(50) for a in "a"], 0, [0]), "aa"),
    ],
)  # fmt: skip
def test_text_fits_120_columns_and_no_subset_is_cut(given, word):
    text = explain(given, word, full=True, remove_epsilon=True).render()
    assert max(map(len, text.splitlines())) <= 120 and not re.search(r"\{[^{}]*…", text)


def test_long_subsets_get_letters_with_a_legend_and_keep_their_working():
    N = load("regex:(0|1)*000(0|1)*")
    text = explain(N).render()
    assert "δ′(A, 0) = E(δ(q2,0) ∪ δ(q6,0)) = E({q3,q7}) = {q1,q2,q3,q4,q6,q7,q8} = B  (new)" in text
    legend = dict(re.findall(r"(?m)^  ([A-Z]) = \{(.*)\}$", text.partition("The letters stand for")[2]))
    assert {frozenset(members.split(",")) for members in legend.values()} == determinize_reachable(N).Q
    assert legend.keys().isdisjoint("DEFNPQR")
    assert "F = {" not in explain(N, topic="minimize").render()


def test_a_small_tree_of_runs_goes_on_and_a_large_one_explains_its_mark():
    small = explain(load("example:sipser-n1"), "010110").render().partition("Both machines")[2]
    assert small.count("q4 ✓ in F") == 2 and "(seen)" not in small
    large = explain(load("example:sipser-n1"), "1" * 12).render().partition("Both machines")[2]
    assert "q4 (seen)" in large and "A state marked (seen)" in large


def test_markdown_keeps_names_as_text():
    from markdown_it import MarkdownIt  # Rich brings it.

    html = MarkdownIt().enable("table").render(explain(AWKWARD, ["<b>"], full=True).render("markdown"))
    assert "<table>" in html and "&lt;img" in html and "<img" not in html and "<b>" not in html


def test_graphviz_draws_a_tree_with_many_epsilon_moves():
    assert "The run of D beside" in explain(parse_regex("(0|1)*000(0|1)*"), "010001").render("html")


def test_jupyter():
    assert explain(N4)._repr_html_().startswith("<iframe") and "{1,2,3}" in picture(determinize(N4))._repr_svg_()
