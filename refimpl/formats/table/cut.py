"""Text to lines, and a line to cells: CSV, TSV, Markdown, a LaTeX tabular, or columns with spaces between."""

import csv
import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...notation.errors import InputError
from ...notation.names import QUOTED
from .tidy import tidy
from .vocabulary import CORNER, IN_BRACKETS, SIGN

SPACES = " "  # As a delimiter: the columns are aligned.
_RULE = re.compile(r"[\s|:+=_~\-\u2500-\u257f]*")
_DECORATION = re.compile(
    r"""[\s|,;]*+                                                    # a blank row
    | \s*+ (?: ```\w* | \$\$ | \\[\[\]] | "?sep=."? ) \s*+           # a fence, or Excel's hint
    | \W{0,9} [\d,]++ \ of \ \S++ \ subsets? \ (?:is|are) \ reachable \W*+   # the count under our own tables
    | \s*+ \\ (?: documentclass | usepackage | begin | end | centering | label | (?:re)?newcommand ) \b .*""",
    re.VERBOSE,
)
_TABULAR = re.compile(r"\\begin\{(?:tabular[x*]?|array|longtable)\}")
_COLUMN_SPECIFICATION = re.compile(r"(?:\[\w\])?(?:\{(?>(?:[^{}]|\{[^{}]*+\})*)\}){1,2}")
_LATEX_RULE = re.compile(r"\\(?:hline|toprule|midrule|bottomrule|endhead|c(?:line|midrule)(?:\(\w*\))?\{[^{}]*\})")
_SPAN = re.compile(r"\\multi(?P<way>column|row)\{(?P<n>\d{1,2})\}\{[^{}]*\}\{(?P<text>(?>(?:[^{}]|\{[^{}]*+\})*))\}")
_WORD = re.compile(rf"(?>(?:{QUOTED}|\$[^\s$,}}][^$]{{0,200}}\$|{IN_BRACKETS}|\S)+)")
_PHRASE = re.compile(
    rf"""(?: {CORNER.replace(" ", "[ ]")}
    | (?i: (?:next[ ]state[ ])?(?:input|symbol|on|for)[ ](?:input[ ])?\S++
      | (?:no|dead|trap|sink|empty)[ ](?:move|state|set)
      | (?:start|initial|final|accept(?:ing)?)[ ]state\?? ) ) (?!\S)""",
    re.VERBOSE,
)
_INFIX = re.compile(r"(?<=\S )[=∪] \S|= [{\[∅]")  # Farther from its neighbours, = is a name.
_MATHS_OR_ESCAPE = re.compile(
    r"""\\\( .{1,200}? \\\)                       # \( … \)
    | \$ [^$\\]{0,9} \\[a-z{,] [^$]*+ \$          # $ … $, with a command in it
    | \\ (?P<escaped> [!-/:-@\[-`{-~] )           # a backslash before punctuation""",
    re.VERBOSE,
)


@dataclass(frozen=True)
class Line:
    number: int
    text: str


@dataclass(frozen=True)
class Cell:
    """Tidy text. Where columns are aligned, it stands from `left` up to `right`."""

    text: str
    left: int = 0
    right: int = 0


def lines(text: str) -> list[Line]:
    """The lines that may say something. The rows of a LaTeX tabular come out as Markdown's would."""
    found = []
    for line in _without_tabular(text) if _TABULAR.search(text) else _numbered(text, 1):
        is_rule = _RULE.fullmatch(line.text) and re.search(r"--|==|__|─|━|═|\|:?-", line.text)
        if not is_rule and not _DECORATION.fullmatch(line.text):
            found.append(line if '"' in line.text else Line(line.number, re.sub("[│┃║]", "|", line.text)))
    return found


def _numbered(text: str, first: int) -> Iterator[Line]:
    return (Line(number, line) for number, line in enumerate(text.split("\n"), first))


