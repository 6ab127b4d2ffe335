"""interegular has partial DFAs."""

from interegular import parse_pattern
from interegular.fsm import FSM, Alphabet
from serving import automaton, fsm_operations, serve


def read(dfa):
    alphabet = Alphabet({a: i for i, a in enumerate(dfa["alphabet"])})
    delta = {q: {alphabet[a]: r for p, a, r in dfa["transitions"] if p == q} for q in dfa["states"]}
    return FSM(alphabet, set(delta), dfa["start"], set(dfa["accept"]), delta)


def write(M, alphabet):
    edges = [(q, a, row[M.alphabet[a]]) for q, row in M.map.items() for a in alphabet if M.alphabet[a] in row]
    return automaton(edges, [M.initial], M.finals)


def minimize(dfa):
    return write(read(dfa).reduce(), dfa["alphabet"])


def from_regex(request):
    return write(parse_pattern(request["pattern"]).to_fsm(), request["alphabet"])


serve(fsm_operations(FSM, read, write) | {"minimize": minimize, "from-regex": from_regex})
