"""One mutant, in a copy of the project: `run` prints "right" and `prove` prints "proved", if nothing goes wrong."""

import hashlib
import resource
import signal
import sys
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial
from pathlib import Path
from random import Random

from refimpl import DFA, EPSILON, NFA, Epsilon, TooManySubsets, complement, determinize, intersect, minimize
from refimpl.testing.spaces import Machine, small_expressions

from ..calling import claim_of
from ..concrete import GROUPS, OF_EXPRESSIONS


def _random_nfa(rng: Random) -> Machine:
    """Its parts are written out, so that a wrong constructor is seen to be."""
    Q: set[Hashable] = set(rng.sample([0, 1, "p", (1, "q"), frozenset("r")], rng.randint(1, 4)))
    Sigma = set(rng.choice(["a", "ab", "ab", "bc"]))
    states = sorted(Q, key=repr)
    labels: list[str | Epsilon] = [*sorted(Sigma), EPSILON]
    delta = {
        (q, a): {r for r in states if rng.random() < (0.2 if a is EPSILON else 0.4)} for q in states for a in labels
    }
    parts = Q, Sigma, delta, rng.choice(states), {q for q in states if rng.random() < 0.4}
    N: Machine = NFA(*parts)
    assert [N.Q, N.Sigma, N.delta, N.q0, N.F] == list(parts)
    assert NFA.from_edges(iter(N.edges()), N.q0, iter(N.F), states=iter(Q), alphabet=iter(Sigma)).delta == delta
    return N


def _raises(error: type[Exception], action: Callable[[], object]) -> bool:
    try:
        action()
    except error:
        return True
    return False


def _guards_work() -> bool:
    N = NFA.from_edges([("p", "a", "q")], "p", "pq")
    D = DFA({0}, {"a"}, {(0, "a"): 0}, 0, set())
    broken: list[Callable[[], object]] = [
        partial(NFA.from_edges, [("q0", "a", "q1")], "q0", "q1"),
        partial(NFA.from_edges, [(0, "", 0)], 0, []),
        partial(NFA, {0}, set(), {(0, EPSILON): {1}}, 0, set()),
        partial(DFA, {0}, {"a"}, {(0, "a"): 1}, 0, set()),
        partial(DFA, {0}, {"a"}, {}, 0, set()),
        partial(DFA, {0}, set(), {(0, "a"): 0}, 0, set()),
        partial(DFA, {0}, set(), {}, 1, set()),
        partial(DFA, {0}, set(), {}, 0, {1}),
    ]
    needing_dfas = [partial(complement, N), partial(minimize, N), partial(intersect, D, N), partial(intersect, N, D)]  # type: ignore[arg-type]
    return (
        N.Q == N.F == {"p", "q"}
        and N.Sigma == {"a"}
        and len(determinize(N).Q) == 4
        and _raises(TooManySubsets, partial(determinize, N, 3))
        and all(_raises(ValueError, action) for action in broken)
        and all(_raises(TypeError, action) for action in needing_dfas)
    )


def is_right() -> bool:
    """Every theorem, on seeded machines and small expressions; and the guards."""
    signal.setitimer(signal.ITIMER_PROF, 30)  # A loop that never ends is wrong too.
    with suppress(ValueError, OSError):  # macOS refuses it.
        resource.setrlimit(resource.RLIMIT_DATA, (2**31, 2**31))
    rng = Random(139)
    theorems = list(dict.fromkeys(theorem for group in GROUPS.values() for theorem in group.theorems))
    for _ in range(60):
        claim_of(theorems, 3)(_random_nfa(rng), _random_nfa(rng))
    for R in small_expressions(4):
        claim_of(OF_EXPRESSIONS.theorems, 3)(R)
    return _guards_work()


def is_proved(goals_file: Path, owner: str, record: bool) -> bool:
    """Z3 alone is asked, which can only prove more. A goal that the core itself has is not asked again."""
    from .. import solvers, unbounded
    from ..trusted.contracts import CONTRACTS

    known = set(goals_file.read_text().split())
    contracts = [c for c in [*CONTRACTS.values(), *unbounded.THEOREMS.values()] if not c.is_definition]
    for contract in sorted(contracts, key=lambda contract: contract.function.__name__ != owner):
        for script in map(solvers.negated, unbounded.proof_of(contract)[0]):
            digest = hashlib.sha256(script.encode()).hexdigest()
            if digest not in known and solvers.ask_z3(script) != "unsat":
                return False
            known.add(digest)
    unbounded.exports_are_what_is_read()
    if record:
        goals_file.write_text("\n".join(known))
    return True


if __name__ == "__main__":
    if sys.argv[1] == "run":
        print("right" if is_right() else "wrong", end="")
    else:
        print("proved" if is_proved(Path(sys.argv[2]), sys.argv[3], sys.argv[1] == "record") else "not proved", end="")
