"""Every bound of the exhaustive and the sampled checks. docs/proofs.md has the same table, and a test compares them."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

from refimpl.testing.spaces import Space


@dataclass(frozen=True)
class Bound:
    """A check takes every NFA of `spaces`, with words up to `length`.

    Unless `draws` is 0, a second check takes so many NFAs of up to `drawn_states`, with words up to `drawn_length`.
    """

    spaces: Sequence[Space]
    length: int = 0
    draws: int = 0
    drawn_states: int = 0
    drawn_length: int = 0


ALL_OF_TWO_STATES = Space(2, "ab")
# One symbol cannot show the order of a word, nor one alphabet what is done with a symbol that a machine lacks. And a
# path through a third state is the least that shows a search which stops too soon.
ONE_SYMBOL = Space(2, "a", 3)
TWO_SYMBOLS = Space(2, "ab", 2)
OTHER_SYMBOL = Space(2, "b", 1)
LINES = Space(3, "ab", F=(2,), reach=1)
CHAINS = Space(4, "a", F=(3,), reach=1)
MIXED = [ONE_SYMBOL, TWO_SYMBOLS, OTHER_SYMBOL, LINES, CHAINS]

BOUNDS = {
    # The check                              its spaces                      words  draws states words
    "same_language":                   Bound([ALL_OF_TWO_STATES],                5,   600,     8,    5),
    "same_language_two_symbols":       Bound([Space(2, "ab", 3)],                3),
    "same_language_three_states":      Bound([Space(3, "a", 3)],                 3),
    "same_language_four_states":       Bound([Space(4, "", 3, F=(3,))],          3),
    "same_language_two_states_accepting_none": Bound([Space(2, "a", F=())],      3),
    "same_language_two_states_accepting_1":    Bound([Space(2, "a", F=(1,))],    3),
    "same_language_two_states_accepting_0":    Bound([Space(2, "a", F=(0,))],    3),
    "same_language_two_states_accepting_0_1":  Bound([Space(2, "a", F=(0, 1))],  3),
    "closure_is_least":                Bound([Space(3, "", F=())]),
    "one_step_lemma":                  Bound([Space(2, "a", F=()), LINES]),
    "other_constructions_keep_language": Bound(MIXED,                            3,   300,     8,    5),
    "accepts_is_some_run":             Bound(MIXED,                              3,   300,     3,    5),
    "reachable_is_full_restricted":    Bound(MIXED,                              0,   300,     8,    0),
    "parts_follow_their_formulas":     Bound(MIXED,                              2,   300,     4,    2),
    "definitions_are_enforced":        Bound([Space(2, "a", 2, F=(1,))],         0,    30,     2,    0),
    "fewest_states":                   Bound(MIXED,                              2,   300,     3,    2),
    "counterexample_is_least":         Bound(MIXED,                              3,   300,     8,    6),
    "operations_have_right_languages": Bound(MIXED,                              3,   300,     8,    4),
    "minimizing_is_right":             Bound(MIXED,                              3,   300,     5,    4),
    "to_regex_matches_the_same_words": Bound(MIXED,                              3,   300,     4,    4),
    "to_regex_keeps_language":         Bound([ALL_OF_TWO_STATES],                0,   300,     4,    0),
    "engine_agrees":                   Bound([ALL_OF_TWO_STATES],                0,   300,     8,    0),
    "engine_agrees_on_expressions":    Bound(MIXED,                              0,   300,     4,    0),
}  # fmt: skip


@dataclass(frozen=True)
class OtherBounds:
    """The bounds of the checks that go through no space of NFAs."""

    example_length: int  # Of the words that are tried on each built-in example.
    expression_size: int  # In symbols and operators.
    expression_draws: int
    expression_length: int
    moore_states: int


OTHERS = OtherBounds(6, expression_size=5, expression_draws=300, expression_length=4, moore_states=6)
DEEP_OTHERS = OtherBounds(9, expression_size=6, expression_draws=3000, expression_length=6, moore_states=8)


def deepened(bound: Bound) -> Bound:
    """The bound under --deep: with every NFA of two states, words that are two longer, and ten times the draws."""
    spaces = list(dict.fromkeys([*bound.spaces, ALL_OF_TWO_STATES]))
    return replace(
        bound, spaces=spaces, length=bound.length + 2, draws=10 * bound.draws, drawn_length=bound.drawn_length + 2
    )
