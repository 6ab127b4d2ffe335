"""`to_regex`: the simplifying, Claim 1.65, the loop that rips out every state, and the GNFA of a machine."""

import z3
from z3 import Implies

from refimpl import textbook
from refimpl.textbook import (
    Concatenation,
    EmptySet,
    EmptyWord,
    Star,
    Symbol,
    Union,
    kleene,
    operations,
    simplifying,
)

from ..trusted import contracts
from ..trusted.facts import Fact, Inductive
from ..trusted.loops import Locals, Loop, Shrinks
from ..trusted.objects import constant
from ..trusted.proof import Call, End, Proof
from ..trusted.terms import (
    EPSILON,
    Label,
    Re,
    State,
    Table,
    Term,
    Word,
    all_of,
    build,
    equal,
    exists,
    forall,
    is_case,
    nil,
    parts_of,
    snoc,
)
from ..trusted.theory import (
    CAT,
    WORDS,
    Denoted,
    cat,
    defined,
    denotes,
    is_machine,
    language,
    named,
    runs,
    starred,
    ways,
)
from . import directly, proves

UNION = defined(Union)
CONCATENATION = defined(Concatenation)
LEAVES = defined(Symbol), defined(EmptyWord), defined(EmptySet)


def _unit(proof: Proof) -> Fact:
    return proof.by_induction("εw = w", WORDS, lambda w: (cat(nil, w) == w) & (cat(w, nil) == w), CAT)


def _associative(proof: Proof) -> Fact:
    def P(w: Term) -> Term:
        return forall([Word, Word], lambda u, v: cat(u, cat(v, w)) == cat(cat(u, v), w))

    return proof.by_induction("u(vw) = (uv)w", WORDS, P, CAT)


def _same(A: Term, B: Term) -> Term:
    return forall([Word], lambda w: A(w) == B(w))


def _star_is_closed(proof: Proof, many: Inductive) -> Fact:
    def P(v: Term) -> Term:
        return forall([Word], lambda u: Implies(many(u), many(cat(u, v))))

    return proof.by_induction("A*A* ⊆ A*", many, P, many.rules, CAT, _associative(proof))


# Simplifying


@proves(simplifying.either)
def _either(call: Call) -> None:
    directly(call, UNION, *LEAVES)


@proves(simplifying.then)
def _then(call: Call) -> None:
    directly(call, defined(Concatenation, *call.arguments), *LEAVES, _unit(call.proof))


@proves(simplifying.detour)
def _detour(call: Call) -> None:
    R1, R2, R3 = call.arguments
    for end in call.run():
        loops = end.result_of(simplifying.repeated)
        rest = end.result_of(simplifying.then)
        wanted = build(Concatenation, build(Star, R2), R3)
        inner = defined(Concatenation, loops, R3), defined(Concatenation, build(Star, R2), R3)
        tail = end.proof.show("(R2)*(R3)", _same(Denoted(rest), Denoted(wanted)), *inner)
        end.follows_from(tail, defined(Concatenation, R1, rest), defined(Concatenation, R1, wanted))


@proves(simplifying.optional)
def _optional(call: Call) -> None:
    (R,) = call.arguments
    proof = call.proof
    for end in call.run():
        end.follows_from(defined(Union, R, build(EmptyWord)), defined(EmptyWord))
        if z3.is_true(is_case(end.value, Star)):
            (A,) = parts_of(end.value, Star)
            many = starred(Denoted(A))
            for parts in (A, end.value), (end.value, A):
                end.follows_from(_unfolds(proof, many, Denoted(A), parts))


def _unfolds(proof: Proof, many: Inductive, A: Denoted, parts: tuple[Term, Term]) -> Fact:
    """A* is ε ∪ AA*, and ε ∪ A*A."""
    both = Denoted(build(Concatenation, *parts))
    means = defined(Concatenation, *parts)
    unit = _unit(proof)
    once = proof.show("A ⊆ A*", forall([Word], lambda w: Implies(A(w), many(w))), many.rules, unit)
    closed = _star_is_closed(proof, many)
    within = proof.show("it is within A*", forall([Word], lambda w: Implies(both(w), many(w))), means, once, closed)
    first = proof.show("A is within it", forall([Word], lambda w: Implies(A(w), both(w))), means, many.rules, unit)
    longer = forall([Word, Word], lambda u, v: Implies(both(u) & A(v), both(cat(u, v))))
    goes_on = proof.show("it goes on by A", longer, means, many.rules, _associative(proof))
    whole = proof.by_induction("A* is within it", many, lambda w: (w == nil) | both(w), first, goes_on, unit)
    return proof.show("A* unfolds", _same(many, lambda w: (w == nil) | both(w)), within, whole, many.rules)


