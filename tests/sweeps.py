"""Sweeps of which every run takes the cases that are named, and `pytest -m slow` takes the rest."""

import pytest


def sampled(cases, every):
    """The cases for `parametrize`. All are marked slow but the first, and one in every so many after it."""
    return [
        pytest.param(*(case if isinstance(case, tuple) else [case]), marks=[pytest.mark.slow] * (i % every != 0))
        for i, case in enumerate(cases)
    ]


def by_default(cases, *named):
    """The cases for `parametrize`, all marked slow but those that are named. A tuple goes by any of its members."""
    rows = [case if isinstance(case, tuple) else (case,) for case in cases]
    for name in named:
        assert sum(name in row for row in rows) == 1, f"{name!r} should name one case"
    return [pytest.param(*row, marks=[] if any(name in row for name in named) else pytest.mark.slow) for row in rows]
