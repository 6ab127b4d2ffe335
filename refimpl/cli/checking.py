"""The commands that grade answers."""

import math
import os
import sys
from collections.abc import Sequence
from functools import partial

import click

from ..formats import Options, files
from ..formats.json import encode
from ..grade.results import FEEDBACK, Result
from ..grade.shapes import SHAPES
from ..messages import InputError, Message
from . import options as flags
from . import terminal

_gradescope = flags.flag("--gradescope", metavar="FILE.json", help="Also write one submission's results.json.")
_feedback = flags.flag(
    "--feedback", type=click.Choice(FEEDBACK), help="How much is said. By default full, but word for Gradescope."
)


@click.command()
@click.argument("nfa", callback=flags.matching)
@click.argument("answers", metavar="ANSWER...", nargs=-1, required=True, callback=flags.matching)
@flags.flag("--expect", type=click.Choice(SHAPES), default="dfa", help="The shape that an answer must have.")
@flags.flag("--at-most", type=flags.POSITIVE, metavar="N", help="The most states that an answer may have.")
@flags.as_json
@flags.flag("--report", metavar="FILE.csv", help="Also write a spreadsheet, with a row for each answer.")
@_gradescope
@flags.flag("--points", type=click.FloatRange(0), metavar="N", help="What a right answer earns there. By default 1.")
@_feedback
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
    feedback: str | None,
    max_states: int | None,
    options: Options,
) -> None:
    """Decide whether each answer is right for an NFA.

    An ANSWER may be a folder of them. The languages are compared exactly. A dfa may be partial, renamed or minimized;
    subset judges the construction itself, cell by cell, and powerset wants all of its 2^n rows.
    Exits 1 if any answer is wrong, 2 if any cannot be judged.
    """
    from ..grade import classes, homework, marking, reports, uploads

    _refuse_bad_uploads(answers, report, gradescope)
    if points is not None and (not gradescope or not math.isfinite(points)):
        raise click.UsageError("--points takes a number, and goes with --gradescope")
    exercise = marking.Exercise(nfa, options, expect, max_states, at_most)
    found = classes.entries(answers, [nfa, *uploads.earlier(report, gradescope)], is_submission=bool(gradescope))
    _refuse_to_overwrite([nfa, *found], report, gradescope)
    if found == [answers[0]] and not gradescope:
        with terminal.progress("pairs of subsets") as progress:
            marked = iter([exercise.mark(answers[0], progress)])
    else:
        marked = classes.mark_all(exercise, found, answers)
    teacher = terminal.audience()
    prints_as_it_goes = not (as_json or report or gradescope)  # Files are saved first: printing may meet a closed pipe.
    results, shown = [], []
    for result in marked:
        results.append(result)
        shown.append(result.shown_to(teacher, feedback or "full"))
        if prints_as_it_goes:
            terminal.say(reports.text(shown[-1]))
    if report:
        files.save([uploads.spreadsheet(shown)], report)
    if gradescope:
        mark = homework.Mark(os.path.basename(results[0].file.rstrip("/")), results[0], 1 if points is None else points)
        submission = homework.Submission(answers[0], [mark]).shown_to(teacher, feedback or "word")
        files.save([uploads.gradescope(submission)], gradescope)
    if as_json:
        terminal.emit([encode({"results": list(map(reports.row, shown))}).encode(), b"\n"], None)
    else:
        if not prints_as_it_goes:
            terminal.say(line for result in shown for line in reports.text(result))
        if len(results) > 1:
            terminal.say([reports.summary(results)])
    sys.exit(reports.status(results))


@click.command()
@click.argument("toml", metavar="HOMEWORK.toml", callback=flags.matching)
@click.argument("folders", metavar="SUBMISSION...", nargs=-1, required=True, callback=flags.matching)
@flags.as_json
@flags.flag("--report", metavar="FILE.csv", help="Also write a spreadsheet, with a row for each submission.")
@_gradescope
@_feedback
def grade(
    toml: str, folders: tuple[str, ...], as_json: bool, report: str | None, gradescope: str | None, feedback: str | None
) -> None:
    """Grade a whole homework. A SUBMISSION is one student's folder.

    The TOML file has a table such as [questions.q1] for each question, with its model and, if you wish, expect, points,
    at-most, plus and alphabet. The answer to q1 is the one file with q1 in its name. The exit status is as for check.
    """
    from ..grade import homework, reports, student_files, uploads

    _refuse_bad_uploads(folders, report, gradescope)
    questions = homework.read(toml, partial(terminal.warn, to=homework.AUTHOR))
    earlier = uploads.earlier(report, gradescope)
    folders = tuple(folder for folder in folders if not any(files.is_same(folder, path) for path in earlier)) or folders
    names = [question.name for question in questions]
    for folder in [] if gradescope else folders:
        if student_files.holds_a_class(names, folder):
            cause = "this seems to hold several students, but each folder that is given is one student"
            mistake = Message(cause, (f"give {os.path.join(folder, '*')}",), file=folder)
            if len(folders) == 1:
                raise InputError(mistake)
            terminal.warn(mistake)
    found = [(folder, student_files.answers(names, folder, earlier)) for folder in folders]
    inputs = [toml, *(question.model for question in questions), *(entry for _, entries in found for entry in entries)]
    _refuse_to_overwrite(inputs, report, gradescope)
    submissions = []
    with terminal.progress("submissions") as progress:
        for submission in homework.grade(questions, found):
            submissions.append(submission)
            progress(len(submissions), len(found))
    shown = [submission.shown_to(homework.AUTHOR, feedback or "full") for submission in submissions]
    if report:
        files.save([uploads.gradebook(shown)], report)
    if gradescope:
        files.save([uploads.gradescope(submissions[0].shown_to(homework.AUTHOR, feedback or "word"))], gradescope)
    if as_json:
        terminal.emit([encode(reports.homework_data(shown)).encode(), b"\n"], None)
    else:
        terminal.say(reports.homework_text(shown))
    sys.exit(reports.status([mark.result for submission in submissions for mark in submission.marks]))


def _refuse_bad_uploads(given: Sequence[str], report: str | None, gradescope: str | None) -> None:
    if report and files.extension(report) != "csv" and not files.is_stream(report):
        raise click.UsageError("--report writes CSV: give a path that ends in .csv")
    if gradescope and files.extension(gradescope) != "json" and not files.is_stream(gradescope):
        raise click.UsageError("--gradescope writes JSON: give a path that ends in .json")
    if gradescope and len(given) > 1:
        raise click.UsageError("--gradescope is for one submission: give just one, or use --report")


def _refuse_to_overwrite(inputs: Sequence[str | Result], *outputs: str | None) -> None:
    for output in outputs:
        flags.refuse_to_overwrite([path for path in inputs if isinstance(path, str)], output)


COMMANDS = [check, grade]
