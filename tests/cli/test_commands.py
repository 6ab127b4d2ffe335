import json
import os
import pty
import subprocess
import sys
from pathlib import Path
from xml.etree import ElementTree

import pytest

from refimpl import as_nfa, determinize_reachable, load

N4 = "example:sipser-n4"
REFIMPL = [sys.executable, "-m", "refimpl"]


def test_the_full_table(cli):
    assert cli("convert", N4, "--full").stdout.splitlines() == [
        "   δ        a        b",
        "   ∅        ∅        ∅",
        " * {1}      ∅        {2}    (unreachable)",
        "   {2}      {2,3}    {3}",
        "   {3}      {1,3}    ∅",
        " * {1,2}    {2,3}    {2,3}  (unreachable)",
        "→* {1,3}    {1,3}    {2}",
        "   {2,3}    {1,2,3}  {3}",
        " * {1,2,3}  {1,2,3}  {2,3}",
        "",
        "6 of 8 subsets are reachable",
    ]


@pytest.mark.parametrize("name", ["d.json", "d.JFF", "d.gv", "d.mata", "d.csv", "d.tsv", "d.md", "d.txt", "d"])
def test_output_follows_the_extension_and_reads_back(cli, name):
    cli("convert", N4, "-o", name)
    assert load(name) == as_nfa(determinize_reachable(load(N4)))
    assert "PASS" in cli("check", N4, "-", "--expect", "subset", input=Path(name).read_bytes()).stdout


def test_from_overrides_the_content(cli):
    assert "not JSON" in cli("show", "-", "--from", "json", input=",a\n->p,p", status=2).stderr


def test_natural_order_and_the_same_bytes_under_any_hash_seed():
    for format in "json", "table", "jflap", "dot", "mata":
        command = [*REFIMPL, "convert", "example:kth-from-end-3", "--to", format]
        assert len({subprocess.check_output(command, env={**os.environ, "PYTHONHASHSEED": n}) for n in "12"}) == 1
    shown = subprocess.check_output([*REFIMPL, "show", "example:kth-from-end-10", "--to", "json"])
    assert json.loads(shown)["states"] == [f"q{i}" for i in range(11)]


def test_run(cli):
    assert cli("run", N4, "", "ε", "ba", status=1).stdout.splitlines()[3:] == [
        "  ε  {1,3}", "reject ba", "  ε   {1,3}", "  b   {2}", "  ba  {2,3}",
    ]  # fmt: skip
    assert 'symbol 2: "x" is not in the alphabet {a, b}' in cli("run", N4, "ax", status=2).stderr
    Path("n.json").write_text(
        '{"transitions": [[0,"if",1], [1,"then",2], [2,"i",2], [2,"f",2]], "start": 0, "accept": [2]}'
    )
    assert cli("run", "n.json", "if then", "if,then", '["if", "then"]').stdout.count("accept if then\n") == 3
    assert "in one way" in cli("run", "n.json", "ifthen", status=2).stderr


def test_every_listed_example_loads(cli):
    names = [line.split()[0].replace("-N", "-3").replace("-K", "-3") for line in cli("examples").stdout.splitlines()]
    assert len(names) == 13 and all(load(name).Q for name in names)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["show", "missing.json"], "missing.json: No such file"),
        (["show", "."], ".: Is a directory"),
        (["show", "example:moore-0"], "no such example"),
        (["show", "n.json", "-o", "n.json"], "would be overwritten"),
        (["show", N4, "-o", "no/d.json"], "cannot be written"),
        (["show", "n.json", "--max-bytes", 10], "--max-bytes"),
        (["show", "n.json", "--max-cells", 3], "--max-cells"),
        (["show", "n.json", "-o", "d.jff"], 'cannot hold the symbol "go"'),
        (["convert", N4, "--max-states", 5, "-o", "d.json"], "--max-states"),
        (["convert", "example:kth-from-end-40", "--full"], "2^41 subsets"),
        (["convert", "example:moore-9", "-o", "d.svg"], "--to dot"),
    ],
)
def test_refusals_leave_nothing_behind(cli, arguments, message):
    text = '{"transitions": [[0, "go", 1]], "start": 0, "accept": []}'
    Path("n.json").write_text(text)
    result = cli(*arguments, status=2)
    assert message in result.stderr and result.stderr.count("\n") == 1 and not result.stdout
    assert {path.name: path.read_text() for path in Path().iterdir()} == {"n.json": text}


