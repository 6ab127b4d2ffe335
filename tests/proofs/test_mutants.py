"""The unbounded proofs alone must fail on a mutant of each function that they read, and must read all the rest."""

import inspect
from functools import cache
from pathlib import Path

import pytest

import refimpl
from proofs import solvers, unbounded
from proofs.obligation import Failed
from proofs.trusted import source
from proofs.trusted.expressions import Goal
from proofs.trusted.terms import FALSE, TRUE
from refimpl import textbook

# The function, the source that is replaced, and the fault. Each of these translates, so a goal has to fail.
WRONG = [
    ("DFA.accepts", "return False", "return True"),
    ("DFA.edges", "[(q, a, r) for", "[(r, a, q) for"),
    ("NFA.accepts", "i == len(w) and r in self.F", "r in self.F"),
    ("NFA.accepts", "todo += moves - seen", "todo += moves"),
    ("NFA.edges", "for r in R]", "for r in R if a is not EPSILON]"),
    ("NFA.from_edges", "targets[q, a].add(r)", "targets[q, a].add(q)"),
    ("require_dfa", "not isinstance(D, DFA)", "isinstance(D, DFA)"),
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
    ("from_regex", "star(from_regex(R1))", "star(from_regex(R))"),
]


@cache
def readers():
    """For each function in textbook/ that a proof reads, the theorems that read it."""
    found = {}
    for theorem in unbounded.THEOREMS:
        for function in unbounded.proof_of(theorem).read:
            if function.__module__.startswith("refimpl.textbook"):
                found.setdefault(function, []).append(theorem)
    return found


@pytest.fixture
def failure(tmp_path, monkeypatch):
    def prove_mutant(name, old, new):
        [function] = [function for function in readers() if function.__qualname__ == name]
        text, path = inspect.getsource(function), tmp_path / "mutant.py"
        assert text.count(old) == 1
        path.write_text(
            Path(inspect.getfile(function)).read_text("utf-8").replace(text, text.replace(old, new)), "utf-8"
        )
        module = compile(path.read_text("utf-8"), path, "exec", dont_inherit=True)
        monkeypatch.setattr(function, "__code__", next(c for c in source._within(module) if c.co_qualname == name))
        monkeypatch.setattr(solvers, "SOLVERS", {"Z3": solvers.ask_z3})
        with pytest.raises(Failed) as failed:
            for theorem in readers()[function]:
                unbounded.discharge(unbounded.proof_of(theorem).goals)
        return str(failed.value)

    return prove_mutant


@pytest.mark.parametrize(("name", "old", "new"), WRONG)
def test_a_goal_fails(failure, name, old, new):
    assert ": Z3 " in failure(name, old, new)


@pytest.mark.parametrize(("name", "old", "new"), REFUSED)
def test_nothing_is_proved(failure, name, old, new):
    assert failure(name, old, new).startswith("not translated")


def test_every_function_is_proved_with_a_mutant_or_is_listed():
    proved = {(function.__module__.rpartition(".")[2], function.__qualname__) for function in readers()}
    listed = {(module, name) for module, names in unbounded.NOT_PROVED.items() for name in names}
    defined = set()
    for path in Path(textbook.__file__).parent.glob("*.py"):
        for code in source._within(compile(path.read_text("utf-8"), path, "exec")):
            if code.co_flags & inspect.CO_NEWLOCALS and "<locals>" not in code.co_qualname:
                defined.add((path.stem, code.co_qualname))
    assert defined == proved | listed and not proved & listed
    assert {name for _, name in proved} == {name for name, _, _ in WRONG}


@pytest.mark.parametrize("modules", [[refimpl], [textbook], [refimpl, textbook]])
def test_another_function_under_a_proved_name(monkeypatch, modules):
    for module in modules:
        monkeypatch.setattr(module, "remove_epsilon", textbook.star)
    with pytest.raises(Failed):
        unbounded.exports_are_what_is_read()


def test_nothing_passes_for_free(monkeypatch):
    with pytest.raises(Failed, match="contradict"):
        unbounded.discharge([Goal("vacuous", [FALSE], FALSE)])
    with pytest.raises(Failed, match="no goal"):
        unbounded.proof_of(lambda proof: None)
    monkeypatch.setitem(solvers.SOLVERS, "cvc5", lambda script: "unknown")
    with pytest.raises(Failed, match="cvc5 answered unknown"):
        unbounded.discharge([Goal("true", [], TRUE)])
