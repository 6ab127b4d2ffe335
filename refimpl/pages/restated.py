"""The question's own machine, where a page repeats it above or below the answer."""

import re
from dataclasses import replace

from ..formats import Options
from ..messages import InputError
from ..notation.names import State, fold_subscripts, spell
from ..textbook import NFA
from . import table
from .line import Line
from .markup import plain

MAX_TRIED = 12  # Places at which to divide the page, from each end. Past them, the question's lines stay unread.


def lines_of(N: NFA[State], lines: list[Line], options: Options) -> set[int]:
    """The numbers of the lines that repeat N, or none. They must have all its moves, but may leave out its marks."""
    names = {_name(q) for q in N.Q}
    is_about_it = [not names.isdisjoint(re.findall(r"\w+", fold_subscripts(plain(line.text)))) for line in lines]
    cuts = [
        i for i in range(1, len(lines)) if is_about_it[i - 1] != is_about_it[i] or _are_apart(*lines[i - 1 : i + 1])
    ]
    tops = [(0, i) for i in cuts if is_about_it[i - 1]]
    bottoms = [(i, len(lines)) for i in reversed(cuts)]
    quietly = replace(options, start=spell(N.q0), missing_rows=False, warn=lambda message: None)
    without_marks: set[int] = set()
    for first, end in tops[:MAX_TRIED] + bottoms[:MAX_TRIED]:
        try:
            document = table.read(lines[first:end], quietly)
        except (InputError, table.NotUnderstood):
            continue
        M = document.nfa
        if _arrows(M) != _arrows(N) or _name(M.q0) != _name(N.q0):
            continue
        if set(map(_name, M.F)) == set(map(_name, N.F)):
            return set(document.account.read)
        if not M.F and not without_marks:
            without_marks = set(document.account.read)
        if without_marks and end < len(lines) and not is_about_it[end]:  # Marks below a heading are the answer's.
            break
    return without_marks


def _are_apart(above: Line, below: Line) -> bool:
    """Whether a gap, the edge of a table, or a change from δ to δ′ stands between two lines."""
    one, other = (re.findall(r"δ[′']?", plain(line.text))[:1] for line in (above, below))
    return below.number > above.number + 1 or above.table != below.table or one != other


def _name(q: State) -> str:
    return fold_subscripts(spell(q))


def _arrows(N: NFA[State]) -> set[tuple[str, object, str]]:
    return {(_name(q), a, _name(r)) for q, a, r in N.edges()}
