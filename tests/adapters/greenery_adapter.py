"""greenery has complete DFAs over all of Unicode, so each gets a trap for the symbols that the request lacks."""

from greenery import Charclass, Fsm, parse
from serving import automaton, serve


def read(dfa):
    classes = [*map(Charclass, dfa["alphabet"]), ~Charclass("".join(dfa["alphabet"]))]
    delta = {q: dict.fromkeys(classes, -1) for q in [*dfa["states"], -1]}
    for q, a, r in dfa["transitions"]:
        delta[q][Charclass(a)] = r
    return Fsm(alphabet=classes, states=delta, initial=dfa["start"], finals=dfa["accept"], map=delta)


def write(M, alphabet):
    edges = [(q, a, r) for q in M.map for c, r in M.map[q].items() for a in alphabet if c.accepts(a)]
    return automaton(edges, [M.initial], M.finals)


def construction(method):
    return lambda *dfas: write(method(*map(read, dfas)), dfas[0]["alphabet"])


serve(
    {
        "complement": construction(Fsm.everythingbut),
        "reverse": construction(Fsm.reversed),
        "star": construction(Fsm.star),
        "union": construction(Fsm.union),
        "intersect": construction(Fsm.intersection),
        "difference": construction(Fsm.difference),
        "concatenate": construction(Fsm.concatenate),
        "equivalent": lambda left, right: read(left).equivalent(read(right)),
        "includes": lambda left, right: read(left).issuperset(read(right)),
        "from-regex": lambda request: write(parse(request["pattern"]).to_fsm(), request["alphabet"]),
    }
)
