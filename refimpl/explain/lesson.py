"""Theorem 1.39 in words."""

from collections.abc import Callable, Iterator
from functools import cache
from heapq import nsmallest
from itertools import islice

from ..formats.table import writing
from ..notation.listing import Listing
from ..notation.names import State, natural, spell, speller
from ..notation.words import spell_word
from ..textbook import Regex
from . import from_regex
from .blocks import MAX_COLUMNS, Block, Diagram, Formulas, Handout, Heading, table
from .steps import MAX_FULL, MAX_ROWS, MAX_TERMS, Cell, Run, Steps, Subset
from .trees import Tree

TITLE = "From an NFA to a DFA: Theorem 1.39, step by step"
MAX_ADDED = 100  # Arrows listed in removing ε-moves.


class Lesson:
    def __init__(self, steps: Steps, regex: Regex | None = None) -> None:
        self.regex = regex
        self.steps = steps
        self.N = steps.N
        self.closes = steps.has_epsilon
        self.name: Callable[[State], str] = cache(self._name)
        self._spell = speller(steps.N.Q)
        self.nfa = Listing.of(steps.N)
        self.dfa = self._dfa() if len(steps.N.Q) <= MAX_ROWS and len(steps.found) <= 64 else None

    def _name(self, q: State) -> str:
        if not isinstance(q, frozenset) or len(q) <= MAX_TERMS:
            return self._spell(q)
        return "{" + ",".join(map(self._spell, nsmallest(MAX_TERMS - 2, q, key=natural))) + f",… {len(q):,} in all}}"

    def _dfa(self) -> Listing:
        found = self.steps.found

        def moves(i: int) -> list[tuple[str, int]]:
            return [(cell.a, found.index(cell.result)) for cell in self.steps.cells if found[i] == cell.R]

        accept = [i for i, R in enumerate(found) if R & self.N.F]
        return Listing.ordered(self.N.Q, found, self.N.Sigma, moves, 0, accept)

    def start(self) -> str:
        q0 = self.name(frozenset([self.N.q0]))
        return f"q0′ = E({q0}) = {self.name(self.steps.found[0])}" if self.closes else f"q0′ = {q0}"

    def worked(self, cell: Cell) -> str:
        """δ′(R, a), term by term."""
        terms = self.terms(cell)
        sides = [self.asked(cell)]
        if terms:
            sides.append(" ∪ ".join(f"E({term})" if self.closes else term for term in terms))
        if len(terms) > 1:
            sides.append(" ∪ ".join(map(self.name, cell.terms.values())))
        sides.append(self.name(cell.result))
        return " = ".join(sides) + ("  (new)" if cell.new else "  (seen before)")

    def asked(self, cell: Cell) -> str:
        return f"δ′({self.name(cell.R)}, {spell(cell.a)})"

    def terms(self, cell: Cell) -> list[str]:
        return [f"δ({self.name(r)},{spell(cell.a)})" for r in cell.terms]

    def handout(self) -> Handout:
        return Handout(TITLE, list(self._blocks()), self.N.Q)

    def _blocks(self) -> Iterator[Block]:
        if self.regex and from_regex.fits(self.regex):
            yield Heading("From the expression to an NFA: Lemma 1.55")
            yield from from_regex.blocks(self.regex)
        elif self.regex:
            yield f"Cut short: an expression's NFA is worked for up to {from_regex.MAX_PARTS} symbols and operators."
        yield from self._the_nfa()
        yield from self._the_cells()
        yield from self._the_tree()
        yield from self._accepting()
        if self.steps.run:
            yield from self._the_run(self.steps.run)
        if self.steps.wants_removal:
            yield from self._removal()

    def _machine(self, listing: Listing, rows: int = MAX_ROWS, corner: str = "δ") -> Iterator[Block]:
        yield from table(corner, list(islice(writing.cells(listing, note_unreachable=True), rows + 1)))
        if len(listing) > rows:
            yield f"Cut short: these are {rows} of {len(listing):,} states."
        elif len(listing) <= MAX_ROWS:
            yield Diagram(listing)

    def _the_nfa(self) -> Iterator[Block]:
        N = self.N
        name = self.name
        yield Heading("1. The NFA")
        yield "N = (Q, Σ, δ, q0, F). In the table of δ, → marks the start state and * an accepting state."
        yield Formulas([f"Q = {name(N.Q)}", f"Σ = {name(N.Sigma)}", f"start state: {name(N.q0)}", f"F = {name(N.F)}"])
        yield from self._machine(self.nfa)
        aside = "" if self.closes else " N has no ε-moves, so E(R) = R, and the formulas below leave E out."
        yield f"E(R) is R, together with every state that ε-moves lead to from R.{aside}"
        yield Formulas([f"E({name(frozenset([q]))}) = {name(R)}" for q, R in self.steps.closures.items()])

    def _the_cells(self) -> Iterator[Block]:
        yield Heading("2. The DFA's states and moves")
        yield (
            "After reading part of a word, N could be in any of several states. The DFA, D, keeps track of them all:"
            " each of its states is a set of N's states. It starts wherever N can be before reading anything."
        )
        yield Formulas([self.start()])
        then = ", then any ε-moves," if self.closes else ""
        yield (
            f"To find δ′(R, a), follow the a-arrows out of each member of R{then}"
            " and take the union. A subset that is new needs moves of its own. Stop when none is new."
        )
        yield Formulas(list(map(self.worked, self.steps.cells)))
        if not self.steps.complete:
            yield f"Cut short after {len(self.steps.cells)} cells, here and below. refimpl convert gives the whole DFA."

    def _the_tree(self) -> Iterator[Block]:
        steps = self.steps
        Sigma = sorted(self.N.Sigma, key=natural)
        yield Heading("3. From the tree of subsets to the DFA")
        yield (
            "Follow every string at once and the subsets form a tree. A subset marked (seen) has appeared already, and"
            " would only grow the same branches again. Q has finitely many subsets, so every branch comes to that."
        )
        yield Tree(steps.subset_tree(), self.name)
        yield "Bend each arrow into a (seen) subset back to where that subset first appeared, and the tree becomes D."
        result = {(cell.R, cell.a): self.name(cell.result) for cell in steps.cells}
        rows = [[self._marked(R), *(result.get((R, a), "…") for a in Sigma[: MAX_COLUMNS + 1])] for R in steps.found]
        yield from table("δ′", [["", *map(spell, Sigma)], *rows])
        if self.dfa:
            yield Diagram(self.dfa)

    def _marked(self, R: Subset) -> str:
        return writing.marked(self.name(R), start=self.steps.found[0] == R, accept=bool(R & self.N.F))

    def _accepting(self) -> Iterator[Block]:
        steps = self.steps
        F = self.N.F
        name = self.name
        yield Heading("4. The accepting states")
        yield (
            "N accepts if even one of its runs ends in F. So D accepts in each subset with a member in F:"
            " F′ = {R ∈ Q′ | R ∩ F ≠ ∅}."
        )
        rest = sorted(steps.full.Q.difference(steps.found), key=natural) if steps.full else []
        earned = [
            f"{name(R)} ∈ F′, since it holds {name(min(R & F, key=natural))} ∈ F" for R in steps.found + rest if R & F
        ]
        yield Formulas(earned) if earned else "No subset found has such a member."
        line = writing.reachable_line(steps.reachable, len(self.N.Q))
        yield f"{line}." if steps.counted else f"More than {line}; counting stopped there."
        if steps.full:
            yield "The theorem takes Q′ = P(Q), all of them. No word leads to the unreachable ones: they are idle."
            yield from self._machine(Listing.of(steps.full), 2**MAX_FULL, "δ′")
        elif steps.wants_full:
            yield f"Cut short: all subsets are listed for up to {MAX_FULL} states. refimpl convert --full goes further."

    def _the_run(self, run: Run) -> Iterator[Block]:
        word = spell_word(run.word[:60], self.N.Sigma)
        if len(run.word) > 60:
            word += "…"
        yield Heading(f"5. Both machines on the word {word}")
        yield (
            "N's runs branch, and form a tree with a level for each prefix. An ε-move stays within its level. The"
            " states of each level are exactly D's state after that prefix: D's one run is all of N's runs at once."
        )
        if run.tree:
            yield Tree(run.tree, self.name, run.subsets, run.word)
        if len(run.subsets) <= len(run.word):
            yield f"Cut short: this is {len(run.subsets)} of {len(run.word) + 1:,} levels. refimpl run has them all."
        if path := [node for node in run.tree if node.on_path]:
            moves = "".join(f" -{spell(node.edge)}→ {self.name(node.state)}" for node in path[1:])
            yield Formulas([f"an accepting path: {self.name(path[0].state)}{moves}"])
        yield (
            "Both accept: a run of N ends in F, so D ends in a subset with a member in F."
            if run.accepted
            else "Both reject: no run of N ends in F, so D ends in a subset with no member in F."
        )

    def _removal(self) -> Iterator[Block]:
        N = self.N
        M = self.steps.without_epsilon
        name = self.name
        closure = self.steps.closures
        yield Heading(f"{6 if self.steps.run else 5}. Removing ε-moves, as a step of its own")
        if not self.closes or M is None:
            yield f"Cut short: this is shown for up to {MAX_ROWS} states." if self.closes else "N has none to remove."
            return
        yield (
            "Some courses do this first. Each state q gets the arrows of every state in E({q}), and accepts if any of"
            " those does. Then the ε-moves can go."
        )
        added = []
        for q, a, r in nsmallest(MAX_ADDED, set(M.edges()) - set(N.edges()), key=lambda edge: list(map(natural, edge))):
            p = min((p for p in closure[q] if r in N.delta[p, a]), key=natural)
            since = f"{name(p)} ∈ E({name(frozenset([q]))}) and {name(r)} ∈ δ({name(p)},{spell(a)})"
            added.append(f"add {name(q)} -{spell(a)}→ {name(r)}, since {since}")
        if len(added) == MAX_ADDED:
            added.append("… cut short")
        yield Formulas(added) if added else "No arrow is added."
        gained = {q: min(closure[q] & N.F, key=natural) for q in sorted(M.F - N.F, key=natural)}
        now = [f"{name(q)} now accepts, since E({name(frozenset([q]))}) holds {name(f)} ∈ F" for q, f in gained.items()]
        yield Formulas(now) if now else "No state becomes accepting."
        yield from self._machine(Listing.of(M))
