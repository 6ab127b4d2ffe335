"""`minimize` keeps the language; a word leads to each of its states, and a word tells any two apart."""

from dataclasses import replace

import z3
from z3 import Implies

import refimpl
from refimpl import DFA
from refimpl.textbook import minimal

from ..trusted.proof import End, Proof
from ..trusted.statements import Contract, Contracts, Loop
from ..trusted.terms import (
    Label,
    Machine,
    State,
    Subset,
    Term,
    Word,
    all_of,
    exists,
    forall,
    member,
    nil,
    snoc,
    subset,
    such_that,
)  # fmt: skip
from ..trusted.theory import (
    CAT,
    EXTENSIONALITY,
    WORDS,
    Fact,
    after_word,
    any_machine,
    cat,
    language,
    named,
    runs,
    words_over,
)  # fmt: skip

Pair = (State, State)


class _AnyDFA:
    def __init__(self) -> None:
        self.D, self.is_dfa = any_machine(DFA)
        D = self.D
        self.over, self.over_means = words_over(D.Sigma)
        self.after, self.after_means = after_word(D)
        self.reached, self.reached_means = named([State], lambda q: exists([Word], lambda w: runs(D)(w, q)))
        self.apart, self.apart_means = named(
            Pair, lambda p, q: all_of(D.Q(p), D.Q(q), self.differ(D, self.after, p, q))
        )

    def differ(self, D: Machine, after: Term, p: Term, q: Term) -> Term:
        return exists([Word], lambda w: self.over(w) & (D.F(after(p, w)) != D.F(after(q, w))))

    def go(self, q: Term, a: Term) -> Term:
        return self.D.delta.value((q, a))

    def reachable(self, D: Machine) -> Contract:
        return Contract(such_that(State, self.reached), z3.BoolVal(D is self.D))

    def distinguishable(self, D: Machine) -> Contract:
        return Contract(such_that(Pair, lambda pair: self.apart(*pair)), z3.BoolVal(D is self.D))

    def reached_rules(self, proof: Proof) -> Fact:
        D = self.D
        reached = self.reached
        in_Q = proof.by_induction("runs stay in Q", runs(D), lambda w, q: D.Q(q), self.is_dfa)
        goes_on = forall([State, Label], lambda q, a: Implies(reached(q) & D.Sigma(a), reached(self.go(q, a))))
        claim = all_of(reached(D.q0), subset(such_that(State, reached), D.Q), goes_on)
        return proof.show("what is reachable", claim, in_Q, self.reached_means, runs(D).rules, self.is_dfa)

    def apart_rules(self, proof: Proof) -> Fact:
        """ε tells apart an accepting state from another; and if w tells apart where a leads, aw does."""
        D = self.D
        after = self.after
        apart = self.apart

        def has_prefix(w: Term) -> Term:
            def for_symbol(a: Term) -> Term:
                aw = cat(snoc(nil, a), w)
                leads = forall([State], lambda q: after(q, aw) == after(self.go(q, a), w))
                return leads & (self.over(aw) == (D.Sigma(a) & self.over(w)))

            return forall([Label], for_symbol)

        def at_once(p: Term, q: Term) -> Term:
            return Implies(all_of(D.Q(p), D.Q(q), D.F(p) != D.F(q)), apart(p, q))

        def later(p: Term, q: Term, a: Term) -> Term:
            return Implies(all_of(D.Q(p), D.Q(q), D.Sigma(a), apart(self.go(p, a), self.go(q, a))), apart(p, q))

        def by_aw(p: Term, q: Term, a: Term, w: Term, r: Term, s: Term) -> Term:
            aw = cat(snoc(nil, a), w)
            differ = all_of(D.arrow(p, a, r), D.arrow(q, a, s), self.over(w), D.F(after(r, w)) != D.F(after(s, w)))
            return Implies(differ, self.over(aw) & (D.F(after(p, aw)) != D.F(after(q, aw))))

        means = self.after_means, self.over_means
        prefixed = proof.by_induction("a symbol in front", WORDS, has_prefix, CAT, *means)
        first = proof.show("ε tells them apart", forall(Pair, at_once), self.apart_means, *means)
        witness = proof.show("aw is the word", forall([*Pair, Label, Word, *Pair], by_aw), prefixed)
        second = proof.show("aw tells them apart", forall([*Pair, Label], later), self.apart_means, witness)
        return proof.show("both rules", first.formula & second.formula, first, second)


def reachable_is_where_words_lead(proof: Proof) -> None:
    X = _AnyDFA()
    D = X.D

    def invariant(now: Term) -> dict[str, Term]:
        def is_followed(q: Term, a: Term) -> Term:
            return Implies(all_of(now.reached(q), ~now.frontier(q), D.Sigma(a)), now.reached(X.go(q, a)))

        return {
            "the start and the frontier are reached": now.reached(D.q0) & subset(now.frontier, now.reached),
            "a word leads there": subset(now.reached, X.reachable(D).result),
            "symbols are followed": forall([State, Label], is_followed),
        }

    loops = {"while frontier": Loop(invariant, ("reached", D.Q, "frontier"))}
    for end in proof.run(minimal.reachable, [D], X.is_dfa, X.reached_rules(proof), loops=loops):
        whole = end.proof.by_induction("runs stay there", runs(D), lambda w, q, got=end.value: got(q), X.is_dfa)
        end.returns(X.reachable(D).result, whole, X.reached_means)


