"""Lemma 1.55, worked as in Examples 1.56 and 1.58: the NFA of each subexpression, from the leaves up."""

from collections.abc import Iterator
from functools import reduce
from itertools import groupby, islice

from ..confirmed import tags
from ..messages import InputError
from ..notation.listing import Listing
from ..notation.names import State, speller
from ..textbook import NFA, Concatenation, EmptyWord, Regex, Star, Symbol, Union, from_regex
from .blocks import Block, Diagram, Expressions, Handout, prose, table_of

MAX_PARTS = 60
Place = tuple[int, ...]  # The way down to a subexpression: 1 for a first operand, and 2 for a second.


def _parts(R: Regex, place: Place = ()) -> Iterator[tuple[Place, Regex]]:
    """Each subexpression, after its operands."""
    if isinstance(R, Union | Concatenation | Star):
        yield from _parts(R.R1, (*place, 1))
    if isinstance(R, Union | Concatenation):
        yield from _parts(R.R2, (*place, 2))
    yield place, R


def regrouped(R: Regex) -> Regex:
    """The expression as the book builds it: a run of symbols is one word, and then all is joined from the left."""
    if isinstance(R, Star):
        return Star(regrouped(R.R1))
    if not isinstance(R, Union | Concatenation):
        return R
    operands = list(map(regrouped, _operands(R, type(R))))
    if isinstance(R, Union):
        return reduce(Union, operands)
    words: list[Regex] = []
    for is_word, run in groupby(operands, lambda operand: isinstance(operand, Symbol)):
        parts = list(run)
        words += [reduce(Concatenation, parts)] if is_word else parts
    return reduce(Concatenation, words)


def _operands(R: Regex, operator: type) -> list[Regex]:
    """What a chain of one operator joins, however it is bracketed."""
    if isinstance(R, Union | Concatenation) and isinstance(R, operator):
        return _operands(R.R1, operator) + _operands(R.R2, operator)
    return [R]


def fits(R: Regex) -> bool:
    return len(list(islice(_parts(R), MAX_PARTS + 1))) <= MAX_PARTS


def handout(R: Regex) -> Handout:
    if not fits(R):
        raise InputError(
            f"this is worked for up to {MAX_PARTS} symbols and operators, with repeats written out",
            "give a shorter expression, or see just its NFA with refimpl show",
        )
    states = [f"q{i}" for i in range(len(from_regex(R).Q))]
    return Handout("From an expression to an NFA: Lemma 1.55, step by step", list(blocks(R)), states)


def blocks(R: Regex) -> Iterator[Block]:
    """The steps of the construction. A state has the name in each small NFA that it will have in the last."""
    R = regrouped(R)
    name = {place: f"q{i}" for i, place in enumerate(sorted(map(tags, from_regex(R).Q)))}
    yield Expressions([("R =", str(R))])
    yield prose(
        "Start with an NFA for each symbol. Then each operator makes one NFA from those of its operands, which keep"
        " their states and arrows. The last is the NFA for $R$."
    )
    built: dict[Place, tuple[str, NFA[State]]] = {}
    for i, (place, part) in enumerate(_parts(R), 1):
        N = from_regex(part)
        own = {q: name[place + tags(q)] for q in N.Q}
        edges = [(own[q], a, own[r]) for q, a, r in N.edges()]
        named = NFA[State].from_edges(edges, own[N.q0], [own[q] for q in N.F], states=own.values())
        built[place] = f"N{i}", named
        operands = [built[below] for below in [(*place, 1), (*place, 2)] if below in built]
        yield Expressions([(f"N{i} for", str(part))])
        if not isinstance(part, Symbol):
            yield _how(part, named, operands)
        listing = Listing.of(named)
        yield Diagram(listing, table_of(listing), caption="")


def _how(part: Regex, N: NFA[State], operands: list[tuple[str, NFA[State]]]) -> Block:
    if not operands:
        return "One state, which accepts." if isinstance(part, EmptyWord) else "One state, which does not accept."
    name = speller(N.Q)
    first, N1 = operands[0]
    second, N2 = operands[-1]
    if isinstance(part, Union):
        return prose(
            "Union of $%$ and $%$: a new start state, $%$, has ε-moves to $%$ and $%$.",
            first,
            second,
            N.q0,
            N1.q0,
            N2.q0,
        )
    if isinstance(part, Star):
        star = "Star of $%$: a new start state, $%$, accepts. Each accepting state has an ε-move to the old start, $%$."
        return prose(star, first, N.q0, N1.q0)
    joined = "Concatenation of $%$ and $%$: each accepting state of $%$, $%$, gets an ε-move to $%$"
    return prose(joined + ", and no longer accepts.", first, second, first, name(N1.F), N2.q0)
