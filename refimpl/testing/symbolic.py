"""Driving CrossHair, which needs the `crosshair` extra. Only "Confirmed over all paths" counts."""

from collections import Counter
from collections.abc import Callable
from unittest.mock import patch

from crosshair import core
from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.enforce import EnforcedConditions
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import MessageType
from crosshair.tracers import NoTracing, ResumedTracing

from .claims import Claim, Machine, Refuted, failure_among
from .spaces import Space


class NotConfirmed(AssertionError):
    """CrossHair has neither confirmed a contract nor found an input that breaks it."""


def use_real_sets() -> None:
    """Let traced code build Python's own sets and dicts. On a set of sets, CrossHair's models of them take minutes.

    Nothing is lost: a real set hashes a symbolic member, and CrossHair then takes a path for each value of it.
    """
    for kind in set, frozenset, dict:
        core._PATCH_REGISTRATIONS.pop(kind, None)


def confirm(contract: Callable[..., bool]) -> int:
    """The number of paths on which CrossHair confirms the function's PEP 316 contract."""
    stats: Counter[str] = Counter()
    # With no time limit of its own, CrossHair would give up after five paths that cover no new code.
    options = AnalysisOptionSet([AnalysisKind.PEP316], per_condition_timeout=1e6, per_path_timeout=1e6, stats=stats)
    # It would also spend most of its time looking for contracts on the functions that are called.
    with patch.object(EnforcedConditions, "wants_codeobj", lambda *_: False), patch.dict(core._PATCH_REGISTRATIONS):
        use_real_sets()
        messages = run_checkables(analyze_function(contract, options))
    said = f"CrossHair: {'; '.join(message.message for message in messages) or 'no verdict'}"
    states = {message.state for message in messages}
    if states & {MessageType.POST_FAIL, MessageType.EXEC_ERR}:
        raise Refuted(said)
    if states != {MessageType.CONFIRMED}:
        raise NotConfirmed(said)
    return stats["num_paths"]


def traced(function: Callable[[Machine], object]) -> Callable[[Machine], object]:
    """The function, for a claim that `explore` runs. CrossHair traces it, and not the rest of the claim."""

    def call(N: Machine) -> object:
        with ResumedTracing():  # type: ignore[no-untyped-call]
            return function(N)

    return call


def explore(space: Space, claim: Claim) -> int:
    """Check a claim on a space, with a symbolic bit for each arrow. Return the number of NFAs that were reached."""
    size = len(space.possible_arrows())
    reached: set[Machine] = set()
    failures: list[Refuted | None] = []

    def contract(bits: list[bool]) -> bool:
        """
        pre: len(bits) == size
        post: _
        """
        assert len(bits) == size
        arrows = space.chosen_by(bits)
        with NoTracing():  # type: ignore[no-untyped-call]
            machines = space.with_arrows(arrows)
            reached.update(machines)
            failures.append(failure_among(claim, zip(machines)))
            return failures[-1] is None

    try:
        confirm(contract)
    except Refuted as said:
        raise next(filter(None, failures), NotConfirmed(said)) from None
    if len(reached) != len(space):  # A precondition that shut inputs out would confirm too much.
        raise NotConfirmed(f"CrossHair reached only {len(reached):,} of {space}")
    return len(reached)
