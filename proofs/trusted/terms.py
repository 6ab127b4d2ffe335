"""Python's values as first-order terms.

States and labels are uninterpreted sorts, so nothing bounds how many there are. A collection is a formula that says
what its members are. A set of states that is itself a member or a key has a sort of its own, Subset.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import z3

from refimpl.textbook import DFA, Concatenation, EmptySet, EmptyWord, Star, Symbol, Union

Term: TypeAlias = z3.ExprRef  # Or a tuple of them, where it stands for a member or a key.
Shape: TypeAlias = z3.SortRef  # Likewise.
State, Label, Subset = map(z3.DeclareSort, ["State", "Label", "Subset"])  # A label is any string, or ε.
Text = z3.DeclareSort("Text")  # A string that is only for show, or to sort by.
Other = z3.DeclareSort("Other")  # A value that is no Regex, though one is wanted.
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
BLANK = z3.Const("blank", Label)  # The empty string.
member = z3.Function("member", Subset, State, Bool)
alphabetical = z3.Function("alphabetical", Label, Label, Bool)  # Python's < on symbols.
power = z3.Function("power", Int, Int, Int)
occurs = z3.Function("occurs", Word, Label, Bool)  # `theory` defines this and the next.
unwind = z3.Function("unwind", Word, Word, Word)  # u, and then v backwards. So w reversed is unwind(nil, w).
STATE_IS = {kind: z3.Function(f"is_{kind.__name__}", State, Bool) for kind in (str, tuple, frozenset)}
inside = z3.Function("inside", State, State, Bool)  # The second is a member of the first, a tuple or a frozenset.

# Definition 1.52 has six cases, and these are their fields.
CASES = {Symbol: ["a"], EmptyWord: [], EmptySet: [], Union: ["R1", "R2"], Concatenation: ["R1", "R2"], Star: ["R1"]}
_regex = z3.Datatype("Regex")
for _i, _fields in enumerate(CASES.values()):
    _regex.declare(f"case{_i}", *((f"{name}_of_case{_i}", Label if name == "a" else _regex) for name in _fields))
Re = _regex.create()


class Unsupported(Exception):
    """The source does something that the translator does not know, so nothing is proved about it."""

    line = 0


def flat(x: Term) -> list[Term]:
    return [z for y in x for z in flat(y)] if isinstance(x, tuple) else [x]


def shape_of(x: Term) -> Shape:
    if isinstance(x, tuple):
        return tuple(map(shape_of, x))
    if not z3.is_expr(x):
        raise Unsupported("a plain value is needed, and this is none")
    return x.sort()


def has_sort(value: object, *sorts: Shape) -> bool:
    return z3.is_expr(value) and shape_of(value) in sorts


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


def is_symbol(a: Term) -> Term:
    return (a != EPSILON) & (a != BLANK)


def build(case: type, *parts: Term) -> Term:
    return Re.constructor(list(CASES).index(case))(*parts)


def field_sorts(case: type) -> list[Shape]:
    return [Re.constructor(list(CASES).index(case)).domain(j) for j in range(len(CASES[case]))]


def is_case(R: Term, case: type) -> Term:
    return z3.simplify(Re.recognizer(list(CASES).index(case))(R))


def parts_of(R: Term, case: type) -> list[Term]:
    return [z3.simplify(Re.accessor(list(CASES).index(case), j)(R)) for j in range(len(CASES[case]))]


def is_part(x: Term, whole: Term) -> Term:
    """x is directly within the whole. Expressions and hashable values are finite, so recursion on parts ends."""
    if has_sort(x, Re) and has_sort(whole, Re):
        within = [is_case(whole, c) & (x == R) for c in (Union, Concatenation, Star) for R in parts_of(whole, c)]
        return z3.simplify(z3.Or(within))
    return inside(whole, x) if has_sort(x, State) and has_sort(whole, State) else FALSE


def any_relation(*shapes: Shape) -> Callable[..., Term]:
    relation = z3.FreshFunction(*flat(shapes), Bool)
    return lambda *xs: relation(*flat(xs))


@dataclass(frozen=True, eq=False)
class Set:
    """{x | holds}. Where x is None, it is empty.

    `kind` is frozenset, set, "some set" (one of those two), list, sorted, deque, generator or str.
    """

    x: Term
    holds: Term
    kind: str = "frozenset"
    size: Term = field(default_factory=z3.FreshInt)
    ahead: Callable[[Term, Term], Term] = lambda x, y: FALSE  # The order of a deque's members.
    whole: Term = None  # A str is a state too.

    def __call__(self, y: Term) -> Term:
        return FALSE if self.x is None else z3.substitute(self.holds, *pairs(self.x, y))

    @property
    def shape(self) -> Shape:
        return None if self.x is None else shape_of(self.x)


EMPTY = Set(None, FALSE)
SETS = ("set", "frozenset", "some set")


def such_that(shape: Shape, holds: Callable[[Term], Term], kind: str = "frozenset") -> Set:
    if shape is None:
        return Set(None, FALSE, kind)
    x = fresh(shape)
    return Set(x, holds(x), kind)


def any_set(shape: Shape, kind: str = "frozenset") -> Set:
    return replace(such_that(shape, any_relation(shape), kind), ahead=any_relation(shape, shape))


def members(value: object) -> Set:
    """A collection, a Subset or a word as a Set."""
    if isinstance(value, Set):
        return value
    if z3.is_expr(value) and shape_of(value) == Subset:
        return such_that(State, lambda q: member(value, q))
    if value is nil:
        return replace(EMPTY, kind="list")
    if has_sort(value, Word):
        return such_that(Label, lambda a: occurs(value, a), "list")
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
    """A if the condition holds, else B."""
    if isinstance(A, Set) or isinstance(B, Set):
        kinds = {members(A).kind, members(B).kind}
        if len(kinds) > 1 and not kinds <= {*SETS}:
            raise Unsupported(f"this is one of {sorted(kinds)}")
        kind = kinds.pop() if len(kinds) == 1 else "some set"
        return combine(members(A), members(B), lambda x, y: z3.If(condition, x, y), kind)
    pairs(A, B)
    return tuple(map(choose, [condition] * len(A), A, B)) if isinstance(A, tuple) else z3.If(condition, A, B)


def substitute(value: Term, replacements: Sequence[tuple[Term, Term]]) -> Term:
    if isinstance(value, Set):
        return such_that(value.shape, lambda x: z3.substitute(value(x), *replacements), value.kind)
    if isinstance(value, tuple):
        return tuple(substitute(part, replacements) for part in value)
    shape_of(value)
    return z3.substitute(value, *replacements)


@dataclass(frozen=True, eq=False)
class Table:
    """A dict: its keys, and the value at each."""

    keys: Set
    value: Callable[[Term], Term]

    def updated(self, other: Table) -> Table:
        if self.keys.x is None:
            return other
        if other.keys.x is None:
            return self
        keys = combine(self.keys, other.keys, z3.Or)
        return Table(keys, lambda key: choose(other.keys(key), other.value(key), self.value(key)))


@dataclass(frozen=True, eq=False)
class Symbols:
    """A word as a sequence: w[i] is `at(i)`."""

    length: Term
    at: Callable[[Term], Term]


@dataclass(frozen=True, eq=False)
class Maybe:
    """None, or else a value."""

    is_none: Term
    value: Term


@dataclass(frozen=True, eq=False)
class Unborn:
    """The `self` that a constructor is given."""

    kind: type


@dataclass(frozen=True, eq=False)
class Machine:
    """`language` is given where a contract says what it is, and nothing of how the machine comes to have it."""

    kind: type
    Q: Set
    Sigma: Set
    delta: Table
    q0: Term
    F: Set
    language: Callable[[Term], Term] | None = None

    def arrow(self, q: Term, a: Term, r: Term) -> Term:
        target = self.delta.value((q, a))
        return self.delta.keys((q, a)) & (equal(target, r) if self.kind is DFA else members(target)(r))

    def clauses(self) -> dict[str, Term]:
        """Definition 1.5 or 1.37."""
        S = shape_of(self.q0)
        labels = self.Sigma if self.kind is DFA else such_that(Label, lambda a: self.Sigma(a) | (a == EPSILON))
        return {
            "q0 ∈ Q and F ⊆ Q": self.Q(self.q0) & subset(self.F, self.Q),
            "Σ holds symbols": ~self.Sigma(EPSILON) & ~self.Sigma(BLANK),
            "δ is total": forall([S, Label], lambda q, a: self.delta.keys((q, a)) == (self.Q(q) & labels(a))),
            "δ leads into Q": forall([S, Label, S], lambda q, a, r: z3.Implies(self.arrow(q, a, r), self.Q(r))),
        }


def same(got: Term, wanted: Term) -> dict[str, Term]:
    """What it takes for two values to be equal, as named claims."""
    if got is None or wanted is None:
        return {"the right kind of value": z3.BoolVal(got is wanted)}
    if isinstance(wanted, Machine) and isinstance(got, Machine) and got.kind is wanted.kind:
        parts = ["Q", "Sigma", "delta", "q0", "F"]
        return {f"the right {p}": all_of(*same(getattr(got, p), getattr(wanted, p)).values()) for p in parts}
    if isinstance(wanted, Table) and isinstance(got, Table):

        def same_cell(key: Term) -> Term:
            return z3.Implies(wanted.keys(key), all_of(*same(got.value(key), wanted.value(key)).values()))

        return {**same(got.keys, wanted.keys), "the right cells": forall([wanted.keys.shape], same_cell)}
    if isinstance(wanted, Set) or isinstance(got, Set):
        if members(got).kind == members(wanted).kind:
            return {"the right members": ~inhabited(combine(members(got), members(wanted), z3.Xor))}
    elif isinstance(got, tuple) or z3.is_expr(got):
        return {"the right value": equal(got, wanted)}
    return {"the right kind of value": FALSE}


def fits(value: Term, sample: Term, states: list[Shape]) -> bool:
    """Whether what is proved of the sample holds of the value.

    The sample's states stand for hashable values of any one shape, which `states` comes to hold.
    """
    if isinstance(sample, Machine | Unborn):
        is_alike = type(value) is type(sample) and value.kind is sample.kind
        return is_alike and (isinstance(sample, Unborn) or fits(value.q0, sample.q0, states))
    if isinstance(sample, Table):
        if not isinstance(value, Table) or not fits(value.keys, sample.keys, states):
            return False
        return value.keys.x is None or fits(value.value(value.keys.x), sample.value(sample.keys.x), states)
    if isinstance(sample, Set):
        if not isinstance(value, Set) and not has_sort(value, Subset, Word):
            return False
        S = members(value)
        kinds = {"generator": (*SETS, "list", "sorted", "generator"), "some set": SETS}.get(sample.kind, (sample.kind,))
        return S.kind in kinds and (S.x is None or fits(S.x, sample.x, states))
    if isinstance(sample, Symbols):
        return isinstance(value, Symbols) or has_sort(value, Word)
    if isinstance(sample, tuple):
        is_alike = isinstance(value, tuple) and len(value) == len(sample)
        return is_alike and all(fits(x, y, states) for x, y in zip(value, sample, strict=True))
    if has_sort(sample, State) and all(map(z3.is_expr, flat(value))):
        states.append(shape_of(value))
        return str(states[0]) == str(states[-1])
    return has_sort(value, shape_of(sample))
