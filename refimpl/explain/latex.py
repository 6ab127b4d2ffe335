"""The explanation as a LaTeX document that pdflatex compiles, given TikZ and the AMS packages."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from ..notation import tex
from ..notation.listing import Listing
from ..notation.names import spell
from ..pictures import drawing, tikz
from ..textbook import EPSILON
from .lesson import TITLE, Formulas, Heading, Lesson, Table
from .steps import Node, Steps
from .trees import FATES, Tree

WIDTH = 17.0  # Centimetres that a picture may take...
HEIGHT = 21.0
MIN_SCALE = 0.4  # ...and how far it may shrink to fit.
_PREAMBLE = rf"""\RequirePackage{{fix-cm}}
\documentclass{{article}}
\usepackage[margin=2cm]{{geometry}}
\usepackage{{longtable}}{tikz.PACKAGES}
\setlength{{\parindent}}{{0pt}}
\setlength{{\parskip}}{{0.6em}}
\newcommand{{\formula}}[1]{{{{\leftskip=3em\parindent=-1.5em\parskip=0.2em\rightskip=0pt plus 1fil\indent#1\par}}}}
\begin{{document}}"""
_IN_PROSE = re.compile(
    r"""( (?:N|F′|Q′|E\(R\))\ =\ (?: \(.*?\) | \{.*?\} | P\(Q\) | R )   # An equation,
    | (?:δ′|E)\( [^)]* \)                                            # a value,
    | \b[NDQFR]\b | \bq\b | \ba(?=-arrows) )                         # or a letter that stands for something.
    """,
    re.VERBOSE,
)


def document(steps: Steps) -> Iterator[str]:
    maths = tex.Maths(steps.N.Q)
    yield _PREAMBLE
    yield rf"{{\LARGE {tex.text(TITLE)}\par}}"
    for block in Lesson(steps).blocks():
        match block:
            case Heading(title):
                yield rf"\section*{{{tex.text(title)}}}"
            case str():
                yield _paragraph(block, maths)
            case Formulas(lines):
                yield from (rf"\formula{{{maths(line)}}}" for line in lines)
            case Table(rows):
                yield from _table(rows, maths)
            case Tree():
                yield from _tree(block, maths)
            case Listing():
                yield from _diagram(block)
    yield r"\end{document}"


def _paragraph(prose: str, maths: tex.Maths) -> str:
    pieces = _IN_PROSE.split(prose)  # Text and formulas, in turn.
    return "".join(maths(piece) if i % 2 else tex.text(piece) for i, piece in enumerate(pieces)) + "\n"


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


def _diagram(listing: Listing) -> Iterator[str]:
    if drawing.drawable(listing, drawing.MAX_CURVED):
        layout = tikz.lay_out(listing)
        scale = layout.scale_to_fit(WIDTH, HEIGHT)
        if scale >= MIN_SCALE:
            yield from (r"\begin{center}", *tikz.picture(listing, layout, scale), r"\end{center}")
            return
    yield "Its state diagram is too large for the page.\n"


def _tree(whole: Tree, maths: tex.Maths) -> Iterator[str]:
    """As much of it as fits on a page."""
    for count in range(len(whole.nodes), 0, -1):
        tree = replace(whole, nodes=whole.nodes[:count])
        layout = _lay_out(tree)
        scale = layout.scale_to_fit(WIDTH, HEIGHT)
        if scale >= MIN_SCALE:
            yield from (r"\begin{center}", tikz.begin(scale))
            yield from _branches(tree, [place * scale for place in layout.places], maths)
            yield from (r"\end{tikzpicture}", r"\end{center}")
            if count < len(whole.nodes):
                yield f"Cut short: the page holds {count} of the tree's {len(whole.nodes)} nodes.\n"
            return
    yield "The tree is too large for the page.\n"


def _lay_out(tree: Tree) -> tikz.Layout:
    """The tree of subsets grows to the right. A tree of runs grows down, and D's run is in the places after its own."""
    lanes = tree.lanes()
    levels = tree.nodes[-1].level + 1
    widest = max(tikz.room(tree.name(node.state)) for node in tree.nodes)
    if not tree.beside:
        across = widest + 1.2 + max(tikz.room(spell(node.edge)) for node in tree.nodes)
        places = [complex(across * node.level, -0.8 * lane) for node, lane in zip(tree.nodes, lanes, strict=True)]
        return tikz.Layout(complex(across * levels + 1, 0.8 * (max(lanes) + 1)), places)
    across = widest + 1.6
    margin = max(tikz.room(tree.name(R)) for R in tree.beside[:levels]) + 1
    places = [complex(across * lane, -1.3 * node.level) for node, lane in zip(tree.nodes, lanes, strict=True)]
    places += [complex(-(margin + across) / 2, -1.3 * level) for level in range(levels)]
    return tikz.Layout(complex(margin + across * (max(lanes) + 1), 1.3 * levels + 0.6), places)


def _branches(tree: Tree, places: list[complex], maths: tex.Maths) -> Iterator[str]:
    for i, node in enumerate(tree.nodes):
        style = ["draw, rounded corners, minimum size=5.5mm"]
        if node.fate == "seen":
            style.append("dashed, red!70!black")
        if node.on_path:
            style.append("very thick")
        yield rf"\node[{', '.join(style)}] (t{i}) at {tikz.at(places[i])} {{{maths(tree.name(node.state))}}};"
        if node.fate:
            side = "below] at (t{}.south)" if tree.beside else "right] at (t{}.east)"
            yield rf"\node[font=\footnotesize, {side.format(i)} {{{_paragraph(FATES[node.fate], maths).strip()}}};"
        if node.parent is not None:
            label = rf"node[fill=white, inner sep=1pt, pos=0.55] {{{maths(spell(node.edge))}}}"
            yield rf"\draw (t{node.parent}) edge[{_arrow(tree, node)}] {label} (t{i});"
    for level, place in enumerate(places[len(tree.nodes) :]):
        name = maths(tree.name(tree.beside[level]))
        yield rf"\node[draw, fill=blue!8, minimum size=5.5mm] (d{level}) at {tikz.at(place)} {{{name}}};"
        if level:
            yield rf"\draw[->] (d{level - 1}) -- node[left] {{{maths(spell(tree.word[level - 1]))}}} (d{level});"
    if tree.beside:
        yield r"\node[above] at (d0.north) {$D$}; \node[above] at (t0.north) {$N$};"


def _arrow(tree: Tree, node: Node) -> str:
    """An ε-move stays in its level, so it bends if another may lie in its way."""
    style = "->, very thick" if node.on_path else "->"
    if node.edge is not EPSILON:
        return style
    first = next(other for other in tree.nodes if other.parent == node.parent and other.edge is EPSILON)
    return f"{style}, dashed" if node is first else f"{style}, dashed, bend left=25"
