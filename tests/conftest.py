import compileall
import os
import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import HealthCheck, settings

from refimpl.cli import refimpl, terminal
from refimpl.grade import isolation
from refimpl.verify import trial
from refimpl.verify.cases import shrinking
from refimpl.verify.subject import asking, pipes
from tests import clocks

settings.register_profile(
    "seeded", derandomize=True, deadline=None, database=None, suppress_health_check=[HealthCheck.too_slow]
)
settings.load_profile("seeded")


def pytest_sessionstart():
    """Hundreds of child processes import the package. Even where Python may not cache bytecode, they need not compile it."""
    for package in "refimpl", "proofs":
        compileall.compile_dir(Path(__file__).parents[1] / package, quiet=2)


@pytest.fixture(autouse=True)
def slow_clock(monkeypatch):
    """No limit on time is reached in a test, unless the test brings that about."""
    for module in asking, pipes, shrinking, terminal, trial:
        monkeypatch.setattr(module, "time", clocks.SLOW_CLOCK)
    monkeypatch.setattr(asking, "LINGER", asking.LINGER / clocks.SLOWLY)  # This wait always runs to its end.
    monkeypatch.setattr(isolation, "SECONDS", isolation.SECONDS * clocks.SLOWLY)


@pytest.fixture
def cli(tmp_path, monkeypatch):
    """Run a command in an empty folder, and require its exit status."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments, status=0, input=None):
        result = CliRunner().invoke(refimpl, list(map(str, arguments)), input=input, catch_exceptions=False)
        assert result.exit_code == status, result.output
        assert "internal error" not in result.output
        return result

    return run


@pytest.fixture(scope="session")
def needs():
    """The path of a system program or file. CI installs them all, so there a missing one is a failure."""

    def find(name):
        path = shutil.which(name) or (name if Path(name).is_absolute() and Path(name).exists() else None)
        if not path:
            (pytest.fail if os.environ.get("CI") else pytest.skip)(f"{name} is not installed")
        return path

    return find
