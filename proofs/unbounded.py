"""The theorem for every NFA and every word: goals for Z3, about the terms that `translate` makes of the source.

Paths and runs are inductive relations, the least that obey their rules. First-order logic cannot say "least", so each
goal is given the rules and the instances of rule induction that it needs. Every instance is true of the least relation.
"""

import inspect
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import z3

import refimpl

from .obligation import Failed, Obligation
from .translate import (
    EPSILON,
    Env,
    Goal,
    Label,
    Machine,
    State,
    Subset,
    Table,
    Term,
    Translator,
    any_set,
    inhabited,
    members,
    same,
    subset,
    such_that,
)

p, q, r = z3.Consts("p q r", State)
a, b = z3.Consts("a b", Label)
T, U = z3.Consts("T U", Subset)
R, X = members(T), any_set(State)  # Two arbitrary sets of states. R is T, seen as a predicate.

# An arbitrary NFA. Outside Q × (Σ ∪ {ε}), δ is not defined, and nothing is known of its value.
_Q, _F, _Sigma = any_set(State), any_set(State), any_set(Label)
_delta = z3.Function("δ", State, Label, State, z3.BoolSort())
_table = Table(lambda q, a: _Q[q] & (_Sigma[a] | (a == EPSILON)), lambda q, a: such_that(State, partial(_delta, q, a)))
N = Machine("NFA", _Q, _Sigma, _table, z3.Const("q0", State), _F)


def arrow(M: Machine, q: Term, a: Term, r: Term) -> Term:
    return M.delta.defined(q, a) & M.delta.value(q, a)[r]


def is_nfa(M: Machine) -> Term:
    """Definition 1.37."""
    total = M.delta.defined(q, b) == (M.Q[q] & (M.Sigma[b] | (b == EPSILON)))
    into_Q = z3.Implies(arrow(M, q, b, r), M.Q[r])
    return z3.And(M.kind == "NFA", M.Q[M.q0], subset(M.F, M.Q), ~M.Sigma[EPSILON], z3.ForAll([q, b, r], total & into_Q))


def after(M: Machine, S: Term, a: Term) -> Term:
    """Where one arrow labelled a leads from S."""
    return z3.Lambda([r], z3.Exists([q], S[q] & arrow(M, q, a, r)))


def holds(sets: Term, S: Term) -> Term:
    """S ∈ sets."""
    return z3.Exists([U], sets[U] & same(U, S))


def meets(A: Term, B: Term) -> Term:
    return inhabited(such_that(State, lambda x: A[x] & B[x]))


# ε-paths: path(p, p); and path(p, r) if path(p, q) and r ∈ δ(q, ε).
path = z3.Function("path", State, State, z3.BoolSort())


def path_rules(P: Callable[[Term, Term], Term]) -> Term:
    return z3.ForAll([p, q, r], P(p, p) & z3.Implies(P(p, q) & arrow(N, q, EPSILON, r), P(p, r)))


def paths_stay_in(S: Term) -> Term:
    """Induction on ε-paths, for the property "if it starts in S, it ends in S"."""

    def stays(p: Term, q: Term) -> Term:
        return z3.Implies(S[p], S[q])

    return z3.Implies(path_rules(stays), z3.ForAll([p, q], z3.Implies(path(p, q), stays(p, q))))


def reach(S: Term) -> Term:
    return such_that(State, lambda x: inhabited(such_that(State, lambda y: S[y] & path(y, x))))


AXIOMS = [is_nfa(N), path_rules(path), paths_stay_in(N.Q)]


@dataclass(frozen=True)
class Runs:
    """`ends` is where M's runs on one word end: the least set that holds `seed` and is closed under ε-moves.

    For the empty word the seed is {q0}. For wa it is where an a-arrow leads from the ends of the runs on w.
    """

    M: Machine
    seed: Term
    ends: Term

    @staticmethod
    def on_empty_word(M: Machine) -> "Runs":
        return Runs(M, such_that(State, lambda x: x == M.q0), any_set(State))

    @staticmethod
    def on_one_more_symbol(M: Machine, ends_before: Term) -> "Runs":
        return Runs(M, after(M, ends_before, a), any_set(State))

    def rules(self, S: Term) -> Term:
        return subset(self.seed, S) & subset(after(self.M, S, EPSILON), S)

    def facts(self, candidate: Term) -> list[Term]:
        """The rules, and induction on runs for the property "ends in `candidate`"."""
        return [self.rules(self.ends), z3.Implies(self.rules(candidate), subset(self.ends, candidate))]


