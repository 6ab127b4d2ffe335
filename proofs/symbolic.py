"""CrossHair runs the real functions down one path for each word or NFA. Only "Confirmed over all paths" counts.

The input starts as symbolic bits, but a set or a dict hashes what it holds, so the core sees only concrete values.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from functools import partial
from itertools import product
from unittest.mock import patch

from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.enforce import EnforcedConditions
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import MessageType
from crosshair.tracers import NoTracing

from refimpl.examples import DESCRIPTIONS, example

from . import theorems
from .calling import Theorem, arguments_for, refute, remembering, require
from .definitions import words
from .obligation import Failed, Obligation
from .spaces import Space


def confirm(contract: Callable[..., bool]) -> int:
    """The number of paths on which CrossHair confirmed the function's contract. Any other verdict, or none, fails."""
    stats: Counter[str] = Counter()
    # With no time limit of its own, CrossHair would give up after five paths that cover no new code.
    options = AnalysisOptionSet([AnalysisKind.PEP316], per_condition_timeout=1e6, per_path_timeout=1e6, stats=stats)
    # It would also spend four fifths of its time looking for contracts on the functions called. They have none.
    with patch.object(EnforcedConditions, "wants_codeobj", lambda self, code: False):
        messages = run_checkables(analyze_function(contract, options))
    if not messages or any(message.state is not MessageType.CONFIRMED for message in messages):
        refuted = any(message.state in (MessageType.POST_FAIL, MessageType.EXEC_ERR) for message in messages)
        raise Failed(f"CrossHair: {'; '.join(m.message for m in messages) or 'no verdict'}", refuted)
    return stats["num_paths"]


def _all_reached(reached: int, expected: int, paths: int, what: str) -> str:
    """A precondition that shut inputs out would confirm too much, so count the inputs that got through."""
    if reached != expected:
        raise Failed(f"only {reached:,} of {expected:,} {what} were reached", refuted=False)
    return f"{paths:,} paths, reaching {reached:,} {what}"


def symbolic_word(name: str, length: int) -> str:
    N = example(name)
    theorem = remembering(theorems.theorem_1_39)
    theorem(N, ())  # Now the DFA is built, and each path only runs the two machines.
    Sigma = sorted(N.Sigma)
    reached = set()

    def contract(bits: list[bool]) -> bool:
        """
        pre: len(bits) <= length
        post: _
        """
        assert len(bits) <= length
        w = tuple(Sigma[-1] if bit else Sigma[0] for bit in bits)
        holds = theorem(N, w)
        with NoTracing():  # type: ignore[no-untyped-call]
            require(holds, "theorem_1_39 is false", N, w=w)
            reached.add(w)
        return holds

    paths = confirm(contract)
    return _all_reached(len(reached), len(words(N.Sigma, length)), paths, "words")


def symbolic_nfa(space: Space, theorem: Theorem, length: int = 0, fixed: tuple[bool, ...] = ()) -> str:
    """The bits after `fixed` are symbolic. Building a quintuple checks all of δ, so each path decides them all."""
    free = space.bits - len(fixed)
    reached = set()

    def contract(bits: list[bool]) -> bool:
        """
        pre: len(bits) == free
        post: _
        """
        decided = tuple(True if bits[i] else False for i in range(free))  # noqa: SIM210 (bool() would stay symbolic)
        with NoTracing():  # type: ignore[no-untyped-call]
            N = space.nfa(fixed + decided)
            reached.add(decided)
            cases = arguments_for(theorem, length, N)
            holds = remembering(theorem)
        for arguments in cases:
            if not holds(*arguments):
                with NoTracing():  # type: ignore[no-untyped-call]
                    refute(theorem, arguments, N)
        return True

    paths = confirm(contract)
    return _all_reached(len(reached), 2**free, paths, "NFAs")


def obligations(deep: bool) -> Iterator[Obligation]:
    length = 9 if deep else 6
    for name in DESCRIPTIONS:
        statement = f"L(D) = L(N) for example:{name}"
        check = partial(symbolic_word, name, length)
        yield Obligation(
            f"same_language_{name.replace('-', '_')}", statement, "crosshair", f"words up to {length}", 3, check
        )
    space, length = (Space(2, "ab"), 4) if deep else (Space(2, "a"), 3)
    for F in product([False, True], repeat=2):  # Four parts, to share among the cores.
        accept = [str(q) for q in (0, 1) if F[q]]
        yield Obligation(
            f"same_language_symbolic_nfa_accepting_{'_'.join(accept) or 'none'}",
            "L(D) = L(N) for a symbolic NFA",
            "crosshair",
            f"of {space}, those with F = {{{', '.join(accept)}}}; words up to {length}",
            20,
            partial(symbolic_nfa, space, theorems.theorem_1_39, length, F),
        )
    for name, statement, part, claim in (
        (
            "closure_is_least",
            "E(R) is where ε-paths lead from R",
            Space(3, "", accepting=False),
            theorems.closure_is_reachability,
        ),
        (
            "one_step_lemma",
            "δ′(R, a) is where an a-arrow, then ε-moves, lead from R",
            Space(2, space.Sigma, accepting=False),
            theorems.step_is_an_arrow_and_epsilon_moves,
        ),
        ("accepting_subsets_meet_f", "F′ = {R | R ∩ F ≠ ∅}", Space(2, ""), theorems.accepts_when_a_run_does),
    ):
        bound = f"{part}; every R"
        yield Obligation(name, statement, "crosshair", bound, 2**part.bits / 16, partial(symbolic_nfa, part, claim))
