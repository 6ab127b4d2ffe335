"""Random answers, in random mixes of styles and wrappers. A right one never fails, and a wrong one never passes."""

from collections import Counter
from random import Random
from xml.sax.saxutils import escape

import pytest

from refimpl import NFA, check, counterexample
from tests.formats.habits import typed
from tests.grade.styles import STRICT, expression, machine, spelt, written
from tests.sweeps import by_default


def saved(folder, name, text):
    (folder / name).write_text(text, "utf-8")
    return folder / name


@pytest.mark.parametrize("seed", by_default(range(2), 0))
def test_expressions(seed, tmp_path):
    rng, seen = Random(seed), Counter()
    for _ in range(250):
        Sigma = rng.choice(["ab", "01"])
        R, other = expression(rng, Sigma, 3), expression(rng, Sigma, 3)
        text = written(rng, R)
        answer = saved(tmp_path, rng.choice(["a.txt", "a.md", "a.tex", "a.regex"]), text)
        seen[verdict := check(machine(R, Sigma), answer, "regex").verdict] += 1
        assert verdict != "FAIL", text
        if counterexample(machine(R, Sigma), machine(other, Sigma)) is not None:
            result = check(machine(other, Sigma), answer, "regex")
            seen["wrong", result.verdict] += 1
            assert not result.ok or "as repeat" in result.note, text
    assert seen["PASS"] > 225 and seen["wrong", "FAIL"] > 200, seen


def test_jflap_expressions(tmp_path):
    rng = Random(0)
    for _ in range(50):
        R = expression(rng, "ab", 3)
        text = spelt(R, STRICT | {"∪": rng.choice("+|U"), "ε": rng.choice("!λe"), "³": "^3"})
        jff = f"<structure><type>re</type><expression>{escape(text)}</expression></structure>"
        assert check(machine(R, "ab"), saved(tmp_path, "a.jff", jff), "regex").ok, text


def arrows(rng):
    N, _ = typed(rng, known=True)
    name = dict(zip(sorted(N.Q), rng.choice([["p", "q", "r", "s"], ["q0", "q1", "q2", "q3"]]), strict=False))
    edges = [(name[p], a, name[q]) for p, a, q in N.edges()]
    form = rng.choice(["{} -{}-> {}", "{} --{}--> {}", "{} -{}→ {}", "{0} -> {2} on {1}", "{},{},{}", "{}\t{}\t{}"])
    lines = [form.format(p, a if isinstance(a, str) else "ε", q) for p, a, q in edges]
    if form == "{},{},{}":
        lines.insert(0, "from,symbol,to")
    notes = [f"start: {name[N.q0]}", f"accept: {', '.join(name[q] for q in N.F)}"]
    return N, "\n".join(rng.choice([notes + lines, lines + notes]))


@pytest.mark.parametrize("write", [lambda rng: typed(rng, True), *by_default([lambda rng: typed(rng, False), arrows])])
def test_machines(write, tmp_path):
    rng, passed = Random(0), 0
    for _ in range(250):
        N, text = write(rng)
        wrapper = rng.choice(["{}", "{}", "## Problem 1\n\n```\n{}\n```\n", "{}\n\nThank you for reading."])
        answer = saved(tmp_path, rng.choice(["a.txt", "a.md"]), wrapper.format(text))
        right = check(N, answer, "nfa")
        assert right.verdict != "FAIL", wrapper.format(text)
        passed += right.ok
        other = NFA.from_edges(N.edges(), N.q0, N.F ^ {rng.choice(sorted(N.Q))}, states=N.Q, alphabet=N.Sigma)
        result = check(other, answer, "nfa")
        is_empty = counterexample(other, NFA.from_edges([], 0, [])) is None  # Then a mark that is not known is none.
        assert counterexample(N, other) is None or not result.ok or (is_empty and result.warnings), text
    assert passed > (200 if write is arrows else 5)
