"""Talking to a child process without ever blocking on it."""

import os
import selectors
import subprocess
import time


class Pipes:
    """Feeds a process, and keeps its output and the end of its standard error."""

    def __init__(self, process: "subprocess.Popen[bytes]", max_line: int) -> None:
        assert process.stdin and process.stdout and process.stderr
        self.stderr = b""
        self._process = process
        self._stdin = process.stdin
        self._stdout = process.stdout
        self._max_line = max_line
        self._unsent = bytearray()
        self._is_last = False
        self._output = bytearray()
        self._ended = False
        self._selector = selectors.DefaultSelector()
        os.set_blocking(process.stdin.fileno(), False)
        self._selector.register(process.stdout, selectors.EVENT_READ)
        self._selector.register(process.stderr, selectors.EVENT_READ)

    def close(self) -> None:
        self._selector.close()

    def send(self, data: bytes, is_last: bool) -> None:
        """After the last data, the process's input is closed."""
        self._unsent += data
        self._is_last = is_last
        self._write()

    def _write(self) -> None:
        try:
            del self._unsent[: os.write(self._stdin.fileno(), self._unsent)]
        except BlockingIOError:
            pass
        except BrokenPipeError:
            self._unsent.clear()
        is_watched = self._stdin in self._selector.get_map()
        if self._unsent and not is_watched:
            self._selector.register(self._stdin, selectors.EVENT_WRITE)
        if is_watched and not self._unsent:
            self._selector.unregister(self._stdin)
        if self._is_last and not self._unsent:
            self._stdin.close()

    def _pump(self, wait: float) -> None:
        has_exited = self._process.poll() is not None
        events = self._selector.select(min(wait, 0.1))
        if has_exited and not events:  # A grandchild may hold the pipes open.
            self._ended = True
        for key, _ in events:
            if key.fileobj is self._stdin:
                self._write()
            elif not (block := os.read(key.fd, 2**16)):
                self._selector.unregister(key.fileobj)
                self._ended |= key.fileobj is self._stdout
            elif key.fileobj is self._stdout:
                self._output += block
            else:
                self.stderr = (self.stderr + block)[-2000:]

    def line(self, timeout: float) -> bytes:
        """The next line that is not blank."""
        deadline = time.monotonic() + timeout
        searched = 0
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

    def says_more(self, linger: float) -> bool:
        deadline = time.monotonic() + linger
        while not self._ended and time.monotonic() < deadline and len(self._output) <= self._max_line:
            self._pump(linger)
        self._pump(0)
        return bool(self._output.strip())

    def status(self) -> int | None:
        """How the process ended, once its last words are in."""
        deadline = time.monotonic() + 1
        while (self._process.poll() is None or self._selector.select(0)) and time.monotonic() < deadline:
            self._pump(0.002)
        return self._process.poll()
