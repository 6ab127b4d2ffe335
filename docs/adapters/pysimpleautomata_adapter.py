"""PySimpleAutomata, which has no ε-moves: refimpl verify --skip epsilon -- python pysimpleautomata_adapter.py"""

import json
import sys

from PySimpleAutomata.NFA import nfa_determinization

for nfa in map(json.loads, sys.stdin):
    delta = {}
    for q, a, r in nfa["transitions"]:
        delta.setdefault((q, a), set()).add(r)
    D = nfa_determinization({"states": set(nfa["states"]), "alphabet": set(nfa["alphabet"]), "transitions": delta,
                             "initial_states": {nfa["start"]}, "accepting_states": set(nfa["accept"])})  # fmt: skip
    edges = [[q, a, r] for (q, a), r in D["transitions"].items()]
    answer = {"transitions": edges, "start": D["initial_state"], "accept": list(D["accepting_states"])}
    print(json.dumps(answer), flush=True)
