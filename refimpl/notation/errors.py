"""The one error for bad input."""

from collections.abc import Iterator
from contextlib import contextmanager

from ..textbook import TooManySubsets


class InputError(ValueError):
    """Something that the user supplied cannot be used. The message gives the place, the cause and the mend."""


@contextmanager
def about(place: str) -> Iterator[None]:
    """Put the place, such as a file or a line, in front of any refusal."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None
    except TooManySubsets as error:
        raise InputError(f"{place}: {error}: raise it with --max-states") from None
