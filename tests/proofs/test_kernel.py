"""A proof script can fail, but cannot prove: each kind of mistake in one is tried, with a core that is wrong."""

import shutil
from contextlib import suppress
from dataclasses import FrozenInstanceError, replace
from pathlib import Path

import pytest
import z3

from proofs import solvers, unbounded
from proofs.goals import TACTICS
from proofs.mutants import scripts
from proofs.mutants.scripts import Trial, is_proved
from proofs.obligation import Failed
from proofs.trusted import contracts, source, terms, theory
from proofs.trusted.contract import Promise, Some
from proofs.trusted.facts import Fact, Goal, Inductive
from proofs.trusted.loops import Grows, Loop
from proofs.trusted.proof import Proof
from proofs.trusted.terms import FALSE, TRUE, State, Unsupported, Word, forall, fresh, nil
from refimpl import textbook

WRONG_F = ("complement", "D.Q - D.F", "D.Q", "complement_has_the_other_words")


def conclude(call, *facts):
    for end in call.run(*facts):
        end.follows_from(*facts)


def drops_an_end(call):
    with suppress(AttributeError):
        call.run().pop()


def shows_false_in_a_proof_of_its_own(call):
    conclude(call, Proof().show("false", FALSE))


def assumes_false(call):
    conclude(call, call.proof.given(FALSE).show("false", FALSE))


def replaces_the_proof(call):
    call.proof = call.proof.given(FALSE)
    for end in call.run():
        replace(end, proof=call.proof).follows_from(call.proof.show("false", FALSE))


def replaces_the_arguments(call):
    call.arguments = (theory.any_machine(textbook.NFA),)


def runs_twice(call):
    call.run()
    call.run()


def types_or_for_a_bar(call):
    conclude(call, call.proof.by_induction("no word", theory.WORDS, lambda w: (w == nil) or FALSE))


def changes_a_language(call):
    answers = iter([FALSE])
    many = theory.starred(lambda w: next(answers, TRUE))
    answers = iter([TRUE])
    some = theory.starred(lambda w: next(answers, FALSE))
    facts = [call.proof.by_induction("only ε", L, lambda w: w == nil, theory.CAT) for L in (many, some)]
    conclude(call, *facts, some.rules, theory.CAT)


def changes_a_subset(call):
    T, U = fresh((terms.Subset, terms.Subset))
    answers = iter([T])
    conclude(
        call,
        theory.extensionality([State], lambda q: T, lambda q: next(answers, U)),
        theory.subset_named([State], lambda p, q: p == q)[1],
    )


def uses_a_loose_variable(call):
    conclude(call, call.proof.by_induction("loose", theory.WORDS, lambda w: w == z3.Var(0, Word)))


def names_an_integer(call):
    conclude(call, theory.named([State], lambda q: z3.IntVal(2))[1])


def names_a_subset_by_an_integer(call):
    conclude(call, theory.subset_named([State], lambda p, q: z3.IntVal(2))[1])


def forgets_to_return(call):
    conclude(call, theory.named([State], lambda q: None)[1])


def forges_a_fact(call):
    conclude(call, Fact(None, FALSE))


def forges_rules(call):
    conclude(call, Inductive(None, [Word], lambda P: [FALSE]).rules)


def passes_a_lookalike(call):
    conclude(call, type("Fact", (), {"formula": FALSE}))


SLIPS = [
    drops_an_end, shows_false_in_a_proof_of_its_own, assumes_false, replaces_the_proof, replaces_the_arguments, runs_twice,
    types_or_for_a_bar, changes_a_language, changes_a_subset, uses_a_loose_variable, forges_a_fact, forges_rules,
    passes_a_lookalike, names_an_integer, names_a_subset_by_an_integer, forgets_to_return,
]  # fmt: skip


def test_the_trial_can_prove():
    name, old, _, theorem = WRONG_F
    assert is_proved(Trial((name, old, old, theorem), ""))


