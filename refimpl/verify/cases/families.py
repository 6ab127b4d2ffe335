"""Generated NFAs, by family, aimed at what uniform random NFAs miss. A family's i-th member has the states 0..n-1."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from itertools import count, pairwise
from random import Random
from string import ascii_letters, digits
from typing import TypeVar

from .case import Json, request, with_starts

T = TypeVar("T")
Name = str | int
Edges = list[tuple[int, str, int]]


@dataclass(frozen=True)
class Shape:
    n: int
    edges: Edges
    accept: Sequence[int]
    alphabet: Sequence[str] = "ab"
    names: Sequence[Name] = ()
    starts: Sequence[int] = ()  # If there are any, the request has the key `starts`.
    is_shuffled: bool | None = None  # By default, half the time.

    def request(self, rng: Random) -> Json:
        """Name the states, with 0 the start. Shuffling reaches the names, and every list."""
        shuffle = rng.random() < 0.5 if self.is_shuffled is None else self.is_shuffled

        def order(items: Sequence[T]) -> list[T]:
            return rng.sample(items, len(items)) if shuffle else [*items]

        name = order(self.names or [f"q{i}" for i in range(self.n)])
        edges = [(name[q], a, name[r]) for q, a, r in dict.fromkeys(self.edges)]
        nfa = request(order(edges), name[0], order([name[q] for q in self.accept]), order(name), order(self.alphabet))
        return with_starts(nfa, order([name[q] for q in self.starts])) if self.starts else nfa


Family = Callable[[Random, int], Shape]


def scatter(rng: Random, n: int, labels: Sequence[str], how_many: int) -> Edges:
    return [(rng.randrange(n), rng.choice(labels), rng.randrange(n)) for _ in range(how_many)]


def some_states(rng: Random, n: int) -> list[int]:
    return rng.sample(range(n), rng.randint(1, max(1, n // 2)))


def random_nfa(rng: Random, i: int, n: int = 0, alphabet: Sequence[str] = "") -> Shape:
    """Every state is reachable; every other member has ε-moves."""
    n = n or rng.randint(3, 8)
    alphabet = alphabet or rng.choice(["a", "ab", "ab", "01", "abc"])
    labels = [*alphabet, ""] if i % 2 else [*alphabet]
    tree = [(rng.randrange(q), rng.choice(labels), q) for q in range(1, n)]
    return Shape(n, tree + scatter(rng, n, labels, rng.randint(1, n * len(alphabet))), some_states(rng, n), alphabet)


def _chain(rng: Random, i: int) -> Shape:
    """A long ε-chain, before or after a symbol, sometimes closed into a cycle."""
    # Only a deep run goes past 70: some right implementations take the fourth power of the length.
    n = {100: 130, 101: 1100}.get(i) or [4, 5, 6, 7, 8, 9, 11, 20, 40, 70][i % 10]
    edges = [(q, "" if q or i % 3 else "a", q + 1) for q in range(n - 1)]
    return Shape(n, [*edges, (n - 1, rng.choice(["", "a", "b"]), rng.randrange(n)), (n // 2, "b", 0)], [n - 1])


def _hops(rng: Random, i: int) -> Shape:
    """An NFA with just over ten ε-moves in a row."""
    n = rng.randint(13, 18)
    return Shape(n, [(q, "" if q or i % 2 else "a", q + 1) for q in range(n - 1)], [n - 1])


def _cycles(rng: Random, i: int) -> Shape:
    """Tangled ε-cycles that symbols enter at different places, which breaks closures that are cached too soon."""
    n = rng.randint(4, 9)
    ring = rng.sample(range(1, n), rng.randint(2, n - 1))
    edges = [(q, "", r) for q, r in pairwise([*ring, ring[0]])] + scatter(rng, n, [""], rng.randint(1, 3))
    return Shape(
        n, edges + [(0, a, rng.choice(ring)) for a in "ab"] + scatter(rng, n, "abc", n), some_states(rng, n), "abc"
    )


def _thompson(rng: Random, i: int) -> Shape:
    """What a compiler makes of a random regular expression."""
    edges: Edges = []
    new = count(2)
    todo = [(0, 1, rng.randint(2, 4 if i % 2 else 12))]
    for q, r, size in todo:
        kind = rng.choice("|..*") if size > 1 else ""
        left = rng.randint(1, max(1, size - 1))
        if not kind:
            edges.append((q, rng.choice("ab"), r))
            continue
        s = next(new)
        t = next(new)
        if kind == ".":
            edges.append((s, "", t))
            todo += [(q, s, left), (t, r, size - left)]
        elif kind == "*":
            edges += [(q, "", s), (t, "", r), (t, "", s), (q, "", r)]
            todo.append((s, t, size - 1))
        else:
            edges += [(q, "", s), (t, "", r)]
            todo += [(s, t, left), (q, r, size - left)]
    return Shape(next(new), edges, [1])


def _partial(rng: Random, i: int) -> Shape:
    """A sparse partial DFA in which every state is reachable and live: hard on those who minimise."""
    n = rng.randint(3, 9)
    delta = {(q, a): r for q, a, r in scatter(rng, n, "ab", rng.randint(0, n + 1))}
    delta |= {(q, rng.choice("ab")): q + 1 for q in range(n - 1)} | {(n - 1, rng.choice("ab")): rng.randrange(n)}
    accept = {rng.randint(max(r for (q, _), r in delta.items() if q == n - 1), n - 1), *some_states(rng, n)[: i % 3]}
    return Shape(n, [(q, a, r) for (q, a), r in delta.items()], sorted(accept))


def _dense(rng: Random, i: int) -> Shape:
    """Many targets to a move. A last symbol then counts down, so that each of them matters."""
    n = rng.choice([5, 6, 8, 10, 11, 20, 36])
    edges = [
        (q, a, r) for a in "ab" for q in rng.sample(range(n), 3) for r in rng.sample(range(n), rng.randint(n // 2, n))
    ]
    return Shape(n, edges + [(q, "c", q + 1) for q in range(n - 1)], [n - 1], "abc")


def all_subsets(n: int) -> Shape:
    """Moore's NFA: all 2^n subsets are reachable and distinguishable, so confusing any two changes the language."""
    edges = [(q, a, q + 1) for q in range(1, n - 1) for a in "ab"]
    return Shape(n, [*edges, (0, "a", 1), (0, "b", 0), (n - 1, "a", 0), (n - 1, "a", 1)], [n - 1])