@proves(simplifying.repeated)
def _repeated(call: Call) -> None:
    (R,) = call.arguments
    proof = call.proof
    many = starred(Denoted(R))
    unit = _unit(proof)
    is_trivial = is_case(R, EmptySet) | is_case(R, EmptyWord)
    only_empty = proof.given(is_trivial).by_induction("∅* and ε* are ε", many, lambda w: w == nil, *LEAVES, unit)

    A, _ = parts_of(R, Union)
    of_A = starred(Denoted(A))
    here = proof.given(R == build(Union, A, build(EmptyWord)))
    means = defined(Union, A, build(EmptyWord)), defined(EmptyWord)
    down = here.by_induction("(A ∪ ε)* ⊆ A*", many, of_A, of_A.rules, unit, *means)
    up = here.by_induction("A* ⊆ (A ∪ ε)*", of_A, many, many.rules, *means)

    (B,) = parts_of(R, Star)
    of_B = starred(Denoted(B))
    here = proof.given(R == build(Star, B))
    once = proof.show("R ⊆ R*", forall([Word], lambda w: Implies(denotes(R, w), many(w))), many.rules, unit)
    twice = here.by_induction("B** ⊆ B*", many, of_B, of_B.rules, _star_is_closed(proof, of_B))
    empty = proof.show("ε is in R*", many(nil), many.rules)
    for end in call.run():
        end.follows_from(only_empty, down, up, once, twice, empty, defined(EmptyWord))


# Claim 1.65


