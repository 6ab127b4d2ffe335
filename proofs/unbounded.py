"""The obligations that hold for every size and every word: each theorem, with all the contracts that it rests on."""

import inspect
from collections.abc import Iterator
from functools import cache, partial
from importlib import import_module
from pathlib import Path

import z3

import refimpl
from refimpl import textbook

from . import definitions, solvers, theorems
from .goals import TACTICS, directly
from .obligation import Failed, Obligation
from .trusted import theory
from .trusted.contract import Contract
from .trusted.contracts import CONTRACTS, of_theorem
from .trusted.facts import Fact, Goal
from .trusted.proof import prove
from .trusted.source import place
from .trusted.terms import EPSILON, Label, State, Unsupported, fresh
from .trusted.theory import any_machine, epsilon_paths, is_machine

for _subject in "machines", "subsets", "equivalence", "operations", "minimal", "expressions", "elimination":
    import_module(f"{__package__}.goals.{_subject}")  # Each adds its tactics.

THEOREMS = {
    "determinize_accepts_the_same_words" if f is theorems.theorem_1_39 else name: of_theorem(f)
    for name, f in vars(theorems).items()
    if inspect.isfunction(f) and f.__module__ == theorems.__name__
}

# The functions in textbook/ that nothing proved calls, by module: printing, pickling and messages for wrong arguments.
# A test holds this list to the source.
NOT_PROVED = {
    "automata": ["Epsilon.__repr__"],
    "clauses": ["no_machine", "DeterministicMoves.__missing__", "Quintuple.__repr__", "Quintuple.__reduce__"],
    "expressions": ["Regex.__str__", "_written"],
    "operations": ["Dead.__repr__"],
    "printing": ["table"],
}


def _to_update(contract: Contract) -> str:
    tactic = TACTICS.get(contract.function)
    proof = f"its proof at {place(tactic)}" if tactic else "a proof of it in proofs/goals"
    return f"If {contract.function.__qualname__} is right, update {proof}"


@cache
def proof_of(contract: Contract) -> tuple[list[Goal], set[Contract]]:
    """Its goals, and the contracts that they assume."""
    try:
        goals, assumed = prove(contract, CONTRACTS, TACTICS.get(contract.function, directly))
    except Unsupported as error:
        is_about_the_script = str(error).startswith(("the proof", "a proof", "a hint", "the loop"))
        advice = _to_update(contract) if is_about_the_script else "docs/proofs.md lists the forms that it knows"
        raise Failed(f"not translated: {place(contract.function, error.line)}: {error}. {advice}") from None
    if not goals:
        raise Failed(f"there was no goal for {contract.function.__qualname__}")
    return goals, assumed


def resting_on(contract: Contract, above: tuple[Contract, ...] = ()) -> list[Contract]:
    """The contract, after all that it assumes, directly or not. No two may rest on each other."""
    if contract in above:
        circle = " and ".join(each.function.__qualname__ for each in above[above.index(contract) :])
        raise Failed(f"the contracts of {circle} rest on each other")
    if contract.is_definition:
        if contract.function.__module__ != definitions.__name__:
            raise Failed(f"the contract of {contract.function.__qualname__} is assumed, and not proved")
        return []
    assumed = sorted(proof_of(contract)[1], key=lambda each: each.function.__qualname__)
    return list(dict.fromkeys([*(c for each in assumed for c in resting_on(each, (*above, contract))), contract]))


def needed_for(theorem: Contract) -> list[Contract]:
    """The contracts that a theorem needs. Those of the constructors show that every machine meets its definition."""
    roots = [*(CONTRACTS[vars(kind)["__init__"]] for kind in (textbook.DFA, textbook.NFA)), theorem]
    return list(dict.fromkeys(contract for root in roots for contract in resting_on(root)))


def discharge(goals: list[Goal]) -> int:
    """Both solvers must prove each goal. Nor may Z3 find its hypotheses to be at odds, or anything would follow.

    Returns for how many it found a model of the hypotheses.
    """
    scripts = list(map(solvers.negated, goals))
    for name, ask in solvers.SOLVERS.items():
        for goal, script in zip(goals, scripts, strict=True):
            if (answer := ask(script)) != "unsat":
                found = (
                    "found a model in which it does not follow from the hints"
                    if answer == "sat"
                    else "answered unknown"
                )
                raise Failed(f"{goal.name}: {name} {found}")
    with_a_model = 0
    for goal, script in zip(goals, scripts, strict=True):
        answer = solvers.glance(solvers.without_claim(script))
        if answer == "unsat":
            raise Failed(f"{goal.name}: the hypotheses contradict each other")
        with_a_model += answer == "sat"
    return with_a_model


