"""What an explanation is made of. A topic gives these blocks, and every format lays them out in its own way."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass

from ..formats.table import writing
from ..notation.listing import Listing
from ..notation.names import Label, State, spell
from .trees import Tree

MAX_COLUMNS = 12


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Formulas:
    lines: Sequence[str]


@dataclass(frozen=True)
class Expressions:
    lines: Sequence[tuple[str, str]]  # A formula, and the regular expression that ends it.

    def as_text(self) -> Formulas:
        return Formulas([" ".join(line) for line in self.lines])


@dataclass(frozen=True)
class Table:
    rows: Sequence[Sequence[str]]  # The header first. A row may end in one more cell, "(unreachable)".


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
        return str if self.has_expressions else spell


Block = Heading | str | Formulas | Expressions | Table | Tree | Diagram  # A str is a paragraph.


@dataclass(frozen=True)
class Handout:
    title: str
    blocks: Sequence[Block]
    states: Iterable[State]  # Those that its formulas name.


def table(corner: str, rows: list[list[str]]) -> Iterator[Block]:
    is_wide = len(rows[0]) > MAX_COLUMNS + 1
    rows = [["   " + corner, *rows[0][1:]], *rows[1:]]
    if is_wide:
        rows = [row[: MAX_COLUMNS + 1] for row in rows]
    yield Table([list(map(_shortened, row)) for row in rows])
    if is_wide:
        yield f"Cut short: these are the first {MAX_COLUMNS} columns."


def _shortened(cell: str) -> str:
    return cell if len(cell) < 100 else cell[:99] + "…"


def table_of(listing: Listing) -> list[Block]:
    return list(table("δ", list(writing.cells(listing))))
