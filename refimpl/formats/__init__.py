"""Files to quintuples and back, one module a format."""

from .document import Document, InputError, Options
from .files import dump, read

__all__ = ["Document", "InputError", "Options", "dump", "read"]
