import json
import shutil
import subprocess

import pytest
from hypothesis import given
from playwright.sync_api import sync_playwright

from refimpl import EPSILON, NFA, determinize, determinize_reachable, load
from refimpl.explain import explain, picture
from refimpl.explain.steps import Steps
from refimpl.strategies import nfas, words

N4 = load("example:sipser-n4")
HOSTILE = "</script><img src=x onerror=alert(1)> \\input{x} $%&#_^~ ``` | é😀"
AWKWARD = NFA.from_edges([(HOSTILE, "<b>", 1), (1, EPSILON, "1"), ("1", "]", HOSTILE)], HOSTILE, ["1"])


@given(nfas(), words(max_length=5))
def test_the_steps_are_the_textbooks(N, w):
    steps, D = Steps.of(N, w, full=True, removal=True), determinize_reachable(N)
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


def test_markdown_keeps_names_as_text():
    from markdown_it import MarkdownIt  # Rich brings it.

    html = MarkdownIt().enable("table").render(explain(AWKWARD, ["<b>"], full=True).render("markdown"))
    assert "<table>" in html and "&lt;img" in html and "<img" not in html and "<b>" not in html


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")
@pytest.mark.parametrize("N", [N4, AWKWARD, load("example:kth-from-end-40"), NFA.from_edges([], 0, [])])
def test_latex_compiles(tmp_path, N):
    (tmp_path / "e.tex").write_text(
        explain(N, sorted(N.Sigma), full=True, remove_epsilon=True).render("latex"), "ascii"
    )
    assert subprocess.run(["pdflatex", "-halt-on-error", "e.tex"], cwd=tmp_path, input="").returncode == 0


def test_jupyter():
    assert explain(N4)._repr_html_().startswith("<iframe") and "{1,2,3}" in picture(determinize(N4))._repr_svg_()


@pytest.fixture
def browse(needs, tmp_path):
    """Open a page. Any script error, and any request for anything else, fails the test."""
    trouble = []
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=needs("chromium"))

        def open_page(explanation, **settings):
            (tmp_path / "e.html").write_text(explanation.render("html"), "utf-8")
            page = browser.new_page(**settings)
            page.on("pageerror", lambda error: trouble.append(error))
            page.on("request", lambda request: request.url.endswith("e.html") or trouble.append(request.url))
            page.goto((tmp_path / "e.html").as_uri())
            return page

        yield open_page
    assert not trouble


def test_the_page_steps_and_runs_words(browse):
    page = browse(explain(N4))

    def states(selector):
        return sorted(text.strip() for text in page.locator(f"#machines g.node{selector}").all_text_contents())

    assert (states(".now"), states("[id^=d]:not(.later)")) == (["1", "3", "{1,3}"], ["{1,3}"])
    page.click("#next")
    for key in "Right", "Right", "Right", "Left":
        page.keyboard.press(f"Arrow{key}")
    assert page.inner_text("#caption").startswith("δ′({2}, a) = E(δ(2,a)) = {2,3}")
    assert (states(".now"), states(".then")) == (["2", "{2}"], ["2", "3", "{2,3}"])
    assert states("[id^=d]:not(.later)") == ["{1,3}", "{2,3}", "{2}"]
    for word, said in ("x", "not in the alphabet"), ("bb", "Both reject"), ("baa", "Both accept"):
        page.fill("#word", word)
        assert said in page.inner_text("#caption")
    page.click("#back")
    assert states(".now") == ["2", "3", "{2,3}"]


def test_the_page_on_a_phone_without_javascript(browse):
    page = browse(explain(N4, "baa", full=True), java_script_enabled=False, viewport={"width": 360, "height": 640})
    assert not page.is_visible("#next") and page.locator("#machines g.node:visible").count() == 3 + 6
    assert "6 of 8 subsets" in page.inner_text("body")
    assert page.evaluate("document.documentElement.scrollWidth") <= 360


def test_the_page_keeps_names_as_text(browse):
    page = browse(explain(AWKWARD, ["<b>"]))
    page.fill("#word", "<b>")
    assert "Both accept" in page.inner_text("#caption")
    assert page.locator("img, b").count() == 0 and "<img src=x" in page.inner_text("body")
