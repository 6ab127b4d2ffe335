"""pyformlang: refimpl verify --operation OPERATION -- python pyformlang_adapter.py OPERATION"""

import json
import sys

from pyformlang.finite_automaton import Epsilon, EpsilonNFA
from pyformlang.regular_expression import PythonRegex


def read(nfa):
    """Symbols go by number, as pyformlang reserves "epsilon" and "ɛ"."""
    Sigma = nfa["alphabet"]
    N = EpsilonNFA(states=set(nfa["states"]), input_symbols=set(range(len(Sigma))))
    for q, a, r in nfa["transitions"]:
        N.add_transition(q, Sigma.index(a) if a else Epsilon(), r)
    N.add_start_state(nfa["start"])
    for q in nfa["accept"]:
        N.add_final_state(q)
    return N


def write(M, Sigma):
    number = {q: i for i, q in enumerate(M.states)}
    edges = [[number[q], "" if isinstance(a, Epsilon) else Sigma[a.value], number[r]] for q, a, r in M]
    starts = [number[q] for q in M.start_states] or ["none"]
    return {"transitions": edges, "starts": starts, "accept": [number[q] for q in M.final_states]}


OPERATIONS = {
    "determinize": lambda nfa: write(read(nfa).to_deterministic(), nfa["alphabet"]),
    "complement": lambda nfa: write(read(nfa).get_complement(), nfa["alphabet"]),
    "difference": lambda pair: write(read(pair["left"]).get_difference(read(pair["right"])), pair["left"]["alphabet"]),
    "equivalent": lambda pair: read(pair["left"]).is_equivalent_to(read(pair["right"])),
    "matches": lambda request: list(map(PythonRegex(request["pattern"]).accepts, request["words"])),
}

if __name__ == "__main__":
    default = sys.argv[1] if sys.argv[1:] else "determinize"
    for line in sys.stdin:
        request = json.loads(line)
        name = request.get("operation", default)
        try:
            answer = OPERATIONS[name](request) if name in OPERATIONS else {"unsupported": f"there is no {name}"}
        except Exception as error:
            answer = {"error": repr(error)}
        print(json.dumps(answer), flush=True)
