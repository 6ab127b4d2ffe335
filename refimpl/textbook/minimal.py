"""Myhill–Nerode (Problems 1.51 and 1.52): the smallest DFA has one state for each future that a word can have."""

from .automata import DFA, S, require_dfa


def reachable(D: DFA[S]) -> frozenset[S]:
    """The states that some word leads to."""
    reached = {D.q0}
    frontier = {D.q0}
    while frontier:
        frontier = {D.delta[q, a] for q in frontier for a in D.Sigma} - reached
        reached |= frontier
    return frozenset(reached)


def distinguishable(D: DFA[S]) -> frozenset[tuple[S, S]]:
    """The pairs of states that some word tells apart: ε does, or a symbol leads them to such a pair."""
    pairs = {(p, q) for p in D.Q for q in D.Q}
    apart = {(p, q) for p, q in pairs if (p in D.F) != (q in D.F)}
    frontier = set(apart)
    while frontier:
        frontier = {(p, q) for p, q in pairs - apart for a in D.Sigma if (D.delta[p, a], D.delta[q, a]) in frontier}
        apart |= frontier
    return frozenset(apart)


def minimize(D: DFA[S]) -> DFA[frozenset[S]]:
    """Drop the unreachable states, and merge into one block those that no word tells apart."""
    require_dfa(D)
    Q = reachable(D)
    apart = distinguishable(D)
    block = {p: frozenset(q for q in Q if (p, q) not in apart) for p in Q}
    delta = {(block[p], a): block[D.delta[p, a]] for p in Q for a in D.Sigma}
    F = {block[p] for p in Q & D.F}
    return DFA({block[p] for p in Q}, D.Sigma, delta, block[D.q0], F)
