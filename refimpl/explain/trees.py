"""A tree of subsets or of runs: its shape, as lines of text and as DOT."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from itertools import count

from ..notation.grid import width
from ..notation.names import State, spell
from ..pictures import drawing
from ..textbook import EPSILON, Word
from .steps import Node, Subset

FATES = {"seen": "(seen)", "dies": "✗ stuck", "accepts": "✓ in F", "rejects": "✗ not in F"}


@dataclass(frozen=True)
class Line:
    branches: str
    caption: str = ""
    is_repeat: bool = False


@dataclass(frozen=True)
class Tree:
    """With `beside`, the DFA's run on `word`, each level lines up with one of its states."""

    nodes: Sequence[Node]
    name: Callable[[State], str]
    beside: Sequence[Subset] = ()
    word: Word = ()

    def _caption(self, node: Node) -> str:
        return f"{self.name(node.state)} {FATES[node.fate]}" if node.fate else self.name(node.state)

    def children(self, i: int) -> list[int]:
        """Those reached by an ε-move come last."""
        children = [j for j, node in enumerate(self.nodes) if node.parent == i]
        return sorted(children, key=lambda j: self.nodes[j].edge is EPSILON)

    def lanes(self) -> list[float]:
        """Where each node stands across its level: a leaf in a new lane, and a parent amid its children."""
        lanes = [0.0] * len(self.nodes)
        free = count()

        def place(i: int) -> None:
            children = self.children(i)
            for j in children:
                place(j)
            lanes[i] = (lanes[children[0]] + lanes[children[-1]]) / 2 if children else next(free)

        place(0)
        return lanes

    def _columns(self) -> tuple[str, list[int]]:
        """D's run as a line of text, and the column at which each node's caption starts."""
        run = ""
        columns: list[int] = []
        for level in range(len(self.beside) or self.nodes[-1].level + 1):
            if self.beside and level == 0:
                run = "D: "
            elif self.beside:  # The arrow is long enough to pass all that the level before has.
                spare = max(0, max(columns) - width(run) - 1)
                run += f" {'─' * (2 + spare)}{spell(self.word[level - 1])}→ "
            for node in self.nodes:
                if node.level != level:
                    continue
                if node.parent is None or (self.beside and node.edge is not EPSILON):
                    columns.append(width(run))
                else:
                    columns.append(columns[node.parent] + width(spell(node.edge)) + 4)
            if self.beside:
                run += self.name(self.beside[level])
        return run, columns

    def lines(self) -> Iterator[Line]:
        run, columns = self._columns()

        def draw(i: int, branches: str, below: str) -> Iterator[Line]:
            yield Line(branches, self._caption(self.nodes[i]), self.nodes[i].fate == "seen")
            children = self.children(i)
            for j in children:
                is_last = j == children[-1]
                arrow = f"{spell(self.nodes[j].edge)}→ "
                shaft = "─" * (columns[j] - columns[i] - 1 - width(arrow))
                fork = below + ("└" if is_last else "├")
                stem = below + (" " if is_last else "│")
                yield from draw(j, fork + shaft + arrow, stem.ljust(columns[j]))

        if self.beside:
            yield Line(run)
            yield Line("")
        yield from draw(0, "N: " if self.beside else "", " " * columns[0])

    def dot(self) -> Iterator[str]:
        yield f"digraph {{ {drawing.STYLE} node [shape=box, style=rounded, height=0.35, width=0.4, margin=0.07];"
        yield "ranksep=0.3; nodesep=0.4;" if self.beside else "rankdir=LR; nodesep=0.12;"
        for i, R in enumerate(self.beside):
            yield f'd{i} [label={drawing.string("D: " + self.name(R))}, style=filled, fillcolor="#e8eefc", group=d];'
            if i:
                yield f"d{i - 1} -> d{i} [label={drawing.string(' ' + spell(self.word[i - 1]))}, weight=9];"
            level = [f"t{j}" for j, node in enumerate(self.nodes) if node.level == i]
            yield f"{{ rank=same; d{i} {' '.join(level)} }}"
            if level:
                yield f"d{i} -> {level[0]} [style=invis];"
        for i, node in enumerate(self.nodes):
            red = ', color="#b00020", fontcolor="#b00020", style="rounded,dashed"' if node.fate == "seen" else ""
            bold = ", penwidth=3" if node.on_path else ""
            yield f"t{i} [label={drawing.string(self._caption(node))}{red}{bold}];"
            if node.parent is not None:
                dashed = ", style=dashed" if node.edge is EPSILON else ""
                yield f"t{node.parent} -> t{i} [label={drawing.string(' ' + spell(node.edge))}{dashed}{bold}];"
        yield "}"
