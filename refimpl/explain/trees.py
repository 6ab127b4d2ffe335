"""A tree of subsets or of runs, as lines of text and as DOT."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace

from ..notation.grid import width
from ..notation.names import State, spell
from ..pictures import drawing
from ..textbook import EPSILON, Word
from .steps import Node

FATES = {"seen": " (seen)", "dies": " ✗ stuck", "accepts": " ✓ in F", "rejects": " ✗ not in F", "": ""}


@dataclass(frozen=True)
class TreeLine:
    """A line of a drawn tree: pieces of branch, each followed by a name; and the fate of the last."""

    pieces: Sequence[tuple[str, str]] = ()
    fate: str = ""

    def __str__(self) -> str:
        return "".join(branch + name for branch, name in self.pieces) + FATES[self.fate]


@dataclass(frozen=True)
class Tree:
    """With `beside`, the states of the DFA's run on `word`, each level lines up with one of those."""

    nodes: Sequence[Node]
    name: Callable[[State], str]
    beside: Sequence[str] = ()
    word: Word = ()

    def lines(self, room: int) -> Iterator[TreeLine]:
        """The tree, in parts that fit so many columns. Each part begins with the level on which the last one ends."""
        first, deepest = 0, self.nodes[-1].level
        while True:
            last = min(first + 1, deepest)
            while last < deepest and max(width(str(line)) for line in self._part(first, last + 1)._drawn()) <= room:
                last += 1
            yield from self._part(first, last)._drawn()
            if last == deepest:
                return
            yield from (TreeLine(), TreeLine([("", "continued:")]))
            first = last

    def _part(self, first: int, last: int) -> "Tree":
        """Some of the levels. Of a first that is not the root's, it has only the nodes that lead further."""
        lead_on = {node.parent for node in self.nodes if node.level == first + 1}
        kept = [
            i
            for i, n in enumerate(self.nodes)
            if first < n.level <= last or (n.level == first and (i in lead_on or not first))
        ]
        number: dict[int | None, int] = {i: new for new, i in enumerate(kept)}
        nodes = []
        for node in (self.nodes[i] for i in kept):
            parent = None if node.level == first > 0 else number.get(node.parent)
            nodes.append(replace(node, level=node.level - first, parent=parent))
        return Tree(
            nodes, self.name, self.beside[first : None if last == self.nodes[-1].level else last + 1], self.word[first:]
        )

    def _columns(self) -> tuple[TreeLine, list[int]]:
        """D's run as a line, and the column at which each node's name starts."""
        run: list[tuple[str, str]] = []
        columns: list[int] = []
        for level in range(len(self.beside) or self.nodes[-1].level + 1):
            arrow = "D: " if self.beside else ""
            so_far = width(str(TreeLine(run)))
            if self.beside and level:  # The arrow is long enough to pass all that the level before has.
                arrow = f" {'─' * (2 + max(0, max(columns) - so_far - 1))}{spell(self.word[level - 1])}→ "
            for node in (node for node in self.nodes if node.level == level):
                if node.parent is None or (self.beside and node.edge is not EPSILON):
                    columns.append(so_far + width(arrow))
                else:
                    columns.append(columns[node.parent] + width(spell(node.edge)) + 4)
            run += [(arrow, self.beside[level])] if self.beside else []
        return TreeLine(run), columns

    def _drawn(self) -> Iterator[TreeLine]:
        run, columns = self._columns()

        def draw(i: int, branches: str, below: str) -> Iterator[TreeLine]:
            yield TreeLine([(branches, self.name(self.nodes[i].state))], self.nodes[i].fate)
            children = [j for j, node in enumerate(self.nodes) if node.parent == i]
            children.sort(key=lambda j: self.nodes[j].edge is EPSILON)
            for j in children:
                is_last = j == children[-1]
                arrow = f"{spell(self.nodes[j].edge)}→ "
                shaft = "─" * (columns[j] - columns[i] - 1 - width(arrow))
                fork = below + ("└" if is_last else "├")
                stem = below + (" " if is_last else "│")
                yield from draw(j, fork + shaft + arrow, stem.ljust(columns[j]))

        if self.beside:
            yield from (run, TreeLine())
        for i, node in enumerate(self.nodes):
            if node.parent is None:
                yield from draw(i, "N: " if self.beside else "", " " * columns[0])

    def dot(self) -> Iterator[str]:
        """The tree as DOT. Beside a run, each ε-move has a row of its own, as Graphviz can crash on a flat edge."""
        yield f"digraph {{ {drawing.STYLE} node [shape=box, style=rounded, height=0.35, width=0.4, margin=0.07];"
        yield "ranksep=0.12; nodesep=0.25;" if self.beside else "rankdir=LR; nodesep=0.12;"
        top: dict[int, int] = {}  # The first row of each level.
        rows: list[int] = []
        for node in self.nodes:
            top.setdefault(node.level, max(rows, default=-1) + 1)
            is_within_a_level = node.parent is not None and node.edge is EPSILON
            rows.append(rows[node.parent or 0] + 1 if is_within_a_level else top[node.level])
        for i, R in enumerate(self.beside):
            yield f'd{i} [label={drawing.string("D: " + R)}, style=filled, fillcolor="#e8eefc"];'
            top.setdefault(i, max(*rows, *top.values()) + 1)
            if i:
                label = drawing.string(" " + spell(self.word[i - 1]))
                yield f"d{i - 1} -> d{i} [label={label}, minlen={top[i] - top[i - 1]}];"
        for i, node in enumerate(self.nodes):
            red = ', color="#b00020", fontcolor="#b00020", style="rounded,dashed"' if node.fate == "seen" else ""
            bold = ", penwidth=3" if node.on_path else ""
            yield f"t{i} [label={drawing.string(self.name(node.state) + FATES[node.fate])}{red}{bold}];"
            if node.parent is not None:
                dashed = ", style=dashed" if node.edge is EPSILON else ""
                label = drawing.string(" " + spell(node.edge))
                yield f"t{node.parent} -> t{i} [label={label}, minlen={rows[i] - rows[node.parent]}{dashed}{bold}];"
        yield "}"
