"""Hypothesis strategies for NFAs, DFAs, expressions and words. They shrink towards fewer states, symbols and arrows."""

from collections.abc import Iterable

from hypothesis import strategies as st

from .textbook import DFA, EPSILON, NFA, Concatenation, EmptySet, EmptyWord, Epsilon, Regex, Star, Symbol, Union

__all__ = ["dfas", "nfas", "regexes", "words"]


def _parts(draw: st.DrawFn, max_states: int, symbols: Iterable[str]) -> tuple[list[str], list[str], str, set[str]]:
    Q = [f"q{i}" for i in range(draw(st.integers(1, max_states)))]
    pool = sorted(set(symbols))
    Sigma = pool[: draw(st.integers(0, len(pool)))] if draw(st.integers(0, 3)) == 0 else pool
    return Q, Sigma, draw(st.sampled_from(Q)), {q for q in Q if draw(st.booleans())}


@st.composite
def nfas(draw: st.DrawFn, max_states: int = 5, symbols: Iterable[str] = "ab", epsilon: bool = True) -> NFA[str]:
    """NFAs over some of `symbols`; among them ones with ε-cycles, unreachable states, no accepting state, no symbol."""
    Q, Sigma, q0, F = _parts(draw, max_states, symbols)
    labels: list[str | Epsilon] = [*Sigma, EPSILON] if epsilon else [*Sigma]
    cells = [(q, a) for q in Q for a in labels]
    fan_out = {a: draw(st.integers(1, 3)) for a in labels}
    edges = [(q, a, r) for q, a in cells for r in draw(st.lists(st.sampled_from(Q), max_size=fan_out[a]))]
    return NFA.from_edges(edges, q0, F, states=Q, alphabet=Sigma)


@st.composite
def dfas(draw: st.DrawFn, max_states: int = 5, symbols: Iterable[str] = "ab") -> DFA[str]:
    """DFAs over some of `symbols`; among them ones with unreachable states, no accepting state, no symbol."""
    Q, Sigma, q0, F = _parts(draw, max_states, symbols)
    delta = {(q, a): draw(st.sampled_from(Q)) for q in Q for a in Sigma}
    return DFA(frozenset(Q), frozenset(Sigma), delta, q0, frozenset(F))


def regexes(max_leaves: int = 8, symbols: Iterable[str] = "ab") -> st.SearchStrategy[Regex]:
    """Expressions of all six cases; among them stars of stars, of ε and of ∅."""
    letters: list[Regex] = [Symbol(a) for a in sorted(set(symbols))]
    leaves = st.sampled_from([*letters, *letters, EmptyWord(), EmptySet()])

    def compounds(parts: st.SearchStrategy[Regex]) -> st.SearchStrategy[Regex]:
        return st.builds(Concatenation, parts, parts) | st.builds(Union, parts, parts) | st.builds(Star, parts)

    return st.recursive(leaves, compounds, max_leaves=max_leaves)


def words(symbols: Iterable[str] = "ab", max_length: int = 8) -> st.SearchStrategy[tuple[str, ...]]:
    """Words over `symbols`, as tuples."""
    pool = sorted(symbols)
    return st.lists(st.sampled_from(pool), max_size=max_length).map(tuple) if pool else st.just(())