def test_depth_can_be_lifted(cli):
    deep = "[" * 150 + "]" * 150
    Path("n.json").write_text(f'{{"transitions": [], "start": {deep}, "accept": []}}')
    assert "--max-depth" in cli("show", "n.json", status=2).stderr
    assert deep in cli("show", "n.json", "--max-depth", 200, "--to", "json").stdout
    assert "{" * 150 in cli("convert", "n.json", "--max-depth", 200).stdout


def test_pictures(cli):
    Path("n.json").write_text(
        json.dumps({"transitions": [["<b>&amp;\\N", a, 'q"'] for a in "ab"], "start": 'q"', "accept": []})
    )
    svg = ElementTree.fromstring(cli("show", "n.json", "--to", "svg").stdout_bytes)
    assert sorted(text.text for text in svg.findall(".//{*}text")) == ["<b>&amp;\\N", "a,b", 'q"']
    assert cli("convert", N4, "--to", "png").stdout_bytes.startswith(b"\x89PNG")
    assert cli("remove-epsilon", N4, "--to", "pdf").stdout_bytes.startswith(b"%PDF")


def test_without_the_draw_extra(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "pygraphviz", None)
    assert "pip install" in cli("show", N4, "--to", "svg", status=2).stderr
    assert "digraph" in cli("show", N4, "--to", "dot").stdout


def test_control_characters_never_reach_the_terminal(cli):
    Path("n.json").write_text(
        json.dumps({"transitions": [["\x1b[2J", "\x9b", "\u202e"]], "start": "\x1b[2J", "accept": []})
    )
    for command in ["convert"], ["show", "--to", "json"], ["explain"]:
        assert cli(*command, "n.json").stdout.replace("\n", "").isprintable()


def test_an_ascii_terminal_gets_a_table_that_reads_back(cli):
    table = subprocess.check_output(
        [*REFIMPL, "convert", N4, "--full"], env={**os.environ, "PYTHONIOENCODING": "ascii"}
    )
    assert table.isascii() and "PASS" in cli("check", N4, "-", "--expect", "subset", input=table).stdout


def test_a_closed_pipe_is_quiet():
    with subprocess.Popen(
        [*REFIMPL, "convert", "example:moore-12"], stdout=subprocess.PIPE, stderr=subprocess.PIPE
    ) as process:
        process.stdout.close()
        assert process.stderr.read() == b""
    assert process.returncode == 141


def on_a_terminal(*arguments):
    ours, theirs = pty.openpty()
    subprocess.run([*REFIMPL, *arguments], stdout=theirs, env={**os.environ, "NO_COLOR": ""}, check=True)
    os.close(theirs)
    with open(ours, "rb", buffering=0) as terminal:
        return terminal.read(2**16).decode()


def test_a_terminal_gets_colour_and_no_flood(cli):
    assert "\x1b[32maccept" in on_a_terminal("run", N4, "a")
    assert "\x1b" not in cli("run", N4, "a").stdout
    assert "492 more rows" in on_a_terminal("convert", "example:moore-9")


def test_convert_loads_no_heavy_library():
    command = [sys.executable, "-X", "importtime", *REFIMPL[1:], "convert", N4]
    modules = {line.split()[-1] for line in subprocess.run(command, capture_output=True, text=True).stderr.splitlines()}
    assert "click" in modules and not modules & {"rich", "hypothesis", "pygraphviz", "defusedxml", "cloudpickle"}
