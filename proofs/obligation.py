"""An obligation is one check that `python -m proofs` runs and reports on: a claim, a method and a bound."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


class Failed(Exception):
    """The obligation was not established. `refuted` tells a counterexample from a check that did not finish."""

    def __init__(self, reason: str, refuted: bool = True) -> None:
        super().__init__(reason)
        self.refuted = refuted


class Endless(BaseException):
    """The core does not end on some input. As this is no Exception, Hypothesis does not try the input again."""


@dataclass(frozen=True)
class Obligation:
    name: str
    statement: str
    method: str  # z3 (with cvc5), crosshair, exhaustive, hypothesis or mutation.
    bound: str
    cost: float  # Rough seconds, only to order the work.
    check: Callable[[], str]  # Returns the work done, or raises.
    about: Sequence[Callable[..., bool]] = ()  # The functions of `theorems.py` that it checks.


# What success may be called, by method. Only the solvers prove without a bound, and Hypothesis only samples.
SUCCESS = {"z3": "proved", "crosshair": "confirmed within the bound", "exhaustive": "checked within the bound",
           "hypothesis": "sampled", "mutation": "sampled"}  # fmt: skip