@pytest.mark.parametrize("slip", SLIPS)
def test_no_slip_proves_a_false_theorem(monkeypatch, slip):
    monkeypatch.setitem(TACTICS, textbook.complement, slip)
    assert not is_proved(Trial(WRONG_F, ""))


@pytest.mark.parametrize(
    "hand_over",
    [
        lambda x: theory.named([State], lambda q: x), lambda x: theory.subset_named([State], lambda p, q: x),
        lambda x: theory.words_over(lambda a: x), lambda x: theory.starred(lambda w: x), lambda x: Proof().given(x),
        lambda x: Proof().show("x", x), lambda x: Proof().by_induction("x", theory.WORDS, lambda w: x), theory.Denoted,
        lambda x: theory.extensionality([State], lambda q: x, lambda q: x),
    ],
)  # fmt: skip
@pytest.mark.parametrize("term", [z3.Int("i"), None, 1])
def test_each_term_has_its_sort_checked(hand_over, term):
    with pytest.raises(Unsupported, match="of the sort"):
        hand_over(term)


def test_a_fact_cannot_be_changed():
    fact = Proof().given(FALSE).show("false", FALSE)
    with pytest.raises(AttributeError):
        fact.formula = FALSE
    with pytest.raises(TypeError):
        replace(fact, formula=FALSE)
    with pytest.raises(AttributeError):
        theory.WORDS.rules = fact
    with pytest.raises(FrozenInstanceError):
        Proof().conditions = ()
    with pytest.raises(TypeError):
        contracts.CONTRACTS[textbook.E] = None


@pytest.mark.parametrize("answers", [[TRUE, FALSE, FALSE, FALSE], [TRUE, FALSE, TRUE, FALSE]])
def test_an_invariant_is_asked_once(monkeypatch, answers):
    left = list(answers)
    loop = Loop(lambda now: {"changes": left.pop(0)}, Grows("reached", "frontier"))
    monkeypatch.setitem(TACTICS, textbook.E, lambda call: call.run(loops={"while frontier": loop}))
    assert not is_proved(Trial(scripts.WRONG_CORES[2], "")) and left == answers[1:]


def test_a_script_cannot_say_why_a_loop_ends(monkeypatch):
    class Always(Grows):
        def falls(self, *states):
            return TRUE

    monkeypatch.setattr("proofs.goals.subsets.Grows", Always)
    assert not is_proved(Trial(("E", " - reached", "", "closure_is_reachability"), ""))


def test_what_one_proof_was_promised_is_of_no_use_in_another(monkeypatch):
    kept = []
    monkeypatch.setitem(
        TACTICS, textbook.step, lambda call: conclude(call, *kept) if kept else kept.append(call.run()[0].promised)
    )
    with scripts.edited("step", "return", "return"), pytest.raises(Failed, match="within another proof"):
        unbounded.proof_of(scripts.contract_of("step"))


@pytest.mark.parametrize("mistake", scripts._WEAKER)
def test_no_contract_lets_a_broken_machine_be_built(mistake):
    name, old, new, _ = scripts.WRONG_CORES[5]
    assert not is_proved(Trial((name, old, new, "dfa_accepts_when_its_run_does"), mistake))


def promising(monkeypatch, function, promise):
    contract = replace(contracts.CONTRACTS[function], promise=promise)
    monkeypatch.setitem(contracts._CONTRACTS, function, contract)
    monkeypatch.setitem(TACTICS, function, lambda call: conclude(call, theory.is_machine(call.arguments[0])))


def test_a_contract_cannot_pass_its_argument_off_as_its_result(monkeypatch):
    def promise(N):
        def holds(M):
            return {
                "the same Q, Σ and q0": contracts.same(M.Q, N.Q) & contracts.same(M.Sigma, N.Sigma) & (M.q0 == N.q0),
                "no ε-move": forall([State, State], lambda p, r: ~M.arrow(p, terms.EPSILON, r)),
            }

        return Promise(Some(N, holds))

    promising(monkeypatch, textbook.remove_epsilon, promise)
    wrong = "remove_epsilon", "frozenset(q for q in N.Q if E(N, {q}) & N.F)", "N.F", "epsilon_removal_keeps_language"
    with scripts.edited(*wrong[:3]), pytest.raises(Failed, match=r"theorems\.py"):  # The contract is true of that code.
        unbounded.discharge(unbounded.proof_of(unbounded.THEOREMS[wrong[3]])[0])