def distinguishable_is_what_words_tell_apart(proof: Proof) -> None:
    X = _AnyDFA()
    D = X.D
    pairs = such_that(Pair, lambda pair: D.Q(pair[0]) & D.Q(pair[1]))

    def invariant(now: Term) -> dict[str, Term]:
        def is_followed(p: Term, q: Term, a: Term) -> Term:
            target = X.go(p, a), X.go(q, a)
            return Implies(
                all_of(pairs((p, q)), D.Sigma(a), now.apart(target), ~now.frontier(target)), now.apart((p, q))
            )

        def is_marked(p: Term, q: Term) -> Term:
            return Implies(pairs((p, q)) & (D.F(p) != D.F(q)), now.apart((p, q)))

        return {
            "within bounds": subset(now.frontier, now.apart) & subset(now.apart, pairs),
            "a word tells them apart": subset(now.apart, X.distinguishable(D).result),
            "ε's pairs are marked": forall(Pair, is_marked),
            "symbols are followed": forall([*Pair, Label], is_followed),
        }

    loops = {"while frontier": Loop(invariant, ("apart", pairs, "frontier"))}
    for end in proof.run(minimal.distinguishable, [D], X.is_dfa, loops=loops, hints={"a word": [X.apart_rules(proof)]}):

        def stays_unmarked(w: Term, got: Term = end.value) -> Term:
            def of_pair(p: Term, q: Term) -> Term:
                target = X.after(p, w), X.after(q, w)
                return Implies(all_of(X.over(w), pairs((p, q)), ~got((p, q))), pairs(target) & ~got(target))

            return forall(Pair, of_pair)

        whole = end.proof.by_induction(
            "unmarked stays so", WORDS, stays_unmarked, X.after_means, X.over_means, X.is_dfa
        )
        end.returns(X.distinguishable(D).result, whole, X.apart_means)


def minimize_is_minimal(proof: Proof) -> None:
    X = _AnyDFA()
    D = X.D
    apart = X.apart
    reached = X.reached

    def is_transitive(p: Term, q: Term, r: Term) -> Term:
        return Implies(apart(p, r) & D.Q(q), apart(p, q) | apart(q, r))

    laws = all_of(
        forall([State], lambda p: ~apart(p, p)),
        forall(Pair, lambda p, q: apart(p, q) == apart(q, p)),
        forall([State] * 3, is_transitive),
    )
    equivalence = proof.show("not being apart is an equivalence", laws, X.apart_means)
    facts = X.is_dfa, X.reached_rules(proof), X.apart_rules(proof)
    contracts: Contracts = {minimal.reachable: X.reachable, minimal.distinguishable: X.distinguishable}
    for end in proof.run(refimpl.minimize, [D], *facts, contracts=contracts):
        block = end.path.env["block"].value

        def is_shared(p: Term, q: Term, block: Term = block) -> Term:
            return Implies(reached(p) & reached(q), (block(p) == block(q)) == ~apart(p, q))

        def is_in_block(p: Term, q: Term, block: Term = block) -> Term:
            return Implies(reached(p), member(block(p), q) == (reached(q) & ~apart(p, q)))

        end.proof.show("a block is the states that are alike", forall(Pair, is_in_block))
        blocks = end.proof.show("equal blocks", forall(Pair, is_shared), equivalence, facts[1], EXTENSIONALITY)
        _is_the_quotient(end, X, block, blocks, *facts)


def _is_the_quotient(end: End, X: _AnyDFA, block: Term, *facts: Fact) -> None:
    M = end.value
    D = X.D
    reached = X.reached
    here = end.proof
    end.returns(replace(M, kind=DFA, Sigma=D.Sigma))

    def moves(q: Term, a: Term) -> Term:
        return Implies(reached(q) & D.Sigma(a), M.delta.value((block(q), a)) == block(X.go(q, a)))

    goes = here.show("blocks move as their members do", forall([State, Label], moves), *facts)
    marks = forall([State], lambda q: Implies(reached(q), M.F(block(q)) == D.F(q)))
    accept = here.show("blocks accept as their members do", marks, *facts)
    rules = X.is_dfa, facts[2], goes

    def has_member(w: Term, B: Term) -> Term:
        return exists([State], lambda q: all_of(runs(D)(w, q), reached(q), block(q) == B))

    def has_block(w: Term, q: Term) -> Term:
        return reached(q) & runs(M)(w, block(q))

    sound = here.by_induction("its runs are D's", runs(M), has_member, runs(D).rules, *rules)
    whole = here.by_induction("D's runs are its own", runs(D), has_block, runs(M).rules, *rules)
    here.show("the same language", forall([Word], lambda w: language(M)(w) == language(D)(w)), sound, whole, accept)
    led_to = forall([Subset], lambda B: Implies(M.Q(B), exists([Word], lambda w: runs(M)(w, B))))
    here.show("a word leads to each state", led_to, whole, X.reached_means)

    after, after_means = after_word(M)

    def follows(w: Term) -> Term:
        def from_state(q: Term) -> Term:
            r = X.after(q, w)
            return Implies(reached(q) & X.over(w), reached(r) & (after(block(q), w) == block(r)))

        return forall([State], from_state)

    def are_apart(B: Term, C: Term) -> Term:
        return Implies(all_of(M.Q(B), M.Q(C), B != C), X.differ(M, after, B, C))

    alike = here.by_induction("from any block", WORDS, follows, after_means, X.after_means, X.over_means, *rules)
    here.show("a word tells any two apart", forall([Subset, Subset], are_apart), alike, accept, facts[0], X.apart_means)
