"""Union, concatenation, star, reversal, complement and intersection have the languages that their names say."""

import z3
from z3 import Implies

from refimpl import textbook
from refimpl.textbook import (
    operations,
)

from .. import theorems
from ..trusted.facts import Fact
from ..trusted.objects import constant
from ..trusted.proof import Call, End, Proof
from ..trusted.terms import (
    EPSILON,
    Label,
    Machine,
    State,
    Term,
    Word,
    all_of,
    equal,
    exists,
    forall,
    nil,
    shape_of,
    snoc,
    subset,
    unwind,
)
from ..trusted.theory import (
    CAT,
    OCCURS,
    UNWIND,
    WORDS,
    cat,
    concatenated,
    is_machine,
    language,
    runs,
    starred,
    words_over,
)
from . import directly, given_machines, machines, proves

ONE = z3.IntVal(1)
TWO = z3.IntVal(2)
START = constant((0, "start"))


@proves(textbook.union)
def _union(call: Call) -> None:
    A, B = call.arguments
    facts = given_machines(call)
    for end in call.run(*facts):
        run = runs(end.value)
        here = end.proof

        def is_in_one(w: Term, q: Term) -> Term:
            in_A = (q[0] == 1) & runs(A)(w, q[1])
            in_B = (q[0] == 2) & runs(B)(w, q[1])
            return (equal(q, START) & (w == nil)) | in_A | in_B

        sound = here.by_induction("a run is A's or B's", run, is_in_one, *facts, runs(A).rules, runs(B).rules)
        end.follows_from(sound, _embeds(end, A, ONE, *facts), _embeds(end, B, TWO, *facts))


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


@proves(textbook.concatenate)
def _concatenate(call: Call) -> None:
    A, B = call.arguments
    facts = given_machines(call)
    for end in call.run(*facts):

        def is_in_one(w: Term, q: Term) -> Term:
            return ((q[0] == 1) & runs(A)(w, q[1])) | ((q[0] == 2) & _splits(language(A), B, w, q[1]))

        rules = runs(A).rules, runs(B).rules, CAT
        sound = end.proof.by_induction("a run is A's, then B's", runs(end.value), is_in_one, *facts, *rules)
        whole = _follows(end, language(A), B, TWO, _embeds(end, A, ONE, *facts), *facts)
        end.follows_from(sound, whole)


@proves(textbook.star)
def _star(call: Call) -> None:
    (A,) = call.arguments
    facts = given_machines(call)
    many = starred(language(A))
    for end in call.run(*facts):
        run = runs(end.value)
        L = language(end.value)

        def is_in_a_piece(w: Term, q: Term) -> Term:
            return (equal(q, START) & (w == nil)) | ((q[0] == 1) & _splits(many, A, w, q[1]))

        sound = end.proof.by_induction(
            "a run is in a piece", run, is_in_a_piece, *facts, runs(A).rules, many.rules, CAT
        )
        empty = end.proof.show("ε is accepted", L(nil), run.rules)
        whole = end.proof.by_induction("L* is accepted", many, L, empty, _follows(end, L, A, ONE, *facts))
        end.follows_from(sound, whole, many.rules)


def star_unfolds(proof: Proof, L: Term) -> Fact:
    """A word of L* is empty, or is a shorter one and then a word of L."""
    many = starred(L)

    def unfolds(w: Term) -> Term:
        return (w == nil) | exists([Word, Word], lambda u, v: all_of(cat(u, v) == w, v != nil, many(u), L(v)))

    forth = proof.by_induction("L* unfolds", many, lambda w: many(w) & unfolds(w), many.rules, CAT)
    return proof.show("L* is its unfolding", forall([Word], lambda w: many(w) == unfolds(w)), forth, many.rules)


@proves(theorems.star_has_any_number_in_turn)
def _star_has_any_number_in_turn(call: Call) -> None:
    for end in call.run(quiet=True):
        end.follows_from(star_unfolds(call.proof, language(call.arguments[0])), end.promised)


@proves(textbook.reverse)
def _reverse(call: Call) -> None:
    facts = given_machines(call)
    for end in call.run(*facts):
        _is_reversed(end, call.arguments[0], facts)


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
    end.follows_from(sound, whole, starts, begins, back)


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


@proves(textbook.complement)
def _complement(call: Call) -> None:
    (D,) = call.arguments
    is_dfa = is_machine(D)
    over, over_means = words_over(D.Sigma)
    for end in call.run(is_dfa):
        C = end.value
        here = end.proof
        forth = here.by_induction("D's runs are its own", runs(D), runs(C), runs(C).rules)
        back = here.by_induction("its runs are D's", runs(C), runs(D), runs(D).rules)
        end.follows_from(forth, back, *has_one_run(call.proof, D, is_dfa, over, over_means))


@proves(theorems.complement_has_the_other_words)
def _complement_has_the_other_words(call: Call) -> None:
    Sigma = call.arguments[0].Sigma
    over, means = words_over(Sigma)
    directly(call, call.proof.by_induction("Σ*", WORDS, lambda w: over(w) == subset(w, Sigma), means, OCCURS))


@proves(textbook.intersect)
def _intersect(call: Call) -> None:
    A, B = call.arguments
    facts = given_machines(call)
    for end in call.run(*facts):
        _runs_both(end, A, B, constant(operations.Dead.DEAD), *facts)


def _runs_both(end: End, A: Machine, B: Machine, dead: Term, *facts: Fact) -> None:
    C = end.value
    here = end.proof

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
    end.follows_from(sound, whole, *facts)
