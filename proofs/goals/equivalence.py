"""`counterexample`: None just when the languages are equal, and otherwise the least word in just one."""

from functools import cache

import z3
from z3 import Implies

from refimpl import textbook

from ..trusted.contracts import meets_F
from ..trusted.facts import Fact
from ..trusted.loops import Grows, Locals, Loop
from ..trusted.proof import Call, End, Proof
from ..trusted.terms import (
    Label,
    Machine,
    Subset,
    Term,
    Word,
    all_of,
    alphabetical,
    combine,
    equal,
    exists,
    forall,
    nil,
    snoc,
    subset,
    such_that,
)
from ..trusted.theory import (
    ALPHABETICAL,
    LESS,
    WORDS,
    language,
    less,
    named,
    words_over,
)
from . import proves
from .subsets import AboutNFA, progress

Pair = (Subset, Subset)
Entry = (Pair, Word)


def _order(proof: Proof) -> tuple[Fact, Fact, Fact]:
    """`less` is transitive and irreflexive, and a word comes before its extensions."""

    def is_transitive(w: Term) -> Term:
        return forall([Word, Word], lambda u, v: Implies(less(u, v) & less(v, w), less(u, w)))

    def is_shorter(w: Term) -> Term:
        return forall([Label], lambda a: less(w, snoc(w, a)))

    return (
        proof.by_induction("less is transitive", WORDS, is_transitive, LESS, ALPHABETICAL, _cases(proof)),
        proof.by_induction("less is irreflexive", WORDS, lambda w: ~less(w, w), LESS, ALPHABETICAL),
        proof.by_induction("w is less than wa", WORDS, is_shorter, LESS),
    )


def _cases(proof: Proof) -> Fact:
    """What it takes to be less than wb."""

    def is_less(u: Term, w: Term, b: Term) -> Term:
        earlier = exists([Word, Label], lambda v, a: (u == snoc(v, a)) & (less(v, w) | ((v == w) & alphabetical(a, b))))
        return Implies(less(u, snoc(w, b)), (u == nil) | earlier)

    return proof.by_induction(
        "less than wb", WORDS, lambda u: forall([Word, Label], lambda w, b: is_less(u, w, b)), LESS
    )


class _Search:
    def __init__(self, proof: Proof, M: Machine, N: Machine) -> None:
        self.proof = proof
        self.A = AboutNFA(M)
        self.B = AboutNFA(N)
        self.Sigma = combine(self.A.N.Sigma, self.B.N.Sigma, z3.Or)
        self.over, self.over_means = words_over(self.Sigma)
        self.transitive, _, self.extends = _order(proof)
        self.bases, self.steps = zip(self.A.read_follows_runs(proof), self.B.read_follows_runs(proof), strict=True)
        self.agrees, self.agrees_means = named([Pair], lambda P: meets_F(M, P[0]) == meets_F(N, P[1]))
        self.pairs = such_that(Pair, lambda P: subset(P[0], self.A.N.Q) & subset(P[1], self.B.N.Q))

    def pair(self, w: Term) -> Term:
        return self.A.ends(w), self.B.ends(w)

    def always(self, now: Locals) -> dict[str, Term]:
        """The invariant of both loops. In the inner one, the pair at hand has been followed only on what is done."""
        seen = now.seen
        todo = now.todo

        def is_followed(P: Term, a: Term) -> Term:
            is_due = True if now.done is None else Implies(equal(P, (now.R1, now.R2)), now.done(a))
            target = self.A.read(P[0], a), self.B.read(P[1], a)
            return Implies(all_of(_is_finished(now, P), self.Sigma(a), is_due), seen(target))

        def is_least(P: Term, w: Term, u: Term) -> Term:
            return Implies(all_of(todo((P, w)), self.over(u), equal(self.pair(u), P)), ~less(u, w))

        def is_sorted(x: Term, y: Term) -> Term:
            return Implies(all_of(todo(x), todo(y), todo.ahead(x, y)), less(x[1], y[1]))

        def is_entry(P: Term, w: Term) -> Term:
            return Implies(todo((P, w)), all_of(seen(P), equal(P, self.pair(w)), self.over(w)))

        return {
            "the start is seen": seen(self.pair(nil)),
            "within bounds": subset(seen, self.pairs),
            "each word leads to its pair": forall([Pair, Word], is_entry),
            "finished pairs agree": forall([Pair], lambda P: Implies(_is_finished(now, P), self.agrees(P))),
            "symbols are followed": forall([Pair, Label], is_followed),
            "each word is its pair's least": forall([Pair, Word, Word], is_least),
            "the queue is sorted": forall([Entry, Entry], is_sorted),
        }

    def outer(self, now: Locals) -> dict[str, Term]:
        def is_close(x: Term, y: Term, u: Term, a: Term) -> Term:
            return Implies(all_of(now.todo(x), now.todo(y), (y[1] == u) | less(y[1], u)), less(x[1], snoc(u, a)))

        return self.always(now) | {"the queue spans one symbol": forall([Entry, Entry, Word, Label], is_close)}

    def inner(self, now: Locals) -> dict[str, Term]:
        w = now.w

        def is_passed(u: Term, a: Term) -> Term:
            """The search has tried the word ua."""
            return less(u, w) | ((u == w) & now.done(a))

        def is_seen(u: Term, a: Term) -> Term:
            return Implies(all_of(self.over(u), self.Sigma(a), is_passed(u, a)), now.seen(self.pair(snoc(u, a))))

        def is_behind(x: Term, u: Term, a: Term) -> Term:
            is_to_come = less(w, u) | all_of(u == w, self.Sigma(a), ~now.done(a))
            return Implies(now.todo(x) & is_to_come, less(x[1], snoc(u, a)))

        return self.always(now) | {
            "progress": progress(now, "seen"),
            "words that were tried are seen": forall([Word, Label], is_seen),
            "the queue is after w": forall([Entry], lambda x: Implies(now.todo(x), less(w, x[1]))),
            "the queue is before what is to come": forall([Entry, Word, Label], is_behind),
        }

    def below_the_queue(self, now: Locals, invariant: list[Term]) -> Fact:
        """A word that is less than all in the queue leads to a finished pair."""

        def P(u: Term) -> Term:
            is_below = forall([Entry], lambda x: Implies(now.todo(x), less(u, x[1])))
            return Implies(self.over(u) & is_below, _is_finished(now, self.pair(u)))

        facts = self.over_means, self.transitive, self.extends, *self.steps
        return self.proof.given(*invariant).by_induction("all below the queue is finished", WORDS, P, *facts)


