"""Starting a subject under a cap on memory, and ending all that it started."""

import os
import signal
import subprocess
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from pathlib import Path

from ...messages import InputError

_MARK = "REFIMPL_SUBJECT"  # In the environment, so that even a process that has left the session is known.


@contextmanager
def running(command: Sequence[str], hash_seed: int, max_memory: int) -> Iterator["subprocess.Popen[bytes]"]:
    if os.name != "posix":
        raise InputError("verify needs POSIX process groups", "run it on Linux, macOS or WSL")
    import resource

    def set_limits() -> None:
        with suppress(ValueError, OSError):
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            if max_memory:  # Not RLIMIT_AS: Java, Node and Go reserve far more addresses than they use.
                resource.setrlimit(resource.RLIMIT_DATA, (max_memory << 20, max_memory << 20))

    mark = os.urandom(8).hex()
    try:
        process = subprocess.Popen(
            command,
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            stderr=subprocess.PIPE,
            env={**os.environ, "PYTHONHASHSEED": str(hash_seed), _MARK: mark},
            start_new_session=True,
            preexec_fn=set_limits,
        )
    except OSError as error:
        raise InputError(f"the subject cannot start: {command[0]}: {error.strerror}", "correct the command") from None
    with process:
        try:
            yield process
        finally:
            _kill_all(process.pid, f"{_MARK}={mark}".encode())


def _kill_all(leader: int, mark: bytes) -> None:
    killed: set[int] = set()
    while found := _family(leader, mark) - killed:  # One may start another meanwhile.
        for pid in found:
            with suppress(ProcessLookupError, PermissionError):
                os.kill(pid, signal.SIGKILL)
        killed |= found
    with suppress(ProcessLookupError, PermissionError):
        os.killpg(leader, signal.SIGKILL)


def _family(leader: int, mark: bytes) -> set[int]:
    """The processes in the leader's session or with its mark, and their descendants. This needs Linux's /proc."""
    family: set[int] = set()
    parent: dict[int, int] = {}
    for folder in Path("/proc").glob("[0-9]*"):
        with suppress(OSError, ValueError):
            _, ppid, _, session, *_ = (folder / "stat").read_bytes().rpartition(b")")[2].split()
            parent[int(folder.name)] = int(ppid)
            if int(session) == leader or mark in (folder / "environ").read_bytes():
                family.add(int(folder.name))
    while children := {pid for pid in parent if parent[pid] in family} - family:
        family |= children
    return family
