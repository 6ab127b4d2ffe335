"""The checks by CrossHair, of the contracts in `bounded.py`. What it finds counts only if the real code does it too."""

import ast
import re
from collections.abc import Iterator
from contextlib import suppress
from functools import partial

from refimpl.examples import example
from refimpl.testing.spaces import Machine, Space, for_crosshair, words

from . import theorems
from .calling import Theorem, require_call
from .obligation import Failed, Obligation
from .refuting import require_of_all

ON_A_WORD = "same_language_sipser_n4"


def _confirm(name: str, cases: int) -> str:
    """Confirm a contract. A precondition that shut inputs out would confirm too much, so count the cases too."""
    from refimpl.testing.symbolic import NotConfirmed, confirm

    from . import bounded

    bounded.finished.clear()
    try:
        paths = confirm(getattr(bounded, name))
    except NotConfirmed as said:
        argument = _counterexample(name, str(said))
        if argument is None:
            raise Failed(str(said)) from None
        if name == ON_A_WORD:  # Its contract runs stand-ins for the machines.
            require_of_all(partial(_holds_of_word, tuple(argument)), [[example("sipser-n4")]])
        else:
            getattr(bounded, name)(argument)
        raise Failed(f"{said}; but the real code, untraced, does not fail on that") from None
    if (checked := len(set(bounded.finished))) < cases:
        raise Failed(f"CrossHair came to the end of only {checked} cases, and there are {cases}")
    return f"{paths:,} paths, for {cases:,} cases"


def _counterexample(name: str, message: str) -> str | list[bool] | None:
    """The argument with which CrossHair says that a contract fails, if it gives one."""
    if call := re.search(rf"when calling {name}\((.*?)\)(?: \(which .*)?$", message):
        with suppress(SyntaxError, ValueError):
            argument: str | list[bool] = ast.literal_eval(call[1])
            return argument
    return None


def _holds_of_word(w: tuple[object, ...], N: Machine) -> None:
    require_call("theorem_1_39", theorems.theorem_1_39, [N, w], N)


def _on_space(name: str, statement: str, theorem: Theorem, space: Space) -> Obligation:
    check = partial(_confirm, name, len(space) // len(space.accepting_sets()))  # A case tries every F.
    return Obligation(name, statement, "crosshair", f"{space}; words up to 2", 3, check, [theorem])


def obligations() -> Iterator[Obligation]:
    """Each space is there for a kind of mistake, as tests/classic_mistakes.py shows."""
    same = theorems.theorem_1_39
    statement = "Theorem 1.39: determinize(N).accepts(w) == N.accepts(w)"
    bound = "example:sipser-n4; every str of up to 4 characters, as a symbolic word"
    yield Obligation(
        ON_A_WORD, statement, "crosshair", bound, 3, partial(_confirm, ON_A_WORD, len(words("ab", 4))), [same]
    )
    for ending, space in zip(["", "_two_symbols", "_path", "_forks"], for_crosshair(4), strict=True):
        yield _on_space(f"same_language_traced{ending}", statement, same, space)
    yield _on_space("accepting_subsets_meet_f", "F′ = {R | R ∩ F ≠ ∅}", theorems.accepts_when_a_run_does, Space(2, ""))
