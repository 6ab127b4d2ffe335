"""Full disks, closed streams, pipes, and what Windows does, by simulation. Status 1 only ever means "no"."""

import errno
import os
import re
import subprocess
import sys
from pathlib import Path

import click.core
import pytest

from refimpl import cli as commands
from refimpl.cli import terminal

RIGHT = "check regex:a regex:a --expect regex"


@pytest.fixture
def shell(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    env = {**os.environ, "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}"}
    return lambda line: subprocess.run(
        ["bash", "-o", "pipefail", "-c", line], env=env, capture_output=True, encoding="latin-1"
    )


@pytest.mark.parametrize(
    ("line", "said"),
    [
        (f"{RIGHT} >/dev/full 2>&1", ""), ("show nofile 2>/dev/full", ""), ("nonsense 2>/dev/full", ""), ("show nofile 2>&-", ""),
        ("--help >/dev/full", "No space"), ("--version >/dev/full", "No space"), ("show --help >/dev/full", "No space"),
        (f"{RIGHT} >&-", "standard output is closed"), ("show - <&-", "standard input: it is closed"),
    ],
)  # fmt: skip
def test_a_stream_that_cannot_be_used(shell, needs, line, said):
    needs("/dev/full")
    run = shell(f"refimpl {line}")
    assert (run.returncode, run.stdout) == (2, "") and said in run.stderr and run.stderr.count("\n") <= 1


def test_standard_input_is_not_overwritten(shell):
    run = shell("refimpl show example:ends-aa -o in.json; cp in.json copy; refimpl convert - -o in.json < in.json")
    assert run.returncode == 2 and Path("in.json").read_text() == Path("copy").read_text()


def test_a_closed_pipe_leaves_the_report(shell):
    Path("class").mkdir()
    for i in range(3):
        Path(f"class/{i}.txt").write_text("a")
    reader, writer = os.pipe()
    os.close(reader)
    command = [sys.executable, "-m", "refimpl", "check", "regex:a", "class", "--expect", "regex", "--report", "r.csv"]
    assert subprocess.run(command, stdout=writer).returncode == 141
    os.close(writer)
    assert Path("r.csv").read_text("utf-8").count("PASS") == 3


def test_a_closed_pipe_on_windows(cli, monkeypatch):
    def say(lines):
        raise OSError(errno.EINVAL, "Invalid argument")

    monkeypatch.setattr(terminal, "say", say)
    monkeypatch.setattr(commands.console, "discard", lambda stream: None)
    cli("examples", status=141)


def test_on_windows_a_word_stays_a_word_and_files_are_expanded(cli, monkeypatch, capsys):
    Path("class").mkdir()
    for name in "a.txt", "class/1.txt", "class/2.txt":
        Path(name).write_text("a\\*")
    assert "2 answers" in cli("check", "a.tx?", "class/*", "--expect", "regex").stdout
    monkeypatch.setattr(click.core, "os", type("Windows", (), {"name": "nt", "environ": os.environ}))
    monkeypatch.setattr(sys, "argv", ["refimpl", "run", "a.txt", "a*"])
    monkeypatch.setattr(commands.signal, "signal", lambda *_: None)
    monkeypatch.setattr(commands.gc, "set_threshold", lambda *_: None)
    with pytest.raises(SystemExit) as end:
        commands.main()
    assert end.value.code == 0 and capsys.readouterr().out.startswith("accept")


def test_tables_stay_aligned_in_a_code_page(shell):
    _, *rows = shell("PYTHONIOENCODING=cp1252 refimpl run example:sipser-n4 ba").stdout.splitlines()
    assert len({row.index("{") for row in rows}) == 1 and "eps" in rows[0]
    lines = shell("PYTHONIOENCODING=cp1252 refimpl explain example:sipser-n4").stdout.splitlines()
    top = next(i for i, line in enumerate(lines) if re.match(r"\s+delta\s+a\s+b", line))
    assert len({tuple(cell.start() for cell in re.finditer(r"\S+", line))[-3:] for line in lines[top : top + 4]}) == 1


def test_the_recipe_for_foma(shell, needs):
    (recipe,) = re.findall(r"(?m)^awk .*", (Path(__file__).parents[2] / "docs/formats.md").read_text("utf-8"))
    run = shell(f"refimpl minimize example:sipser-n1 -o n.att && {recipe} && {needs('foma')} -e 'read att four.att' -s")
    assert "8 arcs" in run.stdout
