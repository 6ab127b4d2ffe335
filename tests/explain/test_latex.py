import pytest

from refimpl import NFA, determinize, dump, load
from refimpl.explain import explain
from refimpl.notation import tex
from refimpl.pictures import graphviz, tikz
from tests.explain.machines import AWKWARD, N4
from tests.sweeps import by_default

ODD = NFA.from_edges(
    [("p'", "%", "x^2"), ("x^2", "_", "q_1"), ("q_1", "$", "]"), ("]", " ", "′′"), ("]", "-", "")], "p'", [""]
)


@pytest.mark.parametrize("N", [N4, AWKWARD, ODD, load("example:kth-from-end-40"), NFA.from_edges([], 0, [])])
def test_the_lesson_compiles(compiled, tmp_path, N):
    (tmp_path / "e.tex").write_text(explain(N, sorted(N.Sigma), full=True, remove_epsilon=True).render("latex"))
    compiled()


def test_the_lesson_has_diagrams_trees_and_subscripts():
    lesson = explain(load("example:sipser-n1"), "011").render("latex")
    assert (
        lesson.count(r"\begin{tikzpicture}") == 2
        and lesson.count(r"\offinterlineskip") == 2
        and lesson.count(r"\node[state") == 4 + 6
    )
    assert r"\{q_{1},q_{2},q_{3}\}" in lesson.replace(r"\penalty900 ", "") and r"\ttfamily" not in lesson


def test_names_that_differ_are_set_differently():
    assert [tex.Maths([q])(q) for q in ("q1", "q_1", "q₁")] == ["$q_{1}$"] * 3
    names = ["q1", "q_1", "q₁"]
    assert len(set(map(tex.Maths(names), names))) == 3


@pytest.mark.parametrize("has_graphviz", [True, False])
@pytest.mark.parametrize("M", by_default([determinize(N4), ODD, load("example:kth-from-end-199")], ODD))
def test_a_picture_compiles_on_one_page(compiled, tmp_path, monkeypatch, has_graphviz, M):
    monkeypatch.setattr(graphviz, "is_installed", lambda: has_graphviz)
    dump(M, tmp_path / "e.tex")
    picture = (tmp_path / "e.tex").read_text()
    assert picture.count(r"\node[state") == len(M.Q) and picture.count("accepting") == len(M.F)
    assert picture.count("[->") == len({(q, r) for q, _, r in M.edges()})
    assert "(1 page" in compiled()


def test_a_picture_can_be_input(cli, compiled, tmp_path):
    (tmp_path / "n4.tex").write_text(cli("show", "example:sipser-n4", "--to", "tikz").stdout)
    body = r"\begin{document}\input{n4}\newpage\input{n4}\end{document}"
    (tmp_path / "e.tex").write_text(rf"\documentclass{{article}}{tikz.PACKAGES}{body}")
    assert "(2 pages" in compiled()
    assert "TikZ" in cli("show", "n4.tex", status=2).stderr
