"""The trusted translator against CPython: on a concrete NFA, its terms must equal what the functions return."""

import ast
from collections import deque
from itertools import product

import pytest
import z3

from proofs import claims, unbounded
from proofs.obligation import Failed
from proofs.trusted import terms, theory
from proofs.trusted.proof import Proof
from proofs.trusted.statements import Loop, Path, Translator
from proofs.trusted.terms import Label, Machine, Set, State, Subset, Symbols, Table, Unsupported, equal, such_that
from refimpl import DFA, EPSILON, NFA, E, load, remove_epsilon
from refimpl.textbook.subsets import P, step

N4 = load("example:sipser-n4")
CHAIN = NFA.from_edges([(1, EPSILON, 2), (2, EPSILON, 3), (3, "a", 1)], 1, [2, 3], alphabet="ab")


class World:
    """An NFA as terms, with the facts that pin the sorts down to just its states, labels and subsets."""

    def __init__(self, N):
        self.term = {q: z3.FreshConst(State) for q in N.Q}
        self.term |= {a: z3.FreshConst(Label) for a in N.Sigma} | {EPSILON: terms.EPSILON}
        self.term |= {R: z3.FreshConst(Subset) for R in claims.subsets(N.Q)}
        self.facts = [terms.member(self.term[R], self.term[q]) == (q in R) for R in claims.subsets(N.Q) for q in N.Q]
        self.facts += [terms.alphabetical(self.term[a], self.term[b]) == (a < b) for a in N.Sigma for b in N.Sigma]
        self.facts += [terms.power(2, 3) == 8]
        for sort in State, Label, Subset:
            names, x = [t for t in self.term.values() if t.sort() == sort], z3.FreshConst(sort)
            self.facts += [z3.Distinct(*names), z3.ForAll([x], z3.Or([x == y for y in names]))]
        arrows = self.set(N.edges(), (State, Label, State))
        delta = Table(self.set(N.delta, (State, Label)), lambda key: such_that(State, lambda r: arrows((*key, r))))
        self.N = Machine(
            NFA, self.set(N.Q, State), self.set(N.Sigma, Label), delta, self.term[N.q0], self.set(N.F, State)
        )
        self.facts.append(self.N.Q.size == len(N.Q))
        self.w = Symbols(z3.IntVal(2), lambda i: z3.If(i == 0, self.term["b"], self.term["a"]))

    def of(self, value, shape):
        if isinstance(shape, tuple):
            return tuple(map(self.of, value, shape))
        if shape == terms.Word:
            return terms.snoc(self.of(value[:-1], shape), self.term[value[-1]]) if value else terms.nil
        return shape.cast(value) if shape in (terms.Int, terms.Bool) else self.term[value]

    def set(self, items, shape):
        return such_that(shape, lambda x: z3.Or([equal(x, self.of(item, shape)) for item in items]))

    def same(self, term, value):
        if isinstance(term, Machine):
            return z3.And([self.same(getattr(term, part), getattr(value, part)) for part in vars(value)])
        if isinstance(term, Table):
            cells = [self.same(term.value(self.of(key, term.keys.shape)), cell) for key, cell in value.items()]
            return z3.And(self.same(term.keys, frozenset(value)), *cells)
        if isinstance(term, Set):
            assert term.kind.replace("sorted", "list") == type(value).__name__
            wanted = self.set(value, term.shape)
            return terms.subset(term, wanted) & terms.subset(wanted, term) & (term.x is not None or not value)
        return equal(term, self.of(value, terms.shape_of(term)))

    def allows(self, *formulas):
        solver = z3.Solver()
        solver.add(*self.facts, *formulas)
        solver.set(rlimit=20_000_000)
        answer = solver.check()
        assert answer != z3.unknown
        return answer == z3.sat


class Unrolling(Translator):
    """Runs a loop round by round, where a proof would use its invariant. No function has a contract."""

    def __init__(self, world):
        super().__init__({}, {})
        self.world = world

    def _loop(self, node, env, known):
        if isinstance(node, ast.For):
            S = self.evaluate(node.iter, env)
            if isinstance(S, Symbols):
                items = [S.at(z3.IntVal(i)) for i in range(S.length.as_long())]
            else:
                items = [x for x in self.world.term.values() if x.sort() == S.shape and self.world.allows(S(x))]
            for x in items:
                [path] = self.run(node.body, [Path({**env, node.target.id: x}, known)])
                env = path.env
        for _ in (
            range(3) if isinstance(node, ast.While) else ()
        ):  # No ε-path is longer, and more rounds change nothing.
            [path] = self.run(node.body, [Path(env, known)])
            env = path.env
        return Path(env, known)


def guard(R):
    if not R:
        raise ValueError("empty")


def twice(R, S=()):
    return {*R, *S}


PAIR = (7, EPSILON)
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
    "return list(twice(N.F)) if N.F else list(twice(N.F, S=N.Q))",
    "return PAIR",
    "guard(N.F - {N.q0})\nreturn N.F",
    "R = {N.q0}\nfor a in w:\n R = {r for q in R for r in N.delta[q, a]} | R\nreturn R",
    "return N.edges()",
    "return DFA(N.Q, N.Sigma, {(q, a): N.q0 for q in N.Q for a in N.Sigma}, N.q0, N.Q - N.F)",
]


