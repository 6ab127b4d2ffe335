"""`--expect subset`: is a deterministic answer the very construction? Each slip is named, with the reason."""

from collections.abc import Mapping, Set
from dataclasses import dataclass, field
from functools import partial

from .. import confirmed
from ..engine.moves import epsilon_sources
from ..formats.reading.document import Document
from ..notation.names import State, natural, spell, speller
from ..textbook import NFA, E
from .readings import Subset, readings

MAX_SEARCHED = 100  # In a renamed answer of up to this many cells, we look for the slip that explains the others.
NOWHERE: Subset = frozenset()
Cell = tuple[State, str]


@dataclass
class Tally:
    """The cells and marks that are right and wrong. What only follows from a slip is a problem, but costs nothing."""

    by_name: bool
    right: int = 0
    wrong: int = 0
    problems: list[str] = field(default_factory=list)
    merged: bool = False

    def count(self, slip: str | None, cost: int = 1) -> None:
        if slip is None:
            self.right += cost
        else:
            self.wrong += cost
            self.problems.append(slip)

    @property
    def share(self) -> float:
        return min(0.9999, round(self.right / (self.right + self.wrong), 4)) if self.problems else 1


def tally(question: Document, answer: Document, read_names: bool) -> Tally:
    """The answer's slips, on the kindest reading of its names. ∅ and unreachable subsets may be left out."""
    N = question.nfa
    starts = [E(N, {N.q0})]
    if question.fresh_start:  # Whoever worked from the file never saw the start state that reading it added.
        starts.insert(0, starts[0] - {N.q0})
    graders = [_Grader(N, answer.nfa, start) for start in starts]
    tallies = [grader.by_name(reading) for reading in readings(question, answer, read_names) for grader in graders]
    return min(tallies or [grader.up_to_renaming() for grader in graders], key=lambda tally: len(tally.problems))


class _Grader:
    def __init__(self, N: NFA[State], A: NFA[State], start: Subset) -> None:
        self.N = N
        self.A = A
        self.start = start
        self.Sigma = sorted(N.Sigma, key=natural)
        self.name = speller(N.Q)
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

    def by_name(self, subset: Mapping[State, Subset]) -> Tally:
        N = self.N
        A = self.A
        name = self.name
        tally = Tally(by_name=True)
        tally.count(self.start_slip(subset[A.q0]))
        rows: dict[Subset, State] = {}
        right: dict[Subset, list[Subset]] = {}
        empty_rows: list[Subset] = []
        owed = {self.start}  # The rows that a right cell or mark leads to.
        for q in self.in_order():
            R = subset[q]
            if rows.setdefault(R, q) != q:
                tally.count(f"{name(R)} has two states, {spell(rows[R])} and {spell(q)}: it should have one")
            if not R <= N.Q:
                unknown = name(min(R - N.Q, key=natural))
                tally.count(f"{name(R)} is not a subset of Q: the NFA has no state {unknown}", cost=0)
                continue
            right[R] = [self.move(R, a) for a in self.Sigma]
            if any(right[R]) and all(self.target(q, a) is None for a in A.Sigma):
                empty_rows.append(R)
                continue
            tally.count(self.mark_slip(q, R, name(R)))
            for a, should in zip(self.Sigma, right[R], strict=True):
                got = subset.get(self.target(q, a))
                if (got or NOWHERE) == should:
                    tally.count(None)
                    owed.add(should)
                else:
                    tally.count(self.cell_slip(R, a, should, got))
        for R in empty_rows:
            tally.count(f"the row for {name(R)} is missing: it has no moves, but it should have", cost=0)
            if R in owed:
                tally.count(self.mark_slip(rows[R], R, name(R)))
                tally.wrong += len(self.Sigma)
        todo = [self.start]
        seen = {self.start, NOWHERE}
        for R in todo:
            if R not in rows:
                tally.count(f"the row for {name(R)} is missing: that subset is reachable", cost=0)
            todo += [S for S in dict.fromkeys(right.get(R, ())) if S not in seen]
            seen.update(right.get(R, ()))
        return tally

    def up_to_renaming(self) -> Tally:
        """A wrong cell can pair a state with the wrong subset, so that right cells look wrong: try without each."""
        best = self.walk(set())
        cells = [(q, a) for q in sorted(self.A.Q, key=natural) for a in self.Sigma]
        distrusted: set[Cell] = set()
        while best.wrong > len(distrusted) + 1 and 0 < len(cells) <= MAX_SEARCHED:
            tries = {cell: self.walk(distrusted | {cell}) for cell in cells}
            cell = max(tries, key=lambda cell: tries[cell].right)
            if tries[cell].right <= best.right or not tries[cell].problems:
                break
            best = tries[cell]
            distrusted.add(cell)
        return best

    def walk(self, distrusted: Set[Cell]) -> Tally:
        """Go through the answer and the construction together, pairing each state with the subset that it must be."""
        name = self.name
        called = speller(self.A.Q)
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
        tally = Tally(by_name=False, right=1)  # The start mark.
        for q in rows:
            R = subset[q]
            tally.count(self.mark_slip(q, R, f"{called(q)}, which stands for {name(R)},"))
            for a in self.Sigma:
                r = self.target(q, a)
                should = self.move(R, a)
                if should == (NOWHERE if r is None else subset.get(r)):
                    tally.count(None)
                    continue
                slip = f"{called(q)} stands for {name(R)}, so on {spell(a)} it should go to {name(should)}"
                if r is None:
                    tally.count(f"{slip}, but it has no move")
                elif r in subset:
                    tally.merged |= should not in state
                    tally.count(f"{slip}, not to {called(r)}, which stands for {name(subset[r])}")
                elif should in state:
                    tally.count(f"{slip}, which is {called(state[should])}, not to {called(r)}")
                else:
                    tally.count(f"{slip}, not to {called(r)}")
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
