"""The trusted translator and definitions against CPython, construct by construct."""

from itertools import product

import pytest
import z3

from proofs import definitions, unbounded
from proofs.obligation import Failed
from proofs.trusted import kinds, terms, theory
from proofs.trusted.contract import Contract, Promise, Some
from proofs.trusted.contracts import CONTRACTS
from proofs.trusted.loops import Grows, Loop
from proofs.trusted.proof import prove
from proofs.trusted.statements import Translator
from proofs.trusted.terms import State, Unsupported
from refimpl import NFA, determinize_reachable
from tests.proofs import world as worlds
from tests.proofs.world import CHAIN, N4, World, outcome

BODIES = [
    "return N.Q - N.F | {N.q0} & N.F",
    "return frozenset(N.Q) - set(N.F)",
    "return {r for q in N.F for a in N.Sigma for r in N.delta[q, a] if r not in N.F}",
    "return [(r, a) for (q, a), R in N.delta.items() for r in R if a is not EPSILON and q in N.F]",
    "return [*N.F, N.q0, *(q for q in N.Q if N.delta[q, EPSILON])]",
    "return {frozenset(N.delta[q, a]) for q in N.Q for a in N.Sigma}",
    "return {(q, a): N.delta[q, a] for q in N.F for a in N.Sigma} | {(q, EPSILON): N.F for q in N.Q}",
    "return {q: N.F for q in N.Q} | {q: N.Q for q in N.F}",
    "return {N.delta[q, EPSILON]: N.delta[q, EPSILON] | N.F for q in N.Q}",
    "d = {}\nd[N.q0, 1] = N.F\nd[N.q0, 1] = N.Q\nreturn d[N.q0, 1]",
    "d = {q: set() for q in N.Q}\nd[N.q0].add(N.q0)\nreturn d",
    "A: set = set()\nB: set\nA.add(N.q0)\nA |= N.F\nreturn A",
    "A = [N.q0]\nA.append(N.q0)\nA += N.F\nreturn A",
    "A = [N.q0]\nq = A.pop()\nreturn q",
    "A = deque([(1, ())])\nA.append((2, ()))\ni, _ = A.popleft()\nj, u = A.popleft()\nreturn (i, j, (*u, w[0]))",
    "return (len(w) + 1, w[1] == w[0], w[0] != w[1], 1 < len(w), 2 ** len(N.Q) > 8, bool(N.F - N.Q), N.F <= N.Q)",
    "return N.F if N.q0 in N.F else frozenset()",
    "return (N.q0, 1) if not N.F else (N.q0, 2)",
    "if N.q0 in N.F:\n return True\nelif N.F:\n return False\nreturn True",
    "return N.F if isinstance(N, DFA) else N.Q",
    "R = N.F\nreturn R if isinstance(R, str) else N.Q",
    "return sorted(N.Sigma)",
    "return PAIR",
    "require('clause', N.F - {N.q0})\nreturn N.F",
    "R = {N.q0}\nfor a in w:\n R = {r for q in R for r in N.delta[q, a]} | R\nreturn R",
    "return N.edges()",
    "return DFA(N.Q, N.Sigma, {(q, a): N.q0 for q in N.Q for a in N.Sigma}, N.q0, N.Q - N.F)",
    "return E(N, N.F) | step(N, N.Q, w[0])",
    "return (all(q in N.F for q in N.Q), any(q in N.F and q != N.q0 for q in N.Q) or N.F == N.Q)",
    "return ((*(*(), w[0]), w[1])[::-1], (*(), w[0]) == (w[0],), set((*(), w[1])) <= N.Sigma)",
    "if N.F:\n raise ValueError(f'{N.q0!r}')\nreturn N.F",
    "R = Union(Symbol(w[0]), Star(EmptyWord()))\nmatch R:\n case Union(A, Star(B)) if A == B:\n  return A\n case Union(_, B):\n  return B\nreturn R",
    "return NFA.from_edges([(N.q0, w[0], N.q0)], N.q0, N.F)",
]


