"""Run the obligations side by side, and report on each."""

import json
import os
import signal
import sys
import time
from concurrent.futures import ProcessPoolExecutor, as_completed
from multiprocessing import active_children, get_context
from typing import Any

import click

from refimpl.cli import terminal

from .obligation import SUCCESS, Failed, Obligation


def obligations(deep: bool) -> dict[str, Obligation]:
    from . import concrete, symbolic, unbounded

    return {o.name: o for o in [*unbounded.obligations(), *symbolic.obligations(deep), *concrete.obligations(deep)]}


def attempt(name: str, deep: bool) -> dict[str, Any]:
    """One obligation's row of the report."""
    o, began = obligations(deep)[name], time.monotonic()
    if hasattr(signal, "alarm"):  # A core that loops for ever must fail, not hang: the alarm ends this worker.
        signal.alarm(7200 if deep else 600)
    try:
        ok, verdict, work = True, SUCCESS[o.method], o.check()
    except Failed as failure:
        ok, verdict, work = False, "refuted" if failure.refuted else "not established", str(failure)
    except Exception as error:
        ok, verdict, work = False, "not established", " ".join([repr(error), *getattr(error, "__notes__", [])])
    if hasattr(signal, "alarm"):
        signal.alarm(0)
    return _row(o, ok, verdict, work, time.monotonic() - began)


def _row(o: Obligation, ok: bool, verdict: str, work: str, seconds: float) -> dict[str, Any]:
    described = {"name": o.name, "statement": o.statement, "method": o.method, "bound": o.bound}
    return {**described, "ok": ok, "verdict": verdict, "work": work, "seconds": round(seconds, 1)}


@click.command()
@click.argument("names", nargs=-1)
@click.option("--fail-fast", is_flag=True, help="Take the cheapest first, and stop at the first failure.")
@click.option("--deep", is_flag=True, help="Two symbols for the symbolic NFA, longer words and more samples.")
@click.option("--json", "as_json", is_flag=True, help="Print the report as JSON.")
@click.option("--list", "only_list", is_flag=True, help="List the obligations, and run none.")
def main(names: tuple[str, ...], fail_fast: bool, deep: bool, as_json: bool, only_list: bool) -> None:
    """Check refimpl's textbook core. NAMES select obligations: by name, by the start of a name, or by method."""
    terminal.prepare()
    known, chosen = obligations(deep), set()
    for name in names or [""]:
        matches = {name} & known.keys() or {
            o.name for o in known.values() if o.name.startswith(name) or o.method == name
        }
        if not matches:
            raise click.UsageError(f"no obligation is called {name}: see --list")
        chosen |= matches
    if only_list:
        return terminal.say(f"{o.name} ({o.method}): {o.statement}" for o in known.values() if o.name in chosen)
    order = sorted(
        (name for name in known if name in chosen), key=lambda name: known[name].cost * (1 if fail_fast else -1)
    )
    rows = []
    with ProcessPoolExecutor(min(len(order), os.cpu_count() or 1), get_context("spawn")) as pool:
        try:
            futures = {pool.submit(attempt, name, deep): known[name] for name in order}
            for future in as_completed(futures):
                lost = future.exception()
                row = _row(futures[future], False, "not established", repr(lost), 0) if lost else future.result()
                rows.append(row)
                terminal.note(f"[{len(rows)}/{len(order)}] {row['name']}: {row['verdict']}")
                if fail_fast and not row["ok"]:
                    break
        finally:
            for child in active_children():
                child.kill()
    rows.sort(key=lambda row: [*known].index(row["name"]))
    failed, not_run = sum(not row["ok"] for row in rows), len(order) - len(rows)
    if as_json:
        print(json.dumps({"ok": not failed, "not_run": not_run, "obligations": rows}, indent=1))
    else:
        for row in rows:
            terminal.say(
                [f"{'PASS' if row['ok'] else 'FAIL'} {row['name']}: {row['verdict']}", f"     {row['statement']}"]
            )
            terminal.say([f"     {row['method']}; bound: {row['bound']}", f"     {row['work']} ({row['seconds']} s)"])
        print(f"{len(rows) - failed} passed, {failed} failed" + f", {not_run} skipped" * bool(not_run))
    sys.exit(1 if failed else 0)
