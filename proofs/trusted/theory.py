"""The definitions that the theorems speak of, and induction. Every axiom is here."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from functools import cache

import z3
from z3 import Implies

from refimpl import textbook
from refimpl.textbook import DFA, Regex

from .terms import (
    EPSILON,
    TRUE,
    Bool,
    Int,
    Label,
    Machine,
    Set,
    Shape,
    State,
    Subset,
    Symbols,
    Table,
    Term,
    Unsupported,
    Word,
    all_of,
    alphabetical,
    any_relation,
    any_set,
    exists,
    forall,
    member,
    nil,
    shape_of,
    snoc,
    such_that,
)  # fmt: skip

Relation = Callable[..., Term]
Language = Callable[[Term], Term]


@dataclass(frozen=True)
class Fact:
    """An axiom from this file, or a goal of a proof. Only facts may be hypotheses."""

    formula: Term


def axiom(*formulas: Term) -> Fact:
    return Fact(all_of(*formulas))


class Inductive:
    """The least relation that obeys some rules."""

    def __init__(self, shapes: Sequence[Shape], rules: Callable[[Relation], list[Term]], holds: Relation | None = None):
        self.shapes = shapes
        self.rules_for = rules
        self.holds = holds or any_relation(*shapes)
        self.rules = axiom(*rules(self.holds))

    def __call__(self, *xs: Term) -> Term:
        return self.holds(*xs)


def induction(relation: Inductive, P: Relation) -> tuple[list[Term], Term, Fact]:
    """The cases, the conclusion, and the schema: if P obeys the rules too, it holds wherever the relation does."""
    cases = relation.rules_for(P)
    conclusion = forall(relation.shapes, lambda *xs: Implies(relation(*xs), P(*xs)))
    return cases, conclusion, axiom(Implies(all_of(*cases), conclusion))


def named(shapes: Sequence[Shape], holds: Relation) -> tuple[Relation, Fact]:
    """A name for a formula, which spares the solver its insides."""
    name = any_relation(*shapes)
    return name, axiom(forall(shapes, lambda *xs: name(*xs) == holds(*xs)))


# Words


def _every_word(P: Relation) -> list[Term]:
    return [P(nil), forall([Word, Label], lambda w, a: Implies(P(w), P(snoc(w, a))))]


WORDS = Inductive([Word], _every_word, lambda w: TRUE)

cat = z3.Function("cat", Word, Word, Word)
CAT = axiom(
    forall([Word], lambda u: cat(u, nil) == u),
    forall([Word, Word, Label], lambda u, v, a: cat(u, snoc(v, a)) == snoc(cat(u, v), a)),
)

unwind = z3.Function("unwind", Word, Word, Word)  # u, and then v backwards. So w reversed is unwind(nil, w).
UNWIND = axiom(
    forall([Word], lambda u: unwind(u, nil) == u),
    forall([Word, Word, Label], lambda u, v, a: unwind(u, snoc(v, a)) == unwind(snoc(u, a), v)),
)

less = z3.Function("less", Word, Word, Bool)  # Shorter, or as long and earlier in the dictionary.
LESS = axiom(
    forall([Word], lambda u: ~less(u, nil)),
    forall([Word, Label], lambda v, b: less(nil, snoc(v, b))),
    forall(
        [Word, Label, Word, Label],
        lambda u, a, v, b: less(snoc(u, a), snoc(v, b)) == (less(u, v) | ((u == v) & alphabetical(a, b))),
    ),
)
ALPHABETICAL = axiom(
    forall([Label], lambda a: ~alphabetical(a, a)),
    forall([Label, Label], lambda a, b: (a == b) | alphabetical(a, b) | alphabetical(b, a)),
    forall([Label] * 3, lambda a, b, c: Implies(alphabetical(a, b) & alphabetical(b, c), alphabetical(a, c))),
)


def words_over(Sigma: Set) -> tuple[Language, Fact]:
    """Σ*."""
    over = any_relation(Word)
    return over, axiom(over(nil), forall([Word, Label], lambda w, a: over(snoc(w, a)) == (over(w) & Sigma(a))))


def concatenated(L1: Language, L2: Language) -> Language:
    return lambda w: exists([Word, Word], lambda u, v: (w == cat(u, v)) & L1(u) & L2(v))


@cache
def starred(L: Language) -> Inductive:
    """L*."""
    return Inductive([Word], lambda P: [P(nil), forall([Word, Word], lambda u, v: Implies(P(u) & L(v), P(cat(u, v))))])


# Any word, as Python indexes it. spells(i, u, j) says that w[i:j] is u, and prefix(j) is w[:j].

W = Symbols(z3.Int("n"), z3.Function("at", Int, Label))
prefix = z3.Function("prefix", Int, Word)
THE_WORD = prefix(W.length)
PREFIX = axiom(
    W.length >= 0,
    prefix(0) == nil,
    forall([Int], lambda j: Implies((j > 0) & (j <= W.length), prefix(j) == snoc(prefix(j - 1), W.at(j - 1)))),
)
spells = z3.Function("spells", Int, Word, Int, Bool)
SPELLS = axiom(
    W.length >= 0,
    forall([Int, Int], lambda i, j: spells(i, nil, j) == ((i == j) & (i >= 0) & (i <= W.length))),
    forall(
        [Int, Word, Label, Int],
        lambda i, u, a, j: spells(i, snoc(u, a), j) == (spells(i, u, j - 1) & (j <= W.length) & (W.at(j - 1) == a)),
    ),
)

# Subsets


def extensionality(shapes: Sequence[Shape], T: Relation, U: Relation) -> Fact:
    """T(*xs) and U(*xs) are one Subset if they have the same members."""

    def law(*xs: Term) -> Term:
        return Implies(forall([State], lambda q: member(T(*xs), q) == member(U(*xs), q)), T(*xs) == U(*xs))

    return axiom(forall(shapes, law))


EXTENSIONALITY = extensionality([Subset, Subset], lambda T, U: T, lambda T, U: U)


def subset_named(shapes: Sequence[Shape], holds: Relation) -> tuple[Relation, Fact]:
    """A function from xs to the Subset {q | holds(*xs, q)}."""
    name = z3.FreshFunction(*shapes, Subset)
    return name, axiom(forall([*shapes, State], lambda *xs: member(name(*xs[:-1]), xs[-1]) == holds(*xs)))


# Machines


def any_machine(kind: type) -> tuple[Machine, Fact]:
    """Outside its domain, nothing is known of δ."""
    Q = any_set(State)
    Sigma = any_set(Label)
    F = any_set(State)
    if kind is DFA:
        target = z3.FreshFunction(State, Label, State)
        delta = Table(such_that((State, Label), lambda k: Q(k[0]) & Sigma(k[1])), lambda k: target(*k))
    else:
        arrow = any_relation(State, Label, State)
        keys = such_that((State, Label), lambda k: Q(k[0]) & (Sigma(k[1]) | (k[1] == EPSILON)))
        delta = Table(keys, lambda k: such_that(State, lambda r: arrow(*k, r)))
    M = Machine(kind, Q, Sigma, delta, z3.FreshConst(State), F)
    return M, axiom(*M.clauses().values())


@cache
def runs(M: Machine) -> Inductive:
    """Some run of M spells w and ends in q. This one definition serves for both kinds of machine."""
    S = shape_of(M.q0)

    def rules(run: Relation) -> list[Term]:
        def on_epsilon(w: Term, p: Term, q: Term) -> Term:
            return Implies(run(w, p) & M.arrow(p, EPSILON, q), run(w, q))

        def on_symbol(w: Term, p: Term, a: Term, q: Term) -> Term:
            return Implies(run(w, p) & (a != EPSILON) & M.arrow(p, a, q), run(snoc(w, a), q))

        return [run(nil, M.q0), forall([Word, S, S], on_epsilon), forall([Word, S, Label, S], on_symbol)]

    return Inductive([Word, S], rules)


@dataclass(frozen=True, eq=False)
class Described:
    """Some NFA, of which only the language is known."""

    language: Language


@dataclass(frozen=True, eq=False)
class Part:
    """Some expression, likewise."""

    language: Language


@cache
def language(M: Machine | Described) -> Language:
    """L(M): the words on which some run ends in F."""
    if isinstance(M, Described):
        return M.language
    if not isinstance(M, Machine):
        raise Unsupported("a machine is needed, and this is none")
    return lambda w: exists([shape_of(M.q0)], lambda q: runs(M)(w, q) & M.F(q))


@cache
def epsilon_paths(N: Machine) -> Inductive:
    def rules(path: Relation) -> list[Term]:
        longer = forall([State] * 3, lambda p, q, r: Implies(path(p, q) & N.arrow(q, EPSILON, r), path(p, r)))
        return [forall([State], lambda p: path(p, p)), longer]

    return Inductive([State, State], rules)


def after_word(D: Machine) -> tuple[Relation, Fact]:
    """The state that a word leads to from a state."""
    S = shape_of(D.q0)
    after = z3.FreshFunction(S, Word, S)
    longer = forall([S, Word, Label], lambda q, w, a: after(q, snoc(w, a)) == D.delta.value((after(q, w), a)))
    return after, axiom(forall([S], lambda q: after(q, nil) == q), longer)


# Expressions

a_symbol = z3.Const("a", Label)
A_SYMBOL = axiom(a_symbol != EPSILON)


def regex_cases() -> Iterator[tuple[Regex, Language]]:
    """Definition 1.52. To assume a claim of the parts, and show it of each case, is induction on expressions."""
    L1 = any_relation(Word)
    L2 = any_relation(Word)
    R1: Term = Part(L1)
    R2: Term = Part(L2)
    yield textbook.Symbol(a_symbol), lambda w: w == snoc(nil, a_symbol)
    yield textbook.EmptyWord(), lambda w: w == nil
    yield textbook.EmptySet(), lambda w: ~TRUE
    yield textbook.Union(R1, R2), lambda w: L1(w) | L2(w)
    yield textbook.Concatenation(R1, R2), concatenated(L1, L2)
    yield textbook.Star(R1), starred(L1)
