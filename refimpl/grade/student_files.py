"""Which file in a student's folder answers which question. The question's name must be a word of the file's name."""

import filecmp
import os
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from ..formats.reading import foreign
from .classes import Found, files_in
from .results import Result, no_verdict

MAX_LISTED = 10
_DOWNLOAD_NUMBER = re.compile(r"(?: |(?<=\d))\(\d+\)(?=(?:\.\w+)*~?$)")  # What a browser adds in `2 (1).txt`.
_BY_PRODUCT = re.compile(  # What LaTeX or an editor leaves beside a file: 1.aux, 1.txt~ or #1.txt#.
    r"(?i).*(?:\.(?:aux|log|out|toc|fls|fdb_latexmk|synctex|synctex\.gz|dvi|xdv|nav|snm|bbl|blg|bak|orig|swp)|~)|#.*#"
)


def is_named_in(question: str, file: str) -> bool:
    """Whether a file's name has the question's as a whole word, in any case.

    >>> is_named_in("q1", "hw2_Q1.jff"), is_named_in("q1", "q10.jff"), is_named_in("1", "2 (1).txt")
    (True, False, False)
    """
    name = file if "(" in question else _DOWNLOAD_NUMBER.sub("", file)
    return bool(re.search(rf"(?<![^\W_]){re.escape(question)}(?![^\W_])", name, re.IGNORECASE))


def answers(questions: Sequence[str], folder: str, leaving_out: Sequence[str]) -> list[Found]:
    """For each question, the one file that answers it, or why there is none."""
    found = list(files_in(folder, leaving_out))
    paths = [entry for entry in found if isinstance(entry, str)]
    unread = [entry for entry in found if isinstance(entry, Result)]
    chosen: list[Found] = []
    for question in questions:
        named = _best([path for path in paths if is_named_in(question, os.path.basename(path))])
        if len(named) > 1:
            cause = f"{len(named)} different files have {question} in their names ({_listed(named, folder)})"
            chosen.append(no_verdict(folder, cause, "keep one"))
        elif not named:
            there = f"the files are {_listed(paths, folder)}" if paths else "the folder has no files"
            cause = f"no file has {question} in its name ({there})"
            chosen.append(unread[0] if unread else no_verdict(folder, cause, f"name the answer as in {question}.txt"))
        elif not Path(named[0]).resolve().is_relative_to(Path(folder).resolve()):
            chosen.append(no_verdict(named[0], "this is a link that leads out of the folder", "give the file itself"))
        else:
            chosen.append(named[0])
    return chosen


def _listed(paths: Sequence[str], folder: str) -> str:
    more = f" and {len(paths) - MAX_LISTED:,} more" if len(paths) > MAX_LISTED else ""
    return ", ".join(os.path.relpath(path, folder) for path in paths[:MAX_LISTED]) + more


def _best(paths: list[str]) -> list[str]:
    """The files that compete to be the answer. Identical copies count once.

    A PDF or a picture gives way to a file that is read. A by-product, such as a backup, gives way to any other.
    """
    if len(paths) < 2:
        return paths
    made_by_hand = [path for path in paths if not _BY_PRODUCT.fullmatch(os.path.basename(path))]
    readable = [path for path in made_by_hand if not foreign.is_foreign(path)]
    different: list[str] = []
    for path in readable or made_by_hand[:1] or paths:
        if not any(_are_identical(path, other) for other in different[:MAX_LISTED]):
            different.append(path)
    return different


def _are_identical(path: str, other: str) -> bool:
    try:
        return filecmp.cmp(path, other, shallow=False)
    except OSError:
        return False


def holds_a_class(questions: Sequence[str], folder: str) -> bool:
    """Whether a folder seems to hold several students: it has no answer, and two subfolders answer one question."""
    places = [Path(path).relative_to(folder).parts for path in files_in(folder) if isinstance(path, str)]
    answered = {(parts[:-1][:1], name) for parts in places for name in questions if is_named_in(name, parts[-1])}
    subfolders_answering = Counter(name for _, name in answered)
    return all(subfolder for subfolder, _ in answered) and max(subfolders_answering.values(), default=0) > 1
