"""The command that grades answers."""

import sys

import click

from ..formats import Options
from ..formats.json import encode
from ..grade import report as grades
from ..grade.marking import Exercise
from ..grade.shapes import SHAPES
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


COMMANDS = [check]
