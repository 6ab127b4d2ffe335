"""Calling a theorem: on given machines or an expression, and on every small value of its other arguments."""

import inspect
import signal
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping, Sequence, Set
from contextlib import AbstractContextManager, contextmanager, nullcontext
from functools import cache
from itertools import combinations, product
from types import FunctionType

from refimpl.formats.json import encode, to_data
from refimpl.textbook import DFA, NFA, Regex, Word
from refimpl.textbook.clauses import Cell

from .definitions import words
from .obligation import Endless, Failed

Theorem = Callable[..., bool]
Machine = NFA[Hashable]
Subject = Machine | Regex
MAX_SECONDS = 10.0  # For all the calls on one small NFA, which take some thousandths of a second.


def require(holds: bool, what: str, *subjects: Subject, w: Word | None = None) -> None:
    """Fail the obligation unless something holds, saying what went wrong and on which input."""
    if not holds:
        raise Failed(_blame(what, subjects, w))


def _blame(what: str, subjects: Iterable[Subject], w: Word | None) -> str:
    named = [f"the NFA {encode(to_data(N))}" if isinstance(N, NFA) else f"the expression {N}" for N in subjects]
    return f"{what}, for {' and '.join(named)}" + ("" if w is None else f" and the word {encode(list(w))}")


def subsets(Q: Set[Hashable]) -> list[frozenset[Hashable]]:
    return [frozenset(R) for n in range(len(Q) + 1) for R in combinations(sorted(Q, key=repr), n)]


def dfa_of(N: Machine) -> DFA[Hashable]:
    """Some DFA, made with none of the constructions: each move keeps its last target, or else stays."""
    delta = {(q, a): max(N.delta[q, a], key=repr, default=q) for q in N.Q for a in N.Sigma}
    return DFA(N.Q, N.Sigma, delta, N.q0, N.F)


@cache
def _types(theorem: Theorem) -> list[str]:
    return [parameter.annotation for parameter in inspect.signature(theorem).parameters.values()]


def remembering(theorem: Theorem) -> Theorem:
    """The same code, but a construction is carried out once for all the words that it is tried on."""
    names = dict(theorem.__globals__)
    for name in theorem.__code__.co_names:
        if inspect.isfunction(names.get(name)) and names[name].__module__.startswith("refimpl."):
            names[name] = _once(names[name])
    return FunctionType(theorem.__code__, names)


def _once(function: Callable[..., object]) -> Callable[..., object]:
    results: dict[tuple[int, ...], tuple[object, object]] = {}

    def remembered(*arguments: object) -> object:
        key = tuple([x if isinstance(x, int) else id(x) for x in arguments])
        if key not in results:
            results[key] = function(*arguments), arguments  # Kept alive, the arguments keep their ids.
        return results[key][0]

    return remembered


def arguments_for(theorem: Theorem, length: int, *subjects: Subject) -> list[tuple[object, ...]]:
    """As many of the subjects as it takes, with all their states, subsets, symbols and words up to this length."""
    machines = [N for N in subjects if isinstance(N, NFA)]
    Sigma = frozenset[str]().union(*(N.Sigma for N in machines)) if machines else frozenset("ab")
    values: dict[str, Callable[[int], Sequence[object]]] = {
        "NFA[S]": lambda i: [subjects[i]],
        "Machine[S]": lambda i: [subjects[i]],
        "DFA[S]": lambda i: [dfa_of(machines[i])],
        "Regex": lambda i: [subjects[i]],
        "Word": lambda i: words(Sigma, length),
        "str": lambda i: sorted(Sigma),
        "S": lambda i: sorted(machines[0].Q, key=repr),
        "frozenset[S]": lambda i: subsets(machines[0].Q),
        "frozenset[str]": lambda i: [machines[0].Sigma, frozenset(), machines[0].Sigma | {""}],
        "Moves[S]": lambda i: _whole_and_in_part(dfa_of(machines[0]).delta, machines[0].q0),
        "SetsOfMoves[S]": lambda i: _whole_and_in_part(machines[0].delta, machines[0].q0),
    }
    return list(product(*(values[kind](i) for i, kind in enumerate(_types(theorem)))))


def _whole_and_in_part(delta: Mapping[Cell, object], q0: Hashable) -> list[dict[Cell, object]]:
    """A δ, and its row for the start alone."""
    return [dict(delta), {cell: target for cell, target in delta.items() if cell[0] == q0}]


def require_true(
    theorem: Theorem,
    calls: Iterable[Sequence[object]],
    *subjects: Subject,
    when_failing: Callable[[], AbstractContextManager[object]] = nullcontext,
) -> None:
    """Call a theorem on each list of arguments. If it is false, raises or hangs, name the subjects and the word."""
    arguments: Sequence[object] = ()
    try:
        with _time_limit():
            for arguments in calls:
                if not theorem(*arguments):
                    what = "is false"
                    break
            else:
                return
    except Endless:
        with when_failing():
            raise Endless(_blame(f"{theorem.__name__} does not end", subjects, _word_among(arguments))) from None
    except Exception as error:
        what = f"raises {error!r}"
    with when_failing():
        raise Failed(_blame(f"{theorem.__name__} {what}", subjects, _word_among(arguments)))


def _word_among(arguments: Sequence[object]) -> Word | None:
    return next((x for x in arguments if isinstance(x, tuple)), None)


@contextmanager
def _time_limit() -> Iterator[None]:
    """Raise Endless after MAX_SECONDS of this process's own processor time, which other processes cannot use up."""

    def give_up(*_: object) -> None:
        raise Endless

    if not hasattr(signal, "setitimer"):
        yield
        return
    signal.signal(signal.SIGVTALRM, give_up)
    signal.setitimer(signal.ITIMER_VIRTUAL, MAX_SECONDS)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)


def check(theorems: Iterable[Theorem], length: int, *subjects: Subject) -> None:
    """Call each theorem on these subjects, with every word up to this length."""
    for theorem in theorems:
        require_true(remembering(theorem), arguments_for(theorem, length, *subjects), *subjects)
