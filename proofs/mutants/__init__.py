"""Does "proved" mean that a wrong program fails? `edits` makes mutants of the core, and `trial` tries each one."""

import os
import shutil
import subprocess
import sys
import tempfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from pathlib import Path

from ..obligation import Failed, Obligation
from .edits import Mutant, mutants

COUNT = 800
ROOT = Path(__file__).parents[2]


def _run(root: Path, *arguments: object) -> str:
    command = [sys.executable, "-m", "proofs.mutants.trial", *map(str, arguments)]
    return subprocess.run(
        command, cwd=root, env={**os.environ, "PYTHONHASHSEED": "0"}, capture_output=True
    ).stdout.decode()


def verdict(proved_already: Path, mutant: Mutant) -> str:
    """`unseen` if CPython shows nothing wrong with it, and otherwise `caught` or `proved`."""
    with tempfile.TemporaryDirectory() as folder:
        for package in "refimpl", "proofs":
            shutil.copytree(ROOT / package, Path(folder, package))
        Path(folder, "refimpl", "textbook", mutant.file).write_text(mutant.source, "utf-8")
        if _run(Path(folder), "run") == "right":
            return "unseen"
        return "proved" if _run(Path(folder), "prove", proved_already, mutant.owner) == "proved" else "caught"


def check() -> str:
    """The core as it is must come out right and proved, or no mutant's failure would show anything."""
    chosen = mutants(ROOT / "refimpl" / "textbook", COUNT)
    with tempfile.TemporaryDirectory() as folder, ThreadPoolExecutor(os.cpu_count()) as pool:
        proved_already = Path(folder, "goals")
        proved_already.touch()
        if (_run(ROOT, "run"), _run(ROOT, "record", proved_already, "")) != ("right", "proved"):
            raise Failed("the core itself does not pass the trial")
        verdicts = list(pool.map(partial(verdict, proved_already), chosen))
    if proved := [mutant.name for mutant, said in zip(chosen, verdicts, strict=True) if said == "proved"]:
        raise Failed(f"wrong, and yet proved: {'; '.join(proved)}")
    return (
        f"{len(chosen)} mutants; CPython shows {Counter(verdicts)['caught']} to be wrong, and none of those is proved"
    )


_STATEMENT = "No mutant of the core that CPython shows to be wrong is proved"
OBLIGATION = Obligation("no_wrong_mutant_is_proved", _STATEMENT, "mutation", f"{COUNT} seeded mutants", 3000, check)
