"""FAdo. Its operations on NFAs."""

from FAdo.common import Epsilon
from FAdo.fa import NFA
from serving import automaton, serve


def read(nfa):
    N = NFA()
    N.setSigma(set(nfa["alphabet"]))
    for q in nfa["states"]:
        N.addState(q)
    for q, a, r in nfa["transitions"]:
        N.addTransition(q, a or Epsilon, r)
    N.setInitial([nfa["start"]])
    N.setFinal(nfa["accept"])
    return N


def write(M):
    N = M.toNFA()
    edges = [(q, "" if a == Epsilon else a, r) for q, row in N.delta.items() for a in row for r in row[a]]
    return automaton(edges, N.Initial, N.Final)


serve(
    {
        "determinize": lambda nfa: write(read(nfa).toDFA()),
        "remove-epsilon": lambda nfa: write(read(nfa).elimEpsilon()),
        "minimize": lambda dfa: write(read(dfa).toDFA().minimal()),
        "complement": lambda nfa: write(~read(nfa)),
        "reverse": lambda nfa: write(read(nfa).reversal()),
        "star": lambda nfa: write(read(nfa).star()),
        "union": lambda left, right: write(read(left) | read(right)),
        "intersect": lambda left, right: write(read(left) & read(right)),
        "concatenate": lambda left, right: write(read(left).concat(read(right))),
        "equivalent": lambda left, right: read(left) == read(right),
    }
)
