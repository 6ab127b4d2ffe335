"""The proofs: invariants, lemmas and hints. They only help the solvers: a script can fail, but cannot prove."""

from collections.abc import Callable

from ..trusted.facts import Fact
from ..trusted.proof import Call, Tactic
from ..trusted.terms import Machine
from ..trusted.theory import is_machine

TACTICS: dict[object, Tactic] = {}  # By the function of the core, or the theorem.


def proves(*functions: object) -> Callable[[Tactic], Tactic]:
    def register(tactic: Tactic) -> Tactic:
        TACTICS.update(dict.fromkeys(functions, tactic))
        return tactic

    return register


def given_machines(call: Call) -> list[Fact]:
    """That each argument that is a machine meets its definition."""
    return [is_machine(M) for M in call.arguments if isinstance(M, Machine)]


def directly(call: Call, *facts: Fact) -> None:
    """The tactic for a function that has no loop, and needs no induction."""
    for end in call.run(*given_machines(call), *facts):
        end.follows_from(*given_machines(call), *facts)
