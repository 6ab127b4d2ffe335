"""Marking in a child process, within limits on time and memory, so that one answer cannot stop a whole class."""

import multiprocessing
import os
import re
from collections.abc import Sequence
from contextlib import suppress
from multiprocessing.connection import Connection
from multiprocessing.process import BaseProcess
from pathlib import Path

from ..formats import Options
from ..messages import Message, Setting
from .marking import Exercise
from .results import Result, no_verdict

SECONDS = 8
MEMORY = 450 * 2**20  # Bytes, beyond what the parent has. Gradescope's default is 768 MB in all.
MAX_CELLS = 500_000  # More would not fit, so they are refused at once.


def _too_much(file: str, what: str) -> Result:
    cause = f"judging this answer takes {what}, the limit for one of a class"
    return no_verdict(file, cause, "give a smaller answer", Setting("", "give this one to check alone"))


def marked(exercise: Exercise, file: str, max_cells: int = 0) -> Result:
    """The result for one answer, whatever goes wrong in judging it."""
    try:
        return exercise.mark(file, max_cells=max_cells)
    except MemoryError:
        pass  # What filled the memory is let go once this block is left.
    except Exception as error:
        return _bug(file, repr(error))
    return _too_much(file, f"more memory than is free, or over {MEMORY >> 20} MB")


def _bug(file: str, what: str) -> Result:
    to_student = "the grader failed on this answer, which is no fault of yours: tell whoever set the question"
    bug = Message("internal error, so there is no verdict", (f"please report {what}",), for_student=to_student)
    return Result("ERROR", [bug], file=file)


def _serve(exercises: Sequence[Exercise], pipe: Connection, parents_end: Connection) -> None:
    import resource

    parents_end.close()
    with suppress(OSError, ValueError, IndexError):  # Only Linux says how much a process has.
        limit = 1024 * int(re.findall(r"VmData:\s*(\d+)", Path("/proc/self/status").read_text())[0]) + MEMORY
        resource.setrlimit(resource.RLIMIT_DATA, (limit, limit))
    with suppress(EOFError, KeyboardInterrupt):
        while True:
            i, file = pipe.recv()
            is_default = exercises[i].options.max_cells == Options.max_cells
            pipe.send(marked(exercises[i], file, MAX_CELLS if is_default else 0))


class Marker:
    """Marks answer after answer in one child process, which is replaced only when it has had to be stopped."""

    def __init__(self, exercises: Sequence[Exercise]) -> None:
        self._exercises = exercises
        self._child: tuple[BaseProcess, Connection] | None = None

    def mark(self, exercise: Exercise, file: str) -> Result:
        if not hasattr(os, "fork"):
            return marked(exercise, file, MAX_CELLS)
        _, pipe = self._child = self._child or self._start()
        try:
            pipe.send((self._exercises.index(exercise), file))
            if pipe.poll(SECONDS):
                result: Result = pipe.recv()
                return result
            result = _too_much(file, f"over {SECONDS} seconds")
        except (EOFError, OSError):
            result = _bug(file, "that the process which judged it died")
        self.close()
        return result

    def _start(self) -> tuple[BaseProcess, Connection]:
        ours, theirs = multiprocessing.Pipe()
        child = multiprocessing.get_context("fork").Process(target=_serve, args=(self._exercises, theirs, ours))
        child.start()
        theirs.close()
        return child, ours

    def close(self) -> None:
        if self._child:
            child, pipe = self._child
            child.kill()
            child.join()
            pipe.close()
        self._child = None