def _without_tabular(text: str) -> Iterator[Line]:
    before, *environments = _TABULAR.split(re.sub(r"(?<!\\)%.*", "", text))
    yield from _numbered(before, 1)
    number = 1 + before.count("\n")
    for environment in environments:
        specification = _COLUMN_SPECIFICATION.match(environment)
        inside, end, after = environment[specification.end() if specification else 0 :].partition("\\end")
        for row in re.split(r"\\\\(?:\[[\w.]+\])?|\\tabularnewline", _LATEX_RULE.sub("", inside)):
            cells = re.split(r"(?<!\\)&", _SPAN.sub(_spanned, row).replace("\n", " "))
            blank_lines = row[: len(row) - len(row.lstrip())].count("\n")
            yield Line(number + blank_lines, "|" + "|".join(cells) + "|")
            number += row.count("\n")
        yield from _numbered(end + after, number)
        number += after.count("\n")


def _spanned(span: re.Match[str]) -> str:
    return span["text"] + "&" * (int(span["n"]) - 1) if span["way"] == "column" else span["text"]


def delimiter_of(header: str) -> str:
    """What sets cells apart, if this line is the header."""
    bare = re.sub(r"\([^()]++\)|\{[^{}]++\}", "x", re.sub(QUOTED, "x", header))
    if first := re.match(rf"\s*+(?:{CORNER})?[ ]*+([|;,])", header):
        return first[1]
    if re.match(rf"\s*+{CORNER}\t", header) and not re.search(r"\s\|", header):
        return "\t"
    if re.match(r"\s*δ +\S", bare) and "\t" not in bare:
        return SPACES
    return next((delimiter for delimiter in "|\t;," if delimiter in bare), SPACES)


def cells(line: Line, delimiter: str) -> list[Cell]:
    if delimiter == SPACES:
        return _aligned(line.text.expandtabs())
    texts = _markdown(line.text) if delimiter == "|" else _separated(line, delimiter)
    return [Cell(tidy(text)) for text in texts]


def _markdown(text: str) -> list[str]:
    text = text.strip().removeprefix("|")
    if not text.endswith("|") or text.endswith("\\|"):
        text += " |"
    found = [cell.strip() for cell in re.findall(r"((?>(?:\\.|[^|\\])*))\|", text + " ")]
    return [_MATHS_OR_ESCAPE.sub(_unescaped, cell) for cell in found]


def _unescaped(found: re.Match[str]) -> str:
    """An escaped character without its backslash; mathematics as it is."""
    return found["escaped"] or found[0]


def _opened(text: str) -> int:
    """How many more brackets the text opens than it closes."""
    bare = re.sub(QUOTED, "", text)
    return sum(map(bare.count, "{[")) - sum(map(bare.count, "}]"))


def _separated(line: Line, delimiter: str) -> list[str]:
    try:
        fields = next(csv.reader([line.text], delimiter=delimiter, skipinitialspace=True))
    except csv.Error as error:
        raise InputError(f"line {line.number}: not valid CSV ({error}): mend it there") from None
    groups: list[list[str]] = []
    depth = 0
    for field in fields:
        if depth > 0:  # A set or a pair was typed with no quotes around it.
            groups[-1].append(field.strip())
        else:
            groups.append([field.strip()])
        if '"' not in field:
            depth = max(0, depth + _opened(field))
            if len(field.strip()) > 1 and delimiter != "\t":
                depth = max(0, depth + len(re.findall(r"\((?=[\w{(])", field)) - field.count(")"))
    return [",".join(group) for group in groups]


def _aligned(text: str) -> list[Cell]:
    """Spaces set cells apart, except in quotes, sets and phrases, after commas and first marks, and around = or ∪."""
    spans: list[tuple[int, int]] = []
    depth = at = 0
    continues = False
    is_header = text.lstrip().startswith("δ ")
    while word := _WORD.search(text, at):
        word = _PHRASE.match(text, word.start()) or word
        at = word.end()
        infix = bool(spans) and not is_header and bool(_INFIX.match(text, word.start()))
        if continues or infix:
            spans[-1] = spans[-1][0], at
        else:
            spans.append(word.span())
        depth = max(0, depth + _opened(word[0]))
        leads = len(spans) == 1 and re.fullmatch(rf"(?:{SIGN}|{IN_BRACKETS}){{1,3}}", tidy(word[0]))
        continues = bool(depth or infix or leads or (word[0].endswith(",") and len(word[0]) > 1))
    return [Cell(tidy(text[left:right]), left, right) for left, right in spans]