def source() -> str:
    """The text of the module whose functions `refimpl` exports."""
    (module,) = {inspect.getmodule(f) for f in (refimpl.E, refimpl.determinize, refimpl.remove_epsilon)}
    assert module
    return inspect.getsource(module)


# The two functions with loops. Once proved, each is replaced by its contract wherever it is called.


def subsets_of(S: Term) -> Term:
    return such_that(Subset, lambda U: subset(U, S))


def power_set() -> Iterator[Goal]:
    exist = []  # Instances of "every set of states is a Subset".

    def invariant(env: Env) -> Term:
        """`subsets` holds only subsets of what is done, and among them R's share of it."""
        subsets, done = env["subsets"], env["<done>"]
        share = such_that(State, lambda x: R[x] & done[x])
        exist.append(z3.Exists([U], same(U, share)))
        return subset(subsets, subsets_of(done)) & holds(subsets, share)

    code = Translator(source(), invariant=invariant)
    result = code.call("P", X)
    last = Goal("P(Q) = {R | R ⊆ Q}", code.known, holds(result, R) == subset(R, X))
    return (replace(goal, hypotheses=[*exist, *goal.hypotheses]) for goal in [*code.goals, last])


def closure() -> Iterator[Goal]:
    def invariant(env: Env) -> Term:
        reached, frontier = env["reached"], env["frontier"]
        followed = such_that(State, lambda x: reached[x] & ~frontier[x])
        bounds = subset(R, reached), subset(frontier, reached), subset(reached, reach(R))
        return z3.And(*bounds, subset(after(N, followed, EPSILON), reached))

    code = Translator(source(), invariant=invariant)
    code.known += [*AXIOMS, subset(R, N.Q)]
    result = code.call("E", N, R)
    yield from code.goals
    yield Goal("E(R) is where ε-paths lead from R", [*code.known, paths_stay_in(result)], same(result, reach(R)))


def _E(code: Translator, M: Machine, S: Term) -> Term:
    code.require("E is given N and a subset of Q", z3.And(M is N, subset(S, N.Q)))
    return reach(S)


def _translated(name: str) -> tuple[Machine, list[Goal]]:
    code = Translator(source(), {"E": _E, "P": lambda code, S: subsets_of(S)})
    return code.call(name, N), code.goals


# Theorem 1.39. By induction on the length of w, D's state after w is the set where N's runs on w end.


def components() -> Iterator[Goal]:
    D, goals = _translated("determinize")
    yield from goals
    yield Goal("Q′ = P(Q), and Σ stays", [], z3.And(D.kind == "DFA", D.Q[T] == subset(R, N.Q), same(D.Sigma, N.Sigma)))
    yield Goal("δ′ is defined on just Q′ × Σ", [], D.delta.defined(T, a) == (D.Q[T] & N.Sigma[a]))
    yield Goal("δ′(R, a) ∈ Q′", [D.delta.defined(T, a), same(U, D.delta.value(T, a))], D.Q[U])
    yield Goal("q0′ ∈ Q′", [same(U, D.q0)], D.Q[U])
    yield Goal("F′ ⊆ Q′", [], z3.Implies(D.F[T], D.Q[T]))


def base_case() -> Iterator[Goal]:
    (D, _), runs = _translated("determinize"), Runs.on_empty_word(N)
    yield Goal("the empty word", [*runs.facts(D.q0), paths_stay_in(runs.ends)], same(D.q0, runs.ends))


def inductive_step() -> Iterator[Goal]:
    (D, _), runs = _translated("determinize"), Runs.on_one_more_symbol(N, R)
    S = D.delta.value(T, a)
    yield Goal("one more symbol", [D.Q[T], N.Sigma[a], *runs.facts(S), paths_stay_in(runs.ends)], same(S, runs.ends))


def acceptance() -> Iterator[Goal]:
    D, _ = _translated("determinize")
    yield Goal("acceptance", [D.Q[T]], D.F[T] == meets(R, N.F))


