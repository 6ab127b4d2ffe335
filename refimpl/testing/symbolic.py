"""Driving CrossHair, which needs the `crosshair` extra. Only "Confirmed over all paths" counts."""

import math
import sys
import traceback
from collections import Counter
from collections.abc import Callable
from types import GenericAlias
from typing import TypeVar
from unittest.mock import patch

from crosshair import core
from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.enforce import EnforcedConditions
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import MessageType
from crosshair.tracers import NoTracing, ResumedTracing, TracingModule

from .spaces import Machine, Space

T = TypeVar("T")


class NotConfirmed(AssertionError):
    """CrossHair has not confirmed a contract. That does not show it false: its models are not the real code."""


def use_real_sets() -> None:
    """Let traced code build Python's own sets and dicts. On a set of sets, CrossHair's models of them take minutes.

    Nothing is lost: a real set hashes a symbolic member, and CrossHair then takes a path for each value of it.
    """
    for kind in set, frozenset, dict:
        core._PATCH_REGISTRATIONS.pop(kind, None)


def _keeping_coverage(run: Callable[[], T]) -> T:
    """Make a call with any other tracer paused. CrossHair would leave its callers with no events for their lines.

    This is no context manager, as a coverage tool loses its place unless it stops and starts within one frame.
    """
    tracer = sys.gettrace()
    frames = [(frame, frame.f_trace_lines, frame.f_trace_opcodes) for frame, _ in traceback.walk_stack(sys._getframe())]
    sys.settrace(None)
    try:
        return run()
    finally:
        for frame, lines, opcodes in frames:
            frame.f_trace_lines, frame.f_trace_opcodes = lines, opcodes
        sys.settrace(tracer)


def confirm(contract: Callable[..., bool]) -> int:
    """The number of paths on which CrossHair confirms the function's PEP 316 contract."""
    stats: Counter[str] = Counter()
    # With no time limit of its own, CrossHair would give up after five paths that cover no new code. With a finite one
    # for a path it starts Z3's timer, which can hang on Windows.
    options = AnalysisOptionSet(
        [AnalysisKind.PEP316], per_condition_timeout=1e6, per_path_timeout=math.inf, stats=stats
    )
    # It would also spend most of its time looking for contracts on the functions that are called.
    with patch.object(EnforcedConditions, "wants_codeobj", lambda *_: False), patch.dict(core._PATCH_REGISTRATIONS):
        use_real_sets()
        messages = _keeping_coverage(lambda: run_checkables(analyze_function(contract, options)))
    if {message.state for message in messages} != {MessageType.CONFIRMED}:
        raise NotConfirmed(f"CrossHair: {'; '.join(message.message for message in messages) or 'no verdict'}")
    return stats["num_paths"]


def traced(function: Callable[[Machine], object]) -> Callable[[Machine], object]:
    """The function, for a test that `holds_throughout` runs. CrossHair traces it, and not the rest of the test."""

    def call(N: Machine) -> object:
        with ResumedTracing():  # type: ignore[no-untyped-call]
            return function(N)

    return call


class _NoModels(TracingModule):  # type: ignore[no-untyped-call]
    """A tracing step that changes no instruction. CrossHair insists on having one."""

    opcodes_wanted = frozenset()


def holds_throughout(space: Space, holds: Callable[[Machine], bool]) -> bool:
    """Whether a test holds of every NFA of a space, which CrossHair goes through with a symbolic bit for each arrow.

    The bits only choose an NFA: no symbolic value reaches the test. So CrossHair's models of Python are off. They would
    go round the user's caches, make `random` symbolic, and leave objects of their own in the user's dicts.
    """
    verdicts: dict[tuple[object, ...], bool] = {}  # For each set of arrows whose NFAs have been tested.

    def contract(bits: tuple[bool, ...]) -> bool:
        """
        post: _
        """
        arrows = space.chosen_by(bits)
        with NoTracing():  # type: ignore[no-untyped-call]
            verdicts[tuple(arrows)] = all(map(holds, space.with_arrows(arrows)))
            return verdicts[tuple(arrows)]

    contract.__annotations__["bits"] = GenericAlias(tuple, (bool,) * len(space.possible_arrows()))
    try:
        with patch.multiple(core, _PATCH_REGISTRATIONS={}, _OPCODE_PATCHES=[_NoModels()]):
            confirm(contract)
    except NotConfirmed:
        if all(verdicts.values()):
            raise
        return False
    if (tested := len(verdicts) * len(space.accepting_sets())) != len(space):  # A path may have been given up.
        raise NotConfirmed(f"no verdict, as CrossHair tested only {tested:,} of {space}")
    return True
