"""automata-toolkit, which builds all of P(Q): refimpl verify -- python automata_toolkit_adapter.py"""

import json
import sys

from automata_toolkit.consts import Consts
from automata_toolkit.nfa_to_dfa import nfa_to_dfa


def determinize(nfa):
    if len(nfa["states"]) > 11:
        return {"unsupported": "over 11 states"}
    Sigma = nfa["alphabet"]  # Symbols go by number, as the library reserves one for ε.
    delta = {q: {a: [] for a in [*range(len(Sigma)), Consts.EPSILON]} for q in nfa["states"]}
    for q, a, r in nfa["transitions"]:
        delta[q][Sigma.index(a) if a else Consts.EPSILON].append(r)
    D = nfa_to_dfa({"states": nfa["states"], "alphabets": range(len(Sigma)), "transition_function": delta,
                    "initial_state": nfa["start"], "final_states": nfa["accept"]})  # fmt: skip
    edges = [[q, Sigma[a], r] for q, row in D["transition_function"].items() for a, r in row.items()]
    return {"transitions": edges, "start": D["initial_state"], "accept": D["final_states"]}


for line in sys.stdin:
    try:
        answer = determinize(json.loads(line))
    except Exception as error:
        answer = {"error": repr(error)}
    print(json.dumps(answer), flush=True)
