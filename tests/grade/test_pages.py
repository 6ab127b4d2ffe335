"""Reading a page: sets of typed answers, and the rules as properties of random pages."""

from random import Random

import pytest

from refimpl import NFA, check, load
from tests.grade.typed_answers import SETS, outcomes


@pytest.mark.parametrize("path", SETS, ids=lambda path: path.stem)
def test_typed_answers(path):
    found = list(outcomes(path))
    assert [text for outcome, text, _ in found if outcome == "false"] == []
    assert sum(outcome == "right" for outcome, _, _ in found) >= 0.95 * len(found)


# The rules for reading a page, as properties.

NAMES = ["p q r s", "q0 q1 q2 q3", "A B C D", "1 2 3 4", "s1 s2 s3 s4"]
HIDDEN = {  # What shows nothing. Each holds a claim that would change the answer.
    "txt": [],
    "md": ["<!-- {n} is also accepting -->", "<!--\nF = {{{n}}}\n-->", "[//]: # (start: {o})", "~~F = {{{n}}}~~"],
    "tex": [
        "% {n} is also accepting",
        r"\label{{start}}",
        r"\vspace{{2mm}}",
        r"\iffalse $F = \{{{n}\}}$ \fi",
        r"\small",
    ],
}
WORKING = [  # s is the start, f accepts, n does not, and o is not the start.
    "HW2 #1", "Problem 1(a)", "Q1.", "Name: student 12", "Here is my automaton.", "It has 3 states.", "Thanks for reading",
    "{n} remembers one symbol.", "{f}: the pattern has been seen", "{f} is accepting", "{n} is not accepting.",
    "We start in {s}.", "The machine accepts when it ends in {f}.", "E({s}) = {{{s}}}", "Solution:", "All done, I think",
    "State {f} is accepting because the pattern has just been read.", "{n} = nothing useful so far",
    "{s} = start, {n} = saw something", "The initial state {s} means nothing yet, and {n} means one symbol.",
]  # fmt: skip
BESIDE_A_TABLE = ["δ({s}, {a}) = {t}", "From {s} on {a} we reach {t}.", "Check: {s} -> {t}", "{s} -{a}-> {t}"]
REMARKS = [" (loop)", "  // stay", "  # why not", " (back to the start)", "   <- as in class", " -- see above"]
CHANGING = [
    "{n} is also accepting", "{n} accepts too.", "Note: {n} is a final state as well", "F = {{{n}}}", "Accepting: {n}",
    "{f} is not accepting", "{f} should not be final", "The start state is {o}.", "Actually we begin in {o}", "start: {o}",
    "{f} is accepting, and so is {n}.", "I forgot the star on {n}", "All states are accepting.", "F = ∅", "{n} ∈ F",
    "Oops, the second row should lead to {s}", "make {n} accepting", "Final states - {n}", "F = Q",
    "No state is accepting.", "Accept = all states except {f}",
]  # fmt: skip
ONE_MORE_MOVE = [
    "{n} goes to {f} on {a}", "also {n} -{a}-> {f} -{a}-> {s}", "δ({n},{a}) is {f} too", "From {n}, reading {a} leads to {f}.",
    "{n} => {f}", "All other moves lead to {f}.",
]  # fmt: skip


def drawn(rng):
    """A complete DFA in which some states accept and some do not, and the words for the lines above."""
    Q = rng.choice(NAMES).split()[: rng.randint(2, 4)]
    Sigma = rng.choice(["ab", "xy"] if Q[0] == "1" else ["ab", "01"])
    delta = {(q, a): rng.choice(Q) for q in Q for a in Sigma}
    F = sorted(rng.sample(Q, rng.randrange(1, len(Q))))
    N = NFA.from_edges([(q, a, r) for (q, a), r in delta.items()], Q[0], F)
    words = {
        "s": Q[0],
        "o": Q[1],
        "f": F[0],
        "n": next(q for q in Q if q not in F),
        "a": Sigma[0],
        "t": delta[Q[0], Sigma[0]],
    }
    return N, delta, words


