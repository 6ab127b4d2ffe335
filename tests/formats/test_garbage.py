"""Every parser of ours, on seeded garbage and truncated files: only InputError may come out."""

import re
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from random import Random

import pytest

from refimpl import NFA, InputError
from refimpl.formats import Options, files
from refimpl.sources import parse
from tests.formats.habits import typed
from tests.grade.styles import expression, written
from tests.sweeps import by_default

PIECES = [*' \t\n\n,;|"{}[]()$\\&=*→∅ε01aqAF:_^<>-#@%!∪.', "->", "δ(", "q0", "start", "final", " is ", "Input ", r"\\",
          r"\begin{tabular}", r"\end{tabular}", r"\multicolumn{2}{c}{", "F = {", "@NFA\n", "%Final", "digraph {", "**",
          "```\n", "|-|-|\n", r"\cup", r"\text", "^{", " -a-> ", "R = "]  # fmt: skip
RELEASED = [path.read_text("utf-8") for path in sorted(Path(__file__).with_name("version-1").glob("*"))]


def damaged(rng):
    text = rng.choice(RELEASED) if rng.random() < 0.3 else typed(rng, rng.random() < 0.8)[1]
    if rng.random() < 0.2:
        text = written(rng, expression(rng, "ab", 3))
    if rng.random() < 0.2:
        return text[: rng.randrange(len(text))]
    if rng.random() < 0.2:
        return "".join(rng.choices(PIECES, k=rng.randrange(30)))
    for _ in range(rng.randint(1, 4)):
        at = rng.randrange(len(text) + 1)
        text = text[:at] + rng.choice(PIECES) + text[at + rng.choice([0, 0, 1, 2, 9]) :]
    return text


@pytest.mark.parametrize("seed", by_default(range(4), 0))
def test_only_input_errors(seed):
    rng, read = Random(seed), 0
    for _ in range(1500):
        format = rng.choice([None] * 20 + [*files.READERS])
        options = Options(format, loose_labels=rng.random() < 0.3, missing_rows=rng.random() < 0.3)
        options = replace(options, question_alphabet=frozenset(rng.choice(["", "ab", "01"])))
        with suppress(InputError):
            read += isinstance(parse(damaged(rng).encode(), "-", options).nfa, NFA)
    assert read > 100


@pytest.mark.parametrize("piece", ["{", "(", "*", "→", "*(", "{*", "a=", '"', "\\"])
def test_nothing_overflows_the_stack(piece):
    with pytest.raises(InputError):
        parse(f"δ a\n->*p {piece * 20_000}z{'}' * 20_000}".encode(), "-", Options())


def test_no_group_is_repeated_possessively():
    """Before Python 3.11.5, as on Debian 12, (?:…)*+ can match wrongly or for ever. (?>(?:…)*) means the same."""
    sources = list(Path(files.__file__).parents[1].rglob("*.py"))
    assert sources and not [path.name for path in sources if re.search(r"(?<!\\)\)[*+?]\+", path.read_text("utf-8"))]
