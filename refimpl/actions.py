"""What the commands that print a machine or a run compute, and the limits that they keep to."""

from collections.abc import Iterator

from . import engine, textbook
from .formats import InputError
from .formats.document import State
from .formats.listing import Listing
from .textbook import NFA

MAX_FULL = 2**16  # Subsets in `convert --full`.


def all_subsets(N: NFA[State], max_states: int | None, max_cells: int) -> Listing:
    """Theorem 1.39's DFA, on all of P(Q)."""
    limit = max_states or min(MAX_FULL, max_cells // (len(N.Sigma) + 1))
    if 2 ** len(N.Q) > limit:
        raise InputError(
            f"P(Q) has 2^{len(N.Q)} subsets, over the limit of {limit:,}: leave out --full for only the"
            " reachable ones, or raise the limit with --max-states"
        )
    return Listing.of(textbook.determinize(N, limit))


def reachable_subsets(N: NFA[State], max_states: int | None, progress: engine.Progress) -> Listing:
    """The same DFA, less the subsets that no word leads to."""
    D = engine.determinize(N, max_states, progress)

    def subsets() -> Iterator[frozenset[State]]:
        for i in range(D.size):
            progress(i)
            yield D.subset(i)

    return Listing.ordered(N.Q, subsets(), D.alphabet, D.moves, 0, D.accept)


def without_epsilon(N: NFA[State], max_cells: int) -> Listing:
    """The same states, with no ε-moves."""
    try:
        return Listing.of(engine.remove_epsilon(N, max_cells))
    except OverflowError as error:
        raise InputError(f"{error}: raise it with --max-cells") from None
