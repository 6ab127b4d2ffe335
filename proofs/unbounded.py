"""The obligations that hold for every size and every word, and what is left out of them."""

from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

import z3

import refimpl
from refimpl import textbook

from . import solvers
from .goals import equivalence, expressions, machines, minimal, operations, subsets
from .obligation import Failed, Obligation
from .trusted.expressions import Goal
from .trusted.proof import Proof
from .trusted.terms import EPSILON, Label, State, Unsupported, fresh
from .trusted.theory import any_machine, epsilon_paths

Theorem = Callable[[Proof], None]
THEOREMS: dict[Theorem, str] = {
    machines.edges_are_the_arrows: "edges lists just the arrows, and from_edges builds the NFA with just those",
    machines.nfa_accepts_when_a_run_does: "N.accepts(w) just when some run spells w and ends in F",
    machines.dfa_accepts_when_its_run_does: "D.accepts(w) just when a run, by the same definition, ends in F",
    machines.a_dfa_is_an_nfa: "L(as_nfa(D)) = L(D)",
    subsets.power_set_is_all_subsets: "P(Q) = {R | R ⊆ Q}",
    subsets.closure_is_reachability: "E(R) = {q | an ε-path leads from R to q}",
    subsets.determinize_is_a_dfa_on_all_subsets: "D meets Definition 1.5, with Q′ = P(Q) and the same Σ",
    subsets.start_is_where_empty_runs_end: "q0′ is the set where N's runs on ε end",
    subsets.step_extends_runs: "If N's runs on w end in R, its runs on wa end in δ′(R, a)",
    subsets.accepts_when_a_run_does: "R ∈ F′ exactly when R ∩ F ≠ ∅",
    subsets.determinize_accepts_the_same_words: "determinize(N).accepts(w) == N.accepts(w)",
    subsets.reachable_subsets_keep_language: "determinize_reachable(N) has L(N), and a word leads to each state",
    subsets.epsilon_removal_keeps_language: "remove_epsilon(N) is an ε-free NFA for L(N)",
    equivalence.counterexample_decides_equality: "None just when L(A) = L(B); else the least word in just one",
    operations.tags_keep_machines_apart: "A tagged copy of a machine has the same arrows",
    operations.union_has_either_language: "L(union(N1, N2)) = L1 ∪ L2",
    operations.concatenate_has_both_in_turn: "L(concatenate(N1, N2)) = L1 ∘ L2",
    operations.star_has_any_number_in_turn: "L(star(N1)) = L1*",
    operations.reverse_has_each_word_backwards: "reverse(N) accepts w just when N accepts w backwards",
    operations.complement_has_the_other_words: "L(complement(D)) = Σ* − L(D)",
    operations.intersect_has_the_common_words: "L(intersect(D1, D2)) = L1 ∩ L2",
    minimal.reachable_is_where_words_lead: "reachable(D) = {q | some word leads to q}",
    minimal.distinguishable_is_what_words_tell_apart: "distinguishable(D) = {(p, q) | some word tells them apart}",
    minimal.minimize_is_minimal: "minimize(D) has L(D), and its states are reachable and pairwise distinguishable",
    expressions.matches_follows_the_definition: "R.matches(w) just when w ∈ L(R)",
    expressions.from_regex_has_the_language: "L(from_regex(R)) = L(R)",
}

# The functions in textbook/ that no theorem reads, by module. A test holds this list to the source.
NOT_PROVED = {
    "kleene": ["to_regex", "rip", "_cost", "detour", "either", "_then", "_or", "_without_epsilon"],  # Bounded.
    # The rest are housekeeping, and only tested: the checks on a quintuple's clauses, and printing.
    "automata": ["DFA.__init__", "NFA.__init__", "Epsilon.__repr__"],
    "clauses": [
        "require", "refuse_spelt_out", "DeterministicMoves.__missing__", "Quintuple._freeze", "Quintuple.__repr__",
        "Quintuple.__reduce__",
    ],
    "expressions": ["Regex.__str__", "_written"],
    "operations": ["Dead.__repr__"],
    "printing": ["name", "order", "table"],
}  # fmt: skip