@pytest.fixture
def define(tmp_path):
    def function(body, before=""):
        path = tmp_path / "sample.py"
        path.write_text(f"{before}\ndef f(N, w):\n" + "".join(f" {line}\n" for line in body.split("\n")))
        names = {"EPSILON": EPSILON, "DFA": DFA, "deque": deque, "guard": guard, "twice": twice, "PAIR": PAIR}
        exec(compile(path.read_text(), path, "exec"), names)
        return names["f"]

    return function


def agrees(function, world, arguments, values):
    """Just one path is possible; on it the result can only be CPython's; and no goal fails."""
    code = Unrolling(world)
    paths = code.paths(function, arguments)
    [path] = [path for path in paths if world.allows(*code.definitions, *path.known)]
    assert not any(world.allows(*goal.hypotheses, ~goal.claim) for goal in code.goals)
    try:
        result = function(*values)
    except ValueError:
        return path.value is ValueError
    return not world.allows(*code.definitions, *path.known, ~world.same(path.value, result))


@pytest.mark.parametrize("body", BODIES)
def test_each_construct(define, body):
    for N in N4, CHAIN:
        world = World(N)
        assert agrees(define(body), world, [world.N, world.w], [N, "ba"])


@pytest.mark.parametrize("N", [N4, CHAIN])
def test_the_core_itself(N):
    world = World(N)
    assert agrees(P, world, [world.N.F], [N.F])
    assert agrees(remove_epsilon, world, [world.N], [N])
    assert agrees(E, world, [world.N, world.N.F], [N, N.F])
    assert agrees(step, world, [world.N, world.N.Q, world.term["a"]], [N, N.Q, "a"])
    assert not agrees(E, world, [world.N, world.N.F], [N, set()])


def test_the_axioms_about_words_are_true_of_pythons():
    world, words = World(N4), claims.words(N4.Sigma, 2)
    solver = z3.Solver()
    solver.add(*world.facts, theory.W.length == 2, *(theory.W.at(i) == world.term[a] for i, a in enumerate("ba")))
    solver.add(*(axiom.formula for axiom in (theory.CAT, theory.UNWIND, theory.LESS, theory.SPELLS, theory.PREFIX)))
    equations = [world.same(theory.THE_WORD, "ba")]
    for u, v in product(words, repeat=2):
        x, y = world.of(u, terms.Word), world.of(v, terms.Word)
        equations += [world.same(theory.cat(x, y), u + v), world.same(theory.unwind(x, y), u + v[::-1])]
        equations.append(theory.less(x, y) == ((len(u), u) < (len(v), v)))
    for u, i, j in product(words, range(3), range(3)):
        equations.append(theory.spells(i, world.of(u, terms.Word), j) == (i <= j and "ba"[i:j] == "".join(u)))
    solver.set(rlimit=20_000_000)
    assert solver.check(~z3.And(equations)) == z3.unsat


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
        "A = set(N.F)\nB = twice(A)\nA.add(N.q0)\nreturn B",
        "A = frozenset(N.Q)\nA.add(N.q0)\nreturn A",
        "A = set(N.Q)\nwhile A:\n A = set()\nreturn A",
        "w |= N.F\nreturn w",
        "set = N.Q\nreturn set()",
        "return f(N, w)",
        "yield N",
    ],
)
def test_unknown_syntax_and_second_names_are_refused(define, body):
    with pytest.raises(Unsupported):
        Translator({}, {}).paths(define(body), [theory.any_machine(NFA)[0], theory.W])


def test_names_mean_what_they_mean_to_the_running_code(define, tmp_path):
    arguments = [theory.any_machine(NFA)[0], theory.W]
    with pytest.raises(Unsupported):
        Translator({}, {}).paths(define("return frozenset()", before="frozenset = set"), arguments)
    stale = define("return N.Q")
    define("return N.F")
    with pytest.raises(Unsupported, match="does not run the code"):
        Translator({}, {}).paths(stale, arguments)


def test_a_generator_is_read_once(define):
    with pytest.raises(Unsupported):
        Translator({}, {}).paths(define("return set(w) | set(w)"), [None, terms.any_set(State, "generator")])


@pytest.mark.parametrize(
    ("body", "goal"),
    [
        ("return N.delta[N.q0, w[0]]", "is defined"),
        ("A = list(N.F)\nq = A.pop()\nreturn q", "is not empty"),
        ("return DFA(N.F, N.Sigma, {(q, a): q for q in N.F for a in N.Sigma}, N.q0, N.F)", "q0 ∈ Q"),
        ("A = set(N.Q)\nB = set(N.Q)\nwhile A:\n A = set(B)\nreturn A", "ends"),
    ],
)
def test_what_could_crash_or_hang_is_a_goal_that_fails(define, body, goal):
    N, is_nfa = theory.any_machine(NFA)
    proof = Proof()
    proof.run(define(body), [N, theory.W], is_nfa, loops={"while A": Loop(lambda now: {}, ("B", N.Q, "A"))})
    with pytest.raises(Failed, match=goal):
        unbounded.discharge(proof.goals)
