"""Many answers to one question: which files they are, and how each is marked."""

import os
from collections.abc import Iterator, Sequence
from contextlib import closing

from ..formats import files
from ..messages import InputError, Message
from ..notation.names import natural
from .isolation import Marker, marked
from .marking import Exercise
from .results import Result, no_verdict

REAL_SIZE = 100_000  # Bytes. A larger file that is given by name is no homework, so it has the limits of the flags.
_SYSTEM_FILES = {"__macosx", "thumbs.db", "desktop.ini"}  # Hidden where they were made, though not by a dot.
Found = str | Result  # An answer to mark, or the row that stands in its place.


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in _SYSTEM_FILES or name.endswith("Zone.Identifier")


def files_in(folder: str, leaving_out: Sequence[str] = (), above: tuple[str, ...] = ()) -> Iterator[Found]:
    """The files of a folder and those of its subfolders, in natural order."""
    real = os.path.realpath(folder)
    if real in above:  # A link leads back to a folder that holds it.
        return
    try:
        names = os.listdir(folder)
    except OSError as error:
        yield no_verdict(folder, str(error.strerror), "give a folder that can be read")
        return
    for name in sorted(names, key=natural):
        path = os.path.join(folder, name)
        if _is_hidden(name) or any(files.is_same(path, other) for other in leaving_out):
            continue
        if os.path.isdir(path):
            yield from files_in(path, leaving_out, (*above, real))
        elif os.path.isfile(path) or not os.path.exists(path):  # A broken link gets its row; a pipe would hang.
            yield path


def entries(given: Sequence[str], leaving_out: Sequence[str], is_submission: bool) -> list[Found]:
    """The answers given, with each folder replaced by its files. One student's submission must be one file."""
    found: list[Found] = []
    for source in given:
        is_folder = source != "-" and os.path.isdir(source)
        inside: list[Found] = list(files_in(source, leaving_out)) if is_folder else [source]
        empty = Message("this folder has no answers, as hidden files are skipped", ("put them in it",))
        if not inside and len(given) == 1 and not is_submission:
            raise InputError(empty.in_file(source))
        if is_submission and len(inside) > 1:
            inside = [
                no_verdict(source, f"a submission is one file, but this has {len(inside)}", "keep just the answer")
            ]
        found += inside or [Result("ERROR", [empty], file=source)]
    return found


def mark_all(exercise: Exercise, found: Sequence[Found], given: Sequence[str]) -> Iterator[Result]:
    """The result for each answer. One that is given by name and is large has the usual limits, not a class's."""
    with closing(Marker([exercise])) as marker:
        for entry in found:
            if isinstance(entry, Result):
                yield entry
            elif entry in given and not _is_homework(entry):
                yield marked(exercise, entry)
            else:
                yield marker.mark(exercise, entry)


def _is_homework(source: str) -> bool:
    return source.startswith("regex:") or (os.path.isfile(source) and os.path.getsize(source) <= REAL_SIZE)
