"""Searches that take turns. All give the same word, so the clock decides only how soon it comes."""

import time
from collections.abc import Generator
from dataclasses import dataclass
from typing import TypeVar

from ..textbook import TooManySubsets

R = TypeVar("R")
Path = tuple[int, ...]  # A word, as numbers of symbols.
Searching = Generator[None, None, Path | None]  # It yields when its turn may end.


@dataclass(eq=False)
class Runner:
    search: Searching
    share: float
    seconds: float = 0.0  # The time that it has had.


def race(*runners: Runner) -> Searching:
    """The result of whichever finishes first. If all pass their limits, the refusal is the first runner's."""
    running = list(runners)
    refusal = TooManySubsets()
    while running:
        runner = min(running, key=lambda runner: runner.seconds / runner.share)
        began = time.perf_counter()
        try:
            next(runner.search)
        except StopIteration as finish:
            path: Path | None = finish.value
            return path
        except TooManySubsets as error:
            running.remove(runner)
            if runner is runners[0]:
                refusal = error.with_traceback(None)  # The traceback would keep the search's memory.
        runner.seconds += time.perf_counter() - began
        yield
    raise refusal


def finished(search: Generator[None, None, R]) -> R:
    try:
        while True:
            next(search)
    except StopIteration as finish:
        result: R = finish.value
        return result
