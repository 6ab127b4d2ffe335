"""Union, concatenation, star, reversal, complement and intersection have the languages that their names say."""

from collections.abc import Iterator
from dataclasses import replace
from functools import reduce

import z3
from z3 import Implies

import refimpl
from refimpl import DFA, NFA
from refimpl.textbook import operations

from ..trusted.expressions import constant
from ..trusted.proof import End, Proof
from ..trusted.statements import Contract, Contracts
from ..trusted.terms import (
    EPSILON,
    Int,
    Label,
    Machine,
    State,
    Table,
    Term,
    Word,
    all_of,
    combine,
    equal,
    exists,
    forall,
    nil,
    shape_of,
    snoc,
    such_that,
)  # fmt: skip
from ..trusted.theory import (
    CAT,
    UNWIND,
    WORDS,
    Described,
    Fact,
    any_machine,
    cat,
    concatenated,
    language,
    runs,
    starred,
    unwind,
    words_over,
)  # fmt: skip
from . import machines

Tagged = (Int, State)
ONE = z3.IntVal(1)
TWO = z3.IntVal(2)
START = constant((0, "start"))


def union(N1: Term, N2: Term) -> Contract:
    return Contract(Described(lambda w: language(N1)(w) | language(N2)(w)))


def concatenate(N1: Term, N2: Term) -> Contract:
    return Contract(Described(concatenated(language(N1), language(N2))))


def star(N1: Term) -> Contract:
    return Contract(Described(starred(language(N1))))


def _tagged(i: Term, N: Machine) -> Contract:
    def tagged(S: Term) -> Term:
        return such_that(Tagged, lambda q: (q[0] == i) & S(q[1]))

    Q = tagged(N.Q)
    keys = such_that((Tagged, Label), lambda key: Q(key[0]) & (N.Sigma(key[1]) | (key[1] == EPSILON)))
    delta = Table(keys, lambda key: tagged(lambda r: N.arrow(key[0][1], key[1], r)))
    return Contract(Machine(NFA, Q, N.Sigma, delta, (i, N.q0), tagged(N.F)))


def tags_keep_machines_apart(proof: Proof) -> None:
    i = z3.Int("i")
    for kind in DFA, NFA:
        N, is_machine = any_machine(kind)
        for end in proof.run(operations._tagged, [i, N], is_machine, contracts=machines.CONTRACTS):
            end.returns(_tagged(i, N).result, is_machine)


def _built(proof: Proof, function: Term, *given: tuple[Machine, Fact]) -> Iterator[tuple[End, Term]]:
    """The operations see their arguments only through `_tagged`, so what holds of NFAs holds of DFAs."""
    facts = [fact for _, fact in given]
    hidden = {Described(language(N)): N for N, _ in given}
    contracts: Contracts = {**machines.CONTRACTS, operations._tagged: lambda i, N: _tagged(i, hidden[N])}
    for end in proof.run(function, list(hidden), *facts, contracts=contracts):
        Sigma = reduce(lambda A, B: combine(A, B, z3.Or), [N.Sigma for N, _ in given])
        end.returns(replace(end.value, Sigma=Sigma), *facts)
        yield end, facts


def union_has_either_language(proof: Proof) -> None:
    A, is_A = any_machine(NFA)
    B, is_B = any_machine(NFA)
    for end, facts in _built(proof, refimpl.union, (A, is_A), (B, is_B)):
        run = runs(end.value)
        here = end.proof

        def is_in_one(w: Term, q: Term) -> Term:
            in_A = (q[0] == 1) & runs(A)(w, q[1])
            in_B = (q[0] == 2) & runs(B)(w, q[1])
            return (equal(q, START) & (w == nil)) | in_A | in_B

        sound = here.by_induction("a run is A's or B's", run, is_in_one, *facts, runs(A).rules, runs(B).rules)
        end.returns(union(A, B).result, sound, _embeds(end, A, ONE, *facts), _embeds(end, B, TWO, *facts))


def _embeds(end: End, N: Machine, tag: Term, *facts: Fact) -> Fact:
    run = runs(end.value)
    return end.proof.by_induction("its runs are there", runs(N), lambda w, q: run(w, (tag, q)), run.rules, *facts)


