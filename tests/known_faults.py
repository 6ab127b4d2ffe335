"""Install released libraries with known faults, each in an environment of its own, and see that verify finds them.

Run `python tests/known_faults.py`. It needs the network, and prints the table in docs/verify.md.
"""

import json
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ADAPTERS = Path(__file__).parents[1] / "docs" / "adapters"


def deterministic(failure):
    """The NFA is a DFA already, so the fault is not in determinizing it, but in minimising."""
    cells = [(q, a) for q, a, _ in failure["nfa"]["transitions"]]
    return failure["kind"] == "wrong-language" and not failure["tags"] and len(set(cells)) == len(cells)


# The release, its adapter, verify's flags, its fault, and how a report of that fault is told from any other.
RELEASES = [
    ("automata-lib==2.1.0", "automata_lib", [], "the start state is not ε-closed",
     lambda f: f["mistake"] == "the start state is not ε-closed" and f["word"] == []),
    ("automata-lib==8.1.0", "automata_lib", [], "a partial DFA is minimised as if complete",
     lambda f: deterministic(f) and f["got"]),
    ("automata-lib==8.3.0", "automata_lib", [], "the implicit trap state has no loops",
     lambda f: deterministic(f) and f["expected"]),
    ("PySimpleAutomata==0.5.0", "pysimpleautomata", ["--skip", "epsilon"], "one subset gets two names, by hash order",
     lambda f: f["kind"] == "wrong-language" and not f["tags"] and not deterministic(f) and f["expected"]),
    ("automata-toolkit==1.0.2", "automata_toolkit", ["--skip", "large"], "the closure never ends on an ε-cycle",
     lambda f: f["mistake"] == "the closure never ends on an ε-cycle"),
    ("pyformlang==1.0.11", "pyformlang", [], "subset names are joined with `;`",
     lambda f: f["tags"] == ["names"] and any(";" in q for q in f["nfa"]["states"])),
    ("pyformlang==1.0.11", "pyformlang", ["--skip", "names", "--include", "integer-names"], '`1` and `"1"` are confused',
     lambda f: {1, "1"} <= set(f["nfa"]["states"])),
    ("automata-lib==9.2.0", "automata_lib", [], None, None),
]  # fmt: skip


def main():
    print("| release | flags | fault | verdict | states |\n|---|---|---|---|---|")
    wrong = 0
    for release, adapter, flags, fault, is_it in RELEASES:
        with tempfile.TemporaryDirectory() as home:
            venv.create(home, with_pip=True)
            python = f"{home}/bin/python"
            undeclared = ["graphviz"] if adapter == "automata_toolkit" else []
            subprocess.run([python, "-m", "pip", "install", "-qq", release, *undeclared], check=True)
            command = [sys.executable, "-m", "refimpl", "verify", "--json", *flags, "--", python]
            report = json.loads(
                subprocess.run([*command, ADAPTERS / f"{adapter}_adapter.py"], stdout=subprocess.PIPE).stdout
            )
        sizes = [len(f["nfa"]["states"]) for f in report["failures"] if is_it and is_it(f)]
        right = min(sizes, default=6) <= 5 if fault else report["ok"]
        verdict = ("caught" if fault else "passes") if right else f"UNEXPECTED: {report['failures']}"
        shown = f"`{' '.join(flags)}`" if flags else ""
        print(
            f"| {release.replace('==', ' ')} | {shown} | {fault or 'none'} | {verdict} | {min(sizes, default='')} |",
            flush=True,
        )
        wrong += not right
    return 1 if wrong else 0


if __name__ == "__main__":
    sys.exit(main())
