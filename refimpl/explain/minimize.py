"""Minimizing by the table of pairs: round k marks the pairs of states that a word of k symbols first tells apart."""

from collections.abc import Iterator
from itertools import combinations

from .. import confirmed
from ..engine.machines import is_deterministic
from ..messages import InputError
from ..notation.listing import Listing
from ..notation.names import State, fresh, natural, spell, speller
from ..notation.words import spell_word
from ..textbook import DFA, NFA, TooManySubsets, counterexample, determinize_reachable, minimize
from ..textbook.automata import S
from .blocks import MAX_COLUMNS, Block, Diagram, Formulas, Handout, Heading, Table, letters, table_of

MAX_STATES = 20  # Of the DFA, once it is complete and its unreachable states are gone.
MAX_GIVEN = 200


def handout(N: NFA[State]) -> Handout:
    try:
        if len(N.Q) <= MAX_GIVEN and len(N.Sigma) <= MAX_COLUMNS:
            D, preface = _complete_dfa(N)
            return Handout("The smallest DFA, step by step", [*preface, *_blocks(D)], N.Q | D.Q)
    except TooManySubsets:
        pass
    raise InputError(
        f"this is worked for a DFA of up to {MAX_STATES} states and {MAX_COLUMNS} symbols,"
        f" or an NFA of up to {MAX_GIVEN} states that gives one",
        "give a smaller machine, or see just the result with refimpl minimize",
    )


def _complete_dfa(N: NFA[State]) -> tuple[DFA[State], list[Block]]:
    """The reachable subsets, under names that are short enough for the table; and how they came about."""
    found = confirmed.determinize(N, MAX_STATES)
    subsets = determinize_reachable(N)
    spelt = speller(N.Q)
    preface: list[Block] = [Heading("1. The DFA")]
    name: dict[frozenset[State], State]
    if is_deterministic(N):
        name = {R: min(R, key=natural) if R else fresh("dead", N.Q) for R in subsets.Q}
        if frozenset() in name:
            preface.append(f"Each missing move now leads to a new state, {name[frozenset()]}, which never accepts.")
        if unreachable := N.Q.difference(*subsets.Q):
            preface.append(f"The states that no word leads to are dropped: {spelt(unreachable)}.")
    else:
        name = dict(zip(map(found.subset, range(found.size)), letters(N.Q | N.Sigma), strict=False))
        preface.append("The machine is an NFA, so the subset construction comes first. Each subset gets a letter.")
        preface.append(Formulas([f"{letter} = {spelt(R)}" for R, letter in name.items()]))
    delta = {(name[R], a): name[S] for (R, a), S in subsets.delta.items()}
    D = DFA(set(name.values()), N.Sigma, delta, name[subsets.q0], {name[R] for R in subsets.F})
    return D, [*preface, *_shown(D)]


def _shown(D: DFA[S]) -> list[Block]:
    listing = Listing.of(D)
    return [*table_of(listing), Diagram(listing)]


def _blocks(D: DFA[State]) -> Iterator[Block]:
    Q = sorted(D.Q, key=natural)
    name = speller(Q)
    starting = {q: DFA(D.Q, D.Sigma, D.delta, q, D.F) for q in Q}
    found = {(p, q): counterexample(starting[p], starting[q]) for p, q in combinations(Q, 2)}
    apart = {pair: w for pair, w in found.items() if w is not None}
    yield Heading("2. The table of pairs")
    yield (
        "A word tells two states apart if it leads one of them to accept, and the other to reject. Round 0 marks the"
        " pairs that ε tells apart: one state accepts, and one does not. A later round marks a pair if a symbol leads"
        " it to a pair that is marked already. The mark is the word; a pair with none yet has a dash."
    )
    rounds = 1 + max(map(len, apart.values()), default=-1)
    for k in range(rounds):
        yield f"Round {k}:"
        lines = []
        for (p, q), w in apart.items():
            if len(w) == k > 0:
                then = f"({name(D.delta[p, w[0]])}, {name(D.delta[q, w[0]])})"
                lines.append(f"({name(p)}, {name(q)}) -{spell(w[0])}→ {then}, so mark it {spell_word(w, D.Sigma)}")
        yield Formulas(lines)
        mark = {pair: spell_word(w, D.Sigma) for pair, w in apart.items() if len(w) <= k}
        rows = [["  ", name(q), *(mark.get((p, q), "-") for p in Q[:i])] for i, q in enumerate(Q) if i]
        yield Table([["  ", "", *map(name, Q[:-1])], *(row + [""] * (len(Q) + 1 - len(row)) for row in rows)])
    yield f"Round {rounds} marks nothing, so no later one would. No word tells an unmarked pair apart."
    M = minimize(D)
    yield Heading("3. The classes")
    yield "States that no word tells apart are equivalent. Each class of them is one state of the smallest DFA."
    yield Formulas([", ".join(map(name, sorted(M.Q, key=lambda block: min(map(Q.index, block)))))])
    if len(M.Q) == len(D.Q):
        yield "Each class has one state: the DFA was as small as it can be."
    yield from _shown(M)
