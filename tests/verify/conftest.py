import json
import shutil
from pathlib import Path

import pytest


@pytest.fixture
def verify(cli):
    """Run `refimpl verify --json` in a folder that has the test subjects."""
    for name in "subjects.py", "wrong.py":
        shutil.copy(Path(__file__).with_name(name), ".")

    def run(*arguments, status=1):
        return json.loads(cli("verify", "--json", *arguments, status=status).stdout)

    return run
