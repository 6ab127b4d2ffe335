"""Every operation: right subjects pass, wrong ones are caught, and real faults shrink to a few states or characters."""

import hashlib
import json
import re
import shlex
import sys
from pathlib import Path

import pytest

from refimpl.engine.equivalence import by_shortcuts
from refimpl.testing import assert_conforms
from refimpl.verify import reference
from refimpl.verify.cases import patterns
from refimpl.verify.cases.case import nfa_of
from refimpl.verify.cases.catalogue import NFAS, PAIRS, PATTERNS
from refimpl.verify.operations import OPERATIONS
from tests.sweeps import by_default
from tests.verify import margins
from tests.verify.flags import ADAPTERS, FIXED, QUICK, only
from tests.verify.wrong import FAULTS

RELEASED = [
    ("minimize", "small random merging nearly-merging slow-to-split many-blocks partial finite wide integers symbols traps names", "095430f78290b8a3"),
    ("star", "small random looping partial cycles thompson finite chain wide starts integers symbols traps names", "6c8af34f93e68fc5"),
    ("union", "small random equal nearly-equal nested long-word finite starts integers symbols traps names", "a75c81b493084875"),
    ("to-regex", "small random finite starts integers traps", "8d9d8a4dca712644"),
    ("matches", "small random nullable counted", "89c7f7b8824b836b"),
]  # fmt: skip


def operations(*names):
    return [word for name in names for word in ("--operation", name)]


@pytest.mark.slow
def test_the_reference_passes_every_operation_in_one_run(verify):
    arguments = [*operations(*OPERATIONS), "--include", "starts", "--python", f"{reference.__name__}:answer"]
    assert verify(*QUICK, *arguments, status=0)["passed"] > 10_000


def test_the_reference_passes_a_generated_case_of_every_operation_in_one_run(verify):
    arguments = [*operations(*OPERATIONS), "--case", "random-1", "--python", f"{reference.__name__}:answer"]
    assert verify(*arguments, status=0)["passed"] == len(OPERATIONS)


@pytest.mark.slow
def test_the_engines_shortcuts_decide_equivalence():
    def subject(pair):
        (w,) = set(by_shortcuts(nfa_of(pair["left"]), nfa_of(pair["right"])))
        return w is None

    assert_conforms(subject, "equivalent", effort="quick")


@pytest.mark.slow
def test_the_engine_decides_equivalence(verify):
    verify("--operation", "equivalent", "--python", f"{reference.__name__}:equivalent_fast", status=0)


# F′, the closure, names and symbols; and a fault for each other kind of judge.
BY_DEFAULT = [
    "determinize all_members", "determinize one_hop", "determinize commas", "determinize takes ? for ε", "minimize 0",
    "equivalent 0", "union primes the right side", "matches flattens repeats", "to-regex 0",
]  # fmt: skip


@pytest.mark.parametrize("name", by_default(margins.WRONG, *BY_DEFAULT))
def test_wrong_subjects_are_caught_with_a_margin(name):
    assert margins.margin(name, seed=0, enough=margins.wanted(name)) == margins.wanted(name)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("adapter", "name", "fault"),
    [
        ("automata_lib", "from-regex", lambda f: re.fullmatch(r"a\{0(,0)?\}", f["request"]["pattern"])),
        ("automata_lib", "to-regex", lambda f: "'?" in f["problems"][0] and len(f["nfa"]["states"]) <= 3),
        ("pyformlang", "matches", lambda f: re.fullmatch(r"a\{(0,1|1,|0,|0)\}", f["request"]["pattern"])),
        ("pyformlang", "complement", lambda f: f["got"] and len(f["nfa"]["states"]) <= 2),
        ("pyformlang", "difference", lambda f: f["got"] and len(f["request"]["right"]["states"]) <= 2),
        ("pyformlang", "equivalent", lambda f: f["expected"] and f["nfa"] is None),
    ],
)
def test_faults_of_current_releases(verify, adapter, name, fault):
    vectors = only(v.id for v in OPERATIONS[name].cases.vectors if v.tags.isdisjoint(["names", "integer-names"]))
    report = verify(*vectors, "--operation", name, "--", sys.executable, ADAPTERS / f"{adapter}_adapter.py", name)
    assert any(map(fault, report["failures"])) and report["failures"][0]["operation"] == name