def epsilon_removal() -> Iterator[Goal]:
    """By induction on w: if M's runs on w end in X, then X ⊆ Q and N's runs on w end where ε-paths lead from X."""
    M, goals = _translated("remove_epsilon")
    yield from goals
    yield Goal(
        "M is an NFA on N's Q, Σ and q0", [], is_nfa(M) & same(M.Q, N.Q) & same(M.Sigma, N.Sigma) & (M.q0 == N.q0)
    )
    yield Goal("M has no ε-moves", [], ~arrow(M, q, EPSILON, r))
    for name, given, ours, theirs in (
        ("the empty word", [], Runs.on_empty_word(M), Runs.on_empty_word(N)),
        (
            "one more symbol",
            [subset(X, N.Q), N.Sigma[a]],
            Runs.on_one_more_symbol(M, X),
            Runs.on_one_more_symbol(N, reach(X)),
        ),
    ):
        facts = [*given, *ours.facts(ours.seed), *theirs.facts(reach(ours.ends)), paths_stay_in(theirs.ends)]
        yield Goal(name, facts, subset(ours.ends, N.Q) & same(reach(ours.ends), theirs.ends))
    yield Goal("acceptance", [subset(X, N.Q)], meets(X, M.F) == meets(reach(X), N.F))


def solve(*formulas: Term) -> Term:
    """sat, unsat or unknown. Z3's search for a model is chancy, so it gets a few tries before unknown stands."""
    for seed, milliseconds in enumerate([1_000, 1_000, 2_000, 4_000, 30_000]):
        solver = z3.Solver()
        solver.set(timeout=milliseconds, random_seed=seed)
        solver.add(*map(z3.simplify, formulas))
        if (verdict := solver.check()) != z3.unknown:
            break
    return verdict


def discharge(goals: Callable[[], Iterator[Goal]]) -> str:
    """Prove each goal, and show that its hypotheses have a model, or anything at all would follow from them."""
    count = 0
    for goal in goals():
        goal = replace(goal, hypotheses=[*AXIOMS, *goal.hypotheses])
        if (verdict := solve(*goal.hypotheses, z3.Not(goal.claim))) != z3.unsat:
            found = "found a countermodel" if verdict == z3.sat else "answered unknown"
            raise Failed(f"{goal.name}: Z3 {found}", refuted=verdict == z3.sat)
        if (verdict := solve(*goal.hypotheses)) != z3.sat:
            raise Failed(f"{goal.name}: the hypotheses have no known model ({verdict})", refuted=False)
        count += 1
    if not count:
        raise Failed("there was no goal", refuted=False)
    return f"{count} goal{'s' * (count > 1)}, each with satisfiable hypotheses"


def satisfiable() -> str:
    x, y, z = z3.Consts("x y z", State)
    moves = arrow(N, x, EPSILON, y), arrow(N, y, a, z), N.Sigma[a], ~path(x, z), N.F[z], ~N.F[x], z3.Distinct(x, y, z)
    if (verdict := solve(*AXIOMS, *moves)) != z3.sat:
        raise Failed(f"Z3 answered {verdict}", refuted=verdict == z3.unsat)
    return "1 model"


def obligations() -> Iterator[Obligation]:
    def proved(name: str, statement: str, check: Callable[[], str]) -> Obligation:
        return Obligation(name, statement, "z3", "none", 0.1, check)

    yield proved("axioms_are_satisfiable", "The axioms admit an NFA with an ε-move and a move on a symbol", satisfiable)
    for name, statement, goals in (
        ("power_set_is_all_subsets", "P(Q) = {R | R ⊆ Q}", power_set),
        ("closure_is_reachability", "E(R) = {q | an ε-path leads from R to q}", closure),
        ("determinize_is_a_dfa_on_all_subsets", "D meets Definition 1.5, with Q′ = P(Q) and the same Σ", components),
        ("start_is_where_empty_runs_end", "q0′ is the set where N's runs on ε end", base_case),
        ("step_extends_runs", "If N's runs on w end in R, its runs on wa end in δ′(R, a)", inductive_step),
        ("accepts_when_a_run_does", "R ∈ F′ exactly when R ∩ F ≠ ∅", acceptance),
        ("epsilon_removal_keeps_language", "remove_epsilon(N) is an ε-free NFA for L(N)", epsilon_removal),
    ):
        yield proved(name, statement, partial(discharge, goals))
