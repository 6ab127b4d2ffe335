"""The bounded and the sampled checks. `refimpl.testing` has their spaces, and drives Hypothesis and CrossHair."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace
from functools import partial

from refimpl import determinize_reachable
from refimpl.examples import DESCRIPTIONS, example
from refimpl.strategies import regexes
from refimpl.testing.sampling import drawn, drawn_nfas
from refimpl.testing.spaces import Space, for_crosshair, small_expressions, words

from . import claims, theorems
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
    """Theorems that are called together: on words of `length`, on `arity` machines, and on draws of up to `states`."""

    theorems: list[Theorem]
    length: int = 0
    arity: int = 1
    states: int = 8
    claim: Claim | None = None  # What is called in place of the theorems, if anything.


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


def _run(group: Group, make: Callable[[], Iterable[Input]]) -> str:
    """Call a group on each input. Where it needs two, each is paired with another far from it in the list."""
    inputs = list(make())
    met: Counter[Theorem] = Counter()
    claim = group.claim or claim_of(group.theorems, group.length, met)
    cases = ([N, inputs[(i * 7919 + 1) % len(inputs)]][: group.arity] for i, N in enumerate(inputs))
    if failure := failure_among(claim, cases):
        raise shrunk(claim, failure)
    work = f"{len(inputs):,} cases"
    for theorem in [] if group.claim else group.theorems:
        if met[theorem] < (LEAST_MET if theorem in PREMISES else 1):
            raise Failed(f"only {met[theorem]} calls of {theorem.__name__} meet its premise")
        work += f"; {met[theorem]:,} calls meet the premise of {theorem.__name__}" if theorem in PREMISES else ""
    return work if group.claim else f"{work}; {met.total():,} calls count in all"


def _check(name: str, method: str, group: Group, bound: str, make: Callable[[], Iterable[Input]]) -> Obligation:
    names = ", ".join(theorem.__name__ for theorem in group.theorems)
    statement = (group.claim.__doc__ or "").rstrip(".") if group.claim else f"In theorems.py: {names}"
    bound += ", each with one other" * (group.arity == 2) + f"; words up to {group.length}" * bool(group.length)
    return Obligation(name, statement, method, bound, 2, partial(_run, group, make), group.theorems)


def _on_space(name: str, group: Group, space: Space) -> Obligation:
    return replace(_check(name, "exhaustive", group, str(space), lambda: space), cost=len(space) / 800)


def _both_ways(name: str, group: Group, space: Space, draws: int) -> Iterator[Obligation]:
    """Two obligations for one group: on every NFA of the space, and on NFAs that Hypothesis draws."""
    yield _on_space(f"{name}_exhaustive", group, space)
    bound = f"NFAs of up to {group.states} states over {{a, b}}"
    yield _check(f"{name}_sampled", "hypothesis", group, bound, partial(drawn_nfas, group.states, draws))


def _by_crosshair(name: str, least: int) -> str:
    """Confirm a contract of `bounded.py`. A precondition that shut inputs out would confirm too much: count paths."""
    from refimpl.testing.symbolic import confirm

    from . import bounded

    paths = confirm(getattr(bounded, name))
    if paths < least:
        raise Failed(f"CrossHair took only {paths} paths, and there are {least} cases")
    return f"{paths:,} paths, for {least:,} cases"


def _traced(name: str, statement: str, theorem: Theorem, space: Space) -> Obligation:
    check = partial(_by_crosshair, name, len(space) // len(space.accepting_sets()))  # A path tries every F.
    return Obligation(name, statement, "crosshair", f"{space}; words up to 2", 3, check, [theorem])


def _of_theorem_1_39(deep: bool) -> Iterator[Obligation]:
    """Each bound is there for a kind of mistake, as tests/classic_mistakes.py shows."""
    same = theorems.theorem_1_39
    statement = "Theorem 1.39: determinize(N).accepts(w) == N.accepts(w)"
    traced = ["traced", "traced_two_symbols", "traced_path", "traced_forks"]
    name, bound = "same_language_sipser_n4", "example:sipser-n4; every str of up to 4 characters, as a symbolic word"
    yield Obligation(name, statement, "crosshair", bound, 3, partial(_by_crosshair, name, len(words("ab", 4))), [same])
    for ending, space in zip(traced, for_crosshair(4), strict=True):
        yield _traced(f"same_language_{ending}", statement, same, space)
    yield _traced("accepting_subsets_meet_f", "F′ = {R | R ∩ F ≠ ∅}", theorems.accepts_when_a_run_does, Space(2, ""))
    for name in DESCRIPTIONS:
        check = f"same_language_{name.replace('-', '_')}{'_longer' * (name == 'sipser-n4')}"
        yield _check(
            check, "exhaustive", Group([same], 9 if deep else 6), f"example:{name}", partial(map, example, [name])
        )
    Sigma, group, more = ("ab", Group([same], 4), 1) if deep else ("a", Group([same], 3), 0)
    for F in (), (1,), (0,), (0, 1):
        name = f"same_language_symbolic_nfa_accepting_{'_'.join(map(str, F)) or 'none'}"
        yield _on_space(name, group, Space(2, Sigma, F=F))
    yield _on_space("same_language_two_symbols", group, Space(2, "ab", 3 + more))
    yield _on_space("same_language_three_states", group, Space(3, "a", 3 + more))
    yield _on_space("same_language_four_states", group, Space(4, "", 3 + more, F=(3,)))
    yield _on_space("closure_is_least", Group([theorems.closure_is_reachability]), Space(3, "", F=()))
    yield _on_space("one_step_lemma", Group([theorems.step_is_an_arrow_and_epsilon_moves]), Space(2, Sigma, F=()))


def obligations(deep: bool) -> Iterator[Obligation]:
    """Theorem 1.39, and what is not proved as well, get the larger space."""
    yield from _of_theorem_1_39(deep)
    large = Space(2, "ab")
    small = large if deep else Space(2, "a")
    draws = 3000 if deep else 300
    for name, group in GROUPS.items():
        space, count = (large, 2 * draws) if name == "same_language" else (small, draws)
        if name == "definitions_are_enforced":  # Each machine is tried with some hundreds of wrong parts.
            space, count = Space(2, "a", 2, F=(1,)), draws // 10
        yield from _both_ways(name, replace(group, length=group.length + 2 * (deep and group.length > 0)), space, count)
    name, size = "expressions_have_right_languages", 6 if deep else 5
    group = replace(OF_EXPRESSIONS, length=OF_EXPRESSIONS.length + 2 * deep)
    bound = f"all expressions of up to {size} symbols and operators over {{a, b}}"
    yield _check(f"{name}_exhaustive", "exhaustive", group, bound, partial(small_expressions, size))
    bound = "expressions of up to 8 leaves over {a, b}"
    yield _check(f"{name}_sampled", "hypothesis", group, bound, partial(drawn, regexes(), draws))
    group = Group([theorems.to_regex_has_the_language], states=4, claim=claims.round_trip)
    yield from _both_ways("to_regex_keeps_language", group, large, draws)
    yield from _both_ways("engine_agrees", Group([], arity=2, claim=claims.engine_agrees), large, draws)
    group = Group([], states=4, claim=claims.engine_agrees_on_expressions)
    yield from _both_ways("engine_agrees_on_expressions", group, small, draws)
    largest = 8 if deep else 6
    statement = "moore-N reaches all 2^N subsets, and they are pairwise distinguishable"
    yield Obligation(
        "moore_needs_all_subsets", statement, "exhaustive", f"N from 2 to {largest}", 0.2, partial(moore, largest)
    )