def _is_finished(now: Locals, P: Term) -> Term:
    return now.seen(P) & ~exists([Word], lambda w: now.todo((P, w)))


def _outer_loop(search: _Search) -> Loop:
    A = search.A
    B = search.B
    words = *search.bases, search.over_means, LESS
    starts = {
        "the start is seen": search.bases,
        "within bounds": (*search.bases, A.ends_are_in_Q(search.proof), B.ends_are_in_Q(search.proof)),
        "each word leads to its pair": words,
        "each word is its pair's least": words,
        "finished pairs agree": (search.agrees_means,),
        "the queue is sorted": (LESS,),
        "the queue spans one symbol": (LESS,),
    }
    keeps = dict.fromkeys(["the queue is sorted", "the queue spans one symbol"], (search.transitive,))
    return Loop(search.outer, Grows("seen", "todo"), starts, keeps, lemma=search.below_the_queue)


def _inner_loop(search: _Search) -> Loop:
    proof = search.proof
    order = search.extends, LESS, ALPHABETICAL
    starts = {
        "finished pairs agree": (search.agrees_means,),
        "words that were tried are seen": (*search.steps, search.transitive),
    }
    keeps = {
        "within bounds": (search.A.read_stays_in_Q(proof), search.B.read_stays_in_Q(proof)),
        "each word leads to its pair": (*search.steps, search.over_means),
        "each word is its pair's least": (*search.steps, search.over_means, _cases(proof)),
        "words that were tried are seen": search.steps,
        "the queue is sorted": order,
        "the queue is after w": order,
        "the queue is before what is to come": order,
    }
    return Loop(search.inner, starts=starts, keeps=keeps)


@proves(textbook.counterexample)
def _counterexample(call: Call) -> None:
    """The search is about the two NFAs that `nfa_for` gives. That they have the right languages comes in last."""
    search = cache(lambda M, N: _Search(call.proof, M, N))
    loops = {
        "while todo": lambda now: _outer_loop(search(now.M, now.N)),
        "for a in Sigma": lambda now: _inner_loop(search(now.M, now.N)),
    }
    for end in call.run(loops=loops, quiet=True):
        _conclude(search(end.locals.M, end.locals.N), end)


def _conclude(search: _Search, end: End) -> None:
    proof = search.proof
    w = end.value

    def differs(u: Term) -> Term:
        return language(search.A.N)(u) != language(search.B.N)(u)

    spelt = [
        proof.by_induction("runs spell only Σ", X.run, lambda u, q: search.over(u), search.over_means, X.is_nfa)
        for X in (search.A, search.B)
    ]
    shown = forall([Word], lambda u: differs(u) == (search.over(u) & ~search.agrees(search.pair(u))))
    means = search.A.ends_means, search.B.ends_means, search.agrees_means
    link = proof.show("a word differs when its pair does", shown, *spelt, *means)
    if w is None:
        found = [end.proof.show("None means that no word differs", forall([Word], lambda u: ~differs(u)), link)]
    else:
        least = forall([Word], lambda u: Implies(less(u, w), ~differs(u)))
        found = [
            end.proof.show("the word differs", differs(w), link, search.agrees_means),
            end.proof.show("no lesser word differs", least, link, search.transitive),
        ]
    end.follows_from(end.promised, *found)
