"""automata-lib: refimpl verify -- python automata_lib_adapter.py"""

import json
import sys

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA


def determinize(nfa):
    delta = {q: {} for q in nfa["states"]}
    for q, a, r in nfa["transitions"]:
        delta[q].setdefault(a, set()).add(r)
    N = NFA(states=set(delta), input_symbols=set(nfa["alphabet"]), transitions=delta,
            initial_state=nfa["start"], final_states=set(nfa["accept"]))  # fmt: skip
    D = DFA.from_nfa(N)
    edges = [[q, a, r] for q, row in D.transitions.items() for a, r in row.items()]
    return {"transitions": edges, "start": D.initial_state, "accept": list(D.final_states)}


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(determinize(json.loads(line))), flush=True)
