"""Talking to a child process without ever blocking on it."""

import os
import selectors
import subprocess
import time

LINGER = 0.2  # Seconds to listen, after the last reply, for output that nobody asked for.


class Pipes:
    """Feeds `data` to a process, and keeps its output and the end of its standard error."""

    def __init__(self, process: "subprocess.Popen[bytes]", data: bytes, close: bool, max_line: int) -> None:
        assert process.stdin and process.stdout and process.stderr
        self._process, self._unsent, self._close, self._max_line = process, memoryview(data), close, max_line
        self._stdin, self._stdout = process.stdin, process.stdout
        self._output, self._ended, self.stderr = bytearray(), False, b""
        self._selector = selectors.DefaultSelector()
        os.set_blocking(process.stdin.fileno(), False)
        self._selector.register(process.stdin, selectors.EVENT_WRITE)
        self._selector.register(process.stdout, selectors.EVENT_READ)
        self._selector.register(process.stderr, selectors.EVENT_READ)

    def close(self) -> None:
        self._selector.close()

    def _pump(self, wait: float) -> None:
        exited, events = self._process.poll() is not None, self._selector.select(min(wait, 0.1))
        self._ended |= exited and not events  # A grandchild may hold the pipes open.
        for key, _ in events:
            if key.fileobj is self._stdin:
                try:
                    self._unsent = self._unsent[os.write(key.fd, self._unsent) :]
                except BrokenPipeError:
                    self._unsent = self._unsent[:0]
                if not self._unsent:
                    self._selector.unregister(self._stdin)
                    if self._close:
                        self._stdin.close()
            elif not (block := os.read(key.fd, 2**16)):
                self._selector.unregister(key.fileobj)
                self._ended |= key.fileobj is self._stdout
            elif key.fileobj is self._stdout:
                self._output += block
            else:
                self.stderr = (self.stderr + block)[-2000:]

    def line(self, timeout: float) -> bytes:
        """The next line that is not blank."""
        deadline, searched = time.monotonic() + timeout, 0
        while True:
            end = self._output.find(b"\n", searched)
            searched = len(self._output) if end < 0 else end
            if searched > self._max_line:
                raise OverflowError
            if end >= 0 or self._ended:
                line = bytes(self._output[:searched])
                del self._output[: searched + 1]
                searched = 0
                if line.strip():
                    return line
                if end < 0:
                    raise EOFError
            elif time.monotonic() > deadline:
                raise TimeoutError
            else:
                self._pump(deadline - time.monotonic())

    def says_more(self) -> bool:
        deadline = time.monotonic() + LINGER
        while not self._ended and time.monotonic() < deadline and len(self._output) <= self._max_line:
            self._pump(LINGER)
        self._pump(0)
        return bool(self._output.strip())

    def status(self) -> int | None:
        """How the process ended, once its last words are in."""
        deadline = time.monotonic() + 1
        while (self._process.poll() is None or self._selector.select(0)) and time.monotonic() < deadline:
            self._pump(0.002)
        return self._process.poll()
