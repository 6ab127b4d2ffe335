"""The commands that give a verdict on someone else's work."""

import sys
from typing import Any

import click

from ..formats import Options, files
from ..formats.json import encode
from ..grade import report as grades
from ..grade.marking import Exercise
from ..grade.shapes import SHAPES
from ..verify.cases import TAGS
from . import options as flags
from . import terminal


@click.command()
@click.argument("nfa")
@click.argument("answers", metavar="ANSWER...", nargs=-1, required=True)
@flags.flag("--expect", type=click.Choice(SHAPES), default="dfa", help="The shape that an answer must have.")
@flags.flag("--at-most", type=flags.POSITIVE, metavar="N", help="The most states that an answer may have.")
@flags.as_json
@flags.max_states
@flags.reading
def check(
    nfa: str,
    answers: tuple[str, ...],
    expect: str,
    at_most: int | None,
    as_json: bool,
    max_states: int | None,
    options: Options,
) -> None:
    """Decide whether each answer is right for an NFA.

    The languages are compared exactly. A dfa may be partial, renamed or minimised; subset judges the construction
    itself, cell by cell. Exits 1 if any answer is wrong, 2 if any cannot be judged.
    """
    exercise = Exercise(nfa, options, expect, max_states, at_most)
    results = []
    for file in answers:
        with terminal.progress("pairs of subsets") as progress:
            results.append(exercise.mark(file, progress))
        if not as_json:
            terminal.say(grades.text(results[-1]))
    if as_json:
        terminal.emit([encode({"results": list(map(grades.row, results))}).encode(), b"\n"], None)
    elif len(results) > 1:
        terminal.say([grades.summary(results)])
    sys.exit(grades.status(results))


@click.command(context_settings={"allow_interspersed_args": False})
@click.argument("command", metavar="(--python MODULE:FUNCTION | -- COMMAND...)", nargs=-1)
@flags.flag("--python", metavar="MODULE:FUNCTION", help="A function from dict to dict, found from the current folder.")
@flags.flag("--operation", type=click.Choice(["determinize", "remove-epsilon", "accepts"]), default="determinize")
@flags.flag("--expect", type=click.Choice(SHAPES), help="By default dfa, or epsilon-free for remove-epsilon.")
@flags.flag("--skip", type=click.Choice(TAGS), multiple=True, help="Leave out the cases with this tag.")
@flags.flag("--include", type=click.Choice(["integer-names"]), multiple=True, help="Add the cases with this tag.")
@flags.flag("--effort", type=click.Choice(["quick", "default", "deep"]), default="default")
@flags.flag("--seed", type=int, default=0, help="Chooses the generated cases.")
@flags.flag("--case", "only", metavar="ID", multiple=True, help="Run just this case.")
@flags.flag("--hash-seed", type=click.IntRange(0, 2**32 - 1), metavar="N", help="Fix PYTHONHASHSEED; else it varies.")
@flags.flag("--known-failures", metavar="FILE", help="Case ids or patterns, one a line, that must keep failing.")
@flags.flag("--timeout", type=click.FloatRange(0, 1e6, min_open=True), metavar="S", default=10.0, help="For each case.")
@flags.flag("--shrink-seconds", type=click.FloatRange(0), metavar="S", default=20.0, help="For each distinct failure.")
@flags.flag("--max-memory", type=click.IntRange(0, 2**30), metavar="MIB", default=2048, help="0 for no cap.")
@flags.flag("--max-reply", type=flags.POSITIVE, metavar="MIB", default=64, help="Cap on one answer.")
@flags.as_json
@flags.flag("--junit", metavar="FILE", help="Also write a JUnit XML report.")
def verify(
    command: tuple[str, ...],
    python: str | None,
    known_failures: str | None,
    timeout: float,
    max_memory: int,
    max_reply: int,
    as_json: bool,
    junit: str | None,
    **plan: Any,
) -> None:
    """Test an implementation on thousands of NFAs.

    The subject reads one NFA a line, as JSON, and writes one answer a line. To see a pass:

    refimpl verify --python refimpl.verify.reference:determinize
    """
    from ..verify import report
    from ..verify.session import Plan, Session, read_known
    from ..verify.subject import Subject, python_command

    if bool(python) == bool(command):
        raise click.UsageError("name one subject: either --python MODULE:FUNCTION, or -- COMMAND")
    if plan["expect"] and plan["operation"] == "accepts":
        raise click.UsageError("--operation accepts answers with booleans, which have no shape: leave out --expect")
    subject = Subject(python_command(python) if python else command, timeout, max_memory, max_reply)
    session = Session(subject, Plan(known=read_known(known_failures) if known_failures else (), **plan))
    with terminal.progress("cases") as progress:
        result = report.data(session, session.run(progress), ["--python", python] if python else ["--", *command])
    if as_json:
        terminal.emit([encode(result).encode(), b"\n"], None)
    else:
        terminal.say(report.text(result))
    if junit:
        files.save([report.junit(result)], junit)
    sys.exit(not result["ok"])


@click.command()
@flags.output
def vectors(output: str | None) -> None:
    """Export verify's fixed cases, their DFAs and a JSON Schema."""
    from ..verify.vectors import export

    terminal.emit([encode(export(), indent=1).encode(), b"\n"], output)


COMMANDS = [check, verify, vectors]
