"""The trusted translator against CPython: on a concrete NFA, its terms must equal what the functions return."""

import ast

import pytest
import z3
from hypothesis import example, given, settings

from proofs import claims, translate, unbounded
from proofs.translate import Label, Machine, State, Subset, Table, Translator, Unsupported, same, such_that
from refimpl import EPSILON, NFA, E, determinize, load, remove_epsilon
from refimpl.strategies import nfas


class World:
    """An NFA as Z3 terms, with the facts that pin the sorts down to just its states, labels and subsets."""

    def __init__(self, N):
        self.state = {q: z3.FreshConst(State) for q in N.Q}
        self.label = {a: z3.FreshConst(Label) for a in N.Sigma} | {EPSILON: translate.EPSILON}
        self.subset = {R: z3.FreshConst(Subset) for R in claims.subsets(N.Q)}
        self.solver = z3.Solver()
        for names in self.state, self.label, self.subset:
            x = z3.FreshConst(next(iter(names.values())).sort())
            self.solver.add(z3.Distinct(*names.values()), z3.ForAll([x], z3.Or([x == y for y in names.values()])))
        self.solver.add(
            [translate.member(T, x) == (q in R) for R, T in self.subset.items() for q, x in self.state.items()]
        )
        assert self.solver.check() == z3.sat
        arrows = [(self.state[q], self.label[a], self.state[r]) for q, a, r in N.edges()]
        delta = Table(
            lambda q, a: z3.BoolVal(True),
            lambda q, a: such_that(State, lambda r: z3.Or([(q == x) & (a == b) & (r == y) for x, b, y in arrows])),
        )
        Sigma = such_that(Label, lambda a: a != translate.EPSILON)
        self.N = Machine("NFA", self.set(N.Q), Sigma, delta, self.state[N.q0], self.set(N.F))

    def set(self, R):
        return such_that(State, lambda x: z3.Or([x == self.state[q] for q in R]))

    def holds(self, claim):
        verdict = self.solver.check(z3.simplify(z3.Not(claim)))
        assert verdict != z3.unknown
        return verdict == z3.unsat


class Unrolling(Translator):
    """Runs a loop round by round, where a proof would use its invariant. No function is replaced by a contract."""

    def __init__(self, world, source=None):
        super().__init__(source or unbounded.source())
        self.world = world

    def loop(self, node, env):
        if isinstance(node, ast.For):
            S = self.evaluate(node.iter, env)
            for x in [x for x in self.world.state.values() if self.world.holds(S[x])]:
                env[node.target.id] = x
                self.run(node.body, env)
        else:  # With ε-paths no longer than |Q|, the test is false after this many rounds.
            for _ in self.world.state:
                going_on, before = self.truth(node.test, env), dict(env)
                self.run(node.body, env)
                for name in translate._assigned(node) & before.keys():
                    x = translate.element(env[name])
                    env[name] = z3.Lambda([x], z3.If(going_on, env[name][x], before[name][x]))


@settings(max_examples=12)
@given(nfas(3))
@example(load("example:sipser-n4"))
@example(NFA.from_edges([(0, EPSILON, 1), (1, EPSILON, 2), (2, "a", 0)], 0, [2]))
def test_terms_equal_results(N):
    world = World(N)
    code, D, M = Unrolling(world), determinize(N), remove_epsilon(N)
    tD, tM = code.call("determinize", world.N), code.call("remove_epsilon", world.N)
    assert not world.holds(same(tD.q0, world.set(N.Q - D.q0)))
    equal = [(tD.q0, D.q0), (tM.F, M.F), (tM.Q, M.Q)]
    for R, T in world.subset.items():
        assert world.holds(tD.Q[T] & (tD.F[T] == (R in D.F)))
        equal.append((code.call("E", world.N, world.set(R)), E(N, R)))
        equal += [(tD.delta.value(T, world.label[a]), D.delta[R, a]) for a in N.Sigma]
        assert world.holds(z3.And([tD.delta.defined(T, b) == ((R, a) in D.delta) for a, b in world.label.items()]))
    equal += [(tM.delta.value(world.state[q], world.label[a]), R) for (q, a), R in M.delta.items()]
    for term, R in equal:
        assert world.holds(same(term, world.set(R)))


@pytest.mark.parametrize(
    "source",
    [
        "def f(N):\n return N.Q.union(N.F)",
        "def f(N):\n return N.Q ^ N.F",
        "def f(N):\n return [q for q in N.Q]",
        "def f(N):\n return (q for q in N.Q)",
        "def f(N):\n return {q for q in N.Q for q in N.F}",
        "def f(N):\n return {(q, q): N.F for q in N.Q for r in N.Q}",
        "def f(N):\n if N.F:\n  return N.F\n return N.Q",
        "def f(N):\n A = set(N.Q)\n B = A\n B |= N.F\n return set(A)",
        "def f(N):\n A = set()\n A.add(N.q0)\n return set(A)",
        "def f(N):\n A = set(N.Q)\n while A:\n  A = set()\n return set(A)",
        "def f(N):\n set = N.Q\n return set()",
        "def g(R):\n R |= R\n return set(R)\ndef f(N):\n return g(N.Q)",
        "def g(R):\n return R\ndef f(N):\n return g(N.Q)",
        "def g(N):\n if N.Q.pop():\n  raise ValueError\ndef f(N):\n g(N)\n return N.Q",
        "def f(N, R=None):\n return set(R)",
        "@cache\ndef f(N):\n return N.Q",
        "def f(N):\n return N.Q\nf = print",
        "def f(N):\n return N.Q\ndef f(N):\n return N.F",
        "from x import frozenset\ndef f(N):\n return frozenset()",
    ],
)
def test_unknown_syntax_is_refused(source):
    with pytest.raises(Unsupported):
        Translator(source).call("f", unbounded.N)


def test_a_lookup_outside_deltas_domain_is_a_goal_that_fails():
    code = Translator("def f(N, R):\n return {q for r in R for q in N.delta[r, EPSILON]}")
    code.call("f", unbounded.N, unbounded.R)
    with pytest.raises(unbounded.Failed, match="is defined"):
        unbounded.discharge(lambda: code.goals)
