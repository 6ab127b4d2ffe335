"""`minimize` keeps the language; a word leads to each of its states, and a word tells any two apart."""

from z3 import Implies

from refimpl import DFA, textbook
from refimpl.textbook import minimal

from .. import theorems
from ..trusted import theory
from ..trusted.facts import Fact
from ..trusted.loops import Grows, Locals, Loop
from ..trusted.proof import Call, End, Proof
from ..trusted.terms import (
    Label,
    Machine,
    Set,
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
)
from ..trusted.theory import CAT, OCCURS, WORDS, after_word, cat, extensionality, is_machine, language, runs, words_over
from . import directly, proves

Pair = (State, State)


class _AboutDFA:
    def __init__(self, D: Machine) -> None:
        self.D = D
        self.is_dfa = is_machine(D)
        self.over, self.over_means = words_over(D.Sigma)
        self.after, self.after_means = after_word(D)
        self.reached, self.reached_means = theory.led_to(D)
        self.apart, self.apart_means = theory.told_apart(D)

    def go(self, q: Term, a: Term) -> Term:
        return self.D.delta.value((q, a))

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


@proves(minimal.reachable)
def _reachable(call: Call) -> None:
    (D,) = call.arguments
    X = _AboutDFA(D)
    proof = call.proof

    def invariant(now: Locals) -> dict[str, Term]:
        def is_followed(q: Term, a: Term) -> Term:
            return Implies(all_of(now.reached(q), ~now.frontier(q), D.Sigma(a)), now.reached(X.go(q, a)))

        return {
            "the start and the frontier are reached": now.reached(D.q0) & subset(now.frontier, now.reached),
            "a word leads there": subset(now.reached, such_that(State, X.reached)),
            "symbols are followed": forall([State, Label], is_followed),
        }

    loops = {"while frontier": Loop(invariant, Grows("reached", "frontier"))}
    for end in call.run(X.is_dfa, X.reached_rules(proof), loops=loops):
        whole = end.proof.by_induction("runs stay there", runs(D), lambda w, q, got=end.value: got(q), X.is_dfa)
        end.follows_from(whole, X.reached_means)


@proves(minimal.distinguishable)
def _distinguishable(call: Call) -> None:
    (D,) = call.arguments
    X = _AboutDFA(D)
    proof = call.proof
    pairs = such_that(Pair, lambda pair: D.Q(pair[0]) & D.Q(pair[1]))

    def invariant(now: Locals) -> dict[str, Term]:
        def is_followed(p: Term, q: Term, a: Term) -> Term:
            target = X.go(p, a), X.go(q, a)
            return Implies(
                all_of(pairs((p, q)), D.Sigma(a), now.apart(target), ~now.frontier(target)), now.apart((p, q))
            )

        def is_marked(p: Term, q: Term) -> Term:
            return Implies(pairs((p, q)) & (D.F(p) != D.F(q)), now.apart((p, q)))

        return {
            "within bounds": subset(now.frontier, now.apart) & subset(now.apart, pairs),
            "a word tells them apart": forall(Pair, lambda p, q: Implies(now.apart((p, q)), X.apart(p, q))),
            "ε's pairs are marked": forall(Pair, is_marked),
            "symbols are followed": forall([*Pair, Label], is_followed),
        }

    loop = Loop(invariant, Grows("apart", "frontier"), both={"a word tells them apart": [X.apart_rules(proof)]})
    for end in call.run(X.is_dfa, loops={"while frontier": loop}):

        def stays_unmarked(w: Term, got: Term = end.value) -> Term:
            def of_pair(p: Term, q: Term) -> Term:
                target = X.after(p, w), X.after(q, w)
                return Implies(all_of(X.over(w), pairs((p, q)), ~got((p, q))), pairs(target) & ~got(target))

            return forall(Pair, of_pair)

        whole = end.proof.by_induction(
            "unmarked stays so", WORDS, stays_unmarked, X.after_means, X.over_means, X.is_dfa
        )
        end.follows_from(whole, X.apart_means)


@proves(textbook.minimize)
def _minimize(call: Call) -> None:
    (D,) = call.arguments
    if D.kind is not DFA:
        return
    X = _AboutDFA(D)
    proof = call.proof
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
    for end in call.run(*facts):
        block = end.locals.block.value

        def is_shared(p: Term, q: Term, block: Term = block) -> Term:
            return Implies(reached(p) & reached(q), (block(p) == block(q)) == ~apart(p, q))

        def is_in_block(p: Term, q: Term, block: Term = block) -> Term:
            return Implies(reached(p), member(block(p), q) == (reached(q) & ~apart(p, q)))

        alike = end.proof.show("a block is the states that are alike", forall(Pair, is_in_block))
        are_one = extensionality(Pair, lambda p, q, block=block: block(p), lambda p, q, block=block: block(q))
        bare = proof.given(forall(Pair, is_in_block))
        shared = bare.show("equal blocks", forall(Pair, is_shared), equivalence, facts[1], are_one)
        blocks = end.proof.show("equal blocks, here", forall(Pair, is_shared), alike, shared)
        _is_the_quotient(end, X, block, blocks, *facts)


