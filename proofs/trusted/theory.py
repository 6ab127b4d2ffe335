"""The definitions that the theorems speak of, and induction. Every axiom is here."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cache, partial

import z3
from z3 import Implies

from refimpl.textbook import DFA, Concatenation, EmptySet, EmptyWord, Star, Symbol, Union

from .facts import _KERNEL, Fact, Inductive, Relation, _axiom, asked_once, closed
from .terms import (
    EPSILON,
    TRUE,
    Bool,
    Int,
    Label,
    Machine,
    Re,
    Set,
    Shape,
    State,
    Subset,
    Symbols,
    Table,
    Term,
    Word,
    all_of,
    alphabetical,
    any_relation,
    any_set,
    build,
    exists,
    field_sorts,
    forall,
    is_symbol,
    member,
    members,
    nil,
    occurs,
    shape_of,
    snoc,
    such_that,
    unwind,
)  # fmt: skip

Language = Callable[[Term], Term]


def induction(relation: Inductive, P: Relation) -> tuple[list[Term], Term, Fact]:
    """The cases, the conclusion, and the schema: if P obeys the rules too, it holds wherever the relation does."""
    P = asked_once(relation._shapes, P)
    cases = Inductive.rules_for(relation, P)
    conclusion = forall(relation._shapes, lambda *xs: Implies(relation._holds(*xs), P(*xs)))
    return cases, conclusion, _axiom(Implies(all_of(*cases), conclusion))


def named(shapes: Sequence[Shape], holds: Relation) -> tuple[Relation, Fact]:
    """A name for a formula, which spares the solver its insides."""
    name = any_relation(*shapes)
    return name, _axiom(forall(shapes, lambda *xs: name(*xs) == closed(holds(*xs))))


# Words


def _every_word(P: Relation) -> list[Term]:
    return [P(nil), forall([Word, Label], lambda w, a: Implies(P(w), P(snoc(w, a))))]


WORDS = Inductive(_KERNEL, [Word], _every_word, lambda w: TRUE)

cat = z3.Function("cat", Word, Word, Word)
CAT = _axiom(
    forall([Word], lambda u: cat(u, nil) == u),
    forall([Word, Word, Label], lambda u, v, a: cat(u, snoc(v, a)) == snoc(cat(u, v), a)),
)

OCCURS = _axiom(
    forall([Label], lambda a: ~occurs(nil, a)),
    forall([Word, Label, Label], lambda w, b, a: occurs(snoc(w, b), a) == (occurs(w, a) | (a == b))),
)

UNWIND = _axiom(
    forall([Word], lambda u: unwind(u, nil) == u),
    forall([Word, Word, Label], lambda u, v, a: unwind(u, snoc(v, a)) == unwind(snoc(u, a), v)),
)

less = z3.Function("less", Word, Word, Bool)  # Shorter, or as long and earlier in the dictionary.
LESS = _axiom(
    forall([Word], lambda u: ~less(u, nil)),
    forall([Word, Label], lambda v, b: less(nil, snoc(v, b))),
    forall(
        [Word, Label, Word, Label],
        lambda u, a, v, b: less(snoc(u, a), snoc(v, b)) == (less(u, v) | ((u == v) & alphabetical(a, b))),
    ),
)
ALPHABETICAL = _axiom(
    forall([Label], lambda a: ~alphabetical(a, a)),
    forall([Label, Label], lambda a, b: (a == b) | alphabetical(a, b) | alphabetical(b, a)),
    forall([Label] * 3, lambda a, b, c: Implies(alphabetical(a, b) & alphabetical(b, c), alphabetical(a, c))),
)


@cache
def words_over(Sigma: Set) -> tuple[Language, Fact]:
    """Σ*."""
    over = any_relation(Word)
    return over, _axiom(over(nil), forall([Word, Label], lambda w, a: over(snoc(w, a)) == (over(w) & closed(Sigma(a)))))


def concatenated(L1: Language, L2: Language) -> Language:
    return lambda w: exists([Word, Word], lambda u, v: (w == cat(u, v)) & L1(u) & L2(v))


@cache
def starred(L: Language) -> Inductive:
    """L*."""
    L = Denoted(L.R) if isinstance(L, Denoted) else L  # Not a subclass, which might mean something else.

    def rules(P: Relation) -> list[Term]:
        return [P(nil), forall([Word, Word], lambda u, v: Implies(P(u) & closed(L(v)), P(cat(u, v))))]

    return Inductive(_KERNEL, [Word], rules, Denoted(build(Star, L.R)) if isinstance(L, Denoted) else None)


# Any word, as Python indexes it. spells(i, u, j) says that w[i:j] is u, and prefix(j) is w[:j].

W = Symbols(z3.Int("n"), z3.Function("at", Int, Label))
prefix = z3.Function("prefix", Int, Word)
THE_WORD = prefix(W.length)
PREFIX = _axiom(
    W.length >= 0,
    prefix(0) == nil,
    forall([Int], lambda j: Implies((j > 0) & (j <= W.length), prefix(j) == snoc(prefix(j - 1), W.at(j - 1)))),
)
spells = z3.Function("spells", Int, Word, Int, Bool)
SPELLS = _axiom(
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
    shapes = tuple(shapes)
    T, U = asked_once(shapes, T, Subset), asked_once(shapes, U, Subset)

    def law(*xs: Term) -> Term:
        return Implies(forall([State], lambda q: member(T(*xs), q) == member(U(*xs), q)), T(*xs) == U(*xs))

    return _axiom(forall(shapes, law))


EXTENSIONALITY = extensionality([Subset, Subset], lambda T, U: T, lambda T, U: U)


def subset_named(shapes: Sequence[Shape], holds: Relation) -> tuple[Relation, Fact]:
    """A function from xs to the Subset {q | holds(*xs, q)}."""
    name = z3.FreshFunction(*shapes, Subset)
    return name, _axiom(forall([*shapes, State], lambda *xs: member(name(*xs[:-1]), xs[-1]) == closed(holds(*xs))))


# Machines


_IS_MACHINE: dict[Machine, Fact] = {}


def any_machine(kind: type, S: Shape = State, language: Language | None = None) -> Machine:
    """Outside its domain, nothing is known of δ."""
    Q = any_set(S)
    Sigma = any_set(Label)
    F = any_set(S)
    if kind is DFA:
        target = z3.FreshFunction(S, Label, S)
        delta = Table(such_that((S, Label), lambda k: Q(k[0]) & Sigma(k[1])), lambda k: target(*k))
    else:
        arrow = any_relation(S, Label, S)
        keys = such_that((S, Label), lambda k: Q(k[0]) & (Sigma(k[1]) | (k[1] == EPSILON)))
        delta = Table(keys, lambda k: such_that(S, lambda r: arrow(*k, r)))
    M = Machine(kind, Q, Sigma, delta, z3.FreshConst(S), F, language)
    _IS_MACHINE[M] = _axiom(*M.clauses().values())
    return M


def is_machine(M: Machine) -> Fact:
    """What `any_machine` makes meets its definition, as the constructors are proved to let nothing else be built."""
    return _IS_MACHINE[M]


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

    return Inductive(_KERNEL, [Word, S], rules)


@cache
def language(M: Machine) -> Language:
    """L(M): the words on which some run ends in F."""
    return M.language or (lambda w: exists([shape_of(M.q0)], lambda q: runs(M)(w, q) & M.F(q)))


@cache
def epsilon_paths(N: Machine) -> Inductive:
    def rules(path: Relation) -> list[Term]:
        longer = forall([State] * 3, lambda p, q, r: Implies(path(p, q) & N.arrow(q, EPSILON, r), path(p, r)))
        return [forall([State], lambda p: path(p, p)), longer]

    return Inductive(_KERNEL, [State, State], rules)


def leads(N: Machine, R: Relation, a: Term, q: Term) -> Term:
    """An arrow labelled with the symbol a, and then ε-moves, lead from R to q."""
    path = epsilon_paths(N)
    return exists([State, State], lambda p, r: all_of(R(p), a != EPSILON, N.arrow(p, a, r), path(r, q)))


@cache
def reading(N: Machine) -> tuple[Relation, Fact]:
    """δ′(R, a), as a Subset."""
    return subset_named([Subset, Label], lambda R, a, q: leads(N, members(R), a, q))


@cache
def run_ends(M: Machine) -> tuple[Relation, Fact]:
    """The Subset where the runs on a word end."""
    return subset_named([Word], runs(M))


@cache
def led_to(M: Machine) -> tuple[Relation, Fact]:
    """Some word leads to the state."""
    return named([shape_of(M.q0)], lambda q: exists([Word], lambda w: runs(M)(w, q)))


@cache
def told_apart(D: Machine) -> tuple[Relation, Fact]:
    """Some word leads just one of two states into F."""
    over, _ = words_over(D.Sigma)
    after, _ = after_word(D)

    def differ(p: Term, q: Term) -> Term:
        return all_of(D.Q(p), D.Q(q), exists([Word], lambda w: over(w) & (D.F(after(p, w)) != D.F(after(q, w)))))

    return named([shape_of(D.q0)] * 2, differ)


@cache
def after_word(D: Machine) -> tuple[Relation, Fact]:
    """The state that a word leads to from a state."""
    S = shape_of(D.q0)
    after = z3.FreshFunction(S, Word, S)
    longer = forall([S, Word, Label], lambda q, w, a: after(q, snoc(w, a)) == D.delta.value((after(q, w), a)))
    return after, _axiom(forall([S], lambda q: after(q, nil) == q), longer)


# Expressions

denotes = z3.Function("denotes", Re, Word, Bool)


@dataclass(frozen=True, eq=False)
class Denoted:
    """L(R)."""

    R: Term

    def __post_init__(self) -> None:
        closed(self.R, Re)

    def __call__(self, w: Term) -> Term:
        return denotes(self.R, w)


def unfolded(case: type, *parts: Term) -> Language:
    """Definition 1.52. L(R*) is the least language with the rules of `starred`."""
    if case is Star:
        return starred(Denoted(parts[0]))
    languages: dict[type, Language] = {
        Symbol: lambda w: w == snoc(nil, parts[0]),
        EmptyWord: lambda w: w == nil,
        EmptySet: lambda w: ~TRUE,
        Union: lambda w: denotes(parts[0], w) | denotes(parts[1], w),
        Concatenation: lambda w: concatenated(Denoted(parts[0]), Denoted(parts[1]))(w),
    }
    return languages[case]


def _definition(case: type, *parts: Term) -> Term:
    L = unfolded(case, *parts)
    if isinstance(L, Inductive):
        return L.rules.formula
    return forall([Word], lambda w: denotes(build(case, *parts), w) == L(w))


def defined(case: type, *parts: Term) -> Fact:
    """The definition, for these parts; or if none are given, for all."""
    sorts = field_sorts(case)
    return _axiom(_definition(case, *parts) if len(parts) == len(sorts) else forall(sorts, partial(_definition, case)))


has_symbols = z3.Function("has_symbols", Re, Bool)  # Each Symbol in it holds a non-empty string.
HAS_SYMBOLS = _axiom(
    forall([Label], lambda a: has_symbols(build(Symbol, a)) == is_symbol(a)),
    has_symbols(build(EmptyWord)) & has_symbols(build(EmptySet)),
    forall([Re, Re], lambda A, B: has_symbols(build(Union, A, B)) == (has_symbols(A) & has_symbols(B))),
    forall([Re, Re], lambda A, B: has_symbols(build(Concatenation, A, B)) == (has_symbols(A) & has_symbols(B))),
    forall([Re], lambda A: has_symbols(build(Star, A)) == has_symbols(A)),
)


@cache
def ways(delta: Table) -> Inductive:
    """In a GNFA, some way from p to r spells w: a word of each arrow's language, one after another."""
    S, _ = delta.keys.shape

    def rules(way: Relation) -> list[Term]:
        def longer(s: Term, u: Term, p: Term, v: Term, r: Term) -> Term:
            return Implies(
                all_of(way(s, u, p), delta.keys((p, r)), denotes(delta.value((p, r)), v)), way(s, cat(u, v), r)
            )

        return [forall([S], lambda s: way(s, nil, s)), forall([S, Word, S, Word, S], longer)]

    return Inductive(_KERNEL, [S, Word, S], rules)