def _blow_up(rng: Random, i: int) -> Shape:
    return all_subsets([3, 4, 5, 6, 8, 9, 10, 12, 7, 11, 13][i % 11])


def clocks(lengths: Sequence[int], accepting: Callable[[int], Sequence[int]]) -> Shape:
    """Cycles side by side, all entered from the start. `accepting` says which states of a cycle accept."""
    edges: Edges = []
    accept = []
    n = 1
    for length in lengths:
        edges += [(0, "a", n), *((n + q, "a", n + (q + 1) % length) for q in range(length))]
        accept += [n + q for q in accepting(length)]
        n += length
    return Shape(n, edges, accept, "a")


def _clocks(rng: Random, i: int) -> Shape:
    """Cycles of coprime lengths: few states, yet only long words tell subsets apart."""
    return clocks([(2, 3), (3, 4), (2, 3, 5), (5, 7, 9), (7, 11, 13)][i % 5], lambda length: [rng.randrange(length)])


def _boundary(rng: Random, i: int) -> Shape:
    """A ring whose size sits at the edge of a machine word or a digit count, with subsets that straddle the edge."""
    n = [8, 9, 10, 11, 16, 17, 31, 32, 33, 53, 54, 63, 64, 65, 66, 100, 101, 128, 129, 256, 257, 258][i % 22]
    edges = [(q, "a", (q + 1) % n) for q in range(n)]
    return Shape(n, [*edges, (0, "b", 0), (0, "b", n - 1), (n - 1, "b", rng.randrange(n))], [n - 1])


