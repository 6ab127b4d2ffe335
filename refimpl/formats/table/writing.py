"""A machine as a table: a row for each state, a column for each symbol, → for the start and * for accepting."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice

from ...notation import console, grid
from ...notation.listing import Listing
from ...notation.names import QUOTED, Label, braces, quote, speller
from ...notation.spreadsheets import would_convert
from ...textbook import EPSILON
from ..reading.labels import spell_labels
from .reading import NOTHING_ACCEPTS, UNREACHABLE, words_to_quote

NeedsQuotes = Callable[[str], object]
MAX_HELD = 50_000_000  # Bytes. A larger table is made twice, to measure it and to print it, rather than held.


def cells(
    listing: Listing, note_unreachable: bool = False, needs_quotes: NeedsQuotes = lambda text: False
) -> Iterator[list[str]]:
    """The header, then the rows. Each begins with its marks, and then its name.

    Subsets or pairs that are all reachable are listed in order of discovery.
    """
    deterministic = True
    has_epsilon = not listing.alphabet  # A table needs some column.
    for i in range(len(listing)):
        used = [a for a, _ in listing.moves(i)]
        deterministic &= len(set(used)) == len(used)
        has_epsilon |= EPSILON in used[-1:]
    labels: list[Label] = [*listing.alphabet, EPSILON] if has_epsilon else [*listing.alphabet]
    subsets = listing.is_of_subsets and deterministic
    names = listing.render(speller(listing.parts, needs_quotes), braces)
    if not subsets and any(isinstance(member, tuple) for member in listing.members):
        names = list(map(quote, names))  # Sets as states, in cells that are sets of states, would be ambiguous.

    def cell(targets: list[str]) -> str:
        if subsets:
            return targets[0] if targets else "-"
        if deterministic and not has_epsilon and targets:
            return targets[0]
        return braces(targets)

    unreachable = listing.unreachable_subsets if subsets else frozenset()
    words = set(words_to_quote(list(spell_labels(listing.alphabet, needs_quotes).values())))
    heading = spell_labels(listing.alphabet, lambda a: needs_quotes(a) or a in words)
    yield ["  ", "δ" if listing.accept else NOTHING_ACCEPTS, *(heading[a] for a in labels)]
    for i in listing.reachable if listing.is_of_pairs or (subsets and not unreachable) else range(len(listing)):
        targets: dict[Label, list[str]] = {a: [] for a in labels}
        for a, j in listing.moves(i):
            targets[a].append(names[j])
        row = [marks(i == listing.start, i in listing.accept), names[i], *map(cell, targets.values())]
        if note_unreachable and i in unreachable:
            row.append(UNREACHABLE)
        yield row


def marks(start: bool, accept: bool) -> str:
    """The two places for marks that stand before a row's name."""
    return f"{'→' if start else ' '}{'*' if accept else ' '}"


def text(listing: Listing, max_rows: int | None = None, ascii_names: bool = False) -> Iterator[str]:
    """Aligned columns. With `ascii_names`, it is all ASCII, and so reads back from any code page."""

    def table() -> Iterator[list[str]]:
        rows = cells(listing, note_unreachable=True, needs_quotes=lambda name: ascii_names and not name.isascii())
        if ascii_names:
            rows = ([console.in_ascii(re.sub(QUOTED, _in_ascii, cell)) for cell in row] for row in rows)
        for its_marks, name, *rest in islice(rows, None if max_rows is None else max_rows + 1):
            yield [f"{its_marks} {name}", *rest]

    rows = table()
    held = []
    size = 0
    for row in rows:
        held.append(row)
        size += 60 * len(row) + sum(map(len, row))
        if size > MAX_HELD:
            return grid.padded(table(), grid.widths(chain(held, rows)))
    return grid.align(held)


def _in_ascii(quoted: re.Match[str]) -> str:
    return json.dumps(json.loads(quoted[0]))


def _trimmed(listing: Listing, needs_quotes: NeedsQuotes = lambda text: False) -> Iterator[list[str]]:
    for its_marks, name, *rest in cells(listing, needs_quotes=needs_quotes):
        yield [its_marks.strip() + name, *rest]


def markdown(listing: Listing) -> Iterator[str]:
    return grid.markdown(_trimmed(listing))


def separated(listing: Listing, delimiter: str) -> Iterator[str]:
    """CSV or TSV. Quotes keep a spreadsheet from turning a name such as 01 into a number."""
    return grid.separated(_trimmed(listing, _would_change), delimiter)


def _would_change(name: str) -> bool:
    """A plain whole number is converted too, but is saved as it was."""
    return would_convert(name) and not re.fullmatch("0|[1-9][0-9]{0,10}", name)


def reachable_line(reachable: int, n: int) -> str:
    """The line under a DFA's table, for an NFA of n states. Reading a table skips it."""
    total = f"{2**n:,}" if n <= 32 else f"2^{n}"
    verb = "is" if reachable == 1 else "are"
    return f"{reachable:,} of {total} subsets {verb} reachable"
