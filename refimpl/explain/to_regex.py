"""Lemma 1.60, worked as in Example 1.68: the GNFA after each state is ripped out."""

from collections.abc import Iterator, Mapping
from itertools import product

from ..messages import InputError
from ..notation.listing import Listing
from ..notation.names import State, fresh, natural, quote, spell, speller
from ..textbook import NFA, Concatenation, EmptySet, EmptyWord, Regex, Star, Union
from ..textbook.kleene import ACCEPT, GNFA, gnfa, rip
from ..textbook.operations import START, Tagged
from ..textbook.simplifying import detour, either, repeated, then
from .blocks import Block, Diagram, Expressions, Formulas, Handout, Heading, prose, table_of

MAX_STATES = 15
MAX_SYMBOLS = 40
MAX_LENGTH = 1000  # Characters on one arrow.
_INSTEAD = "see just the result with refimpl show --to regex"


def handout(N: NFA[State]) -> Handout:
    if len(N.Q) > MAX_STATES or len(N.Sigma) > MAX_SYMBOLS:
        limit = f"{MAX_STATES} states and {MAX_SYMBOLS} symbols"
        raise InputError(f"this is worked for up to {limit}", f"give a smaller machine, or {_INSTEAD}")
    for a in sorted(a for a in N.Sigma if len(a) > 1):
        raise InputError(f"an expression's symbols are single characters, and {quote(a[:60])} is not", "rename it")
    return Handout("From an automaton to an expression: Lemma 1.60, step by step", list(_blocks(N)), N.Q)


def _blocks(N: NFA[State]) -> Iterator[Block]:
    states: dict[Tagged, State] = {START: fresh("start", N.Q)}
    states |= {(1, q): q for q in sorted(N.Q, key=natural)} | {ACCEPT: fresh("end", N.Q)}
    spelt = speller(states.values())
    name = {q: spelt(shown) for q, shown in states.items()}
    listing = Listing.of(N)
    yield Heading("1. The automaton")
    yield Diagram(listing, table_of(listing), caption="")
    yield Heading("2. Its GNFA")
    yield prose(
        "A GNFA has an expression on each arrow. Add a new start state with an ε-move to $%$, and a new accepting"
        " state with an ε-move from each of the old ones. Arrows side by side become one, with their union. An arrow"
        " that is not shown has ∅.",
        spell(N.q0),
    )
    delta = gnfa(N)
    yield _diagram(delta, states, name)
    yield prose(
        "Now rip out the old states, one at a time. Where $R1$ leads into the state, $R2$ is its loop and $R3$ leads"
        " out, the arrow $R4$ that goes past it becomes $(R1)(R2)*(R3) ∪ (R4)$. Any order gives the same language;"
        " here it is that of the names. Below each new arrow are the rules that simplify it."
    )
    for i, q in enumerate(list(states)[1:-1], 3):
        after = rip(delta, q)
        if any(len(str(R)) > MAX_LENGTH for R in after.values()):
            raise InputError(f"an arrow's expression grows past {MAX_LENGTH:,} characters", _INSTEAD)
        yield Heading(f"{i}. Rip out {name[q]}")
        changed = [
            (p, r)
            for p, r in product(states, states)
            if (p, r) in after and EmptySet() not in (delta[p, q], delta[q, r])
        ]
        for p, r in changed:
            R1, R2, R3, R4 = delta[p, q], delta[q, q], delta[q, r], delta[p, r]
            yield Expressions([(f"δ′({name[p]}, {name[r]}) =", f"({R1})({R2})*({R3}) ∪ ({R4}) = {after[p, r]}")])
            if rules := list(_rules(R1, R2, R3, R4)):
                yield Formulas(["    by " + ",  ".join(dict.fromkeys(rules))])
        if not changed:
            yield "No path leads through it, so no other arrow changes."
        delta = after
        yield _diagram(delta, states, name)
    yield Heading("The expression")
    yield "One arrow is left. No step changed the language, so this describes the automaton's."
    yield Expressions([("R =", str(delta[START, ACCEPT]))])


def _rules(R1: Regex, R2: Regex, R3: Regex, R4: Regex) -> Iterator[str]:
    """The rules by which the core simplifies (R1)(R2)*(R3) ∪ (R4). They are told from what its functions return."""
    loop = repeated(R2)
    if loop != Star(R2):
        yield {EmptySet: "∅* = ε", EmptyWord: "ε* = ε", Union: "(R ∪ ε)* = R*", Star: "(R*)* = R*"}[type(R2)]
    for first, second in (loop, R3), (R1, then(loop, R3)):
        if then(first, second) != Concatenation(first, second):
            yield "R ∘ ε = R" if second == EmptyWord() else "ε ∘ R = R"
    way = detour(R1, R2, R3)
    result = either(way, R4)
    other = R4 if way == EmptyWord() else way
    if R4 in (EmptySet(), way):
        yield "R ∪ ∅ = R" if EmptySet() == R4 else "R ∪ R = R"
    elif result == other:
        yield "R ∪ ε = R where R matches ε"
    elif isinstance(result, Star):
        yield "RR* ∪ ε = R*" if other == Concatenation(result.R1, result) else "R*R ∪ ε = R*"


def _diagram(delta: GNFA[Tagged], states: Mapping[Tagged, State], name: Mapping[Tagged, str]) -> Block:
    pairs = [pair for pair in product(states, states) if pair in delta and delta[pair] != EmptySet()]
    arrows = [(p, str(delta[p, r]), r) for p, r in pairs]
    listed: list[Block] = ["The GNFA's arrows:", Expressions([(f"δ({name[p]}, {name[r]}) =", R) for p, R, r in arrows])]
    edges = [(states[p], R, states[r]) for p, R, r in arrows]
    G = NFA.from_edges(edges, states[START], [states[ACCEPT]], states={states[p] for p, _ in delta})
    return Diagram(Listing.of(G), listed if arrows else ["The GNFA has no arrows."], caption="", has_expressions=True)
