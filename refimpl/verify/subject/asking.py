"""The implementation under test, in a child process. Trouble is blamed on a request only once that is shown.

A subject that answers line by line has one request at a time. One that answers only when its input closes has a batch.
"""

import json
import os
import sys
import time
from collections.abc import Generator, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, replace
from pathlib import Path

from ...formats.json import decode
from ...messages import InputError, Message, Setting
from ..cases.case import Json
from ..cases.shrinking import shortest
from .pipes import Pipes
from .process import running

START_UP = 10.0  # Seconds that a subject may take to start, at the least.
LINGER = 0.2  # Seconds to listen, after the last reply, for output that nobody asked for.
PROBE = 1.0  # Seconds to wait for an easy answer, before trying whether it comes once the input is closed.
MAX_SHOWN = 500  # Characters of an answer that a report shows.
SEARCH = 20.0  # Seconds to look for the shortest history that causes some trouble.


@dataclass(frozen=True)
class Reply:
    """A decoded line, or else the `trouble` that came in its place: crash, timeout, flood or malformed."""

    hash_seed: int
    stderr: bytes = b""
    value: object = None
    text: str | None = None  # The line itself, if it is short.
    trouble: str = ""
    detail: str = ""
    status: int | None = None
    before: Sequence[int] = ()  # The requests that the process had earlier. With trouble, only those that it takes.
    recurs: bool = True


def python_command(target: str, operations: Sequence[str]) -> list[str]:
    """The command that serves a Python function over the protocol."""
    module, colon, function = target.rpartition(":")
    if colon and (module.endswith(".py") or "/" in module) and not target.endswith(".pickle"):
        dotted = ".".join(Path(os.path.relpath(module.removesuffix(".py"))).parts)
        fix = f"write {dotted}:{function}"
        if dotted.startswith("."):
            fix = f"write {Path(module).stem}:{function}, and put PYTHONPATH={Path(module).parent} before refimpl"
        raise InputError(f"{module} is a path, and a module is wanted", fix)
    return [sys.executable, "-P", str(Path(__file__).with_name("worker.py")), target, operations[0]]


def tail(stderr: bytes) -> str:
    """The last lines that a subject wrote on standard error."""
    return "\n".join(stderr.decode(errors="replace").strip().splitlines()[-20:])


