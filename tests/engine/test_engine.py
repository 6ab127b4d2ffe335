import gc
import pickle
from unittest.mock import patch

import pytest
from hypothesis import given, settings

from proofs import claims
from refimpl import NFA, TooManySubsets, determinize_reachable, engine, load, parse_regex
from refimpl.engine import packing, rows, search
from refimpl.engine.collector import without_collector
from refimpl.strategies import nfas, words
from tests.sweeps import by_default


@pytest.mark.parametrize("dense_states", [0, 256])
@given(nfas(10, "abc"), nfas(4, "bcd"))
def test_both_representations_equal_the_textbook(dense_states, A, B):
    with patch.object(packing, "DENSE_STATES", dense_states):
        claims.engine_agrees(A, B)
        assert engine.counterexample(A, determinize_reachable(A)) is None


@pytest.mark.parametrize(
    ("states", "symbols", "kind"),
    [
        (256, 2, packing.Dense),
        (257, 2, packing.Sparse),
        *by_default([(16, 256, packing.Dense), (17, 241, packing.Sparse)], 17),
    ],
)
@settings(max_examples=15)
@given(nfas(6), nfas(3))
def test_each_side_of_each_switch(states, symbols, kind, A, B):
    padding = {"states": [*A.Q, *range(states - len(A.Q))], "alphabet": ["a", "b", *map(str, range(symbols - 2))]}
    N = NFA.from_edges(A.edges(), A.q0, A.F, **padding)
    assert isinstance(packing.packing(rows.rows(N, rows.columns(N, sorted(N.Sigma)))), kind)
    claims.engine_agrees(N, B)


@given(nfas(5, "abc"), nfas(3, "abc"))
def test_symbols_that_do_the_same_are_searched_once(A, B):
    def wider(N):
        twins = [(q, twin, r) for q, a, r in N.edges() for twin in {"a": "zA", "b": "B"}.get(a, "")]
        return NFA.from_edges([*N.edges(), *twins], N.q0, N.F, alphabet="abczABy")

    claims.engine_agrees(wider(A), wider(B))


def test_the_collector_is_left_as_it_was():
    with pytest.raises(TooManySubsets):
        engine.determinize(load("example:kth-from-end-4"), 3)
    assert gc.isenabled()


def test_searches_that_overlap_leave_the_collector_on():
    first, second = without_collector(), without_collector()
    first.__enter__()
    second.__enter__()
    first.__exit__(None, None, None)
    assert not gc.isenabled()
    second.__exit__(None, None, None)
    assert gc.isenabled()


def test_a_numbered_dfa_can_be_pickled():
    D = engine.determinize(load("example:sipser-n4"))
    for M in D, engine.minimize(D.quintuple()):
        assert pickle.loads(pickle.dumps(M)).quintuple() == M.quintuple()


def test_expressions_of_real_size():
    chain = NFA.from_edges([(i, "ab"[i % 2], i + 1) for i in range(500)], 0, [500])
    assert str(engine.to_regex(chain)) == "ab" * 250
    N = engine.from_regex(parse_regex("[a-z]{1,20}"))
    assert [N.accepts("z" * n) for n in (0, 1, 20, 21)] == [False, True, True, False]


@given(nfas(), words())
def test_trace_is_the_dfas_run(N, w):
    D, run = determinize_reachable(N), list(engine.trace(N, w))
    assert run[0] == D.q0
    assert run[1:] == [D.delta.get((R, a), frozenset()) for R, a in zip(run, w, strict=False)]


def test_many_batches():
    N = load("example:moore-12")
    assert engine.determinize(N).quintuple() == determinize_reachable(N)
    late = NFA.from_edges([*N.edges(), ("12", "b", "12")], N.q0, N.F)
    assert engine.counterexample(N, late) == ("a",) * 11 + ("b",)


def test_max_states_is_exact():
    N = load("example:kth-from-end-4")
    assert engine.determinize(N, 16).size == 16
    with pytest.raises(TooManySubsets, match="more than 15 subsets"):
        engine.determinize(N, 15)
    with pytest.raises(TooManySubsets):
        engine.counterexample(N, N, 15)


@pytest.mark.slow
def test_the_default_limit_admits_a_million_subsets_and_no_blow_up():
    assert engine.determinize(load("example:kth-from-end-20")).size == 2**20
    with pytest.raises(TooManySubsets):
        engine.determinize(load("example:kth-from-end-40"))


def test_the_default_limit_counts_width_and_symbols(monkeypatch):
    monkeypatch.setattr(search, "BUDGET", 100_000)
    chain = [(i, "a", i + 1) for i in range(150)]
    assert engine.determinize(NFA.from_edges(chain, 0, [])).size == 152
    for N in NFA.from_edges([*chain, (0, "a", 0)], 0, []), NFA.from_edges(chain, 0, [], alphabet=map(str, range(25))):
        with pytest.raises(TooManySubsets):
            engine.determinize(N)