def test_a_contract_cannot_give_its_result_any_language(monkeypatch):
    def promise(D):
        if D.kind is not textbook.DFA:
            return contracts._NO_DFA
        return Promise(replace(D, F=D.Q, language=lambda w: FALSE))

    promising(monkeypatch, textbook.complement, promise)
    with scripts.edited(*WRONG_F[:3]), pytest.raises(Failed, match="a machine for the language"):
        unbounded.discharge(unbounded.proof_of(contracts.CONTRACTS[textbook.complement])[0])


@pytest.mark.slow
def test_some_mutants_of_the_scripts():
    assert "none is proved" in scripts.check(8)
    kinds = {trial.mistake.partition(",")[0] for trial in scripts.trials(scripts.COUNT)}
    assert kinds == {
        "drop a statement",
        "use a fresh proof",
        "add an assumption",
        "`or` for `|`",
        "claim less",
        *scripts._WEAKER,
    }


def test_the_printer_captures_no_variable():
    x, y = fresh((State, State))
    claim = ~terms.Set(y, z3.Exists([x], x != y))(x)
    assert solvers.ask_z3(solvers.negated(Goal("false", [], claim))) == "sat"
    nested = z3.ForAll([x], z3.substitute(z3.ForAll([x], x == y), (y, x)))
    assert solvers.ask_z3(solvers.negated(Goal("false", [], nested))) == "sat"
    named = z3.Const("x0", State)
    assert solvers.ask_z3(solvers.negated(Goal("false", [], forall([State], lambda q: q == named)))) == "sat"
    like_nil = z3.Const("nil", Word)
    with pytest.raises(Unsupported, match="two things"):
        solvers.smtlib(z3.ForAll([like_nil], like_nil == nil))


@pytest.mark.parametrize(
    "added",
    [
        "@(lambda f: f)\ndef g(): pass", "__builtins__ = {}", "P.__signature__ = None", "import os", "from os import name",
        "from .automata import DFA as NFA", "X = P(())", "class C:\n    __dict__ = property(P)", "if True:\n    X = 1",
        "class C(metaclass=type): pass", "def g(x=P(())): pass", "X, Y = 1, 2", "del P",
    ],
)  # fmt: skip
def test_a_core_module_only_declares(monkeypatch, tmp_path, added):
    shutil.copytree(Path(textbook.__file__).parent, tmp_path, dirs_exist_ok=True)
    monkeypatch.setattr(textbook, "__file__", str(tmp_path / "__init__.py"))
    source.require_plain_core()
    (tmp_path / "subsets.py").write_text(f"{(tmp_path / 'subsets.py').read_text('utf-8')}\n{added}\n", "utf-8")
    with pytest.raises(Unsupported, match="may hold only"):
        source.require_plain_core()


def test_what_the_translator_must_not_misread(monkeypatch):
    shadowing = "lambda order: (_ways_through(order, arrows), order(order))"
    change = scripts.edited("cheapest", "lambda q: (_ways_through(q, arrows), order(q))", shadowing)
    with change, pytest.raises(Failed, match="not translated"):
        unbounded.proof_of(scripts.contract_of("cheapest"))
    base = type("Base", (dict,), {"items": lambda self: []})
    monkeypatch.setattr(textbook.automata, "DeterministicMoves", type("Moves", (base,), {}))
    with scripts.edited("E", "return", "return"), pytest.raises(Failed, match="overrides a method of dict"):
        unbounded.proof_of(scripts.contract_of("DFA.__init__"))


def test_equality_must_compare_every_part(monkeypatch):
    monkeypatch.setattr(textbook.DFA, "__eq__", lambda self, other: self.Q == other.Q)
    assert not is_proved(Trial(("E", "return", "return", "machines_are_equal_when_their_parts_are"), ""))
