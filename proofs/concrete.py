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


def obligations(deep: bool) -> Iterator[Obligation]:
    space, draws, n = Space(2, "ab"), 3000 if deep else 300, 7 if deep else 5
    # The name, the statement, the bound on words, the most states to sample, the claim's arity, and the claim.
    table: list[tuple[str, str, int | None, int, int, Claim]] = [
        ("same_language", "L(determinize(N)) = L(N)", n, 8, 1, lambda N: claims.same_language(N, words(N.Sigma, n))),
        ("other_constructions_keep_language", "determinize_reachable, remove_epsilon and as_nfa keep L(N)", n, 8, 1,
         lambda N: claims.other_constructions(N, words(N.Sigma, n))),
        ("accepts_is_some_run", "N.accepts(w) agrees with a literal enumeration of runs", 5, 3, 1,
         lambda N: claims.accepts_is_some_run(N, words(N.Sigma, 5))),
        ("reachable_is_full_restricted", "|Q′| = 2^|Q|, and the reachable DFA is the full one restricted", None, 8, 1,
         claims.state_spaces),
        ("counterexample_is_least", "counterexample is sound, complete and shortest", 6, 8, 2,
         partial(claims.least_counterexample, length=6)),
        ("operations_have_right_languages", "union, concatenate and star give L1 ∪ L2, L1 ∘ L2 and L1*", n - 1, 8, 2,
         partial(claims.operations, length=n - 1)),
        ("engine_agrees", "The engine's results equal the textbook's", None, 8, 2, claims.engine_agrees),
    ]  # fmt: skip
    for name, statement, length, states, arity, claim in table:
        more = f"; words up to {length}" * bool(length)
        paired = ", each with one other" if arity == 2 else ""
        bound = f"{space}{paired}{more}"
        yield Obligation(
            f"{name}_exhaustive", statement, "exhaustive", bound, 40, partial(every_nfa, space, claim, arity)
        )
        bound = f"NFAs of up to {states} states over {{a, b}}{more}"
        yield Obligation(
            f"{name}_sampled", statement, "hypothesis", bound, 2, partial(sample, states, draws, claim, arity)
        )
    largest = 8 if deep else 6
    statement = "moore-N reaches all 2^N subsets, and they are pairwise distinguishable"
    yield Obligation(
        "moore_needs_all_subsets", statement, "exhaustive", f"N from 2 to {largest}", 0.2, partial(moore, largest)
    )
