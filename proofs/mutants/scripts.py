"""Can a mistake in a proof script prove a false theorem? Each trial pairs a wrong core with a mutant of its proof."""

import ast
import inspect
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from random import Random
from unittest.mock import patch

from .. import solvers, unbounded
from ..goals import TACTICS
from ..obligation import Failed, Obligation
from ..trusted import contracts, source
from ..trusted.contract import Contract, Promise, Some
from ..trusted.terms import FALSE, Term

COUNT = 600
WRONG_CORES = [  # A function, the source that is replaced, the mistake, and a theorem that is then false.
    ("determinize", "if R & N.F", "if R <= N.F", "determinize_accepts_the_same_words"),
    ("determinize", "E(N, {N.q0})", "frozenset({N.q0})", "determinize_accepts_the_same_words"),
    ("E", "return frozenset(reached)", "return frozenset(R)", "closure_is_reachability"),
    ("P", "{R | {q} for R in subsets}", "{frozenset({q}) for R in subsets}", "power_set_is_all_subsets"),
    ("as_nfa", "((q, a, r) for", "((r, a, q) for", "a_dfa_is_an_nfa"),
    ("DFA.__init__", "if r not in Q", "if r not in Q and r not in {r}", "dfa_refuses_what_breaks_its_definition"),
    ("DFA.accepts", "return False", "return True", "dfa_accepts_when_its_run_does"),
    ("NFA.accepts", "i == len(w) and r in self.F", "r in self.F", "nfa_accepts_when_a_run_does"),
    ("determinize_reachable", "todo = [q0]", "todo = [R for R in Q if not R & N.F]", "reachable_subsets_keep_language"),
    ("remove_epsilon", "if E(N, {q}) & N.F", "if {q} & N.F", "epsilon_removal_keeps_language"),
    ("union", "A.F | B.F", "A.F", "union_has_either_language"),
    ("complement", "D.Q - D.F", "D.Q", "complement_has_the_other_words"),
    ("reachable", "reached = {D.q0}", "reached = set(D.Q)", "reachable_is_where_words_lead"),
    ("distinguishable", "D.delta[q, a])", "q)", "distinguishable_is_what_words_tell_apart"),
]
_WEAKER: dict[str, Callable[[Promise], Promise]] = {
    "promises nothing of its result": lambda p: replace(p, result=Some(getattr(p.result, "like", p.result))),
    "requires the impossible": lambda p: replace(p, requires=FALSE),
    "drops its last clause": lambda p: replace(p, unless=dict(list(p.unless.items())[:-1])),
}


@dataclass(frozen=True)
class Trial:
    """A wrong core, and one mistake: the edited text of its proof's module, or a weaker contract."""

    core: tuple[str, str, str, str]
    mistake: str
    script: str = ""


def contract_of(name: str) -> Contract:
    """The contract of the function with this name."""
    return next(c for c in contracts.CONTRACTS.values() if c.function.__qualname__ == name)


@contextmanager
def edited(name: str, old: str, new: str) -> Iterator[None]:
    """Within the block, a function of the core runs changed source, and nothing counts as proved already."""
    function = contract_of(name).function
    text = inspect.getsource(function)
    if old not in text:
        raise Failed(f"{name} no longer has `{old}`: update the mutants")
    code = function.__code__
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"{name}.py")
        path.write_text(Path(code.co_filename).read_text("utf-8").replace(text, text.replace(old, new)), "utf-8")
        module = compile(path.read_text("utf-8"), path, "exec", dont_inherit=True)
        function.__code__ = next(each for each in source._within(module) if each.co_qualname == name)
        unbounded.proof_of.cache_clear()
        try:
            yield
        finally:
            function.__code__ = code
            unbounded.proof_of.cache_clear()


