"""Flags that several commands share."""

import glob
import os
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any

import click

from ..formats import Options, files
from ..messages import InputError
from ..notation.words import parse_alphabet
from . import terminal

Command = Callable[..., None]
POSITIVE = click.IntRange(min=1)


def flag(*names: str, **settings: Any) -> Callable[[Command], Command]:
    return click.option(*names, show_default=settings.get("default") is not None, **settings)


def formats(names: Sequence[str], aliases: Mapping[str, str] = files.ALIASES) -> click.Choice[str]:
    """A choice among these formats, each under any of its names."""

    class Format(click.Choice[str]):
        def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> str:
            name = str(value).lower()
            return super().convert(aliases.get(name, name), param, ctx)

    return Format(names)


def matching(ctx: click.Context, parameter: click.Parameter, given: str | tuple[str, ...] | None) -> object:
    """A FILE argument, or several, with each pattern such as class/* expanded. Windows's shells leave that to us."""
    if not isinstance(given, str):
        return given and tuple(path for pattern in given for path in _matches(pattern))
    found = _matches(given)
    return found[0] if len(found) == 1 else given


def _matches(pattern: str) -> list[str]:
    if os.path.lexists(pattern) or pattern.startswith(("regex:", "example:")):
        return [pattern]
    return sorted(glob.glob(os.path.expanduser(pattern), recursive=True)) or [pattern]


def refuse_to_overwrite(inputs: Sequence[str | None], output: str | None) -> None:
    for source in inputs:
        if source and output and files.is_same(source, output):
            raise InputError("this is the input, and would be overwritten", "choose another path", place=output)


def reading(command: Command) -> Command:
    """Add the flags for reading files, and pass them on as `options`."""

    @wraps(command)
    def with_options(**given: Any) -> None:
        names = "format", "start", "loose_labels", "literal_labels", "plus", "max_bytes", "max_depth", "max_cells"
        symbols = given.pop("alphabet")
        alphabet = frozenset() if symbols is None else parse_alphabet(symbols)
        options = Options(**{name: given.pop(name) for name in names}, alphabet=alphabet, warn=terminal.warn)
        if options.loose_labels and options.literal_labels:
            raise click.UsageError("--loose-labels and --literal-labels contradict each other: keep one")
        refuse_to_overwrite([given.get("file"), given.get("second")], given.get("output"))
        command(options=options, **given)

    decorated: Command = with_options
    for add in (
        flag("--max-cells", type=POSITIVE, metavar="N", default=Options.max_cells, help="Limit on states × symbols."),
        flag(
            "--max-depth", type=click.IntRange(1, 200), metavar="N", default=Options.max_depth, help="Limit on nesting."
        ),
        flag("--max-bytes", type=POSITIVE, metavar="N", default=Options.max_bytes, help="Limit on a file's size."),
        flag(
            "--literal-labels", is_flag=True, help="Where there is a doubt, take the literal reading, and do not warn."
        ),
        flag(
            "--loose-labels", is_flag=True, help="Where there is a doubt, as over a-c or λ, take the probable reading."
        ),
        flag("--plus", type=click.Choice(["union", "repeat"]), help="What + means between two expressions."),
        flag("--alphabet", metavar="SYMBOLS", help='Add these symbols, as in 01 or "if then".'),
        flag("--start", metavar="STATE", help="The start state, where a file marks none."),
        flag("--from", "format", type=formats([*files.READERS]), help="The input's format, if it is not detected."),
    ):
        decorated = add(decorated)
    return decorated


output = flag("-o", "--output", metavar="OUT", help="Write to this file.")
to = flag("--to", type=formats(files.WRITERS), help="By default OUT's extension, else a table.")
max_states = flag("--max-states", type=POSITIVE, metavar="N", help="Limit on subsets. By default, about 1 GB of them.")
as_json = flag("--json", "as_json", is_flag=True, help="Print the report as JSON.")
