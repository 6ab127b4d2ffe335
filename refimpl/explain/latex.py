"""The explanation as a LaTeX document that pdflatex compiles, given TikZ and the AMS packages."""

import re
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from ..notation import tex
from ..pictures import drawing, tikz
from . import latex_trees
from .blocks import Block, Diagram, Expressions, Formulas, Handout, Heading, Table
from .trees import Tree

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
\begin{{document}}"""
_NUMBERED = [f"{letter}{i}" for letter in "NR" for i in range(100)]
_IN_PROSE = re.compile(
    r"""( (?:N|F′|Q′|E\(R\))\ =\ (?: \(.*?\) | \{.*?\} | P\(Q\) | R )   # An equation,
    | (?:δ′|E)\( [^)]* \)                                            # a value,
    | \(R1\)\(R2\) | \(R3\)\ ∪\ \(R4\) | \{(?:q[0-9]+,?)+\}
    | \b[NRq][0-9]+\b | \b[NDQFR]\b | \bq\b | \ba(?=-arrows) )       # or a letter that stands for something.
    """,
    re.VERBOSE,
)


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
                yield _paragraph(block, maths)
            case Formulas(lines):
                yield from (rf"\formula{{{maths(line)}}}" for line in lines)
            case Expressions(pairs):
                yield r"\filbreak\medskip" if isinstance(before, Diagram) else ""  # It is the title of what follows.
                yield from (rf"\formula{{{maths(formula)} {tex.expression(R)}}}" for formula, R in pairs)
            case Table(rows):
                yield from _table(rows, maths)
            case Tree():
                yield from latex_trees.pictures(block, maths, WIDTH, HEIGHT)
            case Diagram():
                yield from _diagram(block, maths)


def _paragraph(prose: str, maths: tex.Maths) -> str:
    pieces = _IN_PROSE.split(prose)  # Text and formulas, in turn.
    text = "".join(maths(piece) if i % 2 else tex.text(piece) for i, piece in enumerate(pieces))
    return text.replace("$" + tex.text("*") + "$", r"^{\ast}") + "\n"


def _table(rows: Sequence[Sequence[str]], maths: tex.Maths) -> Iterator[str]:
    n = len(rows[0])
    characters = sum(max(len(row[j]) for row in rows) + 3 for j in range(n)) + 16
    points = max(1.0, min(10.0, 900 / characters))  # A size at which a row fits across the page.
    yield rf"{{\fontsize{{{points:.1f}}}{{{points * 1.25:.1f}}}\selectfont"
    yield rf"\begin{{longtable}}[l]{{r@{{\ }}l|{'l' * n}}}"
    for i, (first, *rest) in enumerate(rows):
        colour = r"\color{gray}" if len(rest) >= n else ""
        cells = [f"{{{colour}{maths(cell)}}}" for cell in (first[:2].strip(), first[3:], *rest)]
        yield " & ".join(cells) + (r" \\ \hline" if i == 0 else r" \\")
    yield r"\end{longtable}}"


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
