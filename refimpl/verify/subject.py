"""The implementation under test, in a child process that cannot hang, flood or outlive the run.

Each process gets a batch of requests, and its input is then closed. Replies are read as they come, so one loop serves
both a subject that answers line by line and one that answers only at the end.
"""

import json
import os
import signal
import subprocess
import sys
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing, contextmanager, suppress
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from ..formats.document import InputError
from ..formats.json import decode
from .cases import Json
from .pipes import Pipes

START_UP = 10.0  # Seconds that a subject may take to start, at the least.


@dataclass(frozen=True)
class Reply:
    """A decoded line, or else the `trouble` that came in its place: crash, timeout, flood or malformed."""

    hash_seed: int
    stderr: bytes
    value: Any = None
    trouble: str = ""
    detail: str = ""
    status: int | None = None


def python_command(target: str) -> list[str]:
    """The command that serves a Python function over the protocol."""
    return [sys.executable, "-P", str(Path(__file__).with_name("worker.py")), target]


def tail(stderr: bytes) -> str:
    return "\n".join(stderr.decode(errors="replace").strip().splitlines()[-20:])


@dataclass
class Subject:
    command: Sequence[str]
    timeout: float = 10.0
    max_memory: int = 2048  # MiB; 0 is no cap.
    max_reply: int = 64  # MiB.
    start_up: float = 0.0
    buffered: bool = False  # It answers only once its input closes, so a crash may have lost earlier answers.

    def probe(self, request: Json) -> None:
        """Learn how long the subject takes to start and whether it answers at once; refuse one that cannot start."""
        began = time.monotonic()
        (idle,) = self._talk([], 0, max(self.timeout, START_UP))
        self.start_up = 0.0 if idle.trouble == "timeout" else 2 * (time.monotonic() - began)
        (reply,) = self._talk([request], 0, min(self.timeout, 1.0), close=False)
        if reply.trouble == "timeout":
            (reply,) = self._talk([request], 0, self.timeout)
            self.buffered = reply.trouble != "timeout"
        if reply.trouble == "crash" and idle.status:
            said = f", saying:\n{tail(reply.stderr)}" if reply.stderr.strip() else ""
            raise InputError(
                f"the subject cannot start: mend it or its command. On no input, it exits {idle.status}{said}"
            )

    def ask(self, requests: Sequence[Json], hash_seeds: Iterator[int], timeout: float) -> Generator[Reply, None, None]:
        """A reply to each request, restarting the subject, under the next hash seed, whenever it stops."""
        done, singly = 0, False
        while done < len(requests):
            batch = requests[done : done + 1 if singly else None]
            with closing(self._talk(batch, next(hash_seeds), timeout)) as replies:
                for i, reply in enumerate(replies):
                    if reply.trouble and len(batch) > 1 and (self.buffered or (i and reply.status == 0)):
                        singly = True  # It is unclear which request is to blame, if any.
                        break
                    done += 1
                    yield reply

    def _talk(
        self, requests: Sequence[Json], hash_seed: int, timeout: float, close: bool = True
    ) -> Generator[Reply, None, None]:
        """One process: its replies, up to and including the first trouble. With no requests, just how it ends."""
        data = "".join(json.dumps(request) + "\n" for request in requests).encode()
        with self._process(hash_seed) as process, closing(Pipes(process, data, close, self.max_reply << 20)) as pipes:
            for i in range(max(1, len(requests))):
                reply = Reply(hash_seed, b"")
                try:
                    line = pipes.line(timeout + (0 if i else self.start_up))
                    reply = replace(reply, value=decode(line.decode("utf-8-sig")))
                    if i == len(requests) - 1 and close and pipes.says_more():
                        reply = replace(reply, trouble="malformed", detail="it wrote more lines than it was sent")
                except TimeoutError:
                    reply = replace(reply, trouble="timeout", detail=f"it gave no answer within {timeout:g} s")
                except OverflowError:
                    reply = replace(reply, trouble="flood", detail=f"it wrote a line of over {self.max_reply} MiB")
                except EOFError:
                    status = pipes.status()
                    how = f"exited with status {status}" if (status or 0) >= 0 else f"died of signal {-(status or 0)}"
                    how = "closed its output" if status is None else how
                    reply = replace(reply, trouble="crash", detail=f"it {how} without answering", status=status)
                except ValueError:
                    pipes.says_more()
                    detail = f"it wrote {line[:80].decode(errors='replace')!r}, which is not one whole JSON value"
                    reply = replace(reply, trouble="malformed", detail=detail)
                yield replace(reply, stderr=pipes.stderr)
                if reply.trouble:
                    return

    @contextmanager
    def _process(self, hash_seed: int) -> Iterator["subprocess.Popen[bytes]"]:
        if os.name != "posix":
            raise InputError("verify needs POSIX process groups: run it on Linux, macOS or WSL")
        import resource

        def cap_memory() -> None:  # Not RLIMIT_AS: Java, Node and Go reserve far more addresses than they use.
            with suppress(ValueError, OSError):
                resource.setrlimit(resource.RLIMIT_DATA, (self.max_memory << 20,) * 2)

        try:
            process = subprocess.Popen(
                self.command,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                env={**os.environ, "PYTHONHASHSEED": str(hash_seed)},
                start_new_session=True,
                preexec_fn=cap_memory if self.max_memory else None,
            )
        except OSError as error:
            raise InputError(
                f"the subject cannot start: {self.command[0]}: {error.strerror}: mend the command"
            ) from None
        with process:
            try:
                yield process
            finally:
                with suppress(ProcessLookupError, PermissionError):
                    os.killpg(process.pid, signal.SIGKILL)
