"""The manual cannot drift: its transcripts are run, and what it quotes, names and links to must exist.

In a `console` block, `...` stands for any output.
"""

import doctest
import inspect
import os
import pkgutil
import re
import subprocess
import sys
from pathlib import Path

import pytest

import refimpl
from proofs import runner
from proofs.obligation import SUCCESS
from refimpl.cli import refimpl as commands
from refimpl.verify.cases.case import TAGS
from refimpl.verify.operations import OPERATIONS
from tests import clocks

commands.list_commands(None)  # Some are loaded only when they are asked for.
ROOT = Path(__file__).parents[1]
PAGES = {path.name: path for path in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]}
TEXT = {name: path.read_text("utf-8") for name, path in PAGES.items()}


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```$", TEXT[page])


def having(language):
    return [page for page in PAGES if blocks(page, language)]


@pytest.mark.parametrize("page", having("console"))
def test_transcripts(page, tmp_path):
    for name in "docs", "proofs":
        (tmp_path / name).symlink_to(ROOT / name)
    (tmp_path / ".clock").mkdir()
    (tmp_path / ".clock/sitecustomize.py").write_text(clocks.SITECUSTOMIZE)
    env = {**os.environ, "PATH": f"{Path(sys.executable).parent}:{os.environ['PATH']}", "PYTHONUTF8": "1"}
    env["PYTHONPATH"] = str(tmp_path / ".clock")
    for command, shown in re.findall(r"(?m)^\$ (.*)\n((?:(?!\$ ).*\n)*)", "".join(blocks(page, "console"))):
        if command == "python -m proofs theorem_1_39":  # The test command runs these checks anyway.
            checks = runner._chosen(["theorem_1_39"], runner.obligations(False))
            real = {
                f"PASS {o.name}: {SUCCESS[o.method]}\n     {o.statement}\n     {o.method}; bound: {o.bound}\n"
                for o in checks
            }
            assert set(shown.split("...\n")) <= {"", *real, f"{len(checks)} passed, 0 failed\n"}
            continue
        run = subprocess.run(f"exec 2>&1; {command}", shell=True, cwd=tmp_path, env=env, capture_output=True)
        pattern = ".*".join(map(re.escape, re.split(r"(?m)^\.\.\.\n|\.\.\.", shown)))
        assert re.fullmatch(pattern, run.stdout.decode(), re.DOTALL), f"$ {command}\n{run.stdout.decode()}"


@pytest.mark.parametrize("page", having("pycon"))
def test_python_sessions(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    session = doctest.DocTestParser().get_doctest("\n".join(blocks(page, "pycon")), {}, page, page, 0)
    failed, attempted = doctest.DocTestRunner().run(session)
    assert attempted and not failed


def test_the_readme_shows_the_real_source_and_picture(cli):
    assert blocks("README.md", "python") == [inspect.getsource(refimpl.determinize)]
    drawn, kept = cli("convert", "example:sipser-n4", "--to", "svg").stdout, (ROOT / "docs/dfa.svg").read_text("utf-8")
    words = re.compile(r">([^<]+)</(?:text|title)>")  # Coordinates depend on the fonts at hand.
    assert sorted(words.findall(drawn)) == sorted(words.findall(kept)) != []


@pytest.mark.parametrize("page", PAGES)
def test_links_and_flags_exist(page):
    for file, anchor in re.findall(r"\]\(([^)#]*)#?([^)]*)\)", TEXT[page]):
        target = PAGES[page].parent / (file or page)
        assert target.exists()
        assert not anchor or re.search(f"(?mi)^#+ {anchor.replace('-', ' ')}$", target.read_text("utf-8"))
    flags = {flag for c in [*commands.commands.values(), runner.main] for p in c.params for flag in p.opts}
    assert set(re.findall(r"(?<![\w-])--[a-z][a-z_-]+", TEXT[page])) <= {
        *flags,
        "--help",
        "--version",
        "--strict",
        "--acceptor",
        "--report_all",
    }


def test_the_api_page_has_the_real_signatures():
    for section in TEXT["api.md"].split("\n## `")[1:]:
        module = section.partition("`")[0]
        first_column = " ".join(re.findall(r"(?m)^\| (`.*?) \|", section))
        for name, parameters in re.findall(r"`([\w.]+)\((.*?)\)`", first_column):
            real = inspect.signature(pkgutil.resolve_name(f"{module}:{name}")).parameters
            assert re.findall(r"\w+", parameters) == [p for p in real if p != "self"]
    assert all(f"`{name}" in TEXT["api.md"] for name in [*refimpl.__all__, *commands.commands])
    assert all(f"`{name}`" in TEXT["verify.md"] for name in [*TAGS, *OPERATIONS["determinize"].cases.families])


@pytest.mark.parametrize("name", ["ab.txt", "ab.jff", "ab.dot", "ab.mata", "quintuple.txt", "arrows.txt"])
def test_each_sample_of_a_format_is_the_same_nfa(name):
    assert refimpl.load(ROOT / "docs/samples" / name) == refimpl.load(ROOT / "docs/samples/ab.json")


def test_the_architecture_page_lists_every_module():
    rows = {row.split("`")[1].strip("/"): row for row in re.findall(r"(?m)^\| `.*", TEXT["architecture.md"])}
    for path in (ROOT / "refimpl").rglob("[a-z]*.py"):
        part = path.relative_to(ROOT / "refimpl").parts[0].removesuffix(".py")
        assert f"`{path.stem}`" in rows[part], path


def test_the_readmes_function_passes_once_its_mistake_is_fixed():
    source = (
        (ROOT / "docs/samples/my_determinize.py")
        .read_text("utf-8")
        .replace("in N.delta[r, a]", "in E(N, N.delta[r, a])")
    )
    names = {}
    exec(source.partition("print(")[0], names)
    assert names["assert_same_language"](names["determinize"], methods=["hypothesis"])


@pytest.mark.slow
@pytest.mark.parametrize("sample", ["test_mine.py", "test_model.py"])
def test_the_samples_for_pytest_pass(sample):
    env = {**os.environ, "PYTHONPATH": "docs/samples"}
    subprocess.run([sys.executable, "-m", "pytest", "-q", f"docs/samples/{sample}"], cwd=ROOT, env=env, check=True)


def test_the_obligations_named_exist():
    in_guide = re.findall(
        r"`(\w+)`", " ".join(re.findall(r"(?m)\| (`[^|]*) \|$", TEXT["guide.md"].split("checked by")[1]))
    )
    named = [*in_guide, *re.findall(r"(?m)^\| `(\w+)`", TEXT["proofs.md"].split("## Checked")[1])]
    assert in_guide and all(runner._chosen([name], runner.obligations(False)) for name in named)