def _pairs(rng: Random, i: int) -> Shape:
    """Every state and every pair is reachable: {q1, q2} beside {q12}, and any two pairs with one sum or XOR."""
    n = [6, 11, 13, 14, 24][i % 5]
    edges = [(q, "a", (q + 1) % n) for q in range(n)]
    edges += [(0, ascii_letters[d], r) for d in range(1, n // 2 + 1) for r in (0, d)]
    return Shape(n, edges, [0], ascii_letters[: n // 2 + 1])


def _wide(rng: Random, i: int) -> Shape:
    symbols = [*digits, *ascii_letters, *map(chr, range(0x4E00, 0x4F00))][: [10, 17, 33, 62, 65, 129, 257][i % 7]]
    n = rng.randint(3, 5)
    ring = [(q, symbols[-1], (q + 1) % n) for q in range(n)]
    return Shape(n, ring + [(q, a, r) for a in symbols[:-1] for q, _, r in scatter(rng, n, [a], 2)], [n - 1], symbols)


def _finite(rng: Random, i: int) -> Shape:
    """The trie of a few words; or an acyclic machine. In both, states of one height may or may not be alike."""
    if i % 3 == 2:
        n = rng.randint(3, 9)
        forward = [(rng.randrange(r), rng.choice("ab"), r) for r in [*range(1, n), *rng.choices(range(1, n), k=n // 2)]]
        return Shape(n, forward, sorted({n - 1, *some_states(rng, n)[:2]}))
    length = rng.randint(2, 4)
    words = ["".join(rng.choices("ab", k=rng.randint(1, 4) if i % 3 else length)) for _ in range(rng.randint(2, 4))]
    prefixes = sorted({w[:k] for w in words for k in range(len(w) + 1)})
    edges = [(prefixes.index(u[:-1]), u[-1], r) for r, u in enumerate(prefixes) if u]
    return Shape(len(prefixes), edges, sorted(set(map(prefixes.index, words))))


def _starts(rng: Random, i: int) -> Shape:
    if i == 0:
        return Shape(3, [(0, "a", 2), (1, "b", 2)], [2], starts=[0, 1])
    shape = random_nfa(rng, i, rng.randint(3, 5))
    return replace(shape, starts=rng.sample(range(shape.n), rng.choice([1, 2, 2, 3])))


_TRAP_WORDS = """dead trap sink error err reject fail failure empty void null nil none stuck garbage trash junk dump
bottom"""
_OTHER_TRAPS = """qd qe qt qr qf qdead qtrap qerr q-1 q∅ -1 D E T X Z ⊥ φ Φ ϕ _ # @ dead_state DeadState trap_state
TrapState sink_state SINK_STATE <dead> ERROR_STATE DEAD_STATE {∅} frozenset() () new_start START init accept"""
TRAPS = [spelt for w in _TRAP_WORDS.split() for spelt in (w, w.upper(), w.title(), f"q_{w}", f"__{w}__")]
TRAPS += _OTHER_TRAPS.split()


def _traps(rng: Random, i: int) -> Shape:
    """A live state has a name that people give their own trap, in a DFA that needs a trap too."""
    edges = [(0, "a", 1), (1, "b", 2), (2, "a", 1)]
    return Shape(3, edges, [1], names=["q0", TRAPS[i % len(TRAPS)], "q2"])


def _many_traps(rng: Random, i: int) -> Shape:
    """The same for ten names at once, so that even a quick run meets each of them several times."""
    names = ["q0", *(TRAPS[(10 * i + k) % len(TRAPS)] for k in range(10))]
    return Shape(11, [(q, rng.choice("ab"), (q + 1) % 11) for q in range(11)], [10], names=names)


JOINTS = ["", ",", ";", " ", "_", "-", "|", "+", ".", ":", "/", "&", "#", ", ", "', '", '","', "\t", "\n"]
_NAMES: Sequence[Sequence[Name]] = [
    *(["p", "q", f"p{joint}q", f"q{joint}p"] for joint in JOINTS),
    ["p", "q", "{p}", "{p,q}", "[p]", "(p)"],
    ["", " ", "∅", "{}", "[]", "set()"],
    ["dead", "trap", "sink", "phi", "empty", "TrashNode"],
    ["DEAD", "TRAP", "Dead", "Trap", "-", "Ø"],
    ["start", "final", "None", "null", "undefined", "false"],
    ["__proto__", "constructor", "toString", "length"],
    ["p", "P", " p", "p ", "pp", "ppp"],
    ["1", "2", "12", "01", "1.0", "-1"],
    ["Aa", "BB", "AaAa", "BBBB", "AaBB"],  # Equal hash codes in Java.
    ["é", "e\u0301", "e", "😀", "😁", "ß"],
    ['"', "'", "\\", "<p>", "%s", "$1"],
    ["a", "b", "ab", "ε"],
    ["p" * 300 + "1", "p" * 300 + "2", "p" * 300],
]
_INTEGERS: Sequence[Sequence[Name]] = [
    [0, 1, 2, 3],
    [1, 2, 12, 21],
    [-1, -2, 0, 2**32],
    [1, "1", 2, "2"],
    [0, "q0", "q1", 10],
]
_SYMBOLS = [
    ["a", "aa", "b", "ab"],
    ["a", "b", "a,b", ","],
    ["ε", "λ", "ɛ", "ϵ"],
    ["eps", "epsilon", "lambda", "<eps>"],
    ["&", "$", "#", "~", "_", "-"],
    ["0", "00", "1", "01", "1.0"],
    [" ", "a", "a ", "\t", "\n"],
    [".", "*", "[a-c]", "\\", '"', "b"],
    ["é", "e\u0301", "😀", "😁"],
    ["__proto__", "constructor", "null", "None"],
]


def _named(groups: Sequence[Sequence[Name]]) -> Family:
    def family(rng: Random, i: int) -> Shape:
        turn = i // len(groups)
        names = groups[i % len(groups)]
        return replace(random_nfa(rng, 1, len(names)) if turn % 3 == 2 else all_subsets(len(names)), names=names)

    return family


def _symbols(rng: Random, i: int) -> Shape:
    turn = i // len(_SYMBOLS)
    symbols = _SYMBOLS[i % len(_SYMBOLS)]
    if turn == 0:  # The one word accepted has each symbol once.
        return Shape(len(symbols) + 1, [(q, a, q + 1) for q, a in enumerate(symbols)], [len(symbols)], symbols)
    return random_nfa(rng, turn, 4, symbols)


_EPSILONS = r"""ε ϵ ɛ 𝜀 λ Λ € ∅ eps Eps EPS epsilon Epsilon EPSILON lambda Lambda LAMBDA <eps> <epsilon> \e \eps
\epsilon \varepsilon \lambda @epsilon @0@ @_EPSILON_SYMBOL_@ empty null nil None () -1"""
_RESERVED = [*map(chr, range(0x20, 0x7F)), "\0", *_EPSILONS.split()]


def _reserved_symbols(rng: Random, i: int) -> Shape:
    """Eight symbols that a program may keep for ε or for "any", each of which must be read before one other symbol."""
    symbols = [_RESERVED[(8 * i + k) % len(_RESERVED)] for k in range(8)]
    other = next(a for a in ascii_letters if a not in symbols)
    return Shape(3, [*((0, a, 1) for a in symbols), (1, other, 2)], [2], [*symbols, other])


# Each family, and how many members a default run takes.
FAMILIES: dict[str, tuple[Family, int]] = {
    "random": (random_nfa, 800),
    "partial": (_partial, 1500),
    "cycles": (_cycles, 200),
    "chain": (_chain, 50),
    "thompson": (_thompson, 150),
    "dense": (_dense, 50),
    "names": (_named(_NAMES), 28 * len(_NAMES)),
    "integers": (_named(_INTEGERS), 28 * len(_INTEGERS)),
    "symbols": (_symbols, 20 * len(_SYMBOLS)),
    "wide": (_wide, 35),
    "pairs": (_pairs, 15),
    "clocks": (_clocks, 10),
    "boundary": (_boundary, 76),
    "blow-up": (_blow_up, 8),
    "finite": (_finite, 300),
    "traps": (_traps, len(TRAPS)),
    "starts": (_starts, 200),
    "hops": (_hops, 24),
    "many-subsets": (lambda rng, i: all_subsets(10), 6),
    "many-traps": (_many_traps, 280),
    "reserved-symbols": (_reserved_symbols, 200),  # A quick run takes each symbol three times.
}
