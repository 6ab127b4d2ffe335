"""What a proof obligation is."""

from collections.abc import Callable
from dataclasses import dataclass


class Failed(Exception):
    """The obligation was not established. `refuted` tells a counterexample from a check that did not finish."""

    def __init__(self, reason: str, refuted: bool = True) -> None:
        super().__init__(reason)
        self.refuted = refuted


@dataclass(frozen=True)
class Obligation:
    name: str
    statement: str
    method: str  # z3 (with cvc5), crosshair, exhaustive, hypothesis or mutation.
    bound: str
    cost: float  # Rough seconds, only to order the work.
    check: Callable[[], str]  # Returns the work done, or raises.


# What success may be called, by method. Only the solvers prove without a bound, and Hypothesis only samples.
SUCCESS = {"z3": "proved", "crosshair": "confirmed within the bound", "exhaustive": "checked within the bound",
           "hypothesis": "sampled", "mutation": "sampled"}  # fmt: skip
