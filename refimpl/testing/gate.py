"""`refimpl verify` as one call."""

import os
import pickle
import sys
import tempfile
from collections.abc import Callable, Collection, Sequence
from contextlib import ExitStack
from importlib.machinery import PathFinder
from pathlib import Path

import cloudpickle

from ..grade.shapes import OF_AUTOMATA
from ..messages import public
from ..verify.cases.case import TAGS
from ..verify.cases.catalogue import EFFORTS
from ..verify.operations import OPERATIONS
from ..verify.report import Report
from ..verify.session import Plan, Session
from ..verify.subject.asking import Subject, python_command


def assert_determinizes(
    function: Callable[..., object],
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


@public
def assert_conforms(
    function: Callable[..., object],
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

    It runs in a child process. It takes a request as a `dict`, or else the NFA, DFA or Regex that it is annotated to.
    The keywords are verify's flags.
    """
    __tracebackhide__ = True
    choices: list[Collection[str]] = [OPERATIONS, OF_AUTOMATA, TAGS, EFFORTS]
    for given, known in zip([[operation], [expect or "any"], [*skip, *include], [effort]], choices, strict=True):
        if not set(given) <= set(known):
            raise ValueError(f"{given} should be among {', '.join(known)}")
    pickled = _pickled(function)
    try:
        plan = Plan([operation], expect=expect, effort=effort, seed=seed, skip=skip, include=include)
        session = Session(Subject(python_command(pickled, [operation]), timeout), plan)
        session.run()
    except BaseException:
        os.unlink(pickled)
        raise
    target, program = _by_name(function) or (pickled, [])
    report = Report(session, ["--python", target], [*program, sys.executable, "-m", "refimpl"])
    if report.ok or target != pickled:  # Otherwise the replay needs it.
        os.unlink(pickled)
    if not report.ok:
        raise AssertionError("\n".join(report.text()))


def _pickled(function: Callable[..., object]) -> str:
    """The path of a new file from which a child process can load the function."""
    module = sys.modules.get(getattr(function, "__module__", ""))
    with ExitStack() as stack:
        if module and not PathFinder.find_spec(module.__name__.partition(".")[0]):  # The child could not import it.
            cloudpickle.register_pickle_by_value(module)
            stack.callback(cloudpickle.unregister_pickle_by_value, module)
        data = pickle.dumps(sys.path) + cloudpickle.dumps(function)
    with tempfile.NamedTemporaryFile(prefix="refimpl-", suffix=".pickle", delete=False) as file:
        file.write(data)
    return file.name


def _by_name(function: Callable[..., object]) -> tuple[str, list[str]] | None:
    """MODULE:FUNCTION, and the words before a command that let it be imported; or None, as for a lambda."""
    module = sys.modules.get(getattr(function, "__module__", ""))
    name = getattr(function, "__name__", "")
    if not module or getattr(module, name, None) is not function or not getattr(module, "__file__", None):
        return None
    file = Path(str(module.__file__)).resolve()
    steps = module.__name__.split(".")
    path = file.parent if file.stem == "__init__" else file.with_suffix("")
    if list(path.parts[-len(steps) :]) != steps or not all(map(str.isidentifier, steps)):
        return None
    folders = [path.parents[len(steps) - 1], *(Path(entry).resolve() for entry in sys.path)]
    installed = [Path(prefix).resolve() for prefix in (sys.prefix, sys.base_prefix)]
    own = [str(f) for f in dict.fromkeys(folders) if f.is_dir() and not any(map(f.is_relative_to, installed))]
    return f"{module.__name__}:{name}", ["env", f"PYTHONPATH={os.pathsep.join(own)}"] if own else []
