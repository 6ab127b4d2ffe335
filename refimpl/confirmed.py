"""The engine's results, confirmed by the textbook core. Every command computes through this module.

The engine goes first, as it keeps the limits. Its result then shows how much work the textbook's function would have.
If that is little, as it is for most small machines, the proved function runs too, and the two must agree.

Work is estimated in steps, each about one look at δ. It is never timed, so the clock does not change what is confirmed.
A wrong estimate can make a command slow, or leave a result unconfirmed, but cannot change a result.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from functools import cache, partial
from itertools import accumulate
from operator import attrgetter

from . import engine, textbook
from .engine import NumberedDFA, Progress
from .engine.equivalence import pairs_within
from .engine.expressions import size
from .engine.machines import renamed
from .engine.minimal import numbered
from .textbook import DFA, EPSILON, NFA, Concatenation, E, Regex, Star, Union, Word
from .textbook.automata import S, T

QUICK = 100_000  # Steps that take a few hundredths of a second, which nobody notices beside starting Python.
QUICK_VERDICT = 4 * QUICK  # A verdict decides a mark, so it is worth a longer wait.
PER_CELL = 10  # Steps to build one cell of a quintuple, as the constructor checks each clause on it.
PER_LOOKUP = 4  # Steps to copy one cell that is only looked up and stored.
STATES_PER_ROUND = 32  # `distinguishable` takes a round for about every so many states of a typical minimal DFA.
SMALL = QUICK // 100  # The most states or characters that are worth measuring more closely: measuring costs too.
_unconfirmed: ContextVar[set[str] | None] = ContextVar("unconfirmed", default=None)


class Disagreement(AssertionError):
    """The engine and the textbook differ, so one has a bug."""


@contextmanager
def noting_unconfirmed() -> Iterator[set[str]]:
    """Give a set that, by the end of the block, holds the name of each function that the engine ran alone."""
    names: set[str] = set()
    token = _unconfirmed.set(names)
    try:
        yield names
    finally:
        _unconfirmed.reset(token)


def _confirm(name: str, is_quick: bool, agrees: Callable[[], bool]) -> None:
    if is_quick and not agrees():
        raise Disagreement(f"the engine's {name} differs from the textbook's")
    if not is_quick and (names := _unconfirmed.get()) is not None:
        names.add(name)


def determinize(N: NFA[S], max_states: int | None = None, progress: Progress | None = None) -> NumberedDFA[S]:
    D = engine.determinize(N, max_states, progress)
    is_quick = D.size * _row_work(N, QUICK // D.size) <= QUICK
    _confirm("determinize", is_quick, lambda: _is_same(D, textbook.determinize_reachable(N)))
    return D


def minimize(D: NumberedDFA[S]) -> NumberedDFA[S]:
    M = engine.minimize(D)
    rounds = 1 + M.size // STATES_PER_ROUND
    is_quick = D.size**2 * (len(D.alphabet) + 1) * rounds <= QUICK  # Each round looks at every pair.

    def agrees() -> bool:
        blocks = textbook.minimize(_of_numbers(D))
        return _is_same(M, blocks, lambda block: frozenset().union(*map(D.subset, block)))

    _confirm("minimize", is_quick, agrees)
    return M


def complement(D: NumberedDFA[S]) -> NumberedDFA[S]:
    C = engine.complement(D)
    is_quick = PER_CELL * len(D.table) <= QUICK
    _confirm("complement", is_quick, lambda: C.quintuple() == textbook.complement(D.quintuple()))
    return C


def intersect(D1: NumberedDFA[S], D2: NumberedDFA[T], max_states: int | None = None) -> NumberedDFA[tuple[int, int]]:
    D = engine.intersect(D1, D2, max_states)

    def agrees() -> bool:
        return _is_same(D, textbook.intersect(_of_numbers(D1), _of_numbers(D2)), lambda pair: frozenset([pair]))

    _confirm("intersect", PER_LOOKUP * D1.size * D2.size * (len(D.alphabet) + 1) <= QUICK, agrees)
    return D


def remove_epsilon(N: NFA[S], max_edges: int | None = None) -> NFA[S]:
    M = engine.remove_epsilon(N, max_edges)
    is_quick = PER_LOOKUP * len(N.delta) + len(N.Sigma) * _closure_work(N, ({q} for q in N.Q), QUICK) <= QUICK
    _confirm("remove_epsilon", is_quick, lambda: textbook.remove_epsilon(N) == M)
    return M


def from_regex(R: Regex, alphabet: frozenset[str] = frozenset(), max_cells: int | None = None) -> NFA[str]:
    N = engine.from_regex(R, alphabet, max_cells)
    is_quick = len(N.Q) <= SMALL and _copying_work(R) <= 2 * QUICK  # Copying is the quickest kind of step.
    _confirm("from_regex", is_quick, lambda: is_renamed(textbook.from_regex(R), N, alphabet))
    return N


def to_regex(N: NFA[S], max_symbols: int | None = None) -> Regex:
    """An expression for L(N). It need not be the textbook's, so where they differ, its language is confirmed."""
    R = engine.to_regex(N, max_symbols)

    def agrees() -> bool:
        return textbook.to_regex(N) == R or counterexample(N, from_regex(R)) is None

    is_small = 2 * len(N.Q) ** 3 + len(N.delta) <= QUICK  # Each rip makes two passes over all pairs of states.
    _confirm("to_regex", is_small and len(str(R)) <= SMALL, agrees)
    return R


