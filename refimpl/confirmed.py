"""The engine's results, confirmed by the textbook. Every command computes through this module.

The engine goes first, as it keeps the limits. Its result then shows how much work the textbook would have. If that is
little, as it is for any homework, the proved function runs too, and the two must agree.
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
from .engine.minimal import numbered
from .engine.rows import S, T
from .textbook import DFA, EPSILON, NFA, Concatenation, E, Regex, Star, Union, Word

QUICK = 100_000  # Steps of the textbook, each about one look at δ. They take a few hundredths of a second.
QUICK_VERDICT = 4 * QUICK  # Whether two languages are equal is worth a longer wait.
_unconfirmed: ContextVar[set[str] | None] = ContextVar("unconfirmed", default=None)


class Disagreement(AssertionError):
    """The engine and the textbook differ, so one has a bug."""


@contextmanager
def noting_unconfirmed() -> Iterator[set[str]]:
    """The set comes to hold the name of each function whose result rests on the engine alone."""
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
    is_quick = D.size**2 * (len(D.alphabet) + 1) * (1 + M.size // 32) <= QUICK  # Every pair, in each of a few rounds.

    def agrees() -> bool:
        blocks = textbook.minimize(_of_numbers(D))
        return _is_same(M, blocks, lambda block: frozenset().union(*map(D.subset, block)))

    _confirm("minimize", is_quick, agrees)
    return M


def complement(D: NumberedDFA[S]) -> NumberedDFA[S]:
    C = engine.complement(D)
    _confirm("complement", 10 * len(D.table) <= QUICK, lambda: C.quintuple() == textbook.complement(D.quintuple()))
    return C


def intersect(D1: NumberedDFA[S], D2: NumberedDFA[T], max_states: int | None = None) -> NumberedDFA[tuple[int, int]]:
    D = engine.intersect(D1, D2, max_states)

    def agrees() -> bool:
        return _is_same(D, textbook.intersect(_of_numbers(D1), _of_numbers(D2)), lambda pair: frozenset([pair]))

    _confirm("intersect", 4 * D1.size * D2.size * (len(D.alphabet) + 1) <= QUICK, agrees)
    return D


def remove_epsilon(N: NFA[S], max_edges: int | None = None) -> NFA[S]:
    M = engine.remove_epsilon(N, max_edges)
    is_quick = 4 * len(N.delta) + len(N.Sigma) * _closure_work(N, ({q} for q in N.Q), QUICK) <= QUICK
    _confirm("remove_epsilon", is_quick, lambda: textbook.remove_epsilon(N) == M)
    return M


def from_regex(R: Regex, alphabet: frozenset[str] = frozenset(), max_cells: int | None = None) -> NFA[str]:
    N = engine.from_regex(R, alphabet, max_cells)
    is_quick = len(N.Q) <= QUICK // 100 and _copying_work(R) <= 2 * QUICK
    _confirm("from_regex", is_quick, lambda: is_renamed(textbook.from_regex(R), N, alphabet))
    return N


def to_regex(N: NFA[S], max_symbols: int | None = None) -> Regex:
    """Two right expressions may differ. Then the engine's must have N's language, as the textbook's is proved to."""
    R = engine.to_regex(N, max_symbols)

    def agrees() -> bool:
        return textbook.to_regex(N) == R or counterexample(N, from_regex(R)) is None

    is_small = 2 * len(N.Q) ** 3 + len(N.delta) <= QUICK
    _confirm("to_regex", is_small and len(str(R)) <= QUICK // 100, agrees)
    return R


def counterexample(
    A: NFA[S], B: NFA[T], max_states: int | None = None, progress: Progress | None = None
) -> tuple[str, ...] | None:
    w = engine.counterexample(A, B, max_states, progress)
    pairs = QUICK_VERDICT // (_row_work(A, QUICK) + _row_work(B, QUICK))
    is_quick = max(len(A.delta), len(B.delta)) <= QUICK // 10 and pairs_within(A, B, pairs)
    _confirm("counterexample", is_quick, lambda: textbook.counterexample(A, B) == w)
    return w


def accepts(N: NFA[S], w: Word) -> bool:
    verdict = engine.accepts(N, w)
    _confirm("accepts", len(N.Q) * (len(w) + 1) <= QUICK, lambda: N.accepts(w) == verdict)
    return verdict


def trace(N: NFA[S], w: Word) -> Iterator[frozenset[S]]:
    """It is confirmed before the first subset is given. A long one is never held."""
    is_quick = len(w) * _row_work(N, QUICK // (len(w) + 1)) <= QUICK

    def agrees() -> bool:
        return list(engine.trace(N, w)) == list(accumulate(w, partial(step_on_any, N), initial=E(N, {N.q0})))

    _confirm("trace", is_quick, agrees)
    return engine.trace(N, w)


def first_words(N: NFA[S], count: int, accepted: bool) -> list[tuple[str, ...]]:
    """The textbook confirms that no word before the last is missing, and that none is too many."""
    words = engine.first_words(N, count, accepted)
    is_quick = len(N.delta) <= QUICK // 100 and sum(map(len, words)) * (len(N.Sigma) + 1) <= QUICK // 10
    is_quick = is_quick and pairs_within(N, N, QUICK // _row_work(N, QUICK))

    def agrees() -> bool:
        edges = {(w[:i], w[i], w[: i + 1]) for w in words for i in range(len(w))}
        D = textbook.determinize_reachable(N)
        w = textbook.counterexample(NFA.from_edges(edges, (), words), D if accepted else textbook.complement(D))
        return w is None or (len(words) == count and (len(w), w) > (len(words[-1]), words[-1]))

    _confirm("first_words", is_quick, agrees)
    return words


def mover(N: NFA[S], rows: int) -> Callable[[frozenset[S], str], frozenset[S]]:
    """δ′, for one who will ask it for about so many rows."""
    is_quick = rows * _row_work(N, QUICK // rows) <= QUICK

    def move(R: frozenset[S], a: str) -> frozenset[S]:
        moved = engine.move(N, R, a)
        _confirm("move", is_quick, lambda: step_on_any(N, R, a) == moved)
        return moved

    return cache(move) if is_quick else move


# Comparing


def step_on_any(N: NFA[S], R: frozenset[S], a: str) -> frozenset[S]:
    """The textbook's, where a symbol outside Σ leads to ∅."""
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
    """For the two results of `from_regex`: whether ours is the book's, with states q0, q1, … and these symbols too."""
    name = {q: f"q{i}" for i, q in enumerate(sorted(book.Q, key=tags))}
    edges = [(name[q], a, name[r]) for q, a, r in book.edges()]
    accept = [name[q] for q in book.F]
    return NFA.from_edges(edges, name[book.q0], accept, states=name.values(), alphabet=alphabet) == ours


def tags(q: Hashable) -> tuple[int, ...]:
    """A state of the textbook's `from_regex` is tagged once for each operator above it. The tags give its place."""
    found = []
    while isinstance(q, tuple):
        tag, q = q
        found.append(tag)
    return tuple(found)


# Foreseeing the textbook's work. Past a limit, a count only has to say so.


def _closure_work(N: NFA[S], sets: Iterable[set[S] | frozenset[S]], limit: int) -> int:
    """That of E on each of these."""
    work = 1
    for R in sets:
        work += 2 + len(E(N, R))
        if work > limit:
            break
    return work


def _row_work(N: NFA[S], limit: int) -> int:
    """At most that of `step`, from one subset on every symbol."""
    if 2 * len(N.Q) * len(N.Sigma) > limit:
        return 2 * len(N.Q) * len(N.Sigma)
    return _closure_work(N, (R for (_, a), R in N.delta.items() if a is not EPSILON), limit)


def _copying_work(R: Regex) -> int:
    """That of `from_regex`, which copies each cell of δ once for each operator above it."""

    def measure(part: Regex) -> tuple[int, set[Regex], int]:
        """Its states, at most; its leaves; and its work."""
        if isinstance(part, Union | Concatenation):
            inner = [measure(part.R1), measure(part.R2)]
        elif isinstance(part, Star):
            inner = [measure(part.R1)]
        else:
            return 2, {part}, 50
        states = 1 + sum(n for n, _, _ in inner)
        leaves = set[Regex]().union(*(found for _, found, _ in inner))
        return states, leaves, 10 * states * (len(leaves) + 1) + sum(work for _, _, work in inner)

    return measure(R)[2]
