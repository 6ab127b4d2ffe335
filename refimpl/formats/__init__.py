"""Files to quintuples and back, one module a format."""

from .files import read
from .reading.document import Document, Options

__all__ = ["Document", "Options", "read"]
