"""Random machines, typed in random mixes of the habits that people have. None may silently become another machine."""

from contextlib import suppress
from random import Random

import pytest

from refimpl import InputError, counterexample
from refimpl.formats import Options
from refimpl.sources import parse
from tests.formats.habits import typed
from tests.sweeps import by_default


def read(text, **options):
    warnings = []
    document = parse(text.encode(), "-", Options(warn=warnings.append, **options))
    return document.nfa, document.doubts.warnings()


@pytest.mark.parametrize("seed", by_default(range(4), 3))
def test_known_habits_are_read(seed):
    rng, clean = Random(seed), 0
    for _ in range(500):
        N, text = typed(rng, known=True)
        with suppress(InputError):
            back, doubts = read(text)
            assert doubts or (counterexample(N, back) is None and len(back.Q) == len(N.Q)), text
            clean += not doubts
    assert clean > 475  # Some mixes are ambiguous, such as a state called F beside F = {…}.


@pytest.mark.slow
@pytest.mark.parametrize("missing_rows", [False, True])
def test_unknown_habits_are_never_silent(missing_rows):
    rng = Random(1)
    for _ in range(1500):
        N, text = typed(rng, known=False)
        with suppress(InputError):
            back, doubts = read(text, missing_rows=missing_rows)
            assert doubts or counterexample(N, back) is None, text
