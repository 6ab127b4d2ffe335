"""The whole tool: a machine goes through a random chain of commands and formats, and keeps the right language."""

from itertools import product
from pathlib import Path
from random import Random

import pytest

from refimpl import EPSILON, NFA, dump, load

LENGTH = 4
WORDS = {"".join(w) for n in range(LENGTH + 1) for w in product("ab", repeat=n)}
NAMES = [
    ["p", "q", "r"], [0, 1, 2], [1, "1", "2"], ["{p}", "{p,q}", "∅"], ["(1,p)", "(2,p)", "(0,start)"],
    [frozenset(), frozenset("p"), frozenset("pq")], [frozenset([1]), frozenset("1"), 1], [(1, 1), (1, "1"), (2, 1)],
    [(frozenset("p"), 1), (frozenset(), 1), "p"], [frozenset([frozenset("p")]), frozenset("p"), "p"],
]  # fmt: skip
FORMATS = ["json", "jflap", "table", "csv", "tsv", "markdown", "dot", "mata", "att", "regex"]


def concatenated(K, L):
    return {u + v for u in K for v in L if len(u + v) <= LENGTH}


def starred(L):
    found = {""}
    for _ in range(LENGTH):
        found |= concatenated(found, L)
    return found


# Each command, and what it does to the words of its one or two machines.
COMMANDS = {
    "show": lambda L: L, "convert": lambda L: L, "minimize": lambda L: L, "remove-epsilon": lambda L: L,
    "combine complement": lambda L: WORDS - L, "combine reverse": lambda L: {w[::-1] for w in L},
    "combine star": starred, "combine union": set.union, "combine intersect": set.intersection,
    "combine difference": set.difference, "combine concatenate": concatenated,
}  # fmt: skip
OF_TWO = "union", "intersect", "difference", "concatenate"


def drawn(rng, path):
    """Write a machine, and return its words. They are found by following runs, with no code of refimpl's."""
    Q = rng.choice(NAMES)
    if rng.random() < 0.5:
        edges = [(q, a, rng.choice(Q)) for q in Q for a in "ab"]
    else:
        edges = [(rng.choice(Q), rng.choice(["a", "b", "a", "b", EPSILON]), rng.choice(Q)) for _ in range(6)]
    F = rng.sample(Q, rng.randint(1, 2))
    dump(NFA.from_edges(edges, Q[0], F, states=Q, alphabet="ab"), path)
    runs = {(Q[0], "")}
    for _ in range(len(Q) * (LENGTH + 1)):
        runs |= {(r, w + ("" if a is EPSILON else a)) for q, w in runs for p, a, r in edges if p == q and w in WORDS}
    return {w for q, w in runs if q in F} & WORDS


@pytest.mark.parametrize("seed", range(4))
def test_a_chain_of_commands_keeps_the_right_language(cli, seed):
    rng = Random(seed)
    for _ in range(30):
        words = drawn(rng, "first.json")
        text, done = Path("first.json").read_bytes(), []
        for _ in range(3):
            command, format = rng.choice(list(COMMANDS)), rng.choice(FORMATS)
            others = [drawn(rng, "second.json")] if command.endswith(OF_TWO) else []
            done.append((command, format, text))
            files = ["-", "second.json"] if others else ["-"]
            text = cli(*command.split(), *files, "--alphabet", "ab", "--to", format, input=text).stdout_bytes
            Path(f"out.{format}").write_bytes(text)
            words = COMMANDS[command](words, *others)
            N = load(f"out.{format}")
            assert {w for w in WORDS if N.accepts(w)} == words, done
            if format == "regex":  # Standard input has no extension to say that a bare `a` is an expression.
                text = cli("show", "out.regex", "--to", "json").stdout_bytes