def proof_of(theorem: Theorem) -> Proof:
    proof = Proof()
    try:
        theorem(proof)
    except Unsupported as error:
        raise Failed(f"not translated: {error}", refuted=False) from None
    if not proof.goals:
        raise Failed("there was no goal", refuted=False)
    return proof


def discharge(goals: list[Goal]) -> str:
    """Both solvers must prove each goal. Nor may Z3 find its hypotheses to be at odds, or anything would follow."""
    for name, ask in solvers.SOLVERS.items():
        for goal in goals:
            if (answer := ask(solvers.negated(goal))) != "unsat":
                found = "found a countermodel" if answer == "sat" else "answered unknown"
                raise Failed(f"{goal.name}: {name} {found}", refuted=answer == "sat")
    with_a_model = 0
    for goal in goals:
        answer = solvers.glance(solvers.smtlib(*goal.hypotheses))
        if answer == "unsat":
            raise Failed(f"{goal.name}: the hypotheses contradict each other", refuted=False)
        with_a_model += answer == "sat"
    return f"{len(goals)} goals, by Z3 and by cvc5; the hypotheses of {with_a_model} have a known model"


def _check(theorem: Theorem) -> str:
    return discharge(proof_of(theorem).goals)


def export(names: set[str], folder: Path) -> int:
    """Write each goal of these obligations as a script to which a solver should say unsat. Returns how many."""
    count = 0
    folder.mkdir(parents=True, exist_ok=True)
    for theorem in THEOREMS:
        for i, goal in enumerate(proof_of(theorem).goals if theorem.__name__ in names else [], 1):
            (folder / f"{theorem.__name__}-{i:03}.smt2").write_text(f"; {goal.name}\n{solvers.negated(goal)}", "utf-8")
            count += 1
    return count


def satisfiable() -> str:
    N, is_nfa = any_machine(refimpl.NFA)
    path = epsilon_paths(N)
    x, y, z, a = fresh((State, State, State, Label))
    moves = N.arrow(x, EPSILON, y), N.arrow(y, a, z), N.Sigma(a), ~path(x, z), N.F(z), ~N.F(x), z3.Distinct(x, y, z)
    if (answer := solvers.ask_z3(solvers.smtlib(is_nfa.formula, path.rules.formula, *moves))) != "sat":
        raise Failed(f"Z3 answered {answer}", refuted=answer == "unsat")
    return "1 model"


def exports_are_what_is_read() -> str:
    """A name that users import must stand for the function of that name that was translated."""
    read = {function for theorem in THEOREMS for function in proof_of(theorem).read}
    exported = [(module, name) for module in (refimpl, textbook) for name in textbook.__all__ if hasattr(module, name)]
    for module, name in exported:
        found = getattr(module, name)
        is_accounted_for = found in read or isinstance(found, type) or name in ("EPSILON", "Word", "to_regex")
        is_misnamed = found in read and found.__qualname__ != name
        if found is not getattr(textbook, name) or is_misnamed or not is_accounted_for:
            raise Failed(f"{module.__name__}.{name} is not the function that was proved under that name")
    return f"{len(exported)} exports"


def obligations() -> Iterator[Obligation]:
    statement = "The axioms admit an NFA with an ε-move and a move on a symbol"
    yield Obligation("axioms_are_satisfiable", statement, "z3", "none", 0.1, satisfiable)
    for theorem, statement in THEOREMS.items():
        yield Obligation(theorem.__name__, statement, "z3", "none", 1, partial(_check, theorem))
    statement = "Each exported function is the very one that was translated"
    yield Obligation("exports_are_what_is_proved", statement, "z3", "none", 1, exports_are_what_is_read)
