"""The explanation as a LaTeX document that pdflatex compiles with only its standard packages."""

import unicodedata
from collections.abc import Iterator, Sequence

from .lesson import TITLE, Formulas, Heading, Lesson, Table
from .steps import Steps
from .trees import Tree

_PREAMBLE = r"""\RequirePackage{fix-cm}
\documentclass{article}
\usepackage[margin=2cm]{geometry}
\usepackage{amssymb,color,longtable}
\setlength{\parindent}{0pt}
\setlength{\parskip}{0.6em}
\newcommand{\formula}[1]{{\leftskip=3em\parindent=-1.5em\parskip=0.2em\rightskip=0pt plus 1fil\indent#1\par}}
\newcommand{\cell}[1]{\makebox[0.525em]{#1}}
\newcommand{\across}{\rlap{\rule[0.5ex]{0.525em}{0.4pt}}}
\newcommand{\down}[2]{\rlap{\hskip0.24em\smash{\rule[#1]{0.4pt}{#2}}}}
\newcommand{\stub}{\rlap{\hskip0.24em\rule[0.5ex]{0.285em}{0.4pt}}}
\begin{document}"""
_MATH = {
    "ε": r"\varepsilon", "∅": r"\emptyset", "∪": r"\cup", "∩": r"\cap", "∈": r"\in", "≠": r"\neq", "→": r"\rightarrow",
    "′": "'", "…": r"\ldots", "✓": r"\checkmark", "✗": r"\times", "{": r"\{", "}": r"\}", "|": "|", "<": "<", ">": ">",
    "*": r"\ast", "\\": r"\backslash", "δ": r"\delta", "Σ": r"\Sigma", "λ": r"\lambda", "α": r"\alpha", "β": r"\beta",
    "γ": r"\gamma", "σ": r"\sigma", "φ": r"\varphi",
}  # fmt: skip
_BRANCHES = {"─": r"\across~", "│": r"\down{-0.35em}{1.3em}~", "├": r"\down{-0.35em}{1.3em}\stub~",
             "└": r"\down{0.5ex}{0.75em}\stub~", " ": "~"}  # fmt: skip
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u030c": "v", "\u0327": "c"}


def _character(c: str) -> str:
    """One character, inert. Those that pdflatex has no glyph for are given by code point."""
    base, *marks = list(unicodedata.normalize("NFD", c))
    if c in _MATH:
        return rf"\ensuremath{{{_MATH[c]}}}"
    if c.isascii() and (c.isalnum() or c in " .,:;()=+/"):
        return c
    if c.isascii() and c.isprintable():
        return rf"\texttt{{\char{ord(c)}}}" if c in '"#$%&^_~`' else f"{{{c}}}{{}}"
    if base.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{base}}}"
    return f"(U+{ord(c):04X})"


def _escape(text: str) -> str:
    return "".join(map(_character, text))


def _fixed(text: str) -> str:
    """Text in columns of equal width."""
    return "".join(_BRANCHES.get(c) or (rf"\cell{{{_character(c)}}}" if c in _MATH else _character(c)) for c in text)


def _fitted(columns: int) -> str:
    """A font size at which this many characters fit across the page."""
    size = max(1.0, min(10.0, 900 / columns))
    return rf"\fontsize{{{size:.1f}}}{{{size * 1.25:.1f}}}\selectfont"


def _table(rows: Sequence[Sequence[str]]) -> Iterator[str]:
    n = len(rows[0])
    columns = sum(max(len(row[j]) for row in rows) + 3 for j in range(n)) + 16
    yield rf"{{{_fitted(columns)}\begin{{longtable}}[l]{{r@{{\ }}l|{'l' * n}}}"
    for i, (first, *rest) in enumerate(rows):
        grey = r"\color[gray]{0.45}" * (len(rest) >= n)
        cells = (f"{{{grey}{_escape(cell)}}}" for cell in (first[:2].strip(), first[3:], *rest))
        yield " & ".join(cells) + (r" \\ \hline" if i == 0 else r" \\")
    yield r"\end{longtable}}"


def document(steps: Steps) -> Iterator[str]:
    yield from (_PREAMBLE, rf"{{\LARGE {_escape(TITLE)}\par}}")
    for block in Lesson(steps).blocks():
        match block:
            case Heading(title):
                yield rf"\section*{{{_escape(title)}}}"
            case str():
                yield _escape(block) + "\n"
            case Formulas(lines):
                yield from (rf"\formula{{{_escape(line)}}}" for line in lines)
            case Table(rows):
                yield from _table(rows)
            case Tree():
                tree = list(block.lines())
                box = r"\vbox" * (len(tree) < 50)  # Keep it on one page if it fits.
                yield rf"\medskip{box}{{\parskip=0pt\ttfamily{_fitted(max(len(b + c) for b, c, _ in tree))}"
                for branch, caption, seen in tree:
                    red = r"\color{red}" * seen
                    yield rf"\mbox{{{_fixed(branch)}{red}{_fixed(caption)}}}\par"
                yield "}"
    yield r"\end{document}"