@cache
def established(contract: Contract) -> int:
    """Discharge its own goals, once however many theorems rest on it."""
    goals, _ = proof_of(contract)
    try:
        return discharge(goals)
    except Failed as failure:
        where = "" if ".py:" in str(failure) else f"{place(contract.function)}: "
        raise Failed(f"{where}{failure}. {_to_update(contract)}") from None


def _check(theorem: Contract) -> str:
    contracts = needed_for(theorem)
    with_a_model = sum(map(established, contracts))
    count = sum(len(proof_of(contract)[0]) for contract in contracts)
    return (
        f"{count} goals, by Z3 and by cvc5, with the contracts of {len(contracts) - 1} functions;"
        f" the hypotheses of {with_a_model} have a known model"
    )


def export(names: set[str], folder: Path) -> int:
    """Write each goal of these obligations as a script to which a solver should say unsat. Returns how many."""
    count = 0
    folder.mkdir(parents=True, exist_ok=True)
    for name in names & THEOREMS.keys():
        goals = [goal for contract in needed_for(THEOREMS[name]) for goal in proof_of(contract)[0]]
        for i, goal in enumerate(goals, 1):
            (folder / f"{name}-{i:03}.smt2").write_text(f"; {goal.name}\n{solvers.negated(goal)}", "utf-8")
        count += len(goals)
    return count


def satisfiable() -> str:
    N = any_machine(refimpl.NFA)
    path = epsilon_paths(N)
    x, y, z, a = fresh((State, State, State, Label))
    moves = N.arrow(x, EPSILON, y), N.arrow(y, a, z), N.Sigma(a), ~path(x, z), N.F(z), ~N.F(x), z3.Distinct(x, y, z)
    if (answer := solvers.ask_z3(solvers.smtlib(is_machine(N).formula, path.rules.formula, *moves))) != "sat":
        raise Failed(f"Z3 answered {answer}")
    axioms = [fact.formula for fact in vars(theory).values() if isinstance(fact, Fact)]
    if solvers.glance(solvers.smtlib(*axioms)) == "unsat":
        raise Failed("the axioms of words, subsets and expressions contradict each other")
    return f"1 model; a short search finds no contradiction among the other {len(axioms)} axioms"


def exports_are_what_is_read() -> str:
    """A name that users import must stand for the function of that name that a theorem rests on."""
    proved = {contract.function for theorem in THEOREMS.values() for contract in resting_on(theorem)}
    for function, contract in CONTRACTS.items():
        if function not in proved and not contract.is_definition:
            raise Failed(f"no theorem rests on the contract of {contract.function.__qualname__}, so it is not proved")
    exported = [(module, name) for module in (refimpl, textbook) for name in textbook.__all__ if hasattr(module, name)]
    for module, name in exported:
        found = getattr(module, name)
        is_accounted_for = found in proved or isinstance(found, type) or name in ("EPSILON", "Word")
        is_misnamed = (found in proved or isinstance(found, type)) and found.__qualname__ != name
        if found is not getattr(textbook, name) or is_misnamed or not is_accounted_for:
            raise Failed(f"{module.__name__}.{name} is not the function that was proved under that name")
    return f"{len(exported)} exports"


def obligations() -> Iterator[Obligation]:
    statement = "The axioms of machines and ε-paths admit an NFA with an ε-move and a move on a symbol"
    yield Obligation("axioms_are_satisfiable", statement, "z3", "none", 0.1, satisfiable)
    for name, theorem in THEOREMS.items():
        statement = (theorem.function.__doc__ or "").split("\n")[0].rstrip(".")
        yield Obligation(name, statement, "z3", "none", 5, partial(_check, theorem), [theorem.function])
    statement = "Each exported function is the very one that was translated"
    yield Obligation("exports_are_what_is_proved", statement, "z3", "none", 1, exports_are_what_is_read)
