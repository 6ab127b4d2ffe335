"""Plain execution: on every small NFA, and on larger ones that Hypothesis draws from a fixed seed."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise
from random import Random

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from refimpl import EPSILON, NFA, determinize_reachable
from refimpl.examples import example
from refimpl.strategies import nfas, regexes
from refimpl.textbook import Epsilon

from . import claims, theorems
from .calling import Theorem, check, require
from .obligation import Obligation
from .spaces import Space, small_expressions

Claim = Callable[..., None]  # About `arity` machines: one or two.


def every_nfa(space: Space, claim: Claim, arity: int) -> str:
    """Where a claim needs two, each NFA is paired with another far from it in the list."""
    machines = list(space)
    for i, N in enumerate(machines):
        pair = N, machines[(i * 7919 + 1) % len(machines)]
        claim(*pair[:arity])
    return f"{len(machines):,} NFAs"


def every_expression(size: int, claim: Claim) -> str:
    expressions = small_expressions(size)
    for R in expressions:
        claim(R)
    return f"{len(expressions):,} expressions"


def sample(subjects: st.SearchStrategy[object], examples: int, claim: Claim, arity: int) -> str:
    ran = 0

    @seed(139)
    @settings(
        max_examples=examples,
        database=None,
        deadline=None,
        phases=[Phase.generate, Phase.shrink],
        report_multiple_bugs=False,
        suppress_health_check=[HealthCheck.too_slow],
    )
    @given(st.tuples(*[subjects] * arity))
    def holds(drawn: tuple[object, ...]) -> None:
        nonlocal ran
        ran += 1
        claim(*drawn)

    holds()
    return f"{ran:,} draws"


def moore(largest: int) -> str:
    for n in range(2, largest + 1):
        N = example(f"moore-{n}")
        D = determinize_reachable(N)
        block = {R: int(R in D.F) for R in D.Q}  # Split blocks of states until no word splits one further.
        for _ in D.Q:
            behaviour = {R: (block[R], block[D.delta[R, "a"]], block[D.delta[R, "b"]]) for R in D.Q}
            number = {key: i for i, key in enumerate(set(behaviour.values()))}
            block = {R: number[behaviour[R]] for R in D.Q}
        require(len(set(block.values())) == 2**n, "fewer than 2^N subsets are reachable and distinguishable", N)
    return f"{largest - 1} NFAs"


@dataclass(frozen=True)
class Group:
    """Theorems that are called together: on words of `length`, on `arity` machines, and on draws of up to `states`."""

    theorems: list[Theorem]
    length: int = 0
    arity: int = 1
    states: int = 8


GROUPS = {
    "same_language": Group([theorems.theorem_1_39], 5),
    "other_constructions_keep_language": Group(
        [theorems.reachable_subsets_keep_language, theorems.epsilon_removal_keeps_language, theorems.a_dfa_is_an_nfa], 5
    ),
    "accepts_is_some_run": Group(
        [theorems.nfa_accepts_when_a_run_does, theorems.dfa_accepts_when_its_run_does], 5, states=3
    ),
    "reachable_is_full_restricted": Group(
        [theorems.reachable_subsets_are_part_of_all, theorems.determinize_is_a_dfa_on_all_subsets]
    ),
    "parts_follow_their_formulas": Group(
        [
            theorems.power_set_is_all_subsets,
            theorems.closure_is_reachability,
            theorems.step_is_an_arrow_and_epsilon_moves,
            theorems.start_is_where_empty_runs_end,
            theorems.step_extends_runs,
            theorems.accepts_when_a_run_does,
            theorems.constructors_keep_what_they_are_given,
            theorems.machines_are_equal_when_their_parts_are,
            theorems.edges_are_the_arrows,
            theorems.tags_keep_machines_apart,
        ],
        length=2,
        arity=2,
        states=4,
    ),
    "definitions_are_enforced": Group(
        [theorems.dfa_refuses_what_breaks_its_definition, theorems.nfa_refuses_what_breaks_its_definition], states=2
    ),
    "fewest_states": Group([theorems.minimize_is_minimal], 2, arity=2, states=3),
    "counterexample_is_least": Group([theorems.counterexample_decides_equality], 6, arity=2),
    "operations_have_right_languages": Group(
        [
            theorems.union_has_either_language,
            theorems.concatenate_has_both_in_turn,
            theorems.star_has_any_number_in_turn,
            theorems.reverse_has_each_word_backwards,
            theorems.complement_has_the_other_words,
            theorems.intersect_has_the_common_words,
        ],
        length=4,
        arity=2,
    ),
    "minimizing_is_right": Group(
        [
            theorems.reachable_is_where_words_lead,
            theorems.distinguishable_is_what_words_tell_apart,
            theorems.minimize_keeps_language,
        ],
        length=4,
        states=5,
    ),
    "to_regex_matches_the_same_words": Group([theorems.to_regex_has_the_language], 4, states=4),
}
OF_EXPRESSIONS = Group([theorems.matches_follows_the_definition, theorems.from_regex_has_the_language], 4)


def _both_ways(name: str, statement: str, claim: Claim, group: Group, space: Space, draws: int) -> Iterator[Obligation]:
    """Two obligations for one claim: on every NFA of the space, and on NFAs that Hypothesis draws."""
    words_up_to = f"; words up to {group.length}" if group.length else ""
    bound = f"{space}{', each with one other' if group.arity == 2 else ''}{words_up_to}"
    sweep = partial(every_nfa, space, claim, group.arity)
    yield Obligation(f"{name}_exhaustive", statement, "exhaustive", bound, len(space) / 800, sweep, group.theorems)
    bound = f"NFAs of up to {group.states} states over {{a, b}}{words_up_to}"
    drawn = partial(sample, _dense_or_sparse(group.states), draws, claim, group.arity)
    yield Obligation(f"{name}_sampled", statement, "hypothesis", bound, 2, drawn, group.theorems)


def _dense_or_sparse(states: int) -> st.SearchStrategy[NFA[str]]:
    """NFAs of up to so many states. Many arrows hide a mistake, so half are one path to F and few other arrows."""

    def around_a_path(N: NFA[str], rng: Random) -> NFA[str]:
        kept = [edge for edge in sorted(N.edges(), key=repr) if rng.random() < 0.15]
        path = rng.sample(sorted(N.Q), len(N.Q))
        labels: list[str | Epsilon] = [*sorted(N.Sigma), EPSILON, EPSILON]
        kept += [(q, rng.choice(labels), r) for q, r in pairwise(path)]
        return NFA.from_edges(kept, path[0], path[-1:], states=N.Q, alphabet=N.Sigma)

    return nfas(states) | st.builds(around_a_path, nfas(states), st.integers(0, 2**32).map(Random))


def _called(group: Group, deep: bool) -> tuple[str, Claim, Group]:
    """A group's statement and claim; and the group, with longer words in a deep run."""
    group = replace(group, length=group.length + 2) if deep and group.length else group
    statement = ", ".join(theorem.__name__ for theorem in group.theorems)
    return f"In theorems.py: {statement}", partial(check, group.theorems, group.length), group


