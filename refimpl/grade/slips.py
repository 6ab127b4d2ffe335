"""`--expect subset`: is a deterministic answer the very construction? Each slip is named, with the reason."""

from collections import Counter
from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import partial
from itertools import islice

from .. import confirmed
from ..engine.moves import epsilon_sources
from ..formats.reading.document import Document
from ..notation.names import State, natural, spell, speller
from ..textbook import NFA, E
from .readings import Subset, readings

MAX_SEARCHED = 100  # In a renamed answer of up to this many cells, we look for the slip that explains the others.
MAX_ROWS = 5000  # Beyond this many more rows than an answer has, its share is as good as 0.
NOWHERE: Subset = frozenset()
Cell = tuple[State, str]


@dataclass
class Tally:
    """Only a row of the whole right table earns anything. A slip in any other row costs as much as it would there."""

    by_name: bool
    right: Counter[Subset | None] = field(default_factory=Counter)  # Cells and marks, by row; the start is under None.
    wrong: Counter[Subset | None] = field(default_factory=Counter)
    problems: list[str] = field(default_factory=list)
    discreet: dict[str, str] = field(default_factory=dict)  # Each problem, saying only where it is.
    named: set[Subset] = field(default_factory=set)  # Those with no moves, which may have no row either.
    merged: bool = False
    share: float = 1

    def count(self, R: Subset | None, slip: str | None, where: str) -> None:
        if slip is None:
            self.right[R] += 1
        else:
            self.wrong[R] += 1
            self.note(slip, f"{where} is wrong")

    def note(self, problem: str, discreet: str) -> None:
        self.problems.append(problem)
        self.discreet[problem] = discreet


def tally(question: Document, answer: Document, read_names: bool) -> Tally:
    """The answer's slips, on the kindest reading of its names. ∅ and unreachable subsets may be left out."""
    N = question.nfa
    starts = [E(N, {N.q0})]
    if question.fresh_start:  # Whoever worked from the file never saw the start state that reading it added.
        starts.insert(0, starts[0] - {N.q0})
    graders = [_Grader(N, answer.nfa, start) for start in starts]
    tallies = [grader.by_name(reading) for reading in readings(question, answer, read_names) for grader in graders]
    tallies = tallies or [grader.up_to_renaming() for grader in graders]
    return min(tallies, key=lambda tally: (-tally.share, len(tally.problems)))


