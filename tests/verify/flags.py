"""Arguments of `verify` that many tests share."""

from pathlib import Path

from refimpl.verify.cases.vectors import VECTORS

ADAPTERS = Path(__file__).parents[2] / "docs" / "adapters"
QUICK = "--effort", "quick"


def only(ids):
    return [word for id in ids for word in ("--case", id)]


FIXED = only(vector.id for vector in VECTORS if "integer-names" not in vector.tags)
