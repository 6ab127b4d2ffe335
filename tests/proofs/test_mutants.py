"""The unbounded proofs alone must fail on a mutant of each function that they read, and must read all the rest."""

import inspect
import re
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

import pytest

import refimpl
from proofs import concrete, mutants, runner, solvers, unbounded
from proofs.goals import TACTICS
from proofs.mutants.scripts import edited
from proofs.obligation import Failed
from proofs.trusted import source
from proofs.trusted.contracts import _CONTRACTS, CONTRACTS
from proofs.trusted.facts import Goal
from proofs.trusted.terms import FALSE, TRUE
from refimpl import textbook
from tests.sweeps import by_default

# The function, the source that is replaced, and the fault. Each of these translates, so a goal has to fail.
WRONG = [
    ("from_regex", "star(from_regex(R1))", "star(from_regex(R))"),
    ("DFA.accepts", "return False", "return True"),
    ("DFA.edges", "[(q, a, r) for", "[(r, a, q) for"),
    ("NFA.accepts", "i == len(w) and r in self.F", "r in self.F"),
    ("NFA.accepts", "todo += moves - seen", "todo += moves"),
    ("NFA.edges", "for r in R]", "for r in R if a is not EPSILON]"),
    ("NFA.from_edges", "targets[q, a].add(r)", "targets[q, a].add(q)"),
    ("require_dfa", "not isinstance(D, DFA)", "isinstance(D, DFA)"),
    ("require_nfa", "not isinstance(N, NFA)", "isinstance(N, NFA)"),
    ("P", "{R | {q} for R in subsets}", "{frozenset({q}) for R in subsets}"),
    ("E", " - reached", ""),
    ("E", "return frozenset(reached)", "return frozenset(R)"),
    ("step", "q in E(N, N.delta[r, a])", "q in N.delta[r, a]"),
    ("step", "return frozenset(", "return set("),
    ("determinize", "E(N, {N.q0})", "frozenset({N.q0})"),
    ("determinize", "if R & N.F", "if R <= N.F"),
    ("determinize", "Q = P(N.Q)", "Q = P(N.Q) - {N.Q}"),
    ("_refuse_beyond", "2 ** len(N.Q) > max_subsets", "2 ** len(N.Q) < max_subsets"),
    ("determinize_reachable", "todo.append(delta[R, a])", "todo.append(R)"),
    ("as_nfa", "D.q0, D.F,", "D.q0, D.Q,"),
    ("remove_epsilon", "if E(N, {q}) & N.F", "if {q} & N.F"),
    ("counterexample", "M.Sigma | N.Sigma", "M.Sigma & N.Sigma"),
    ("counterexample", "(pair, (*w, a))", "(pair, w)"),
    ("nfa_for", "as_nfa(M) if isinstance(M, DFA) else M", "M"),
    ("_read", "else frozenset()", "else R"),
    ("_tagged", "{(i, q) for q in N.F}", "{(i, q) for q in N.Q}"),
    ("union", "A.F | B.F", "A.F"),
    ("concatenate", "A.q0, B.F,", "A.q0, A.F | B.F,"),
    ("star", "for q in F)", "for q in {START})"),
    ("reverse", "(r, a, q) for", "(q, a, r) for"),
    ("complement", "D.Q - D.F", "D.Q"),
    ("intersect", "for q in D2.F", "for q in D2.Q"),
    ("reachable", "reached = {D.q0}", "reached = set(D.Q)"),
    ("distinguishable", "(D.delta[p, a], D.delta[q, a])", "(D.delta[p, a], q)"),
    ("minimize", "Q = reachable(D)", "Q = D.Q"),
    ("minimize", "if (p, q) not in apart", "if (p in D.F) == (q in D.F)"),
    ("Regex.matches", "{0}", "{0, len(w)}"),
    ("ends", "ends(R2, w, ends(R1, w, starts))", "ends(R1, w, ends(R2, w, starts))"),
    ("ends", "reached = set(starts)", "reached = set(starts - starts)"),
    ("from_regex", "star(from_regex(R1))", "from_regex(R1)"),
    ("from_regex", "START, [START])", "START, [])"),
    ("NFA.from_edges", "(accept, named)", "(accept, named)\n            accept = [accept]"),
    ("DFA.__init__", "q0=q0, F=F", "q0=q0, F=Q"),
    ("NFA.__init__", "{cell: frozenset(R) for", "{cell: frozenset(R) & F for"),
    ("NFA.__init__", "if not R <= Q", "if not R <= R"),
    ("NFA.from_edges", "[*Sigma, EPSILON]", "sorted({*Sigma, EPSILON})"),
    ("require", "if unless:", "if not unless:"),
    ("require_quintuple", "if not a]", "if a]"),
    ("require_dict", "if not isinstance(delta, Mapping)", "if isinstance(delta, Mapping)"),
    ("refuse_spelt_out", "len(accept) > 1", "len(accept) > 2"),
    ("name", "if isinstance(q, tuple):", "if not isinstance(q, tuple):"),
    ("order", "return len(text), text", "return text, text"),
    ("to_regex", "gnfa(M), START, ACCEPT", "gnfa(M), ACCEPT, START"),
    ("gnfa", "for q in M.F", "for q in M.Q"),
    ("convert", "left = left - {q}", "left = left - {start}"),
    ("rip", "delta[p, q], delta[q, q]", "delta[p, q], delta[p, p]"),
    ("cheapest", "min(left, key", "min({p for p, _ in delta}, key"),
    ("_ways_through", "* len([r for p, r in arrows if p == q])", "> 0"),
    ("detour", "repeated(R2)", "repeated(R1)"),
    ("either", "return optional(R2)", "return R2"),
    ("optional", "case Concatenation(A, Star(B)) if A == B:", "case Concatenation(A, Star(B)):"),
    ("then", "return Concatenation(R1, R2)", "return Concatenation(R2, R1)"),
    ("repeated", "return repeated(A)", "return A"),
]
# Each part of Theorem 1.39, a loop that never ends, a constructor, and an operation.
BY_DEFAULT = [
    "if R <= N.F",
    "frozenset({N.q0})",
    "q in N.delta[r, a]",
    " - reached",
    "if not R <= R",
    "reverse",
    "as_nfa",
]
# These use Python that the translator must not take for what it knows.
REFUSED = [
    ("NFA.accepts", "i == len(w) and", "i is len(w) and"),
    ("counterexample", "if pair not in seen:", "if pair not in seen and len(w) < (len(M.Q) + 1) * (len(N.Q) + 1):"),
    ("counterexample", "sorted(M.Sigma | N.Sigma)", "sorted(M.Sigma | N.Sigma)[:2]"),
    ("counterexample", "sorted(M.Sigma | N.Sigma)", "M.Sigma | N.Sigma - M.Sigma ^ M.Sigma"),
    ("counterexample", "todo.popleft()", "todo.pop()"),
    (
        "remove_epsilon",
        "delta |= {(q, EPSILON): frozenset() for q in N.Q}",
        "none = set()\n    delta |= {(q, EPSILON): none for q in N.Q}\n    cell = delta[N.q0, EPSILON]\n    cell |= N.Q",
    ),
    ("step", "frozenset(q for r in R for q in E(N, N.delta[r, a]))", "E(N, (q for r in R for q in N.delta[r, a]))"),
    (
        "step",
        "q for r in R for q in E(N, N.delta[r, a])",
        "r for r in R for p in N.Q if p in N.delta[r, a] for r in E(N, {p})",
    ),
    ("E", "reached = set(R)", "seeds = {N.q0: (q for q in R) for _ in {N.q0}}\n    reached = set(seeds[N.q0])"),
    ("NFA.__init__", "frozenset(R) for", "frozenset(list(R)[:40]) for"),
    ("_refuse_beyond", "2^{len(N.Q)}", "2^{len(N.states)}"),
    ("ends", "    match R:", "    if False:\n        global reached\n    match R:"),
    ("nfa_for", "as_nfa(M) if isinstance(M, DFA) else M", "as_nfa(M) if True else M.states"),
]