@pytest.fixture
def define(tmp_path):
    return lambda *text, **more: worlds.define(tmp_path / "sample.py", *text, **more)


def translate(function, *arguments):
    return Translator(function, CONTRACTS, {}).paths(arguments or [theory.any_machine(NFA), theory.W])


@pytest.mark.parametrize("body", BODIES)
def test_each_construct(define, body):
    assert {outcome(define(body), World(N), unroll=True) for N in (N4, CHAIN)} <= {"exact", "raises"}


def test_a_wrong_translation_is_noticed(define):
    world = World(N4)
    world.machine = NFA.from_edges(N4.edges(), N4.q0, N4.Q)
    with pytest.raises(AssertionError, match="CPython gives"):
        outcome(define("return N.F"), world)


def test_the_axioms_about_words_are_true_of_pythons():
    world, words = World(N4), definitions.words(N4.Sigma, 2)
    solver = z3.Solver()
    solver.add(*world.facts, theory.W.length == 2, *(theory.W.at(i) == world.term[a] for i, a in enumerate("ba")))
    solver.add(
        *(
            axiom.formula
            for axiom in (theory.CAT, theory.UNWIND, theory.LESS, theory.SPELLS, theory.PREFIX, theory.OCCURS)
        )
    )
    equations = [world.same(theory.THE_WORD, "ba")]
    for u, v in product(words, repeat=2):
        x, y = world.of(u, terms.Word), world.of(v, terms.Word)
        equations += [world.same(theory.cat(x, y), u + v), world.same(terms.unwind(x, y), u + v[::-1])]
        equations.append(theory.less(x, y) == definitions.is_before(u, v))
        equations += [terms.occurs(x, world.term[a]) == (a in u) for a in "ab"]
    for u, i, j in product(words, range(3), range(3)):
        equations.append(theory.spells(i, world.of(u, terms.Word), j) == (i <= j and "ba"[i:j] == "".join(u)))
    solver.set(rlimit=20_000_000)
    assert solver.check(~z3.And(equations)) == z3.unsat


@pytest.mark.parametrize("N", [N4, CHAIN])
def test_each_definition_is_the_least_that_obeys_its_rules(N):
    """What Python's `where_runs_end` and `where_epsilon_leads` give follows from the rules, and nothing else does."""
    world = World(N)
    run, path = (
        theory.runs(world.N),
        theory.Inductive(theory._KERNEL, [State, State], theory.epsilon_paths(world.N).rules_for),
    )
    words = definitions.words(N.Sigma, 2)
    ends = {(w, q) for w in words for q in definitions.where_runs_end(N, w)}
    leads = {(p, q) for p in N.Q for q in definitions.where_epsilon_leads(N, p)}
    short = world.set(words, terms.Word)
    for relation, found, is_known in (run, ends, lambda w, q: short(w)), (path, leads, lambda p, q: terms.TRUE):
        shape = tuple(relation._shapes)
        assert not world.allows(relation.rules.formula, ~z3.And([relation(*world.of(x, shape)) for x in found]))
        ours = world.set(found, shape)
        assert not world.allows(~z3.And(relation.rules_for(lambda *x: ours(x) | ~is_known(*x))))  # noqa: B023


def test_the_other_definitions():
    D = determinize_reachable(N4)
    assert definitions.splits(("a", "b")) == [((), ("a", "b")), (("a",), ("b",)), (("a", "b"), ())]
    assert definitions.after(D, D.q0, ("b", "a")) == {"2", "3"} and len(definitions.every_word(D)) == 127


