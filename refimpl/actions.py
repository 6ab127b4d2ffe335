"""What the commands that print a machine or a run compute, and the limits that they keep to."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from . import confirmed, engine, sources, textbook
from .engine.search import BUDGET, too_many
from .messages import OverLimit, Setting, lift, require_cells
from .notation import grid
from .notation.listing import Listing, parts_of
from .notation.names import State, braces, natural, speller
from .notation.words import spell_word
from .textbook import NFA, Word
from .textbook.automata import S
from .textbook.operations import Tagged

MAX_FULL = 2**16  # Subsets in `convert --full`.
MAX_PREFIX = 20  # Symbols that `run` shows of a prefix.
ARITY = {"union": 2, "intersect": 2, "difference": 2, "concatenate": 2, "star": 1, "complement": 1, "reverse": 1}
_ON_NFAS: dict[str, Callable[..., NFA[Tagged]]] = {
    "union": textbook.union,
    "concatenate": textbook.concatenate,
    "star": textbook.star,
    "reverse": textbook.reverse,
}


def all_subsets(N: NFA[State], max_states: int | None, max_cells: int) -> Listing:
    """Theorem 1.39's DFA, on all of P(Q)."""
    limit = max_states or min(MAX_FULL, max_cells // (len(N.Sigma) + 1))
    if 2 ** len(N.Q) > limit:
        fixes = Setting("full", "leave out {} for only the reachable ones"), *lift("max-states")
        raise OverLimit(f"P(Q) has 2^{len(N.Q)} subsets, over the limit of {limit:,}", *fixes)
    return Listing.of(textbook.determinize(N, limit))


def reachable_subsets(N: NFA[State], max_states: int | None, progress: engine.Progress) -> Listing:
    """Theorem 1.39's DFA, without the subsets that no word leads to."""
    return _of_subsets(N, confirmed.determinize(N, max_states, progress), progress)


def _of_subsets(N: NFA[State], D: engine.NumberedDFA[State], progress: engine.Progress) -> Listing:
    def subsets() -> Iterator[frozenset[State]]:
        for i in range(D.size):
            progress(i)
            yield D.subset(i)

    return Listing.ordered(N.Q, subsets(), D.alphabet, D.moves, 0, D.accept)


def _named(D: engine.NumberedDFA[S], states: Sequence[State]) -> Listing:
    """D, with `states[i]` in place of its state i."""
    return Listing.ordered(parts_of(states), states, D.alphabet, D.moves, 0, D.accept)


def minimal(N: NFA[State], max_states: int | None, progress: engine.Progress) -> Listing:
    """The complete minimal DFA. Its names depend only on the language and the alphabet."""
    subsets = confirmed.determinize(N, max_states, progress)
    limit = BUDGET // (520 + 120 * len(N.Sigma))  # Merging needs about this many bytes a state.
    if max_states is None and subsets.size > limit:
        raise too_many(limit)
    D = confirmed.minimize(subsets)
    return _named(D, [f"q{i}" for i in range(D.size)])


def combined(
    operation: str, machines: Sequence[NFA[State]], max_states: int | None, max_cells: int, progress: engine.Progress
) -> Listing:
    """The result of one of ARITY's operations. Those that need DFAs build only what is reachable."""
    Sigma = frozenset[str]().union(*(N.Sigma for N in machines))
    require_cells(max(len(N.Q) for N in machines), len(Sigma), 0, max_cells)
    if operation in _ON_NFAS:
        return Listing.of(_ON_NFAS[operation](*machines))
    dfas = [confirmed.determinize(sources.widened(N, Sigma), max_states, progress) for N in machines]
    if operation != "intersect":
        dfas[-1] = confirmed.complement(dfas[-1])
    if operation != "complement":
        return _product(dfas[0], dfas[1], max_states)
    (N,) = machines
    (D,) = dfas
    return _named(D, _names(D)) if _is_of_single_states(D) else _of_subsets(N, D, progress)


def _is_of_single_states(D: engine.NumberedDFA[State]) -> bool:
    """Whether each subset of D has one member, as when D was made from a complete DFA."""
    return all(len(D.subset(i)) == 1 for i in range(D.size))


def _names(D: engine.NumberedDFA[State]) -> list[State]:
    """A name for each state of D: its subset, or the state's own name if D was made from a complete DFA."""
    if _is_of_single_states(D):
        return [q for i in range(D.size) for q in D.subset(i)]
    return [D.subset(i) for i in range(D.size)]


def _product(D1: engine.NumberedDFA[State], D2: engine.NumberedDFA[State], max_states: int | None) -> Listing:
    D = confirmed.intersect(D1, D2, max_states)
    left = _names(D1)
    right = _names(D2)
    names = [(left[p], right[q]) for i in range(D.size) for p, q in D.subset(i)]
    return replace(_named(D, names), is_of_pairs=True)


def prefixes(N: NFA[State], w: Word, first: int) -> Iterator[str]:
    """A line for each prefix of w from the given length on, with the states that it leads to. No line is kept."""
    spell = speller(N.Q)
    rank = {q: i for i, q in enumerate(sorted(N.Q, key=natural))}
    names = [spell(q) for q in rank]

    def prefix(length: int) -> str:
        end = spell_word(w[max(0, length - MAX_PREFIX) : length], N.Sigma)
        return "…" + end if length > MAX_PREFIX else end

    def subset(R: frozenset[State]) -> str:
        return braces([names[i] for i in sorted(map(rank.__getitem__, R))])

    rooms = grid.widths(["", prefix(length), ""] for length in range(first, len(w) + 1))
    run = islice(enumerate(confirmed.trace(N, w)), first, None)
    return grid.padded((["", prefix(length), subset(R)] for length, R in run), rooms)
