from refimpl import DFA, NFA, E, P
from refimpl.testing import assert_same_language


def determinize(N: NFA[str]) -> DFA[frozenset[str]]:
    Q = P(N.Q)
    delta = {(R, a): frozenset(q for r in R for q in N.delta[r, a]) for R in Q for a in N.Sigma}  # E is forgotten.
    return DFA(Q, N.Sigma, delta, E(N, {N.q0}), {R for R in Q if R & N.F})


print(*assert_same_language(determinize), sep="\n")
