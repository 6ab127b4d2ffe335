"""Every value that an explanation shows, computed once by `textbook`, and cut short where there would be too many."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from heapq import nsmallest
from itertools import islice

from .. import confirmed
from ..notation.names import Label, State, natural
from ..textbook import EPSILON, NFA, E, TooManySubsets, Word, step

Subset = frozenset[State]
MAX_CELLS = 128  # Cells of δ′ worked out.
MAX_TERMS = 12  # Terms written out in one cell.
MAX_ROWS = 40  # Rows about N's states.
MAX_FULL = 7  # States of an NFA whose every subset is listed.
MAX_LEVELS = 16  # Symbols that the tree of runs follows...
MAX_NODES = 200  # ...and its nodes.
MAX_UNMERGED = 60  # Nodes of a tree in which every run is followed, even where two have met.


@dataclass(frozen=True)
class Move:
    """δ′(R, a) = result. `terms` has E(δ(r, a)) for each r ∈ R, unless there are too many."""

    R: Subset
    a: str
    terms: Mapping[State, Subset]
    result: Subset
    new: bool


@dataclass(frozen=True)
class Node:
    """A node of a tree that is listed level by level. Its fate is "", "seen", "dies", "accepts" or "rejects"."""

    state: State
    level: int = 0
    parent: int | None = None
    edge: Label = EPSILON
    fate: str = ""
    on_path: bool = False


@dataclass(frozen=True)
class Run:
    """A word on both machines. `subsets` and `tree` may stop before the word does."""

    word: Word
    accepted: bool
    subsets: list[Subset]
    tree: list[Node]


@dataclass(frozen=True)
class Construction:
    """The subset construction on N, as far as it is worked out."""

    N: NFA[State]
    closures: Mapping[State, Subset]
    found: list[Subset]  # In order of discovery, from q0′.
    cells: list[Move]
    reachable: int
    counted: bool  # Otherwise more than `reachable` subsets are reachable.
    run: Run | None

    @staticmethod
    def of(N: NFA[State], word: Word | None) -> "Construction":
        found = [E(N, {N.q0})]
        size = len(N.Q) + sum(map(len, N.delta.values()))
        cells = list(islice(_cells(N, found), max(2, min(MAX_CELLS, 1_000_000 // size))))
        is_complete = len(cells) == len(found) * len(N.Sigma)
        reachable, counted = (len(found), True) if is_complete else _count(N, len(found))
        return Construction(
            N=N,
            closures={q: E(N, {q}) for q in nsmallest(MAX_ROWS, N.Q, key=natural)},
            found=found,
            cells=cells,
            reachable=reachable,
            counted=counted,
            run=None if word is None else _run(N, word),
        )

    @property
    def complete(self) -> bool:
        return len(self.cells) == len(self.found) * len(self.N.Sigma)

    @property
    def has_epsilon(self) -> bool:
        return any(self.N.delta[q, EPSILON] for q in self.N.Q)

    def subset_tree(self) -> list[Node]:
        """The subsets over all strings. A subset that was seen before is a leaf."""
        nodes = [Node(self.found[0])]
        first_node = {self.found[0]: 0}
        for cell in self.cells:
            first_node.setdefault(cell.result, len(nodes))
            parent = first_node[cell.R]
            nodes.append(Node(cell.result, nodes[parent].level + 1, parent, cell.a, "" if cell.new else "seen"))
        return nodes


def _cells(N: NFA[State], found: list[Subset]) -> Iterator[Move]:
    move = confirmed.mover(N, MAX_CELLS)
    for R in found:
        for a in sorted(N.Sigma, key=natural):
            terms = {r: E(N, N.delta[r, a]) for r in sorted(R, key=natural)} if len(R) <= MAX_TERMS else {}
            result = step(N, R, a) if terms else move(R, a)
            new = result not in found
            if new:
                found.append(result)
            yield Move(R, a, terms, result, new)


def _count(N: NFA[State], at_least: int) -> tuple[int, bool]:
    """The reachable subsets, and whether the engine could count them all."""
    limit = max(at_least, min(100_000, 5_000_000 // (len(N.Q) + len(N.Sigma))))
    try:
        return confirmed.determinize(N, limit).size, True
    except TooManySubsets:
        return limit, False


def _run(N: NFA[State], w: Word) -> Run:
    """The tree of all runs. Unless it is small, runs that meet in a state go on as one."""
    accepted = confirmed.accepts(N, w)
    subsets = list(confirmed.trace(N, w[:MAX_LEVELS]))
    whole = _tree_of_runs(N, w, accepted, subsets, merges=False)
    is_small = len(whole.tree) <= MAX_UNMERGED and len(whole.subsets) > len(w)
    return whole if is_small else _tree_of_runs(N, w, accepted, subsets, merges=True)


def _tree_of_runs(N: NFA[State], w: Word, accepted: bool, subsets: list[Subset], merges: bool) -> Run:
    nodes = [Node(N.q0)]
    first = 0  # Where the current level starts.
    for level in range(len(subsets)):
        _follow_epsilon(N, nodes, first, merges)
        if len(nodes) > MAX_NODES:
            return Run(w, accepted, subsets[:level], nodes[:first])
        live = [i for i in range(first, len(nodes)) if not nodes[i].fate]
        first = len(nodes)
        for i in live:
            if level == len(w):
                nodes[i] = replace(nodes[i], fate="accepts" if nodes[i].state in N.F else "rejects")
            elif level < MAX_LEVELS:
                _follow_symbol(N, nodes, i, w[level])
    end = next((i for i, node in enumerate(nodes) if node.fate == "accepts"), None)
    while end is not None:
        nodes[end] = replace(nodes[end], on_path=True)
        end = nodes[end].parent
    return Run(w, accepted, subsets, nodes)


def _follow_epsilon(N: NFA[State], nodes: list[Node], first: int, merges: bool) -> None:
    """Extend the last level by ε-moves. No run goes round a cycle; if runs merge, no state is taken twice."""
    here: set[State] = set()
    passed: dict[int | None, set[State]] = {}  # The states of this level on the way to each node.
    i = first
    while i < min(len(nodes), MAX_NODES):
        node = nodes[i]
        before = passed.get(node.parent, set())
        passed[i] = before | {node.state}
        if node.state in (here if merges else before):
            nodes[i] = replace(node, fate="seen")
        else:
            here.add(node.state)
            nodes += [Node(r, node.level, i) for r in sorted(N.delta[node.state, EPSILON], key=natural)]
        i += 1


def _follow_symbol(N: NFA[State], nodes: list[Node], i: int, a: str) -> None:
    node = nodes[i]
    targets = sorted(N.delta.get((node.state, a), ()), key=natural)
    nodes += [Node(r, node.level + 1, i, a) for r in targets]
    if not targets and not N.delta[node.state, EPSILON]:
        nodes[i] = replace(node, fate="dies")
