"""Which cases an operation has. A case depends on its id and the seed alone, so any one can be replayed by itself."""

import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import compress, product
from random import Random

from . import collisions, extremes, patterns, sizes, variations, vectors
from .case import MAX_SUBSETS, Case, Json, request, shape_tags
from .families import FAMILIES, Family

EFFORTS = {"quick": 0.25, "default": 1.0, "deep": 10.0}  # The share of each family's usual members.
Families = Mapping[str, tuple[Callable[[Random, int], Json], int]]  # How to make the i-th member, and how many.
_OPTIONAL_TAGS = {"integers": ["integer-names"], "special-integers": ["integer-names"], "starts": ["starts"]}


@dataclass(frozen=True)
class Catalogue:
    """The cases of some operations: fixed vectors, every case of a small space, and families of generated ones."""

    vectors: Sequence[Case]
    every_small: Callable[[], list[Json]]
    families: Families
    has_shape_tags: bool = True

    @cached_property
    def _fixed(self) -> dict[str, Case]:
        return {vector.id: replace(vector, has_shape_tags=self.has_shape_tags) for vector in self.vectors}

    @cached_property
    def _small(self) -> list[Json]:
        return self.every_small()

    def ids(self, effort: str) -> list[str]:
        """Fixed vectors, then every small case (a sample of them if quick), then the families."""
        small = [*range(16), *range(16, len(self._small), 37 if effort == "quick" else 1)]
        counts = {name: max(6, round(n * EFFORTS[effort])) for name, (_, n) in self.families.items()}
        generated = [f"{name}-{i}" for name in counts for i in range(counts[name])]
        return [*self._fixed, *(f"small-{i}" for i in small), *generated]

    def family(self, id: str) -> str:
        return "vectors" if id in self._fixed else id.rpartition("-")[0]

    def optional_tags(self, id: str) -> frozenset[str]:
        """The tags of a case that could keep it out of a run, found without generating it."""
        return self._fixed[id].tags if id in self._fixed else frozenset(_OPTIONAL_TAGS.get(self.family(id), ()))

    def has(self, id: str) -> bool:
        found = re.fullmatch("(?P<name>.*)-(?P<i>[0-9]{1,9})", id)
        if id in self._fixed or not found:
            return id in self._fixed
        return found["name"] in self.families or (found["name"] == "small" and int(found["i"]) < len(self._small))

    def case(self, id: str, seed: int) -> Case:
        if id in self._fixed:
            return self._fixed[id]
        name, _, number = id.rpartition("-")
        if name == "small":
            return Case(id, self._small[int(number)], has_shape_tags=self.has_shape_tags)
        rng = Random(f"{seed}/{id}")
        while True:
            found = Case(id, self.families[name][0](rng, int(number)), has_shape_tags=self.has_shape_tags)
            if not found.has_more_subsets_than(MAX_SUBSETS):
                return found


def _every_nfa(n: int, alphabet: str, epsilon: bool = True) -> Iterator[Json]:
    """Every NFA of n states. Each is a number: its low bits say which states accept, and the rest are arrows."""
    Q = [f"q{i}" for i in range(n)]
    arrows = list(product(Q, [*alphabet, ""] if epsilon else alphabet, Q))
    for number in range(2 ** (n + len(arrows))):
        bits = [number >> k & 1 for k in range(n + len(arrows))]
        yield request(compress(arrows, bits[n:]), "q0", compress(Q, bits), Q, alphabet)


def _every_dfa(n: int, alphabet: str, complete: bool = False) -> Iterator[Json]:
    Q = [f"q{i}" for i in range(n)]
    cells = list(product(Q, alphabet))
    for targets in product(Q if complete else ["", *Q], repeat=len(cells)):
        edges = [(q, a, r) for (q, a), r in zip(cells, targets, strict=True) if r]
        yield from (request(edges, "q0", compress(Q, marks), Q, alphabet) for marks in product([0, 1], repeat=n))


def _small_machines() -> list[Json]:
    return [*_every_nfa(1, "ab"), *_every_nfa(2, "a"), *_every_nfa(2, "ab", epsilon=False)]


def _small_dfas() -> list[Json]:
    return [*_every_dfa(1, "ab"), *_every_dfa(2, "ab"), *_every_dfa(3, "a"), *_every_dfa(3, "ab", complete=True)]


def _small_pairs() -> list[Json]:
    machines = [*_every_nfa(1, "a"), *_every_nfa(2, "a", epsilon=False)]
    pairs = list(product(machines, repeat=2))
    with_epsilon = [M for M in _every_nfa(2, "a") if M not in machines]
    for M, degenerate in product(with_epsilon, _every_nfa(1, "a", epsilon=False)):
        pairs += [(M, degenerate), (degenerate, M)]
    return [{"left": left, "right": right} for left, right in pairs]


def _requests(families: Mapping[str, tuple[Family, int]]) -> Families:
    def member(family: Family, rng: Random, i: int) -> Json:
        return family(rng, i).request(rng)

    return {name: (partial(member, family), n) for name, (family, n) in families.items()}


def _some_of(**counts: int) -> dict[str, tuple[Family, int]]:
    return {name: (FAMILIES[name][0], n) for name, n in counts.items()}