def _follows(end: End, first: Term, N: Machine, tag: Term, *facts: Fact) -> Fact:
    """After any word of the language `first`, N's runs are there."""
    run = runs(end.value)

    def P(v: Term, q: Term) -> Term:
        return forall([Word], lambda u: Implies(first(u), run(cat(u, v), (tag, q))))

    return end.proof.by_induction("its runs follow on", runs(N), P, run.rules, CAT, *facts)


def _splits(first: Term, N: Machine, w: Term, q: Term) -> Term:
    return concatenated(first, lambda v: runs(N)(v, q))(w)


def concatenate_has_both_in_turn(proof: Proof) -> None:
    A, is_A = any_machine(NFA)
    B, is_B = any_machine(NFA)
    for end, facts in _built(proof, refimpl.concatenate, (A, is_A), (B, is_B)):

        def is_in_one(w: Term, q: Term) -> Term:
            return ((q[0] == 1) & runs(A)(w, q[1])) | ((q[0] == 2) & _splits(language(A), B, w, q[1]))

        rules = runs(A).rules, runs(B).rules, CAT
        sound = end.proof.by_induction("a run is A's, then B's", runs(end.value), is_in_one, *facts, *rules)
        whole = _follows(end, language(A), B, TWO, _embeds(end, A, ONE, *facts), *facts)
        end.returns(concatenate(A, B).result, sound, whole)


def star_has_any_number_in_turn(proof: Proof) -> None:
    A, is_A = any_machine(NFA)
    many = starred(language(A))
    for end, facts in _built(proof, refimpl.star, (A, is_A)):
        run = runs(end.value)
        L = language(end.value)

        def is_in_a_piece(w: Term, q: Term) -> Term:
            return (equal(q, START) & (w == nil)) | ((q[0] == 1) & _splits(many, A, w, q[1]))

        sound = end.proof.by_induction(
            "a run is in a piece", run, is_in_a_piece, *facts, runs(A).rules, many.rules, CAT
        )
        empty = end.proof.show("ε is accepted", L(nil), run.rules)
        whole = end.proof.by_induction("L* is accepted", many, L, empty, _follows(end, L, A, ONE, *facts))
        end.returns(star(A).result, sound, whole, many.rules)


def reverse_has_each_word_backwards(proof: Proof) -> None:
    A, is_A = any_machine(NFA)
    for end, facts in _built(proof, refimpl.reverse, (A, is_A)):
        _is_reversed(end, A, facts)


def _is_reversed(end: End, A: Machine, facts: list[Fact]) -> None:
    """A run of A to q, and a run of the result to q, meet in the middle of a word."""
    run = runs(end.value)
    L = language(end.value)
    here = end.proof

    def completes_A(w: Term, q: Term) -> Term:
        meets = forall([Word], lambda u: Implies(runs(A)(u, q[1]), language(A)(unwind(u, w))))
        return (equal(q, START) & (w == nil)) | ((q[0] == 1) & meets)

    def completes_result(u: Term, q: Term) -> Term:
        return forall([Word], lambda w: Implies(run(w, (ONE, q)), L(unwind(w, u))))

    def undoes(w: Term) -> Term:
        return forall([Word], lambda u: unwind(nil, unwind(u, w)) == unwind(w, u))

    sound = here.by_induction("its runs complete A's", run, completes_A, runs(A).rules, UNWIND, *facts)
    whole = here.by_induction("A's runs complete its own", runs(A), completes_result, run.rules, UNWIND, *facts)
    twice = here.by_induction("reversing twice", WORDS, undoes, UNWIND)
    starts = here.show(
        "it starts in F", forall([State], lambda q: Implies(A.F(q), run(nil, (ONE, q)))), run.rules, *facts
    )
    begins = here.show("A starts", runs(A)(nil, A.q0), runs(A).rules)
    back = here.show("back", forall([Word], lambda w: unwind(nil, unwind(nil, w)) == w), twice, UNWIND)
    end.returns(Described(lambda w: language(A)(unwind(nil, w))), sound, whole, starts, begins, back)


