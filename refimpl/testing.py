"""One call in a test: `refimpl verify`, or a machine against the definition of its language."""

import pickle
import sys
import tempfile
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack
from functools import lru_cache, partial
from importlib.machinery import PathFinder
from itertools import accumulate
from typing import Any

import cloudpickle

from . import sources
from .formats import Options
from .grade.shapes import OF_AUTOMATA
from .textbook import E, step
from .verify.cases.case import TAGS
from .verify.cases.catalogue import EFFORTS
from .verify.operations import OPERATIONS
from .verify.report import Report
from .verify.session import Plan, Session
from .verify.subject.asking import Subject, python_command

__all__ = ["assert_conforms", "assert_determinizes", "assert_language"]
MAX_WORDS = 2_000_000


def assert_language(machine: sources.Given, predicate: Callable[[str], object], max_length: int = 10) -> None:
    """Raise AssertionError unless the machine accepts just the words that `predicate` holds of, up to that length.

    The words are those over the machine's own alphabet. The least that differs is named.
    """
    __tracebackhide__ = True
    N = sources.read(machine, Options()).nfa
    Sigma = sorted(N.Sigma)
    for a in (a for a in Sigma if len(a) > 1):
        raise ValueError(f"the symbol {a!r} has several characters, so a str cannot spell a word: rename it")
    if max_length < 0:
        raise ValueError(f"max_length is {max_length}, so no word would be tried: give 0 or more")
    lengths = range(max_length + 1 if Sigma else 1)
    for n, work in enumerate(accumulate(len(Sigma) ** n * (1 + n // 100) for n in lengths)):
        if work > MAX_WORDS:
            raise ValueError(f"there are too many words of up to {max_length} symbols: lower max_length to {n - 1}")
    move = lru_cache(100_000)(partial(step, N))
    level = [("", E(N, {N.q0}))]
    for n in lengths:
        level = [(w + a, move(R, a)) for w, R in level for a in Sigma] if n else level
        for w, R in level:
            if (accepts := bool(R & N.F)) != bool(predicate(w)):
                verdict = "accepts" if accepts else "rejects"
                raise AssertionError(f"{sources.name(machine)} {verdict} {w!r}, but the predicate is {not accepts}")


def assert_determinizes(
    function: Callable[[dict[str, Any]], Any],
    *,
    expect: str = "dfa",
    skip: Sequence[str] = (),
    include: Sequence[str] = (),
    effort: str = "default",
    seed: int = 0,
    timeout: float = Subject.timeout,
) -> None:
    """`assert_conforms`, for determinize."""
    __tracebackhide__ = True
    assert_conforms(
        function, "determinize", expect=expect, skip=skip, include=include, effort=effort, seed=seed, timeout=timeout
    )


def assert_conforms(
    function: Callable[[dict[str, Any]], Any],
    operation: str,
    *,
    expect: str | None = None,
    skip: Sequence[str] = (),
    include: Sequence[str] = (),
    effort: str = "default",
    seed: int = 0,
    timeout: float = Subject.timeout,
) -> None:
    """Raise AssertionError, with the report, unless `function` gives a right answer to every request tried.

    It takes a request as a `dict`, and runs in a child process. The keywords are verify's flags.
    """
    __tracebackhide__ = True
    choices: list[Collection[str]] = [OPERATIONS, OF_AUTOMATA, TAGS, EFFORTS]
    for given, known in zip([[operation], [expect or "any"], [*skip, *include], [effort]], choices, strict=True):
        if not set(given) <= set(known):
            raise ValueError(f"{given} should be among {', '.join(known)}")
    with ExitStack() as stack:
        module = sys.modules.get(getattr(function, "__module__", ""))
        if module and not PathFinder.find_spec(module.__name__.partition(".")[0]):  # The child could not import it.
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        file = stack.enter_context(tempfile.NamedTemporaryFile(suffix=".pickle", buffering=0))
        file.write(pickle.dumps(sys.path) + cloudpickle.dumps(function))
        plan = Plan([operation], expect=expect, effort=effort, seed=seed, skip=skip, include=include)
        session = Session(Subject(python_command(file.name), timeout), plan)
        session.run()
    report = Report(session, None)
    if not report.ok:
        raise AssertionError("\n".join(report.text()))
