"""Hypothesis strategies for NFAs, DFAs, expressions and words. They shrink towards fewer states, symbols and arrows."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import cycle
from typing import TypeVar

from hypothesis import strategies as st
from hypothesis.errors import InvalidArgument

from .textbook import DFA, EPSILON, NFA, Concatenation, EmptySet, EmptyWord, Epsilon, Regex, Star, Symbol, Union

__all__ = ["dfas", "nfas", "regexes", "words"]


Label = str | Epsilon
T = TypeVar("T")


@dataclass(frozen=True)
class _Style:
    """A kind of NFA. The first three are weights of an arrow's labels, and the rest are chances out of ten."""

    on_epsilon: int
    on_one_symbol: int
    on_every_symbol: int
    grows: int  # That there is one more state.
    forks: int  # That its arrow leaves an earlier state than the last.
    loops_first: int  # That the start loops on every symbol, so that what follows may begin anywhere in a word.
    loops_last: int
    strays: int  # That there is one more arrow, between any two states.
    accepts_twice: int


_SHORT = _Style(7, 4, 0, grows=4, forks=1, loops_first=0, loops_last=0, strays=9, accepts_twice=9)
_FORKING = _Style(2, 5, 10, grows=8, forks=7, loops_first=9, loops_last=5, strays=6, accepts_twice=9)
_SILENT = _Style(30, 1, 0, grows=9, forks=5, loops_first=9, loops_last=5, strays=8, accepts_twice=0)
_STYLES = [*[_SHORT] * 3, *[_FORKING] * 3, *[_SILENT] * 4]
_MOST_STRAYS = 60  # In an NFA that has no style.
_MOST_BYTES = 2000  # Hypothesis refuses much larger examples, so a huge NFA uses its bytes again.


def nfas(max_states: int = 5, symbols: Iterable[str] = "ab", epsilon: bool = True) -> st.SearchStrategy[NFA[str]]:
    """NFAs over some of `symbols`; among them ones with ε-cycles, unreachable states, no accepting state, no symbol.

    Each is made from one string of bytes. Given separate draws, Hypothesis would spend most of its examples on near
    copies of a few NFAs. `python -m tests.classic_mistakes` measures how surely these find mistakes.
    """
    if max_states < 1:
        raise InvalidArgument("an NFA has at least one state: give max_states from 1 up")
    pool = sorted(set(symbols))
    strays = min(_MOST_STRAYS, max_states * (len(pool) + 1))
    size = min(_MOST_BYTES, 12 + 7 * max_states + 5 * strays)
    return st.binary(min_size=size, max_size=size).map(
        lambda dice: _nfa(_Dice(dice), max_states, pool, epsilon, strays)
    )


class _Dice:
    """Choices, each made by one byte. A byte of 0, to which Hypothesis shrinks, gives the first choice."""

    def __init__(self, dice: bytes) -> None:
        self._dice = cycle(dice)

    def pick(self, choices: Sequence[T]) -> T:
        return choices[next(self._dice) * len(choices) // 256]

    def happens(self, chance: int) -> bool:
        return self.pick(range(10)) >= 10 - chance


def _nfa(dice: _Dice, max_states: int, pool: list[str], epsilon: bool, strays: int) -> NFA[str]:
    """A tree from the start to an accepting state, with a few more arrows; or, one time in ten, any arrows at all.

    Those alone seldom show a mistake: a word is accepted in many ways, or in none. A choice is made even where it is
    not used, so that shrinking one does not shift the others.
    """
    style = dice.pick(_STYLES)
    Sigma = pool[: dice.pick([1, *[len(pool)] * 38, 0])]
    is_wild = dice.happens(1)
    limit = dice.pick(range(min(max_states, 5), max_states + 1))

    def arrows(q: int, r: int, are_there: bool) -> list[tuple[int, Label, int]]:
        one: list[Label] = [*dice.pick([[a] for a in Sigma] or [[]])]
        silent: list[Label] = [EPSILON] if epsilon else one
        every: list[Label] = [*Sigma]
        labels = dice.pick([silent] * style.on_epsilon + [one] * style.on_one_symbol + [every] * style.on_every_symbol)
        return [(q, a, r) for a in labels if are_there]

    edges = []
    n = 1
    for _ in range(max_states - 1):
        grows = dice.happens(style.grows) and n < limit
        back = dice.pick([1, 2]) * dice.happens(style.forks)
        edges += arrows(max(0, n - 1 - back), n, grows and not is_wild)
        n += grows
    Q = range(n)
    for q, chance in (0, style.loops_first), (n - 1, style.loops_last):
        edges += [(q, a, q) for a in Sigma] if dice.happens(chance) and not is_wild else []
    for i in range(strays):
        edges += arrows(dice.pick(Q), dice.pick(Q), dice.happens(5 if is_wild else style.strays) and (i < 2 or is_wild))
    second = dice.pick(Q)
    F = {n - 1, second} if dice.happens(style.accepts_twice) else {n - 1}
    any_states = {q for q in range(max_states) if dice.happens(5) and q < n}
    unused = [f"q{q}" for q in Q]
    name = [unused.pop(dice.pick(range(len(unused)))) for _ in Q]
    named = [(name[q], a, name[r]) for q, a, r in edges]
    return NFA.from_edges(
        named, name[0], [name[q] for q in (any_states if is_wild else F)], states=name, alphabet=Sigma
    )


@st.composite
def dfas(draw: st.DrawFn, max_states: int = 5, symbols: Iterable[str] = "ab") -> DFA[str]:
    """DFAs over some of `symbols`; among them ones with unreachable states, no accepting state, no symbol."""
    Q = [f"q{i}" for i in range(draw(st.integers(1, max_states)))]
    pool = sorted(set(symbols))
    Sigma = pool[: draw(st.integers(0, len(pool)))] if draw(st.integers(0, 3)) == 0 else pool
    q0, F = draw(st.sampled_from(Q)), {q for q in Q if draw(st.booleans())}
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
    """Words over `symbols`, as tuples. Most are short, as a small machine shows its mistakes on those."""
    pool = sorted(symbols)
    if not pool:
        return st.just(())
    letters = st.characters(min_codepoint=0, max_codepoint=len(pool) - 1)  # One draw for a word, as for an NFA.
    lengths = st.sampled_from([0, 0, *[1] * 5, *[2] * 7, 3, 3, None, None])

    def of_length(n: int | None) -> st.SearchStrategy[str]:
        least, most = (0, max_length) if n is None else (min(n, max_length),) * 2
        return st.text(letters, min_size=least, max_size=most)

    return lengths.flatmap(of_length).map(lambda text: tuple(pool[ord(c)] for c in text))
