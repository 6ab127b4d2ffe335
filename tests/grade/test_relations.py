"""The quintuple (K, Σ, Δ, s, F), in which Δ is a set of moves."""

import pytest

from refimpl import EPSILON, NFA, InputError, load
from tests.formats.test_plain import read
from tests.grade.random_pages import verdict

ENDS_AA = NFA.from_edges([("q0", "a", "q0"), ("q0", "a", "q1"), ("q0", "b", "q0"), ("q1", "a", "q2")], "q0", ["q2"])
PAIRS = (
    "K = {q0, q1, q2}\nΣ = {a, b}\nΔ = {((q0, a), q0), ((q0, a), q1), ((q0, b), q0), ((q1, a), q2)}\ns = q0\nF = {q2}"
)
STYLES = {
    "pairs": PAIRS,
    "triples": "M = (K, Σ, Δ, s, F)\nK = {q0, q1, q2}, Σ = {a, b}, s = q0, F = {q2}\nΔ = {(q0, a, q0), (q0, a, q1),\n  (q0, b, q0), (q1, a, q2)}",
    "one sentence": "Let M = (K, Σ, Δ, q0, F), where K = {q0, q1, q2}, Δ = {(q0,a,q0), (q0,a,q1), (q0,b,q0), (q1,a,q2)}, and F = {q2}.",
    "one to a line": "s = q0\nF = {q2}\nDelta = {\n  (q0, a, q0),\n  (q0, a, q1),  // guess\n  (q0, b, q0),\n\n  ((q1, a),\n q2),\n}",
    "sets of targets": "s = q0\nF = {q2}\nδ = {((q0, a), {q0, q1}), ((q0, b), {q0}), ((q1, a), {q2}), ((q1, b), ∅)}",
    "markdown": "# Problem 2\n\n- **K** = {q0, q1, q2}\n- **Δ** = `{(q0, a, q0), (q0, a, q1),`\n  `(q0, b, q0), (q1, a, q2)}`\n- s = q0\n- F = {q2}",
    "fenced": f"Problem 2\n\n```\n{PAIRS}\n```",
    "maths": "- $s = q_0$\n- $F = \\{q_2\\}$\n- $\\Delta = \\{(q_0, a, q_0), (q_0, a, q_1),\n  (q_0, b, q_0), (q_1, a, q_2)\\}$",
    "display": "$s = q_0$, $F = \\{q_2\\}$\n\n$$\n\\Delta = \\{((q_0, a), q_0), ((q_0, a), q_1),\n((q_0, b), q_0), ((q_1, a), q_2)\\}\n$$",
    "align": "\\begin{align*}\nK &= \\{q_0, q_1, q_2\\} \\\\\n\\Sigma &= \\{a, b\\} \\\\\n\\Delta &= \\{(q_0, a, q_0),\\ (q_0, a, q_1), \\\\\n&\\qquad (q_0, b, q_0),\\; (q_1, a, q_2)\\} \\\\\ns &= q_0 \\\\\nF &= \\{q_2\\}\n\\end{align*}",
    "itemize": "\\begin{itemize}\n\\item $\\Delta = \\left\\{ (q_0, a, q_0), (q_0, a, q_1),\n(q_0, b, q_0), (q_1, a, q_2) \\right\\}$\n\\item $s = q_0$\n\\item $F = \\{q_2\\}$\n\\end{itemize}",
    "beside its table": "δ a b\nq0 {q0,q1} q0\nq1 q2 -\nq2 - -\n" + PAIRS,
}  # fmt: skip
POWERSET = """K' = {{}, {q0}, {q1}, {q2}, {q0, q1},
      {q0, q2}, {q1, q2}, {q0, q1, q2}}
Σ' = {a, b}
δ' = {(({}, a), {}), (({}, b), {}), (({q2}, a), {}), (({q2}, b), {}),
      (({q0}, a), {q0, q1}), (({q0}, b), {q0}), (({q1}, a), {q2}), (({q1}, b), {}),
      (({q0, q1}, a), {q0, q1, q2}), (({q0, q1}, b), {q0}), (({q0, q2}, a), {q0, q1}), (({q0, q2}, b), {q0}),
      (({q1, q2}, a), {q2}), (({q1, q2}, b), {}), (({q0, q1, q2}, a), {q0, q1, q2}), (({q0, q1, q2}, b), {q0})}
s' = {q0}
F' = {{q2}, {q0, q2},
      {q1, q2}, {q0, q1, q2}}"""


