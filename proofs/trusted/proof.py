"""A proof is a list of goals, each of which may use axioms and earlier goals."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace

import z3

from refimpl.textbook import NFA

from . import theory
from .expressions import Goal
from .statements import Contracts, Loop, Path, Translator
from .terms import FALSE, Machine, Set, Table, Term, Word, all_of, combine, equal, forall, inhabited, members
from .theory import Described, Fact, Inductive, Relation, language


@dataclass(frozen=True)
class Proof:
    goals: list[Goal] = field(default_factory=list)
    read: set[object] = field(default_factory=set)  # The functions whose source was translated.
    conditions: Sequence[Term] = ()

    def given(self, *conditions: Term) -> Proof:
        """Go on under these conditions. What is shown there is a fact only as an implication."""
        return replace(self, conditions=[*self.conditions, *conditions])

    def show(self, name: str, claim: Term, *using: Fact) -> Fact:
        self.goals.append(Goal(name, [*(fact.formula for fact in using), *self.conditions], claim))
        return Fact(z3.Implies(all_of(*self.conditions), claim) if self.conditions else claim)

    def by_induction(self, name: str, relation: Inductive, P: Relation, *using: Fact) -> Fact:
        """P holds wherever the relation does."""
        cases, conclusion, schema = theory.induction(relation, P)
        shown = [self.show(f"{name}: case {i}", case, *using) for i, case in enumerate(cases, 1)]
        return self.show(f"{name}: by induction", conclusion, schema, *shown)

    def run(
        self,
        function: Term,
        arguments: Sequence[Term],
        *using: Fact,
        contracts: Contracts | None = None,
        loops: Mapping[str, Loop] | None = None,
        hints: Mapping[str, Sequence[Fact]] | None = None,
    ) -> list[End]:
        """Show that the function ends, and raises nothing by accident. A hint is for the goals with its key's words."""
        code = Translator(contracts or {}, loops or {})
        paths = code.paths(function, arguments)
        self.read.update(code.read)
        for goal in code.goals:
            hinted = [fact for words, facts in (hints or {}).items() if words in goal.name for fact in facts]
            self.given(*goal.hypotheses).show(f"{function.__qualname__}: {goal.name}", goal.claim, *using, *hinted)
        return [End(self.given(*code.definitions, *path.known), function.__qualname__, path) for path in paths]


@dataclass(frozen=True)
class End:
    """One way in which a function ends. `proof` goes on with all that is known there."""

    proof: Proof
    function: str
    path: Path

    @property
    def value(self) -> Term:
        return self.path.value

    def returns(self, result: Term, *using: Fact) -> None:
        for name, claim in _same(self.value, result).items():
            self.proof.show(f"{self.function} returns {name}", claim, *using)


def _same(got: Term, wanted: Term) -> dict[str, Term]:
    """What it takes for a value to be the one that a contract promises."""
    if isinstance(wanted, Described) and (isinstance(got, Described) or getattr(got, "kind", None) is NFA):
        return {"an NFA for the language": forall([Word], lambda w: language(got)(w) == wanted.language(w))}
    if isinstance(wanted, Machine) and isinstance(got, Machine) and got.kind is wanted.kind:
        parts = ["Q", "Sigma", "delta", "q0", "F"]
        return {f"the right {p}": all_of(*_same(getattr(got, p), getattr(wanted, p)).values()) for p in parts}
    if isinstance(wanted, Table) and isinstance(got, Table):

        def same_cell(key: Term) -> Term:
            return z3.Implies(wanted.keys(key), all_of(*_same(got.value(key), wanted.value(key)).values()))

        return _same(got.keys, wanted.keys) | {"the right cells": forall([wanted.keys.shape], same_cell)}
    if isinstance(wanted, Set) or isinstance(got, Set):
        if members(got).kind == members(wanted).kind:
            return {"the right members": ~inhabited(combine(members(got), members(wanted), z3.Xor))}
    elif isinstance(got, tuple) or z3.is_expr(got):
        return {"the right value": equal(got, wanted)}
    return {"the right kind of value": FALSE}
