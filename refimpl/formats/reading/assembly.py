"""The last step of every reader: from the states and arrows that it has found to an NFA."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import islice

from ...messages import InputError, Message, Setting, require_cells
from ...notation.names import Edge, State, fresh, parse_states, quote
from ...textbook import EPSILON, NFA
from .document import Document, Doubts, Options


def assemble(
    edges: Iterable[Edge],
    options: Options,
    *,
    starts: Iterable[State],
    accept: Iterable[State],
    states: Iterable[State],
    alphabet: Iterable[str] = (),
    how_to_start: str,
    ids: Mapping[str, State] | None = None,
    labels: Mapping[State, State] | None = None,
    doubts: Doubts | None = None,
) -> Document:
    """Build the NFA, within the size limit. `how_to_start` is the fix for a file that marks no start state."""
    arrows = list(islice(edges, options.max_cells + 1))
    initial = set(starts)
    F = set(accept)
    Q = F.union(initial, states, (q for q, _, _ in arrows), (r for _, _, r in arrows))
    Sigma = {*alphabet, *options.alphabet} | {a for _, a, _ in arrows if a is not EPSILON}
    require_cells(len(Q), len(Sigma), len(arrows), options.max_cells)
    if not Q:
        raise InputError("there are no states", "give the automaton at least a start state")
    if initial and options.start is not None:
        options.warn(Message("the file marks its own start state, so the one that you named is unused", kind="setting"))
    elif not initial:
        initial = set(_called(options.start, Q, ids or {}, options.max_depth) if options.start is not None else [])
    if not initial:
        not_there = "" if options.start is None else f", and there is no state {quote(options.start)}"
        raise InputError(f"no start state is marked{not_there}", how_to_start, Setting("start", "name one with {}"))
    if len(initial) == 1:
        (q0,) = initial
    else:
        q0 = fresh("start", Q)
        arrows += [(q0, EPSILON, q) for q in initial]
    N = NFA.from_edges(arrows, q0, F, states=Q, alphabet=Sigma)
    return Document(
        N, fresh_start=len(initial) > 1, ids=ids or {}, labels=labels or {}, doubts=doubts or Doubts(options)
    )


def _called(name: str, Q: set[State], ids: Mapping[str, State], max_depth: int) -> list[State]:
    """The state that the setting `start` means, if there is one: by its name, by its id, or as a table spells it.

    >>> _called("{p}", {"p", frozenset("p")}, {}, 32)
    [frozenset({'p'})]
    """
    known = {**ids, **{str(q): q for q in Q if isinstance(q, int)}}
    if name in Q or name in known:
        return [name if name in Q else known[name]]
    for integers in False, True:
        with suppress(InputError):
            spelt = parse_states(name, max_depth, integers)
            if len(spelt) == 1 and spelt[0] in Q:
                return spelt
    return []
