"""A tree in TikZ, at a size that can be read: a move to a row, over as many pages as it takes."""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import takewhile

from ..notation import tex
from ..notation.names import spell
from ..pictures import tikz
from ..textbook import EPSILON
from .trees import FATES, Tree

ROW = 1.3  # Centimetres.
LANE = 0.75
MIN_SCALE = 0.65


@dataclass
class Slot:
    """A place in a row: a node, or a bend in an arrow that is on its way to one."""

    node: int
    is_bend: bool = False
    above: "Slot | None" = None
    at: complex = 0


def _rows(tree: Tree) -> list[list[Slot]]:
    """A level has one row for the nodes that a symbol leads to, and another for each ε-move after that."""
    depth = [(0, 0)]
    for node in tree.nodes[1:]:
        depth.append((node.level, depth[node.parent or 0][1] + 1 if node.edge is EPSILON else 0))
    rows = [[Slot(0)]]
    for here in sorted(set(depth))[1:]:
        below = [(j, slot) for slot in rows[-1] for j in ([slot.node] if slot.is_bend else tree.children(slot.node))]
        rows.append([Slot(j, depth[j] != here, slot) for j, slot in below])
    return rows


def _room(tree: Tree, slot: Slot) -> float:
    node = tree.nodes[slot.node]
    return 0.5 if slot.is_bend else tikz.room(tree.name(node.state)) + 0.2 * len(FATES.get(node.fate, "")) + 0.7


def pictures(tree: Tree, maths: tex.Maths, width: float, height: float) -> Iterator[str]:
    rows = _rows(tree)
    if not tree.beside and (scale := _sideways(tree, rows).scale_to_fit(width, height)) >= MIN_SCALE:
        yield from _picture(tree, rows, scale, maths, None)
        return
    margin = max((tikz.room(tree.name(R)) + 1.3 for R in tree.beside), default=0)  # For the run of D.
    breadths = [margin + sum(_room(tree, slot) for slot in row) for row in rows]
    fitting = list(takewhile(lambda breadth: breadth * MIN_SCALE <= width, breadths))
    if fitting:
        scale = min(1, width / max(fitting))
        _downwards(tree, rows[: len(fitting)], margin, width / scale)
        per_page = int(height / scale / ROW) - 1
        for top in range(0, max(1, len(fitting) - 1), per_page):  # A page begins with the last one's last row.
            yield from _picture(tree, rows[top : min(top + per_page + 1, len(fitting))], scale, maths, margin)
    if len(fitting) < len(rows):
        yield f"Cut short: the page is wide enough for {len(fitting)} of the tree's {len(rows)} rows.\n"


def _sideways(tree: Tree, rows: list[list[Slot]]) -> tikz.Layout:
    """Place the rows as columns, which suits a tree of subsets if it fits."""
    lanes = tree.lanes()
    left = 0.0
    for row in rows:
        room = max(_room(tree, slot) + tikz.room(spell(tree.nodes[slot.node].edge)) for slot in row) + 0.4
        for slot in row:
            slot.at = complex(left + room / 2, -LANE * lanes[slot.node])
        left += room
    return tikz.Layout(complex(left, LANE * (max(lanes) + 1)), [])


def _downwards(tree: Tree, rows: list[list[Slot]], margin: float, right: float) -> None:
    """Place each slot as nearly under the one above as its neighbours allow."""
    for k, row in enumerate(rows):
        left = margin
        for i, slot in enumerate(row):
            siblings = sum(_room(tree, other) for other in row if other.above is slot.above)
            wanted = (slot.above.at.real if slot.above else min(margin + 3, (margin + right) / 2)) - siblings / 2
            left = min(max(left, wanted), right - sum(_room(tree, other) for other in row[i:]))
            slot.at = complex(left + _room(tree, slot) / 2, -ROW * k)
            left += _room(tree, slot)


def _picture(tree: Tree, rows: list[list[Slot]], scale: float, maths: tex.Maths, margin: float | None) -> Iterator[str]:
    """With no margin, it grows sideways."""
    tail, head = ("east", "west") if margin is None else ("south", "north")
    origin = complex(0, rows[0][0].at.imag)
    name = {id(slot): f"t{k}-{i}" for k, row in enumerate(rows) for i, slot in enumerate(row)}
    yield from (r"\begin{center}", tikz.begin(scale))
    for slot in (slot for row in rows for slot in row):
        node = tree.nodes[slot.node]
        thick = ", very thick" if node.on_path else ""
        seen = ", dashed, red!70!black" if node.fate == "seen" else ""
        fate = rf"\ {{\footnotesize {tex.text(FATES[node.fate])}}}" if node.fate else ""
        look = "coordinate" if slot.is_bend else f"draw, rounded corners, minimum size=5.5mm{seen}{thick}"
        text = "" if slot.is_bend else maths(tree.name(node.state)) + fate
        yield rf"\node[{look}] ({name[id(slot)]}) at {tikz.at((slot.at - origin) * scale)} {{{text}}};"
        if slot.above and id(slot.above) in name:
            style = ("-" if slot.is_bend else "->") + thick + (", dashed" if node.edge is EPSILON else "")
            label = "" if slot.is_bend else rf"node[fill=white, inner sep=1pt, pos=0.4] {{{maths(spell(node.edge))}}}"
            yield rf"\draw[{style}] ({name[id(slot.above)]}.{tail}) -- {label} ({name[id(slot)]}.{head});"
    if margin:
        yield from _run_of_dfa(tree, rows, scale, maths, margin)
    yield from (r"\end{tikzpicture}", r"\end{center}")


def _run_of_dfa(tree: Tree, rows: list[list[Slot]], scale: float, maths: tex.Maths, margin: float) -> Iterator[str]:
    """Each of its states stands beside the first row of its level, under a dotted line."""
    right = max(slot.at.real + _room(tree, slot) / 2 for row in rows for slot in row)
    levels = [min(tree.nodes[slot.node].level for slot in row) for row in rows]
    for level in sorted(set(levels)):
        y = -ROW * levels.index(level)
        text = maths(f"D: {tree.name(tree.beside[level])}")
        yield rf"\node[draw, fill=blue!8] (d{level}) at {tikz.at(complex(margin / 2, y) * scale)} {{{text}}};"
        if level > levels[0]:
            yield rf"\draw[->] (d{level - 1}) -- node[left] {{{maths(spell(tree.word[level - 1]))}}} (d{level});"
            ends = (tikz.at(complex(x, y + 0.4) * scale) for x in (0, right))
            yield rf"\draw[dotted, gray] {' -- '.join(ends)};"
