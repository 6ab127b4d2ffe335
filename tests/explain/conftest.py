import subprocess

import pytest


@pytest.fixture
def compiled(needs, tmp_path):
    """Compile e.tex, which must make a page and lose no character."""

    def run():
        (tmp_path / "e.tex").read_text("ascii")
        subprocess.run([needs("pdflatex"), "-halt-on-error", "e.tex"], cwd=tmp_path, input=b"", check=True)
        log = (tmp_path / "e.log").read_text("latin-1")
        assert "Output written" in log and "Missing character" not in log
        return log

    return run
