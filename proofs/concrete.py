"""Plain execution: on every small NFA, and on larger ones that Hypothesis draws from a fixed seed."""

from collections.abc import Callable, Iterator
from functools import partial

from hypothesis import HealthCheck, Phase, given, seed, settings
from hypothesis import strategies as st

from refimpl import determinize_reachable
from refimpl.examples import example
from refimpl.strategies import nfas

from . import claims
from .claims import Machine, words
from .obligation import Obligation
from .spaces import Space

Claim = Callable[..., None]  # About `arity` machines: one or two.


def every_nfa(space: Space, claim: Claim, arity: int) -> str:
    """Where a claim needs two, each NFA is paired with another far from it in the list."""
    machines = list(space)
    for i, N in enumerate(machines):
        pair = N, machines[(i * 7919 + 1) % len(machines)]
        claim(*pair[:arity])
    return f"{len(machines):,} NFAs"


def sample(max_states: int, examples: int, claim: Claim, arity: int) -> str:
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
    @given(st.tuples(*[nfas(max_states)] * arity))
    def check(machines: tuple[Machine, ...]) -> None:
        nonlocal ran
        ran += 1
        claim(*machines)

    check()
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
        claims.require(len(set(block.values())) == 2**n, "fewer than 2^N subsets are reachable and distinguishable", N)
    return f"{largest - 1} NFAs"


def _both_ways(
    name: str, statement: str, claim: Claim, space: Space, draws: int, length: int = 0, arity: int = 1, states: int = 8
) -> Iterator[Obligation]:
    words_up_to = f"; words up to {length}" if length else ""
    paired = ", each with one other" if arity == 2 else ""
    sweep = partial(every_nfa, space, claim, arity)
    yield Obligation(
        f"{name}_exhaustive", statement, "exhaustive", f"{space}{paired}{words_up_to}", 2**space.bits / 400, sweep
    )
    bound = f"NFAs of up to {states} states over {{a, b}}{words_up_to}"
    yield Obligation(f"{name}_sampled", statement, "hypothesis", bound, 2, partial(sample, states, draws, claim, arity))


def _on_words(claim: Callable[[Machine, claims.Words], None], length: int) -> Claim:
    return lambda N: claim(N, words(N.Sigma, length))


def obligations(deep: bool) -> Iterator[Obligation]:
    """What is proved as well gets the smaller space."""
    large = Space(2, "ab")
    small = large if deep else Space(2, "a")
    draws = 3000 if deep else 300
    n = 7 if deep else 5
    claim = _on_words(claims.same_language, n)
    yield from _both_ways("same_language", "L(determinize(N)) = L(N)", claim, large, draws, n)
    statement = "determinize_reachable, remove_epsilon and as_nfa keep L(N)"
    claim = _on_words(claims.other_constructions, n)
    yield from _both_ways("other_constructions_keep_language", statement, claim, small, draws, n)
    statement = "N.accepts(w) agrees with a literal enumeration of runs"
    claim = _on_words(claims.accepts_is_some_run, 5)
    yield from _both_ways("accepts_is_some_run", statement, claim, small, draws, 5, states=3)
    statement = "|Q′| = 2^|Q|, and the reachable DFA is the full one restricted"
    yield from _both_ways("reachable_is_full_restricted", statement, claims.state_spaces, small, draws)
    statement = "counterexample is sound, complete and shortest"
    claim = partial(claims.least_counterexample, length=6)
    yield from _both_ways("counterexample_is_least", statement, claim, small, draws, 6, arity=2)
    statement = "union, concatenate and star give L1 ∪ L2, L1 ∘ L2 and L1*"
    claim = partial(claims.operations, length=n - 1)
    yield from _both_ways("operations_have_right_languages", statement, claim, small, draws, n - 1, arity=2)
    statement = "L(to_regex(N)) = L(N), decided by from_regex and counterexample"
    yield from _both_ways("to_regex_keeps_language", statement, claims.to_regex_keeps_language, large, draws, states=4)
    statement = "The engine's results equal the textbook's"
    yield from _both_ways("engine_agrees", statement, claims.engine_agrees, large, draws, arity=2)
    statement = "The engine's from_regex and to_regex agree with the textbook's"
    yield from _both_ways(
        "engine_agrees_on_expressions", statement, claims.expression_twins_agree, small, draws, states=4
    )
    largest = 8 if deep else 6
    statement = "moore-N reaches all 2^N subsets, and they are pairwise distinguishable"
    yield Obligation(
        "moore_needs_all_subsets", statement, "exhaustive", f"N from 2 to {largest}", 0.2, partial(moore, largest)
    )
