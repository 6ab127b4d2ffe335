"""The built-in examples: the book's worked ones, and two families of NFAs whose DFAs are large."""

import re
from collections.abc import Iterator
from pathlib import Path

from ..formats import Options, json
from ..messages import InputError, require_cells
from ..notation.names import Edge, State
from ..textbook import NFA

DESCRIPTIONS = {
    "begins-or-ends-aa": "begins or ends with aa",
    "contains-aba": "contains aba",
    "ends-011": "ends with 011",
    "ends-aa": "ends with aa",
    "sipser-n1": "contains 101 or 11 (Figure 1.27)",
    "sipser-n2": "has 1 third from the end (Example 1.30)",
    "sipser-n3": "has a length that is a multiple of 2 or 3 (Example 1.33)",
    "sipser-n4": "the NFA that Example 1.41 converts",
    "sipser-1-68": "the DFA that Example 1.68 turns into an expression",
    "three-state-table": "accepts 1110 and rejects 00",
    "moore-4": "needs all 16 subsets",
}
FAMILIES = {
    "moore-N": "N states, and the DFA needs all 2^N subsets (N ≥ 2)",
    "kth-from-end-K": "has a K-th from the end: K+1 states, 2^K subsets (K ≥ 1)",
}


def example(name: str, options: Options | None = None) -> NFA[State]:
    """The example of this name, with the further symbols and within the limit of the options."""
    options = options or Options()
    family, _, digits = name.rpartition("-")
    n = int(digits) if re.fullmatch("[0-9]{1,6}", digits) else 0
    if family == "moore" and n >= 2:
        edges, states, start, accept = _moore(n), n, "1", str(n)
    elif family == "kth-from-end" and n >= 1:
        edges, states, start, accept = _kth_from_end(n), n + 1, "q0", f"q{n}"
    elif name in DESCRIPTIONS:
        text = Path(__file__).with_name(f"{name}.json").read_text("utf-8")
        return json.read(text, Options(alphabet=options.alphabet, max_cells=options.max_cells)).nfa
    else:
        known = ", ".join([*DESCRIPTIONS, "moore-N (N from 2 to 999999)", "kth-from-end-K (K from 1 to 999999)"])
        raise InputError("there is no such example", f"choose from {known}")
    require_cells(states, len({"a", "b", *options.alphabet}), 0, options.max_cells)
    return NFA.from_edges(edges, start, [accept], alphabet=options.alphabet)


def _moore(n: int) -> Iterator[Edge]:
    yield from ((str(i), a, str(i + 1)) for i in range(2, n) for a in "ab")
    yield from [("1", "a", "2"), ("1", "b", "1"), (str(n), "a", "1"), (str(n), "a", "2")]


def _kth_from_end(k: int) -> Iterator[Edge]:
    yield from ((f"q{i}", a, f"q{i + 1}") for i in range(1, k) for a in "ab")
    yield from [("q0", "a", "q0"), ("q0", "b", "q0"), ("q0", "a", "q1")]
