"""Facts, which only this kernel can make. A proof script gets each from an axiom, or from `Proof.show`."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

import z3

from .terms import Bool, Shape, Term, Unsupported, all_of, any_relation, fresh, has_sort, pairs

Relation = Callable[..., Term]
_KERNEL = object()  # Whoever makes a fact must show this.


@dataclass(frozen=True)
class Goal:
    """The claim must follow from the hypotheses, for all values of the constants in either."""

    name: str
    hypotheses: Sequence[Term]
    claim: Term
    topic: tuple[object, ...] = ()  # What the goal is about. Hints go by this.
    line: int = 0


class Fact:
    """An axiom, or a goal with the facts that it uses. It cannot be changed, nor parted from what it rests on."""

    __slots__ = ("_call", "_formula", "_goal", "_using")

    def __init__(self, key: object, formula: Term, goal: Goal | None = None, using: Sequence[Fact] = ()) -> None:
        if key is not _KERNEL:
            raise Unsupported("only the kernel makes facts: use Proof.show")
        self._formula, self._goal, self._using = formula, goal, tuple(using)
        self._call: object = None  # If it holds only within the proof of one call.

    @property
    def formula(self) -> Term:
        return self._formula


def _axiom(*formulas: Term) -> Fact:
    return Fact(_KERNEL, all_of(*formulas))


def beneath(facts: Iterable[Fact], found: dict[Fact, None]) -> dict[Fact, None]:
    """Add the facts to those found, each after all that it rests on."""
    for fact in facts:
        if fact not in found:
            beneath(fact._using, found)[fact] = None
    return found


def checked(term: Term, sort: Shape = Bool) -> Term:
    """Each term that a script hands to the kernel comes through here: mypy cannot see a sort, and Z3 may coerce one."""
    term = z3.BoolVal(term) if isinstance(term, bool) else term
    if not has_sort(term, sort):
        raise Unsupported(f"the proof gives {term!r:.60} where a term of the sort {sort} is needed")
    return term


def closed(term: Term, sort: Shape = Bool) -> Term:
    """The term, unless it was cut out from under a quantifier, so that another could capture its variables."""
    term = checked(term, sort)
    if "(:var " in term.sexpr():
        raise Unsupported("a proof uses the body of a quantifier without the quantifier")
    return term


def asked_once(shapes: Sequence[Shape], P: Relation, sort: Shape = Bool) -> Relation:
    """P, as one term. A script's function might answer differently each time that it is called."""
    xs = fresh(tuple(shapes))
    body = closed(P(*xs), sort)
    return lambda *ys: z3.substitute(body, *pairs(xs, ys))


def meaning(application: Term, body: Term) -> tuple[z3.FuncDeclRef, Term]:
    """For `z3.substitute_funs`: let f(x, y), where x and y are constants, stand for the body."""
    variables = [(x, z3.Var(i, x.sort())) for i, x in enumerate(application.children())]
    return application.decl(), z3.substitute(body, *variables)


class Inductive:
    """The least relation that obeys some rules. They are asked for once, about a relation that no script can name."""

    __slots__ = ("_holds", "_rules", "_shapes", "_stated", "_unknown")

    def __init__(
        self,
        key: object,
        shapes: Sequence[Shape],
        rules: Callable[[Relation], list[Term]],
        holds: Relation | None = None,
    ) -> None:
        self._shapes = tuple(shapes)
        self._unknown = any_relation(*self._shapes)
        self._stated = rules(self._unknown)
        self._holds = holds or any_relation(*self._shapes)
        self._rules = Fact(key, all_of(*self.rules_for(self._holds)))

    def __call__(self, *xs: Term) -> Term:
        return self._holds(*xs)

    @property
    def rules(self) -> Fact:
        return self._rules

    def rules_for(self, P: Relation) -> list[Term]:
        """The rules, said of P."""
        xs = fresh(self._shapes)
        in_its_place = meaning(self._unknown(*xs), P(*xs))
        return [z3.substitute_funs(rule, in_its_place) for rule in self._stated]
