"""What we write must mean the same to the programs that own the format, and to every later release of ours."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

from refimpl import NFA, counterexample, dump, load

RELEASED = sorted(Path(__file__).parent.glob("version-*/*"))


def one_move(a, p="p", q="q"):
    return NFA.from_edges([(p, a, q)], p, [q])


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("path", RELEASED, ids=lambda path: f"{path.parent.name}/{path.name}")
def test_released_files_open_whole(path):
    N = load(path, literal_labels=path.stem == "odd" or path.name in ("signs.json", "signs.att"))  # Symbols such as e.
    twin = load(path.with_suffix(".json"), literal_labels=True)
    assert counterexample(N, twin) is None
    assert len(N.Q) == len(twin.Q) > 1 or path.suffix in (".regex", ".att")


@pytest.mark.parametrize("example", ["sipser-n1", "sipser-n4", "ends-011"])
def test_openfst_reads_and_writes_the_same_language(example, needs, tmp_path):
    needs("fstcompile")
    N = load(f"example:{example}")
    dump(N, tmp_path / "n.att")
    (tmp_path / "symbols").write_text("".join(f"{a} {i}\n" for i, a in enumerate(["<eps>", *sorted(N.Sigma)])))
    script = """fstcompile --acceptor --isymbols=symbols --keep_isymbols n.att | fstrmepsilon | fstdeterminize > d.fst
    fstprint --acceptor d.fst > d.att; fstdraw --acceptor d.fst > d.dot"""
    subprocess.run(script, shell=True, cwd=tmp_path, check=True)
    assert counterexample(N, load(tmp_path / "d.att", literal_labels=True)) is None
    assert counterexample(N, load(tmp_path / "d.dot")) is None


@pytest.mark.parametrize("tool", ["foma", "hfst-txt2fst"])
@pytest.mark.parametrize("N", [load("example:sipser-n4"), NFA.from_edges([(0, "a", 1), (0, "b", 2)], 0, [1])])
def test_foma_and_hfst_are_reached_as_documented(tool, N, needs, tmp_path):
    needs(tool)
    dump(N, tmp_path / "n.att")
    (recipe,) = re.findall(r"(?m)^awk .*", (Path(__file__).parents[2] / "docs/formats.md").read_text("utf-8"))
    run = {
        "foma": "foma -e 'read att four.att' -e 'determinize' -e 'write att d.att' -s",
        "hfst-txt2fst": "hfst-txt2fst four.att | hfst-determinize | hfst-fst2txt > d.att",
    }
    subprocess.run(f"{recipe}; {run[tool]}", shell=True, cwd=tmp_path, check=True, capture_output=True)
    assert counterexample(N, load(tmp_path / "d.att")) is None


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("text", "word", "other"),
    [("0\t1\t \t \n1\n", " ", ""), ("0\t1\t0\t0\t0.000000\n1\t1\t1\t1\t0.000000\n1\t0.000000\n", "01", "1")],
)
def test_a_space_and_a_zero_are_symbols_to_foma_and_hfst(text, word, other, tmp_path):
    (tmp_path / "n.att").write_text(text)
    N = load(tmp_path / "n.att")
    assert N.accepts(word) and not N.accepts(other)


def test_mata_gets_plain_names(cli):
    dump(one_move("0"), "n.json")
    lines = cli("convert", "n.json", "--to", "mata").stdout.splitlines()
    assert all(line.isascii() and '"' not in line for line in lines if not line.startswith("#"))


@pytest.mark.filterwarnings("error")
def test_jflap_gets_a_bracket_that_it_can_run(tmp_path):
    dump(one_move("["), tmp_path / "n.jff")
    assert "<read>[[-[]</read>" in (tmp_path / "n.jff").read_text()
    assert load(tmp_path / "n.jff").accepts("[")


@pytest.mark.parametrize("symbol", [" ", "λ"])
def test_what_jflap_8_misreads_gets_a_warning(symbol, tmp_path):
    with pytest.warns(UserWarning, match="JFLAP 8"):
        dump(one_move(symbol), tmp_path / "n.jff")


@pytest.mark.parametrize("name", ["01", "1.10", "1e3", "TRUE", "(2,2)", "1/2"])
def test_a_spreadsheet_sees_text(name, tmp_path):
    dump(one_move("a", q=name), tmp_path / "n.csv")
    assert f'→p,"""{name}"""' in (tmp_path / "n.csv").read_text("utf-8")


@pytest.mark.parametrize("code_page", ["cp1252", "cp936", "cp932", "cp949", "cp950"])
def test_a_table_printed_in_a_code_page_reads_back(tmp_path, code_page):
    dump(one_move("α"), tmp_path / "n.json")
    command = [sys.executable, "-m", "refimpl", "convert", tmp_path / "n.json"]
    printed = subprocess.check_output(command, env={**os.environ, "PYTHONIOENCODING": code_page})
    (tmp_path / "d.txt").write_bytes(printed)
    assert counterexample(one_move("α"), load(tmp_path / "d.txt")) is None


def test_an_arc_with_no_output_is_a_doubt(tmp_path):
    (tmp_path / "n.att").write_text("0\t1\t1\t0\n1\t2\t2\t0\n2\n")
    with pytest.warns(UserWarning, match="no weights or outputs"):
        load(tmp_path / "n.att")


def test_jflap_takes_a_space_in_an_expression_for_a_symbol(tmp_path):
    (tmp_path / "r.jff").write_text("<structure><type>re</type><expression>a + b</expression></structure>")
    with pytest.warns(UserWarning, match="space"):
        assert load(tmp_path / "r.jff").accepts("a")


def test_states_that_look_alike_stay_apart_once_they_are_tagged(cli):
    dump(NFA.from_edges([(1, "a", "1")], 1, ["1"]), "n.json")
    cli("combine", "star", "n.json", "-o", "star.csv")
    assert len(load("star.csv").Q) == 3 and counterexample(load("star.csv"), load("regex:a*")) is None


def test_the_vectors_do_not_depend_on_hashing():
    command = [sys.executable, "-m", "refimpl", "vectors"]
    assert len({subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": n}) for n in "12"}) == 1
