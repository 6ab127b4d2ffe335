"""`--expect subset`: whether a DFA is the subset construction itself. Each mistake is named, with the reason."""

from collections import Counter
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from .. import confirmed
from ..engine.moves import epsilon_sources
from ..engine.walk import breadth_first
from ..formats.reading.document import Document
from ..messages import Message
from ..notation.names import State, natural, spell, speller
from ..textbook import NFA, E
from .subset_names import Subset, is_labelled_with_ids, readings

MAX_SEARCHED = 100  # In a renamed answer of up to this many cells, we look for the mistake that explains the others.
MAX_ROWS = 5000  # Beyond this many more rows than an answer has, its share is as good as 0.
NOWHERE: Subset = frozenset()
NO_MOVE: State = object()  # The target of a blank cell. None would not do, as it may be a state.
Position = tuple[State, str]  # Of a cell in the answer's table.


@dataclass
class Tally:
    """What is right and wrong in an answer's table, row by row.

    Only a row of the whole right table earns anything. A mistake in any other row costs as much as it would there.
    """

    by_name: bool
    right: Counter[Subset | None] = field(default_factory=Counter)  # Cells and marks, by row; the start is under None.
    wrong: Counter[Subset | None] = field(default_factory=Counter)
    faults: list[Message] = field(default_factory=list)
    named: set[Subset] = field(default_factory=set)  # The subsets with no moves, which may have no row either.
    merged: bool = False
    share: float = 1

    def count(self, R: Subset | None, mistake: str | None, where: str) -> None:
        """Count one cell or mark of the row R as right, or as wrong if there is a mistake."""
        if mistake is None:
            self.right[R] += 1
        else:
            self.wrong[R] += 1
            self.note(mistake, f"{where} is wrong")

    def note(self, problem: str, for_student: str) -> None:
        """Record a problem. A student is told only where it is."""
        self.faults.append(Message(problem, kind="construction", for_student=for_student))


def tally(question: Document, answer: Document, read_names: bool) -> Tally:
    """The answer's mistakes, on the kindest reading of its names. ∅ and unreachable subsets may be left out."""
    N = question.nfa
    starts = [E(N, {N.q0})]
    if question.fresh_start:  # Whoever worked from the file never saw the start state that reading it added.
        starts.insert(0, starts[0] - {N.q0})
    graders = [Grader(N, answer.nfa, start) for start in starts]
    tallies = [grader.by_name(reading) for reading in readings(question, answer, read_names) for grader in graders]
    if not tallies or is_labelled_with_ids(answer, len(starts[0])):
        tallies += [grader.up_to_renaming() for grader in graders]
    return min(tallies, key=lambda tally: (-tally.share, len(tally.faults)))