def _is_the_quotient(end: End, X: _AboutDFA, block: Term, *facts: Fact) -> None:
    M = end.value
    D = X.D
    reached = X.reached
    here = end.proof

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
    same = here.show(
        "the same language", forall([Word], lambda w: language(M)(w) == language(D)(w)), sound, whole, accept
    )
    led_to, led_to_means = theory.led_to(M)
    claim = subset(M.Q, such_that(Subset, led_to))
    is_reached = here.show("a word leads to each state", claim, whole, X.reached_means, led_to_means)

    after, after_means = after_word(M)
    apart, apart_means = theory.told_apart(M)
    over, over_means = words_over(M.Sigma)
    one_sigma = here.by_induction("Σ* is Σ*", WORDS, lambda w: over(w) == X.over(w), over_means, X.over_means)

    def follows(w: Term) -> Term:
        def from_state(q: Term) -> Term:
            r = X.after(q, w)
            return Implies(reached(q) & X.over(w), reached(r) & (after(block(q), w) == block(r)))

        return forall([State], from_state)

    def differ(p: Term, q: Term, w: Term) -> Term:
        by_word = all_of(reached(p), reached(q), X.over(w), D.F(X.after(p, w)) != D.F(X.after(q, w)))
        return Implies(by_word, over(w) & (M.F(after(block(p), w)) != M.F(after(block(q), w))))

    def are_apart(p: Term, q: Term) -> Term:
        both = all_of(reached(p), reached(q), M.Q(block(p)), M.Q(block(q)))
        return Implies(both & X.apart(p, q), apart(block(p), block(q)))

    alike = here.by_induction("from any block", WORDS, follows, after_means, X.after_means, X.over_means, *rules)
    by_word = forall([*Pair, Word], differ)
    same_word = here.show("the same word tells their blocks apart", by_word, alike, accept, one_sigma)
    told = Proof().given(by_word).show("so they are apart", forall(Pair, are_apart), X.apart_means, apart_means)
    end.follows_from(same, is_reached, here.show("they are, here", forall(Pair, are_apart), same_word, told), facts[0])


@proves(theorems.minimize_is_minimal)
def _fewest_states(call: Call) -> None:
    """If a word z tells apart where u and v lead in M, just one of uz and vz is in the language."""
    _, C, u, v = call.arguments
    for end in call.run(is_machine(C)):
        M = end.result_of(textbook.minimize)
        over, _ = words_over(M.Sigma)
        one_sigma = forall([Label], lambda a, M=M: C.Sigma(a) == M.Sigma(a))
        of_M = _accepts_after(call.proof.given(is_machine(M).formula), M, M.Sigma)
        of_C = _accepts_after(call.proof.given(is_machine(C).formula, one_sigma), C, M.Sigma)
        after_M, after_C = after_word(M)[0], after_word(C)[0]
        apart, apart_means = theory.told_apart(M)
        one_language = forall([Word], lambda w, M=M: language(C)(w) == language(M)(w))
        p, q = after_M(M.q0, u), after_M(M.q0, v)
        here = call.proof.given(one_sigma, one_language, over(u), over(v), after_C(C.q0, u) == after_C(C.q0, v))
        facts = of_M, of_C, is_machine(M), is_machine(C)
        alike = here.show("no word tells them apart in M", M.Q(p) & M.Q(q) & ~apart(p, q), apart_means, *facts)
        end.follows_from(alike, _spelt(call.proof, M))


def _spelt(proof: Proof, D: Machine) -> Fact:
    over, means = words_over(D.Sigma)
    return proof.by_induction("Σ*", WORDS, lambda w: over(w) == subset(w, D.Sigma), means, OCCURS)


def _accepts_after(proof: Proof, X: Machine, Sigma: Set) -> Fact:
    """For a DFA over Σ: a word u leads to a state, from which z leads into F just when uz is in the language."""
    over, over_means = words_over(Sigma)
    after, after_means = after_word(X)
    run = runs(X)
    means = over_means, after_means

    def goes_on(z: Term) -> Term:
        def after_u(u: Term) -> Term:
            uz = cat(u, z)
            return (after(X.q0, uz) == after(after(X.q0, u), z)) & (over(uz) == (over(u) & over(z)))

        return forall([Word], after_u)

    def arrives(w: Term) -> Term:
        return Implies(over(w), X.Q(after(X.q0, w)) & run(w, after(X.q0, w)))

    def accepts(u: Term, z: Term) -> Term:
        return Implies(over(u) & over(z), X.F(after(after(X.q0, u), z)) == language(X)(cat(u, z)))

    only = proof.by_induction("a run ends there", run, lambda w, q: over(w) & (q == after(X.q0, w)), *means)
    there = proof.by_induction("a run gets there", WORDS, arrives, run.rules, *means)
    joined = proof.by_induction("u, and then z", WORDS, goes_on, CAT, *means)
    in_Q = forall([Word], lambda w: Implies(over(w), X.Q(after(X.q0, w))))
    return proof.show("what uz does", forall([Word, Word], accepts) & in_Q, only, there, joined)


@proves(theorems.reachable_is_where_words_lead)
def _reachable_is_where_words_lead(call: Call) -> None:
    X = _AboutDFA(call.arguments[0])
    spelt = call.proof.by_induction("runs spell only Σ", runs(X.D), lambda w, q: X.over(w), X.over_means, X.is_dfa)
    directly(call, spelt, X.reached_means, theory.run_ends(X.D)[1])


@proves(theorems.distinguishable_is_what_words_tell_apart)
def _distinguishable_is_what_words_tell_apart(call: Call) -> None:
    directly(call, theory.told_apart(call.arguments[0])[1], _spelt(call.proof, call.arguments[0]))
