"""The commands that test an implementation."""

import sys
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path
from typing import Any

import click

from ..formats import files
from ..formats.json import encode
from ..grade.shapes import OF_AUTOMATA
from ..messages import InputError, Message
from ..verify import junit
from ..verify.cases.case import OPTIONAL_TAGS, TAGS
from ..verify.cases.catalogue import EFFORTS
from ..verify.export import export
from ..verify.operations import OPERATIONS
from ..verify.report import Report
from ..verify.session import Plan, Session, read_known
from ..verify.subject.asking import Subject, python_command
from . import options as flags
from . import terminal


class _Verify(click.Command):
    """Whatever follows the subject's first word is the subject's. With no `--` to show that, it may be a mistake."""

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        is_explicit = "--" in args
        rest = super().parse_args(ctx, args)
        ours = {flag for parameter in self.params for flag in parameter.opts if flag.startswith("--")}
        strays = [word for word in ctx.params["command"] if word.partition("=")[0] in ours]
        if strays and not is_explicit:
            fix = "if it is meant for verify, put it first, and then -- before the subject's command"
            terminal.warn(Message(f"{strays[0]} is passed on to the subject", (fix,)), terminal.audience(self))
        return rest


@click.command(cls=_Verify, context_settings={"allow_interspersed_args": False})
@click.argument("command", metavar="(--python MODULE:FUNCTION | -- COMMAND...)", nargs=-1)
@flags.flag("--python", metavar="MODULE:FUNCTION", help="A function of a dict, NFA, DFA or Regex, found from here.")
@flags.flag(
    "--operation",
    "operations",
    type=click.Choice(list(OPERATIONS)),
    multiple=True,
    default=["determinize"],
    help="What the subject does. If it is repeated, each request names its own.",
)
@flags.flag(
    "--expect",
    type=click.Choice(OF_AUTOMATA),
    help="The shape of an answer, if not the operation's own.",
)
@flags.flag("--skip", type=click.Choice(TAGS), multiple=True, help="Leave out the cases with this tag.")
@flags.flag("--include", type=click.Choice(OPTIONAL_TAGS), multiple=True, help="Add the cases with this tag.")
@flags.flag("--effort", type=click.Choice(list(EFFORTS)), default="default", help="How many cases to try.")
@flags.flag("--seed", type=int, default=0, help="Chooses the generated cases.")
@flags.flag("--case", "only", metavar="ID", multiple=True, help="Run just this case.")
@flags.flag("--hash-seed", type=click.IntRange(0, 2**32 - 1), metavar="N", help="Fix PYTHONHASHSEED; else it varies.")
@flags.flag("--fail-fast", is_flag=True, help="Stop at the first failure, once it is shrunk.")
@flags.flag("--known-failures", metavar="FILE", help="Case ids or patterns, one a line, that must keep failing.")
@flags.flag(
    "--timeout", type=click.FloatRange(0, 1e6, min_open=True), metavar="S", default=10.0, help="Time for one case."
)
@flags.flag("--shrink-seconds", type=click.FloatRange(0), metavar="S", default=20.0, help="Time to shrink one failure.")
@flags.flag(
    "--max-memory", type=click.IntRange(0, 2**30), metavar="MIB", default=2048, help="Cap on memory; 0 for none."
)
@flags.flag("--max-reply", type=flags.POSITIVE, metavar="MIB", default=64, help="Cap on one answer.")
@flags.as_json
@flags.flag("--junit", "junit_file", metavar="FILE", help="Also write a JUnit XML report.")
def verify(
    command: Sequence[str],
    python: str | None,
    known_failures: str | None,
    timeout: float,
    max_memory: int,
    max_reply: int,
    as_json: bool,
    junit_file: str | None,
    **planned: Any,
) -> None:
    """Test an implementation on thousands of cases.

    The subject, which is the program under test, reads one request a line, as JSON, and writes one answer a line.
    To see a pass:

    refimpl verify --python refimpl.verify.reference:determinize
    """
    if junit_file:
        flags.refuse_to_overwrite([known_failures, *command], junit_file)
        _save_early(junit.no_verdict("the run did not finish"), junit_file)
    if bool(python) == bool(command):
        raise click.UsageError("name one subject: either --python MODULE:FUNCTION, or -- COMMAND")
    invocation = ["--python", python] if python else ["--", *command]
    try:
        plan = Plan(known=read_known(known_failures) if known_failures else (), **planned)
        subject = Subject(
            python_command(python, plan.operations) if python else command, timeout, max_memory, max_reply
        )
        with terminal.progress("cases", log_every=10) as progress:
            session = Session(subject, plan, progress)
            try:
                session.run()
            except (KeyboardInterrupt, SystemExit):
                _deliver(Report(session, invocation), as_json, junit_file)
                raise
    except InputError as error:
        if junit_file:
            _save_early(junit.no_verdict(error.message.text(terminal.audience())), junit_file)
        raise
    report = Report(session, invocation)
    _deliver(report, as_json, junit_file)
    sys.exit(0 if report.ok else 1)


def _save_early(xml: bytes, path: str) -> None:
    """Write the JUnit file before the run ends. A device or a pipe cannot be written twice, nor be out of date."""
    if not files.is_stream(path):
        with suppress(OSError):  # Saving will then say what is wrong.
            Path(path).parent.mkdir(parents=True, exist_ok=True)
        files.save([xml], path)


def _deliver(report: Report, as_json: bool, junit_file: str | None) -> None:
    if junit_file:  # This is first, as printing may meet a closed pipe.
        files.save([junit.of_report(report)], junit_file)
    if as_json:
        terminal.emit([encode(report.data()).encode(), b"\n"], None)
    else:
        terminal.say(report.text())


@click.command()
@flags.output
def vectors(output: str | None) -> None:
    """Export verify's fixed cases, right answers and a JSON Schema."""
    terminal.emit([encode(export(), indent=1).encode(), b"\n"], output)


COMMANDS = [verify, vectors]
