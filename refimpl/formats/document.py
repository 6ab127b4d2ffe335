"""What every reader is given, returns and raises."""

from collections.abc import Callable, Container, Hashable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from itertools import islice
from typing import TypeAlias

from ..textbook import EPSILON, NFA, Epsilon, TooManySubsets

State: TypeAlias = Hashable
Label: TypeAlias = str | Epsilon
Edge: TypeAlias = tuple[State, Label, State]


class InputError(ValueError):
    """Something that the user supplied cannot be used. The message gives the place, the cause and the mend."""


@contextmanager
def about(place: str) -> Iterator[None]:
    """Put the place, such as a file or a line, in front of any refusal."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except TooManySubsets as error:
        raise InputError(f"{place}: {error}: raise it with --max-states") from None


@dataclass(frozen=True)
class Options:
    """How to read a file."""

    format: str | None = None
    start: str | None = None
    loose_labels: bool = False
    missing_rows: bool = False  # Let a table name a state that has no row, so that grading can point it out.
    max_bytes: int = 100_000_000
    max_depth: int = 32
    max_cells: int = 5_000_000
    warn: Callable[[str], object] = lambda message: None


@dataclass(frozen=True)
class Document:
    """An automaton, and what else its file says that matters in grading."""

    nfa: NFA[State]
    fresh_start: bool = False  # The file has several start states, so q0 is ours and has an ε-move to each.
    ids: Mapping[str, State] = field(default_factory=dict)
    labels: Mapping[State, str] = field(default_factory=dict)


def fresh(name: str, taken: Container[State]) -> str:
    """`name`, numbered if need be to make it new."""
    candidate, n = name, 1
    while candidate in taken:
        n += 1
        candidate = f"{name}_{n}"
    return candidate


def assemble(
    edges: Iterable[Edge],
    starts: Iterable[State],
    accept: Iterable[State],
    states: Iterable[State],
    alphabet: Iterable[str],
    options: Options,
    how_to_start: str,
    ids: Mapping[str, State] | None = None,
    labels: Mapping[State, str] | None = None,
) -> Document:
    """The last step of every reader: hold the size limit, settle the start state, and build the quintuple."""
    arrows, initial, F = list(islice(edges, options.max_cells + 1)), set(starts), set(accept)
    Q = F.union(initial, states, (q for q, _, _ in arrows), (r for _, _, r in arrows))
    Sigma = set(alphabet) | {a for _, a, _ in arrows if a is not EPSILON}
    if max(len(arrows), len(Q) * (len(Sigma) + 1)) > options.max_cells:
        raise InputError(f"δ has more than {options.max_cells:,} cells or arrows: raise the limit with --max-cells")
    if not Q:
        raise InputError("there are no states: an automaton needs at least a start state")
    if initial and options.start is not None:
        options.warn("the file marks its own start state, so --start does not apply to it")
    elif options.start is not None:
        known = {**(ids or {}), **{str(q): q for q in Q}, **{q: q for q in Q if isinstance(q, str)}}
        if options.start not in known:
            raise InputError(f"--start {options.start} is not a state of this automaton: give a state's name")
        initial = {known[options.start]}
    elif not initial:
        raise InputError(f"no start state is marked: {how_to_start}, or name one with --start")
    several = len(initial) > 1
    q0 = fresh("start", Q) if several else next(iter(initial))
    arrows += [(q0, EPSILON, q) for q in initial if several]
    return Document(NFA.from_edges(arrows, q0, F, states=Q, alphabet=Sigma), several, ids or {}, labels or {})