@pytest.mark.parametrize(
    "body",
    [
        "return N.Q.union(N.F)",
        "return N.Q ^ N.F",
        "return N.F or N.Q",
        "return N.q0 is N.q0",
        "return {q for q in N.Q for q in N.F} - [N.q0]",
        "return {set(N.Q)}",
        "return {q for q in N.Q if r in N.F for r in N.Q}",
        "A = (q for q in N.Q)\nreturn set(A)",
        "A = set(N.Q)\nB = A\nB |= N.F\nreturn A",
        "A = set(N.Q)\nB = A\nA |= N.F\nreturn B",
        "A = set()\nd = {q: A for q in N.Q}\nA |= N.F\nreturn d",
        "A = set()\nd = {q: A for q in N.Q}\nB = d[N.q0]\nB |= N.F\nreturn d",
        "A = set()\nd = {q: A for q in N.Q}\nd[N.q0].add(N.q0)\nreturn d",
        "d = {q: set() for q in N.Q}\nB = d[N.q0]\nd[N.q0].add(N.q0)\nreturn B",
        "A = set(N.Q)\nB = A if N.F else A\nA.add(N.q0)\nreturn B",
        "A = set(N.F)\nB = E(N, A)\nA.add(N.q0)\nreturn B",
        "A = frozenset(N.Q)\nA.add(N.q0)\nreturn A",
        "A = set(N.Q)\nwhile A:\n A = set()\nreturn A",
        "w |= N.F\nreturn w",
        "set = N.Q\nreturn set()",
        "return f(N, w)",
        "yield N",
        "return E(N, (q for q in N.Q))",
        "return E(N, [N.q0])",
        "return {r for r in N.Q for r in N.F}",
        "d = {q: (r for r in N.Q) for q in N.Q}\nreturn d",
        "A = (set() if N.F else frozenset()) | N.Q\nA.add(N.q0)\nreturn A",
        "return sorted(N.Q)",
        "raise ValueError(N.states)",
        "return str(EmptyWord())",
        "return N.F\nglobal x",
    ],
)
def test_unknown_syntax_and_second_names_are_refused(define, body):
    with pytest.raises(Unsupported):
        translate(define(body))


def test_names_mean_what_they_mean_to_the_running_code(define):
    with pytest.raises(Unsupported):
        translate(define("return frozenset()", before="frozenset = set"))
    stale = define("return N.Q")
    define("return N.F")
    with pytest.raises(Unsupported, match="does not run the code"):
        translate(stale)


def test_a_generator_is_read_once(define):
    with pytest.raises(Unsupported):
        translate(define("return set(w) | set(w)"), None, terms.any_set(State, "generator"))


def goals_of(function):
    def tactic(call):
        call.run(
            theory.is_machine(call.arguments[0]),
            loops={"while A": Loop(lambda now: {}, Grows("B", "A"))},
        )

    contract = Contract(function, [kinds.NFAS, kinds.sequences], lambda N, w: Promise(Some(z3.FreshBool())))
    return prove(contract, CONTRACTS, tactic)[0]


@pytest.mark.parametrize(
    ("body", "goal"),
    [
        ("return bool(N.delta[N.q0, w[0]])", "is defined"),
        ("A = list(N.F)\nq = A.pop()\nreturn True", "is not empty"),
        ("D = DFA(N.F, N.Sigma, {(q, a): q for q in N.F for a in N.Sigma}, N.q0, N.F)\nreturn True", "q0 ∈ Q"),
        ("A = set(N.Q)\nB = set(N.Q)\nwhile A:\n A = set(B)\nreturn True", "ends"),
        ("A = sorted({*N.Sigma, EPSILON})\nreturn True", "compares only strings"),
        ("if len(w) > 0:\n A = from_regex(Symbol(w[0]))\nreturn True", "from_regex is given what it needs"),
        ("if len(w) > 0:\n A = NFA.from_edges([(N.q0, w[0], N.q0)], N.q0, N.F)\nreturn True", "Σ holds symbols"),
        ("if N.F:\n raise ValueError('no')\nreturn True", "raises only as promised"),
    ],
)
def test_what_could_crash_or_hang_is_a_goal_that_fails(define, body, goal):
    with pytest.raises(Failed, match=goal):
        unbounded.discharge(goals_of(define(body)))


@pytest.mark.parametrize(
    "body",
    [
        "return True\nN.states",
        "if isinstance(N, DFA):\n return N.states\nreturn True",
        "return True or N.states",
        "return N.states if False else True",
    ],
)
def test_code_that_is_never_reached_is_refused(define, body):
    with pytest.raises(Unsupported, match="for no kind of argument"):
        goals_of(define(body))
