"""Theorem 1.39, worked on one NFA in words and formulas."""

from collections.abc import Callable, Iterator
from functools import cache
from heapq import nsmallest
from itertools import islice

from ..formats.table import writing
from ..notation.listing import Listing
from ..notation.names import State, natural, spell, speller
from ..notation.words import spell_word
from ..textbook import NFA, Regex, determinize, remove_epsilon
from . import from_regex
from .blocks import MAX_COLUMNS, Block, Diagram, Formulas, Handout, Heading, letters, prose, table
from .steps import MAX_CELLS, MAX_FULL, MAX_ROWS, MAX_TERMS, Construction, Move, Run, Subset
from .trees import Tree

TITLE = "From an NFA to a DFA: Theorem 1.39, step by step"
MAX_ADDED = 100  # Arrows listed in removing ε-moves.
MAX_NAME = 20  # Characters of a subset. If one has more, every subset gets a letter.
MAX_LISTED = 1000  # Members of Q that are written out.


class Lesson:
    """`name` spells a state or a set in full. `short` is what a state of the DFA is called: its subset, or a letter."""

    def __init__(self, steps: Construction, regex: Regex | None = None) -> None:
        self.regex = regex
        self.steps = steps
        self.N = steps.N
        self.closes = steps.has_epsilon
        self.name: Callable[[State], str] = cache(speller(steps.N.Q))
        subsets = dict.fromkeys([*steps.found, *(steps.run.subsets if steps.run else [])])
        are_long = any(len(R) > MAX_TERMS or len(self.name(R)) > MAX_NAME for R in subsets)
        self.letter: dict[State, str] = (
            dict(zip(subsets, letters(self.N.Q | self.N.Sigma), strict=False)) if are_long else {}
        )
        self.nfa = Listing.of(steps.N)
        self.dfa = self._dfa() if len(steps.found) <= 64 else None

    def short(self, R: State) -> str:
        return self.letter.get(R) or self.name(R)

    def in_full(self, R: Subset) -> str:
        """The subset, and its letter if it has one."""
        return f"{self.name(R)} = {self.letter[R]}" if R in self.letter else self.name(R)

    def _dfa(self) -> Listing:
        found = self.steps.found
        if self.letter:
            edges = [(self.letter[cell.R], cell.a, self.letter[cell.result]) for cell in self.steps.cells]
            accepting = [self.letter[R] for R in found if R & self.N.F]
            return Listing.of(NFA[State].from_edges(edges, self.letter[found[0]], accepting))

        def moves(i: int) -> list[tuple[str, int]]:
            return [(cell.a, found.index(cell.result)) for cell in self.steps.cells if found[i] == cell.R]

        accept = [i for i, R in enumerate(found) if R & self.N.F]
        return Listing.ordered(self.N.Q, found, self.N.Sigma, moves, 0, accept)

    def start(self) -> str:
        closure = f"E({self.name(frozenset([self.N.q0]))}) = " if self.closes else ""
        return f"q0′ = {closure}{self.in_full(self.steps.found[0])}"

    def worked(self, cell: Move) -> str:
        """δ′(R, a), term by term."""
        terms = self.terms(cell)
        sides = [self.asked(cell)]
        if terms and self.letter and self.closes:
            sides += [f"E({' ∪ '.join(terms)})", f"E({self.name(self.moved(cell))})"]
        elif terms:
            sides.append(" ∪ ".join(f"E({term})" if self.closes else term for term in terms))
        if len(terms) > 1 and not self.letter:
            sides.append(" ∪ ".join(map(self.name, cell.terms.values())))
        sides.append(self.in_full(cell.result))
        return " = ".join(sides) + ("  (new)" if cell.new else "  (seen before)")

    def asked(self, cell: Move) -> str:
        return f"δ′({self.short(cell.R)}, {spell(cell.a)})"

    def terms(self, cell: Move) -> list[str]:
        """δ(r, a) for each member r. In long subsets, those with no arrow on a are left out."""
        members = [r for r in cell.R if self.N.delta[r, cell.a] or not self.letter]
        return [f"δ({self.name(r)},{spell(cell.a)})" for r in sorted(members, key=natural)]

    def moved(self, cell: Move) -> Subset:
        """Where the cell's symbol leads, before any ε-move."""
        return frozenset(r for q in cell.R for r in self.N.delta[q, cell.a])

    def handout(self, full: bool, removal: bool) -> Handout:
        return Handout(TITLE, list(self._blocks(full, removal)), {*self.N.Q, *self.letter.values()})

    def _blocks(self, full: bool, removal: bool) -> Iterator[Block]:
        if self.regex and from_regex.fits(self.regex):
            yield Heading("From the expression to an NFA: Lemma 1.55")
            yield from from_regex.blocks(self.regex)
        elif self.regex:
            yield f"Cut short: an expression's NFA is worked for up to {from_regex.MAX_PARTS} symbols and operators."
        yield from self._the_nfa()
        yield from self._the_cells()
        yield from self._the_tree()
        yield from self._accepting(full)
        if self.steps.run:
            yield from self._the_run(self.steps.run)
        if removal:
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
        yield prose("$N = (Q, Σ, δ, q0, F)$. In the table of $δ$, → marks the start state and * an accepting state.")
        Q, F = (f"= {name(R)}" if len(R) <= MAX_LISTED else f"has {len(R):,} states" for R in (N.Q, N.F))
        yield Formulas([f"Q {Q}", f"Σ = {name(N.Sigma)}", f"start state: {name(N.q0)}", f"F {F}"])
        yield from self._machine(self.nfa)
        aside = "" if self.closes else " $N$ has no ε-moves, so $E(R) = R$, and the formulas below leave $E$ out."
        yield prose("$E(R)$ is $R$, together with every state that ε-moves lead to from $R$." + aside)
        yield Formulas([f"E({name(frozenset([q]))}) = {name(R)}" for q, R in self.steps.closures.items()])

    def _the_cells(self) -> Iterator[Block]:
        yield Heading("2. The DFA's states and moves")
        yield prose(
            "After reading part of a word, $N$ could be in any of several states. The DFA, $D$, keeps track of them"
            " all: each of its states is a set of $N$'s states. It starts wherever $N$ can be before reading anything."
            + " These subsets are long, so each gets a letter when it first appears."
            * bool(self.letter)
        )
        yield Formulas([self.start()])
        yield prose(
            "To find $δ′(R, a)$, follow the $a$-arrows out of each member of $R$% and take the union. %A subset that is"
            " new needs moves of its own. Stop when none is new.",
            ", then any ε-moves," if self.closes else "",
            "A member with no such arrow adds nothing, and is left out. " if self.letter else "",
        )
        yield Formulas(list(map(self.worked, self.steps.cells)))
        if not self.steps.complete:
            yield f"Cut short after {len(self.steps.cells)} cells, here and below. refimpl convert gives the whole DFA."
        if self.letter:
            yield "The letters stand for these subsets:"
            yield Formulas([f"{letter} = {self.name(R)}" for R, letter in self.letter.items()])

    def _the_tree(self) -> Iterator[Block]:
        steps = self.steps
        Sigma = sorted(self.N.Sigma, key=natural)[: MAX_COLUMNS + 1]
        yield Heading("3. From the tree of subsets to the DFA")
        yield prose(
            "Follow every string at once and the subsets form a tree. A subset marked (seen) has appeared already, and"
            " would only grow the same branches again. $Q$ has finitely many subsets, so every branch comes to that."
        )
        yield Tree(steps.subset_tree(), self.short)
        yield prose("Bend each arrow into a (seen) subset back to where that first appeared, and the tree becomes $D$.")
        result = {(cell.R, cell.a): self.short(cell.result) for cell in steps.cells}
        rows = [["  ", "", *map(spell, Sigma)]]
        for R in steps.found:
            marks = writing.marks(start=steps.found[0] == R, accept=bool(R & self.N.F))
            rows.append([marks, self.short(R), *(result.get((R, a), "…") for a in Sigma)])
        yield from table("δ′", rows)
        if self.dfa:
            yield Diagram(self.dfa)

    def _accepting(self, wants_full: bool) -> Iterator[Block]:
        steps = self.steps
        N = self.N
        full = determinize(N) if wants_full and len(N.Q) <= MAX_FULL and len(N.Sigma) <= MAX_CELLS else None
        yield Heading("4. The accepting states")
        yield prose(
            "$N$ accepts if even one of its runs ends in $F$. So $D$ accepts in each subset with a member in $F$:"
            " $F′ = {R ∈ Q′ | R ∩ F ≠ ∅}$."
        )
        rest = sorted(full.Q.difference(steps.found), key=natural) if full else []
        witness = {R: min(R & N.F, key=natural) for R in steps.found + rest if R & N.F}
        earned = [f"{self.short(R)} ∈ F′, since it holds {self.name(q)} ∈ F" for R, q in witness.items()]
        yield Formulas(earned) if earned else "No subset found has such a member."
        line = writing.reachable_line(steps.reachable, len(N.Q))
        yield f"{line}." if steps.counted else f"More than {line}; counting stopped there."
        if full:
            yield prose("The theorem takes $Q′ = P(Q)$, all of them. The unreachable ones do not affect the language.")
            yield from self._machine(Listing.of(full), 2**MAX_FULL, "δ′")
        elif wants_full:
            yield f"Cut short: all subsets are listed for up to {MAX_FULL} states. refimpl convert --full goes further."

    def _the_run(self, run: Run) -> Iterator[Block]:
        word = spell_word(run.word[:60], self.N.Sigma)
        if len(run.word) > 60:
            word += "…"
        yield Heading(f"5. Both machines on the word {word}")
        seen = " A state marked (seen) is in its level already, and what follows it is drawn only there."
        yield prose(
            "$N$'s runs branch, and form a tree with a level for each prefix. An ε-move stays within its level. The"
            " states of each level are exactly $D$'s state after that prefix: $D$'s one run is all of $N$'s runs at"
            " once." + seen * any(node.fate == "seen" for node in run.tree)
        )
        if run.tree:
            yield Tree(run.tree, self.name, list(map(self.short, run.subsets)), run.word)
        if len(run.subsets) <= len(run.word):
            yield f"Cut short: this is {len(run.subsets)} of {len(run.word) + 1:,} levels. refimpl run has them all."
        if path := [node for node in run.tree if node.on_path]:
            moves = "".join(f" -{spell(node.edge)}→ {self.name(node.state)}" for node in path[1:])
            yield Formulas([f"an accepting path: {self.name(path[0].state)}{moves}"])
        yield prose(
            "Both accept: a run of $N$ ends in $F$, so $D$ ends in a subset with a member in $F$."
            if run.accepted
            else "Both reject: no run of $N$ ends in $F$, so $D$ ends in a subset with no member in $F$."
        )

    def _removal(self) -> Iterator[Block]:
        N = self.N
        name = self.name
        closure = self.steps.closures
        yield Heading(f"{6 if self.steps.run else 5}. Removing ε-moves, as a step of its own")
        if not self.closes or len(N.Q) > MAX_ROWS:
            yield f"Cut short: this is shown for up to {MAX_ROWS} states." if self.closes else "There are none."
            return
        yield prose(
            "Some courses do this first. Each state $q$ gets the arrows of every state in $E({q})$, and accepts if any"
            " of those does. Then the ε-moves can go."
        )
        M = remove_epsilon(N)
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
