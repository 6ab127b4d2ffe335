"""What an explanation is made of. A topic gives these blocks, and every format lays them out in its own way."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence, Set
from dataclasses import dataclass
from itertools import count

from ..formats.table import writing
from ..notation.listing import Listing
from ..notation.names import Label, State, printable, spell
from .trees import Tree

MAX_COLUMNS = 12


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    """Prose with formulas in it."""

    pieces: Sequence[str]  # Text and formulas, in turn.

    def __str__(self) -> str:
        return "".join(self.pieces)


def prose(template: str, *values: object) -> Paragraph:
    """A paragraph whose formulas stand between dollars. Each % in the template stands for the next value.

    >>> prose("The start is $%$.", "q$").pieces
    ['The start is ', 'q$', '.']
    """
    given = iter(values)
    return Paragraph([re.sub("%", lambda _: str(next(given)), piece) for piece in template.split("$")])


@dataclass(frozen=True)
class Formulas:
    lines: Sequence[str]


@dataclass(frozen=True)
class Expressions:
    lines: Sequence[tuple[str, str]]  # A formula, and the regular expression that ends it.

    def as_text(self) -> Formulas:
        return Formulas([printable(" ".join(line)) for line in self.lines])


@dataclass(frozen=True)
class Table:
    """The header comes first. A row is its marks, its name and its cells, and may end in "(unreachable)"."""

    rows: Sequence[Sequence[str]]

    def with_marks(self) -> list[list[str]]:
        """The rows, each with its marks and its name in one cell."""
        return [[f"{marks} {name}", *rest] for marks, name, *rest in self.rows]


@dataclass(frozen=True)
class Diagram:
    """A state diagram. Where it cannot be drawn, `instead` is shown."""

    listing: Listing
    instead: Sequence["Block"] = ()
    caption: str = "The state diagram of this table"
    has_expressions: bool = False  # On its arrows.

    @property
    def is_legible(self) -> bool:
        return not self.has_expressions or all(len(R) <= 60 for R in self.listing.alphabet)

    @property
    def spell_label(self) -> Callable[[Label], str]:
        return (lambda R: printable(str(R))) if self.has_expressions else spell


Block = Heading | str | Paragraph | Formulas | Expressions | Table | Tree | Diagram  # A str is prose with no formula.


@dataclass(frozen=True)
class Handout:
    title: str
    blocks: Sequence[Block]
    states: Iterable[State]  # Those that its formulas name.


def table(corner: str, rows: list[list[str]]) -> Iterator[Block]:
    """A table with this corner, and with no more than MAX_COLUMNS columns of moves."""
    marks, _, *headings = rows[0]
    is_wide = len(headings) > MAX_COLUMNS
    rows = [[marks, corner, *headings], *rows[1:]]
    yield Table([row[: MAX_COLUMNS + 2] for row in rows] if is_wide else rows)
    if is_wide:
        yield f"Cut short: these are the first {MAX_COLUMNS} columns."


def table_of(listing: Listing) -> list[Block]:
    return list(table("δ", list(writing.cells(listing))))


def letters(taken: Set[State]) -> Iterator[str]:
    """Names for subsets: A, B, C, G and so on, and then A1, B1. Lessons use D, E, F, N, P, Q and R for other things."""
    names = (f"{letter}{number or ''}" for number in count() for letter in "ABCGHJKLMSTVWXYZ")
    return (name for name in names if name not in taken)
