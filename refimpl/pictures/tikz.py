"""A machine as a picture for TikZ's `automata` library. Graphviz lays it out if it is there; else it is a ring."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

from ..notation import tex
from ..notation.listing import Listing
from ..notation.names import Label, spell
from . import drawing, graphviz

PACKAGES = r"\usepackage{amsmath,amssymb,tikz}\usetikzlibrary{arrows.meta,automata,shapes.geometric}"
MAX_SIDE = 400.0  # Centimetres. TeX's lengths end at 575.
_CM = 2.54  # In an inch, which is Graphviz's unit.
Point = complex  # x + yj, in centimetres.


@dataclass(frozen=True)
class Layout:
    """`curves` has, for an arrow between two states, its Bézier points and the place of its label."""

    size: Point
    places: list[Point]
    curves: dict[tuple[int, int], tuple[list[Point], Point]] = field(default_factory=dict)

    def scale_to_fit(self, width: float, height: float) -> float:
        return min(1, width / self.size.real, height / self.size.imag)


def room(caption: str) -> float:
    """Roughly how wide it is set, in centimetres."""
    return sum(0.18 if c.isascii() or c in "∅ε∪" else 1.5 for c in caption)


def _shape(caption: str) -> Point:
    """A state's width and height: a circle if the caption fits in one, and else an ellipse."""
    width = room(caption)
    return 1 + 1j if width < 0.75 else complex(1.2 * width + 0.35, 0.95)


def _arrows(listing: Listing, spell_label: Callable[[Label], str]) -> dict[tuple[int, int], str]:
    arrows = ((i, j, labels) for i in range(len(listing)) for j, labels in listing.arrows(i).items())
    return {(i, j): ",".join(map(spell_label, labels)) for i, j, labels in arrows}


def lay_out(listing: Listing, spell_label: Callable[[Label], str] = spell, direction: str = "LR") -> Layout:
    if not graphviz.is_installed():
        return _in_a_ring(listing)
    return _by_graphviz(listing, _arrows(listing, spell_label), direction)


def _by_graphviz(listing: Listing, arrows: dict[tuple[int, int], str], direction: str) -> Layout:
    lines = [f'digraph {{ rankdir={direction}; ranksep=0.2; nodesep=0.2; node [fixedsize=true, label=""];']
    lines.append('edge [arrowhead=none, fontname="Courier", fontsize=10];')
    if not drawing.drawable(listing, drawing.MAX_CURVED):
        lines.append(drawing.QUICK_LAYOUT)
    lines.append(f"start [width=0.01, height=0.01]; start -> {listing.start} [weight=50];")
    for i, shape in enumerate(map(_shape, listing.captions)):
        lines.append(f"{i} [width={shape.real / _CM:.3f}, height={shape.imag / _CM:.3f}];")
    for (i, j), label in arrows.items():
        lines.append(f"{i} -> {j} [label={'x' * min(200, 1 + round(room(label) / 0.2))}];")
    plain = graphviz.draw("\n".join([*lines, "}"]), "plain").decode().replace("\\\n", "")
    rows = [line.split() for line in plain.splitlines()]
    places = {row[1]: _points(row[2:4])[0] for row in rows if row[0] == "node"}
    curves = {}
    for row in rows:
        if row[0] == "edge" and row[1] != "start":  # edge tail head n x₁ y₁ … xₙ yₙ label x y style colour
            curves[int(row[1]), int(row[2])] = _points(row[4:-5]), _points(row[-4:-2])[0]
    return Layout(_points(rows[0][2:4])[0], [places[str(i)] for i in range(len(listing))], curves)


def _points(inches: list[str]) -> list[Point]:
    return [complex(float(x), float(y)) * _CM for x, y in zip(inches[::2], inches[1::2], strict=True)]


def _in_a_ring(listing: Listing) -> Layout:
    """The start state is leftmost. No straight line between two states passes through a third."""
    n = len(listing)
    widest = max(_shape(caption).real for caption in listing.captions)
    radius = (widest + 1.4) / 2 / math.sin(math.pi / n) if n > 1 else 0
    order = list(dict.fromkeys([*listing.reachable, *range(n)]))
    angles = [2 * math.pi * order.index(i) / n for i in range(n)]
    side = 2 * radius + widest + 2.5
    return Layout(complex(side, side), [radius * complex(-math.cos(a), math.sin(a)) for a in angles])


def at(point: Point) -> str:
    return f"({point.real:.2f},{point.imag:.2f})"


def begin(scale: float) -> str:
    """Points are scaled before TeX sees them, as it cannot hold large ones."""
    scaled = f", nodes={{scale={scale:.3f}}}" if scale < 1 else ""
    return rf"\begin{{tikzpicture}}[>={{Stealth[round]}}, initial text={{}}, inner sep=2pt{scaled}]"


def picture(listing: Listing, layout: Layout, scale: float, has_expressions: bool = False) -> Iterator[str]:
    maths = tex.Maths(listing.parts)
    typeset = tex.expression if has_expressions else maths
    yield begin(scale)
    for i, caption in enumerate(listing.captions):
        style = ", ".join(_style(listing, i))
        yield rf"  \node[{style}] (s{i}) at {at(layout.places[i] * scale)} {{{maths(caption)}}};"
    for (i, j), label in _arrows(listing, str if has_expressions else spell).items():
        style = "->, gray" if i in listing.unreachable_subsets else "->"
        if (i, j) in layout.curves:
            points, place = layout.curves[i, j]
            curve = _curve([f"(s{i})", *(at(point * scale) for point in points[1:-1]), f"(s{j})"])
            yield rf"  \draw[{style}] {curve} node at {at(place * scale)} {{{typeset(label)}}};"
        else:
            loop = "loop above" if layout.places[i].imag > -0.01 else "loop below"
            way = loop if i == j else "bend left=12, auto, pos=0.33"
            yield rf"  \path[{style}] (s{i}) edge[{way}] node {{{typeset(label)}}} (s{j});"
    yield r"\end{tikzpicture}"


def _style(listing: Listing, i: int) -> Iterator[str]:
    shape = _shape(listing.captions[i])
    yield "state"
    if i == listing.start:
        yield "initial"
    if i in listing.accept:
        yield "accepting, double distance=1.5pt"
    if shape.real > shape.imag:
        yield f"ellipse, inner sep=0pt, minimum width={min(shape.real, 100):.2f}cm"
    if i in listing.unreachable_subsets:
        yield "dashed, gray"


def _curve(points: list[str]) -> str:
    pieces = [f" .. controls {points[k]} and {points[k + 1]} .. {points[k + 2]}" for k in range(1, len(points), 3)]
    return points[0] + "".join(pieces)


def write(listing: Listing) -> Iterator[str]:
    """A machine as a TikZ file, which compiles by itself and can be \\input by a document that has PACKAGES."""
    drawing.require_drawable(listing)
    layout = lay_out(listing)
    scale = layout.scale_to_fit(MAX_SIDE, MAX_SIDE)
    paper = layout.size * scale + (3 + 3j)
    yield r"\ifdefined\tikzpicture \let\afterautomaton\relax \else % Compile this file, or \input it."
    yield rf"  \documentclass{{article}}{PACKAGES}"
    yield rf"  \usepackage[papersize={{{paper.real:.0f}cm,{paper.imag:.0f}cm}}, margin=5mm]{{geometry}}"
    yield r"  \def\afterautomaton{\end{document}} \begin{document} \pagestyle{empty} \centering"
    yield r"\fi"
    yield from picture(listing, layout, scale)
    yield r"\afterautomaton"
