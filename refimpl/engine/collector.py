"""A search makes many sets and no cycles, so Python's cycle collector would only slow it down."""

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock

_lock = Lock()
_was_on: list[bool] = []  # One for each search that is running, in any thread.


@contextmanager
def without_collector() -> Iterator[None]:
    """The last search to end puts the collector back as the first one found it."""
    with _lock:
        _was_on.append(gc.isenabled())
        gc.disable()
    try:
        yield
    finally:
        with _lock:
            if _was_on.pop():
                gc.enable()
