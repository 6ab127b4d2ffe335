"""Seeded random programs, in and just outside the translator's subset: each is refused, or agrees with CPython."""

import re
from collections import Counter
from random import Random

import pytest

from proofs.trusted.terms import Unsupported
from tests.proofs.world import CHAIN, N4, World, define, outcome
from tests.sweeps import by_default

# In a form, SET, STATE, LABEL, BOOL and the rest stand for an expression of that type, and X and Y for new variables.
INSIDE = {
    "SET": [
        "N.Q", "N.F", "A", "B", "{STATE}", "N.delta[STATE, LABEL]", "(SET | SET)", "(SET & SET)", "(SET - SET)",
        "set(MANY)", "frozenset(MANY)", "{STATE, *MANY}", "(SET if BOOL else SET)", "E(N, SET)", "step(N, SET, LABEL)",
        "{X for X in MANY if BOOL}", "{Y for X in SET for Y in N.delta[X, LABEL]}", "TABLE[STATE]", "set()",
    ],
    "MANY": ["N.Q", "A", "SET", "[STATE, STATE]", "(X for X in SET if BOOL)", "list(SET)", "TABLE", "[X for X, _ in N.delta]"],
    "TABLE": ["{X: N.F for X in N.Q}", "{X: SET for X in MANY}", "(TABLE | TABLE)", "{X: N.delta[X, Y] for X in SET for Y in {LABEL}}"],
    "STATE": ["N.q0", "N.q0", "(STATE if BOOL else STATE)"],
    "LABEL": ["EPSILON", "w[0]", "w[1]", "w[INT]", "(LABEL if BOOL else LABEL)"],
    "INT": ["0", "1", "len(w)", "(INT + INT)"],
    "BOOL": [
        "True", "bool(N.F)", "(STATE in SET)", "(STATE not in TABLE)", "(SET <= SET)", "(SET == SET)", "(not SET)", "(not BOOL)",
        "(BOOL and BOOL)", "(BOOL or BOOL)", "(LABEL is EPSILON)", "(LABEL in N.Sigma)", "(INT < INT)", "(STATE != STATE)",
        "any(BOOL for X in MANY)", "all(BOOL for X in SET)", "isinstance(LABEL, str)", "(frozenset(SET) in {frozenset(SET)})",
        "(REGEX == REGEX)", "isinstance(REGEX, Star)",
    ],
    "REGEX": ["EmptyWord()", "Symbol(w[0])", "Star(REGEX)", "Union(REGEX, REGEX)", "(REGEX if BOOL else REGEX)"],
    "RESULT": [
        "A", "SET", "SET", "BOOL", "TABLE", "REGEX", "(STATE, LABEL)", "sorted({LABEL, LABEL})", "[(X, STATE) for X in MANY]",
        "DFA(SET, N.Sigma, {(X, Y): STATE for X in N.Q for Y in N.Sigma}, STATE, SET)",
    ],
    "STEP": [
        "A = set(MANY)", "A |= SET", "A.add(STATE)", "B = SET", "B = B - SET", "require('clause', SET)", "if BOOL:\n B = SET",
        "if BOOL:\n return RESULT", "if BOOL:\n raise TypeError(f'{STATE}')", "if BOOL:\n A |= SET\nelse:\n A = set()",
        "for X in B:\n A |= SET", "while B - A:\n A |= B", "C = [STATE]\nC += SET\nX = C.pop()\nB = {X}",
        "C = {X: set() for X in SET}\nC[STATE].add(STATE)\nB = frozenset(C[STATE])",
        "match REGEX:\n case Star(Star(_)) | EmptyWord():\n  B = SET\n case Union(R1, R2) if R1 == R2:\n  return RESULT",
    ],
}  # fmt: skip
OUTSIDE = {
    "SET": ["MANY", "(SET or SET)", "(SET ^ SET)", "SET.union(SET)", "E(N, MANY)", "{X for X in SET for X in SET}", "N.states", "C",
            "{A for A in SET}", "{SET}", "(SET | MANY)", "()", "frozenset(sorted(MANY)[:1])", "{X: (Y for Y in SET) for X in N.Q}[STATE]"],
    "MANY": ["N", "w", "iter(SET)", "sorted(SET)", "STATE", "N.delta[STATE, LABEL, 0]"],
    "TABLE": ["{}", "dict(TABLE)", "{X: MANY for X in SET}", "N.delta"],
    "STATE": ["min(SET)", "LABEL", "None", "'1'", "[*SET][0]", "min(SET, key=lambda X: INT)"],
    "LABEL": ["'a'", "''", "w[-1]", "STATE", "min(N.Sigma)", "min({LABEL, LABEL})"],
    "INT": ["-1", "True", "len(SET)", "(INT * INT)", "(0 ** -1)", "(INT - INT)"],
    "BOOL": ["SET", "MANY", "(SET < SET)", "(SET is SET)", "(SET == MANY)", "(INT < INT < INT)", "(SET and BOOL)", "LABEL", "(STATE in MANY)"],
    "REGEX": ["Star(STATE)", "Symbol(REGEX)", "Regex()", "Union(REGEX)"],
    "RESULT": ["MANY", "(SET, SET)", "sorted(MANY)", "None", "str(REGEX)", "NFA(SET, N.Sigma, TABLE, STATE, SET)"],
    "STEP": [
        "B = A", "B |= SET", "B.add(STATE)", "C = MANY\nA = set(C)\nB = set(C)", "for X in A:\n A.add(STATE)", "A -= SET", "del B",
        "C = {X: A for X in N.Q}\nA |= SET\nB = C[STATE]", "if False:\n global B", "raise ValueError(N.states)", "A, B = B, A",
        "for X in SET:\n break", "A = B = set()", "_ = SET\nB = _", "match REGEX:\n case Star(B) if BOOL:\n  A = set()",
    ],
}  # fmt: skip


