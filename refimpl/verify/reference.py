"""refimpl itself as a subject, a function for each operation: `--python refimpl.verify.reference:determinize`."""

from collections.abc import Callable

from .. import engine, textbook
from ..api import from_dict
from ..formats.json import to_data
from ..formats.regex import parse_pattern
from ..notation.names import State
from ..textbook import NFA, Regex
from . import expected
from .cases.case import Json


def _nfas(request: Json) -> list[NFA[State]]:
    return [from_dict(request["left"]), from_dict(request["right"])] if "left" in request else [from_dict(request)]


def _regex(request: Json) -> Regex:
    return parse_pattern(request["pattern"])


def determinize(nfa: Json) -> Json:
    return to_data(textbook.determinize_reachable(from_dict(nfa)))


def determinize_fast(nfa: Json) -> Json:
    return to_data(engine.determinize(from_dict(nfa)).quintuple())


def remove_epsilon(nfa: Json) -> Json:
    return to_data(textbook.remove_epsilon(from_dict(nfa)))


def accepts(request: Json) -> list[bool]:
    return list(map(from_dict(request).accepts, request["words"]))


def minimize(request: Json) -> Json:
    return to_data(textbook.minimize(textbook.determinize_reachable(from_dict(request))))


def _construction(name: str) -> Callable[[Json], Json]:
    return lambda request: to_data(expected.CONSTRUCTIONS[name](*_nfas(request)))


complement = _construction("complement")
reverse = _construction("reverse")
star = _construction("star")
union = _construction("union")
intersect = _construction("intersect")
difference = _construction("difference")
concatenate = _construction("concatenate")


def equivalent(request: Json) -> bool:
    return textbook.counterexample(*_nfas(request)) is None


def equivalent_fast(request: Json) -> bool:
    left, right = _nfas(request)
    return engine.counterexample(left, right) is None


def includes(request: Json) -> bool:
    return expected.not_included(*_nfas(request)) is None


def from_regex(request: Json) -> Json:
    return to_data(expected.from_regex(_regex(request))) | {"alphabet": request["alphabet"]}


def matches(request: Json) -> list[bool]:
    return list(map(_regex(request).matches, request["words"]))


def to_regex(request: Json) -> Json:
    text = str(textbook.to_regex(from_dict(request)))
    return {"pattern": None if text == "∅" else text.replace(" ∪ ", "|").replace("ε", "()")}


def answer(request: Json) -> object:
    """The right answer to a request that names its own operation, as each does in a run of several."""
    return globals()[request["operation"].replace("-", "_")](request)
