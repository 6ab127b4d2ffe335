"""Goals as SMT-LIB, and two solvers that read it. Limits count work, not time, so a busy machine changes nothing."""

import re
from collections.abc import Callable, Sequence
from functools import cache

import cvc5
import z3
from z3.z3util import get_vars

from .trusted.facts import Goal
from .trusted.terms import Term, Unsupported

# Quantifiers make a solver's luck vary, so each has a few ways to try. Any `unsat` is a proof.
_Z3_TRIES: list[dict[str, object]] = [
    {"rlimit": 300_000},
    {"rlimit": 300_000, "smt.ematching": False},
    {"rlimit": 300_000, "smt.mbqi": False, "smt.qi.eager_threshold": 5.0},
    {"rlimit": 2_000_000, "random_seed": 1},
]
_CVC5_TRIES = [
    {"rlimit": "50000", "enum-inst": "true"},
    {"rlimit": "50000", "enum-inst": "true", "e-matching": "false"},
    {"rlimit": "100000", "enum-inst-interleave": "true", "multi-trigger-linear": "false"},
    {"rlimit": "100000", "mbqi": "true"},
    {"rlimit": "1000000", "enum-inst": "true", "inst-max-level": "2"},
]


def smtlib(*formulas: Term) -> str:
    """A script that asks whether the formulas can all hold. It is the same text on every run."""
    printed = _printed(formulas)
    if _ambiguous(printed):  # As where one constant is free in one place and bound in another.
        renamed = [(x, z3.FreshConst(x.sort())) for x in get_vars(z3.And(*formulas))]
        printed = _printed([z3.substitute(formula, *renamed) for formula in formulas])
        if names := _ambiguous(printed):
            raise Unsupported(f"the name {names[0]} could mean two things when it is printed: make it with terms.fresh")
    numbers: dict[str, int] = {}
    body = re.sub(r"\b[a-z]+![0-9]+", lambda name: f"x{numbers.setdefault(name[0], len(numbers))}", printed)
    body = re.sub(r"\n +", " ", body)  # So would where lines wrap: each command gets one.
    return f"(set-logic UFDTLIA)\n{body}(check-sat)\n"


def _printed(formulas: Sequence[Term]) -> str:
    solver = z3.Solver()
    solver.add(*formulas)
    z3.set_param("pp.min_alias_size", 10**9, "pp.max_depth", 10**9)  # What gets a `let` would vary.
    return str(solver.sexpr())


def _ambiguous(printed: str) -> list[str]:
    """The names that might stand for two things in a script, so that a quantifier could capture a constant."""
    declared = re.findall(r"\(declare-fun (\S+)", printed)
    binders = re.findall(r"\((?:forall|exists|lambda)\s+\(((?:\s*\([^()]*\))+)", printed)
    bound = {name for variables in binders for name in re.findall(r"\((\S+)", variables)}
    odd = [name for name in declared if name in bound or declared.count(name) > 1 or re.match(r"x[0-9]|\|", name)]
    return odd + [name for name in bound if not re.fullmatch(r"[a-z]+(![0-9]+)+", name)]


def negated(goal: Goal) -> str:
    return smtlib(*goal.hypotheses, z3.Not(goal.claim))


def without_claim(script: str) -> str:
    """What `negated` printed, with just its hypotheses. No proof rests on this."""
    return script[: script.rindex("(assert")] + "(check-sat)\n"


def _z3(script: str, options: dict[str, object]) -> str:
    solver = z3.SimpleSolver(ctx=z3.Context())
    solver.set(**options)
    solver.from_string(script)
    return str(solver.check())


@cache
def ask_z3(script: str) -> str:
    """sat, unsat or unknown."""
    answers = (_z3(script, options) for options in _Z3_TRIES)
    return next((answer for answer in answers if answer != "unknown"), "unknown")


@cache
def glance(script: str) -> str:
    """Z3's answer after a little work. With words, there is seldom a finite model for it to find."""
    return _z3(script, {"rlimit": 50_000})


def _cvc5(script: str, options: dict[str, str]) -> str:
    manager = cvc5.TermManager()
    solver = cvc5.Solver(manager)
    symbols = cvc5.SymbolManager(manager)
    for name, value in (options | {"verbosity": "-1"}).items():
        solver.setOption(name, value)
    parser = cvc5.InputParser(solver, symbols)
    parser.setStringInput(cvc5.InputLanguage.SMT_LIB_2_6, script, "goal")
    printed = ""
    while not (command := parser.nextCommand()).isNull():
        printed += command.invoke(solver, symbols)
    return printed.strip() if printed.strip() in ("sat", "unsat") else "unknown"


@cache
def ask_cvc5(script: str) -> str:
    answers = (_cvc5(script, options) for options in _CVC5_TRIES)
    return next((answer for answer in answers if answer != "unknown"), "unknown")


SOLVERS: dict[str, Callable[[str], str]] = {"Z3": ask_z3, "cvc5": ask_cvc5}
