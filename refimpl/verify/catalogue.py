"""Which cases a run has. A case depends on its id and the seed alone, so any one can be replayed by itself."""

import re
from itertools import compress, product
from random import Random

from ..formats.document import InputError
from .cases import MAX_SUBSETS, Case, request
from .families import FAMILIES
from .vectors import VECTORS

EFFORTS = {"quick": 0.25, "default": 1.0, "deep": 10.0}  # The share of each family's usual members.
SMALL = 16 + 16_384  # NFAs over {a, b} with ε-moves and the start q0: those of one state, then those of two.
_FIXED = {vector.id: vector for vector in VECTORS}


def ids(effort: str) -> list[str]:
    """Fixed vectors, then every small NFA (a sample of them if quick), then the families."""
    small = [*range(16), *range(16, SMALL, 37 if effort == "quick" else 1)]
    generated = [f"{name}-{i}" for name, (_, n) in FAMILIES.items() for i in range(max(6, round(n * EFFORTS[effort])))]
    return [*_FIXED, *(f"small-{i}" for i in small), *generated]


def family(id: str) -> str:
    return "vectors" if id in _FIXED else id.rpartition("-")[0]


def case(id: str, seed: int) -> Case:
    if id in _FIXED:
        return _FIXED[id]
    name, _, number = id.rpartition("-")
    i = int(number) if re.fullmatch("[0-9]{1,9}", number) else -1
    if name == "small" and 0 <= i < SMALL:
        Q, bits = (["q0"], i) if i < 16 else (["q0", "q1"], i - 16)
        chosen = [bits >> k & 1 for k in range(14)]
        edges = compress(product(Q, ["a", "b", ""], Q), chosen[len(Q) :])
        return Case(id, request(edges, "q0", compress(Q, chosen), Q, "ab"))
    if name not in FAMILIES or i < 0:
        raise InputError(f"there is no case {id}: take an id from a report, or from `refimpl vectors`")
    rng = Random(f"{seed}/{id}")
    while (found := Case(id, FAMILIES[name][0](rng, i).request(rng))).has_more_subsets_than(MAX_SUBSETS):
        pass
    return found