PROVED = {c.function.__qualname__: c for c in CONTRACTS.values() if not c.is_definition}


def forget():
    unbounded.proof_of.cache_clear()
    unbounded.established.cache_clear()


@pytest.fixture(autouse=True)
def afresh(monkeypatch):
    monkeypatch.setattr(solvers, "SOLVERS", {"Z3": solvers.ask_z3})
    forget()
    yield
    forget()


@pytest.fixture
def edit():
    with ExitStack() as stack:
        yield lambda *change: stack.enter_context(edited(*change))


@pytest.fixture
def failure(edit):
    def prove_mutant(name, old, new):
        edit(name, old, new)
        with pytest.raises(Failed) as failed:
            unbounded.established(PROVED[name])
        return str(failed.value)

    return prove_mutant


@pytest.mark.parametrize(("name", "old", "new"), by_default(WRONG, *BY_DEFAULT))
def test_a_goal_fails(failure, name, old, new):
    assert ": Z3 " in failure(name, old, new)


@pytest.mark.parametrize(("name", "old", "new"), REFUSED)
def test_nothing_is_proved(failure, name, old, new):
    assert failure(name, old, new).startswith("not translated")


def test_every_function_is_proved_with_a_mutant_or_is_listed():
    proved = {
        (function.__module__.rpartition(".")[2], function.__qualname__)
        for function in (c.function for c in PROVED.values())
    }
    listed = {(module, name) for module, names in unbounded.NOT_PROVED.items() for name in names}
    defined = set()
    for path in Path(textbook.__file__).parent.glob("*.py"):
        for code in source._within(compile(path.read_text("utf-8"), path, "exec")):
            if code.co_flags & inspect.CO_NEWLOCALS and not re.search("<locals>|__annotate__", code.co_qualname):
                defined.add((path.stem, code.co_qualname))
    assert defined == proved | listed and not proved & listed
    assert {name for _, name in proved} == {name for name, _, _ in WRONG}


