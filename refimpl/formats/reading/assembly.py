"""From the parts that a reader has found to a quintuple."""

from collections.abc import Iterable, Mapping
from contextlib import suppress
from itertools import islice

from ...notation.errors import InputError
from ...notation.names import Edge, State, fresh, parse_states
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
    """The last step of every reader: hold the size limit, settle the start state, and build the quintuple."""
    arrows = list(islice(edges, options.max_cells + 1))
    initial = set(starts)
    F = set(accept)
    Q = F.union(initial, states, (q for q, _, _ in arrows), (r for _, _, r in arrows))
    Sigma = {*alphabet, *options.alphabet} | {a for _, a, _ in arrows if a is not EPSILON}
    if max(len(arrows), len(Q) * (len(Sigma) + 1)) > options.max_cells:
        raise InputError(f"δ has more than {options.max_cells:,} cells or arrows: raise the limit with --max-cells")
    if not Q:
        raise InputError("there are no states: an automaton needs at least a start state")
    if initial and options.start is not None:
        options.warn("the file marks its own start state, so --start does not apply to it")
    elif options.start is not None:
        initial = {_called(options.start, Q, ids or {}, options.max_depth)}
    elif not initial:
        raise InputError(f"no start state is marked: {how_to_start}, or name one with --start")
    if len(initial) == 1:
        (q0,) = initial
    else:
        q0 = fresh("start", Q)
        arrows += [(q0, EPSILON, q) for q in initial]
    N = NFA.from_edges(arrows, q0, F, states=Q, alphabet=Sigma)
    return Document(
        N, fresh_start=len(initial) > 1, ids=ids or {}, labels=labels or {}, doubts=doubts or Doubts(options)
    )


def _called(name: str, Q: set[State], ids: Mapping[str, State], max_depth: int) -> State:
    """The state that --start means: by its name, by its id, or as a table would spell it."""
    if name in Q:
        return name
    known = {**ids, **{str(q): q for q in Q if isinstance(q, int)}}
    if name in known:
        return known[name]
    for integers in False, True:
        with suppress(InputError):
            spelt = parse_states(name, max_depth, integers)
            if len(spelt) == 1 and spelt[0] in Q:
                return spelt[0]
    raise InputError(f"--start {name} is not a state of this automaton: give a state's name")