class _Ripping:
    """A way of the old GNFA passes through q in three legs: x into it, y round it, and z out of it."""

    def __init__(self, end: End, delta: Table, q: Term) -> None:
        self.q = q
        self.delta = delta
        self.rest = end.value
        self.old = ways(delta)
        self.new = ways(self.rest)
        self.many = starred(Denoted(delta.value((q, q))))
        self.proof = Proof()
        self.associative = _associative(self.proof)
        shown = [end.proof.show(name, claim, UNION) for name, claim in contracts.ripped(delta, q, self.rest).items()]
        self.arrow, arrow_means = named([State, Word, State], lambda p, w, r: _reads(delta, p, w, r))
        self.new_arrow, new_means = named([State, Word, State], lambda p, w, r: _reads(self.rest, p, w, r))
        self.old_rules = self._rules(self.old, self.arrow, arrow_means)
        self.new_rules = self._rules(self.new, self.new_arrow, new_means)
        self.means = arrow_means, new_means
        self.shown = shown

    def _rules(self, way: Inductive, arrow: Term, means: Fact) -> Fact:
        def longer(s: Term, u: Term, p: Term, v: Term, r: Term) -> Term:
            return Implies(way(s, u, p) & arrow(p, v, r), way(s, cat(u, v), r))

        claim = forall([State], lambda s: way(s, nil, s)) & forall([State, Word, State, Word, State], longer)
        return self.proof.show("ways follow arrows", claim, way.rules, means)

    def legs(self, p: Term, x: Term, y: Term, z: Term, r: Term) -> Term:
        return all_of(self.arrow(p, x, self.q), self.many(y), self.arrow(self.q, z, r))

    def arrows(self, end: End) -> tuple[Fact, Fact, Fact]:
        """A new arrow is an old one or three legs; and each of those is a new arrow."""
        q = self.q
        facts = *self.shown, *self.means

        def is_old(p: Term, w: Term, r: Term) -> Term:
            by_legs = exists([Word] * 3, lambda x, y, z: (w == cat(x, cat(y, z))) & self.legs(p, x, y, z, r))
            return Implies(self.new_arrow(p, w, r), self.arrow(p, w, r) | by_legs)

        def stays(p: Term, w: Term, r: Term) -> Term:
            return Implies(all_of(p != q, r != q, self.arrow(p, w, r)), self.new_arrow(p, w, r))

        def is_new(p: Term, x: Term, y: Term, z: Term, r: Term) -> Term:
            return Implies(all_of(p != q, r != q, self.legs(p, x, y, z, r)), self.new_arrow(p, cat(x, cat(y, z)), r))

        def is_joined(A: Term, B: Term, C: Term, x: Term, y: Term, z: Term) -> Term:
            whole = build(Concatenation, A, build(Concatenation, B, C))
            return Implies(all_of(denotes(A, x), denotes(B, y), denotes(C, z)), denotes(whole, cat(x, cat(y, z))))

        joined = self.proof.show("three words in a row", forall([Re] * 3 + [Word] * 3, is_joined), CONCATENATION)
        return (
            end.proof.show("a new arrow is a way", forall([State, Word, State], is_old), *facts, CONCATENATION),
            end.proof.show("old arrows stay", forall([State, Word, State], stays), *facts),
            end.proof.show("legs are an arrow", forall([State, Word, Word, Word, State], is_new), *facts, joined),
        )

    def new_ways_are_old(self, here: Proof) -> Fact:
        old = self.old
        q = self.q

        def loop_stays(s: Term, u: Term, y: Term, v: Term) -> Term:
            is_loop = denotes(self.delta.value((q, q)), v)
            return Implies(old(s, cat(u, y), q) & is_loop, old(s, cat(cat(u, y), v), q))

        def loops_stay(y: Term) -> Term:
            return forall([State, Word], lambda s, u: Implies(old(s, u, q), old(s, cat(u, y), q)))

        def by_legs(s: Term, u: Term, p: Term, x: Term, y: Term, z: Term, r: Term) -> Term:
            return Implies(old(s, u, p) & self.legs(p, x, y, z, r), old(s, cat(cat(cat(u, x), y), z), r))

        def by_arrow(s: Term, u: Term, p: Term, v: Term, r: Term) -> Term:
            return Implies(old(s, u, p) & self.new_arrow(p, v, r), old(s, cat(u, v), r))

        bare = self.proof.given(self.delta.keys((q, q)))
        once = bare.show("one loop stays", forall([State, Word, Word, Word], loop_stays), old.rules)
        stay = bare.by_induction("loops stay", self.many, loops_stay, once, CAT, self.associative)
        seven = [State, Word, State, Word, Word, Word, State]
        chain = bare.show("legs are a way", forall(seven, by_legs), stay, self.old_rules)
        five = [State, Word, State, Word, State]
        way = here.show("a new arrow goes on", forall(five, by_arrow), chain, self.old_rules, self._regroup())
        return here.by_induction("new ways are old", self.new, old, self.old_rules, way, self.means[1])

    def _regroup(self) -> Fact:
        law = forall([Word] * 4, lambda u, x, y, z: cat(u, cat(x, cat(y, z))) == cat(cat(cat(u, x), y), z))
        return self.proof.show("regrouping", law, self.associative)

    def old_ways_are_new(self, here: Proof) -> Fact:
        new = self.new
        arrow = self.arrow
        q = self.q
        proof = self.proof

        def has_entered(s: Term, u: Term, p: Term, x: Term, y: Term) -> Term:
            return all_of(new(s, u, p), p != q, arrow(p, x, q), self.many(y))

        def is_at_q(s: Term, w: Term) -> Term:
            parts = [Word, State, Word, Word]
            return exists(parts, lambda u, p, x, y: (w == cat(cat(u, x), y)) & has_entered(s, u, p, x, y))

        at_q, means = named([State, Word], is_at_q)

        def arrives(s: Term, u: Term, p: Term, x: Term, y: Term) -> Term:
            return Implies(has_entered(s, u, p, x, y), at_q(s, cat(cat(u, x), y)))

        def enters(s: Term, u: Term, p: Term, x: Term) -> Term:
            return Implies(all_of(new(s, u, p), p != q, arrow(p, x, q)), at_q(s, cat(u, x)))

        def loops(s: Term, w: Term, v: Term) -> Term:
            return Implies(at_q(s, w) & arrow(q, v, q), at_q(s, cat(w, v)))

        def passes(s: Term, u: Term, p: Term, x: Term, y: Term, z: Term, r: Term) -> Term:
            way = all_of(has_entered(s, u, p, x, y), arrow(q, z, r), r != q)
            return Implies(way, new(s, cat(u, cat(x, cat(y, z))), r))

        def leaves(s: Term, w: Term, z: Term, r: Term) -> Term:
            return Implies(all_of(at_q(s, w), arrow(q, z, r), r != q), new(s, cat(w, z), r))

        def P(s: Term, w: Term, r: Term) -> Term:
            return Implies(s != q, z3.If(r == q, at_q(s, w), new(s, w, r)))

        arrived = proof.show("it arrives", forall([State, Word, State, Word, Word], arrives), means)
        none = proof.show("no loop", self.many(nil) & forall([Word], lambda u: cat(u, nil) == u), self.many.rules, CAT)
        more = forall([Word, Word], lambda y, v: Implies(self.many(y) & arrow(q, v, q), self.many(cat(y, v))))
        again = proof.show("one more loop", more, self.many.rules, self.means[0])
        passed = here.show("it passes", forall([State, Word, State, Word, Word, Word, State], passes), self.new_rules)
        steps = (
            proof.show("it enters", forall([State, Word, State, Word], enters), arrived, none),
            proof.show("it loops", forall([State, Word, Word], loops), means, again, self.associative),
            here.show("it leaves", forall([State, Word, Word, State], leaves), means, passed, self._regroup()),
        )
        return here.by_induction("old ways are new", self.old, P, *steps, self.new_rules, self.means[0])


