"""The commands that test an implementation."""

import sys
from collections.abc import Sequence

import click

from ..formats import InputError, files
from ..formats.json import encode
from ..grade.shapes import OF_AUTOMATA
from ..verify import report
from ..verify.cases.case import OPTIONAL_TAGS, TAGS
from ..verify.cases.catalogue import EFFORTS
from ..verify.export import export
from ..verify.operations import OPERATIONS
from ..verify.session import Plan, Session, read_known
from ..verify.subject.asking import Subject, python_command
from . import options as flags
from . import terminal


@click.command(context_settings={"allow_interspersed_args": False})
@click.argument("command", metavar="(--python MODULE:FUNCTION | -- COMMAND...)", nargs=-1)
@flags.flag("--python", metavar="MODULE:FUNCTION", help="A function from dict to dict, found from the current folder.")
@flags.flag(
    "--operation",
    "operations",
    type=click.Choice(list(OPERATIONS)),
    multiple=True,
    help="By default determinize. If it is repeated, each request names its own.",
)
@flags.flag(
    "--expect",
    type=click.Choice(OF_AUTOMATA),
    help="The shape of an answer, if not the operation's own.",
)
@flags.flag("--skip", type=click.Choice(TAGS), multiple=True, help="Leave out the cases with this tag.")
@flags.flag("--include", type=click.Choice(OPTIONAL_TAGS), multiple=True, help="Add the cases with this tag.")
@flags.flag("--effort", type=click.Choice(list(EFFORTS)), default="default")
@flags.flag("--seed", type=int, default=0, help="Chooses the generated cases.")
@flags.flag("--case", "only", metavar="ID", multiple=True, help="Run just this case.")
@flags.flag("--hash-seed", type=click.IntRange(0, 2**32 - 1), metavar="N", help="Fix PYTHONHASHSEED; else it varies.")
@flags.flag("--fail-fast", is_flag=True, help="Stop at the first failure, once it is shrunk.")
@flags.flag("--known-failures", metavar="FILE", help="Case ids or patterns, one a line, that must keep failing.")
@flags.flag("--timeout", type=click.FloatRange(0, 1e6, min_open=True), metavar="S", default=10.0, help="For each case.")
@flags.flag("--shrink-seconds", type=click.FloatRange(0), metavar="S", default=20.0, help="For each distinct failure.")
@flags.flag("--max-memory", type=click.IntRange(0, 2**30), metavar="MIB", default=2048, help="0 for no cap.")
@flags.flag("--max-reply", type=flags.POSITIVE, metavar="MIB", default=64, help="Cap on one answer.")
@flags.as_json
@flags.flag("--junit", metavar="FILE", help="Also write a JUnit XML report.")
def verify(
    command: Sequence[str],
    python: str | None,
    operations: Sequence[str],
    expect: str | None,
    skip: Sequence[str],
    include: Sequence[str],
    effort: str,
    seed: int,
    only: Sequence[str],
    hash_seed: int | None,
    fail_fast: bool,
    known_failures: str | None,
    timeout: float,
    shrink_seconds: float,
    max_memory: int,
    max_reply: int,
    as_json: bool,
    junit: str | None,
) -> None:
    """Test an implementation on thousands of cases.

    The subject reads one request a line, as JSON, and writes one answer a line. To see a pass:

    refimpl verify --python refimpl.verify.reference:determinize
    """
    if junit:
        flags.refuse_to_overwrite([known_failures, *command], junit)
        _save_early(report.no_verdict("the run did not finish"), junit)
    if bool(python) == bool(command):
        raise click.UsageError("name one subject: either --python MODULE:FUNCTION, or -- COMMAND")
    plan = Plan(
        operations=operations or Plan.operations,
        expect=expect,
        effort=effort,
        seed=seed,
        skip=skip,
        include=include,
        only=only,
        known=read_known(known_failures) if known_failures else (),
        hash_seed=hash_seed,
        shrink_seconds=shrink_seconds,
        fail_fast=fail_fast,
    )
    subject = Subject(python_command(python) if python else command, timeout, max_memory, max_reply)
    invocation = ["--python", python] if python else ["--", *command]
    try:
        with terminal.progress("cases", log_every=10) as progress:
            session = Session(subject, plan, progress)
            try:
                session.run()
            except (KeyboardInterrupt, SystemExit):
                _deliver(report.Report(session, invocation), as_json, junit)
                raise
    except InputError as error:
        if junit:
            _save_early(report.no_verdict(str(error)), junit)
        raise
    result = report.Report(session, invocation)
    _deliver(result, as_json, junit)
    sys.exit(0 if result.ok else 1)


def _save_early(xml: bytes, path: str) -> None:
    """A device or a pipe cannot be written twice, nor be stale."""
    if not files.is_stream(path):
        files.save([xml], path)


def _deliver(result: report.Report, as_json: bool, junit: str | None) -> None:
    if as_json:
        terminal.emit([encode(result.data()).encode(), b"\n"], None)
    else:
        terminal.say(result.text())
    if junit:
        files.save([result.junit()], junit)


@click.command()
@flags.output
def vectors(output: str | None) -> None:
    """Export verify's fixed cases, right answers and a JSON Schema."""
    terminal.emit([encode(export(), indent=1).encode(), b"\n"], output)


COMMANDS = [verify, vectors]
