"""The explanation as a LaTeX document that pdflatex compiles, given TikZ and the AMS packages."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from ..notation import tex
from ..notation.names import printable
from ..pictures import drawing, tikz
from .blocks import Block, Diagram, Expressions, Formulas, Handout, Heading, Paragraph, Table
from .trees import FATES, Tree

WIDTH = 17.0  # Centimetres that a picture may take...
HEIGHT = 21.0
MIN_SCALE = 0.5  # ...and how far it may shrink to fit.
_PREAMBLE = rf"""\RequirePackage{{fix-cm}}
\documentclass{{article}}
\usepackage[margin=2cm]{{geometry}}
\usepackage{{longtable}}{tikz.PACKAGES}
\raggedbottom
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{0.6em}}
\newcommand{{\formula}}[1]{{{{\leftskip=3em\parskip=0.2em\rightskip=0pt plus 1fil\noindent\kern-1.5em#1\par}}}}
\newcommand{{\across}}{{\rule[2.5pt]{{5pt}}{{.4pt}}}}
\newcommand{{\down}}{{\kern2.3pt\rule[-4pt]{{.4pt}}{{13pt}}\kern2.3pt}}
\newcommand{{\fork}}{{\kern2.3pt\rule[-4pt]{{.4pt}}{{13pt}}\rule[2.5pt]{{2.3pt}}{{.4pt}}}}
\newcommand{{\bend}}{{\kern2.3pt\rule[2.5pt]{{.4pt}}{{6.5pt}}\rule[2.5pt]{{2.3pt}}{{.4pt}}}}
\begin{{document}}"""
_NUMBERED = [f"{letter}{i}" for letter in "NR" for i in range(100)]
_BRANCHES = {"─": r"\across", "│": r"\down", "├": r"\fork", "└": r"\bend", " ": r"\kern5pt "}
TREE_COLUMNS = 94  # Of 5 points each.
MAX_UNBROKEN = 30  # Rows of a table or a tree that is kept on one page.


def document(handout: Handout) -> Iterator[str]:
    yield _PREAMBLE
    yield rf"{{\LARGE {tex.text(handout.title)}\par}}"
    yield from _laid_out(handout.blocks, tex.Maths([*handout.states, *_NUMBERED]))
    yield r"\end{document}"


def _laid_out(blocks: Iterable[Block], maths: tex.Maths) -> Iterator[str]:
    for before, block in pairwise(["", *blocks]):
        match block:
            case Heading(title):
                yield rf"\section*{{{tex.text(title)}}}"
            case str():
                yield tex.text(block) + (r"\par\nopagebreak" if block.endswith(":") else r"\par")
            case Paragraph(pieces):
                yield "".join(maths(piece) if i % 2 else tex.text(piece) for i, piece in enumerate(pieces)) + r"\par"
            case Formulas(lines):
                yield from (rf"\formula{{{maths(line)}}}" for line in lines)
            case Expressions(pairs):
                yield r"\filbreak\medskip" if isinstance(before, Diagram) else ""  # It is the title of what follows.
                yield from (rf"\formula{{{maths(formula)} {tex.expression(printable(R))}}}" for formula, R in pairs)
            case Table(rows):
                yield from _table(rows, maths)
            case Tree():
                yield from _tree(block, maths)
            case Diagram():
                yield from _diagram(block, maths)


def _tree(tree: Tree, maths: tex.Maths) -> Iterator[str]:
    """The tree as it is in text, with rules for its branches. A long one may go on over the page."""
    yield r"\nopagebreak\medskip{\small\offinterlineskip"
    lines = list(tree.lines(TREE_COLUMNS))
    for i, line in enumerate(lines):
        boxes = []
        for branch, name in line.pieces:
            boxes += [_BRANCHES.get(c) or rf"\makebox[5pt]{{\scriptsize {tex.text(c)}}}" for c in branch]
            boxes.append(maths(name) if len(line.pieces) == 1 else rf"\makebox[{5 * len(name)}pt]{{{maths(name)}}}")
        colour = r"\color{red!70!black}" if line.fate == "seen" else ""
        fate = f"{{{colour}{{}}{tex.text(FATES[line.fate])}}}"
        yield rf"\hbox{{\rule[-4pt]{{0pt}}{{13pt}}{''.join(boxes)}{fate}}}" + (
            r"\penalty0" if len(lines) > MAX_UNBROKEN and i > 3 else ""
        )
    yield "}"


def _table(rows: Sequence[Sequence[str]], maths: tex.Maths) -> Iterator[str]:
    """A table that stays on the page of what stands above it, unless it is too long for one."""
    n = len(rows[0])
    characters = sum(max(len(row[j]) for row in rows) + 3 for j in range(n)) + 16
    points = max(1.0, min(10.0, 900 / characters))  # A size at which a row fits across the page.
    environment, place = ("tabular", "t") if len(rows) <= MAX_UNBROKEN else ("longtable", "l")
    yield rf"\nopagebreak{{\fontsize{{{points:.1f}}}{{{points * 1.25:.1f}}}\selectfont"
    yield rf"\begin{{{environment}}}[{place}]{{r@{{\ }}l|{'l' * n}}}"
    for i, row in enumerate(rows):
        colour = r"\color{gray}" if len(row) > n else ""
        cells = [f"{{{colour}{maths(cell.strip())}}}" for cell in row]
        yield " & ".join(cells) + (r" \\* \hline" if i == 0 else r" \\")
    yield rf"\end{{{environment}}}\par}}"


def _diagram(diagram: Diagram, maths: tex.Maths) -> Iterator[str]:
    """From left to right, or from top to bottom if that is much easier to read."""
    listing = diagram.listing
    if diagram.is_legible and drawing.drawable(listing, drawing.MAX_CURVED):
        layout = tikz.lay_out(listing, diagram.spell_label)
        if layout.scale_to_fit(WIDTH, HEIGHT) < 0.7:
            upright = tikz.lay_out(listing, diagram.spell_label, "TB")
            layout = max(layout, upright, key=lambda each: each.scale_to_fit(WIDTH, HEIGHT))
        scale = layout.scale_to_fit(WIDTH, HEIGHT)
        if scale >= MIN_SCALE:
            picture = tikz.picture(listing, layout, scale, diagram.has_expressions)
            yield from (r"\nopagebreak\begin{center}", *picture, r"\end{center}")
            return
    yield from _laid_out(diagram.instead or ["Its state diagram is too large for the page."], maths)