@pytest.mark.parametrize("modules", by_default([[refimpl], [textbook], [refimpl, textbook]], [refimpl]))
def test_another_function_under_a_proved_name(monkeypatch, modules):
    for module in modules:
        monkeypatch.setattr(module, "remove_epsilon", textbook.star)
    with pytest.raises(Failed):
        unbounded.exports_are_what_is_read()


def test_nothing_passes_for_free(monkeypatch):
    with pytest.raises(Failed, match="contradict"):
        unbounded.discharge([Goal("vacuous", [FALSE], FALSE)])
    monkeypatch.setattr(unbounded, "prove", lambda *arguments: ([], set()))
    with pytest.raises(Failed, match="no goal"):
        unbounded.proof_of(PROVED["E"])
    monkeypatch.setitem(solvers.SOLVERS, "cvc5", lambda script: "unknown")
    with pytest.raises(Failed, match="cvc5 answered unknown"):
        unbounded.discharge([Goal("true", [], TRUE)])


@pytest.mark.parametrize(
    ("owner", "name", "value", "reader"),
    [
        (textbook.Concatenation, "__match_args__", ("R2", "R1"), "ends"),
        (textbook.Star, "matches", lambda self, w: not w, "optional"),
        (textbook.Union, "__eq__", lambda self, other: True, "either"),
        (textbook.Symbol, "a", property(lambda self: "a"), "from_regex"),
        (textbook.NFA, "F", property(lambda self: self.Q), "determinize"),
        (textbook.DFA, "__getattribute__", lambda self, name: None, "complement"),
        (textbook.Epsilon, "__eq__", lambda self, other: True, "E"),
        (textbook.clauses.DeterministicMoves, "__getitem__", lambda self, cell: cell[0], "DFA.__init__"),
        (textbook.TooManySubsets, "__init__", lambda self: None, "_refuse_beyond"),
        (textbook.determinize, "__defaults__", (1,), "determinize"),
    ],
)
def test_what_a_function_relies_on_is_read_from_the_real_objects(monkeypatch, owner, name, value, reader):
    monkeypatch.setattr(owner, name, value, raising=False)
    with pytest.raises(Failed, match="not translated"):
        unbounded.proof_of(PROVED[reader])


def test_a_contract_counts_only_if_it_is_proved(monkeypatch, failure):
    theorem = unbounded.THEOREMS["determinize_accepts_the_same_words"]
    assert {"E", "P", "step", "DFA.__init__", "require"} <= {
        c.function.__qualname__ for c in unbounded.resting_on(theorem)
    }
    forget()
    monkeypatch.setitem(_CONTRACTS, textbook.E, replace(PROVED["E"], is_definition=True))
    with pytest.raises(Failed, match="E is assumed, and not proved"):
        unbounded.resting_on(theorem)


def test_two_contracts_may_not_rest_on_each_other(edit):
    edit("optional", "R if R.matches(()) else Union(R, EmptyWord())", "either(R, EmptyWord())")
    with pytest.raises(Failed, match="either and optional rest on each other"):
        unbounded.resting_on(PROVED["either"])


def test_a_tactic_cannot_leave_a_goal_out(monkeypatch, failure):
    monkeypatch.setitem(TACTICS, textbook.step, lambda call: None)
    assert "returns the right" in failure("step", "q in E(N, N.delta[r, a])", "q in N.delta[r, a]")


@pytest.mark.parametrize(("old", "said"), [("reached", "the variable `reached`"), ("frontier", "`while found`")])
def test_a_renamed_local_says_what_to_update(failure, old, said):
    message = failure("E", old, "found")
    assert re.search(r"E\.py:20: .*update its proof at proofs/goals/subsets\.py:\d+", message) and said in message


def test_every_theorem_is_also_called_and_released_names_remain():
    called = {theorem for group in [*concrete.GROUPS.values(), concrete.OF_EXPRESSIONS] for theorem in group.theorems}
    assert called == {contract.function for contract in unbounded.THEOREMS.values()}
    known = runner.obligations(False)
    for name in Path(__file__).with_name("released.txt").read_text().split():
        assert name.replace("symbolic_nfa", "two_states") in [o.name for o in runner._chosen([name], known)]


def test_no_proof_reaches_for_a_private_name_of_the_kernel():
    proofs = list(Path(unbounded.__file__).with_name("goals").glob("*.py"))
    private = (
        r"\b(_KERNEL|_axiom|_CONTRACTS|_IS_MACHINE|vars|setattr)\b|(?<!self)\._(formula|goal|using|code|owed|ends)"
    )
    assert proofs and not [path for path in proofs if re.search(private, path.read_text("utf-8"))]


def test_the_mutants_of_a_deep_run():
    found = mutants.mutants(Path(textbook.__file__).parent, 60)
    assert len({mutant.source for mutant in found}) > 55 and len({mutant.file for mutant in found}) > 6