@dataclass
class Subject:
    """The program under test: how to start it, its limits, and what has been learnt about how it answers."""

    command: Sequence[str]
    timeout: float = 10.0
    max_memory: int = 2048  # MiB; 0 is no cap.
    max_reply: int = 64  # MiB.
    start_up: float = 0.0
    buffered: bool = False  # It answers only once its input closes.
    batch: int = 1000  # Requests to a process, and so to a hash seed.
    passing_timeouts: int = 0  # Those that could not be brought back.

    def probe(self, request: Json) -> None:
        """Learn how the subject likes to be asked, from an easy request. Refuse one that cannot start."""
        crash_files = set(Path().glob("hs_err_pid*.log"))  # Java's.
        unasked, reply = self._try_out(request)
        if reply.trouble and self.max_memory and (unasked.status != 0 or reply.trouble != "timeout"):
            uncapped = replace(self, max_memory=0, timeout=min(self.timeout, 2.0))
            if not uncapped._try_out(request)[1].trouble and self._try_out(request)[1].trouble:
                for path in set(Path().glob("hs_err_pid*.log")) - crash_files:
                    path.unlink(missing_ok=True)
                raise InputError(
                    f"the subject cannot start within {self.max_memory:,} MiB, though it does with no cap",
                    Setting("max-memory", "raise {}"),
                    Setting("max-memory", "lift it with {}", "0"),
                )
        if reply.trouble == "crash" and unasked.status:
            cause = f"the subject cannot start, and exits with status {unasked.status} even on no input"
            raise InputError(Message(cause, ("fix it or its command",), excerpt=tail(reply.stderr)))
        if not reply.trouble:
            twice = self._last([request, request], 0, self.timeout)
            if twice.trouble == "crash" and (self.buffered or twice.status == 0):
                self.batch = 1  # It takes one request and no more.

    def _try_out(self, request: Json) -> tuple[Reply, Reply]:
        """How the subject ends on no input, and its reply to the request."""
        began = time.monotonic()
        unasked = self._last([], 0, max(self.timeout, START_UP))
        self.start_up = 0.0 if unasked.trouble == "timeout" else 2 * (time.monotonic() - began)
        (reply,) = self._talk([request], 0, min(self.timeout, PROBE), close=False)
        if reply.trouble == "timeout":
            reply = self._last([request], 0, self.timeout)
            self.buffered = reply.trouble != "timeout"
        return unasked, reply

    def ask(
        self, requests: Sequence[Json], hash_seeds: Iterator[int], timeout: float, confirm: bool = True
    ) -> Generator[Reply, None, None]:
        """A reply to each request, restarting the subject, under the next hash seed, whenever it stops."""
        done = 0
        while done < len(requests):
            batch = range(done, min(done + self.batch, len(requests)))
            trouble = None
            with closing(self._talk(requests[batch.start : batch.stop], next(hash_seeds), timeout)) as replies:
                for reply in replies:
                    if reply.trouble and (confirm or (self.buffered and len(batch) > 1)):
                        trouble = reply
                        break
                    yield replace(reply, before=range(batch.start, done))
                    done += 1
            if trouble:
                suspects = range(done, batch.stop if self.buffered else done + 1)
                shown = self._blame(trouble, requests, range(batch.start, suspects.stop), suspects, timeout)
                yield from shown
                done += len(shown)

    def _blame(
        self, trouble: Reply, requests: Sequence[Json], sent: range, suspects: range, timeout: float
    ) -> list[Reply]:
        """Replies to the suspects, up to the one that is to blame for some trouble, if any is.

        `sent` are the requests that the process had, and `suspects` those of them that it did not answer.
        The first rule that fits decides.
        """
        is_timeout = trouble.trouble == "timeout"

        # 1. It had only one request, so that is to blame. A timeout is always tried again: the machine may be busy.
        if len(sent) == 1 and not is_timeout:
            return [trouble]

        # 2. A suspect that has trouble when it is sent alone is to blame.
        alone = []
        for i in suspects:
            alone.append(self._last([requests[i]], trouble.hash_seed, timeout))
            if alone[-1].trouble:
                return alone

        # 3. None is to blame if the batch as a whole was too slow, or if the subject chose to exit and then went on.
        if is_timeout and self.buffered:
            self.batch = max(1, len(sent) // 2)
            return alone
        if trouble.status == 0:
            return alone

        # 4. If the same requests bring the trouble back, the shortest such history is to blame.
        def recurs(history: list[int]) -> bool:
            again = self._last([requests[i] for i in history], trouble.hash_seed, timeout)
            return again.trouble == trouble.trouble and history != [] and history[-1] in suspects

        if len(sent) > 1 and recurs(list(sent)):
            *before, culprit = shortest(list(sent), recurs, SEARCH)
            return [*alone[: culprit - suspects.start], replace(trouble, before=before)]

        # 5. Nothing brings it back. A timeout is then forgiven, but any other trouble is a failure.
        self.passing_timeouts += is_timeout
        return alone if is_timeout else [replace(trouble, recurs=False)]

    def _last(self, requests: Sequence[Json], hash_seed: int, timeout: float) -> Reply:
        return list(self._talk(requests, hash_seed, timeout))[-1]

    def _talk(
        self, requests: Sequence[Json], hash_seed: int, timeout: float, close: bool = True
    ) -> Generator[Reply, None, None]:
        """The replies of one process, up to and including the first trouble. With no requests, just how it ends."""
        lines = [json.dumps(request).encode() + b"\n" for request in requests] or [b""]
        with (
            running(self.command, hash_seed, self.max_memory) as process,
            closing(Pipes(process, self.max_reply << 20)) as pipes,
        ):
            ahead = len(lines) if self.buffered else 1
            pipes.send(b"".join(lines[:ahead]), close and ahead == len(lines))
            for i in range(len(lines)):
                reply = self._reply(pipes, hash_seed, timeout, self.start_up if i == 0 else 0)
                is_last = i == len(lines) - 1
                should_be_silent = not reply.trouble and (is_last or not self.buffered)
                if should_be_silent and pipes.says_more(LINGER if is_last and close else 0):
                    reply = replace(reply, trouble="malformed", detail="it wrote more lines than it was sent")
                if not (reply.trouble or is_last or self.buffered):  # It works on the next while this one is judged.
                    pipes.send(lines[i + 1], close and i + 2 == len(lines))
                yield replace(reply, stderr=pipes.stderr)
                if reply.trouble:
                    return

    def _reply(self, pipes: Pipes, hash_seed: int, timeout: float, grace: float) -> Reply:
        try:
            line = pipes.line(timeout + grace)
            text = line.decode("utf-8-sig")
            return Reply(hash_seed, value=decode(text), text=text.strip() if len(text) <= MAX_SHOWN else None)
        except TimeoutError:
            return Reply(hash_seed, trouble="timeout", detail=f"it gave no answer within {timeout:g} s")
        except OverflowError:
            return Reply(hash_seed, trouble="flood", detail=f"it wrote a line of over {self.max_reply} MiB")
        except EOFError:
            status = pipes.status()
            return Reply(hash_seed, trouble="crash", detail=f"it {_ending(status)} without answering", status=status)
        except ValueError:
            pipes.says_more(LINGER)
            detail = f"it wrote {line[:80].decode(errors='replace')!r}, which is not one whole JSON value"
            return Reply(hash_seed, trouble="malformed", detail=detail)


def _ending(status: int | None) -> str:
    if status is None:
        return "closed its output"
    return f"exited with status {status}" if status >= 0 else f"died of signal {-status}"
