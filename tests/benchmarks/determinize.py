"""Time the engine beside its peers: `python tests/benchmarks/determinize.py [FILE...]`. Prints a Markdown table.

Each library starts from its own NFA object. OpenFst is a command, so its time includes starting it and reading its
compiled input. A result that disagrees with the engine's stops the run.

The manual has figures for these files, from benchmarks/ in VeriFIT/nfa-bench:
presburger-explicit/complement/UltimateAutomizer/nested9_true-unreach-call.i_1677.0.mata
ws1s/gaston/ex/gaston_uabe-ex13_satisfying-ex1-2.mata
ws1s/gaston/ex/gaston_strand-new-sorted-list-reverse-in-loop_satisfying-ex1-8.mata
"""

import shutil
import subprocess
import sys
import tempfile
import tracemalloc
from contextlib import suppress
from functools import partial
from pathlib import Path

from automata.fa.dfa import DFA as TheirDFA
from timing import STOPPED, best_time, print_header, print_row, tabakov_vardi, their_nfa

from refimpl import EPSILON, engine, load

# A peer returns the call to time, and how to turn its result into (edges, start, accept).


def automata_lib(N, folder):
    theirs = their_nfa(N, N.Sigma)

    def parts(D):
        return [(q, a, r) for q, row in D.transitions.items() for a, r in row.items()], D.initial_state, D.final_states

    return partial(TheirDFA.from_nfa, theirs, minify=False), parts


def pyformlang(N, folder):
    with suppress(ImportError):
        from pyformlang.finite_automaton import Epsilon, EpsilonNFA

        theirs = EpsilonNFA(start_state={N.q0}, final_states=set(N.F))
        theirs.add_transitions([(q, Epsilon() if a is EPSILON else a, r) for q, a, r in N.edges()])
        return theirs.to_deterministic, lambda D: ([(q, a.value, r) for q, a, r in D], D.start_state, D.final_states)


def openfst(N, folder):
    if not shutil.which("fstdeterminize") or any(a is EPSILON for _, a, _ in N.edges()):
        return None  # It would take ε for a symbol.
    number, Sigma = {q: i for i, q in enumerate([N.q0, *(N.Q - {N.q0})])}, [None, *N.Sigma]
    arcs = sorted((number[q], number[r], Sigma.index(a)) for q, a, r in N.edges())
    text = "".join(" ".join(map(str, line)) + "\n" for line in [*arcs, *([number[q]] for q in N.F)])
    subprocess.run(
        ["fstcompile", "--acceptor", "--keep_state_numbering", "-", f"{folder}/n"], input=text.encode(), check=True
    )

    def parts(_):
        lines = list(
            map(str.split, subprocess.check_output(["fstprint", "--acceptor", f"{folder}/d"], text=True).splitlines())
        )
        edges = [(line[0], Sigma[int(line[2])], line[1]) for line in lines if len(line) > 2]
        return edges, "0", [line[0] for line in lines if len(line) == 1]

    return partial(subprocess.run, ["fstdeterminize", f"{folder}/n", f"{folder}/d"], check=True), parts


def peak_megabytes(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 1e6:.1f}"


def same_dfa(D, edges, start, accept):
    """Whether the peer's DFA is the engine's but for names, and for ∅, which peers leave out."""
    delta = {(q, a): r for q, a, r in edges}
    name = {0: start}
    for i in range(D.size):
        for a, j in D.moves(i):
            target = delta.get((name[i], a))
            if name.setdefault(j, target) != target:
                return False
    return len(set(name.values())) == D.size and {name[i] for i in D.accept} == set(accept)


def compare(name, N):
    ours = partial(engine.determinize, N)
    seconds, D = best_time(ours)
    ratios = []
    memory = [peak_megabytes(ours)]
    for peer in automata_lib, pyformlang, openfst:
        with tempfile.TemporaryDirectory() as folder:
            ready = peer(N, folder)
            if not ready:
                ratios.append("–")
                continue
            call, parts = ready
            theirs, result = best_time(call)
            if result is not STOPPED and not same_dfa(D, *parts(result)):
                sys.exit(f"{peer.__name__} disagrees with the engine on {name}")
            ratios.append(f"{'over ' if result is STOPPED else ''}{theirs / seconds:.1f}×")
            del result
            if peer is automata_lib:
                memory.append(peak_megabytes(call))
    print_row(name, f"{len(N.Q):,}", f"{D.size:,}", f"{seconds * 1000:.0f}", *ratios, *memory)


if __name__ == "__main__":
    peers = "automata-lib", "pyformlang", "OpenFst"
    print_header("NFA", "states", "subsets", "engine, ms", *peers, "engine, MB", "automata-lib, MB")
    compare("kth-from-end-16", load("example:kth-from-end-16"))
    for seed in range(3):
        compare(f"Tabakov-Vardi, seed {seed}", tabakov_vardi(seed))
    for path in sys.argv[1:]:
        compare(Path(path).stem, load(path))