def program(rng):
    numbers = iter(range(10**6))

    def make(kind, depth, states):
        if kind == "STATE" and states and rng.random() < 0.7:
            return rng.choice(states)
        forms = OUTSIDE[kind] if rng.random() < 0.04 else INSIDE[kind]
        if depth <= 0:
            forms = [form for form in INSIDE[kind] if not re.search("[A-Z]{3,}", form.replace("EPSILON", ""))]
        form = rng.choice(forms)
        new = {name: f"x{next(numbers)}" for name in "XY"}
        inner = [*states, new["X"]] if re.search(r"for X in|lambda X", form) else states
        form = re.sub(r"\b[XY]\b", lambda name: new[name[0]], form)

        def part(found):
            return make(found[0], depth - 1, states if form[: found.start()].endswith(" in ") else inner)

        return re.sub(rf"\b({'|'.join(INSIDE)})\b", part, form)

    steps = [make("STEP", 3, []) for _ in range(rng.randint(0, 2))]
    return "\n".join(["A = set(N.F)", "B = N.delta[N.q0, EPSILON]", *steps, f"return {make('RESULT', 3, [])}"])


@pytest.mark.filterwarnings("ignore::SyntaxWarning")
@pytest.mark.parametrize("seed", by_default(range(4), 0))
def test_each_program_is_refused_or_agrees_with_cpython(tmp_path, seed):
    rng, world, seen = Random(seed), World([N4, CHAIN][seed % 2]), Counter()
    for i in range(120):
        body = program(rng)
        try:
            said = outcome(define(tmp_path / f"{i}.py", body), world)
        except (Unsupported, SyntaxError):
            said = "refused"
        except Exception as error:
            pytest.fail(f"{error!r} on\n{body}")
        leaves_room = re.search(r"(?m)^(for|while)|pop\(|min\(|len\((?!w)| \* ", body)
        assert said != "allowed" or leaves_room, body
        seen[said] += 1
    assert seen["exact"] > 30 and seen["raises"] > 3 and seen["refused"] > 10, seen
