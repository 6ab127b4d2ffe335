"""The strategies, as someone with a `determinize` of their own uses them."""

import pytest
from hypothesis import given, settings

from refimpl.strategies import nfas
from tests.classic_mistakes import MISTAKES, found_by_the_obvious_test


@pytest.mark.parametrize("seeds", [range(1), pytest.param(range(10), marks=pytest.mark.slow)])
@pytest.mark.parametrize("mistake", MISTAKES)
def test_the_obvious_hypothesis_test_finds_each_mistake(mistake, seeds):
    assert sum(found_by_the_obvious_test(mistake, number) is not None for number in seeds) >= 0.9 * len(seeds)


def test_what_it_finds_shrinks():
    N = found_by_the_obvious_test("E takes one ε-move", 0, shrinks=True)
    assert len(N.Q) == 3 and len(N.edges()) <= 4


@pytest.mark.parametrize("max_states", [600, 2000])
def test_a_large_bound_fails_no_health_check(max_states):
    sizes = []

    @settings(max_examples=15)
    @given(nfas(max_states))
    def test(N):
        sizes.append(len(N.Q))

    test()
    assert 100 < max(sizes) <= max_states