def _reads(delta: Table, p: Term, w: Term, r: Term) -> Term:
    return delta.keys((p, r)) & denotes(delta.value((p, r)), w)


@proves(kleene.rip)
def _rip(call: Call) -> None:
    for end in call.run():
        ripping = _Ripping(end, *call.arguments)
        arrows = ripping.arrows(end)
        is_old, stays, is_new = (fact.formula.arg(1) for fact in arrows)  # Less the conditions, which would distract.
        bare = ripping.proof.given(ripping.delta.keys((ripping.q, ripping.q)))
        sound = ripping.new_ways_are_old(bare.given(is_old))
        whole = ripping.old_ways_are_new(bare.given(stays, is_new))
        end.follows_from(*ripping.shown, *arrows, sound, whole)


# Lemma 1.60


@proves(kleene.convert)
def _convert(call: Call) -> None:
    delta, start, accept = call.arguments

    def invariant(now: Locals) -> dict[str, Term]:
        def is_state(q: Term) -> Term:
            return now.left(q) | (q == start) | (q == accept)

        return {
            "start and accept stay": ~now.left(start) & ~now.left(accept),
            "δ is total": forall([State, State], lambda p, r: now.delta.keys((p, r)) == (is_state(p) & is_state(r))),
            "sealed": contracts.is_sealed(now.delta, start, accept),
            "the same language": forall(
                [Word], lambda w: ways(now.delta)(start, w, accept) == ways(delta)(start, w, accept)
            ),
        }

    loop = Loop(invariant, Shrinks("left"), keeps={"sealed": [CONCATENATION]})
    unit = _unit(call.proof)
    for end in call.run(loops={"while left": loop}):
        last = ways(end.locals.delta)

        def is_short(s: Term, w: Term, r: Term, R: Term = end.value) -> Term:
            return Implies(s == start, ((r == start) & (w == nil)) | ((r == accept) & denotes(R, w)))

        end.follows_from(end.proof.by_induction("one arrow is left", last, is_short, unit), last.rules, unit)


@proves(kleene.gnfa)
def _gnfa(call: Call) -> None:
    (M,) = call.arguments

    def invariant(now: Locals) -> dict[str, Term]:
        return contracts.is_gnfa(M, lambda *edge: now.done(edge), now.delta)

    loop = Loop(invariant, starts={"M's arrows": LEAVES}, keeps={"M's arrows": [UNION, *LEAVES]})
    call.run(is_machine(M), loops={"for q, a, r in sorted(M.edges(), key=order)": loop})


@proves(textbook.to_regex)
def _to_regex(call: Call) -> None:
    (M,) = call.arguments
    start = constant(operations.START)
    accept = constant(kleene.ACCEPT)
    one = z3.IntVal(1)
    run = runs(M)
    proof = call.proof
    grows = forall([Word, Label], lambda w, a: (cat(w, snoc(nil, a)) == snoc(w, a)) & (cat(w, nil) == w))
    symbol = proof.show("one symbol more", grows, CAT)
    for end in call.run(is_machine(M)):
        delta = end.result_of(kleene.gnfa)
        way = ways(delta)
        here = end.proof

        def is_run(s: Term, w: Term, r: Term) -> Term:
            ends = (equal(r, start) & (w == nil)) | ((r[0] == 1) & run(w, r[1])) | (equal(r, accept) & language(M)(w))
            return Implies(equal(s, start), ends)

        def goes(w: Term, p: Term, a: Term, q: Term, way: Term = way) -> Term:
            longer = cat(w, z3.If(a == EPSILON, nil, snoc(nil, a)))
            return Implies(way(start, w, (one, p)) & M.arrow(p, a, q), way(start, longer, (one, q)))

        def finishes(w: Term, p: Term, way: Term = way) -> Term:
            return Implies(way(start, w, (one, p)) & M.F(p), way(start, cat(w, nil), accept))

        facts = way.rules, is_machine(M)
        sound = here.by_induction("its ways are runs", way, is_run, run.rules, symbol)
        enters = here.show("it enters M", way(start, cat(nil, nil), (one, M.q0)), *facts)
        moves = here.show("it moves as M does", forall([Word, State, Label, State], goes), *facts)
        leaves = here.show("it leaves M", forall([Word, State], finishes), *facts)
        whole = here.by_induction(
            "runs are its ways", run, lambda w, q, way=way: way(start, w, (one, q)), enters, moves, symbol
        )
        end.follows_from(sound, whole, leaves, symbol)
