"""Time minimising beside automata-lib's `minify`: `python tests/benchmarks/minimize.py [FILE...]`.

Each starts from its own object for the NFA's complete DFA. A result of another size stops the run.
"""

import sys
from functools import partial
from pathlib import Path

from automata.fa.dfa import DFA as TheirDFA
from timing import STOPPED, best_time, print_header, print_row, tabakov_vardi

from refimpl import DFA, engine, load


def compare(name, N):
    D = engine.determinize(N)
    rows = {q: dict(D.moves(q)) for q in range(D.size)}
    ours = DFA(set(rows), N.Sigma, {(q, a): r for q in rows for a, r in rows[q].items()}, 0, set(D.accept))
    theirs = TheirDFA(states=ours.Q, input_symbols=N.Sigma, transitions=rows, initial_state=0, final_states=ours.F)
    seconds, minimal = best_time(partial(engine.minimize, ours))
    their_seconds, minified = best_time(theirs.minify)
    if minified is not STOPPED and len(minified.to_complete().states) != minimal.size:
        sys.exit(f"automata-lib disagrees with the engine on {name}")
    print_row(name, f"{D.size:,}", f"{minimal.size:,}", f"{seconds * 1000:.0f}", f"{their_seconds / seconds:.1f}×")


if __name__ == "__main__":
    print_header("the DFA of", "states", "minimal", "engine, ms", "automata-lib")
    compare("kth-from-end-16", load("example:kth-from-end-16"))
    for seed in range(3):
        compare(f"Tabakov-Vardi, seed {seed}", tabakov_vardi(seed))
    for path in sys.argv[1:]:
        compare(Path(path).stem, load(path))
