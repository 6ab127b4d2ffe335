"""The command that grades answers."""

import math
import os
import sys
from collections.abc import Sequence

import click

from ..formats import InputError, Options, files
from ..formats.json import encode
from ..grade import folders, uploads
from ..grade import report as grades
from ..grade.marking import Exercise, Result
from ..grade.shapes import SHAPES
from . import options as flags
from . import terminal


@click.command()
@click.argument("nfa")
@click.argument("answers", metavar="ANSWER...", nargs=-1, required=True)
@flags.flag("--expect", type=click.Choice(SHAPES), default="dfa", help="The shape that an answer must have.")
@flags.flag("--at-most", type=flags.POSITIVE, metavar="N", help="The most states that an answer may have.")
@flags.as_json
@flags.flag("--report", metavar="FILE.csv", help="Also write a spreadsheet, with a row for each answer.")
@flags.flag("--gradescope", metavar="FILE.json", help="Also write one submission's results.json.")
@flags.flag("--points", type=click.FloatRange(0), metavar="N", help="What a right answer earns there. By default 1.")
@flags.max_states
@flags.reading
def check(
    nfa: str,
    answers: tuple[str, ...],
    expect: str,
    at_most: int | None,
    as_json: bool,
    report: str | None,
    gradescope: str | None,
    points: float | None,
    max_states: int | None,
    options: Options,
) -> None:
    """Decide whether each answer is right for an NFA.

    An ANSWER may be a folder of them. The languages are compared exactly. A dfa may be partial, renamed or minimised;
    subset judges the construction itself, cell by cell. Exits 1 if any answer is wrong, 2 if any cannot be judged.
    """
    _refuse_bad_uploads(answers, report, gradescope, points)
    exercise = Exercise(nfa, options, expect, max_states, at_most)
    outputs = [path for path in (report, gradescope) if path]
    points = 1 if points is None else points
    try:
        found = folders.answers(answers, leaving_out=[nfa, *filter(uploads.is_earlier_upload, outputs)])
        if gradescope and len(found) > 1:
            raise InputError(f"{answers[0]}: a submission is one file, but this has {len(found)}: keep just the answer")
    except InputError as error:
        # It is the student who must be told.
        if gradescope and (not os.path.exists(gradescope) or uploads.is_earlier_upload(gradescope)):
            files.save([uploads.gradescope(Result(answers[0], "ERROR", [str(error)], []), points)], gradescope)
        raise
    for path in outputs:
        flags.refuse_to_overwrite([nfa, *found], path)
    results = _mark(exercise, found, as_json)
    if report:
        files.save([uploads.spreadsheet(results)], report)
    if gradescope:
        files.save([uploads.gradescope(results[0], points)], gradescope)
    sys.exit(grades.status(results))


def _refuse_bad_uploads(
    answers: Sequence[str], report: str | None, gradescope: str | None, points: float | None
) -> None:
    if report and files.extension(report) != "csv" and not files.is_stream(report):
        raise click.UsageError("--report writes CSV: give a path that ends in .csv")
    if gradescope and files.extension(gradescope) != "json" and not files.is_stream(gradescope):
        raise click.UsageError("--gradescope writes JSON: give a path that ends in .json")
    if gradescope and len(answers) > 1:
        raise click.UsageError("--gradescope is for one submission: give one ANSWER, or use --report")
    if points is not None and (not gradescope or not math.isfinite(points)):
        raise click.UsageError("--points takes a number, and goes with --gradescope")


def _mark(exercise: Exercise, answers: Sequence[str], as_json: bool) -> list[Result]:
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
    return results


COMMANDS = [check]
