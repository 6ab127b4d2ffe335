"""Each command runs the proved function on homework, and refuses if a twin in the engine is broken."""

import sys
from dataclasses import replace
from pathlib import Path

import pytest

from refimpl import NFA, Star, confirmed, engine

N4 = "example:sipser-n4"


def accepting_nothing(N):
    return NFA.from_edges(N.edges(), N.q0, [], states=N.Q, alphabet=N.Sigma)


BREAK = {
    "determinize": lambda D: replace(D, accept=D.accept[1:]),
    "minimize": lambda D: replace(D, table=[0] * len(D.table)),
    "complement": lambda D: replace(D, accept=[]),
    "intersect": lambda D: replace(D, accept=[]),
    "remove_epsilon": accepting_nothing,
    "from_regex": accepting_nothing,
    "to_regex": Star,
    "counterexample": lambda w: None if w is not None else (),
    "accepts": lambda verdict: not verdict,
    "trace": lambda run: iter([frozenset() for _ in run]),
    "move": lambda R: frozenset(),
    "first_words": lambda words: [words[0], *words[2:]],
}
# The twin, the proved function that confirms it, and a command that needs it.
USES = [
    ("determinize", "determinize_reachable", f"convert {N4} -o out.json"),
    ("determinize", "determinize_reachable", f"minimize {N4}"),
    ("determinize", "determinize_reachable", "explain example:moore-7"),
    ("minimize", "minimize", f"minimize {N4} -o out.json"),
    ("minimize", "minimize", f"check {N4} dfa.json --expect minimal"),
    ("complement", "complement", f"combine complement {N4}"),
    ("complement", "complement", f"combine difference {N4} example:ends-aa"),
    ("intersect", "intersect", f"combine intersect {N4} example:ends-aa"),
    ("remove_epsilon", "remove_epsilon", f"remove-epsilon {N4}"),
    ("from_regex", "from_regex", "show regex:(ab|a)*"),
    ("from_regex", "from_regex", "explain regex:(ab|a)* -o out.md"),
    ("from_regex", "from_regex", "check dfa.json regex:a* --expect any"),
    ("to_regex", "to_regex", "show example:ends-aa --to regex"),
    ("counterexample", "counterexample", f"check {N4} dfa.json --report out.csv"),
    ("accepts", "accepts", f"run {N4} a b"),
    ("first_words", "counterexample", f"words {N4}"),
    ("trace", "step", f"run {N4} a b"),
    ("trace", "step", f"explain {N4} --word ab"),
    ("move", "step", f"check {N4} dfa.json --expect subset"),
]


def test_every_twin_is_tried():
    assert {twin for twin, _, _ in USES} == set(engine.__all__) - {"NumberedDFA", "Progress"}


@pytest.mark.parametrize(("twin", "proved", "command"), USES)
def test_a_broken_twin_is_refused(cli, monkeypatch, twin, proved, command):
    cli("convert", N4, "-o", "dfa.json")
    right = getattr(engine, twin)
    monkeypatch.setattr(engine, twin, lambda *arguments: BREAK[twin](right(*arguments)))
    result = cli(*command.split(), status=2)
    assert f"the engine's {twin} differs" in result.stderr and not result.stdout
    assert [path.name for path in Path().iterdir()] == ["dfa.json"]


@pytest.mark.parametrize(("twin", "proved", "command"), USES)
def test_the_proved_function_runs(cli, twin, proved, command):
    cli("convert", N4, "-o", "dfa.json")
    called = set()
    sys.setprofile(lambda frame, *_: "textbook" in frame.f_code.co_filename and called.add(frame.f_code.co_name))
    try:
        cli(*command.split(), status=int("regex:a*" in command or command.startswith("run")))
    finally:
        sys.setprofile(None)
    assert proved in called


@pytest.mark.parametrize(
    "command",
    [
        "minimize example:moore-6",
        "convert example:kth-from-end-9",
        "minimize regex:(0|1(01*0)*1)*(00|11)(0|1){3}|0*10*10*",
        "combine difference example:moore-6 example:kth-from-end-5",
        "minimize example:sipser-n2 --to regex",
        "show example:begins-or-ends-aa --to regex",
        "remove-epsilon regex:(a*b*c*)*(ab|ba){4}",
    ],
)
def test_large_homework_is_still_confirmed(cli, command):
    with confirmed.noting_unconfirmed() as unconfirmed:
        cli(*command.split())
    assert not unconfirmed


def test_beyond_that_the_engine_is_alone(cli):
    with confirmed.noting_unconfirmed() as unconfirmed:
        cli("minimize", "example:kth-from-end-13")
    assert unconfirmed == {"determinize", "minimize"}


def test_a_product_is_listed_from_its_start(cli):
    rows = cli("combine", "intersect", N4, "example:ends-aa").stdout.splitlines()[1:]
    named = [rows[0][3:].split()[0], *(cell for row in rows for cell in row[3:].split()[1:])]
    assert rows[0].startswith("→") and [row[3:].split()[0] for row in rows] == list(dict.fromkeys(named))
