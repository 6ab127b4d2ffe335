"""A proof is a list of goals, each of which may use axioms and earlier goals. Here a contract becomes one."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import z3

from . import theory
from .contract import Contract, Promise, Some
from .expressions import Goal, Topic, may_hold
from .loops import Locals, Loops
from .source import place, require_all_read, tree
from .statements import Path, Translator
from .terms import (
    FALSE,
    TRUE,
    Machine,
    Maybe,
    Set,
    State,
    Table,
    Term,
    Unsupported,
    Word,
    all_of,
    combine,
    equal,
    fits,
    forall,
    inhabited,
    members,
)
from .theory import Fact, Inductive, Relation, language


@dataclass(frozen=True)
class Proof:
    goals: list[Goal] = field(default_factory=list)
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


@dataclass
class End:
    """One way in which a function returns. `proof` goes on with all that is known there."""

    proof: Proof
    path: Path
    code: Translator
    facts: list[Fact] = field(default_factory=list)

    @property
    def value(self) -> Term:
        return self.path.value

    @property
    def locals(self) -> Locals:
        return Locals(self.path.env)

    @property
    def promised(self) -> Fact:
        """What contracts say of the results of the calls."""
        return Fact(all_of(*self.code.promised))

    def result_of(self, function: object) -> Term:
        """What the first call of it gave."""
        if function not in self.code.results:
            raise Unsupported(f"the proof speaks of a call of {getattr(function, '__name__', '')}, and there is none")
        return self.code.results[function][0]

    def follows_from(self, *facts: Fact) -> None:
        """These show that the value is the one that was promised."""
        self.facts += facts


class Call:
    """A function on arbitrary arguments. A tactic helps the solvers along, but cannot change what has to be shown."""

    def __init__(self, contract: Contract, arguments: Sequence[Term], contracts: Mapping[object, Contract]) -> None:
        self.arguments = arguments
        self.proof = Proof()
        self._contracts = contracts
        self._function = contract.function
        self._promise: Promise = contract.promise(*arguments)
        self._code: Translator | None = None
        self._ends: list[End] = []

    def run(
        self,
        *using: Fact,
        loops: Loops | None = None,
        needs: Mapping[object, Sequence[Fact]] | None = None,
        quiet: bool = False,
    ) -> list[End]:
        """`needs` helps with the calls of each function. If `quiet`, what they promise is only in `End.promised`."""
        promise = self._promise
        code = self._code = Translator(self._function, self._contracts, loops or {})
        if quiet:
            code.promised = []
        paths = code.paths(self.arguments)
        hints: dict[Topic, Sequence[Fact]] = {("needs", f): facts for f, facts in (needs or {}).items()}
        hints |= code.hints
        goals = list(code.goals)
        for error, never in code.raises:
            is_due = ~all_of(*promise.unless.values()) if error is promise.error else FALSE
            goals.append(replace(never, name=f"raises only as promised: {never.name}", claim=never.claim | is_due))
        here = self.proof.given(promise.requires) if may_hold(~promise.requires) else self.proof
        for goal in goals:
            name = f"{place(self._function, goal.line)}: {goal.name}"
            here.given(*goal.hypotheses).show(name, goal.claim, *using, *hints.get(goal.topic, ()))
        self._ends = [End(here.given(*code.definitions, *path.known), path, code) for path in paths]
        return self._ends

    def finish(self) -> Translator:
        """Whatever the tactic did, each way of returning must keep the promise."""
        if self._code is None:
            self.run()
        assert self._code
        for end in self._ends:
            claims = {f"only if {name}": claim for name, claim in self._promise.unless.items()}
            if all(map(may_hold, claims.values())):
                claims |= _same(end.value, self._promise.result)
            for name, claim in claims.items():
                end.proof.show(f"{place(self._function, end.path.line)}: returns {name}", claim, *end.facts)
        return self._code


Tactic = Callable[[Call], object]


def prove(contract: Contract, contracts: Mapping[object, Contract], tactic: Tactic) -> tuple[list[Goal], set[Contract]]:
    """The goals that show the contract, for each kind of argument; and the other contracts that they assume."""
    if not contract.has_its_defaults():
        raise Unsupported(f"its parameters or defaults are not those of its contract, at {place(contract.promise)}")
    goals: list[Goal] = []
    assumed: set[Contract] = set()
    read: set[ast.AST] = set()
    for arguments in contract.samples():
        call = Call(contract, arguments, contracts)
        tactic(call)
        code = call.finish()
        goals += call.proof.goals
        assumed |= code.assumed
        read |= code.read
    require_all_read(tree(contract.function), read)
    return goals, assumed


def _same(got: Term, wanted: Term) -> Mapping[str, Term]:
    """What it takes for a value to be the one that a contract promises."""
    if isinstance(wanted, Some):
        return _is_such(got, wanted)
    if got is None or wanted is None:
        return {"the right kind of value": z3.BoolVal(got is wanted)}
    if isinstance(wanted, Machine) and isinstance(got, Machine) and got.kind is wanted.kind:
        parts = ["Q", "Sigma", "delta", "q0", "F"]
        return {f"the right {p}": all_of(*_same(getattr(got, p), getattr(wanted, p)).values()) for p in parts}
    if isinstance(wanted, Table) and isinstance(got, Table):

        def same_cell(key: Term) -> Term:
            return z3.Implies(wanted.keys(key), all_of(*_same(got.value(key), wanted.value(key)).values()))

        return {**_same(got.keys, wanted.keys), "the right cells": forall([wanted.keys.shape], same_cell)}
    if isinstance(wanted, Set) or isinstance(got, Set):
        if members(got).kind == members(wanted).kind:
            return {"the right members": ~inhabited(combine(members(got), members(wanted), z3.Xor))}
    elif isinstance(got, tuple) or z3.is_expr(got):
        return {"the right value": equal(got, wanted)}
    return {"the right kind of value": FALSE}


def _is_such(got: Term, wanted: Some) -> Mapping[str, Term]:
    like = wanted.like
    if isinstance(like, Maybe):
        got = Maybe(TRUE, like.value) if got is None else Maybe(FALSE, got)
    is_alike = fits(got.value, like.value, []) if isinstance(like, Maybe) else fits(got, like, _shapes(like))
    if not is_alike:
        return {"the right kind of value": FALSE}
    claims = {"the right kind of value": TRUE, **wanted.holds(got)}
    if isinstance(like, Machine) and like.language:
        claims["a machine for the language"] = forall([Word], lambda w: language(got)(w) == language(like)(w))
    return claims


def _shapes(like: Term) -> list[Term]:
    """Some machine may have states of any shape. In any other result, a state is one of those that were given."""
    return [] if isinstance(like, Machine) else [State]
