"""A line of a page, as every stage of reading passes it on."""

from dataclasses import dataclass

MAX_PAGE = 200_000  # Characters. This is the one cap on a page: nothing is cut, and a longer page is refused.


@dataclass(frozen=True)
class Line:
    """A line of a page, or a part of one. Its text still has the markup that stands within a line."""

    number: int
    text: str
    cells: tuple[str, ...] = ()  # If it is a row of a Markdown or LaTeX table...
    table: int = 0  # ...and a number that the rows of that table share.
    is_fenced: bool = False
    is_remark: bool = False  # It stood after a complete statement.
    subject: str = ""  # The state whose row the remark is in.
