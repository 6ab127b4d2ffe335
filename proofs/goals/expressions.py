"""`matches` and `from_regex` both agree with Definition 1.52, by induction on the expression."""

import z3
from z3 import Implies

import refimpl
from refimpl.textbook import expressions

from ..trusted.proof import End, Proof
from ..trusted.statements import Contract, Contracts, Loop
from ..trusted.terms import (
    Int,
    Set,
    Term,
    Unsupported,
    Word,
    all_of,
    any_relation,
    any_set,
    exists,
    forall,
    members,
    nil,
    snoc,
    subset,
    such_that,
)  # fmt: skip
from ..trusted.theory import (
    A_SYMBOL,
    CAT,
    PREFIX,
    SPELLS,
    THE_WORD,
    WORDS,
    Described,
    Fact,
    Language,
    Part,
    W,
    a_symbol,
    cat,
    prefix,
    regex_cases,
    runs,
    spells,
)  # fmt: skip
from . import machines, operations

POSITIONS = such_that(Int, lambda i: (i >= 0) & (i <= W.length))


def _language_of_part(R: Term) -> Language:
    """The hypothesis of the induction is only about the parts, and so the recursion ends."""
    if not isinstance(R, Part):
        raise Unsupported("the recursion is not on a part of the expression")
    return R.language


def _ends(L: Language, starts: Set) -> Set:
    return such_that(Int, lambda j: exists([Int, Word], lambda i, u: all_of(starts(i), L(u), spells(i, u, j))))


def ends(R: Term, w: Term, starts: Term) -> Contract:
    return Contract(_ends(_language_of_part(R), members(starts)), subset(starts, POSITIONS) & (w is W))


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


def matches_follows_the_definition(proof: Proof) -> None:
    within, split = _slices(proof)
    for R, L in regex_cases():
        _ends_are_right(proof, R, L, within, split)

    def is_prefix(u: Term) -> Term:
        return forall([Int], lambda j: spells(0, u, j) == (POSITIONS(j) & (u == prefix(j))))

    whole = proof.by_induction("a slice from 0 is a prefix", WORDS, is_prefix, SPELLS, PREFIX)
    any_regex = Part(any_relation(Word))
    for end in proof.run(refimpl.Regex.matches, [any_regex, W], PREFIX, contracts={expressions.ends: ends}):
        end.returns(any_regex.language(THE_WORD), whole, PREFIX)


def _ends_are_right(proof: Proof, R: Term, L: Term, within: Fact, split: Fact) -> None:
    starts = any_set(Int, "set")
    result = _ends(L, starts)

    def invariant(now: Term) -> dict[str, Term]:
        followed = such_that(Int, lambda i: now.reached(i) & ~now.frontier(i))
        return {
            "the starts and the frontier are reached": subset(starts, now.reached) & subset(now.frontier, now.reached),
            "within the word": subset(now.reached, POSITIONS),
            "pieces lead there": subset(now.reached, result),
            "pieces are followed": subset(_ends(R.R1.language, followed), now.reached),
        }

    is_star = isinstance(R, refimpl.Star)
    loops = {"while frontier": Loop(invariant, ("reached", POSITIONS, "frontier"))}
    hints = (
        {"starts with: pieces lead": [SPELLS, L.rules], "keeps: pieces lead": [_more(proof, L, R, split)]}
        if is_star
        else {}
    )
    here = proof.given(subset(starts, POSITIONS))
    for end in here.run(
        expressions.ends, [R, W, starts], within, contracts={expressions.ends: ends}, loops=loops, hints=hints
    ):
        if is_star:
            end.returns(result, _stays(end, L, split))
        else:
            end.returns(result, split if isinstance(R, refimpl.Concatenation) else SPELLS)


def _more(proof: Proof, many: Term, R: Term, split: Fact) -> Fact:
    def is_longer(i: Term, u: Term, j: Term, v: Term, k: Term) -> Term:
        both = all_of(many(u), spells(i, u, j), R.R1.language(v), spells(j, v, k))
        return Implies(both, many(cat(u, v)) & spells(i, cat(u, v), k))

    return proof.show("one more piece", forall([Int, Word, Int, Word, Int], is_longer), split, many.rules)


def _stays(end: End, many: Term, split: Fact) -> Fact:
    def P(u: Term) -> Term:
        return forall([Int, Int], lambda i, j: Implies(end.value(i) & spells(i, u, j), end.value(j)))

    return end.proof.by_induction("no pieces lead out", many, P, split, SPELLS)


def from_regex_has_the_language(proof: Proof) -> None:
    contracts: Contracts = {
        **machines.CONTRACTS,
        refimpl.union: operations.union,
        refimpl.concatenate: operations.concatenate,
        refimpl.star: operations.star,
        refimpl.from_regex: lambda R: Contract(Described(_language_of_part(R))),
    }
    for R, L in regex_cases():
        for end in proof.run(refimpl.from_regex, [R], A_SYMBOL, contracts=contracts):
            if isinstance(end.value, Described):
                end.returns(Described(L))
                continue
            N = end.value

            def is_short(w: Term, q: Term, N: Term = N) -> Term:
                return z3.If(q[0] == N.q0[0], w == nil, w == snoc(nil, a_symbol))

            short = end.proof.by_induction("its runs are short", runs(N), is_short, A_SYMBOL)
            end.returns(Described(L), short, runs(N).rules, A_SYMBOL)
