"""A concrete NFA as terms, so that what the translator makes of a function can be held against what CPython does."""

import ast
from collections import deque

import z3

from proofs import calling, definitions
from proofs.trusted import terms, theory
from proofs.trusted.contracts import CONTRACTS
from proofs.trusted.loops import Loop, Shrinks
from proofs.trusted.statements import Path, Translator
from proofs.trusted.terms import Label, Machine, Set, State, Subset, Symbols, Table, equal, such_that
from refimpl import EPSILON, NFA, load, textbook
from refimpl.textbook.clauses import require

N4 = load("example:sipser-n4")
CHAIN = NFA.from_edges([(1, EPSILON, 2), (2, EPSILON, 3), (3, "a", 1)], 1, [2, 3], alphabet="ab")
NAMES = {**vars(textbook), "deque": deque, "require": require, "PAIR": (7, EPSILON)}


def define(path, body, before=""):
    """The function f(N, w) with this body."""
    path.write_text(f"{before}\ndef f(N, w):\n" + "".join(f" {line}\n" for line in body.split("\n")), "utf-8")
    names = {name: value for name, value in NAMES.items() if not name.startswith("__")}
    exec(compile(path.read_text("utf-8"), path, "exec"), names)
    return names["f"]


class World:
    """The facts pin the sorts down to just this NFA's states, labels and subsets. The word is ba."""

    def __init__(self, N):
        subsets = calling.subsets(N.Q)
        self.machine = N
        self.term = {q: z3.FreshConst(State) for q in sorted(N.Q)}
        self.term |= {a: z3.FreshConst(Label) for a in sorted(N.Sigma)} | {EPSILON: terms.EPSILON, "": terms.BLANK}
        self.term |= {R: z3.FreshConst(Subset) for R in subsets}
        self.facts = [terms.member(self.term[R], self.term[q]) == (q in R) for R in subsets for q in sorted(N.Q)]
        self.facts += [terms.alphabetical(self.term[a], self.term[b]) == (a < b) for a in "ab" for b in "ab"]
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
        path = theory.epsilon_paths(self.N)
        leads = definitions.where_epsilon_leads
        self.facts += [path(self.term[p], self.term[q]) == (q in leads(N, p)) for p in sorted(N.Q) for q in sorted(N.Q)]
        self.w = Symbols(z3.IntVal(2), lambda i: z3.If(i == 0, self.term["b"], self.term["a"]))
        for w in definitions.words(N.Sigma, 2):
            word = self.of(w, terms.Word)
            self.facts.append(terms.unwind(terms.nil, word) == self.of(w[::-1], terms.Word))
            self.facts += [terms.occurs(word, self.term[a]) == (a in w) for a in ("a", "b", "", EPSILON)]

    def of(self, value, shape):
        if isinstance(shape, tuple):
            assert type(value) is tuple and len(value) == len(shape)
            return tuple(map(self.of, value, shape))
        if shape == terms.Word:
            return terms.snoc(self.of(value[:-1], shape), self.term[value[-1]]) if value else terms.nil
        if shape == terms.Re:
            return terms.build(
                type(value), *(self.of(x, Label if x in ("a", "b") else shape) for x in vars(value).values())
            )
        if shape in (terms.Int, terms.Bool):
            assert type(value) is (int if shape == terms.Int else bool)
            return shape.cast(value)
        return self.term[value]

    def set(self, items, shape):
        return such_that(shape, lambda x: z3.Or([equal(x, self.of(item, shape)) for item in sorted(items, key=repr)]))

    def same(self, term, value):
        if term is None:
            return z3.BoolVal(value is None)
        if isinstance(term, Machine):
            return z3.And([self.same(getattr(term, part), getattr(value, part)) for part in vars(value)])
        if isinstance(term, Table):
            cells = [self.same(term.value(self.of(key, term.keys.shape)), cell) for key, cell in value.items()]
            return z3.And(self.same(term.keys, frozenset(value)), *cells)
        if isinstance(term, Set):
            kinds = {"sorted": ["list"], "some set": ["set", "frozenset"]}.get(term.kind, [term.kind])
            assert type(value).__name__ in kinds
            wanted = self.set(value, term.shape)
            return terms.subset(term, wanted) & terms.subset(wanted, term) & (term.x is not None or not value)
        if terms.has_sort(term, terms.Text):
            return z3.BoolVal(type(value) is str)
        return equal(term, self.of(value, terms.shape_of(term)))

    def allows(self, *formulas):
        solver = z3.SimpleSolver()
        solver.add(*self.facts, *formulas)
        solver.set(rlimit=20_000_000)
        answer = solver.check()
        assert answer != z3.unknown
        return answer == z3.sat


class Unrolling(Translator):
    """Runs a `for` loop round by round, where a proof would use its invariant."""

    def __init__(self, function, world):
        super().__init__(function, CONTRACTS, {})
        self.world = world

    def _loop(self, node, env, known):
        S = self.evaluate(node.iter, env)
        if isinstance(S, Symbols):
            items = [S.at(z3.IntVal(i)) for i in range(S.length.as_long())]
        else:
            items = [x for x in self.world.term.values() if x.sort() == S.shape and self.world.allows(S(x))]
        for x in items:
            [path] = self.run(node.body, [Path({**env, node.target.id: x}, known)])
            env = path.env
        return Path(env, known)


class _AnyLoop(dict):
    """Hoare's rule with an invariant that says nothing, so that the result is only bounded."""

    def get(self, head):
        return Loop(lambda now: {}, Shrinks("A"))


def outcome(function, world, unroll=False):
    """Hold the translation against CPython. Says `raises`, `unproved`, `exact`, or `allowed` if it leaves room."""
    code = Unrolling(function, world) if unroll else Translator(function, CONTRACTS, _AnyLoop())
    paths = code.paths([world.N, world.w])
    fails = any(world.allows(*goal.hypotheses, ~goal.claim) for goal in code.goals if goal.topic)
    errors = {error for error, never in code.raises if world.allows(*never.hypotheses, ~never.claim)}
    try:
        result = function(world.machine, "ba")
    except Exception as error:
        assert fails or type(error) in errors, f"CPython raises {error!r}, and no goal fails"
        return "raises"
    if fails:
        return "unproved"
    possible = [path for path in paths if world.allows(*code.definitions, *path.known)]
    if len(possible) > 1 or (any(isinstance(node, ast.While | ast.For) for node in ast.walk(code.tree)) and not unroll):
        assert any(_could_be(world, code, path, result) for path in possible), f"CPython gives {result!r}"
        return "allowed"
    (path,) = possible
    same = world.same(path.value, result)
    assert world.allows(*code.definitions, *path.known, same), f"CPython gives {result!r}"
    return "allowed" if errors or world.allows(*code.definitions, *path.known, ~same) else "exact"


def _could_be(world, code, path, result):
    try:
        same = world.same(path.value, result)
    except (AssertionError, KeyError, TypeError, AttributeError):  # On this path it is a value of another type.
        return False
    return world.allows(*code.definitions, *path.known, same)