_ODD_NAMES = {"integers": 25, "symbols": 50, "traps": FAMILIES["traps"][1], "names": 62, "many-traps": 56}
_ODD_NAMES["reserved-symbols"] = 68  # A quick run takes each symbol once.
_ONE_NFA = [*vectors.ONE_NFA, *vectors.VECTORS]

_NAMING: dict[str, tuple[Family, int]] = {  # Even a quick run takes each special name in each position.
    "special-names": (extremes.special_names, 4 * extremes.SPECIAL_CASES),
    "special-integers": (extremes.special_integers, 4 * 28),
    "numbering": (extremes.numbering, 240),
}

NFAS = Catalogue(
    vectors.VECTORS,
    lambda: [*_every_nfa(1, "ab"), *_every_nfa(2, "ab")],
    _requests(
        FAMILIES
        | _NAMING
        | {"long-rings": (extremes.long_ring, 6), "fans": sizes.in_turn(sizes.targets), "laps": (sizes.laps, 6)}
        | {"reserved-names": (extremes.reserved_names, 4 * extremes.RESERVED_CASES)}
    ),
    has_shape_tags=False,
)
NFAS_AND_WORDS = replace(NFAS, families={**NFAS.families, **_requests({"long-words": (extremes.side_trips, 12)})})
OPERANDS = Catalogue(
    _ONE_NFA,
    _small_machines,
    _requests(
        {"random": (variations.mixed, 1000), "looping": (variations.looping, 500), "subsets": (collisions.subsets, 32)}
        | _some_of(partial=300, cycles=100, thompson=60, finite=150, chain=10, wide=5, starts=100, **_ODD_NAMES)
        | _NAMING
        | {"sizes": sizes.in_turn(sizes.states, sizes.symbols, sizes.targets)}
    ),
)
SMALL_OPERANDS = Catalogue(  # For to-regex: the symbols must be letters or digits, and the answer not too long.
    [vector for vector in _ONE_NFA if "symbols" not in vector.tags],
    _small_machines,
    _requests(
        {
            "random": (variations.tiny, 800),
            "nested-words": (variations.nested_words, 1000),
            "sparse": (variations.sparse, 200),
        }
        | _some_of(finite=100, starts=100, integers=5, traps=FAMILIES["traps"][1])
        | _NAMING
        | {"special-names": (extremes.special_names, 4 * extremes.POSITIONS)}
        | {"sizes": (sizes.for_to_regex, 24)}
    ),
)
DFAS = Catalogue(
    [*vectors.DFAS, *(vector for vector in vectors.VECTORS if "nondeterministic" not in shape_tags(vector.json))],
    _small_dfas,
    _requests(
        {
            "random": (variations.random_dfa, 600),
            "merging": (variations.merging, 400),
            "nearly-merging": (variations.nearly_merging, 600),
            "slow-to-split": (variations.slow_to_split, 120),
            "many-blocks": (variations.large_dfa, 200),
            "burst": (collisions.burst, 480),
            "ladder": (collisions.ladder, 800),
            "dead-ends": (variations.dead_ends, 1200),
        }
        | {
            name: (variations.deterministic(family), n)
            for name, (family, n) in _some_of(partial=1000, finite=300, wide=5, **_ODD_NAMES).items()
        }
        | {name: (variations.deterministic(family), n) for name, (family, n) in _NAMING.items()}
        | {"many-states": (extremes.many_states, 4), "sizes": sizes.in_turn(sizes.symbols)}
    ),
)
PAIRS = Catalogue(
    vectors.PAIRS,
    _small_pairs,
    {
        "random": (variations.unrelated, 600),
        "equal": (variations.equal, 400),
        "nearly-equal": (variations.nearly_equal, 400),
        "nested": (variations.nested, 200),
        "long-word": (variations.long_word, 360),
        "degenerate": (variations.degenerate, 800),
        "grid": (collisions.grid, 32),
        "joined-names": (collisions.joined_names, 432),
        "runs": (collisions.runs, 192),
        "subsets": (collisions.subsets_on_one_side, 64),
        "special-names": (extremes.named_pair, 4 * extremes.POSITIONS),
        "numbering": (extremes.numbered_pair, 160),
        "sizes": (sizes.pairs, 48),
    }
    | {
        name: (partial(variations.pair_from, name), n)
        for name, n in ({"finite": 60, "starts": 60} | _ODD_NAMES).items()
    },
)
COMPARED = replace(
    PAIRS,
    families={
        **PAIRS.families,
        "late-difference": (extremes.late_difference, 144),
        "nested-subsets": (extremes.nested_subsets, 240),
        "incomparable": (sizes.incomparable, 96),
    },
)
PATTERNS = Catalogue(
    vectors.PATTERNS,
    patterns.small,
    {
        "random": (patterns.random, 500),
        "nullable": (patterns.nullable, 200),
        "counted": (patterns.counted, 300),
        "long": (patterns.long, 100),
        "high-counts": (patterns.high_counts, 120),
        "loops-in-loops": (patterns.loops_in_loops, 432),
        "nested-repeats": (patterns.nested_repeats, 4 * patterns.NESTED_CASES),
        "empty-groups": (patterns.empty_groups, 192),
        "overlaps": (patterns.overlaps, 112),
        "sizes": (sizes.pattern, 4 * sizes.PATTERN_CASES),
    },
)
PATTERNS_AND_WORDS = replace(PATTERNS, families={**PATTERNS.families, "long-words": (patterns.one_loop, 6)})