def has_one_run(proof: Proof, D: Machine, is_dfa: Fact, over: Term, over_means: Fact) -> tuple[Fact, Fact, Fact]:
    """A DFA has at most one run on a word; and has one, which ends in Q, just if the word is over Σ."""
    run = runs(D)
    S = shape_of(D.q0)
    before = machines.run_before(proof, D, is_dfa)

    def is_unique(w: Term) -> Term:
        return forall([S, S], lambda p, q: Implies(run(w, p) & run(w, q), equal(p, q)))

    def has_run(w: Term) -> Term:
        return over(w) == exists([S], lambda q: run(w, q))

    in_Q = proof.by_induction("runs stay in Q", run, lambda w, q: D.Q(q), is_dfa)
    unique = proof.by_induction("one run at most", WORDS, is_unique, before)
    some = proof.by_induction("a run on each word", WORDS, has_run, before, in_Q, run.rules, over_means, is_dfa)
    return unique, some, in_Q


def complement_has_the_other_words(proof: Proof) -> None:
    D, is_dfa = any_machine(DFA)
    over, over_means = words_over(D.Sigma)
    for end in proof.run(refimpl.complement, [D], is_dfa):
        C = end.value
        here = end.proof
        end.returns(replace(C, kind=DFA, Sigma=D.Sigma))
        forth = here.by_induction("D's runs are its own", runs(D), runs(C), runs(C).rules)
        back = here.by_induction("its runs are D's", runs(C), runs(D), runs(D).rules)
        claim = forall([Word], lambda w, C=C: language(C)(w) == (over(w) & ~language(D)(w)))
        here.show("its language is Σ* − L(D)", claim, forth, back, *has_one_run(proof, D, is_dfa, over, over_means))


def intersect_has_the_common_words(proof: Proof) -> None:
    A, is_A = any_machine(DFA)
    B, is_B = any_machine(DFA)
    dead = constant(operations.Dead.DEAD)
    for end in proof.given(~A.Q(dead), ~B.Q(dead)).run(refimpl.intersect, [A, B], is_A, is_B):
        _runs_both(end, A, B, dead, is_A, is_B)


def _runs_both(end: End, A: Machine, B: Machine, dead: Term, *facts: Fact) -> None:
    C = end.value
    here = end.proof
    end.returns(replace(C, kind=DFA, Sigma=combine(A.Sigma, B.Sigma, z3.Or)))

    def is_a_pair(w: Term, pair: Term) -> Term:
        p, q = pair
        return equal(pair, (dead, dead)) | all_of(runs(A)(w, p), runs(B)(w, q))

    def moves(p: Term, q: Term, a: Term, r: Term, s: Term) -> Term:
        return Implies(A.arrow(p, a, r) & B.arrow(q, a, s), C.arrow((p, q), a, (r, s)) & (a != EPSILON))

    def goes_on(w: Term, p: Term, q: Term, a: Term, r: Term, s: Term) -> Term:
        return Implies(all_of(runs(C)(w, (p, q)), A.arrow(p, a, r), B.arrow(q, a, s)), runs(C)(snoc(w, a), (r, s)))

    def has_pairs(w: Term) -> Term:
        return forall([State, State], lambda p, q: Implies(runs(A)(w, p) & runs(B)(w, q), runs(C)(w, (p, q))))

    sound = here.by_induction("its run is both runs", runs(C), is_a_pair, runs(A).rules, runs(B).rules, *facts)
    before = [machines.run_before(here, D, fact) for D, fact in zip((A, B), facts, strict=True)]
    goes = here.show("it moves as both do", forall([State, State, Label, State, State], moves), *facts)
    extends = here.show(
        "its run goes on", forall([Word, State, State, Label, State, State], goes_on), goes, runs(C).rules
    )
    starts = here.show("it starts as both do", runs(C)(nil, (A.q0, B.q0)), runs(C).rules)
    whole = here.by_induction("both runs are its run", WORDS, has_pairs, *before, starts, extends)
    claim = forall([Word], lambda w: language(C)(w) == (language(A)(w) & language(B)(w)))
    here.show("its language is L(D1) ∩ L(D2)", claim, sound, whole, *facts)
