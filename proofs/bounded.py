"""Theorem 1.39 as PEP 316 contracts. To confirm each over all paths: crosshair check proofs/bounded.py --report_all

CrossHair traces the core in every one, but only the first gives it a symbolic value. In the others, symbolic bits just
choose an NFA. `python -m proofs crosshair` runs these same functions.
"""

# crosshair: per_condition_timeout=3600 per_path_timeout=inf

from copy import copy
from typing import TypeVar

from refimpl.examples import example
from refimpl.testing.spaces import Space, for_crosshair
from refimpl.testing.symbolic import use_real_sets
from refimpl.textbook import determinize

from . import theorems
from .calling import Theorem, claim_of
from .refuting import require_of_all

use_real_sets()
Kept = TypeVar("Kept")
N4 = example("sipser-n4")
TWO_STATES, TWO_SYMBOLS, ONE_PATH, EPSILON_FORKS = for_crosshair(max_states=4)
NO_SYMBOLS = Space(2, "")
finished: list[object] = []  # The calls that came to their end. CrossHair also counts the paths that it gave up.


def same_language_sipser_n4(w: str) -> bool:
    """L(D) = L(N) for example:sipser-n4, on a symbolic word that may hold any character.

    pre: len(w) <= 4
    post: __return__
    """
    agree = _comparing(determinize(N4)).accepts(w) == _comparing(N4).accepts(w)
    finished.append(len(finished))
    return agree


def same_language_traced(arrows: list[bool]) -> bool:
    """L(D) = L(N) for two states. In this and the rest, a symbolic bit says whether each possible arrow is there.

    pre: len(arrows) == 8
    post: __return__
    """
    return _holds(theorems.theorem_1_39, TWO_STATES, arrows)


def same_language_traced_two_symbols(arrows: list[bool]) -> bool:
    """L(D) = L(N) for two symbols.

    pre: len(arrows) == 12
    post: __return__
    """
    return _holds(theorems.theorem_1_39, TWO_SYMBOLS, arrows)


def same_language_traced_path(arrows: list[bool]) -> bool:
    """L(D) = L(N) for four states in a line.

    pre: len(arrows) == 6
    post: __return__
    """
    return _holds(theorems.theorem_1_39, ONE_PATH, arrows)


def same_language_traced_forks(arrows: list[bool]) -> bool:
    """L(D) = L(N) for four states, with ε-moves that fork.

    pre: len(arrows) == 5
    post: __return__
    """
    return _holds(theorems.theorem_1_39, EPSILON_FORKS, arrows)


def accepting_subsets_meet_f(arrows: list[bool]) -> bool:
    """F′ = {R ∈ Q′ | R ∩ F ≠ ∅}.

    pre: len(arrows) == 4
    post: __return__
    """
    return _holds(theorems.accepts_when_a_run_does, NO_SYMBOLS, arrows)


def _comparing(M: Kept) -> Kept:
    """The machine with Σ as a tuple. A set would hash a symbolic character, and so give it some one value."""
    same = copy(M)
    vars(same)["Sigma"] = tuple(sorted(vars(M)["Sigma"]))
    return same


def _holds(theorem: Theorem, space: Space, bits: list[bool]) -> bool:
    """The theorem holds of the NFAs with these arrows, on words of up to 2 symbols. If not, this raises Refuted."""
    arrows = space.chosen_by(bits)
    count = require_of_all(claim_of([theorem], 2), zip(space.with_arrows(arrows)))
    finished.append(tuple(arrows))
    return count > 0
