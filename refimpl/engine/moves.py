"""Reading a word and removing ε-moves, without the textbook's quadratic cost on long ε-chains."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Set
from functools import partial
from itertools import accumulate

from ..messages import OverLimit, lift
from ..textbook import EPSILON, NFA, E, Epsilon, Word
from ..textbook.automata import S


def move(N: NFA[S], R: Set[S], a: str) -> frozenset[S]:
    """The textbook's `step`, closing once rather than once a member. A symbol outside Σ leads to ∅."""
    return E(N, {q for r in R for q in N.delta.get((r, a), ())})


def trace(N: NFA[S], w: Word) -> Iterator[frozenset[S]]:
    """The DFA's state after each prefix of w, the empty one first."""
    return accumulate(w, partial(move, N), initial=E(N, {N.q0}))


def accepts(N: NFA[S], w: Word) -> bool:
    """`N.accepts(w)`, keeping only the current subset, where the textbook keeps states × length."""
    (last,) = deque(trace(N, w), maxlen=1)
    return not N.F.isdisjoint(last)


def epsilon_sources(N: NFA[S], starts: Iterable[S], in_order: Callable[[Set[S]], list[S]]) -> dict[S, S]:
    """For each state that E adds to `starts`, the state whose ε-move first leads to it, breadth first."""
    found = list(starts)
    seen = set(found)
    source = {}
    for p in found:
        for q in in_order(N.delta[p, EPSILON] - seen):
            source[q] = p
            seen.add(q)
            found.append(q)
    return source


def remove_epsilon(N: NFA[S], max_edges: int | None = None) -> NFA[S]:
    """The textbook's `remove_epsilon`, working back from each arrow. Raises OverflowError past `max_edges`."""
    back = NFA.from_edges(((r, a, q) for q, a, r in N.edges() if a is EPSILON), N.q0, (), states=N.Q)
    sources: dict[tuple[str | Epsilon, S], set[S]] = {}
    for p, a, r in N.edges():
        if a is not EPSILON:
            sources.setdefault((a, r), set()).add(p)
    edges: list[tuple[S, str | Epsilon, S]] = []
    for (a, r), P in sources.items():
        edges += [(q, a, r) for q in E(back, P)]
        if max_edges is not None and len(edges) > max_edges:
            raise OverLimit(f"without ε-moves the NFA has more than {max_edges:,} arrows", *lift("max-cells"))
    return NFA.from_edges(edges, N.q0, E(back, N.F), states=N.Q, alphabet=N.Sigma)
