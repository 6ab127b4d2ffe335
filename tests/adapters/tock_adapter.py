"""tock. Its `equivalent` is for complete DFAs."""

import tock
from serving import automaton, serve


def read(nfa):
    M = tock.FiniteAutomaton()
    M.set_start_state(f"q{nfa['start']}")
    M.add_accept_states(f"q{q}" for q in nfa["accept"])
    for q, a, r in nfa["transitions"]:
        M.add_transition([[f"q{q}"], [a] if a else []], [[f"q{r}"]])
    return M


def write(M):
    edges = [(t.lhs[0][0], "".join(t.lhs[1]), t.rhs[0][0]) for t in M.get_transitions()]
    return automaton(edges, [M.get_start_state()], M.get_accept_states())


def to_regex(nfa):
    pattern = str(tock.to_regexp(read(nfa))).replace(" ", "").replace("ε", "()").replace("∪", "|")
    return {"pattern": None if pattern == "∅" else pattern}


serve(
    {
        "determinize": lambda nfa: write(tock.determinize(read(nfa))),
        "intersect": lambda left, right: write(tock.intersect(read(left), read(right))),
        "to-regex": to_regex,
        "equivalent": lambda left, right: tock.equivalent(read(left), read(right)),
    },
    long_symbols=True,
)
