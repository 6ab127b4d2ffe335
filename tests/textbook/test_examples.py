"""The worked examples' right answers, as literals."""

import pytest

from refimpl import determinize, determinize_reachable, load


def S(names=""):
    return frozenset(names.split())


def rows(D):
    return {R: tuple(D.delta[R, a] for a in sorted(D.Sigma)) for R in D.Q}


def literal(table):
    return {S(R): (S(first), S(second)) for R, first, second in table}


@pytest.mark.parametrize(
    ("name", "reachable", "total"),
    [("ends-011", 4, 16), ("ends-aa", 3, 8), ("contains-aba", 6, 16), ("begins-or-ends-aa", 8, 128),
     ("three-state-table", 6, 8), ("sipser-n1", 6, 16), ("sipser-n2", 8, 16), ("sipser-n3", 7, 64), ("sipser-n4", 6, 8),
     ("moore-4", 16, 16), ("moore-2", 4, 4), ("moore-8", 256, 256), ("kth-from-end-1", 2, 4), ("kth-from-end-5", 32, 64)],
)  # fmt: skip
def test_how_many_subsets(name, reachable, total):
    N = load(f"example:{name}")
    assert (len(determinize_reachable(N).Q), len(determinize(N).Q)) == (reachable, total)


@pytest.mark.parametrize(
    ("name", "accepted", "rejected"),
    [("ends-011", "011 0011", "0110 11"), ("ends-aa", "aa baa", "aab a"), ("contains-aba", "aba babab", "abba"),
     ("begins-or-ends-aa", "aab baa", "baab a"), ("three-state-table", "1110", "00"), ("sipser-n1", "101 0110", "1001"),
     ("sipser-n2", "100 0111", "0011"), ("sipser-n3", "00 000 0000", "0 00000"), ("sipser-n4", "a baba baa", "b bb babba"),
     ("kth-from-end-3", "abb baab", "bab aa")],
)  # fmt: skip
def test_languages(name, accepted, rejected):
    N = load(f"example:{name}")
    for M in N, determinize(N):
        assert all(map(M.accepts, accepted.split()))
        assert not any(map(M.accepts, rejected.split()))


@pytest.mark.parametrize(
    ("name", "word", "states"),
    [("ends-011", "0011", ["q0", "q0 q1", "q0 q1", "q0 q2", "q0 q3"]),
     ("contains-aba", "abab", ["q0", "q0 q1", "q0 q2", "q0 q1 q3", "q0 q2 q3"]),
     ("three-state-table", "0010", ["q0", "q1", "q0 q2", "q0 q1", "q0 q1 q2"])],
)  # fmt: skip
def test_traces(name, word, states):
    D = determinize(load(f"example:{name}"))
    run = [D.q0]
    for a in word:
        run.append(D.delta[run[-1], a])
    assert run == list(map(S, states))


def test_ends_011():
    D = determinize(load("example:ends-011"))
    assert (D.delta[S("q0 q2"), "1"], D.delta[S("q0 q1 q3"), "0"]) == (S("q0 q3"), S("q0 q1"))


def test_ends_aa_in_full():
    D = determinize(load("example:ends-aa"))
    assert (D.q0, D.F) == (S("q0"), {S("q2"), S("q0 q2"), S("q1 q2"), S("q0 q1 q2")})
    assert rows(D) == literal([
        ("", "", ""), ("q0", "q0 q1", "q0"), ("q1", "q2", ""), ("q2", "", ""), ("q0 q1", "q0 q1 q2", "q0"),
        ("q0 q2", "q0 q1", "q0"), ("q1 q2", "q2", ""), ("q0 q1 q2", "q0 q1 q2", "q0"),
    ])  # fmt: skip


def test_three_state_table():
    assert rows(determinize_reachable(load("example:three-state-table"))) == literal([
        ("q0", "q1", "q0 q1"), ("q1", "q0 q2", ""), ("q0 q1", "q0 q1 q2", "q0 q1"), ("q0 q2", "q1", "q0 q1"),
        ("", "", ""), ("q0 q1 q2", "q0 q1 q2", "q0 q1"),
    ])  # fmt: skip


def test_sipser_n4():
    D = determinize_reachable(load("example:sipser-n4"))
    assert (D.q0, D.F) == (S("1 3"), {S("1 3"), S("1 2 3")})
    assert rows(D) == literal([
        ("1 3", "1 3", "2"), ("2", "2 3", "3"), ("2 3", "1 2 3", "3"), ("3", "1 3", ""), ("1 2 3", "1 2 3", "2 3"),
        ("", "", ""),
    ])  # fmt: skip


def test_moore_4():
    edges = {(q, a, r) for q, a, r in ["1a2", "2a3", "3a4", "4a1", "4a2", "1b1", "2b3", "3b4"]}
    N = load("example:moore-4")
    assert (set(N.edges()), N.q0, N.F) == (edges, "1", {"4"})
