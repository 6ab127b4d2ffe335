"""The classic mistakes in the subset construction. As a script, this measures how surely the strategies find each."""

from pathlib import Path

from hypothesis import Phase, given, seed, settings

from refimpl.strategies import nfas, words
from refimpl.testing.time_limit import OutOfTime, watchdog
from refimpl.textbook import subsets

EPSILON_MOVES = "{q for r in frontier for q in N.delta[r, EPSILON]}"
STEP = "frozenset(q for r in R for q in E(N, N.delta[r, a]))"
START = "E(N, {N.q0})   "
ACCEPT = "if R & N.F)   "
# The source that is replaced, and the mistake.
MISTAKES = {
    "E takes one ε-move": ("while frontier:", "if frontier:"),
    "E takes two ε-moves": ("while frontier:", "for _ in range(2):"),
    "E takes no ε-move": ("while frontier:", "while False:"),
    "E leaves R out": ("reached = set(R)", "reached = set()"),
    "E goes backwards": (EPSILON_MOVES, "{q for q in N.Q if N.delta[q, EPSILON] & frontier}"),
    "E takes one target": (EPSILON_MOVES, "{q for r in frontier for q in sorted(N.delta[r, EPSILON])[:1]}"),
    "E follows one state": (EPSILON_MOVES, "N.delta[min(frontier), EPSILON]"),
    "E follows symbols too": (EPSILON_MOVES, "{q for (r, _), T in N.delta.items() if r in frontier for q in T}"),
    "E stops at a cycle": (f"{EPSILON_MOVES} - reached", f"{EPSILON_MOVES}\n        if frontier & reached: break"),
    "E never ends on a cycle": (f"{EPSILON_MOVES} - reached", EPSILON_MOVES),
    "no closure after a step": (STEP, "frozenset(q for r in R for q in N.delta[r, a])"),
    "closure before the symbol": (STEP, "frozenset(q for r in E(N, R) for q in N.delta[r, a])"),
    "one ε-move after the symbol": (STEP, "frozenset(q for r in R for p in N.delta[r, a] for q in {p, *N.delta[p, EPSILON]})"),
    "∩ for ∪": (STEP, "frozenset(q for q in N.Q if R and all(q in E(N, N.delta[r, a]) for r in R))"),
    "xor for ∪": (STEP, "frozenset(q for q in N.Q if sum(q in E(N, N.delta[r, a]) for r in R) % 2)"),
    "the first member moves": (STEP, "frozenset(q for r in sorted(R)[:1] for q in E(N, N.delta[r, a]))"),
    "the last member moves": (STEP, "frozenset(q for r in sorted(R)[-1:] for q in E(N, N.delta[r, a]))"),
    "the first target is kept": (STEP, "frozenset(q for r in R for q in E(N, sorted(N.delta[r, a])[:1]))"),
    "a stuck run stays put": (STEP, "frozenset(q for r in R for q in E(N, N.delta[r, a] or {r}))"),
    "R is kept": (STEP, f"R | {STEP}"),
    "∅ leads to the start": (STEP, f"{STEP} if R else E(N, {{N.q0}})"),
    "any symbol is followed": (STEP, "frozenset(q for r in R for b in N.Sigma for q in E(N, N.delta[r, b]))"),
    "the start is not closed": (START, "frozenset({N.q0})"),
    "the start takes one ε-move": (START, "N.delta[N.q0, EPSILON] | {N.q0}"),
    "the start leaves q0 out": (START, "E(N, N.delta[N.q0, EPSILON])"),
    "the start is the first state": (START, "E(N, {min(N.Q)})"),
    "R ⊆ F": (ACCEPT, "if R <= N.F)"),
    "∅ ≠ R ⊆ F": (ACCEPT, "if R and R <= N.F)"),
    "F ⊆ R": (ACCEPT, "if N.F and N.F <= R)"),
    "R = F": (ACCEPT, "if R and R == N.F)"),
    "R ∩ F has one member": (ACCEPT, "if len(R & N.F) == 1)"),
    "R ∩ F = ∅": (ACCEPT, "if not R & N.F)"),
    "a subset is missing": ("Q = P(N.Q)   ", "Q = P(N.Q) - {N.Q}"),
}  # fmt: skip
ONE_OF_EACH_PART = ["E takes one ε-move", "∩ for ∪", "the start is not closed", "∅ ≠ R ⊆ F", "R ∩ F has one member"]


def determinize_with(mistake):
    """The core's `determinize`, with this mistake in its source."""
    old, new = MISTAKES[mistake]
    source = Path(subsets.__file__).read_text("utf-8")
    assert source.count(old) == 1
    wrong = {"__name__": subsets.__name__, "__package__": subsets.__package__}
    exec(source.replace(old, new), wrong)
    return wrong["determinize"]


def found_by_the_obvious_test(mistake, number, shrinks=False):
    """The NFA on which `@given(nfas(), words())` fails under this seed, with Hypothesis's 100 examples; or None."""
    determinize, failing = determinize_with(mistake), []

    @seed(number)
    @settings(
        database=None, deadline=None, report_multiple_bugs=False, phases=[Phase.generate] + [Phase.shrink] * shrinks
    )
    @given(nfas(), words())
    def test(N, w):
        failing.append(N)
        with watchdog(0.2) as limited:
            assert limited(determinize, N).accepts(w) == N.accepts(w)
        failing.pop()

    try:
        test()
    except (Exception, OutOfTime):
        return failing[-1]
    return None


if __name__ == "__main__":
    for mistake in MISTAKES:
        found = sum(found_by_the_obvious_test(mistake, number) is not None for number in range(100))
        shrunk = [found_by_the_obvious_test(mistake, number, "never ends" not in mistake) for number in range(3)]
        print(
            f"{found:3} of 100 seeds  {mistake}; states and arrows: {[(len(N.Q), len(N.edges())) for N in shrunk if N]}"
        )
