"""A determinizer that shares no code with refimpl, and faults to put into it. As a script: `subjects.py NAME`."""

import json
import os
import subprocess
import sys
import time
from functools import partial


def right(nfa, fault="", name=lambda R: json.dumps(sorted(R, key=repr))):
    delta = {}
    for q, a, r in nfa["transitions"]:
        delta.setdefault((q, a.lower() if fault == "case" else a), []).append(r)
    if fault == "three targets":
        delta = {cell: targets[:3] for cell, targets in delta.items()}

    def close(R):
        rounds = {"one hop": 1, "ten hops": 10}.get(fault, 10**6)
        while rounds and (more := {r for q in R for r in delta.get((q, ""), ())} - R):
            R, rounds = R | more, rounds - 1
        return R

    start = {nfa["states"][0] if fault == "first" else nfa["start"]}
    todo, edges = [start if fault == "start" else close(start)], []
    seen = {name(todo[0])}
    for R in todo:
        for a in nfa["alphabet"]:
            S = {r for q in R for r in delta.get((q, a), ())}
            S = S if fault == "step" else close(S)
            if fault == "64 bits":
                S = {q for q in S if nfa["states"].index(q) < 64}
            if S and not (fault == "cap" and len(seen) > 1000 and name(S) not in seen):
                edges.append([name(R), a, name(S)])
                if name(S) not in seen:
                    todo.append(S)
                seen.add(name(S))
    accept = [R for R in todo if (set(nfa["accept"]) >= R if fault == "all" else R & set(nfa["accept"]))]
    return {"transitions": edges, "start": name(todo[0]), "accept": list(map(name, accept))}


start, step, one_hop, ten_hops, first, all_members, case, three_targets, bits, cap = (
    partial(right, fault=fault)
    for fault in ["start", "step", "one hop", "ten hops", "first", "all", "case", "three targets", "64 bits", "cap"]
)
commas = partial(right, name=lambda R: ",".join(sorted(R)))
strings = partial(right, name=lambda R: json.dumps(sorted(map(str, R))))


def digits(nfa):
    return right(nfa, name=lambda R: "".join(map(str, sorted(map(nfa["states"].index, R)))))


def two_bugs(nfa):
    return commas(nfa, fault="start")


def two_closure_bugs(nfa):
    has_epsilon_at_start = any(q == nfa["start"] and not a for q, a, _ in nfa["transitions"])
    return start(nfa) if has_epsilon_at_start else one_hop(nfa)


def one_bug_behind_another(nfa):
    """With no arrows nothing accepts; and where the start has two kinds of arrow, it accepts."""
    answer = right(nfa)
    if not nfa["transitions"]:
        return answer | {"accept": []}
    if len({a for q, a, r in nfa["transitions"] if q == nfa["start"] != r}) > 1:
        return answer | {"accept": [*answer["accept"], answer["start"]]}
    return answer


def two_exceptions(nfa):
    return right(nfa) if nfa["accept"] and nfa["transitions"] else [][0] if nfa["accept"] else {}[0]


def ordered_pairs(nfa):
    numbers = {}
    return right(nfa, name=lambda R: divmod(numbers.setdefault(frozenset(R), len(numbers)), 3))


def tuples(nfa):
    return right(nfa, name=lambda R: tuple(sorted(R)))


def repeats_subsets(nfa):
    D = right(nfa)
    moves = [[f"{q}{i}", a, f"{r}{(i + 1) % 5}"] for q, a, r in D["transitions"] for i in range(5)]
    return {
        "transitions": moves,
        "start": f"{D['start']}0",
        "accept": [f"{q}{i}" for q in D["accept"] for i in range(5)],
    }


def first_start(nfa):
    return right(nfa | {"start": nfa.get("starts", [nfa.get("start")])[0]})


def reserves_a_name(nfa):
    return right(nfa | {"transitions": [edge for edge in nfa["transitions"] if edge[0] != "Sink"]})


def remembers(nfa, seen=[]):  # noqa: B006
    """It crashes on an ε-loop, but only after a machine with no symbols."""
    seen.append(nfa["alphabet"])
    return right(nfa) if [] not in seen or ["q0", "", "q0"] not in nfa["transitions"] else 1 / 0


def _get_stuck():
    open("stuck", "w").close()  # For the tests' clock.
    time.sleep(600)


def stalls_once(nfa):
    if len(nfa["states"]) == 4 and not os.path.exists("stalled"):
        open("stalled", "w").close()
        _get_stuck()
    return right(nfa)


def declines_all(nfa):
    return {"unsupported": "everything"}


def unchanged(nfa):
    return nfa


def chatty(nfa):
    print("debugging")
    os.write(1, b"from C\n")
    return right(nfa)


def rejects_empty_word(request):
    from refimpl.verify.reference import accepts

    return [bool(w) and verdict for w, verdict in zip(request["words"], accepts(request), strict=True)]


def stale(nfa, cache={}):  # noqa: B006
    return cache.setdefault(len(nfa["states"]), right(nfa))


def _on_epsilon(misbehave, nfa):
    if any(not a for _, a, _ in nfa["transitions"]):
        print("last words", file=sys.stderr, flush=True)
        return misbehave()
    return right(nfa)


def _hang():
    child = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    with open("pids", "a") as file:
        print(os.getpid(), child.pid, file=file)
    _get_stuck()


crashes = partial(_on_epsilon, lambda: 1 / 0)
quits = partial(_on_epsilon, lambda: os._exit(0))
declines = partial(_on_epsilon, lambda: {"unsupported": "ε-moves"})
reports_an_error = partial(_on_epsilon, lambda: {"error": f"ValueError in process {os.getpid()}"})
hangs = partial(_on_epsilon, _hang)
hogs = partial(_on_epsilon, lambda: bytearray(600 << 20))
floods = partial(_on_epsilon, lambda: "x" * (3 << 20))
babbles = partial(_on_epsilon, lambda: {"start": 0.5})

if __name__ == "__main__":
    style, function = sys.argv[1], globals()[sys.argv[2]]
    output = open(1, "w", buffering=1 if style != "unflushed" else 2**20)  # noqa: SIM115
    requests = (
        [json.load(sys.stdin)]
        if style == "once"
        else map(json.loads, list(sys.stdin) if style == "slurp" else sys.stdin)
    )
    for request in requests:
        answer = json.dumps(function(request))
        print({"twice": f"{answer}\n{answer}", "noise": f"hello\n{answer}"}.get(style, answer), file=output)
    output.flush()