def as_table(N, delta, markup, remark):
    Sigma = sorted(N.Sigma)
    rows = [[f"{'->' * (q == N.q0)}{'*' * (q in N.F)}{q}", *(delta[q, a] for a in Sigma)] for q in sorted(N.Q)]
    if markup == "md":
        return "\n".join(f"| {' | '.join(row)} |" for row in [["State", *Sigma], ["---"] * 3, *rows])
    if markup == "tex":
        body = [
            " & ".join(f"${cell}$" for cell in row).replace("->", r"\to ") + r" \\"
            for row in [[r"\delta", *Sigma], *rows]
        ]
        return "\n".join([r"\begin{tabular}{c|cc}", *body, r"\end{tabular}"])
    return "\n".join(
        "".join(cell.ljust(8) for cell in row).rstrip() + remark() * bool(row[0]) for row in [["", *Sigma], *rows]
    )


def as_list(form):
    def write(N, delta, markup, remark):
        moves = [form.format(q, a, r) + remark() for (q, a), r in delta.items()]
        return "\n".join([f"Start state: {N.q0}{remark()}", f"Accepting states: {', '.join(sorted(N.F))}", *moves])

    return write


FORMS = [
    as_table,
    as_table,
    as_table,
    *map(as_list, ["δ({},{}) = {}", "d({}, {}) = {}", "{} -{}-> {}", "{0} -> {2} on {1}", "{} {} {}"]),
]


def dressed(rng, body, extra, markup, words):
    """A page with the body among the extra lines, and some that are hidden."""
    lines = [line.format(**words) for line in extra + rng.sample(HIDDEN[markup], len(HIDDEN[markup]) // 2)]
    rng.shuffle(lines)
    lines.insert(rng.randint(0, len(lines)), body)
    text = ("\n" if markup == "txt" and rng.random() < 0.5 else "\n\n").join(lines)
    if markup == "tex":
        return "\\documentclass{article}\n\\begin{document}\n" + text.replace("#", r"\#") + "\n\\end{document}\n"
    return text


def verdict(question, text, markup, folder, expect="dfa"):
    (folder / f"answer.{markup}").write_text(text, "utf-8")
    return check(question, folder / f"answer.{markup}", expect)


@pytest.mark.parametrize("seed", range(2))
def test_decoration_and_working_never_change_the_verdict_on_a_machine(seed, tmp_path):
    rng = Random(seed)
    for _ in range(300):
        N, delta, words = drawn(rng)
        question = rng.choice([N, NFA.from_edges(N.edges(), N.q0, N.Q - N.F)])
        form, markup = rng.choice(FORMS), rng.choice(list(HIDDEN))
        body = form(N, delta, markup, lambda: rng.choice(REMARKS) if rng.random() < 0.2 else "")
        text = dressed(rng, body, rng.sample(WORKING + BESIDE_A_TABLE * (form is as_table), 3), markup, words)
        result = verdict(question, text, markup, tmp_path)
        assert (result.verdict, result.warnings) == ("PASS" if question is N else "FAIL", []), (
            f"{text}\n{result.problems}"
        )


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
def test_working_never_changes_the_verdict_on_an_expression(right, tmp_path):
    rng = Random(0)
    R, other = ("(0|1)*00", "(0|1)*0") if right else ("(0|1)*0", "(0|1)*00")
    for _ in range(200):
        markup, is_called = rng.choice(list(HIDDEN)), rng.random() < 0.5
        body = rng.choice(CALLED if is_called else BARE[markup]).format(R)
        extra = rng.sample(AROUND_ONE, 2)
        text = dressed(rng, body, extra, markup, {"part": "(0|1)*", "n": other, "o": other})
        if is_called and markup != "tex":
            text = f"{rng.choice(SCRATCH).format(other=other)}\n\n{text}"
        result = verdict("regex:(0|1)*00", text, markup, tmp_path, "regex")
        assert (result.verdict, result.warnings) == ("PASS" if right else "FAIL", []), f"{text}\n{result.problems}"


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
