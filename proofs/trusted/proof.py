"""What a proof script is given, and how a contract becomes the goals that the solvers must prove."""

from __future__ import annotations

import ast
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace

import z3

from . import theory
from .contract import Contract, Promise, Some
from .expressions import Topic, may_hold
from .facts import _KERNEL, Fact, Goal, Inductive, Relation, _axiom, beneath, checked
from .loops import Locals, Loops
from .source import place, require_all_read, require_plain_core, tree
from .statements import Path, Translator
from .terms import (
    FALSE,
    TRUE,
    Machine,
    Maybe,
    State,
    Term,
    Unsupported,
    Word,
    all_of,
    fits,
    forall,
    same,
)
from .theory import language


@dataclass(frozen=True, slots=True)
class Proof:
    """The way to new facts. Each is a goal for the solvers, if anything that has to be shown rests on it."""

    conditions: tuple[Term, ...] = ()

    def __post_init__(self) -> None:
        object.__setattr__(self, "conditions", tuple(map(checked, self.conditions)))

    def given(self, *conditions: Term) -> Proof:
        """Go on under these conditions. What is shown there is a fact only as an implication."""
        return Proof((*self.conditions, *conditions))

    def show(self, name: str, claim: Term, *using: Fact) -> Fact:
        """The claim, which must follow from the facts that it uses and from the conditions."""
        claim, conditions = checked(claim), self.conditions
        goal = Goal(name, (*(fact._formula for fact in using), *conditions), claim)
        return Fact(_KERNEL, z3.Implies(all_of(*conditions), claim) if conditions else claim, goal, using)

    def by_induction(self, name: str, relation: Inductive, P: Relation, *using: Fact) -> Fact:
        """P holds wherever the relation does."""
        cases, conclusion, schema = theory.induction(relation, P)
        shown = [self.show(f"{name}: case {i}", case, *using) for i, case in enumerate(cases, 1)]
        return self.show(f"{name}: by induction", conclusion, schema, *shown)


@dataclass(frozen=True, slots=True)
class End:
    """One way in which a function returns. `proof` goes on with all that is known there."""

    proof: Proof
    promised: Fact  # What contracts say of the results of the calls.
    _path: Path
    _code: Translator
    _facts: list[Fact] = field(default_factory=list)

    @property
    def value(self) -> Term:
        return self._path.value

    @property
    def locals(self) -> Locals:
        return Locals(self._path.env)

    def result_of(self, function: object) -> Term:
        """What the first call of it gave."""
        if function not in self._code.results:
            raise Unsupported(f"the proof speaks of a call of {getattr(function, '__name__', '')}, and there is none")
        return self._code.results[function][0]

    def follows_from(self, *facts: Fact) -> None:
        """These show that the value is the one that was promised."""
        self._facts.extend(facts)


class Call:
    """A function on arbitrary arguments. A tactic helps the solvers along, but cannot change what has to be shown."""

    def __init__(self, contract: Contract, arguments: Sequence[Term], contracts: Mapping[object, Contract]) -> None:
        self.arguments = self._arguments = tuple(arguments)
        self.proof = Proof()
        self._code = Translator(contract.function, contracts, {})
        self._promise: Promise = contract.promise(*arguments)
        self._has_begun = False
        self._owed: list[Fact] = []
        self._ends: tuple[End, ...] | None = None

    def run(
        self,
        *using: Fact,
        loops: Loops | None = None,
        needs: Mapping[object, Sequence[Fact]] | None = None,
        quiet: bool = False,
    ) -> tuple[End, ...]:
        """`needs` helps with the calls of each function. If `quiet`, what they promise is only in `End.promised`."""
        if self._has_begun:
            raise Unsupported("a proof may run its function only once")
        self._has_begun = True
        promise, code = self._promise, self._code
        code.loops = loops or {}
        if quiet:
            code.promised = []
        paths = code.paths(self._arguments)
        hints: dict[Topic, Sequence[Fact]] = {("needs", f): facts for f, facts in (needs or {}).items()}
        hints |= code.hints
        goals = list(code.goals)
        for error, never in code.raises:
            is_due = ~all_of(*promise.unless.values()) if error is promise.error else FALSE
            goals.append(replace(never, name=f"raises only as promised: {never.name}", claim=never.claim | is_due))
        here = Proof((promise.requires,)) if may_hold(~promise.requires) else Proof()
        for goal in goals:
            proof = Proof() if goal.topic == ("born",) else here  # No precondition may let a broken machine be built.
            name = f"{place(code.function, goal.line)}: {goal.name}"
            self._owed.append(proof.given(*goal.hypotheses).show(name, goal.claim, *using, *hints.get(goal.topic, ())))
        self._owed += code.lemmas
        promised = _axiom(*code.promised)
        promised._call = self
        self._ends = tuple(End(here.given(*code.definitions, *path.known), promised, path, code) for path in paths)
        return self._ends

    def _goals(self) -> list[Goal]:
        """All that must be shown. Whatever the tactic did, each way of returning must keep the promise."""
        for end in Call.run(self) if self._ends is None else self._ends:
            claims = {f"only if {name}": claim for name, claim in self._promise.unless.items()}
            if all(map(may_hold, claims.values())):
                wanted = self._promise.result
                claims |= _is_such(end.value, wanted) if isinstance(wanted, Some) else same(end.value, wanted)
                claims |= _has_the_language(end.value, wanted.like if isinstance(wanted, Some) else wanted)
            for name, claim in claims.items():
                name = f"{place(self._code.function, end._path.line)}: returns {name}"
                self._owed.append(end.proof.show(name, claim, *end._facts))
        facts = beneath(self._owed, {})
        if any(fact._call not in (None, self) for fact in facts):
            raise Unsupported("the proof uses what was promised within another proof")
        return [fact._goal for fact in facts if fact._goal]


Tactic = Callable[[Call], object]


def prove(contract: Contract, contracts: Mapping[object, Contract], tactic: Tactic) -> tuple[list[Goal], set[Contract]]:
    """The goals that show the contract, for each kind of argument; and the other contracts that they assume."""
    require_plain_core()
    if not contract.has_its_defaults():
        raise Unsupported(f"its parameters or defaults are not those of its contract, at {place(contract.promise)}")
    goals: list[Goal] = []
    assumed: set[Contract] = set()
    read: set[ast.AST] = set()
    for arguments in contract.samples():
        call = Call(contract, arguments, contracts)
        tactic(call)
        goals += call._goals()
        assumed |= call._code.assumed
        read |= call._code.read
    require_all_read(tree(contract.function), read)
    return goals, assumed


def _is_such(got: Term, wanted: Some) -> Mapping[str, Term]:
    like = wanted.like
    if isinstance(like, Maybe):
        got = Maybe(TRUE, like.value) if got is None else Maybe(FALSE, got)
    is_alike = fits(got.value, like.value, []) if isinstance(like, Maybe) else fits(got, like, _shapes(like))
    if not is_alike:
        return {"the right kind of value": FALSE}
    return {"the right kind of value": TRUE, **wanted.holds(got)}


def _has_the_language(got: Term, promised: Term) -> Mapping[str, Term]:
    """If the machine of a contract comes with a language, callers take that for granted. So it has to be shown."""
    if not (isinstance(got, Machine) and isinstance(promised, Machine) and promised.language):
        return {}
    return {"a machine for the language": forall([Word], lambda w: language(got)(w) == language(promised)(w))}


def _shapes(like: Term) -> list[Term]:
    """Some machine may have states of any shape. In any other result, a state is one of those that were given."""
    return [] if isinstance(like, Machine) else [State]