def counterexample(
    A: NFA[S], B: NFA[T], max_states: int | None = None, progress: Progress | None = None
) -> tuple[str, ...] | None:
    w = engine.counterexample(A, B, max_states, progress)
    pairs = QUICK_VERDICT // (_row_work(A, QUICK) + _row_work(B, QUICK))
    is_quick = PER_CELL * max(len(A.delta), len(B.delta)) <= QUICK and pairs_within(A, B, pairs)
    _confirm("counterexample", is_quick, lambda: textbook.counterexample(A, B) == w)
    return w


def accepts(N: NFA[S], w: Word) -> bool:
    verdict = engine.accepts(N, w)
    is_quick = len(N.Q) * (len(w) + 1) <= QUICK and _widest_move(N) * (len(w) + 1) <= QUICK
    _confirm("accepts", is_quick, lambda: N.accepts(w) == verdict)
    return verdict


def trace(N: NFA[S], w: Word) -> Iterator[frozenset[S]]:
    """The subset after each prefix of w. A short run is confirmed before it is given; a long one is never stored."""
    is_quick = len(w) * _row_work(N, QUICK // (len(w) + 1)) <= QUICK

    def agrees() -> bool:
        return list(engine.trace(N, w)) == list(accumulate(w, partial(step_on_any, N), initial=E(N, {N.q0})))

    _confirm("trace", is_quick, agrees)
    return engine.trace(N, w)


def first_words(N: NFA[S], count: int, accepted: bool) -> list[tuple[str, ...]]:
    """The first words in or not in L(N). The textbook confirms that none is missing, and that none is too many."""
    words = engine.first_words(N, count, accepted)
    cells_of_trie = sum(map(len, words)) * (len(N.Sigma) + 1)
    is_small = len(N.delta) <= SMALL and PER_CELL * cells_of_trie <= QUICK
    is_quick = is_small and pairs_within(N, N, QUICK // _row_work(N, QUICK))

    def agrees() -> bool:
        edges = {(w[:i], w[i], w[: i + 1]) for w in words for i in range(len(w))}
        D = textbook.determinize_reachable(N)
        w = textbook.counterexample(NFA.from_edges(edges, (), words), D if accepted else textbook.complement(D))
        return w is None or (len(words) == count and (len(w), w) > (len(words[-1]), words[-1]))

    _confirm("first_words", is_quick, agrees)
    return words


def mover(N: NFA[S], rows: int) -> Callable[[frozenset[S], str], frozenset[S]]:
    """The function δ′, confirmed if it would be quick to work out this many rows of its table."""
    is_quick = rows * _row_work(N, QUICK // rows) <= QUICK

    def move(R: frozenset[S], a: str) -> frozenset[S]:
        moved = engine.move(N, R, a)
        _confirm("move", is_quick, lambda: step_on_any(N, R, a) == moved)
        return moved

    return cache(move) if is_quick else move


# Comparing


def step_on_any(N: NFA[S], R: frozenset[S], a: str) -> frozenset[S]:
    """The textbook's `step`, where a symbol outside Σ leads to ∅."""
    return textbook.step(N, R, a) if a in N.Sigma else frozenset()


def _of_numbers(D: NumberedDFA[S]) -> DFA[int]:
    delta = {(i, a): j for i in range(D.size) for a, j in D.moves(i)}
    return DFA(set(range(D.size)), set(D.alphabet), delta, 0, set(D.accept))


def _is_same(ours: NumberedDFA[S], book: DFA[T], subset: Callable[[T], object] = lambda R: R) -> bool:
    """Whether ours is the reachable part of the book's, breadth first. `subset` says what its states stand for."""
    wanted = numbered(book)
    fields = attrgetter("size", "alphabet", "table", "accept")
    if fields(ours) != fields(wanted):
        return False
    return all(ours.subset(i) == subset(q) for i in range(wanted.size) for q in wanted.subset(i))


def is_renamed(book: NFA[S], ours: NFA[str], alphabet: frozenset[str] = frozenset()) -> bool:
    """Whether the engine's NFA for an expression is the core's, with states q0, q1, … and these further symbols."""
    return renamed(book, {q: f"q{i}" for i, q in enumerate(sorted(book.Q, key=tags))}, alphabet) == ours


def tags(q: Hashable) -> tuple[int, ...]:
    """A state of the textbook's `from_regex` is tagged once for each operator above it. The tags give its place."""
    found = []
    while isinstance(q, tuple):
        tag, q = q
        found.append(tag)
    return tuple(found)


# Estimating the textbook's work. A count may stop once it is past its limit.


def _closure_work(N: NFA[S], sets: Iterable[set[S] | frozenset[S]], limit: int) -> int:
    """The steps that E takes on all of these sets: two to begin, and one for each state or ε-move that it meets."""
    work = 1
    for R in sets:
        work += 2 + sum(len(N.delta[q, EPSILON]) or 1 for q in E(N, R))
        if work > limit:
            break
    return work


def _row_work(N: NFA[S], limit: int) -> int:
    """The most steps that `step` can take from one subset on every symbol, which is E on each cell of δ."""
    at_least = 2 * len(N.Q) * len(N.Sigma)
    if at_least > limit:
        return at_least
    return _closure_work(N, (R for (_, a), R in N.delta.items() if a is not EPSILON), limit)


def _widest_move(N: NFA[S]) -> int:
    """The most arrows that `NFA.accepts` can follow at one position of a word."""
    return sum(len(N.delta[q, EPSILON]) + max((len(N.delta[q, a]) for a in N.Sigma), default=0) for q in N.Q)


def _copying_work(R: Regex) -> int:
    """The steps of `from_regex`, which copies each cell and each arrow once for each operator above it."""

    def measure(part: Regex) -> tuple[set[Regex], int]:
        """The leaves of a subexpression, and the work for it."""
        if isinstance(part, Union | Concatenation):
            inner = [measure(part.R1), measure(part.R2)]
        elif isinstance(part, Star):
            inner = [measure(part.R1)]
        else:
            return {part}, 5 * PER_CELL  # Its NFA has about five cells and arrows.
        states, _, arrows = size(part)
        leaves = set[Regex]().union(*(found for found, _ in inner))
        return leaves, PER_CELL * max(states * (len(leaves) + 1), 2 * arrows) + sum(work for _, work in inner)

    return measure(R)[1]
