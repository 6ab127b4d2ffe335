"""A list of arrows: lines such as `p -a-> q`, or three columns. Each arrow becomes the statement δ(p, a) = q."""

import re

from ...notation import epsilon
from ..reading.document import Line, Options
from ..reading.markup import plain
from . import cut
from .statements import Statement
from .vocabulary import means_no_move, split_marks

_STATE = r"(?:[-=]*>|[→*] ?){0,2} ?(?:[\w.'′]++|\{[^{}]*+\})\*?"
_TIP = r"(?:[-–—=]*+>|[→⟶])"
_FORMS = [
    re.compile(rf"(?:[-•] |\d+\. )?{form}[,;.]?")
    for form in (
        rf"(?P<p>{_STATE}) ?[-–—─=]++ ?[(\[]?(?P<a>[^\s>]{{1,40}}?(?:, \S+?)*?)[)\]]? ?─*{_TIP} ?(?P<q>{_STATE})",
        rf"(?P<p>{_STATE}) ?{_TIP} ?(?P<q>{_STATE})(?: ?: ?| on )(?P<a>\S+?(?:, \S+?)*?)",
        rf"\(?(?P<p>{_STATE}), ?(?P<a>[^\s,()]++)\)? ?{_TIP} ?(?P<q>{_STATE})",
    )
]
_COLUMNS = {
    "p": r"from|source|src|(?:(?:from|current|present|source) )?state",
    "a": r"(?:input )?symbol|input|label|read|on|letter",
    "q": r"to|target|dest(?:ination)?|dst|next|(?:to|next|target|new) state",
}


def drawn(lines: list[Line]) -> tuple[list[Statement], list[Line]]:
    """The arrows among the lines, and the other lines."""
    moves = []
    others = []
    for line in lines:
        text = plain(line.text) if len(line.text) < 200 and re.search(r"[>→⟶]|arrow|\\to", line.text) else ""
        if arrow := next(filter(None, (form.fullmatch(text) for form in _FORMS)), None):
            moves.append(Statement(line, "move", arrow["p"], arrow["q"], arrow["a"]))
        else:
            others.append(line)
    return moves, others


def in_columns(lines: list[Line], options: Options) -> tuple[list[Statement], list[Line]]:
    """Likewise. A header may name the columns; without one, the middle column holds symbols and no state."""
    delimiter = cut.delimiter_of(lines[-1].text) if lines else cut.SPACES
    cells = {line: _texts(line, delimiter) for line in lines[:30]}
    for line, headings in cells.items():
        order = [part for text in headings for part in _COLUMNS if re.fullmatch(_COLUMNS[part], text.lower())]
        if sorted(order) == ["a", "p", "q"] and len(headings) == 3:
            moves, others = _triples(lines[lines.index(line) + 1 :], delimiter, order)
            return moves, [*lines[: lines.index(line)], *others]
    moves, others = _triples(list(cells), delimiter, ["p", "a", "q"])
    if len(others) >= len(moves) or not _has_symbols_in_the_middle(moves, options):
        return [], lines
    return _triples(lines, delimiter, ["p", "a", "q"])


def _texts(line: Line, delimiter: str) -> list[str]:
    """Less the blank cells that a spreadsheet adds at the end."""
    texts = [cell.text for cell in cut.cells(line, delimiter)]
    return texts if any(texts[3:]) else texts[:3]


def _triples(lines: list[Line], delimiter: str, order: list[str]) -> tuple[list[Statement], list[Line]]:
    moves = []
    others = []
    for line in lines:
        arrow = dict(zip(order, texts := _texts(line, delimiter), strict=False))
        if len(texts) == 3 and all(texts):
            moves.append(Statement(line, "move", arrow["p"], arrow["q"], arrow["a"]))
        else:
            others.append(line)
    return moves, others


def _has_symbols_in_the_middle(moves: list[Statement], options: Options) -> bool:
    states = {split_marks(name).name for move in moves for name in (move.key, move.value)}
    labels = {move.label for move in moves} - epsilon.IN_A_TABLE
    symbols = options.question_alphabet or {a for a in labels if len(a) == 1 and not means_no_move(a)}
    return labels <= symbols and labels.isdisjoint(states)
