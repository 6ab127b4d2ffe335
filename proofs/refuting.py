"""Running a claim on given machines: how it fails, how one that never ends is stopped, and how its input is shrunk."""

import ctypes
import threading
import time
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import contextmanager

from ..formats.json import encode, to_data
from ..notation.names import natural
from ..textbook import NFA, Regex, Word

Machine = NFA[Hashable]
Subject = Machine | Regex
Claim = Callable[..., object]  # It takes one or two subjects, and raises Refuted if it is false of them.
ENDLESS = "it does not end"
MAX_SECONDS = 5.0  # Of processor time for one small input, which takes some thousandths of a second.


class Refuted(AssertionError):
    """A claim is false: the real code broke it on these subjects, and on the word w if there is one."""

    def __init__(self, what: str, subjects: Sequence[Subject] = (), w: Word | None = None) -> None:
        named = [f"the NFA {encode(to_data(N))}" if isinstance(N, NFA) else f"the expression {N}" for N in subjects]
        named += [] if w is None else [f"the word {encode(list(w))}"]
        super().__init__(f"{what}, for {' and '.join(named)}" if named else what)
        self.what = what
        self.subjects = subjects
        self.w = w


class Endless(BaseException):
    """Some code has not ended in the time allowed. This is no Exception, so that code cannot catch it by mistake."""


@contextmanager
def watchdog(seconds: float | None = None) -> Iterator[Callable[[], None]]:
    """Raise Endless in the block if it uses too much processor time before it next calls the function that it is given.

    A second thread keeps watch, as Windows has no signals for that. Other processes cannot use up this time.
    """
    watched = ctypes.c_ulong(threading.get_ident())
    is_done = threading.Event()
    moves = [0]

    def watch() -> None:
        seen, since = -1, 0.0
        while not is_done.wait(0.05):
            if seen != moves[0]:
                seen, since = moves[0], time.process_time()
            elif time.process_time() - since > (seconds or MAX_SECONDS):
                ctypes.pythonapi.PyThreadState_SetAsyncExc(watched, ctypes.py_object(Endless))
                return

    def move_on() -> None:
        moves[0] += 1

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield move_on
    finally:
        is_done.set()


def require_of_all(claim: Claim, inputs: Iterable[Sequence[Subject]]) -> int:
    """Call a claim on each list of subjects, and return how many there were. One that never ends is refuted too."""
    count = 0
    subjects: Sequence[Subject] = ()
    try:
        with watchdog() as move_on:
            for subjects in inputs:
                move_on()
                claim(*subjects)
                count += 1
    except Endless:
        raise Refuted(ENDLESS, subjects, ()) from None
    return count


def failure_among(claim: Claim, inputs: Iterable[Sequence[Subject]]) -> Refuted | None:
    """How the claim fails on the first of these that it fails on."""
    try:
        require_of_all(claim, inputs)
    except Refuted as failure:
        return failure
    return None


def shrunk(claim: Claim, failure: Refuted) -> Refuted:
    """A failure from whose NFAs nothing can be taken away. Each try at an endless one would be a long wait."""
    while failure.what != ENDLESS and (smaller := failure_among(claim, _smaller(failure.subjects))):
        failure = smaller
    return failure


def _smaller(subjects: Sequence[Subject]) -> Iterator[list[Subject]]:
    """The subjects, with one state, symbol, arrow or accepting mark fewer in one NFA."""
    for i, N in enumerate(subjects):
        if isinstance(N, NFA):
            parts: list[object] = [*sorted(N.Q - {N.q0}, key=natural), *sorted(N.Sigma), *sorted(N.edges(), key=repr)]
            less = [_without(N, part, N.F) for part in parts]
            less += [_without(N, None, N.F - {q}) for q in sorted(N.F, key=natural)]
            yield from ([*subjects[:i], M, *subjects[i + 1 :]] for M in less)


def _without(N: Machine, part: object, F: frozenset[Hashable]) -> Machine:
    edges = [edge for edge in N.edges() if part != edge and part not in edge]
    return NFA.from_edges(edges, N.q0, F - {part}, states=N.Q - {part}, alphabet=N.Sigma - {part})
