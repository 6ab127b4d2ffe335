"""Real files by other people, which are not part of this project. REFIMPL_CORPUS names their folder."""

import json
import os
from pathlib import Path

import pytest

from refimpl.formats import Options
from refimpl.sources import read

CORPUS = Path(os.environ.get("REFIMPL_CORPUS", "")).absolute()
pytestmark = pytest.mark.skipif(
    not os.environ.get("REFIMPL_CORPUS"), reason="no corpus of real files: set REFIMPL_CORPUS"
)
REFUSED = {"d04_aalpy_mealy": "Mealy", "d07_learnlib_nostart": "--start", "r01_035": "pda", "r01_036": "turing",
           "r03_004": "no start state", "r03_007": "mealy", "bits_01": "@NFA-bits", "course_2": "for each target",
           "course_3": "keys wanted"}  # fmt: skip


def test_every_file_reads_or_is_refused_for_its_cause(cli):
    paths = sorted(CORPUS.glob("*/*"))
    assert len(paths) > 100
    for path in paths:
        if path.stem in REFUSED:
            assert REFUSED[path.stem] in cli("show", path, status=2).stderr
        else:
            assert read(path, Options()).nfa.Q


@pytest.mark.parametrize("shape", ["dfa", "subset"])
def test_jflaps_own_dfas_pass(cli, shape):
    answers = sorted(CORPUS.glob("jflap/*.dfa.jff"))
    assert answers
    for answer in answers:
        report = cli("check", str(answer).replace(".dfa", ""), answer, "--expect", shape, "--json").stdout
        assert json.loads(report)["results"][0]["problems"] == []


def test_tocks_table_is_sipsers_n1(cli):
    assert "PASS" in cli("check", "example:sipser-n1", CORPUS / "other/tock_table.csv", "--expect", "any").stdout
