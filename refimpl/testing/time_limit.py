"""Stopping a call that may never end, in this process and on any system."""

import ctypes
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

MAX_SECONDS = 10.0  # Of processor time for one call. On a small NFA, a right function takes thousandths of a second.


class OutOfTime(BaseException):
    """A call has used up its time. This is no Exception, so that the code that is called cannot catch it by mistake."""


@contextmanager
def watchdog(seconds: float | None = None) -> Iterator[Callable[..., Any]]:
    """Give `limited(function, *arguments)`, which makes the call, and raises OutOfTime in it if it takes too long.

    A second thread keeps watch, as Windows has no signals for that. Other processes cannot use up this time.
    """
    watched = ctypes.c_ulong(threading.get_ident())
    is_done = threading.Event()
    current: object = None  # A token for the call that is running.

    def watch() -> None:
        seen, since = None, 0.0
        while not is_done.wait(0.05):
            if seen is None or seen is not current:
                seen, since = current, time.process_time()
            elif time.process_time() - since > (seconds or MAX_SECONDS):
                seen = None
                ctypes.pythonapi.PyThreadState_SetAsyncExc(watched, ctypes.py_object(OutOfTime))

    def limited(function: Callable[..., object], *arguments: object) -> object:
        nonlocal current
        current = object()
        try:
            return function(*arguments)
        finally:
            current = None

    threading.Thread(target=watch, daemon=True).start()
    try:
        yield limited
    finally:
        is_done.set()
