import json
import shutil
from pathlib import Path

import pytest

from refimpl.verify.subject import asking
from refimpl.verify.subject.pipes import Pipes
from tests import clocks


@pytest.fixture
def verify(cli, monkeypatch):
    """Run `refimpl verify --json` in a folder that has the test subjects."""
    for name in "subjects.py", "wrong.py", "planted.py":
        shutil.copy(Path(__file__).with_name(name), ".")

    def run(*arguments, status=1):
        if {"subjects:hangs", "subjects:stalls_once"} & set(arguments):
            monkeypatch.setattr(Pipes, "line", clocks.line_unless_stuck)
        if {"slurp", "unflushed", "once"} & set(arguments):  # It will not answer the probe, however long that is.
            monkeypatch.setattr(asking, "PROBE", 0.0)
        return json.loads(cli("verify", "--json", *arguments, status=status).stdout)

    return run
