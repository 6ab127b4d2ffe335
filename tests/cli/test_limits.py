"""A limit counts the work that an input would take, and progress never takes the place of a result."""

import os
import subprocess
import sys
from pathlib import Path

import pytest

from refimpl import confirmed, engine
from refimpl.engine import enumeration


def test_the_words_that_are_found_count(cli, monkeypatch):
    monkeypatch.setattr(enumeration, "_spelt", None)  # None is even spelt out.
    assert "lower --count" in cli("words", "regex:a*", "--count", 100_000, status=2).stderr


@pytest.mark.parametrize("flags", [[], ["--rejected"]])
def test_a_wide_class_is_searched_once_for_each_length(cli, monkeypatch, flags):
    moves = []
    monkeypatch.setattr(enumeration, "move", lambda *given: moves.append(0) or engine.move(*given))
    text = "regex:[a-z]{0,8}" if flags else "regex:[a-z]{8,16}"
    assert cli("words", text, *flags).stdout.split()[1] == "a" * (7 + len(flags)) + "b"
    assert len(moves) <= 26 * 17


def test_epsilon_moves_count_in_what_the_textbook_is_given(cli):
    with confirmed.noting_unconfirmed() as unconfirmed:
        cli("show", "regex:a" + "*" * 120)
    assert unconfirmed == {"from_regex"}


def test_copies_count_even_if_they_are_dropped(cli):
    Path("answer.txt").write_text("(0{99999}){0}" * 100)
    assert "smaller counts" in cli("check", "regex:0*", "answer.txt", "--expect", "regex", status=2).stdout


@pytest.mark.parametrize(
    "source", ["example:moore-50", "example:kth-from-end-999999", "example:ends-011", "regex:a{9}"]
)
def test_every_source_keeps_to_max_cells(cli, source):
    assert "--max-cells" in cli("show", source, "--max-cells", 10, status=2).stderr


def test_a_verdict_goes_to_standard_output_while_a_bar_shows(tmp_path):
    pty = pytest.importorskip("pty")
    code = """import itertools, types
from refimpl.cli import main, terminal
terminal.time = types.SimpleNamespace(monotonic=itertools.count().__next__)  # The bar is due at once.
main()"""
    screen, terminal = pty.openpty()
    command = [sys.executable, "-c", code, "check", "example:moore-5", "example:moore-5", "--expect", "any"]
    run = subprocess.run(command, stdout=subprocess.PIPE, stderr=terminal, env=os.environ | {"TERM": "xterm"})
    assert run.stdout.startswith(b"PASS") and b"pairs of subsets" in os.read(screen, 10_000)
