"""A list of arrows: lines such as `p -a-> q`, or three columns. Each arrow becomes the statement δ(p, a) = q."""

import re
from collections import Counter
from dataclasses import replace

from ...formats.reading.document import Options
from ...formats.table.ambiguity import arrow_columns
from ...formats.table.reading import SPACES
from ...notation import epsilon
from .. import remarks
from ..line import Line
from ..markup import plain
from . import cut
from .statements import Statement
from .vocabulary import NO_REMARK, means_no_move, split_marks

# A state with its marks, as in ->q or q (final).
_STATE = r"(?:[-=]*>|[→*] ?){0,2} ?(?:[\w'′]++(?>(?:\.\w++)*)|\{[^{}]*+\})\*?(?: \([a-zA-Z ,/&]{4,30}\))?"
_TIP = r"(?:[-–—=]*+>|[→⟶])"
# The line ends, or another arrow begins.
_THEN = rf"(?:[,;.]?$|[,;]? (?:& )?(?=\(?{_STATE}(?:, ?[^\s,()]++\)?)? ?[-–—─=→⟶]))"
_FORMS = [  # p -a-> q, p -> q on a, and (p, a) -> q
    re.compile(rf"{form}{_THEN}")
    for form in (
        rf"(?P<p>{_STATE}) ?[-–—─=]++ ?[(\[]?(?P<a>[^\s>]{{1,40}}?(?:, \S+?)*?)[)\]]? ?─*{_TIP} ?(?P<q>{_STATE})",
        rf"(?P<p>{_STATE}) ?{_TIP} ?(?P<q>{_STATE})(?: ?: ?| on (?:input )?)(?P<a>\S+?(?:, \S+?)*?)",
        rf"\(?(?P<p>{_STATE}), ?(?P<a>[^\s,()]++)\)? ?{_TIP} ?(?P<q>{_STATE})",
    )
]
_HAS_A_TIP = re.compile(r"[>→⟶]|arrow|\\to")
_WORD_OF_PROSE = re.compile("is|are|for|the|my|of|to|and|in|means|has|was|[-=]+>|→")


def drawn(lines: list[Line]) -> tuple[list[Statement], list[Line]]:
    """The arrows on these lines; and the other lines, with the remarks that followed an arrow.

    >>> moves, others = drawn([Line(1, "- p -a-> q, q -> q on b (loop)")])
    >>> [(move.key, move.label, move.value) for move in moves], others[0].text
    ([('p', 'a', 'q'), ('q', 'b', 'q')], '(loop)')
    """
    texts = {line: plain(line.text) for line in lines if _HAS_A_TIP.search(line.text)}
    texts = {line: text for line, text in texts.items() if _arrows(line, remarks.split(text, NO_REMARK)[0])}
    stars_are_bullets = all(text.startswith("* ") for text in texts.values())
    moves = []
    others = [line for line in lines if line not in texts]
    for line, text in texts.items():
        arrows, said = remarks.split(text[2:] if stars_are_bullets else text, NO_REMARK)
        moves += _arrows(line, arrows)
        others += [Line(line.number, remark, is_remark=True) for remark in said]
    return moves, others


def _arrows(line: Line, text: str) -> list[Statement]:
    """The arrows of a text, if it holds nothing else."""
    text = re.sub(r"^(?:[-•+] |\d+\. )", "", text)
    moves = []
    at = 0
    while at < len(text):
        arrow = next(filter(None, (form.match(text, at) for form in _FORMS)), None)
        if not arrow:
            return []
        moves.append(Statement(line, "move", arrow["p"].strip(), arrow["q"].strip(), arrow["a"]))
        at = arrow.end()
    return moves


def in_columns(lines: list[Line], options: Options) -> tuple[list[Statement], list[Line]]:
    """The arrows that are rows of three columns, and the other lines.

    A header may name the columns. Without one, the middle column must hold symbols and no state.

    >>> moves, _ = in_columns([Line(1, "to,from,symbol"), Line(2, "q,p,a")], Options())
    >>> [(move.key, move.label, move.value) for move in moves[1:]]
    [('p', 'a', 'q')]
    """
    candidates = [line for line in lines if not line.is_remark]
    delimiters: Counter[str] = Counter()
    for header in candidates:
        delimiter = cut.delimiter_of(header.text)
        delimiters[delimiter] += 1
        if order := arrow_columns(_texts(header, delimiter)[0]):
            below = lines.index(header) + 1
            moves, others = _triples(lines[below:], delimiter, order, header.table)
            heading = [Statement(header, "header", "", "")] if moves else []
            return heading + moves, [*lines[: below - 1], *others]
    delimiter = max(delimiters, key=delimiters.__getitem__, default=SPACES)
    triples, others = _triples(candidates, delimiter, ["p", "a", "q"])
    symbols = _symbols_in_the_middle(triples, options)
    if not symbols or (len(triples) < 3 and len(others) >= len(triples)):
        return [], lines
    moves, others = _triples(lines, delimiter, ["p", "a", "q"])
    states = {split_marks(name).name for move in moves if move.label in symbols for name in (move.key, move.value)}
    prose = {move.line for move in moves if move.label not in symbols and not {move.key, move.value} <= states}
    return [move for move in moves if move.line not in prose], [*others, *(line for line in lines if line in prose)]


def _texts(line: Line, delimiter: str) -> tuple[list[str], list[str]]:
    """The cells of a line, without the blank ones that a spreadsheet adds at the end; and its remarks."""
    text, said = (line.text, []) if line.cells else remarks.split(line.text, NO_REMARK)
    texts = [cell.text for cell in cut.cells(replace(line, text=text) if said else line, delimiter)]
    return texts if any(texts[3:]) else texts[:3], said


def _triples(
    lines: list[Line], delimiter: str, order: list[str], table: int | None = None
) -> tuple[list[Statement], list[Line]]:
    """The lines that have three cells, as moves; and the rest. Three words, such as `Thanks for reading`, are none."""
    moves = []
    others = []
    for line in lines:
        texts, said = _texts(line, delimiter)
        arrow = dict(zip(order, texts, strict=False))
        is_triple = len(texts) == 3 and all(texts) and not line.is_remark and table in (None, line.table)
        is_prose = is_triple and delimiter == SPACES and not line.cells and _WORD_OF_PROSE.fullmatch(arrow["a"])
        if is_triple and not is_prose:
            moves.append(Statement(line, "move", arrow["p"], arrow["q"], arrow["a"]))
            others += [Line(line.number, remark, is_remark=True) for remark in said]
        else:
            others.append(line)
    return moves, others


def _symbols_in_the_middle(triples: list[Statement], options: Options) -> set[str]:
    """The symbols of the middle column, if most lines of three cells have one there, and none of them is a state."""
    symbols = options.question_alphabet or {a for t in triples if len(a := t.label) == 1 and not means_no_move(a)}
    moves = [triple for triple in triples if triple.label in symbols or triple.label in epsilon.IN_A_TABLE]
    states = {split_marks(name).name for move in moves for name in (move.key, move.value)}
    is_a_list = 2 * len(moves) > len(triples) and states.isdisjoint(move.label for move in moves)
    return {*symbols, *epsilon.IN_A_TABLE} if is_a_list else set()
