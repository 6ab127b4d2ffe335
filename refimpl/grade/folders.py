"""A folder of answers, as the list of its files."""

import os
from collections.abc import Iterator, Sequence

from ..formats import InputError, files
from ..notation.names import natural

_SYSTEM_FILES = {"__macosx", "thumbs.db", "desktop.ini"}  # Hidden where they were made, though not by a dot.


def _is_hidden(name: str) -> bool:
    return name.startswith((".", "~$")) or name.lower() in _SYSTEM_FILES


def _files_in(folder: str, leaving_out: Sequence[str]) -> list[str]:
    """Its files and those of its subfolders, in natural order."""
    return [path for path in _walk(folder, ()) if not any(files.is_same(path, other) for other in leaving_out)]


def _walk(folder: str, above: tuple[str, ...]) -> Iterator[str]:
    real = os.path.realpath(folder)
    if real in above:  # A link leads back to a folder that holds it.
        return
    try:
        names = os.listdir(folder)
    except OSError as error:
        raise InputError(f"{folder}: {error.strerror}: give a folder whose subfolders can all be read") from None
    for name in sorted(names, key=natural):
        path = os.path.join(folder, name)
        if _is_hidden(name):
            continue
        if os.path.isdir(path):
            yield from _walk(path, (*above, real))
        elif os.path.isfile(path) or not os.path.exists(path):  # A broken link gets its row; a pipe would hang.
            yield path


def answers(given: Sequence[str], leaving_out: Sequence[str]) -> list[str]:
    """The answers given, with each folder replaced by its files."""
    found = []
    for source in given:
        if source == "-" or not os.path.isdir(source):
            found.append(source)
        elif inside := _files_in(source, leaving_out):
            found += inside
        else:
            raise InputError(f"{source}: this folder has no answers, as hidden files are skipped: put them in it")
    return found
