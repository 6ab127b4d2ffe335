"""`--expect powerset`: the construction on all of P(Q), with ∅ and the unreachable subsets, as in Theorem 1.39."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, islice

from ..formats.reading.document import Document
from ..messages import OverLimit
from ..notation.names import State, natural
from ..textbook import NFA, E
from .construction import Grader, Tally
from .subset_names import Subset, is_labelled_with_ids, readings

MAX_NAMED = 8  # Missing subsets that are named.
Node = tuple[int, State]  # A state of the first machine (0), or of the second (1).
Colours = dict[Node, int]


def tally(question: Document, answer: Document, read_names: bool) -> Tally:
    """The answer's mistakes, on the kindest reading of its names."""
    N, A = question.nfa, answer.nfa
    ours = {N.q0} if question.fresh_start else set()  # Whoever worked from the file never saw this start state.
    Q = sorted(N.Q - ours, key=natural)
    grader = Grader(N, A, E(N, {N.q0}) - ours, has_every_row=True)
    tallies = [_of_all_rows(grader.by_name(reading), grader, Q) for reading in readings(question, answer, read_names)]
    if not tallies or (tallies[0].faults and is_labelled_with_ids(answer, len(grader.start))):
        tallies.append(_up_to_renaming(grader, Q))
    return min(tallies, key=lambda tally: (-tally.share, len(tally.faults)))


def _subsets(Q: list[State]) -> Iterator[Subset]:
    return (frozenset(R) for size in range(len(Q) + 1) for R in combinations(Q, size))


def _of_all_rows(tally: Tally, grader: Grader, Q: list[State]) -> Tally:
    """The tally with the subsets that have no row, and with its share of the whole table."""
    missing = (R for R in _subsets(Q) if R not in tally.right and R not in tally.wrong)
    for R in islice(missing, MAX_NAMED):
        if not any(fault.cause.startswith(f"the row for {grader.name(R)} is") for fault in tally.faults):
            tally.note(f"the row for {grader.name(R)} is missing: Q′ is all of P(Q)", "a row is missing")
    return _scored(tally, grader, Q)


def _up_to_renaming(grader: Grader, Q: list[State]) -> Tally:
    """Words say which subset each reachable state is. The others are right if the two machines are isomorphic."""
    A = grader.A
    tally = grader.up_to_renaming()
    if len(A.Q) < 2 ** len(Q):
        tally.note(f"it has {len(A.Q):,} states, but P(Q) has {2 ** len(Q):,}", "a row is missing")
        is_all_reached = len(tally.right.keys() | tally.wrong.keys()) > len(A.Q)  # Then we can tell which is missing.
        return _of_all_rows(tally, grader, Q) if is_all_reached else _scored(tally, grader, Q)
    if not tally.faults:
        edges = [(R, a, grader.move(R, a)) for R in _subsets(Q) for a in grader.Sigma]
        F = [R for R in _subsets(Q) if R & grader.N.F]
        D: NFA[State] = NFA.from_edges(edges, grader.start, F, states=_subsets(Q))
        if are_isomorphic(A, D):
            return tally
        problem = "the unreachable states are not the unreachable subsets, however they are named"
        tally.note(problem, problem)
    return _scored(tally, grader, Q)


def _scored(tally: Tally, grader: Grader, Q: list[State]) -> Tally:
    """The tally with its share, which is out of the start mark and every row."""
    share = tally.right.total() / (1 + 2 ** len(Q) * (len(grader.Sigma) + 1))
    tally.share = max(0, min(0.9999, round(share, 4))) if tally.faults else 1
    return tally


def are_isomorphic(A: NFA[State], B: NFA[State]) -> bool:
    """Whether two DFAs differ only in the names of their states, unreachable ones included.

    States get colours, which are refined until states of one colour have like neighbours. While that leaves a choice,
    one state of each machine gets a colour of its own. States that no arrow enters need none: any matching will do.
    """
    arrows = [((i, q), str(a), (i, r)) for i, M in enumerate([A, B]) for q, a, r in M.edges()]
    entered = {r for _, _, r in arrows}
    marks = {(i, q): 2 * (q == M.q0) + (q in M.F) for i, M in enumerate([A, B]) for q in sorted(M.Q, key=natural)}
    colours = _refined(marks, arrows)
    if colours is None:
        return False
    while True:
        sizes = Counter(colours.values())
        x = next((x for x in colours if x in entered and sizes[colours[x]] > 2), None)
        if x is None:
            return True
        others = [y for y in colours if y[0] != x[0] and colours[y] == colours[x]]
        colours = next(filter(None, (_refined(colours | {x: -1, y: -1}, arrows) for y in others)), None)
        if colours is None:  # An earlier choice may have been the wrong one.
            raise OverLimit("it is too hard to tell which subset each state is", "name each state by its subset")


def _refined(colours: Colours, arrows: list[tuple[Node, str, Node]]) -> Colours | None:
    """The coarsest stable colouring within this one; or None, if the machines then differ in how many have a colour."""
    count = 0
    while count < (count := len(set(colours.values()))):
        around: dict[Node, list[tuple[str, str, int]]] = {x: [] for x in colours}
        for x, a, y in arrows:
            around[x].append(("to", a, colours[y]))
            around[y].append(("from", a, colours[x]))
        numbers: dict[object, int] = {}
        colours = {x: numbers.setdefault((colours[x], *sorted(around[x])), len(numbers)) for x in colours}
    first, second = (Counter(colour for (i, _), colour in colours.items() if i == side) for side in (0, 1))
    return colours if first == second else None
