"""An obligation is one check that `python -m proofs` runs and reports on: a claim, a method and a bound."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass


class Failed(Exception):
    """The obligation was not established. That does not show it false: only `Refuted`, with its input, does."""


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
