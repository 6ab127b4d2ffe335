"""The worked examples and two families."""

import re
from pathlib import Path

from .. import formats
from ..formats import InputError, Options
from ..notation.names import State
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
    "three-state-table": "accepts 1110 and rejects 00",
    "moore-4": "needs all 16 subsets",
}
FAMILIES = {
    "moore-N": "N states, and the DFA needs all 2^N subsets (N ≥ 2)",
    "kth-from-end-K": "has a K-th from the end: K+1 states, 2^K subsets (K ≥ 1)",
}


def example(name: str) -> NFA[State]:
    """The example of this name."""
    family, _, digits = name.rpartition("-")
    n = int(digits) if re.fullmatch("[0-9]{1,6}", digits) else 0
    if family == "moore" and n >= 2:
        return _moore(n)
    if family == "kth-from-end" and n >= 1:
        return _kth_from_end(n)
    if name not in DESCRIPTIONS:
        known = ", ".join([*DESCRIPTIONS, "moore-N (N from 2 to 999999)", "kth-from-end-K (K from 1 to 999999)"])
        raise InputError(f"example:{name}: there is no such example: choose from {known}")
    return formats.read(Path(__file__).with_name(f"{name}.json"), Options()).nfa


def _moore(n: int) -> NFA[State]:
    edges = [(str(i), a, str(i + 1)) for i in range(2, n) for a in "ab"]
    edges += [("1", "a", "2"), ("1", "b", "1"), (str(n), "a", "1"), (str(n), "a", "2")]
    return NFA.from_edges(edges, "1", [str(n)])


def _kth_from_end(k: int) -> NFA[State]:
    edges = [(f"q{i}", a, f"q{i + 1}") for i in range(1, k) for a in "ab"]
    edges += [("q0", "a", "q0"), ("q0", "b", "q0"), ("q0", "a", "q1")]
    return NFA.from_edges(edges, "q0", [f"q{k}"])
