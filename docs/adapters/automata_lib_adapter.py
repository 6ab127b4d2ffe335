"""automata-lib: refimpl verify --operation OPERATION -- python automata_lib_adapter.py OPERATION"""

import json
import sys

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA


def read(nfa):
    delta = {q: {} for q in nfa["states"]}
    for q, a, r in nfa["transitions"]:
        delta[q].setdefault(a, set()).add(r)
    return NFA(states=set(delta), input_symbols=set(nfa["alphabet"]), transitions=delta,
               initial_state=nfa["start"], final_states=set(nfa["accept"]))  # fmt: skip


def read_dfa(dfa):
    delta = {q: {a: r for p, a, r in dfa["transitions"] if p == q} for q in dfa["states"]}
    return DFA(states=set(delta), input_symbols=set(dfa["alphabet"]), transitions=delta,
               initial_state=dfa["start"], final_states=set(dfa["accept"]), allow_partial=True)  # fmt: skip


def write(M):
    number = {q: i for i, q in enumerate(M.states)}
    edges = []
    for q, row in M.transitions.items():
        for a, cell in row.items():
            edges += [[number[q], a, number[r]] for r in ([cell] if isinstance(M, DFA) else cell)]
    return {"transitions": edges, "start": number[M.initial_state], "accept": [number[q] for q in M.final_states]}


def to_regex(nfa):
    from automata.fa.gnfa import GNFA

    return {"pattern": GNFA.from_nfa(read(nfa)).to_regex()}


OPERATIONS = {
    "determinize": lambda nfa: write(DFA.from_nfa(read(nfa))),
    "minimize": lambda dfa: write(read_dfa(dfa).minify()),
    "reverse": lambda nfa: write(read(nfa).reverse()),
    "union": lambda pair: write(read(pair["left"]).union(read(pair["right"]))),
    "equivalent": lambda pair: read(pair["left"]) == read(pair["right"]),
    "from-regex": lambda request: write(NFA.from_regex(request["pattern"], input_symbols=set(request["alphabet"]))),
    "to-regex": to_regex,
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
