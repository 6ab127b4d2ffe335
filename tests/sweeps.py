"""Sweeps of which every run takes the cases that are named, and `pytest -m slow` takes the rest."""

import pytest


def by_default(cases, *named):
    """The cases for `parametrize`, all marked slow but those that are named. A tuple goes by any of its members."""
    rows = [case if isinstance(case, tuple) else (case,) for case in cases]
    for name in named:
        assert sum(name in row for row in rows) == 1, f"{name!r} should name one case"
    return [pytest.param(*row, marks=[] if any(name in row for name in named) else pytest.mark.slow) for row in rows]