class Grader:
    """Compares the answer A with the construction on N, which begins at the subset `start`."""

    def __init__(self, N: NFA[State], A: NFA[State], start: Subset, has_every_row: bool = False) -> None:
        self.blank = None if has_every_row else NOWHERE  # The subset that a blank cell may stand for.
        self.N = N
        self.A = A
        self.start = start
        self.Sigma = sorted(N.Sigma, key=natural)
        self.name = speller(N.Q)
        self.called = speller(A.Q)
        self.move = confirmed.mover(N, len(A.Q))

    def target(self, q: State, a: str) -> State:
        """Where the answer goes, or NO_MOVE."""
        return next(iter(self.A.delta.get((q, a), ())), NO_MOVE)

    def in_order(self) -> list[State]:
        """The answer's states as one finds them, so that a mistake comes before what follows from it."""
        found = dict.fromkeys(breadth_first([self.A.q0], lambda q: [self.target(q, a) for a in self.Sigma]))
        return [q for q in found if q is not NO_MOVE] + sorted(self.A.Q - found.keys(), key=natural)

    def scored(self, tally: Tally) -> Tally:
        """The tally with its share, which is out of the start mark and each reachable row but ∅."""
        if not tally.faults:
            return tally

        def successors(R: Subset) -> list[Subset]:
            return sorted({self.move(R, a) for a in self.Sigma} - {NOWHERE}, key=natural)

        rows = dict.fromkeys(islice(breadth_first([self.start], successors), len(self.A.Q) + MAX_ROWS))
        led_to = {self.move(R, a) for R in rows if tally.right[R] and R not in tally.named for a in self.Sigma}
        stray = tally.named - led_to - {self.start}
        earned = sum(tally.right[R] for R in [None, *rows] if R not in stray)
        lost = sum(n for R, n in tally.wrong.items() if R is not None and R not in rows)
        tally.share = min(0.9999, round(max(0, earned - lost) / (1 + len(rows) * (len(self.Sigma) + 1)), 4))
        return tally

    def is_left_out(self, q: State, R: Subset) -> bool:
        """Whether a state is only named: it has no moves, though it should have."""
        return all(self.target(q, a) is NO_MOVE for a in self.A.Sigma) and any(self.move(R, a) for a in self.Sigma)

    def by_name(self, subset: Mapping[State, Subset]) -> Tally:
        """The tally of an answer in which each state q is named for `subset[q]`."""
        N = self.N
        name = self.name
        tally = Tally(by_name=True)
        tally.count(None, self.start_mistake(subset[self.A.q0]), "the start state")
        rows: dict[Subset, State] = {}
        right: dict[Subset, list[Subset]] = {}
        left_out = []
        for q in self.in_order():
            R = subset[q]
            called = self.called(q)
            if rows.setdefault(R, q) != q:
                twice = f"{spell(rows[R])} and {spell(q)}"
                tally.note(f"{name(R)} has two states, {twice}: it should have one", f"{twice} stand for one subset")
                tally.right[R] -= 1
            elif not R <= N.Q:
                unknown = f"{name(R)} is not a subset of Q: the NFA has no state {name(min(R - N.Q, key=natural))}"
                tally.note(unknown, f"{called} is not a subset of the NFA's states")
            else:
                right[R] = [self.move(R, a) for a in self.Sigma]
                if self.is_left_out(q, R):
                    left_out.append(R)
                    continue
                if all(self.target(q, a) is NO_MOVE for a in self.Sigma):
                    tally.named.add(R)
                tally.count(R, self.mark_mistake(q, R, name(R)), f"the accepting mark of {called}")
                for a, should in zip(self.Sigma, right[R], strict=True):
                    got = subset.get(self.target(q, a))
                    mistake = (
                        None if (self.blank if got is None else got) == should else self.cell_mistake(R, a, should, got)
                    )
                    tally.count(R, mistake, f"the cell for {called} on {spell(a)}")
        for R in left_out:
            missing = f"the row for {name(R)} is missing: it has no moves, but it should have"
            tally.note(missing, f"the row for {self.called(rows[R])} is missing")
        for R in breadth_first([self.start], lambda R: filter(None, right.get(R, ()))):
            if R not in rows:
                tally.note(f"the row for {name(R)} is missing: that subset is reachable", "a row is missing")
        return self.scored(tally)

    def up_to_renaming(self) -> Tally:
        """The tally of an answer whose names say nothing.

        A wrong cell can pair a state with the wrong subset, so that right cells look wrong. So try ignoring each cell.
        """
        best = self.walk(set())
        cells = [(q, a) for q in sorted(self.A.Q, key=natural) for a in self.Sigma]
        distrusted: set[Position] = set()
        while best.wrong.total() > len(distrusted) + 1 and 0 < len(cells) <= MAX_SEARCHED:
            tries = {cell: self.walk(distrusted | {cell}) for cell in cells}
            cell = max(tries, key=lambda cell: tries[cell].right.total())
            if tries[cell].right.total() <= best.right.total() or not tries[cell].faults:
                break
            best = tries[cell]
            distrusted.add(cell)
        return self.scored(best)

    def walk(self, distrusted: Set[Position]) -> Tally:
        """Go through the answer and the construction together, pairing each state with the subset that it must be."""
        name = self.name
        called = self.called
        subset = {self.A.q0: self.start}
        state = {self.start: self.A.q0}
        rows = [self.A.q0]
        for q in rows:
            for a in self.Sigma:
                r = self.target(q, a)
                should = self.move(subset[q], a)
                if r is not NO_MOVE and r not in subset and should not in state and (q, a) not in distrusted:
                    subset[r] = should
                    state[should] = r
                    rows.append(r)
        tally = Tally(by_name=False, right=Counter([None]))
        for q in rows:
            R = subset[q]
            mistake = self.mark_mistake(q, R, f"{called(q)}, which stands for {name(R)},")
            tally.count(R, mistake, f"the accepting mark of {called(q)}")
            for a in self.Sigma:
                r = self.target(q, a)
                should = self.move(R, a)
                mistake = f"{called(q)} stands for {name(R)}, so on {spell(a)} it should go to {name(should)}"
                if should == (self.blank if r is NO_MOVE else subset.get(r)):
                    mistake = None
                elif r is NO_MOVE:
                    mistake = f"{mistake}, but it has no move"
                elif r in subset:
                    tally.merged |= should not in state
                    mistake = f"{mistake}, not to {called(r)}, which stands for {name(subset[r])}"
                elif should in state:
                    mistake = f"{mistake}, which is {called(state[should])}, not to {called(r)}"
                else:
                    mistake = f"{mistake}, not to {called(r)}"
                tally.count(R, mistake, f"the cell for {called(q)} on {spell(a)}")
            if self.is_left_out(q, R):
                tally.right[R] = 0
        return tally

    def start_mistake(self, got: Subset) -> str | None:
        if got == self.start:
            return None
        why = self.why(self.start, got, {self.N.q0: "is the start state"}, "no ε-moves lead from the start to")
        return f"the start state should be {self.name(self.start)}, not {self.name(got)}: {why}"

    def mark_mistake(self, q: State, R: Subset, called: str) -> str | None:
        if R & self.N.F and q not in self.A.F:
            return f"{called} should accept: it holds the accepting state {self.name(min(R & self.N.F, key=natural))}"
        if q in self.A.F and not R & self.N.F:
            return f"{called} should not accept: it holds no accepting state"
        return None

    def cell_mistake(self, R: Subset, a: str, should: Subset, got: Subset | None) -> str:
        name = self.name
        direct = {q: f"is in δ({name(r)}, {spell(a)})" for r in sorted(R, key=natural) for q in self.N.delta[r, a]}
        why = self.why(should, got or NOWHERE, direct, f"reading {spell(a)} from {name(R)} does not lead to")
        why = why or "∅ is a state too"
        return f"δ′({name(R)}, {spell(a)}) should be {name(should)}, not {'blank' if got is None else name(got)}: {why}"

    def why(self, should: Subset, got: Subset, direct: Mapping[State, str], no_way: str) -> str:
        """Why each missing member belongs, and that the extra ones do not."""
        reason = dict(direct)
        for q, p in epsilon_sources(self.N, sorted(direct, key=natural), partial(sorted, key=natural)).items():
            reason[q] = f"is reached from {self.name(p)} by an ε-move"
        missing = [f"{self.name(q)} {reason[q]}" for q in sorted(should - got, key=natural)]
        return "; ".join(missing + [f"{no_way} {self.name(q)}" for q in sorted(got - should, key=natural)])
