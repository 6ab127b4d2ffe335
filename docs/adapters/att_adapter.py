"""Command-line tools that take and give AT&T acceptor text. The argument is a shell pipeline, run for each NFA:

refimpl verify --effort quick -- python att_adapter.py \\
    'fstcompile --acceptor | fstrmepsilon | fstdeterminize | fstprint --acceptor'
"""

import json
import subprocess
import sys


def to_att(nfa):
    """States and symbols go by number. The start state comes first, and the label 0 is ε."""
    states = sorted(nfa["states"], key=lambda q: q != nfa["start"])
    labels = ["", *nfa["alphabet"]]
    lines = ["0 Infinity"]  # A state that does not accept. A later line may say that it does.
    lines += [f"{states.index(q)} {states.index(r)} {labels.index(a)}" for q, a, r in nfa["transitions"]]
    lines += [f"{states.index(q)}" for q in nfa["accept"]]
    return "\n".join(lines) + "\n"


def from_att(text, alphabet):
    rows = [line.split() for line in text.splitlines() if line.strip()]
    labels = ["", *alphabet]
    edges = [[row[0], labels[int(row[2])], row[1]] for row in rows if len(row) > 2]
    accept = [row[0] for row in rows if len(row) <= 2 and row[1:] != ["Infinity"]]
    return {"transitions": edges, "start": rows[0][0] if rows else "0", "accept": accept}


if __name__ == "__main__":
    for line in sys.stdin:
        nfa = json.loads(line)
        command = ["bash", "-o", "pipefail", "-c", sys.argv[1]]
        done = subprocess.run(command, input=to_att(nfa), capture_output=True, text=True)
        answer = {"error": done.stderr} if done.returncode else from_att(done.stdout, nfa["alphabet"])
        print(json.dumps(answer), flush=True)