def _mistakes(node: ast.AST) -> Iterator[tuple[str, str]]:
    """The kind and the text of each thing that may stand in place of a node of a script."""
    text = ast.unparse
    match node:
        case ast.Expr() | ast.Assign() | ast.For():
            yield "drop a statement", "pass"
        case ast.Attribute(_, "proof") | ast.Name("here" | "proof", ast.Load()):
            yield "use a fresh proof", "Proof()"
            yield "add an assumption", f"{text(node)}.given(z3.BoolVal(False))"
        case ast.BinOp(left, ast.BitOr() | ast.BitAnd() as op, right):
            yield "`or` for `|`", f"(({text(left)}) {'or' if isinstance(op, ast.BitOr) else 'and'} ({text(right)}))"
        case ast.Call(ast.Name("Implies"), [condition, claim]):
            yield "`or` for `|`", f"(~({text(condition)}) or ({text(claim)}))"
        case ast.Call(ast.Name("forall" | "subset")):
            yield "claim less", "z3.BoolVal(True)"
            yield "add an assumption", "z3.BoolVal(False)"


def _mutants_of(tactic: Callable[..., object]) -> Iterator[tuple[str, str]]:
    """The tactic's module, with each mistake in the tactic or in a function or class that it names."""
    text = inspect.getsource(sys.modules[tactic.__module__])
    lines = text.encode().splitlines(keepends=True)
    for definition in ast.parse(text).body:
        if getattr(definition, "name", "") not in (tactic.__name__, *tactic.__code__.co_names):
            continue
        for node in ast.walk(definition):
            for kind, new in _mistakes(node):
                at = vars(node)
                before = b"".join(lines[: at["lineno"] - 1]) + lines[at["lineno"] - 1][: at["col_offset"]]
                after = lines[at["end_lineno"] - 1][at["end_col_offset"] :] + b"".join(lines[at["end_lineno"] :])
                yield f"{kind}, on line {at['lineno']}", (before + new.encode() + after).decode()


def trials(count: int) -> list[Trial]:
    """So many of all the trials, chosen by a fixed seed."""
    found = []
    for core in WRONG_CORES:
        found += [Trial(core, mistake) for mistake in _WEAKER]
        if tactic := TACTICS.get(contract_of(core[0]).function):
            found += [Trial(core, mistake, script) for mistake, script in _mutants_of(tactic)]
    return Random(139).sample(found, min(count, len(found)))


def _weakened(weaken: Callable[[Promise], Promise], promise: Callable[..., Promise], *arguments: Term) -> Promise:
    return weaken(promise(*arguments))


def is_proved(trial: Trial) -> bool:
    """Whether Z3 proves the false theorem. It is asked alone, which can only prove more."""
    name, old, new, theorem = trial.core
    contract = contract_of(name)
    with ExitStack() as stack:
        stack.enter_context(edited(name, old, new))
        stack.enter_context(patch.dict(TACTICS))
        try:
            if trial.script:
                imports = "import z3\nfrom proofs.trusted.proof import Proof\n"
                exec(imports + trial.script, {"__name__": "proofs.goals.mutant", "__package__": "proofs.goals"})
            elif trial.mistake:
                weaker = partial(_weakened, _WEAKER[trial.mistake], contract.promise)
                vars(weaker)["__signature__"] = inspect.signature(contract.promise)
                stack.enter_context(
                    patch.dict(contracts._CONTRACTS, {contract.function: replace(contract, promise=weaker)})
                )
            needed = unbounded.needed_for(unbounded.THEOREMS[theorem])
            needed.sort(key=lambda each: each.function is not contract.function)
            goals = (goal for each in needed for goal in unbounded.proof_of(each)[0])
            return all(solvers.ask_z3(solvers.negated(goal)) == "unsat" for goal in goals)
        except Exception:  # A script that breaks has proved nothing.
            return False


def check(count: int) -> str:
    """Each theorem must be proved of the right core, or no trial's failure would show anything."""
    chosen = trials(count)
    for name, old, _, theorem in dict.fromkeys(trial.core for trial in chosen):
        if not is_proved(Trial((name, old, old, theorem), "")):
            raise Failed(f"{theorem} is not proved of the core as it is")
    if proved := [f"{trial.core[0]} with {trial.mistake}" for trial in chosen if is_proved(trial)]:
        raise Failed(f"false, and yet proved: {'; '.join(proved)}")
    return f"{len(chosen)} wrong proofs of {len({trial.core for trial in chosen})} wrong cores, and none is proved"


_STATEMENT = "No mistake in a proof script or a contract proves a theorem of a wrong core"
OBLIGATION = Obligation(
    "no_wrong_script_proves", _STATEMENT, "mutation", f"up to {COUNT} trials", 2000, partial(check, COUNT)
)
