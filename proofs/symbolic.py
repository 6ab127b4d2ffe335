"""The checks by CrossHair, which takes one path for each word or set of arrows. Only "Confirmed over all paths" counts.

The input starts as symbolic bits, but a set or a dict hashes what it holds, so the core sees only concrete values.
Tracing those is slow, so CrossHair traces the core in the small spaces, and lets it run untraced in the large ones.
"""

from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from unittest.mock import patch

from crosshair.core_and_libs import analyze_function, run_checkables
from crosshair.enforce import EnforcedConditions
from crosshair.options import AnalysisKind, AnalysisOptionSet
from crosshair.statespace import MessageType
from crosshair.tracers import NoTracing

from refimpl.examples import DESCRIPTIONS, example

from . import theorems
from .calling import Theorem, arguments_for, remembering, require_true
from .definitions import words
from .obligation import Failed, Obligation
from .spaces import Arrow, Space

untraced: Callable[[], AbstractContextManager[object]] = NoTracing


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


def symbolic_word(name: str, length: int, is_traced: bool = True) -> str:
    """Check Theorem 1.39 on one of the worked examples. The word is symbolic."""
    N = example(name)
    theorem = remembering(theorems.theorem_1_39)
    require_true(theorem, [(N, ())], N)  # Now the DFA is built, and each path only runs the two machines.
    Sigma = sorted(N.Sigma)
    reached = set()

    def contract(bits: list[bool]) -> bool:
        """
        pre: len(bits) <= length
        post: _
        """
        assert len(bits) <= length
        w = tuple(Sigma[-1] if bit else Sigma[0] for bit in bits)
        with nullcontext() if is_traced else untraced():
            require_true(theorem, [(N, w)], N, when_failing=untraced)
        with untraced():
            reached.add(w)
        return True

    paths = confirm(contract)
    return _all_reached(len(reached), len(words(N.Sigma, length)), paths, "words")


def symbolic_nfa(space: Space, theorem: Theorem, length: int, is_traced: bool) -> str:
    """Check a theorem on a space of NFAs. A symbolic bit says whether each arrow is there, and a path tries every F."""
    possible = space.possible_arrows()
    most = max(space.arrow_counts())
    reached = set()

    def contract(bits: list[bool]) -> bool:
        """
        pre: len(bits) == len(possible)
        post: _
        """
        arrows: list[Arrow] = []
        for i, arrow in enumerate(possible):
            if len(arrows) < most and bits[i]:
                arrows.append(arrow)
        with untraced():
            reached.add(tuple(arrows))
            calls = [(remembering(theorem), arguments_for(theorem, length, N), N) for N in space.with_arrows(arrows)]
        with nullcontext() if is_traced else untraced():
            for call in calls:
                require_true(*call, when_failing=untraced)
        return True

    paths = confirm(contract)
    return _all_reached(len(reached) * len(space.accepting_sets()), len(space), paths, "NFAs")


def _on_space(name: str, theorem: Theorem, space: Space, length: int = 0, is_traced: bool = False) -> Obligation:
    bound = f"{space}; {f'words up to {length}' if length else 'every R'}{'; traced' if is_traced else ''}"
    check = partial(symbolic_nfa, space, theorem, length, is_traced)
    cost = len(space) / (50 if is_traced else 1500)
    return Obligation(name, (theorem.__doc__ or "").rstrip("."), "crosshair", bound, cost, check, [theorem])


def obligations(deep: bool) -> Iterator[Obligation]:
    """Each bound is there for a kind of mistake, as tests/proofs/test_faults.py shows."""
    same = theorems.theorem_1_39
    length = 9 if deep else 6
    for name in DESCRIPTIONS:
        is_traced = deep or name == "sipser-n4"
        yield Obligation(
            name=f"same_language_{name.replace('-', '_')}",
            statement=f"L(D) = L(N) for example:{name}",
            method="crosshair",
            bound=f"words up to {length}{'; traced' if is_traced else ''}",
            cost=1,
            check=partial(symbolic_word, name, length, is_traced),
            about=[same],
        )
    Sigma, length, more = ("ab", 4, 1) if deep else ("a", 3, 0)
    yield _on_space("same_language_traced", same, Space(2, "a", 2 + more), 2, is_traced=True)
    for F in (), (1,), (0,), (0, 1):
        name = f"same_language_symbolic_nfa_accepting_{'_'.join(map(str, F)) or 'none'}"
        yield _on_space(name, same, Space(2, Sigma, F=F), length)
    yield _on_space("same_language_two_symbols", same, Space(2, "ab", 3 + more), length)
    yield _on_space("same_language_three_states", same, Space(3, "a", 3 + more), length)
    yield _on_space("same_language_four_states", same, Space(4, "", 3 + more, F=(3,)), length)
    yield _on_space("closure_is_least", theorems.closure_is_reachability, Space(3, "", F=()))
    yield _on_space("one_step_lemma", theorems.step_is_an_arrow_and_epsilon_moves, Space(2, Sigma, F=()))
    yield _on_space("accepting_subsets_meet_f", theorems.accepts_when_a_run_does, Space(2, ""), is_traced=True)
