"""What Hypothesis draws from a fixed seed, so that every run checks the same cases."""

from functools import cache
from typing import Any, TypeVar

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from ..strategies import nfas
from ..textbook import NFA

T = TypeVar("T")


def drawn(strategy: st.SearchStrategy[T], count: int) -> list[T]:
    """Up to so many values. There are fewer only if the strategy has no more."""
    found: list[T] = []

    @seed(139)
    @settings(
        max_examples=count, database=None, deadline=None, phases=[Phase.generate], suppress_health_check=[*HealthCheck]
    )
    @given(strategy)
    def keep(value: T) -> None:
        found.append(value)

    keep()
    return found


@cache  # Drawing takes longer than most checks do.
def drawn_nfas(max_states: int, count: int) -> list[NFA[Any]]:
    return drawn(nfas(max_states), count)