@pytest.mark.slow
def test_what_automata_lib_does_right(verify):
    right = operations("minimize", "union", "reverse", "equivalent")
    verify(*QUICK, *right, "--", sys.executable, ADAPTERS / "automata_lib_adapter.py", status=0)


@pytest.mark.slow
def test_pythons_re():
    assert_conforms(
        lambda request: [bool(re.fullmatch(request["pattern"], "".join(w))) for w in request["words"]], "matches"
    )
    with pytest.raises(AssertionError, match="pattern:  a "):
        assert_conforms(FAULTS["matches"][0], "matches", effort="quick")


@pytest.mark.slow
def test_node(verify, needs):
    verify(*QUICK, *operations("determinize", "matches"), "--", needs("node"), ADAPTERS / "node_adapter.js", status=0)


@pytest.mark.slow
def test_openfst(verify, needs):
    adapter = "--", sys.executable, ADAPTERS / "att_adapter.py"
    steps = [f"{needs('fstcompile')} --acceptor", "fstrmepsilon", "fstdeterminize", "fstprint --acceptor"]
    verify(*FIXED, *only(f"random-{i}" for i in range(50)), *adapter, " | ".join(steps), status=0)
    del steps[1]
    assert verify("--case", "start-closure", *adapter, " | ".join(steps))["failures"][0]["tags"] == ["epsilon"]


@pytest.mark.slow
def test_skipping_shapes_holds_in_shrinking_too_and_a_pair_replays(verify):
    flags = *QUICK, "--operation", "union", "--skip", "partial", "--python"
    assert verify(*flags, "wrong:union_2", status=0)["passed"] > 50
    [failure] = verify(*flags, "wrong:union_1", "--skip", "nondeterministic")["failures"]
    left = failure["request"]["left"]
    assert failure["tags"] == [] and len(left["transitions"]) == len(left["states"]) * len(left["alphabet"])
    assert verify(*shlex.split(failure["replay"])[2:])["failures"][0]["request"] == failure["request"]


def test_requests_keep_to_the_protocol():
    assert all(patterns.is_shared(PATTERNS.case(id, 0).json["pattern"]) for id in PATTERNS.ids("default"))
    pairs = [PAIRS.case(id, 0).json for id in PAIRS.ids("quick")]
    assert all(pair["left"]["alphabet"] == pair["right"]["alphabet"] for pair in pairs)
    dfas = OPERATIONS["minimize"].cases
    assert not any("nondeterministic" in dfas.case(id, 0).tags for id in dfas.ids("quick"))


def test_a_released_case_id_keeps_its_nfa():
    """The digest is of what version 1 gave for these ids."""
    families = (
        "small random partial cycles chain thompson dense names integers symbols wide pairs clocks boundary blow-up"
    )
    cases = [NFAS.case(f"{family}-{i}", 3).json for family in families.split() for i in range(40)]
    assert hashlib.sha256(json.dumps(cases).encode()).hexdigest()[:16] == "b85f8ff2004d3a7e"


@pytest.mark.parametrize(("operation", "families", "digest"), RELEASED)
def test_a_case_id_of_version_2_keeps_its_request(operation, families, digest):
    cases = OPERATIONS[operation].cases
    ids = [f"{family}-{i}" for family in families.split() for i in range(20)] + ["small-900"]
    assert hashlib.sha256(json.dumps([cases.case(id, 3).json for id in ids]).encode()).hexdigest()[:16] == digest


@pytest.mark.parametrize("version", ["version-4", "version-5"])
def test_a_case_id_of_a_later_version_keeps_its_request(version):
    released = json.loads((Path(__file__).with_name(version) / "digests.json").read_text("utf-8"))
    for operation, digests in released.items():
        requests = {id: json.dumps(OPERATIONS[operation].cases.case(id, 3).json) for id in digests}
        assert {id: hashlib.sha256(text.encode()).hexdigest()[:8] for id, text in requests.items()} == digests
