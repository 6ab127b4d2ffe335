"""Serves a Python function over the protocol. Run as a script, with MODULE:FUNCTION or the path of a pickle.

A function of a `dict` needs only the standard library, so any interpreter can run it. One that takes refimpl's own
types has imported refimpl, and `typed.py` then converts its arguments.
"""

import json
import os
import pickle
import pkgutil
import re
import shlex
import sys
import traceback
from collections.abc import Callable, Hashable
from typing import Any

_ONE_STATE = ("start", "initial_state", "start_state", "initial")
_SEVERAL_STATES = ("states", "starts", "accept", "initial_states", "final_states", "accepting_states", "accept_states")


def _frozen(q: Any, sequence: Callable[[Any], Hashable]) -> Any:
    """The state as a hashable value, with each tuple or list made into `sequence`."""
    if isinstance(q, (set, frozenset)):
        return frozenset(_frozen(r, sequence) for r in q)
    return sequence(_frozen(r, sequence) for r in q) if isinstance(q, (tuple, list)) else q


def _has_tuple(q: object) -> bool:
    return isinstance(q, tuple) or (isinstance(q, (set, frozenset, list)) and any(map(_has_tuple, q)))


def _with_tuples_apart(answer: Any) -> Any:
    """The answer, with names for tuples such as (0, 1) and (1, 0), which would be one set in JSON."""
    try:
        edges = [list(edge) for edge in answer["transitions"] if isinstance(edge, (tuple, list))]
        if not edges or {len(edge) for edge in edges} != {3} or len(edges) != len(answer["transitions"]):
            return answer
        listed = {key: list(answer[key]) for key in _SEVERAL_STATES if key in answer}
        single = {key: answer[key] for key in _ONE_STATE if key in answer}
        states = [*single.values(), *(q for Q in listed.values() for q in Q), *(q for edge in edges for q in edge[::2])]
        spellings: dict[Hashable, set[Hashable]] = {}
        for q in filter(_has_tuple, states):
            spellings.setdefault(_frozen(q, frozenset), set()).add(_frozen(q, tuple))
    except (TypeError, KeyError, IndexError):
        return answer  # It is no automaton.
    clashing = [q for alike in spellings.values() if len(alike) > 1 for q in alike]
    if not clashing:
        return answer
    names = {q: f"tuple {q!r}" for q in clashing}

    def name(q: object) -> object:
        return names.get(_frozen(q, tuple), q)

    renamed = {key: list(map(name, Q)) for key, Q in listed.items()} | {key: name(q) for key, q in single.items()}
    return {**answer, **renamed, "transitions": [[name(q), a, name(r)] for q, a, r in edges]}


def _listed(answer: Any) -> Any:
    """The answer, with a list in place of each generator, which could be read only once."""
    if not isinstance(answer, dict):
        return answer
    return {key: list(value) if hasattr(value, "__next__") else value for key, value in answer.items()}


def without_middle(text: str, most: int = 500) -> str:
    """A long error, cut short. Its end is kept, as the cause is usually there."""
    return text if len(text) <= most else f"{text[: most // 5]} … {text[-4 * most // 5 :]}"


def _as_json(answer: object) -> str:
    """The answer's line. For a value that JSON cannot hold, that is a string which says so, and is judged malformed."""

    def members(value: Any) -> list[object]:
        if not hasattr(value, "__iter__"):
            raise TypeError(f"it has a {type(value).__name__}, and not only dicts, lists, sets, strings and numbers")
        return list(value)

    try:
        return json.dumps(answer, default=members)
    except (TypeError, ValueError, RecursionError) as error:
        return json.dumps(f"the function returned what JSON cannot hold: {error}")


def _function(target: str) -> Any:
    if target.endswith(".pickle"):
        with open(target, "rb") as file:
            sys.path[:] = pickle.load(file)
            return pickle.load(file)
    here = os.path.dirname(os.path.abspath(__file__))
    sys.path[:] = [os.getcwd(), *(path for path in sys.path if path != here)]
    try:
        return pkgutil.resolve_name(target)
    except ImportError as error:
        top = os.path.join("src", (error.name or "?").partition(".")[0])
        if os.path.isdir(top) or os.path.isfile(f"{top}.py"):
            sys.exit(f"{target}: {error}\nIt is under src/: install your package, or put PYTHONPATH=src before refimpl")
        sys.exit(
            f"{target}: {type(error).__name__}: {error}\nThe interpreter was {sys.executable}. To use another, run:\n"
            f"refimpl verify -- /path/to/python {shlex.join([os.path.abspath(__file__), target])}"
        )
    except (AttributeError, ValueError) as error:
        sys.exit(f"{target}: {type(error).__name__}: {error}")


def _on_requests(function: Callable[..., object], operation: str) -> Callable[[Any], object]:
    """The function, taking and giving what the protocol has, even if it is written for refimpl's types."""
    if "refimpl" not in sys.modules and not re.search("NFA|DFA|Regex", str(getattr(function, "__annotations__", ""))):
        return lambda request: _as_answer(function(request))
    try:
        from refimpl.verify.subject import typed

        served = typed.served(function, operation) if typed.kinds(function) else function
    except (ImportError, ValueError):  # The names are another library's, or the function has no signature.
        served = function
    return lambda request: _as_answer(served(request))


def _as_answer(value: object) -> object:
    if not any(kind.__module__.startswith("refimpl.") for kind in type(value).__mro__):
        return _with_tuples_apart(_listed(value))
    from refimpl.verify.subject import typed

    return typed.as_answer(value)


def main(target: str, operation: str = "determinize") -> None:
    requests = os.fdopen(os.dup(0), "rb")
    replies = os.fdopen(os.dup(1), "w")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # Whatever the function prints, even from C, goes to standard error.
    sys.stdout = sys.stderr
    function = _function(target)
    if not callable(function):
        sys.exit(f"{target} is not a function: write MODULE:FUNCTION")
    function = _on_requests(function, operation)
    for line in requests:
        try:
            answer = function(json.loads(line))
        except MemoryError:
            raise
        except Exception as error:
            traceback.print_exc()
            place = traceback.extract_tb(error.__traceback__)[-1]
            said = without_middle(f"{type(error).__name__}: {error}", 300)
            answer = {"error": f'{said} (File "{place.filename}", line {place.lineno})'}
        print(_as_json(answer), file=replies, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:3])
