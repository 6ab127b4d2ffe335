"""Python's values as first-order terms.

States and labels are uninterpreted sorts, so nothing bounds how many there are. A collection is a formula that says
what its members are. A set of states that is itself a member or a key has a sort of its own, Subset.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import z3

from refimpl.textbook import DFA

Term: TypeAlias = z3.ExprRef  # Or a tuple of them, where it stands for a member or a key.
Shape: TypeAlias = z3.SortRef  # Likewise.
State, Label, Subset = map(z3.DeclareSort, ["State", "Label", "Subset"])
Int = z3.IntSort()
Bool = z3.BoolSort()
_word = z3.Datatype("Word")
_word.declare("nil")
_word.declare("snoc", ("front", _word), ("back", Label))
Word = _word.create()
nil = Word.nil  # The empty word.
snoc = Word.snoc  # A word with one more symbol at its end.
TRUE = z3.BoolVal(True)
FALSE = z3.BoolVal(False)
EPSILON = z3.Const("epsilon", Label)
member = z3.Function("member", Subset, State, Bool)
alphabetical = z3.Function("alphabetical", Label, Label, Bool)  # Python's < on symbols.
power = z3.Function("power", Int, Int, Int)


class Unsupported(Exception):
    """The source does something that the translator does not know, so nothing is proved about it."""


def flat(x: Term) -> list[Term]:
    return [z for y in x for z in flat(y)] if isinstance(x, tuple) else [x]


def shape_of(x: Term) -> Shape:
    return tuple(map(shape_of, x)) if isinstance(x, tuple) else x.sort()


def fresh(shape: Shape) -> Term:
    return tuple(map(fresh, shape)) if isinstance(shape, tuple) else z3.FreshConst(shape)


def all_of(*formulas: Term) -> Term:
    return z3.And(*formulas, TRUE) if formulas else TRUE


def pairs(x: Term, y: Term) -> list[tuple[Term, Term]]:
    if str(shape_of(x)) != str(shape_of(y)):
        raise Unsupported(f"values of the shapes {shape_of(x)} and {shape_of(y)} are mixed")
    return list(zip(flat(x), flat(y), strict=True))


def equal(x: Term, y: Term) -> Term:
    return all_of(*(a == b for a, b in pairs(x, y)))


def forall(shapes: Iterable[Shape], body: Callable[..., Term]) -> Term:
    xs = fresh(tuple(shapes))
    return z3.ForAll(flat(xs), body(*xs))


def exists(shapes: Iterable[Shape], body: Callable[..., Term]) -> Term:
    xs = fresh(tuple(shapes))
    return z3.Exists(flat(xs), body(*xs))


def any_relation(*shapes: Shape) -> Callable[..., Term]:
    relation = z3.FreshFunction(*flat(shapes), Bool)
    return lambda *xs: relation(*flat(xs))


@dataclass(frozen=True, eq=False)
class Set:
    """{x | holds}. `kind` is frozenset, set, list, sorted, deque or generator. Where x is None, it is empty."""

    x: Term
    holds: Term
    kind: str = "frozenset"
    size: Term = field(default_factory=z3.FreshInt)
    ahead: Callable[[Term, Term], Term] = lambda x, y: FALSE  # The order of a deque's members.

    def __call__(self, y: Term) -> Term:
        return FALSE if self.x is None else z3.substitute(self.holds, *pairs(self.x, y))

    @property
    def shape(self) -> Shape:
        return None if self.x is None else shape_of(self.x)


EMPTY = Set(None, FALSE)


def such_that(shape: Shape, holds: Callable[[Term], Term], kind: str = "frozenset") -> Set:
    if shape is None:
        return Set(None, FALSE, kind)
    x = fresh(shape)
    return Set(x, holds(x), kind)


def any_set(shape: Shape, kind: str = "frozenset") -> Set:
    return replace(such_that(shape, any_relation(shape), kind), ahead=any_relation(shape, shape))


def members(value: object) -> Set:
    """A collection, a Subset or () as a Set."""
    if isinstance(value, Set):
        return value
    if z3.is_expr(value) and shape_of(value) == Subset:
        return such_that(State, lambda q: member(value, q))
    if value is nil:
        return replace(EMPTY, kind="list")
    raise Unsupported("this is not a collection")


def combine(A: Set, B: Set, how: Callable[[Term, Term], Term], kind: str = "") -> Set:
    return such_that(B.shape if A.x is None else A.shape, lambda x: how(A(x), B(x)), kind or A.kind)


def inhabited(S: Set) -> Term:
    return FALSE if S.x is None else exists([S.shape], S)


def subset(A: object, B: object) -> Term:
    A = members(A)
    B = members(B)
    return TRUE if A.x is None else forall([A.shape], lambda x: z3.Implies(A(x), B(x)))


def choose(condition: Term, A: Term, B: Term) -> Term:
    """A if the condition holds, else B. Neither is None."""
    if isinstance(A, Set) or isinstance(B, Set):
        kinds = {members(A).kind, members(B).kind}
        if len(kinds) > 1 and kinds != {"set", "frozenset"}:
            raise Unsupported(f"this is one of {sorted(kinds)}")
        return combine(members(A), members(B), lambda x, y: z3.If(condition, x, y), max(kinds))
    pairs(A, B)
    return tuple(map(choose, [condition] * len(A), A, B)) if isinstance(A, tuple) else z3.If(condition, A, B)


def substitute(value: Term, replacements: Sequence[tuple[Term, Term]]) -> Term:
    if isinstance(value, Set):
        return such_that(value.shape, lambda x: z3.substitute(value(x), *replacements), value.kind)
    if isinstance(value, tuple):
        return tuple(substitute(part, replacements) for part in value)
    return z3.substitute(value, *replacements)


@dataclass(frozen=True, eq=False)
class Table:
    """A dict: its keys, and the value at each."""

    keys: Set
    value: Callable[[Term], Term]

    def updated(self, other: Table) -> Table:
        if self.keys.x is None:
            return other
        keys = combine(self.keys, other.keys, z3.Or)
        return Table(keys, lambda key: choose(other.keys(key), other.value(key), self.value(key)))


@dataclass(frozen=True, eq=False)
class Symbols:
    """A word as a sequence: w[i] is `at(i)`."""

    length: Term
    at: Callable[[Term], Term]


@dataclass(frozen=True, eq=False)
class Machine:
    kind: type
    Q: Set
    Sigma: Set
    delta: Table
    q0: Term
    F: Set

    def arrow(self, q: Term, a: Term, r: Term) -> Term:
        target = self.delta.value((q, a))
        return self.delta.keys((q, a)) & (equal(target, r) if self.kind is DFA else members(target)(r))

    def clauses(self) -> dict[str, Term]:
        """Definition 1.5 or 1.37."""
        S = shape_of(self.q0)
        labels = self.Sigma if self.kind is DFA else such_that(Label, lambda a: self.Sigma(a) | (a == EPSILON))
        return {
            "q0 ∈ Q, F ⊆ Q and ε ∉ Σ": all_of(self.Q(self.q0), subset(self.F, self.Q), ~self.Sigma(EPSILON)),
            "δ is total": forall([S, Label], lambda q, a: self.delta.keys((q, a)) == (self.Q(q) & labels(a))),
            "δ leads into Q": forall([S, Label, S], lambda q, a, r: z3.Implies(self.arrow(q, a, r), self.Q(r))),
        }