@pytest.mark.parametrize("style", STYLES)
def test_each_style_is_read(style):
    assert read(STYLES[style]) == (ENDS_AA, [])


@pytest.mark.parametrize("above", ["", PAIRS + "\n\n", PAIRS + "\n", "The NFA:\n" + PAIRS + "\nMy DFA:\n"])
@pytest.mark.parametrize(
    ("old", "new", "wanted"),
    [("", "", "PASS"), ("{q1, q2}, {q0, q1, q2}}", "{q0, q1, q2}}", "FAIL"), ("(({q1}, a), {q2})", "(({q1}, a), {})", "FAIL")],
)  # fmt: skip
def test_the_dfa_on_all_subsets_is_judged(above, old, new, wanted, tmp_path):
    answer = new.join(POWERSET.rsplit(old, 1)) if old else POWERSET
    assert verdict(load("example:ends-aa"), above + answer, "txt", tmp_path, "powerset").verdict == wanted


def test_a_relation_with_two_targets_is_no_dfa(tmp_path):
    result = verdict(ENDS_AA, POWERSET.replace("δ' = {", "δ' = {(({q0}, a), {q0}), "), "txt", tmp_path)
    assert result.verdict == "FAIL" and "several targets" in result.problems[0]


@pytest.mark.parametrize(
    "operation", [" ∪ ", "∪", "\n  ∪ ", " ∪\n  ", " U ", " - ", " \\ ", " $\\cup$ ", "\n\\quad \\cup "]
)
def test_a_relation_is_not_judged_on_the_first_of_several_sets(operation, tmp_path):
    text = PAIRS.replace("q2)}", f"q2)}}{operation}{{((q1, a), q2), ((q1, b), q2)}}")
    assert verdict(ENDS_AA, text, "txt", tmp_path, "nfa").verdict == "ERROR"
    with pytest.raises(InputError, match="line 3: Δ is made from several sets"):
        read(text)
    in_one_pair_of_braces = PAIRS.replace("q2)}", "q2), ((q1, b), q2)}")
    assert verdict(ENDS_AA, in_one_pair_of_braces, "txt", tmp_path, "nfa").verdict == "FAIL"


def test_a_second_attempt_is_not_merged_in_silence():
    assert read(PAIRS + "\nΔ = {((q1, a), q0)}")[1]


@pytest.mark.parametrize(("Sigma", "label"), [("a, b", EPSILON), ("a, e", "e")])
def test_e_is_epsilon_unless_the_alphabet_has_it(Sigma, label):
    assert read(f"Σ = {{{Sigma}}}, s = p, F = {{q}}\nΔ = {{(p, e, q)}}")[0].edges() == [("p", label, "q")]


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("q2)}", "q2)", "line 3: the set Δ does not close"),
        ("((q1, a), q2)", "(q1, q2)", r'"\(q1, q2\)" is in the set Δ, but is no move'),
        ("((q1, a), q2)", "...", "is no move"),
        ("((q1, a), q2)", "(q1, a, q2, q0)", "is no move"),
        ("q0), ((q1", "q0) ((q1", "is no move"),
    ],
)
def test_a_fault_is_refused_with_its_cause(old, new, cause):
    with pytest.raises(InputError, match=cause):
        read(PAIRS.replace(old, new))


@pytest.mark.parametrize(
    "answer",
    [
        "δ a b\n->A B A\nB C A\n*C C A",
        "A -a-> B\nA -b-> A\nB -a-> C\nB -b-> A\nC -a-> C\nC -b-> A\nstart: A\naccept: C",
    ],
)
@pytest.mark.parametrize("working", ["δ = {(x, y, z) | z follows x}", "Δ = {(x, a, y)}", "Δ = {(x, a, y)} ∪ Δ2"])
def test_a_relation_takes_no_pass_from_another_answer(answer, working, tmp_path):
    assert verdict(ENDS_AA, f"{working}\n\n{answer}", "txt", tmp_path).ok
    assert verdict(ENDS_AA, f"{working}\n\nAnswer: (a|b)*aa", "txt", tmp_path, "regex").ok
