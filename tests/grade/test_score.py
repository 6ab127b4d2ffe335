"""The score under --expect subset is counted against the whole right table, so it cannot be gamed."""

from itertools import accumulate
from random import Random

import pytest

from refimpl import EPSILON, NFA, check, determinize, load


def questions():
    rng = Random(0)
    yield load("example:sipser-n4")
    for _ in range(30):
        edges = [(p, a, q) for p in "pqrs" for a in ["a", "b", EPSILON] for q in "pqrs" if rng.random() < 0.2]
        yield NFA.from_edges(edges, "p", rng.sample("pqrs", 1), states="pqrs", alphabet="ab")


def reachable(D):
    found = [D.q0]
    for R in found:
        found += [S for S in dict.fromkeys(D.delta[R, a] for a in "ab") if S not in found]
    return found


@pytest.fixture(params=questions())
def exercise(request, tmp_path):
    D = determinize(request.param)

    def name(R):
        return "{" + ",".join(sorted(map(str, R))) + "}"

    def marked(rows, slips=None):
        delta = {**D.delta, **(slips or {})}
        lines = [
            f"{'→' * (D.q0 == R)}{'*' * (R in D.F)}{name(R)};" + ";".join(name(delta[R, a]) for a in "ab") for R in rows
        ]
        (tmp_path / "answer.csv").write_text("\n".join(["δ;a;b", *lines, *["F = ∅"] * D.F.isdisjoint(rows)]), "utf-8")
        result = check(request.param, tmp_path / "answer.csv", "subset")
        assert result.verdict != "ERROR" and (result.score == 1) == result.ok
        return result.score

    return D, reachable(D), marked


def test_each_right_row_earns_its_share(exercise):
    D, rows, marked = exercise
    n = len([R for R in rows if R])
    parts = list(accumulate([R] for R in rows))
    scores = list(map(marked, parts))
    assert scores == sorted(scores) and scores[-1] == 1
    ends = sum(not D.delta[R, "a"] and not D.delta[R, "b"] for R in rows if R)  # To name such a row is to give it.
    assert all(score <= (len(part) + ends) / n + 0.15 for part, score in zip(parts, scores, strict=True))


def test_rows_that_nothing_reaches_earn_nothing(exercise):
    D, rows, marked = exercise
    extra = sorted(D.Q - {*rows, frozenset()}, key=sorted)
    assert marked([rows[0], *extra]) <= marked(rows[:1])


def test_one_slip_costs_one_cell(exercise):
    D, rows, marked = exercise
    for R in filter(None, rows):
        for wrong in [S for S in rows if D.delta[R, "a"] != S][:2]:
            assert 1 - 1 / (3 * len([S for S in rows if S])) <= marked(rows, {(R, "a"): wrong}) < 1


@pytest.mark.parametrize("name", ["A", "{1,3}"])
@pytest.mark.parametrize("mark", ["", "*"])
def test_one_looping_state_earns_little(tmp_path, name, mark):
    (tmp_path / "a.csv").write_text(f"δ;a;b\n→{mark}{name};{name};{name}" + "\nF = ∅" * (not mark), "utf-8")
    assert check("example:sipser-n4", tmp_path / "a.csv", "subset").score <= 0.2
