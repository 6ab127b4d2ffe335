"""Files to quintuples and back, one module a format."""

from ..notation.errors import InputError
from .files import dump, read
from .reading.document import Document, Options

__all__ = ["Document", "InputError", "Options", "dump", "read"]