class _Grader:
    def __init__(self, N: NFA[State], A: NFA[State], start: Subset) -> None:
        self.N = N
        self.A = A
        self.start = start
        self.Sigma = sorted(N.Sigma, key=natural)
        self.name = speller(N.Q)
        self.called = speller(A.Q)
        self.move = confirmed.mover(N, len(A.Q))

    def target(self, q: State, a: str) -> State:
        """Where the answer goes, or None."""
        return next(iter(self.A.delta.get((q, a), ())), None)

    def in_order(self) -> list[State]:
        """The answer's states as one finds them, so that a slip comes before what follows from it."""
        found = [self.A.q0]
        seen = {self.A.q0, None}
        for q in found:
            for r in (self.target(q, a) for a in self.Sigma):
                if r not in seen:
                    seen.add(r)
                    found.append(r)
        return found + sorted(self.A.Q - seen, key=natural)

    def scored(self, tally: Tally) -> Tally:
        """Out of the start mark and, for each reachable subset but ∅, its cells and its mark."""
        if not tally.problems:
            return tally
        rows = [self.start]
        seen = {self.start}
        for R in islice(rows, len(self.A.Q) + MAX_ROWS):
            new = {self.move(R, a) for a in self.Sigma} - seen - {NOWHERE}
            rows += sorted(new, key=natural)
            seen |= new
        led_to = {self.move(R, a) for R in rows if tally.right[R] and R not in tally.named for a in self.Sigma}
        stray = tally.named - led_to - {self.start}
        earned = sum(tally.right[R] for R in [None, *rows] if R not in stray)
        lost = sum(n for R, n in tally.wrong.items() if R is not None and R not in seen)
        tally.share = min(0.9999, round(max(0, earned - lost) / (1 + len(rows) * (len(self.Sigma) + 1)), 4))
        return tally

    def is_left_out(self, q: State, R: Subset) -> bool:
        """The state is only named: it has no moves, though it should have."""
        return all(self.target(q, a) is None for a in self.A.Sigma) and any(self.move(R, a) for a in self.Sigma)

    def by_name(self, subset: Mapping[State, Subset]) -> Tally:
        N = self.N
        name = self.name
        tally = Tally(by_name=True)
        tally.count(None, self.start_slip(subset[self.A.q0]), "the start state")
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
                if all(self.target(q, a) is None for a in self.Sigma):
                    tally.named.add(R)
                tally.count(R, self.mark_slip(q, R, name(R)), f"the accepting mark of {called}")
                for a, should in zip(self.Sigma, right[R], strict=True):
                    got = subset.get(self.target(q, a))
                    slip = None if (got or NOWHERE) == should else self.cell_slip(R, a, should, got)
                    tally.count(R, slip, f"the cell for {called} on {spell(a)}")
        for R in left_out:
            missing = f"the row for {name(R)} is missing: it has no moves, but it should have"
            tally.note(missing, f"the row for {self.called(rows[R])} is missing")
        todo = [self.start]
        seen = {self.start, NOWHERE}
        for R in todo:
            if R not in rows:
                tally.note(f"the row for {name(R)} is missing: that subset is reachable", "a row is missing")
            todo += [S for S in dict.fromkeys(right.get(R, ())) if S not in seen]
            seen.update(right.get(R, ()))
        return self.scored(tally)

    def up_to_renaming(self) -> Tally:
        """A wrong cell can pair a state with the wrong subset, so that right cells look wrong: try without each."""
        best = self.walk(set())
        cells = [(q, a) for q in sorted(self.A.Q, key=natural) for a in self.Sigma]
        distrusted: set[Cell] = set()
        while best.wrong.total() > len(distrusted) + 1 and 0 < len(cells) <= MAX_SEARCHED:
            tries = {cell: self.walk(distrusted | {cell}) for cell in cells}
            cell = max(tries, key=lambda cell: tries[cell].right.total())
            if tries[cell].right.total() <= best.right.total() or not tries[cell].problems:
                break
            best = tries[cell]
            distrusted.add(cell)
        return self.scored(best)

    def walk(self, distrusted: Set[Cell]) -> Tally:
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
                if r is not None and r not in subset and should not in state and (q, a) not in distrusted:
                    subset[r] = should
                    state[should] = r
                    rows.append(r)
        tally = Tally(by_name=False, right=Counter([None]))
        for q in rows:
            R = subset[q]
            slip = self.mark_slip(q, R, f"{called(q)}, which stands for {name(R)},")
            tally.count(R, slip, f"the accepting mark of {called(q)}")
            for a in self.Sigma:
                r = self.target(q, a)
                should = self.move(R, a)
                slip = f"{called(q)} stands for {name(R)}, so on {spell(a)} it should go to {name(should)}"
                if should == (NOWHERE if r is None else subset.get(r)):
                    slip = None
                elif r is None:
                    slip = f"{slip}, but it has no move"
                elif r in subset:
                    tally.merged |= should not in state
                    slip = f"{slip}, not to {called(r)}, which stands for {name(subset[r])}"
                elif should in state:
                    slip = f"{slip}, which is {called(state[should])}, not to {called(r)}"
                else:
                    slip = f"{slip}, not to {called(r)}"
                tally.count(R, slip, f"the cell for {called(q)} on {spell(a)}")
            if self.is_left_out(q, R):
                tally.right[R] = 0
        return tally

    def start_slip(self, got: Subset) -> str | None:
        if got == self.start:
            return None
        why = self.why(self.start, got, {self.N.q0: "is the start state"}, "no ε-moves lead from the start to")
        return f"the start state should be {self.name(self.start)}, not {self.name(got)}: {why}"

    def mark_slip(self, q: State, R: Subset, called: str) -> str | None:
        if R & self.N.F and q not in self.A.F:
            return f"{called} should accept: it holds the accepting state {self.name(min(R & self.N.F, key=natural))}"
        if q in self.A.F and not R & self.N.F:
            return f"{called} should not accept: it holds no accepting state"
        return None

    def cell_slip(self, R: Subset, a: str, should: Subset, got: Subset | None) -> str:
        name = self.name
        direct = {q: f"is in δ({name(r)}, {spell(a)})" for r in sorted(R, key=natural) for q in self.N.delta[r, a]}
        why = self.why(should, got or NOWHERE, direct, f"reading {spell(a)} from {name(R)} does not lead to")
        return f"δ′({name(R)}, {spell(a)}) should be {name(should)}, not {'blank' if got is None else name(got)}: {why}"

    def why(self, should: Subset, got: Subset, direct: Mapping[State, str], no_way: str) -> str:
        """Why each missing member belongs, and that the extra ones do not."""
        reason = dict(direct)
        for q, p in epsilon_sources(self.N, sorted(direct, key=natural), partial(sorted, key=natural)).items():
            reason[q] = f"is reached from {self.name(p)} by an ε-move"
        missing = [f"{self.name(q)} {reason[q]}" for q in sorted(should - got, key=natural)]
        return "; ".join(missing + [f"{no_way} {self.name(q)}" for q in sorted(got - should, key=natural)])
