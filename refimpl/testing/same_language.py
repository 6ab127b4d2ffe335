"""Theorem 1.39 for anyone's `determinize`: L(D) = L(N), on NFAs from a plain loop, Hypothesis and CrossHair."""

import threading
from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field
from functools import partial
from importlib.util import find_spec
from typing import Any

from ..grade.shapes import CONSTRUCTIONS
from ..notation.console import in_ascii
from ..textbook import DFA, NFA
from ..verify.cases.case import LARGE_SUBSETS, TAGS
from . import spaces
from .judging import Failure, failure_on
from .reporting import error_for
from .scope import Scope, as_case, quick_cases
from .spaces import Machine
from .time_limit import watchdog

METHODS = ("exhaustive", "hypothesis", "crosshair")
DRAWS = 600
MAX_DRAWN = 40  # States. Past that, right functions take seconds on one NFA of those that Hypothesis draws.
RETRIED = 100  # NFAs that have passed, and are tried again after a failure.
_ONE_AT_A_TIME = threading.RLock()  # CrossHair has one tracer, and the process has one clock for processor time.
Function = Callable[[Machine], object]


@dataclass(frozen=True)
class Checked:
    """What one method checked: so many different NFAs, each on all words. It shows nothing of any other NFA."""

    method: str
    nfas: int
    max_states: int
    max_length: int
    bound: str

    def __str__(self) -> str:
        return f"{self.method}: {self.nfas:,} NFAs, each on all words: {self.bound}"


def assert_same_language(
    function: Callable[[NFA[Any]], DFA[Any]],
    *,
    max_states: int = 8,
    max_length: int = 4,
    methods: Iterable[str] = METHODS,
    expect: str = "dfa",
    skip: Iterable[str] = (),
) -> list[Checked]:
    """Raise AssertionError, with a small NFA and a word, unless L(function(N)) = L(N) for each NFA that is tried.

    The function runs in this process, with 10 s of processor time for each NFA. `expect` may ask for the "subset" or
    "powerset" construction itself, and `skip` takes the tags of `verify`. The result says what each method checked.
    """
    __tracebackhide__ = True
    methods = [methods] if isinstance(methods, str) else list(methods)
    tags = frozenset([skip] if isinstance(skip, str) else skip)
    _refuse_bad_arguments(max_states, max_length, methods, expect, tags)
    scope = Scope.of(function, tags)
    checked = []
    with _ONE_AT_A_TIME, watchdog() as limited:
        for method in methods:
            trial = _Trial(partial(limited, function), scope, expect, max_length)
            bound = _BY_METHOD[method](trial, max_states)
            if trial.failure:
                raise error_for(trial.failure, method, trial.test, scope, trial.first_passed)
            if not trial.passed:
                raise ValueError(f"{method} checked nothing: give fewer tags in skip, or leave that method out")
            if tags:
                bound += f"; without those tagged {', '.join(sorted(tags))}"
            checked.append(Checked(method, len(trial.passed), max_states, max_length, in_ascii(bound)))
    return checked


def _refuse_bad_arguments(
    max_states: int, max_length: int, methods: list[str], expect: str, skip: frozenset[str]
) -> None:
    if not methods or not set(methods) <= set(METHODS):
        raise ValueError(f"methods is {methods}: give some of {', '.join(METHODS)}")
    if expect not in ("dfa", *CONSTRUCTIONS):
        raise ValueError(f"expect is {expect!r}: give one of dfa, {', '.join(CONSTRUCTIONS)}")
    if not skip <= set(TAGS):
        raise ValueError(f"skip is {sorted(skip)}: give some of {', '.join(TAGS)}")
    if max_states < 1 or max_length < 0:
        raise ValueError("nothing would be checked: give max_states from 1 up, and max_length from 0 up")
    if "crosshair" in methods and not find_spec("crosshair"):
        raise ModuleNotFoundError(
            "CrossHair is not installed: install refimpl with its extra, as in"
            ' pip install "/path/to/refimpl[crosshair]", or pass methods=["exhaustive", "hypothesis"]'
        )


@dataclass
class _Trial:
    """The function under one method: the different NFAs that it has passed, and its first failure."""

    function: Function
    scope: Scope
    expect: str
    max_length: int
    passed: set[Hashable] = field(default_factory=set)  # Their parts. An NFA's own hash leaves δ out.
    first_passed: list[Machine] = field(default_factory=list)
    failure: Failure | None = None

    def test(self, N: Machine) -> Failure | None:
        return failure_on(N, self.function, self.expect, self.max_length)

    def passes(self, given: Machine, traced: Function | None = None) -> bool:
        """Try an NFA, unless it is out of scope or has passed. A failure under tracing must be seen untraced too."""
        N = self.scope.fitted(given)
        if N is None or (key := (N.Q, N.Sigma, frozenset(N.edges()), N.q0, N.F)) in self.passed:
            return True
        if traced is None or failure_on(N, traced, self.expect, self.max_length):
            self.failure = self.test(N)
        if not self.failure:
            self.passed.add(key)
            if len(self.first_passed) < RETRIED:
                self.first_passed.append(N)
        return not self.failure

    def run(self, machines: Iterable[Machine]) -> bool:
        """Try these until one fails."""
        return all(map(self.passes, machines))


def _small_first(machines: Iterable[Machine]) -> list[Machine]:
    """In this order, a function that builds all of P(Q) meets the time limit before memory runs out."""
    return sorted(machines, key=lambda N: len(N.Q))


def _by_a_loop(trial: _Trial, max_states: int) -> str:
    searched = list(map(trial.scope.named, spaces.for_a_loop(max_states)))
    if trial.run(N for space in searched for N in space):
        trial.run(_small_first(quick_cases(max_states)))
    return "; ".join([*map(str, searched), f"verify's quick cases of up to {max_states} states"])


def _by_hypothesis(trial: _Trial, max_states: int) -> str:
    from .sampling import drawn_nfas

    most = min(max_states, MAX_DRAWN)
    trial.run(N for N in _small_first(drawn_nfas(most, DRAWS)) if not as_case(N).has_more_subsets_than(LARGE_SUBSETS))
    return f"sampled NFAs of up to {most} states"


def _by_crosshair(trial: _Trial, max_states: int) -> str:
    from . import symbolic

    searched = list(map(trial.scope.named, spaces.for_crosshair(max_states)))
    for space in searched:
        if not symbolic.holds_throughout(space, partial(trial.passes, traced=symbolic.traced(trial.function))):
            break
    return "; ".join(map(str, searched))


_BY_METHOD = {"exhaustive": _by_a_loop, "hypothesis": _by_hypothesis, "crosshair": _by_crosshair}
