"""A tree of subsets or of runs, as lines of text and as DOT."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

from ..formats import drawing
from ..formats.document import State
from ..formats.grid import width
from ..formats.names import spell
from ..textbook import EPSILON, Word
from .steps import Node, Subset

_FATES = {"": "", "seen": " (seen)", "dies": " ✗ stuck", "accepts": " ✓ in F", "rejects": " ✗ not in F"}


@dataclass(frozen=True)
class Tree:
    """With `beside`, the DFA's run on `word`, each level lines up with one of its states."""

    nodes: Sequence[Node]
    name: Callable[[State], str]
    beside: Sequence[Subset] = ()
    word: Word = ()

    def _caption(self, node: Node) -> str:
        return self.name(node.state) + _FATES[node.fate]

    def lines(self) -> Iterator[tuple[str, str, bool]]:
        """For each line: its branches, its caption, and whether that is a repeat."""
        x: list[int] = []  # The column of each node's caption.
        header, edge = "", 3 if self.beside else 0
        for level in range(len(self.beside) or self.nodes[-1].level + 1):
            if self.beside:
                arrow = f"─{spell(self.word[level - 1])}→ " if level else ""
                edge = max([width(header) + 1, *x]) + width(arrow) + 1 if level else edge
                header = header + " " + "─" * (edge - width(header + arrow) - 1) + arrow if level else "D: "
                header += self.name(self.beside[level])
            for node in (node for node in self.nodes if node.level == level):
                own_column = node.parent is None or (self.beside and node.edge is not EPSILON)
                x.append(edge if own_column else x[node.parent or 0] + width(spell(node.edge)) + 4)
        if self.beside:
            yield from ((header, "", False), ("", "", False))
        todo = [(0, "N: " if self.beside else "", " " * x[0])]
        while todo:
            i, branch, below = todo.pop()
            yield branch, self._caption(self.nodes[i]), self.nodes[i].fate == "seen"
            children = [j for j, node in enumerate(self.nodes) if node.parent == i]
            children.sort(key=lambda j: self.nodes[j].edge is EPSILON)
            for j in reversed(children):
                arrow, last = f"{spell(self.nodes[j].edge)}→ ", j == children[-1]
                branch = below + "├└"[last] + "─" * (x[j] - x[i] - 1 - width(arrow)) + arrow
                todo.append((j, branch, (below + "│ "[last]).ljust(x[j])))

    def dot(self) -> Iterator[str]:
        yield f"digraph {{ {drawing.STYLE} node [shape=box, style=rounded, height=0.35, width=0.4, margin=0.07];"
        yield "ranksep=0.3; nodesep=0.4;" if self.beside else "rankdir=LR; nodesep=0.12;"
        for i, R in enumerate(self.beside):
            yield f'd{i} [label={drawing.string("D: " + self.name(R))}, style=filled, fillcolor="#e8eefc", group=d];'
            yield from (
                [f"d{i - 1} -> d{i} [label={drawing.string(' ' + spell(self.word[i - 1]))}, weight=9];"] if i else []
            )
            level = " ".join(f"t{j}" for j, node in enumerate(self.nodes) if node.level == i)
            yield f"{{ rank=same; d{i} {level} }}"
            yield from [f"d{i} -> {level.split()[0]} [style=invis];"] if level else []
        for i, node in enumerate(self.nodes):
            look = ', color="#b00020", fontcolor="#b00020", style="rounded,dashed"' * (node.fate == "seen")
            bold = ", penwidth=3" * node.on_path
            yield f"t{i} [label={drawing.string(self._caption(node))}{look}{bold}];"
            if node.parent is not None:
                dashed = ", style=dashed" * (node.edge is EPSILON)
                yield f"t{node.parent} -> t{i} [label={drawing.string(' ' + spell(node.edge))}{dashed}{bold}];"
        yield "}"
