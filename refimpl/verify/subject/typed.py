"""A Python function that takes our NFA, DFA or Regex, as a function of the protocol's requests."""

import inspect
import re
from collections.abc import Callable
from typing import Any

from ...api import from_dict, to_dict
from ...engine import NumberedDFA
from ...engine.machines import is_deterministic
from ...formats.regex import parse_pattern
from ...notation.names import State, fresh
from ...textbook import DFA, NFA, Regex, determinize_reachable
from ..cases.case import Json


def kinds(function: Callable[..., object]) -> list[str]:
    """For each leading parameter that is annotated as ours: NFA, DFA or Regex. One that takes either machine is NFA."""
    found: list[str] = []
    for parameter in inspect.signature(function).parameters.values():
        is_self = parameter.name == "self" and parameter.annotation is parameter.empty
        named = _named_in(function.__qualname__ if is_self else parameter.annotation, function)
        if not named:
            break
        found.append(next(kind for kind in ("NFA", "DFA", "Regex") if kind in named))
    return found


def _named_in(annotation: object, function: Callable[..., object]) -> set[str]:
    """Our classes that an annotation names. One that is left as text is looked up in the function's module."""
    if isinstance(annotation, str):
        known = getattr(inspect.unwrap(function), "__globals__", {})
        words = re.findall(r"\w+", annotation)
        annotation = [known.get(word, f"refimpl.{word}" if word != "self" else "") for word in words]
    return set(re.findall(r"refimpl\.(?:[\w.]+\.)?(NFA|DFA|Regex)\b", repr(annotation)))


def served(function: Callable[..., Any], operation: str) -> Callable[[Json], object]:
    """The function, on a request. With words, it is called on each in turn, as `NFA.accepts` is."""
    wanted = kinds(function)

    def answer(request: Json) -> object:
        name = request.get("operation", operation)
        parts = [request["left"], request["right"]] if "left" in request else [request]
        if len(wanted) < len(parts) or ("pattern" in request) != (wanted[0] == "Regex"):
            raise TypeError(f"the function takes {' and '.join(wanted)}, which no request for {name} has")
        if wanted[0] == "DFA" and name in ("determinize", "remove-epsilon"):
            raise TypeError(f"the function takes a DFA, which would leave nothing to {name}: annotate it with NFA")
        arguments = [_argument(part, kind) for part, kind in zip(parts, wanted, strict=False)]
        if "words" in request:
            return [function(*arguments, tuple(w)) for w in request["words"]]
        result = function(*arguments)
        is_a_counterexample = name in ("equivalent", "includes") and (result is None or isinstance(result, tuple))
        is_declared_bool = inspect.signature(function).return_annotation in (bool, "bool")
        return result is None if is_a_counterexample and not is_declared_bool else result

    return answer


def _argument(request: Json, kind: str) -> object:
    if kind == "Regex":
        return parse_pattern(request["pattern"])
    N = from_dict(request)
    return N if kind == "NFA" else _as_dfa(N)


def _as_dfa(N: NFA[State]) -> DFA[Any]:
    """A deterministic machine keeps its states, and gains a trap if it is partial. Any other is determinized."""
    if not is_deterministic(N):
        return determinize_reachable(N)
    trap = fresh("trap", N.Q)
    Q = N.Q if all(N.delta[q, a] for q in N.Q for a in N.Sigma) else N.Q | {trap}
    delta = {(q, a): next(iter(N.delta.get((q, a), ())), trap) for q in Q for a in N.Sigma}
    return DFA(Q, N.Sigma, delta, N.q0, N.F)


def as_answer(value: object) -> object:
    """One of our machines or expressions as the protocol has it, and any other value as it is."""
    if isinstance(value, Regex):
        return {"pattern": str(value)}
    return to_dict(value) if isinstance(value, DFA | NFA | NumberedDFA) else value
