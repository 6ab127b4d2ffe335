"""Time equivalence beside automata-lib's `==`: `python tests/benchmarks/equivalence.py [LHS RHS]...`.

For two files the question is whether LHS ∪ RHS and RHS are equivalent. A verdict that differs stops the run.

The manual has figures for these pairs, from automata_inclusion/ in VeriFIT/nfa-bench:
false-IBakery4pBinEnc-FbOneOne-Nondet-Partiali-B-2, false-IBakery4pBinEnc-FbtOneOne-Nondeti-B-2,
false-IBakery5PUnrEnc-FbOneOne-Nondet-Partiali-B-1, false-T125, false-T217, false-T23, false-T235, false-T29,
true-IBakery4pBinEnc-FbtOneOne-Nondeti-B-3, true-T117, true-T119, true-T137, true-T14, true-T16, true-T226, true-T230.
"""

import operator
import sys
from functools import partial
from pathlib import Path
from statistics import geometric_mean

from timing import STOPPED, best_time, print_header, print_row, tabakov_vardi, their_nfa

from refimpl import NFA, as_nfa, engine, load, union


def numbered(N):
    """A copy whose states are integers, which are the quickest to hash."""
    number = {q: i for i, q in enumerate(N.Q)}
    edges = [(number[q], a, number[r]) for q, a, r in N.edges()]
    return NFA.from_edges(edges, number[N.q0], map(number.get, N.F), states=number.values(), alphabet=N.Sigma)


def split(N):
    edges = [((q, i), a, (r, j)) for q, a, r in N.edges() for i in (0, 1) for j in (0, 1)]
    return NFA.from_edges(edges, (N.q0, 0), [(q, i) for q in N.F for i in (0, 1)])


def compare(name, A, B):
    A = numbered(A)
    B = numbered(B)
    seconds, w = best_time(partial(engine.counterexample, A, B))
    Sigma = A.Sigma | B.Sigma
    theirs, is_equal = best_time(operator.eq, lambda: (their_nfa(A, Sigma), their_nfa(B, Sigma)))
    if w is STOPPED or (is_equal is not STOPPED and is_equal != (w is None)):
        sys.exit(f"the engine was stopped, or automata-lib disagrees with it, on {name}")
    shown = "stopped" if is_equal is STOPPED else f"{theirs:.2f}"
    verdict = "yes" if w is None else "no"
    print_row(name, f"{len(A.Q) + len(B.Q):,}", verdict, f"{seconds:.3f}", shown, f"{theirs / seconds:,.2f}×")
    return theirs / seconds


if __name__ == "__main__":
    print_header("pair", "states", "equal", "engine, s", "automata-lib, s", "ratio")
    N = load("example:kth-from-end-16")
    compare("kth-from-end-16 and its DFA", N, as_nfa(engine.determinize(N).quintuple()))
    compare("kth-from-end-40 and a renamed copy", load("example:kth-from-end-40"), load("example:kth-from-end-40"))
    compare("Tabakov-Vardi 300 and a split copy", tabakov_vardi(1, 300), split(tabakov_vardi(1, 300)))
    ratios = []
    for lhs, rhs in zip(sys.argv[1::2], sys.argv[2::2], strict=True):
        ratios.append(compare(Path(lhs).stem.removesuffix("-lhs"), union(load(lhs), load(rhs)), load(rhs)))
    if ratios:
        print(f"\nThe geometric mean on the files is {geometric_mean(ratios):.1f}×.")
