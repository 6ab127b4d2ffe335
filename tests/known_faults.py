"""Install released libraries with known faults, each in an environment of its own, and see that verify finds them.

Run `python tests/known_faults.py`. It needs the network and npm, and checks the table in docs/faults.md.
"""

import json
import os
import subprocess
import sys
import tempfile
import venv
from itertools import groupby
from pathlib import Path

ROOT = Path(__file__).parents[1]


def deterministic(failure):
    """The NFA is a DFA already, so the fault is not in determinizing it, but in minimising."""
    cells = [(q, a) for q, a, _ in failure["nfa"]["transitions"]]
    return failure["kind"] == "wrong-language" and not failure["tags"] and len(set(cells)) == len(cells)


def accepts_too_much(failure):
    return failure["kind"] == "wrong-language" and failure["got"]


def accepts_too_little(failure):
    return failure["kind"] == "wrong-language" and failure["expected"]


def keeps_epsilon(failure):
    return failure["kind"] == "wrong-shape" and failure["nfa"]["transitions"] == [["q0", "", "q0"]]


# The release, the operation, verify's flags, the fault, and how a report of that fault is told from any other.
# With no fault, the run must pass.
FAULTS = [
    ("automata-lib 2.1.0", "determinize", "", "the start state is not ε-closed",
     lambda f: f["mistake"] == "the start state is not ε-closed" and f["word"] == []),
    ("automata-lib 8.1.0", "determinize", "", "a partial DFA is minimised as if complete",
     lambda f: deterministic(f) and f["got"]),
    ("automata-lib 8.3.0", "determinize", "", "the implicit trap state has no loops",
     lambda f: deterministic(f) and f["expected"]),
    ("automata-lib 9.0.0", "minimize", "", "an arrow into a dead state is lost, so unlike states merge",
     lambda f: f["kind"] == "wrong-language"),
    ("automata-lib 9.2.0", "from-regex", "", "`a{0,0}` accepts a",
     lambda f: accepts_too_much(f) and "counted" in f["tags"]),
    ("automata-lib 9.2.0", "to-regex", "", "the pattern for {ε} is `?`",
     lambda f: f["kind"] == "malformed" and "?" in f["problems"][0]),
    ("automata-lib 9.2.0", "determinize", "", None, None),
    ("automata-toolkit 1.0.2", "determinize", "--skip large", "the closure never ends on an ε-cycle",
     lambda f: f["mistake"] == "the closure never ends on an ε-cycle"),
    ("FAdo 2.2.0", "remove-epsilon", "--skip large", "an ε self-loop survives", keeps_epsilon),
    ("interegular 0.3.3", "star", "--skip nondeterministic", "a loop back to the start state is accepted",
     accepts_too_much),
    ("pyfoma 1.1.1", "remove-epsilon", "--skip large", "an ε self-loop survives", keeps_epsilon),
    ("pyformlang 1.0.11", "determinize", "", "subset names are joined with `;`",
     lambda f: f["tags"] == ["names"] and any(";" in q for q in f["nfa"]["states"])),
    ("pyformlang 1.0.11", "determinize", "--skip names --include integer-names", '`1` and `"1"` are confused',
     lambda f: {1, "1"} <= set(f["nfa"]["states"])),
    ("pyformlang 1.0.11", "complement", "", "an NFA is not determinized first", accepts_too_much),
    ("pyformlang 1.0.11", "difference", "", "an NFA is not determinized first", accepts_too_much),
    ("pyformlang 1.0.11", "equivalent", "", "a dead state makes equal languages differ",
     lambda f: f["kind"] == "wrong-verdict" and f["expected"]),
    ("pyformlang 1.0.11", "matches", "--effort quick", "counted repeats do not match",
     lambda f: accepts_too_little(f) and "counted" in f["tags"]),
    ("PySimpleAutomata 0.5.0", "determinize", "", "one subset gets two names, by hash order",
     lambda f: accepts_too_little(f) and not f["tags"] and not deterministic(f)),
    ("refa 0.12.1", "star", "--skip epsilon --skip empty-alphabet", "words are lost if arrows enter the start state",
     accepts_too_little),
    ("refa 0.12.1", "union", "--skip epsilon --skip empty-alphabet", "ε is lost if an unreachable state leads to the start",
     accepts_too_little),
    ("regexp-tree 0.1.27", "determinize", "--skip symbols", "with no arrows, no state accepts",
     lambda f: accepts_too_little(f) and not f["nfa"]["transitions"]),
    ("regexp-tree 0.1.27", "determinize", "--skip symbols", "the start state is misnumbered", accepts_too_much),
    ("regexp-tree 0.1.27", "minimize", "--skip symbols", "states that should merge stay apart",
     lambda f: f["kind"] == "wrong-shape"),
    ("regexp-tree 0.1.27", "from-regex", "--skip counted --skip epsilon", "`(a+a)*` accepts a", accepts_too_much),
    ("tock 0.391", "intersect", "--effort quick", "an ε-move is lost if the other side has no arrows",
     lambda f: accepts_too_little(f) and "epsilon" in f["tags"]),
    ("tock 0.391", "to-regex", "--effort quick --skip names", "{ε} gives ∅", accepts_too_little),
    ("tock 0.391", "to-regex", "--effort quick --skip names", "a dead-end state raises `KeyError`",
     lambda f: f["kind"] == "crash" and "KeyError" in f["problems"][0]),
]  # fmt: skip


def install(release, home):
    """The command that runs the release's adapter."""
    name, version = release.split()
    (adapter,) = ROOT.glob(f"[dt]*/adapters/{name.lower().replace('-', '_')}_adapter.*")
    if adapter.suffix == ".js":
        subprocess.run(["npm", "install", "--silent", "--prefix", home, f"{name}@{version}"], check=True)
        os.environ["NODE_PATH"] = f"{home}/node_modules"
        return ["node", adapter]
    venv.create(home, with_pip=True)
    undeclared = ["graphviz"] if name == "automata-toolkit" else []
    subprocess.run([f"{home}/bin/python", "-m", "pip", "install", "-qq", f"{name}=={version}", *undeclared], check=True)
    return [f"{home}/bin/python", adapter]


def size(request):
    """The characters of a pattern, or the states of the larger machine."""
    if "pattern" in request:
        return len(request["pattern"])
    return max(len(request.get(side, request)["states"]) for side in ("left", "right"))


def main():
    print("| release | operation | fault | size |\n|---|---|---|--:|")
    missed = 0
    for release, faults in groupby(FAULTS, key=lambda fault: fault[0]):
        with tempfile.TemporaryDirectory() as home:
            adapter = install(release, home)
            for _, operation, flags, fault, is_it in faults:
                verify = [sys.executable, "-m", "refimpl", "verify", "--json", "--operation", operation, *flags.split()]
                report = json.loads(subprocess.run([*verify, "--", *adapter, operation], stdout=subprocess.PIPE).stdout)
                if fault is None:
                    missed += not report["ok"]
                    said = "none" if report["ok"] else f"UNEXPECTED: {report['failures']}"
                    print(f"| {release} | `{operation}` | {said} | |", flush=True)
                    continue
                sizes = [size(failure["request"]) for failure in report["failures"] if is_it(failure)]
                is_caught = any(n <= 5 for n in sizes)
                missed += not is_caught
                shown = min(sizes) if is_caught else f"MISSED: {report['failures']}"
                print(f"| {release} | `{operation}` | {fault} | {shown} |", flush=True)
    return 1 if missed else 0


if __name__ == "__main__":
    sys.exit(main())
