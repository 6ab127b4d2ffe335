"""greenery has complete DFAs over all of Unicode, so each gets a trap for the symbols that the request lacks."""

from greenery import Charclass, Fsm, parse
from serving import automaton, fsm_operations, serve


def read(dfa):
    classes = [*map(Charclass, dfa["alphabet"]), ~Charclass("".join(dfa["alphabet"]))]
    delta = {q: dict.fromkeys(classes, -1) for q in [*dfa["states"], -1]}
    for q, a, r in dfa["transitions"]:
        delta[q][Charclass(a)] = r
    return Fsm(alphabet=classes, states=delta, initial=dfa["start"], finals=dfa["accept"], map=delta)


def write(M, alphabet):
    edges = [(q, a, r) for q in M.map for c, r in M.map[q].items() for a in alphabet if c.accepts(a)]
    return automaton(edges, [M.initial], M.finals)


def from_regex(request):
    return write(parse(request["pattern"]).to_fsm(), request["alphabet"])


serve(fsm_operations(Fsm, read, write) | {"from-regex": from_regex})
