"""`--expect subset`: is a deterministic answer the very construction? Each slip is named, with the reason."""

from collections.abc import Iterator, Mapping

from ..engine import move
from ..formats.document import Document, State
from ..formats.names import natural, spell, speller
from ..textbook import EPSILON, NFA, E
from .readings import Subset, readings


def slips(question: Document, answer: Document, read_names: bool) -> list[str]:
    """What is wrong with the answer, on the kindest reading of its names. ∅ and unreachable subsets may be left out."""
    N = question.nfa
    starts = [E(N, {N.q0})]
    if question.fresh_start:  # Whoever worked from the file never saw the start state that reading it added.
        starts.insert(0, starts[0] - {N.q0})
    graders = [_Grader(N, answer.nfa, start) for start in starts]
    named = [list(g.by_name(reading)) for reading in readings(question, answer, read_names) for g in graders]
    return min(named or [list(g.up_to_renaming()) for g in graders], key=len)


class _Grader:
    def __init__(self, N: NFA[State], A: NFA[State], start: Subset) -> None:
        self.N, self.A, self.start, self.Sigma = N, A, start, sorted(N.Sigma, key=natural)
        self.name = speller(N.Q)

    def target(self, q: State, a: str) -> State:
        """Where the answer goes, or None."""
        return next(iter(self.A.delta.get((q, a), ())), None)

    def by_name(self, subset: Mapping[State, Subset]) -> Iterator[str]:
        N, A, name = self.N, self.A, self.name
        if subset[A.q0] != self.start:
            why = self.why(self.start, subset[A.q0], {N.q0: "is the start state"}, "no ε-moves lead from the start to")
            yield f"the start state should be {name(self.start)}, not {name(subset[A.q0])}: {why}"
        rows: dict[Subset, State] = {}
        right: dict[Subset, list[Subset]] = {}
        for q in sorted(A.Q, key=lambda q: (natural(subset[q]), natural(q))):
            R = subset[q]
            if rows.setdefault(R, q) != q:
                yield f"{name(R)} has two states, {spell(rows[R])} and {spell(q)}: it should have one"
            if not R <= N.Q:
                yield f"{name(R)} is not a subset of Q: the NFA has no state {name(min(R - N.Q, key=natural))}"
                continue
            right[R] = [move(N, R, a) for a in self.Sigma]
            if any(right[R]) and all(self.target(q, a) is None for a in A.Sigma):
                yield f"the row for {name(R)} is missing: it has no moves, but it should have"
                continue
            yield from self.mark(q, R, name(R))
            for a, should in zip(self.Sigma, right[R], strict=True):
                got = subset.get(self.target(q, a))
                if (got or frozenset()) != should:
                    yield self.cell(R, a, should, got)
        todo, seen = [self.start], {self.start, frozenset()}
        for R in todo:
            if R not in rows:
                yield f"the row for {name(R)} is missing: that subset is reachable"
            todo += [S for S in dict.fromkeys(right.get(R, ())) if S not in seen]
            seen.update(right.get(R, ()))

    def up_to_renaming(self) -> Iterator[str]:
        """Walk the answer and the construction together, pairing each state with the subset that it must be."""
        name, called = self.name, speller(self.A.Q)
        subset, state, todo = {self.A.q0: self.start}, {self.start: self.A.q0}, [self.A.q0]
        for q in todo:
            R = subset[q]
            yield from self.mark(q, R, f"{called(q)}, which stands for {name(R)},")
            for a in self.Sigma:
                r, should = self.target(q, a), move(self.N, R, a)
                cell = f"{called(q)} stands for {name(R)}, so on {spell(a)} it should go to {name(should)}"
                if r is None:
                    yield from [f"{cell}, but it has no move"] if should else []
                elif subset.get(r, should) != should:
                    yield f"{cell}, not to {called(r)}, which stands for {name(subset[r])}"
                elif state.setdefault(should, r) != r:
                    yield f"{cell}, which is {called(state[should])}, not to {called(r)}"
                elif r not in subset:
                    subset[r] = should
                    todo.append(r)

    def mark(self, q: State, R: Subset, called: str) -> Iterator[str]:
        if R & self.N.F and q not in self.A.F:
            yield f"{called} should accept: it holds the accepting state {self.name(min(R & self.N.F, key=natural))}"
        elif q in self.A.F and not R & self.N.F:
            yield f"{called} should not accept: it holds no accepting state"

    def cell(self, R: Subset, a: str, should: Subset, got: Subset | None) -> str:
        name = self.name
        direct = {q: f"is in δ({name(r)}, {spell(a)})" for r in sorted(R, key=natural) for q in self.N.delta[r, a]}
        why = self.why(should, got or frozenset(), direct, f"reading {spell(a)} from {name(R)} does not lead to")
        return f"δ′({name(R)}, {spell(a)}) should be {name(should)}, not {'blank' if got is None else name(got)}: {why}"

    def why(self, should: Subset, got: Subset, direct: Mapping[State, str], no_way: str) -> str:
        """Why each missing member belongs, and that the extra ones do not."""
        reason, todo = dict(direct), sorted(direct, key=natural)
        for p in todo:
            for q in sorted(self.N.delta[p, EPSILON] - reason.keys(), key=natural):
                reason[q] = f"is reached from {self.name(p)} by an ε-move"
                todo.append(q)
        missing = [f"{self.name(q)} {reason[q]}" for q in sorted(should - got, key=natural)]
        return "; ".join(missing + [f"{no_way} {self.name(q)}" for q in sorted(got - should, key=natural)])
