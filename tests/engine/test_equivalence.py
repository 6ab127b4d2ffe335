import random
from unittest.mock import patch

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from refimpl import EPSILON, NFA, TooManySubsets, concatenate, counterexample, engine, load, reverse, union
from refimpl.engine import equivalence, search
from refimpl.strategies import dfas, nfas


def kth(k):
    return load(f"example:kth-from-end-{k}")


def renamed(N):
    return NFA.from_edges([((q,), a, (r,)) for q, a, r in N.edges()], (N.q0,), [(q,) for q in N.F])


def split(N, rng):
    """Each state has a twin, and each arrow leads to either."""
    edges = [((q, i), a, (r, rng.randrange(2))) for q, a, r in sorted(N.edges(), key=repr) for i in (0, 1)]
    return NFA.from_edges(edges, (N.q0, 0), [(q, i) for q in N.F for i in (0, 1)])


def shared_out(N, rng):
    """Each arrow leads to both twins, but leaves only one of them. So twins are not bisimilar."""
    edges = [((q, rng.randrange(2)), a, r) for q, a, r in sorted(N.edges(), key=repr)] + [("s", EPSILON, N.q0)]
    return NFA.from_edges([(q, a, (r, i)) for q, a, r in edges for i in (0, 1)], "s", [(q, 0) for q in N.F])


@settings(max_examples=300)
@given(nfas(7, "abc") | dfas(), nfas(5, "bcd"))
def test_each_shortcut_alone_gives_the_textbooks_word(A, B):
    assert equivalence.by_shortcuts(A, B) == [counterexample(A, B)] * 2


@pytest.mark.parametrize("seed", range(8))
def test_the_shortcuts_on_machines_that_nearly_agree(seed):
    rng = random.Random(seed)
    lengths = set()
    for _ in range(150):
        n = rng.randint(3, 12)
        edges = [(rng.randrange(n), rng.choice([*"aabbcc", EPSILON]), rng.randrange(n)) for _ in range(3 * n)]
        A = NFA.from_edges(edges, 0, [n - 1])
        B = rng.choice([split, shared_out])(A, rng)
        B = NFA.from_edges(rng.sample(sorted(B.edges(), key=repr), len(B.edges()) - rng.randrange(3)), B.q0, B.F)
        w = counterexample(A, B)
        assert equivalence.by_shortcuts(A, B) == [w, w]
        lengths.add(w and len(w))
    assert {None, 2, 3, 4} <= lengths


@given(nfas(6), nfas(6), st.sampled_from([1e-9, 1, 1e9]))
def test_the_word_does_not_depend_on_who_wins(A, B, share):
    with patch.object(equivalence, "_head_start", lambda A, B: 0), patch.object(equivalence, "SHARE", share):
        assert engine.counterexample(union(A, B), B) == counterexample(union(A, B), B)


def test_blow_ups_are_decided_without_their_dfas():
    N = kth(40)
    for copy in renamed(N), split(N, random.Random(0)), shared_out(N, random.Random(0)):
        assert engine.counterexample(N, copy, max_states=5000) is None
    assert engine.counterexample(N, kth(41)) == ("a",) * 40


def test_there_is_no_verdict_when_all_searches_pass_the_limit(monkeypatch):
    monkeypatch.setattr(search, "BUDGET", 300_000)
    monkeypatch.setattr(equivalence, "WORK", 1)
    with pytest.raises(TooManySubsets, match="subsets are reachable"):
        engine.counterexample(concatenate(reverse(kth(40)), kth(40)), concatenate(reverse(kth(40)), kth(41)))
