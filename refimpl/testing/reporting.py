"""From the first failure of a function to an error that can be acted on: a small NFA, and what the fault depends on."""

import time
from collections.abc import Callable, Iterable, Iterator
from itertools import count
from textwrap import indent

from ..notation.words import spell_word
from ..textbook import EPSILON
from ..verify.cases import shrinking
from .judging import Failure
from .scope import Scope, as_case, numbered
from .spaces import Machine, for_a_loop

SHRINK_SECONDS = 10.0  # Of processor time. Only a large NFA needs so long.
Test = Callable[[Machine], Failure | None]
_unused_numbers = count(1000)  # No case has a state of such a name, and none is given twice.


def error_for(failure: Failure, method: str, test: Test, scope: Scope, passed: Iterable[Machine]) -> AssertionError:
    """The error to raise. `passed` has some NFAs that the function got right."""
    notes: list[str] = []
    if not failure.is_a_limit:  # Each further try could be a long wait.
        failure = _smallest(failure, test, scope)
        notes += _notes(failure, test, scope, passed)
    N = failure.N
    lines = [failure.problem, f"method: {method}"]
    if failure.word is not None:
        lines.append(f"word: {spell_word(failure.word, N.Sigma)}")
    lines.append(f"NFA: {_as_python(N)}")
    if failure.D is not None:
        lines += ["The function returned:", indent(repr(failure.D), "  ")]
    error = AssertionError("\n".join([*lines, *(f"note: {note}" for note in notes)]))
    error.__cause__ = failure.error and _without_our_frames(failure.error)
    return error


def _smallest(failure: Failure, test: Test, scope: Scope) -> Failure:
    """The failure, shrunk; or one from the small spaces, if that has fewer states or arrows even so."""
    failure = _shrunk(failure, test, scope)
    size = len(failure.N.Q), len(failure.N.edges())
    smaller = (scope.fitted(N) for space in for_a_loop(size[0]) for N in space if (space.n, len(N.edges())) < size)
    for N in smaller:
        if N and (found := test(N)):
            return failure if found.is_a_limit else _shrunk(found, test, scope)
    return failure


def _shrunk(failure: Failure, test: Test, scope: Scope) -> Failure:
    """The smallest failure that `verify`'s ways of shrinking find."""
    deadline = time.process_time() + SHRINK_SECONDS
    smaller = shrinking.candidates(scope.case(failure.N))
    while time.process_time() < deadline and (case := next(smaller, None)):
        N = scope.fitted(case.nfa)
        if N and (found := test(N)) and not found.is_a_limit:
            failure = found
            smaller = shrinking.candidates(case)
    return failure


def _notes(failure: Failure, test: Test, scope: Scope, passed: Iterable[Machine]) -> Iterator[str]:
    """What else is known of the fault. One process cannot be started afresh, but it can be given new names."""
    N = failure.N
    if any(clause in str(failure.error) for clause in ("'δ is total'", "'δ(q, a) ∈ Q'")):
        yield "a DFA has a move from each state on each symbol: if yours is partial, add a trap state, with its loops"
    if not test(N) or any(map(test, passed)):
        yield "the function is both right and wrong on one NFA, so the fault depends on earlier calls, or on chance"
    elif not test(numbered(N, _unused_numbers, type(N.q0))):
        yield "a copy of the NFA with new state names passes, so the fault depends on the names, or on earlier calls"
    elif scope.state_types == {str, int}:
        kind = str if isinstance(N.q0, int) else int
        if not test(numbered(N, range(len(N.Q)), kind)):
            name = kind.__name__
            yield f"it passes if the states are of type {name}: if it takes no others, annotate it with NFA[{name}]"


def _as_python(N: Machine) -> str:
    """An expression for N, in which names that only look alike can be told apart."""
    json = as_case(N).json
    edges = [(q, a or EPSILON, r) for q, a, r in json["transitions"]]
    keywords = ", ".join(f"{key}={json[key]!a}" for key in ("start", "accept", "states", "alphabet"))
    return f"NFA.from_edges({edges!a}, {keywords})"


def _without_our_frames(error: BaseException) -> BaseException:
    """The error, with a traceback that begins in the user's function."""
    traceback = error.__traceback__
    while traceback and traceback.tb_frame.f_globals.get("__package__") == __package__:
        traceback = traceback.tb_next
    return error.with_traceback(traceback)
