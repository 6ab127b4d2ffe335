"""How many cases each wrong subject fails at quick effort. `python -m tests.verify.margins` tries ten seeds."""

import json
import sys
from functools import cache
from multiprocessing import Pool

from refimpl.formats.json import decode
from refimpl.verify.cases.case import OPTIONAL_TAGS
from refimpl.verify.judges import Answer
from refimpl.verify.operations import OPERATIONS
from tests.verify import planted, subjects
from tests.verify.wrong import FAULTS

LEAST = 5  # Failing cases that every subject must have; a planted one may have as few as three.
_DETERMINIZERS = """start step one_hop ten_hops first all_members case three_targets bits cap commas digits strings
first_start reserves_a_name"""
WRONG = {f"determinize {name}": getattr(subjects, name) for name in _DETERMINIZERS.split()}
WRONG |= {f"{operation} {i}": subject for operation in FAULTS for i, subject in enumerate(FAULTS[operation])}
WRONG |= planted.KNOWN | planted.OURS
_INCLUDED = {"determinize strings": "integer-names", "determinize first_start": "starts"}


@cache
def _case(operation, id, seed):
    return OPERATIONS[operation].cases.case(id, seed)


def margin(name, seed, enough):
    """Failing cases, counted up to `enough`. The families take turns, so that the count soon gets there."""
    operation = OPERATIONS[name.split()[0]]
    off = set(OPTIONAL_TAGS) - {_INCLUDED.get(name)} | operation.unfair
    ids = operation.cases.ids("quick")
    turn = {
        id: int(id.rpartition("-")[2]) if operation.cases.family(id) not in ("vectors", "small") else i / 5
        for i, id in enumerate(ids)
    }
    failed = 0
    for id in sorted(ids, key=turn.get):
        case = _case(name.split()[0], id, seed)
        if case.tags.isdisjoint(off):
            request = operation.request(case)
            value = decode(json.dumps(WRONG[name](json.loads(json.dumps(request)))))
            finding = operation.judge(Answer(case, request, value, operation.shape))
            failed += bool(finding and finding.kind.startswith("wrong-"))
        if failed == enough:
            break
    return failed


def wanted(name):
    return 3 if name in planted.KNOWN | planted.OURS else LEAST


def least(name):
    return min(margin(name, seed, enough=10) for seed in range(10))


if __name__ == "__main__":
    names = [name for name in WRONG if name.startswith(tuple(sys.argv[1:]) or "")]
    with Pool() as pool:
        margins = dict(zip(names, pool.map(least, names, 1), strict=True))
    print(*(f"{name}: {n}" for name, n in margins.items() if n < 10), sep="\n")
    print(f"{len(margins)} subjects; the least margin is {min(margins.values())}")
    sys.exit(any(n < wanted(name) for name, n in margins.items()))
