"""`counterexample`: None just when the languages are equal, and otherwise the least word in just one."""

import z3
from z3 import Implies

import refimpl
from refimpl.textbook import equivalence

from ..trusted.proof import End, Proof
from ..trusted.statements import Contract, Contracts, Loop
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
    fresh,
    nil,
    snoc,
    subset,
    such_that,
)  # fmt: skip
from ..trusted.theory import ALPHABETICAL, LESS, WORDS, Described, Fact, language, less, named, words_over
from .subsets import AnyNFA, progress

Pair = (Subset, Subset)
Entry = (Pair, Word)


def _read(A: AnyNFA, R: Term, a: Term) -> Contract:
    return Contract(A.read(R, a), subset(R, A.N.Q))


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
    def __init__(self, proof: Proof) -> None:
        self.proof = proof
        self.A = AnyNFA()
        self.B = AnyNFA()
        self.Sigma = combine(self.A.N.Sigma, self.B.N.Sigma, z3.Or)
        self.over, self.over_means = words_over(self.Sigma)
        self.transitive, _, self.extends = _order(proof)
        self.bases, self.steps = zip(self.A.read_follows_runs(proof), self.B.read_follows_runs(proof), strict=True)
        self.agrees, self.agrees_means = named([Pair], lambda P: self.A.meets_F(P[0]) == self.B.meets_F(P[1]))
        self.pairs = such_that(Pair, lambda P: subset(P[0], self.A.N.Q) & subset(P[1], self.B.N.Q))

    def pair(self, w: Term) -> Term:
        return self.A.ends(w), self.B.ends(w)

    def always(self, now: Term) -> dict[str, Term]:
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

    def outer(self, now: Term) -> dict[str, Term]:
        def is_close(x: Term, y: Term, u: Term, a: Term) -> Term:
            return Implies(all_of(now.todo(x), now.todo(y), (y[1] == u) | less(y[1], u)), less(x[1], snoc(u, a)))

        return self.always(now) | {"the queue spans one symbol": forall([Entry, Entry, Word, Label], is_close)}

    def inner(self, now: Term) -> dict[str, Term]:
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

    def below_the_queue(self, now: Term, invariant: list[Term]) -> Fact:
        """A word that is less than all in the queue leads to a finished pair."""

        def P(u: Term) -> Term:
            is_below = forall([Entry], lambda x: Implies(now.todo(x), less(u, x[1])))
            return Implies(self.over(u) & is_below, _is_finished(now, self.pair(u)))

        facts = self.over_means, self.transitive, self.extends, *self.steps
        return self.proof.given(*invariant).by_induction("all below the queue is finished", WORDS, P, *facts)


def _is_finished(now: Term, P: Term) -> Term:
    return now.seen(P) & ~exists([Word], lambda w: now.todo((P, w)))


def counterexample_decides_equality(proof: Proof) -> None:
    search = _Search(proof)
    A = search.A
    B = search.B
    R = fresh(Subset)
    a = fresh(Label)
    contract = _read(A, R, a)
    for end in proof.given(contract.requires).run(equivalence._read, [A.N, R, a], contracts=A.contracts()):
        end.returns(contract.result, A.read_means, A.is_nfa)

    # The arguments are of either kind. `nfa_for` turns each into some NFA with its language.
    given = {Described(language(A.N)): A, Described(language(B.N)): B}
    side = {A.N: A, B.N: B}

    def read(N: Machine, R: Term, a: Term) -> Contract:
        return _read(side[N], R, a)

    contracts: Contracts = {
        equivalence.nfa_for: lambda M: Contract(given[M].N),
        refimpl.E: lambda N, R: side[N].E(N, R),
        equivalence._read: read,
    }
    loops = {
        "while todo": Loop(search.outer, ("seen", search.pairs, "todo"), lemma=search.below_the_queue),
        "for a in Sigma": Loop(search.inner),
    }
    hints = {
        "E is given": [A.is_nfa, B.is_nfa],
        "starts with: the start": search.bases,
        "`while todo` starts with: each word": [*search.bases, search.over_means, LESS],
        "`while todo` starts with: within": [*search.bases, A.ends_are_in_Q(proof), B.ends_are_in_Q(proof)],
        "`while todo` starts with: the queue": [LESS],
        "`while todo` keeps: the queue": [search.transitive],
        "starts with: finished": [search.agrees_means],
        "keeps: within": [A.read_stays_in_Q(proof), B.read_stays_in_Q(proof)],
        "Sigma` keeps: each word": [*search.steps, search.over_means],
        "Sigma` keeps: each word is": [_cases(proof)],
        "Sigma` keeps: the queue": [search.extends, LESS, ALPHABETICAL],
        "words that were tried": search.steps,
        "starts with: words that were tried": [search.transitive],
    }
    for end in proof.run(refimpl.counterexample, list(given), contracts=contracts, loops=loops, hints=hints):
        _conclude(search, end)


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
        end.proof.show("None means that no word differs", forall([Word], lambda u: ~differs(u)), link)
    else:
        end.proof.show("the word differs", differs(w), link, search.agrees_means)
        least = forall([Word], lambda u: Implies(less(u, w), ~differs(u)))
        end.proof.show("no lesser word differs", least, link, search.transitive)
