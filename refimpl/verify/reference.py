"""refimpl itself as a subject, to try `verify` on: `--python refimpl.verify.reference:determinize`."""

from .. import engine, textbook
from ..formats.json import from_data, to_data
from .cases import Json


def determinize(nfa: Json) -> Json:
    return to_data(textbook.determinize_reachable(from_data(nfa).nfa))


def determinize_fast(nfa: Json) -> Json:
    return to_data(engine.determinize(from_data(nfa).nfa).quintuple())


def remove_epsilon(nfa: Json) -> Json:
    return to_data(textbook.remove_epsilon(from_data(nfa).nfa))


def accepts(request: Json) -> list[bool]:
    N = from_data({key: value for key, value in request.items() if key != "words"}).nfa
    return [N.accepts(w) for w in request["words"]]
