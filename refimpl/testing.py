"""`refimpl verify` as one call in a test."""

import pickle
import sys
import tempfile
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack
from importlib.machinery import PathFinder
from typing import Any

import cloudpickle

from .grade.shapes import SHAPES
from .verify.cases.case import TAGS
from .verify.cases.catalogue import EFFORTS
from .verify.operations import OPERATIONS
from .verify.report import Report
from .verify.session import Plan, Session
from .verify.subject.asking import Subject, python_command

__all__ = ["assert_conforms", "assert_determinizes"]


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
    choices: list[Collection[str]] = [OPERATIONS, [shape for shape in SHAPES if shape != "regex"], TAGS, EFFORTS]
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
