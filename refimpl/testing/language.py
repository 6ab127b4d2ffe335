"""A machine against a definition of its language."""

from collections.abc import Callable
from functools import lru_cache, partial
from itertools import accumulate

from .. import sources
from ..api import warning_callers
from ..formats import Options
from ..textbook import E, step

MAX_WORDS = 2_000_000


def assert_language(machine: sources.Given, predicate: Callable[[str], object], max_length: int = 10) -> None:
    """Raise AssertionError unless the machine accepts just the words that `predicate` holds of, up to that length.

    The words are those over the machine's own alphabet. The error names the first shortest word that differs.
    """
    __tracebackhide__ = True
    N = sources.read(machine, Options(warn=warning_callers(assert_language))).nfa
    Sigma = sorted(N.Sigma)
    if a := next((a for a in Sigma if len(a) > 1), None):
        raise ValueError(f"the symbol {a!r} has several characters, so a str cannot spell a word: rename it")
    if max_length < 0:
        raise ValueError(f"max_length is {max_length}, so no word would be tried: give 0 or more")
    lengths = range(max_length + 1 if Sigma else 1)
    for n, work in enumerate(accumulate(len(Sigma) ** n * (1 + n // 100) for n in lengths)):
        if work > MAX_WORDS:
            raise ValueError(f"there are too many words of up to {max_length} symbols: lower max_length to {n - 1}")
    move = lru_cache(100_000)(partial(step, N))
    level = [("", E(N, {N.q0}))]
    for n in lengths:
        level = [(w + a, move(R, a)) for w, R in level for a in Sigma] if n else level
        for w, R in level:
            if (accepts := bool(R & N.F)) != bool(predicate(w)):
                verdict = "accepts" if accepts else "rejects"
                raise AssertionError(f"{sources.name(machine)} {verdict} {w!r}, but the predicate is {not accepts}")
