"""The bounded and the sampled checks: which theorems each calls, on the inputs that `bounds.py` gives it."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain

from refimpl import determinize_reachable
from refimpl.examples import DESCRIPTIONS, example
from refimpl.strategies import regexes
from refimpl.testing.sampling import drawn, drawn_nfas
from refimpl.testing.spaces import small_expressions

from . import claims, theorems
from .bounds import BOUNDS, DEEP_OTHERS, OTHERS, Bound, OtherBounds, deepened
from .calling import PREMISES, Theorem, claim_of, require
from .obligation import Failed, Obligation
from .refuting import Claim, Input, failure_among, shrunk

LEAST_MET = 100  # Calls that must meet a theorem's premise, if it has one.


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
    """Theorems that are called together, on `arity` inputs at a time."""

    theorems: list[Theorem]
    arity: int = 1
    claim: Claim | None = None  # What is called in place of the theorems, if anything.


GROUPS = {
    "same_language": Group([theorems.theorem_1_39]),
    "other_constructions_keep_language": Group(
        [theorems.reachable_subsets_keep_language, theorems.epsilon_removal_keeps_language, theorems.a_dfa_is_an_nfa]
    ),
    "accepts_is_some_run": Group([theorems.nfa_accepts_when_a_run_does, theorems.dfa_accepts_when_its_run_does]),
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
        arity=2,
    ),
    "definitions_are_enforced": Group(
        [theorems.dfa_refuses_what_breaks_its_definition, theorems.nfa_refuses_what_breaks_its_definition]
    ),
    "fewest_states": Group([theorems.minimize_is_minimal], arity=2),
    "counterexample_is_least": Group([theorems.counterexample_decides_equality], arity=2),
    "operations_have_right_languages": Group(
        [
            theorems.union_has_either_language,
            theorems.concatenate_has_both_in_turn,
            theorems.star_has_any_number_in_turn,
            theorems.reverse_has_each_word_backwards,
            theorems.complement_has_the_other_words,
            theorems.intersect_has_the_common_words,
        ],
        arity=2,
    ),
    "minimizing_is_right": Group(
        [
            theorems.reachable_is_where_words_lead,
            theorems.distinguishable_is_what_words_tell_apart,
            theorems.minimize_keeps_language,
        ],
    ),
    "to_regex_matches_the_same_words": Group([theorems.to_regex_has_the_language]),
    "closure_is_least": Group([theorems.closure_is_reachability]),
    "one_step_lemma": Group([theorems.step_is_an_arrow_and_epsilon_moves]),
    "to_regex_keeps_language": Group([theorems.to_regex_has_the_language], claim=claims.round_trip),
    "engine_agrees": Group([], arity=2, claim=claims.engine_agrees),
    "engine_agrees_on_expressions": Group([], claim=claims.engine_agrees_on_expressions),
}
OF_EXPRESSIONS = Group([theorems.matches_follows_the_definition, theorems.from_regex_has_the_language])


def _run(group: Group, length: int, make: Callable[[], Iterable[Input]]) -> str:
    """Call a group on each input. Where it needs two, each is paired with another far from it in the list."""
    inputs = list(make())
    met: Counter[Theorem] = Counter()
    claim = group.claim or claim_of(group.theorems, length, met)
    cases = ([N, inputs[(i * 7919 + 1) % len(inputs)]][: group.arity] for i, N in enumerate(inputs))
    if failure := failure_among(claim, cases):
        raise shrunk(claim, failure)
    work = f"{len(inputs):,} cases"
    for theorem in [] if group.claim else group.theorems:
        if met[theorem] < (LEAST_MET if theorem in PREMISES else 1):
            raise Failed(f"only {met[theorem]} calls of {theorem.__name__} meet its premise")
        work += f"; {met[theorem]:,} calls meet the premise of {theorem.__name__}" if theorem in PREMISES else ""
    return work if group.claim else f"{work}; {met.total():,} calls count in all"


def _check(
    name: str, method: str, group: Group, bound: str, length: int, make: Callable[[], Iterable[Input]]
) -> Obligation:
    names = ", ".join(theorem.__name__ for theorem in group.theorems)
    statement = (group.claim.__doc__ or "").rstrip(".") if group.claim else f"In theorems.py: {names}"
    if group.arity == 2:
        bound += ", each with one other"
    if length and not group.claim:
        bound += f"; words up to {length}"
    return Obligation(name, statement, method, bound, 2, partial(_run, group, length, make), group.theorems)


def _on_nfas(name: str, bound: Bound) -> Iterator[Obligation]:
    """The check on every NFA of the spaces; and the one on NFAs that Hypothesis draws, if there is one."""
    group = GROUPS["same_language" if name.startswith("same_language") else name]
    full_name = f"{name}_exhaustive" if bound.draws else name
    spaces = "; ".join(map(str, bound.spaces))
    check = _check(full_name, "exhaustive", group, spaces, bound.length, partial(chain, *bound.spaces))
    yield replace(check, cost=sum(map(len, bound.spaces)) / 800)
    if bound.draws:
        sample = f"NFAs of up to {bound.drawn_states} states over {{a, b}}"
        draw = partial(drawn_nfas, bound.drawn_states, bound.draws)
        yield _check(f"{name}_sampled", "hypothesis", group, sample, bound.drawn_length, draw)


def _on_examples(length: int) -> Iterator[Obligation]:
    for name in DESCRIPTIONS:
        check = f"same_language_{name.replace('-', '_')}"
        if name == "sipser-n4":  # CrossHair's check has the plain name.
            check += "_longer"
        make = partial(map, example, [name])
        yield _check(check, "exhaustive", GROUPS["same_language"], f"example:{name}", length, make)


def _on_expressions(bounds: OtherBounds) -> Iterator[Obligation]:
    name = "expressions_have_right_languages"
    size, length = bounds.expression_size, bounds.expression_length
    space = f"all expressions of up to {size} symbols and operators over {{a, b}}"
    yield _check(f"{name}_exhaustive", "exhaustive", OF_EXPRESSIONS, space, length, partial(small_expressions, size))
    sample = "expressions of up to 8 leaves over {a, b}"
    draw = partial(drawn, regexes(), bounds.expression_draws)
    yield _check(f"{name}_sampled", "hypothesis", OF_EXPRESSIONS, sample, length, draw)


def obligations(deep: bool) -> Iterator[Obligation]:
    others = DEEP_OTHERS if deep else OTHERS
    yield from _on_examples(others.example_length)
    for name, bound in BOUNDS.items():
        yield from _on_nfas(name, deepened(bound) if deep else bound)
    yield from _on_expressions(others)
    largest = others.moore_states
    statement = "moore-N reaches all 2^N subsets, and they are pairwise distinguishable"
    yield Obligation(
        "moore_needs_all_subsets", statement, "exhaustive", f"N from 2 to {largest}", 0.2, partial(moore, largest)
    )
