"""A machine as a table: a row for each state, a column for each symbol, → for the start and * for accepting."""

import json
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice

from ...notation import grid
from ...notation.listing import Listing
from ...notation.names import QUOTED, Label, braces, quote, speller
from ...textbook import EPSILON
from ..reading.labels import spell_labels
from .columns import is_special, symbol_in
from .vocabulary import NOTHING_ACCEPTS

_CHANGED_BY_SPREADSHEETS = re.compile(
    r"""(?! (?:0|[1-9][0-9]{0,10}) $) [0-9].*     # any number but a plain one, and dates such as 1-2
    | (?i: true | false | (?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)[a-z]* [-.]? [0-9]+ ) | [=+']""",
    re.VERBOSE,
)
NeedsQuotes = Callable[[str], object]
MAX_HELD = 50_000_000  # Bytes. A larger table is made twice, to measure it and to print it, rather than held.


def cells(
    listing: Listing, note_unreachable: bool = False, needs_quotes: NeedsQuotes = lambda text: False
) -> Iterator[list[str]]:
    """The header, then the rows. Subsets or pairs that are all reachable are listed in order of discovery."""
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
    heading = spell_labels(listing.alphabet, lambda a: needs_quotes(a) or is_special(a) or symbol_in(a) != a)
    yield ["δ" if listing.accept else NOTHING_ACCEPTS, *(heading[a] for a in labels)]
    for i in listing.reachable if listing.is_of_pairs or (subsets and not unreachable) else range(len(listing)):
        targets: dict[Label, list[str]] = {a: [] for a in labels}
        for a, j in listing.moves(i):
            targets[a].append(names[j])
        row = [marked(names[i], i == listing.start, i in listing.accept), *map(cell, targets.values())]
        if note_unreachable and i in unreachable:
            row.append("(unreachable)")
        yield row


def marked(name: str, start: bool, accept: bool) -> str:
    """A row's first cell: two places for marks, a space, and the name."""
    return f"{'→' if start else ' '}{'*' if accept else ' '} {name}"


def text(listing: Listing, max_rows: int | None = None, ascii_names: bool = False) -> Iterator[str]:
    """Aligned columns. With `ascii_names`, names and symbols survive an output that is not UTF-8."""

    def table() -> Iterator[list[str]]:
        rows = cells(listing, note_unreachable=True, needs_quotes=lambda name: ascii_names and not name.isascii())
        if ascii_names:
            rows = ([re.sub(QUOTED, _in_ascii, cell) for cell in row] for row in rows)
        first, *rest = next(rows)
        yield ["   " + first, *rest]
        yield from islice(rows, max_rows)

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
    table = cells(listing, needs_quotes=needs_quotes)
    yield next(table)
    for first, *rest in table:
        yield [first[:3].replace(" ", "") + first[3:], *rest]


def markdown(listing: Listing) -> Iterator[str]:
    return grid.markdown(_trimmed(listing))


def separated(listing: Listing, delimiter: str) -> Iterator[str]:
    """CSV or TSV. Quotes keep a spreadsheet from turning a name such as 01 into a number."""
    return grid.separated(_trimmed(listing, _CHANGED_BY_SPREADSHEETS.fullmatch), delimiter)


def reachable_line(reachable: int, n: int) -> str:
    """The line under a DFA's table, for an NFA of n states. Reading a table skips it."""
    total = f"{2**n:,}" if n <= 32 else f"2^{n}"
    verb = "is" if reachable == 1 else "are"
    return f"{reachable:,} of {total} subsets {verb} reachable"
