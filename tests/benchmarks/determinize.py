"""Time the engine beside its peers: `python tests/benchmarks/determinize.py [FILE...]`. Prints a Markdown table.

Each library starts from its own NFA object. OpenFst is a command, so its time includes starting it and reading its
compiled input. A result that disagrees with the engine's stops the run.
"""

import gc
import random
import shutil
import subprocess
import sys
import tempfile
import time
import tracemalloc
from contextlib import suppress
from functools import partial
from pathlib import Path

import automata.base.config
from automata.fa.dfa import DFA as TheirDFA
from automata.fa.nfa import NFA as TheirNFA

from refimpl import EPSILON, NFA, engine, load

automata.base.config.should_validate_automata = False


def tabakov_vardi(seed, n=100, density=1.25):
    """For each of two symbols, density × n arrows drawn from all n²; half of the states accept."""
    rng = random.Random(seed)
    edges = [(x // n, a, x % n) for a in "ab" for x in rng.sample(range(n * n), int(density * n))]
    return NFA.from_edges(edges, 0, rng.sample(range(n), n // 2), states=range(n))


# A peer returns the call to time, and how to turn its result into (edges, start, accept).


def automata_lib(N, folder):
    delta = {q: {"" if a is EPSILON else a: R for a in [*N.Sigma, EPSILON] if (R := N.delta[q, a])} for q in N.Q}
    theirs = TheirNFA(states=N.Q, input_symbols=N.Sigma, transitions=delta, initial_state=N.q0, final_states=N.F)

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


def best_time(call):
    """The best of up to seven runs; fewer once they have taken 6 s."""
    times = []
    while len(times) < 7 and sum(times) < 6:
        result = None
        gc.collect()
        began = time.perf_counter()
        result = call()
        times.append(time.perf_counter() - began)
    return min(times), result


def peak_megabytes(call):
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return f"{peak / 1e6:.1f}"


def same_dfa(D, edges, start, accept):
    """Whether the peer's DFA is the engine's but for names, and for ∅, which peers leave out."""
    delta, accept, ours = {(q, a): r for q, a, r in edges}, set(accept), set(D.accept)
    name = {0: start}
    return all(
        (name[i] in accept) == (i in ours)
        and all(name.setdefault(j, delta.get((name[i], a))) == delta.get((name[i], a)) for a, j in D.moves(i))
        for i in range(D.size)
    ) and len(set(name.values())) == D.size  # fmt: skip


def row(name, N):
    ours = partial(engine.determinize, N)
    seconds, D = best_time(ours)
    cells, memory = [name, f"{len(N.Q):,}", f"{D.size:,}", f"{seconds * 1000:.0f}"], [peak_megabytes(ours)]
    for peer in automata_lib, pyformlang, openfst:
        with tempfile.TemporaryDirectory() as folder:
            if not (ready := peer(N, folder)):
                cells.append("–")
                continue
            call, parts = ready
            theirs, result = best_time(call)
            if not same_dfa(D, *parts(result)):
                sys.exit(f"{peer.__name__} disagrees with the engine on {name}")
            del result
            cells.append(f"{theirs / seconds:.1f}×")
            memory += [peak_megabytes(call)] if peer is automata_lib else []
    return "| " + " | ".join([*cells, *memory]) + " |"


if __name__ == "__main__":
    print(
        "| NFA | states | subsets | engine, ms | automata-lib | pyformlang | OpenFst | engine, MB | automata-lib, MB |"
    )
    print("|---|" + "--:|" * 8)
    print(row("kth-from-end-16", load("example:kth-from-end-16")), flush=True)
    for seed in range(3):
        print(row(f"Tabakov-Vardi, seed {seed}", tabakov_vardi(seed)), flush=True)
    for path in sys.argv[1:]:
        print(row(Path(path).stem, load(path)), flush=True)
