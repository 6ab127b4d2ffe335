"""Hopcroft's minimisation, in O(|Σ| · n log n)."""

from functools import cache

from ..textbook import DFA
from ..textbook.automata import S, require_dfa
from .collector import without_collector
from .search import NumberedDFA


def _blocks(size: int, table: list[int], accept: list[int]) -> list[int]:
    """A number for each state, the same for two states just when no word tells them apart."""
    k = len(table) // size
    sources: list[list[list[int]]] = []  # For each symbol and state, the states that go there on it.
    for targets in {tuple(table[j::k]) for j in range(k)}:  # Symbols that do the same count as one.
        sources.append([[] for _ in range(size)])
        column = sources[-1]
        for q, r in enumerate(targets):
            column[r].append(q)
    smaller, larger = sorted([set(accept), set(range(size)).difference(accept)], key=len)
    members = [larger, smaller]
    block = [0] * size
    for q in smaller:
        block[q] = 1
    todo = [1]  # The smaller half of each split, so a state waits here at most log n times.
    while todo:
        splitter = list(members[todo.pop()])
        for column in sources:
            touched: dict[int, list[int]] = {}
            for r in splitter:
                for q in column[r]:
                    if block[q] in touched:
                        touched[block[q]].append(q)
                    else:
                        touched[block[q]] = [q]
            for b, inside in touched.items():
                whole = members[b]
                if len(inside) == len(whole):
                    continue
                half = set(inside) if 2 * len(inside) <= len(whole) else whole.difference(inside)
                whole -= half
                new = len(members)
                for q in half:
                    block[q] = new
                members.append(half)
                todo.append(new)
    return block


@without_collector()
def minimize(D: DFA[S] | NumberedDFA[S]) -> NumberedDFA[S]:
    """The textbook's `minimize`, numbered breadth first: `subset(i)` is a block, or the union of its subsets."""
    return _merged(D if isinstance(D, NumberedDFA) else numbered(D))


def numbered(D: DFA[S]) -> NumberedDFA[S]:
    """The reachable part of a DFA, numbered breadth first. `subset(i)` has the one state that i stands for."""
    require_dfa(D)
    alphabet = sorted(D.Sigma)
    states = [D.q0]
    number = {D.q0: 0}
    table = []
    for q in states:  # This loop is hot, so it looks up each move once, and does not use `breadth_first`.
        for a in alphabet:
            r = D.delta[q, a]
            if r not in number:
                number[r] = len(states)
                states.append(r)
            table.append(number[r])
    accept = [i for i, q in enumerate(states) if q in D.F]
    return NumberedDFA(len(states), alphabet, table, accept, lambda i: frozenset([states[i]]))


def _merged(D: NumberedDFA[S]) -> NumberedDFA[S]:
    """The DFA with one state for each class of D's. Like D, it is numbered breadth first."""
    block = _blocks(D.size, D.table, D.accept)
    number: dict[int, int] = {}
    new = [number.setdefault(b, len(number)) for b in block]
    k = len(D.alphabet)
    some_member = dict(zip(new, range(D.size), strict=True))
    table = [new[r] for q in some_member.values() for r in D.table[q * k : (q + 1) * k]]

    @cache
    def members() -> list[list[int]]:
        found: list[list[int]] = [[] for _ in number]
        for q, i in enumerate(new):
            found[i].append(q)
        return found

    def subset(i: int) -> frozenset[S]:
        return frozenset().union(*map(D.subset, members()[i]))

    return NumberedDFA(len(number), D.alphabet, table, sorted({new[q] for q in D.accept}), subset)
