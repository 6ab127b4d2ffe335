"""Run the obligations side by side, and report on each."""

import json
import os
import signal
import sys
import time
from collections.abc import Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import active_children, get_context
from pathlib import Path
from typing import TypedDict

import click

from refimpl.notation import console

from . import concrete, mutants, traced, unbounded
from .mutants import scripts
from .obligation import SUCCESS, Failed, Obligation
from .refuting import Refuted

_RENAMED = "same_language_two_states", "same_language_symbolic_nfa"  # Up to 1.1.0 these checks had the second name.


def obligations(deep: bool) -> dict[str, Obligation]:
    found = *unbounded.obligations(), *traced.obligations(), *concrete.obligations(deep)
    return {o.name: o for o in ([*found, mutants.OBLIGATION, scripts.OBLIGATION] if deep else found)}


class Row(TypedDict):
    """One obligation in the report."""

    name: str
    statement: str
    method: str
    bound: str
    ok: bool
    verdict: str
    work: str
    seconds: float


def attempt(name: str, deep: bool) -> Row:
    obligation = obligations(deep)[name]
    began = time.monotonic()
    try:
        verdict = SUCCESS[obligation.method]
        work = obligation.check()
    except (Refuted, Failed) as failure:
        verdict = "refuted" if isinstance(failure, Refuted) else "not established"
        work = str(failure)
    except Exception as error:
        verdict = "not established"
        work = " ".join([repr(error), *getattr(error, "__notes__", [])])
    return _row(obligation, verdict, work, time.monotonic() - began)


def _attempt_in_a_child(name: str, deep: bool) -> Row:
    if hasattr(signal, "setitimer"):  # Whatever loops for ever must fail, not hang. This counts CPU time only.
        signal.setitimer(signal.ITIMER_PROF, 14400 if deep else 600)
    return attempt(name, deep)


def _row(o: Obligation, verdict: str, work: str, seconds: float) -> Row:
    ok = verdict in SUCCESS.values()
    return Row(
        name=o.name, statement=o.statement, method=o.method, bound=o.bound, ok=ok, verdict=verdict, work=work,
        seconds=round(seconds, 1),
    )  # fmt: skip


def _chosen(names: Sequence[str], known: dict[str, Obligation]) -> list[Obligation]:
    """The obligations that the names on the command line select. With no name, that is all of them."""
    chosen: set[str] = set()
    for name in names or [""]:
        of_theorem = {o.name for o in known.values() if name in (theorem.__name__ for theorem in o.about)}
        names_of = {o.name: (o.name, o.name.replace(*_RENAMED)) for o in known.values()}
        exactly = {check for check, its_names in names_of.items() if name in its_names}
        by_start = {check for check, its_names in names_of.items() if any(n.startswith(name) for n in its_names)}
        matches = of_theorem or exactly or by_start | {o.name for o in known.values() if o.method == name}
        if not matches:
            raise click.UsageError(f"no theorem, check or method is called {name}: see --list")
        chosen |= matches
    return [o for o in known.values() if o.name in chosen]


def _run(chosen: list[Obligation], deep: bool, fail_fast: bool) -> list[Row]:
    rows: dict[str, Row] = {}
    order = sorted(chosen, key=lambda o: o.cost, reverse=not fail_fast)
    others = max(1, min(len(order), (os.cpu_count() or 1) - 1))
    # The solvers' checks share one process, so that a contract on which many theorems rest is proved once.
    with (
        ProcessPoolExecutor(1, get_context("spawn")) as solving,
        ProcessPoolExecutor(others, get_context("spawn")) as pool,
    ):
        try:
            futures = {
                (solving if o.method == "z3" else pool).submit(_attempt_in_a_child, o.name, deep): o for o in order
            }
            for future in as_completed(futures):
                lost = future.exception()
                row = _row(futures[future], "not established", repr(lost), 0) if lost else future.result()
                rows[row["name"]] = row
                console.note(f"[{len(rows)}/{len(order)}] {row['name']}: {row['verdict']}")
                if fail_fast and not row["ok"]:
                    break
        finally:
            for child in active_children():
                child.kill()
    return [rows[o.name] for o in chosen if o.name in rows]


def _text(rows: list[Row], not_run: int) -> Iterator[str]:
    for row in rows:
        yield f"{'PASS' if row['ok'] else 'FAIL'} {row['name']}: {row['verdict']}"
        yield f"     {row['statement']}"
        yield f"     {row['method']}; bound: {row['bound']}"
        yield f"     {row['work']} ({row['seconds']} s)"
    passed = sum(row["ok"] for row in rows)
    skipped = f", {not_run} skipped" if not_run else ""
    yield f"{passed} passed, {len(rows) - passed} failed{skipped}"


@click.command()
@click.argument("names", nargs=-1)
@click.option("--fail-fast", is_flag=True, help="Take the cheapest first, and stop at the first failure.")
@click.option("--deep", is_flag=True, help="Larger spaces, longer words, more samples, and mutants of the core.")
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
@click.option("--list", "only_list", is_flag=True, help="List the checks, and run none.")
@click.option("--export", type=click.Path(file_okay=False, path_type=Path), help="Write the goals here as SMT-LIB.")
def main(
    names: tuple[str, ...], fail_fast: bool, deep: bool, as_json: bool, only_list: bool, export: Path | None
) -> None:
    """Check the textbook core. Try: python -m proofs theorem_1_39

    A NAME is a function of proofs/theorems.py, which selects every check of that theorem. It may also be the name of
    one check (see --list), the start of such names, or a method: z3, crosshair, exhaustive or hypothesis.
    """
    console.prepare()
    chosen = _chosen(names, obligations(deep))
    if only_list:
        print("\n".join(f"{o.name} ({o.method}): {o.statement}" for o in chosen))
    elif export:
        count = unbounded.export({o.name for o in chosen}, export)
        print(f"{count} goals are in {export}, and none was checked: a solver should answer unsat to each")
    else:
        rows = _run(chosen, deep, fail_fast)
        ok = all(row["ok"] for row in rows)
        if as_json:
            print(json.dumps({"ok": ok, "not_run": len(chosen) - len(rows), "obligations": rows}, indent=1))
        else:
            print("\n".join(_text(rows, len(chosen) - len(rows))))
        sys.exit(0 if ok else 1)
