"""interegular has partial DFAs."""

from interegular import parse_pattern
from interegular.fsm import FSM, Alphabet
from serving import automaton, serve


def read(dfa):
    alphabet = Alphabet({a: i for i, a in enumerate(dfa["alphabet"])})
    delta = {q: {alphabet[a]: r for p, a, r in dfa["transitions"] if p == q} for q in dfa["states"]}
    return FSM(alphabet, set(delta), dfa["start"], set(dfa["accept"]), delta)


def write(M, alphabet):
    edges = [(q, a, row[M.alphabet[a]]) for q, row in M.map.items() for a in alphabet if M.alphabet[a] in row]
    return automaton(edges, [M.initial], M.finals)


def construction(method):
    return lambda *dfas: write(method(*map(read, dfas)), dfas[0]["alphabet"])


serve(
    {
        "minimize": construction(FSM.reduce),
        "complement": construction(FSM.everythingbut),
        "reverse": construction(FSM.reversed),
        "star": construction(FSM.star),
        "union": construction(FSM.union),
        "intersect": construction(FSM.intersection),
        "difference": construction(FSM.difference),
        "concatenate": construction(FSM.concatenate),
        "equivalent": lambda left, right: read(left).equivalent(read(right)),
        "includes": lambda left, right: read(left).issuperset(read(right)),
        "from-regex": lambda request: write(parse_pattern(request["pattern"]).to_fsm(), request["alphabet"]),
    }
)
