"""The commands that give a verdict on someone else's work."""

import sys
from collections import Counter
from dataclasses import replace
from functools import partial
from typing import Any

import click

from .. import engine, sources
from ..formats import Document, InputError, Options, files
from ..formats.document import about
from ..formats.json import encode
from ..grade.answers import SHAPES, judge, spell_run
from ..verify.cases import TAGS
from . import options as flags
from . import terminal


@click.command()
@click.argument("nfa")
@click.argument("answers", metavar="ANSWER...", nargs=-1, required=True)
@flags.flag("--expect", type=click.Choice(SHAPES), default="dfa", help="The shape that an answer must have.")
@flags.as_json
@flags.max_states
@flags.reading
def check(
    nfa: str, answers: tuple[str, ...], expect: str, as_json: bool, max_states: int | None, options: Options
) -> None:
    """Decide whether each answer is right for an NFA.

    The languages are compared exactly. A dfa may be partial, renamed or minimised; subset judges the construction
    itself, cell by cell. Exits 1 if any answer is wrong, 2 if any cannot be judged.
    """
    question = sources.read(nfa, options)
    options = replace(options, missing_rows=expect == "subset")
    results = []
    for file in answers:
        result, runs = _check(question, file, expect, max_states, options)
        results.append(result)
        if not as_json:
            first, *rest = result["problems"] or [f"{SHAPES[expect]}, with the same language"]
            terminal.say([f"{_mark(result):<5} {file}: {first}", *(f"      {line}" for line in [*runs, *rest])])
    marks = Counter(map(_mark, results))
    if as_json:
        terminal.emit([encode({"results": results}).encode(), b"\n"], None)
    elif len(answers) > 1:
        terminal.say(
            [f"{len(answers)} answers: {marks['PASS']} right, {marks['FAIL']} wrong, {marks['ERROR']} not judged"]
        )
    sys.exit(2 if marks["ERROR"] else 1 if marks["FAIL"] else 0)


def _check(
    question: Document, file: str, expect: str, max_states: int | None, options: Options
) -> tuple[dict[str, Any], list[str]]:
    """One row of the report, and both runs on its counterexample."""
    try:
        answer = sources.read(file, options)
        with terminal.progress("pairs of subsets") as progress, about(file):
            decide = partial(engine.counterexample, max_states=max_states, progress=progress)
            verdict = judge(question, answer, expect, decide)
    except InputError as error:
        problem = str(error).removeprefix(f"{file}: ")
        return {"file": file, "ok": False, "counterexample": None, "problems": [problem], "error": True}, []
    w = verdict.counterexample
    runs = [] if w is None else [f"NFA:    {spell_run(question.nfa, w)}", f"answer: {spell_run(answer.nfa, w)}"]
    return {"file": file, "ok": not verdict.problems, "counterexample": w, "problems": verdict.problems}, runs


def _mark(result: dict[str, Any]) -> str:
    return "PASS" if result["ok"] else "ERROR" if "error" in result else "FAIL"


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
