"""What Hypothesis draws from a fixed seed, so that every run checks the same cases."""

from concurrent.futures import ThreadPoolExecutor
from functools import cache
from typing import Any, TypeVar

from hypothesis import HealthCheck, Phase, Verbosity, given, seed, settings
from hypothesis import strategies as st

from ..strategies import nfas
from ..textbook import NFA

T = TypeVar("T")


def drawn(strategy: st.SearchStrategy[T], count: int) -> list[T]:
    """The different values among so many draws, whatever the caller's own use of Hypothesis."""
    with ThreadPoolExecutor(1) as thread:  # In the caller's thread a @given test may be running, and those do not nest.
        return list(dict.fromkeys(thread.submit(_draws, strategy, count).result()))


def _draws(strategy: st.SearchStrategy[T], count: int) -> list[T]:
    found: list[T] = []

    @seed(139)
    @settings(
        max_examples=count,
        backend="hypothesis",
        database=None,
        deadline=None,
        phases=[Phase.generate],
        suppress_health_check=[*HealthCheck],
        verbosity=Verbosity.quiet,
    )
    @given(strategy)
    def keep(value: T) -> None:
        found.append(value)

    keep()
    return found


@cache  # Drawing takes longer than most checks do.
def drawn_nfas(max_states: int, count: int) -> list[NFA[Any]]:
    return drawn(nfas(max_states), count)
