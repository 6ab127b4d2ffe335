"""Theorem 1.39 for anyone's `determinize`: L(D) = L(N), by a plain loop, by Hypothesis and by CrossHair."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from importlib.util import find_spec
from typing import Any

from ..formats.json import encode, to_data
from ..notation.words import spell_word
from ..textbook import DFA, NFA
from . import spaces
from .claims import Claim, Machine, Refuted, failure_among, require_of_all, shrunk

METHODS = ("exhaustive", "hypothesis", "crosshair")
DRAWS = 600
Determinize = Callable[[NFA[Any]], object]


@dataclass(frozen=True)
class Checked:
    """What one method checked: so many NFAs, within this bound. It shows nothing of any other NFA or word."""

    method: str
    nfas: int
    max_states: int
    max_length: int
    bound: str

    def __str__(self) -> str:
        return f"{self.method}: {self.bound}; every word of up to {self.max_length} symbols"


def assert_same_language(
    function: Callable[[NFA[Any]], DFA[Any]],
    *,
    max_states: int = 4,
    max_length: int = 4,
    methods: Iterable[str] = METHODS,
) -> list[Checked]:
    """Raise AssertionError, with a smallest NFA and a word, unless L(function(N)) = L(N) within these bounds.

    The function runs in this process. The result says what each method checked.
    """
    __tracebackhide__ = True
    methods = [methods] if isinstance(methods, str) else list(methods)
    if not methods or not set(methods) <= set(METHODS):
        raise ValueError(f"methods is {methods}: give some of {', '.join(METHODS)}")
    if max_states < 1 or max_length < 0:
        raise ValueError("nothing would be checked: give max_states from 1 up, and max_length from 0 up")
    if "crosshair" in methods and not find_spec("crosshair"):
        raise ModuleNotFoundError(
            "CrossHair is not installed: install refimpl with its extra, as in"
            ' pip install "/path/to/refimpl[crosshair]", or pass methods=["exhaustive", "hypothesis"]'
        )
    try:
        return [_check(method, function, max_states, max_length) for method in methods]
    except Refuted as failure:
        smallest = _smallest(partial(require_same_language, function, max_length), failure)
    raise AssertionError("\n".join(_described(smallest))) from smallest.__cause__


def require_same_language(function: Determinize, max_length: int, N: Machine) -> None:
    """Raise Refuted unless function(N) is a DFA that agrees with N on every word up to this length."""
    try:
        D = function(N)
    except Exception as error:
        raise Refuted(f"it raises {error!r}", [N], ()) from error
    if not isinstance(D, DFA):
        raise Refuted(f"it returns {type(D).__name__}, and not refimpl.DFA", [N], ())
    for w in spaces.words(N.Sigma | D.Sigma, max_length):
        if N.accepts(w) != D.accepts(w):
            theirs, ours = ("accepts", "rejects") if N.accepts(w) else ("rejects", "accepts")
            raise Refuted(f"the NFA {theirs} the word, but the DFA {ours} it", [N], w)


def _check(method: str, function: Determinize, max_states: int, max_length: int) -> Checked:
    claim = partial(require_same_language, function, max_length)
    if method == "exhaustive":
        searched = spaces.for_a_loop(max_states)
        count = require_of_all(claim, ([N] for space in searched for N in space))
    elif method == "crosshair":
        from . import symbolic

        searched = spaces.for_crosshair(max_states)
        claim = partial(require_same_language, symbolic.traced(function), max_length)
        count = sum(symbolic.explore(space, claim) for space in searched)
    else:
        from .sampling import drawn_nfas

        drawn = drawn_nfas(max_states, DRAWS)
        count = require_of_all(claim, zip(drawn))
        return Checked(method, count, max_states, max_length, f"{count} sampled NFAs of up to {max_states} states")
    return Checked(method, count, max_states, max_length, "; ".join(map(str, searched)))


def _smallest(claim: Claim, failure: Refuted) -> Refuted:
    """The first failure in the small spaces, if that has no more states than this one; shrunk."""
    failure = shrunk(claim, failure)
    (N,) = failure.subjects
    assert isinstance(N, NFA)
    size = len(N.Q), len(N.edges())
    smaller = ([M] for space in spaces.for_a_loop(len(N.Q)) for M in space if (space.n, len(M.edges())) < size)
    found = failure_among(claim, smaller)
    return shrunk(claim, found) if found else failure


def _described(failure: Refuted) -> Iterator[str]:
    (N,) = failure.subjects
    assert isinstance(N, NFA)
    yield f"L(D) = L(N) fails: {failure.what}"
    if failure.what.startswith("the NFA"):
        yield f"word: {spell_word(failure.w or (), N.Sigma)}"
    yield f"NFA:  {encode(to_data(N))}"
