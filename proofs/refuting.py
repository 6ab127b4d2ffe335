"""Running a claim on given inputs, which are machines or expressions: how it fails, and how its inputs are shrunk."""

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence

from refimpl.formats.json import encode, to_data
from refimpl.notation.names import natural
from refimpl.testing.spaces import Machine
from refimpl.testing.time_limit import OutOfTime, watchdog
from refimpl.textbook import NFA, Regex, Word

Input = Machine | Regex
Claim = Callable[..., object]  # It takes one or two inputs, and raises Refuted if it is false of them.
ENDLESS = "it does not end within the time limit"


class Refuted(AssertionError):
    """A claim is false: the real code broke it on these inputs, and on the word w if there is one."""

    def __init__(self, what: str, inputs: Sequence[Input] = (), w: Word | None = None) -> None:
        named = [f"the NFA {encode(to_data(N))}" if isinstance(N, NFA) else f"the expression {N}" for N in inputs]
        named += [] if w is None else [f"the word {encode(list(w))}"]
        super().__init__(f"{what}, for {' and '.join(named)}" if named else what)
        self.what = what
        self.inputs = inputs
        self.w = w


def require_of_all(claim: Claim, cases: Iterable[Sequence[Input]]) -> int:
    """Call a claim on each list of inputs, and return how many there were. One that never ends is refuted too."""
    count = 0
    with watchdog() as limited:
        for inputs in cases:
            try:
                limited(claim, *inputs)
            except OutOfTime:
                raise Refuted(ENDLESS, inputs, ()) from None
            except Refuted as failure:
                failure.inputs = inputs  # Its message may name just one, but shrinking has to pass all of them.
                raise
            count += 1
    return count


def failure_among(claim: Claim, cases: Iterable[Sequence[Input]]) -> Refuted | None:
    """How the claim fails on the first of these that it fails on."""
    try:
        require_of_all(claim, cases)
    except Refuted as failure:
        return failure
    return None


def shrunk(claim: Claim, failure: Refuted) -> Refuted:
    """A failure from whose NFAs nothing can be taken away. Each try at an endless one would be a long wait."""
    while failure.what != ENDLESS and (smaller := failure_among(claim, _smaller(failure.inputs))):
        failure = smaller
    return failure


def _smaller(inputs: Sequence[Input]) -> Iterator[list[Input]]:
    """The inputs, with one state, symbol, arrow or accepting mark fewer in one NFA."""
    for i, N in enumerate(inputs):
        if isinstance(N, NFA):
            parts: list[object] = [*sorted(N.Q - {N.q0}, key=natural), *sorted(N.Sigma), *sorted(N.edges(), key=repr)]
            less = [_without(N, part, N.F) for part in parts]
            less += [_without(N, None, N.F - {q}) for q in sorted(N.F, key=natural)]
            less = [M for M in less if M != N]  # The constructors are under test too, and may have taken nothing away.
            yield from ([*inputs[:i], M, *inputs[i + 1 :]] for M in less)


def _without(N: Machine, part: object, F: frozenset[Hashable]) -> Machine:
    edges = [edge for edge in N.edges() if part != edge and part not in edge]
    return NFA.from_edges(edges, N.q0, F - {part}, states=N.Q - {part}, alphabet=N.Sigma - {part})
