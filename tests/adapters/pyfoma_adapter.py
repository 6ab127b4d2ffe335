"""pyfoma. Its determinization wants a machine without ε-moves."""

from pyfoma import FST, State
from serving import automaton, serve


def read(nfa):
    M = FST(alphabet=set(nfa["alphabet"]))
    states = [State() for _ in nfa["states"]]
    for q, a, r in nfa["transitions"]:
        states[q].add_transition(states[r], (a,), 0.0)
    for q in nfa["accept"]:
        states[q].finalweight = 0.0
    M.states = set(states)
    M.initialstate = states[nfa["start"]]
    M.finalstates = {states[q] for q in nfa["accept"]}
    return M


def write(M):
    edges = [(q, label[0], t.targetstate) for q in M.states for label, t in q.all_transitions()]
    return automaton(edges, [M.initialstate], M.finalstates)


def construction(method):
    return lambda *nfas: write(method(*map(read, nfas)))


serve(
    {
        "determinize": construction(lambda M: M.epsilon_remove().determinize_unweighted()),
        "remove-epsilon": construction(FST.epsilon_remove),
        "minimize": construction(lambda M: M.trim().minimize()),
        "reverse": construction(FST.reverse),
        "star": construction(FST.kleene_star),
        "union": construction(FST.union),
        "intersect": construction(FST.intersection),
        "difference": construction(FST.difference),
        "concatenate": construction(FST.concatenate),
    }
)
