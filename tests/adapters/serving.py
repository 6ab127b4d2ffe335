"""What the adapters that only `known_faults.py` uses have in common."""

import json
import sys


def serve(operations, long_symbols=False):
    """Each function takes the request's machines, or else the request, with states and symbols under safe names."""
    operation = operations[sys.argv[1]]
    for line in sys.stdin:
        try:
            answer = answered(operation, json.loads(line), long_symbols)
        except Exception as error:
            answer = {"error": repr(error)}
        print(json.dumps(answer), flush=True)


def answered(operation, request, long_symbols):
    if "pattern" in request or sys.argv[1] == "to-regex":  # A pattern's symbols are safe as they are.
        return operation(request)
    machines = [request["left"], request["right"]] if "left" in request else [request]
    safe = {a: f"s{i}" if long_symbols else chr(0x4E00 + i) for i, a in enumerate(machines[0]["alphabet"])} | {"": ""}
    answer = operation(*(renamed(machine, safe) for machine in machines))
    if isinstance(answer, dict):
        back = {b: a for a, b in safe.items()}
        answer["transitions"] = [[q, back[a], r] for q, a, r in answer["transitions"]]
    return answer


def renamed(machine, safe):
    number = {q: i for i, q in enumerate(machine["states"])}
    return {
        "states": list(number.values()),
        "alphabet": [safe[a] for a in machine["alphabet"]],
        "transitions": [[number[q], safe[a], number[r]] for q, a, r in machine["transitions"]],
        "start": number[machine["start"]],
        "accept": [number[q] for q in machine["accept"]],
    }


def automaton(edges, starts, accept):
    """An answer. States may be any hashable objects."""
    numbers = {}

    def number(q):
        return numbers.setdefault(q, len(numbers))

    return {
        "transitions": [[number(q), a, number(r)] for q, a, r in edges],
        "starts": [number(q) for q in starts] or ["none"],
        "accept": [number(q) for q in accept],
    }


def fsm_operations(Fsm, read, write):
    """What the adapters for greenery and interegular share, as both libraries use these names."""

    def construction(method):
        return lambda *dfas: write(method(*map(read, dfas)), dfas[0]["alphabet"])

    return {
        "complement": construction(Fsm.everythingbut),
        "reverse": construction(Fsm.reversed),
        "star": construction(Fsm.star),
        "union": construction(Fsm.union),
        "intersect": construction(Fsm.intersection),
        "difference": construction(Fsm.difference),
        "concatenate": construction(Fsm.concatenate),
        "equivalent": lambda left, right: read(left).equivalent(read(right)),
        "includes": lambda left, right: read(left).issuperset(read(right)),
    }
