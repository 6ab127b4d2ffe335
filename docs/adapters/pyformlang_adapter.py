"""pyformlang: refimpl verify -- python pyformlang_adapter.py"""

import json
import sys

from pyformlang.finite_automaton import Epsilon, EpsilonNFA


def determinize(nfa):
    N, Sigma = EpsilonNFA(), nfa["alphabet"]
    for q, a, r in nfa["transitions"]:  # Symbols go by number, as pyformlang reserves "epsilon" and "ɛ".
        N.add_transition(q, Sigma.index(a) if a else Epsilon(), r)
    N.add_start_state(nfa["start"])
    for q in nfa["accept"]:
        N.add_final_state(q)
    D = N.to_deterministic()
    edges = [[q.value, Sigma[a.value], r.value] for q, a, r in D]
    return {"transitions": edges, "start": D.start_state.value, "accept": [q.value for q in D.final_states]}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(determinize(json.loads(line))), flush=True)
