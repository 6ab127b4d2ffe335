"""What a contract is. One object is both proved of its function and assumed where that function is called."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field
from itertools import product
from types import FunctionType

from .terms import TRUE, Shape, Term, fits

Kind = Callable[[], Sequence[Term]]  # Makes an arbitrary value of each sort that an argument may be.


@dataclass(frozen=True, eq=False)
class Some:
    """A result that is known only by what holds of it. `like` only shows its kind: a caller gets a new value."""

    like: Term
    holds: Callable[[Term], Mapping[str, Term]] = lambda value: {}


@dataclass(frozen=True)
class Promise:
    """Where `requires` holds, the function ends. It returns `result` if all of `unless` hold, else raises `error`."""

    result: Term = None
    requires: Term = TRUE
    error: type | None = None
    unless: Mapping[str, Term] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Contract:
    """`promise` takes the function's arguments. A definition is what gives its function a meaning, so has no proof."""

    function: FunctionType
    kinds: Sequence[Kind]
    promise: Callable[..., Promise]
    is_definition: bool = False

    def samples(self) -> list[tuple[Term, ...]]:
        """It is proved for each of these lists of arguments."""
        return list(product(*(kind() for kind in self.kinds)))

    def covers(self, arguments: Sequence[Term]) -> bool:
        """It is assumed only for arguments that are like one of those."""

        def are_like(samples: Sequence[Term]) -> bool:
            states: list[Shape] = []
            return all(fits(value, sample, states) for value, sample in zip(arguments, samples, strict=True))

        return len(arguments) == len(self.kinds) and any(map(are_like, self.samples()))

    def has_its_defaults(self) -> bool:
        ours, theirs = ([p.default for p in signature(f).parameters.values()] for f in (self.promise, self.function))
        return repr(ours) == repr(theirs)


def signature(function: Callable[..., object]) -> inspect.Signature:
    return inspect.signature(function, follow_wrapped=False)
