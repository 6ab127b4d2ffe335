"""PySimpleAutomata: refimpl verify -- python pysimpleautomata_adapter.py"""

import json
import sys

from PySimpleAutomata.NFA import nfa_determinization


def determinize(nfa):
    if any(not a for _, a, _ in nfa["transitions"]):
        return {"unsupported": "ε-moves"}
    delta = {}
    for q, a, r in nfa["transitions"]:
        delta.setdefault((q, a), set()).add(r)
    D = nfa_determinization({"states": set(nfa["states"]), "alphabet": set(nfa["alphabet"]), "transitions": delta,
                             "initial_states": {nfa["start"]}, "accepting_states": set(nfa["accept"])})  # fmt: skip
    edges = [[q, a, r] for (q, a), r in D["transitions"].items()]
    return {"transitions": edges, "start": D["initial_state"], "accept": list(D["accepting_states"])}


for line in sys.stdin:
    try:
        answer = determinize(json.loads(line))
    except Exception as error:
        answer = {"error": repr(error)}
    print(json.dumps(answer), flush=True)
