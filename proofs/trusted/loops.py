"""What a proof says of a loop, and the values that Hoare's rule needs."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

import z3

from . import terms
from .expressions import Env
from .facts import Fact, meaning
from .terms import Set, Symbols, Table, Term, Unsupported, equal, fresh, inhabited, members, subset
from .theory import W, ways

Hints = Mapping[str, Sequence[Fact]]  # By the name of a clause of the invariant.


class Locals:
    """A function's variables, for a proof to speak of. `old` has them on entry to a loop; a `for` loop has `done`."""

    def __init__(self, env: Env, old: "Locals | None" = None, done: Term = None) -> None:
        self._env = env
        self.old: Term = old
        self.done = done

    def __getattr__(self, name: str) -> Term:
        if name not in self._env:
            raise Unsupported(f"the proof speaks of the variable `{name}`, but here are only {', '.join(self._env)}")
        return self._env[name]


@dataclass(frozen=True)
class Grows:
    """Why a loop ends: each round adds to the variable `seen`, which stays within a finite set, or shortens `todo`."""

    seen: str
    todo: str


@dataclass(frozen=True)
class Shrinks:
    """Why a loop ends: each round takes something out of this variable, and puts nothing in."""

    left: str


def falls(variant: Grows | Shrinks, before: Env, after: Env, on_entry: Env) -> Term:
    """That a round has made the progress that the variant speaks of."""

    def values(name: str) -> list[Set]:
        return [members(Locals(env).__getattr__(name)) for env in (before, after)]

    if isinstance(variant, Shrinks):
        left, now_left = values(variant.left)
        return subset(now_left, left) & ~subset(left, now_left)
    (seen, now_seen), (todo, now_todo) = values(variant.seen), values(variant.todo)
    is_list = todo.kind in ("list", "deque")
    shorter = now_todo.size < todo.size if is_list else inhabited(todo) & ~inhabited(now_todo)
    machines = [M for M in on_entry.values() if isinstance(M, terms.Machine) and terms.has_sort(M.q0, terms.State)]
    bound = terms.such_that(now_seen.shape, lambda x: terms.all_of(*(_is_few(y, machines) for y in terms.flat(x))))
    return subset(seen, now_seen) & subset(now_seen, bound) & (~subset(now_seen, seen) | shorter)


def _is_few(x: Term, machines: list[terms.Machine]) -> Term:
    """That x is among finitely many: a state of one of the machines, a set of those, or a position in the word."""
    if terms.has_sort(x, terms.Subset):
        return subset(x, terms.such_that(terms.State, lambda q: _is_few(q, machines)))
    if terms.has_sort(x, terms.State):
        return z3.Or([terms.FALSE, *(M.Q(x) for M in machines)])
    return (x >= 0) & (x <= W.length) if terms.has_sort(x, terms.Int) else terms.FALSE


@dataclass(frozen=True)
class Loop:
    """`starts` helps to show a clause on entry, `keeps` after a round, and `both` either."""

    invariant: Callable[[Locals], Mapping[str, Term]]
    variant: Grows | Shrinks | None = None
    starts: Hints = field(default_factory=dict)
    keeps: Hints = field(default_factory=dict)
    both: Hints = field(default_factory=dict)
    like: Env = field(default_factory=dict)  # What a variable that starts out empty comes to hold.
    lemma: Callable[[Locals, list[Term]], Fact] | None = None  # About any state that has the invariant.


Loops = Mapping[str, Loop | Callable[[Locals], Loop]]  # By the first line. A function is given the state on entry.


def rounds(over: Term) -> tuple[dict[str, Term], Term, Term]:
    """For a `for` loop: what is done at each point, the item of some round, and what is known in that round."""
    if isinstance(over, Symbols):
        i = z3.FreshInt()
        positions = {"on entry": z3.IntVal(0), "before": i, "next": i + 1, "after": over.length}
        return positions, over.at(i), (i >= 0) & (i < over.length)
    S = members(over)
    if S.x is None:
        raise Unsupported("the loop never runs")
    x = fresh(S.shape)
    done = terms.any_set(S.shape)
    if S.kind == "sorted":
        done = terms.such_that(S.shape, lambda y: S(y) & terms.alphabetical(y, x))
    more = terms.such_that(S.shape, lambda y: done(y) | equal(x, y))
    return {"on entry": terms.EMPTY, "before": done, "next": more, "after": S}, x, S(x) & subset(done, S)


def any_like(like: Term) -> Term:
    """A value of the same kind, of which nothing is known."""
    if isinstance(like, Set):
        if like.x is None or like.kind == "str":
            raise Unsupported("the proof must say, with `like`, what a variable that starts out empty comes to hold")
        return terms.any_set(like.shape, like.kind)
    if not isinstance(like, Table):
        return fresh(terms.shape_of(like))
    cell = like.value(like.keys.x)
    if isinstance(cell, Set):
        holds = terms.any_relation(like.keys.shape, cell.shape)
        return Table(any_like(like.keys), lambda key: terms.such_that(cell.shape, lambda x: holds(key, x), cell.kind))
    if isinstance(cell, tuple):
        raise Unsupported("a dict that a loop changes may not hold tuples")
    value = z3.FreshFunction(*terms.flat(like.keys.shape), terms.shape_of(cell))
    return Table(any_like(like.keys), lambda key: value(*terms.flat(key)))


def is_like(A: Term, B: Term) -> bool:
    """Whether A is among the values that `any_like` made B stand for."""
    if isinstance(A, Set) and isinstance(B, Set):
        return A.kind == B.kind and (A.x is None or str(A.shape) == str(B.shape))
    if isinstance(A, Table) and isinstance(B, Table):
        return A.keys.x is None or (is_like(A.keys, B.keys) and is_like(A.value(B.keys.x), B.value(B.keys.x)))
    are_plain = all(map(z3.is_expr, terms.flat((A, B))))
    return are_plain and str(terms.shape_of(A)) == str(terms.shape_of(B))


def instance(clauses: Env, values: Sequence[tuple[Term, Term]]) -> Env:
    """What was said of values that `any_like` made, said of the real values that they are paired with."""
    functions = [meaning(*each) for some, real in values for each in _meanings(some, real)]
    return {name: z3.substitute_funs(claim, *functions) if functions else claim for name, claim in clauses.items()}


def _meanings(some: Term, real: Term) -> list[tuple[Term, Term]]:
    """Each symbol of the first value, applied to new constants, with what it stands for in the second."""
    if isinstance(some, Set):
        x, y = fresh((some.shape, some.shape))
        return [(some(x), real(x)), (some.size, real.size), (some.ahead(x, y), real.ahead(x, y))]
    if not isinstance(some, Table):
        return [] if some is None else terms.pairs(some, real)
    found = _meanings(some.keys, real.keys)
    if real.keys.x is None:
        return found
    key = fresh(some.keys.shape)
    a, b = some.value(key), real.value(key)
    if terms.has_sort(a, terms.Re) and isinstance(key, tuple):  # `ways` is defined from a table, so it goes with it.
        xs = fresh(ways(some)._shapes)
        found.append((ways(some)(*xs), ways(real)(*xs)))
    return [*found, (a(a.x), b(a.x)) if isinstance(a, Set) else (a, b)]
