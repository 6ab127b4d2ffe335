"""The answer block, and the sheet that asks for it."""

import re
from pathlib import Path

import pytest

from tests.grade.random_pages import verdict

ENDS_A = "regex:(a|b)*a"
RIGHT = "     a  b\n-> r  s  r\n * s  s  r\n"
PARTIAL = "     a  b\n-> r  s  r\n * s  s  -\n"
SHEET = "".join(re.findall(r"(?m)^> (.*\n)", (Path(__file__).parents[2] / "docs/check.md").read_text("utf-8")))
SAMPLE = "BEGIN ANSWER\n      a      b\n-> p  {p,q}  p\n * q  -      -\nEND ANSWER\n"
OLD_SHEET = (
    "Put your answer between a line `BEGIN ANSWER` and a line `END ANSWER`. Nothing outside them is read. In LaTeX or\n"
    f"Markdown, the two lines may be comments. Write one expression, such as `(a|b)*a`, or a table like this:\n\n{SAMPLE}\n"
    "`->` marks the start state, `*` an accepting state, and `-` no move.\n"
)


def block(text):
    return f"BEGIN ANSWER\n{text}\nEND ANSWER\n"


@pytest.mark.parametrize("question", [ENDS_A, "regex:ab", "regex:a", "regex:ε∪∅0"])
@pytest.mark.parametrize(
    "sheet",
    [SHEET, OLD_SHEET, re.sub("(?m)^", "> ", OLD_SHEET), OLD_SHEET.partition("\n\n")[0]],
    ids=["today's", "old", "quoted", "without its table"],
)
def test_an_untouched_sheet_has_no_verdict(sheet, question, tmp_path):
    assert verdict(question, sheet, "md", tmp_path, "any").verdict == "ERROR"


@pytest.mark.parametrize("sheet", [SHEET, OLD_SHEET], ids=["today's", "old"])
def test_the_students_own_block_is_judged(sheet, tmp_path):
    assert verdict(ENDS_A, sheet + block(RIGHT), "md", tmp_path).ok
    assert verdict(ENDS_A, sheet + SAMPLE, "md", tmp_path, "nfa").ok
    assert verdict(ENDS_A, sheet + block(PARTIAL), "md", tmp_path).verdict == "FAIL"
    assert verdict(ENDS_A, sheet + RIGHT, "md", tmp_path).verdict != "FAIL"


def test_the_old_sample_may_be_replaced_or_be_someones_answer(tmp_path):
    assert "replace the sample" in verdict(ENDS_A, OLD_SHEET + RIGHT, "md", tmp_path).problems[0]
    assert verdict(ENDS_A, OLD_SHEET.replace(SAMPLE, block(RIGHT)), "md", tmp_path).ok
    assert verdict(ENDS_A, "Student 3\n" + SAMPLE, "md", tmp_path, "nfa").ok


@pytest.mark.parametrize(
    ("answer", "unread"),
    [
        (PARTIAL + "Any b resets the machine.", [5]),
        (PARTIAL.rstrip() + "  // b resets it", [4]),
        ("(a|b)*\nthen one more letter", [3]),
        ("(a|b)*  // then one more letter", [2]),
        ("Put one more letter after this: (a|b)*", [2]),
        ("Answer: (a|b)*", []),
        ("$$\n(a \\cup b)^*\n$$", []),
        ("| δ | a |\n|---|---|\n| **r** | r |\n\nstart = r, F = {r}.", []),
        ("\\begin{center}\n\\begin{tabular}{c|c}\n & a \\\\ \\hline\n$\\to *r$ & r \\\\\n\\end{tabular}\n\\end{center}", []),
    ],
)  # fmt: skip
def test_no_line_of_a_block_is_harmless(answer, unread, tmp_path):
    result = verdict(ENDS_A, block(answer), "md", tmp_path, "any")
    assert (result.verdict, result.unread) == ("ERROR" if unread else "FAIL", unread)


@pytest.mark.parametrize(
    ("form", "said"),
    [
        ("BEGIN ANSWER\n{}", "line 2: END ANSWER is missing"),
        ("{}\nEND ANSWER", "BEGIN ANSWER is missing"),
        ("\\noindent BEGIN ANSWER\n{}\nEND ANSWER", "BEGIN ANSWER is missing, or is not alone on its line"),
        ("BEGIN ANSWER END ANSWER\n{}", "line 2: .* missing"),
        ("BEGIN_ANSWER\n{}\nEND_ANSWER", "missing"),
    ],
)
@pytest.mark.parametrize("answer", [PARTIAL, "I ran out of time.", PARTIAL + "r is accepting too."])
def test_a_fault_in_the_markers_is_said_first(form, said, answer, tmp_path):
    result = verdict(ENDS_A, "Student 3\n" + form.format(answer), "md", tmp_path)
    assert result.verdict == "ERROR" and re.search(said, result.problems[0])
    assert verdict(ENDS_A, "Student 3\n" + form.format(RIGHT), "md", tmp_path).ok


@pytest.mark.parametrize("answer", ["start: r\naccept: s\nr -a-> s\ns -x-> s", "(b+ab)*(1+a)", "(a|b)*c"])
def test_on_a_page_any_other_symbol_withholds_a_fail(answer, tmp_path):
    result = verdict(ENDS_A, "Student 3\n" + answer, "txt", tmp_path, "any")
    assert result.verdict == "ERROR" and "the question has only" in result.problems[0]


def test_a_plain_expression_is_no_page(tmp_path):
    assert verdict(ENDS_A, "(a|b)*c", "txt", tmp_path, "any").verdict == "FAIL"


@pytest.mark.parametrize(
    ("answer", "shown"), [("(a|b)*a", "(a ∪ b)*a"), ("ab", "ab"), ("Σ*b", "(a ∪ b)*b"), ("$a^* \\cup b$", "a*")]
)
def test_the_sheets_preview_works(cli, answer, shown):
    command, flag = re.search(r"(?s)`refimpl (show .*?)`.* add `(.*?)`", SHEET).groups()
    Path("answer.txt").write_text(SHEET + block(answer), "utf-8")
    result = cli(*command.split(), *flag.split())
    assert shown in result.stdout and not result.stderr
    Path("answer.txt").write_text(SHEET + block(RIGHT), "utf-8")
    assert "* s" in cli(*command.split()).stdout


def test_the_gradebook_counts_what_is_left_to_mark(cli):
    Path("s").mkdir()
    Path("s/q1.txt").write_text(PARTIAL)
    Path("h.toml").write_text("".join(f'[questions.q{n}]\nmodel = "{ENDS_A}"\n' for n in (1, 2, 3)))
    cli("grade", "h.toml", "s", "--report", "g.csv", status=2)
    header, *_, last = Path("g.csv").read_text("utf-8-sig").splitlines()
    assert header == "submission,q1,q2,q3,total,feedback,left to mark" and last.endswith(",2")
