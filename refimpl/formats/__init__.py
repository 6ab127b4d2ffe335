"""The formats that have a grammar, one module or package each. Nothing here guesses at a page: see `pages` for that."""

from .reading.document import Document, Options

__all__ = ["Document", "Options"]