def obligations(deep: bool) -> Iterator[Obligation]:
    """Theorem 1.39, and what is not proved as well, get the larger space."""
    large = Space(2, "ab")
    small = large if deep else Space(2, "a")
    draws = 3000 if deep else 300
    for name, group in GROUPS.items():
        space, count = (large, 2 * draws) if name == "same_language" else (small, draws)
        if name == "definitions_are_enforced":  # Each machine is tried with some hundreds of wrong parts.
            space, count = Space(2, "a", 2, F=(1,)), draws // 10
        yield from _both_ways(name, *_called(group, deep), space, count)
    statement, claim, group = _called(OF_EXPRESSIONS, deep)
    name = "expressions_have_right_languages"
    size = 6 if deep else 5
    bound = f"all expressions of up to {size} symbols and operators over {{a, b}}; words up to {group.length}"
    sweep = partial(every_expression, size, claim)
    yield Obligation(f"{name}_exhaustive", statement, "exhaustive", bound, 2, sweep, group.theorems)
    bound = f"expressions of up to 8 leaves over {{a, b}}; words up to {group.length}"
    drawn = partial(sample, regexes(), draws, claim, 1)
    yield Obligation(f"{name}_sampled", statement, "hypothesis", bound, 2, drawn, group.theorems)
    statement = "L(to_regex(N)) = L(N), decided by from_regex and counterexample"
    group = Group([theorems.to_regex_has_the_language], states=4)
    yield from _both_ways("to_regex_keeps_language", statement, claims.round_trip, group, large, draws)
    statement = "The engine's results equal the textbook's"
    yield from _both_ways("engine_agrees", statement, claims.engine_agrees, Group([], arity=2), large, draws)
    statement = "The engine's from_regex and to_regex agree with the textbook's"
    claim = claims.engine_agrees_on_expressions
    yield from _both_ways("engine_agrees_on_expressions", statement, claim, Group([], states=4), small, draws)
    largest = 8 if deep else 6
    statement = "moore-N reaches all 2^N subsets, and they are pairwise distinguishable"
    yield Obligation(
        "moore_needs_all_subsets", statement, "exhaustive", f"N from 2 to {largest}", 0.2, partial(moore, largest)
    )
