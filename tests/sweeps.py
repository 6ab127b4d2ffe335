"""Sweeps of which every run takes a sample, and `pytest -m slow` takes the rest."""

import pytest


def sampled(cases, every):
    """The cases for `parametrize`. All are marked slow but the first, and one in every so many after it."""
    return [
        pytest.param(*(case if isinstance(case, tuple) else [case]), marks=[pytest.mark.slow] * (i % every != 0))
        for i, case in enumerate(cases)
    ]
