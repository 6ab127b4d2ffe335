"""`matches` and `from_regex` both agree with Definition 1.52, by induction on the expression."""

import z3
from z3 import Implies

from refimpl import textbook
from refimpl.textbook import (
    Concatenation,
    Star,
    Symbol,
    expressions,
)

from .. import theorems
from ..trusted import contracts, theory
from ..trusted.contracts import POSITIONS, match_ends
from ..trusted.facts import Fact, Inductive
from ..trusted.loops import Grows, Locals, Loop
from ..trusted.proof import Call, End, Proof
from ..trusted.terms import (
    CASES,
    Int,
    Re,
    Term,
    Word,
    all_of,
    exists,
    forall,
    has_sort,
    is_case,
    nil,
    parts_of,
    snoc,
    subset,
    such_that,
)
from ..trusted.theory import (
    CAT,
    HAS_SYMBOLS,
    PREFIX,
    SPELLS,
    WORDS,
    Denoted,
    W,
    cat,
    defined,
    prefix,
    runs,
    spells,
    starred,
)
from . import directly, proves
from .operations import star_unfolds


def _slices(proof: Proof) -> tuple[Fact, Fact]:
    """A slice lies within the word, and splits wherever what it spells does."""

    def is_within(u: Term) -> Term:
        return forall([Int, Int], lambda i, j: Implies(spells(i, u, j), all_of(i >= 0, i <= j, j <= W.length)))

    def splits(v: Term) -> Term:
        def at(i: Term, u: Term, j: Term) -> Term:
            return spells(i, cat(u, v), j) == exists([Int], lambda k: spells(i, u, k) & spells(k, v, j))

        return forall([Int, Word, Int], at)

    within = proof.by_induction("slices are within the word", WORDS, is_within, SPELLS)
    return within, proof.by_induction("slices split", WORDS, splits, SPELLS, CAT, within)


def _taken_apart(R: Term) -> tuple[Term, ...]:
    """One of the six cases, and its parts."""
    (case,) = [case for case in CASES if z3.is_true(is_case(R, case))]
    return case, *parts_of(R, case)


@proves(textbook.Regex.matches)
def _matches(call: Call) -> None:
    def is_prefix(u: Term) -> Term:
        return forall([Int], lambda j: spells(0, u, j) == (POSITIONS(j) & (u == prefix(j))))

    directly(call, call.proof.by_induction("a slice from 0 is a prefix", WORDS, is_prefix, SPELLS, PREFIX), PREFIX)


@proves(expressions.ends)
def _ends(call: Call) -> None:
    R, _, starts = call.arguments
    if not has_sort(R, Re):
        return
    within, split = _slices(call.proof)
    case, *parts = _taken_apart(R)
    if case is not Star:
        for end in call.run(within):
            claim = contracts.same(end.value, match_ends(theory.unfolded(case, *parts), starts))
            shown = end.proof.show("the ends, by the definition", claim, split if case is Concatenation else SPELLS)
            end.follows_from(shown, defined(case, *parts))
        return
    piece = Denoted(*parts)
    many = starred(piece)

    def invariant(now: Locals) -> dict[str, Term]:
        followed = such_that(Int, lambda i: now.reached(i) & ~now.frontier(i))
        return {
            "the starts and the frontier are reached": subset(starts, now.reached) & subset(now.frontier, now.reached),
            "within the word": subset(now.reached, POSITIONS),
            "pieces lead there": subset(now.reached, match_ends(many, starts)),
            "pieces are followed": subset(match_ends(piece, followed), now.reached),
        }

    loop = Loop(
        invariant,
        Grows("reached", "frontier"),
        starts={"pieces lead there": [SPELLS, many.rules]},
        keeps={"pieces lead there": [_more(call.proof, many, piece, split)]},
    )
    for end in call.run(within, loops={"while frontier": loop}):
        end.follows_from(_stays(end, many, split))


def _more(proof: Proof, many: Inductive, piece: Denoted, split: Fact) -> Fact:
    def is_longer(i: Term, u: Term, j: Term, v: Term, k: Term) -> Term:
        both = all_of(many(u), spells(i, u, j), piece(v), spells(j, v, k))
        return Implies(both, many(cat(u, v)) & spells(i, cat(u, v), k))

    return proof.show("one more piece", forall([Int, Word, Int, Word, Int], is_longer), split, many.rules)


def _stays(end: End, many: Term, split: Fact) -> Fact:
    def P(u: Term) -> Term:
        return forall([Int, Int], lambda i, j: Implies(end.value(i) & spells(i, u, j), end.value(j)))

    return end.proof.by_induction("no pieces lead out", many, P, split, SPELLS)


@proves(theorems.matches_follows_the_definition)
def _matches_follows_the_definition(call: Call) -> None:
    case, *parts = _taken_apart(call.arguments[0])
    directly(call, star_unfolds(call.proof, Denoted(*parts)) if case is Star else defined(case, *parts))


@proves(textbook.from_regex)
def _from_regex(call: Call) -> None:
    (R,) = call.arguments
    for end in call.run(HAS_SYMBOLS):
        N = end.value
        end.follows_from(defined(*_taken_apart(R)))
        if N.language:  # It was made by a regular operation.
            continue
        (a,) = parts_of(R, Symbol)

        def is_short(w: Term, q: Term, N: Term = N, a: Term = a) -> Term:
            return z3.If(q[0] == N.q0[0], w == nil, w == snoc(nil, a))

        short = end.proof.by_induction("its runs are short", runs(N), is_short, HAS_SYMBOLS)
        end.follows_from(short, runs(N).rules, HAS_SYMBOLS)
