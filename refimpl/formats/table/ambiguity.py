"""Where a table has two readings. The plain grammar and the reader of typed pages share each of these rules."""

import re
from collections.abc import Callable, Collection, Sequence
from itertools import pairwise

from ...notation.names import QUOTED
from ..reading.document import Doubts

_ARROW_COLUMNS = {
    "p": r"from|source|src|(?:(?:from|current|present|source) )?state",
    "a": r"(?:input )?symbol|input|label|read|on|letter",
    "q": r"to|target|dest(?:ination)?|dst|next|(?:to|next|target|new) state",
}
_IN_BRACKETS = rf"{QUOTED}|\([^()]*+\)|\{{[^{{}}]*+\}}|\[[^\[\]]*+\]"


def arrow_columns(header: Sequence[str]) -> list[str]:
    """If this heads a list of arrows p -a-> q, the order of its three columns; otherwise nothing.

    >>> arrow_columns(["to", "State", "symbol"]), arrow_columns(["State", "coin", "push"])
    (['q', 'p', 'a'], [])
    """
    order = [part for text in header for part, words in _ARROW_COLUMNS.items() if re.fullmatch(words, text.lower())]
    return order if len(header) == 3 and sorted(order) == ["a", "p", "q"] else []


def is_bare_list(name: str) -> bool:
    """Whether a name lists states with no brackets around them, as `q0,q1` does."""
    return "," in name and not name.startswith(("{", "[", "(", '"'))


def rows_listed(
    text: str, names: Collection[str], is_a_row: Callable[[str], bool], place: str, doubts: Doubts
) -> list[str] | None:
    """The rows that a list such as `q0, q0,q1` names, where a row is called `q0,q1`; or else None.

    A comma parts two rows if a space follows it. A list that cannot be read so, or that is also one name, is a doubt.
    """
    if not any(map(is_bare_list, names)) or "," not in text:
        return None
    marked = re.sub(rf"({_IN_BRACKETS})|,\s+(?:and )?| and ", lambda found: found[1] or "\n", text)
    pieces = marked.split("\n")
    are_rows = all(map(is_a_row, pieces))
    if not are_rows or (len(pieces) > 1 and text in names):
        doubt_subsets(place, doubts)
    return pieces if are_rows else None


def doubt_subsets(place: str, doubts: Doubts) -> None:
    doubts.add("this may be one subset or several", "write each in braces", place=place, is_serious=False)


def doubt_second_table(rows: Sequence[int], starts: Collection[int], doubts: Doubts) -> None:
    """Doubt a table in which a gap stands between two start states. `rows` and `starts` are numbers of lines."""
    after_gaps = [below for above, below in pairwise(rows) if below > above + 1]
    if len(starts) < 2 or len(after_gaps) == len(rows) - 1 > 1:  # A gap after every row is only spacing.
        return
    if second := next((number for number in after_gaps if min(starts) < number <= max(starts)), None):
        cause = "a second table may start here, but it is read as more rows of the first"
        doubts.add(cause, "keep one table", "remove the gap", place=f"line {second}", is_serious=False)
