"""Statements about one NFA, as functions that raise if they are false. Each bounded method runs these.

The references here (`runs`, the languages of the operations) are as literal and slow as can be, and call none of the
constructions.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator, Set
from functools import partial
from itertools import accumulate, combinations, product

from refimpl import confirmed, engine
from refimpl.engine.equivalence import by_shortcuts
from refimpl.formats.json import encode, to_data
from refimpl.sources import widened
from refimpl.textbook import (
    DFA,
    EPSILON,
    NFA,
    E,
    Word,
    as_nfa,
    complement,
    concatenate,
    counterexample,
    determinize,
    determinize_reachable,
    from_regex,
    intersect,
    minimize,
    remove_epsilon,
    star,
    step,
    to_regex,
    union,
)
from refimpl.textbook.automata import S

from .obligation import Failed

Machine = NFA[Hashable]
Words = list[tuple[str, ...]]


def words(Sigma: Set[str], length: int) -> Words:
    """Every word up to this length, shortest first, and then least first."""
    return [w for n in range(length + 1) for w in product(sorted(Sigma), repeat=n)]


def subsets(Q: Set[Hashable]) -> list[frozenset[Hashable]]:
    return [frozenset(R) for n in range(len(Q) + 1) for R in combinations(sorted(Q, key=repr), n)]


def require(holds: bool, what: str, *machines: Machine, w: Word | None = None) -> None:
    if not holds:
        where = " and ".join(encode(to_data(N)) for N in machines)
        raise Failed(f"{what}, for the NFA {where}" + ("" if w is None else f" and the word {encode(list(w))}"))


def _agree(M: DFA[S] | NFA[S], language: Callable[[Word], bool], ws: Iterable[Word], what: str, *of: Machine) -> None:
    for w in ws:
        require(M.accepts(w) == language(w), f"{what} has the wrong language", *of, w=w)


def runs(N: Machine, w: Word, run: tuple[tuple[Hashable, int], ...] = ()) -> Iterator[Hashable]:
    """The last state of each run that spells w, among those that never go round an ε-cycle."""
    run = run or ((N.q0, 0),)
    q, i = run[-1]
    if i == len(w):
        yield q
    for move in [(r, i) for r in N.delta[q, EPSILON]] + [(r, i + 1) for a in w[i : i + 1] for r in N.delta[q, a]]:
        if move not in run:
            yield from runs(N, w, (*run, move))


def same_language(N: Machine, ws: Iterable[Word]) -> None:
    _agree(determinize(N), N.accepts, ws, "determinize(N)", N)


def other_constructions(N: Machine, ws: Words) -> None:
    D = determinize_reachable(N)
    M = remove_epsilon(N)
    language = {w: N.accepts(w) for w in ws}
    _agree(D, lambda w: language[tuple(w)], ws, "determinize_reachable(N)", N)
    _agree(M, lambda w: language[tuple(w)], ws, "remove_epsilon(N)", N)
    _agree(as_nfa(D), lambda w: language[tuple(w)], ws, "as_nfa(D)", N)
    require(not any(M.delta[q, EPSILON] for q in M.Q), "remove_epsilon(N) has an ε-move", N)


def accepts_is_some_run(N: Machine, ws: Words) -> None:
    _agree(N, lambda w: bool(N.F) and any(q in N.F for q in runs(N, w)), ws, "N.accepts", N)


def closure_is_least(N: Machine) -> None:
    closed = [C for C in subsets(N.Q) if all(N.delta[q, EPSILON] <= C for q in C)]
    for R in subsets(N.Q):
        ER = E(N, R)
        above = [C for C in closed if R <= C]
        require(ER in above and all(ER <= C for C in above), "E(R) is not the least ε-closed superset of R", N)


def one_step(N: Machine) -> None:
    """δ′(R, a) is where the runs on a end that start with an a-arrow out of R."""
    D = determinize(N)
    for R, a in product(subsets(N.Q), sorted(N.Sigma)):
        ends = {q for r in R for s in N.delta[r, a] for q in runs(N, (), ((s, 0),))}
        require(D.delta[R, a] == ends == step(N, R, a), "δ′(R, a) is not where an arrow and then ε-moves lead", N)


def accepting_subsets(N: Machine) -> None:
    expected = {R for R in subsets(N.Q) if any(q in N.F for q in R)}
    require(expected == determinize(N).F, "F′ is not {R | R ∩ F ≠ ∅}", N)


def state_spaces(N: Machine) -> None:
    full = determinize(N)
    D = determinize_reachable(N)
    require(len(full.Q) == 2 ** len(N.Q) and all(R <= N.Q for R in full.Q), "Q′ is not P(Q)", N)
    Q = {full.q0}
    while more := {full.delta[R, a] for R in Q for a in N.Sigma} - Q:
        Q |= more
    restricted = DFA(frozenset(Q), N.Sigma, {(R, a): full.delta[R, a] for R in Q for a in N.Sigma}, full.q0, full.F & Q)
    require(restricted == D, "the reachable DFA is not the full one restricted", N)


def to_regex_keeps_language(N: Machine) -> None:
    w = counterexample(N, from_regex(to_regex(N)))
    require(w is None, "to_regex has the wrong language", N, w=w)


def engine_agrees(A: Machine, B: Machine) -> None:
    D = determinize_reachable(A)
    require(engine.determinize(A).quintuple() == D, "engine.determinize differs", A)
    require(engine.minimize(D).quintuple() == minimize(D), "engine.minimize differs", A)
    require(engine.remove_epsilon(A) == remove_epsilon(A), "engine.remove_epsilon differs", A)
    _twins_of_dfas_agree(A, B)
    _twins_on_words_agree(A)
    w = counterexample(A, B)
    require(engine.counterexample(A, B) == w, "engine.counterexample differs", A, B)
    require(by_shortcuts(A, B) == [w, w], "the engine's pruned or backward search differs", A, B)


def _twins_of_dfas_agree(A: Machine, B: Machine) -> None:
    D1, D2 = (engine.determinize(widened(N, A.Sigma | B.Sigma)) for N in (A, B))
    require(engine.complement(D1).quintuple() == complement(D1.quintuple()), "engine.complement differs", A)
    ours = engine.intersect(D1, D2)
    book = intersect(D1.quintuple(), D2.quintuple())
    pair = [(D1.subset(p), D2.subset(q)) for i in range(ours.size) for p, q in ours.subset(i)]
    same_moves = all(book.delta[pair[i], a] == pair[j] for i in range(ours.size) for a, j in ours.moves(i))
    same_marks = pair[0] == book.q0 and {pair[i] for i in ours.accept} == book.F.intersection(pair)
    require(same_moves and same_marks, "engine.intersect differs", A, B)


def _twins_on_words_agree(N: Machine) -> None:
    w = sorted(N.Sigma)[:3] * 2
    run = list(accumulate(w, partial(step, N), initial=E(N, {N.q0})))
    require(list(engine.trace(N, w)) == run, "engine.trace or engine.move differs", N, w=w)
    require(engine.accepts(N, w) == N.accepts(w), "engine.accepts differs", N, w=w)


def expression_twins_agree(N: Machine) -> None:
    R = engine.to_regex(N)
    ours = engine.from_regex(R)
    book = from_regex(R)
    require(counterexample(N, book) is None, "engine.to_regex differs", N)
    require(confirmed.is_renamed(book, ours), "engine.from_regex differs", N)


def least_counterexample(A: Machine, B: Machine, length: int) -> None:
    """Against a search of the words in order. Past `length`, a word must at least tell the two apart."""
    w = counterexample(A, B)
    first = next((v for v in words(A.Sigma | B.Sigma, length) if A.accepts(v) != B.accepts(v)), None)
    longer = first is None and w is not None and len(w) > length and A.accepts(w) != B.accepts(w)
    require(w == first or longer, "counterexample is not the least word that differs", A, B, w=w or first)
    require(counterexample(A, determinize_reachable(A)) is None, "counterexample tells N from its own DFA", A)


def operations(A: Machine, B: Machine, length: int) -> None:
    ws = words(A.Sigma | B.Sigma, length)
    L1 = {w for w in ws if A.accepts(w)}
    L2 = {w for w in ws if B.accepts(w)}
    starred = {ws[0]}
    for w in ws:
        if any(w[:i] in starred and w[i:] in L1 for i in range(len(w))):
            starred.add(w)
    _agree(union(A, B), (L1 | L2).__contains__, ws, "union", A, B)
    _agree(concatenate(A, B), {u + v for u in L1 for v in L2}.__contains__, ws, "concatenate", A, B)
    _agree(star(A), starred.__contains__, ws, "star", A)
