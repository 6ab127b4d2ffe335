"""Splitting a line into cells: those that its markup gives, or CSV, TSV, or columns with bars or spaces between."""

import re
from dataclasses import dataclass
from functools import lru_cache

from ...formats.table.reading import SPACES, separated
from ...notation.names import QUOTED
from ..line import Line
from ..markup import ONE_BAR, between_pipes, plain
from .vocabulary import CORNER, IN_BRACKETS, SIGN

_WORD = re.compile(rf"(?>(?:{QUOTED}|\$[^\s$,}}][^$]{{0,200}}\$|{IN_BRACKETS}|\S)+)")
_PHRASE = re.compile(  # Words that make one cell: `Present state`, `on input 0`, `dead state`.
    rf"""(?: {CORNER.replace(" ", "[ ]")}
    | (?i: (?:next[ ]state[ ])?(?:input|symbol|on|for)[ ](?:input[ ])?\S++
      | (?:no|dead|trap|sink|empty)[ ](?:move|state|set)
      | (?:start|initial|final|accept(?:ing)?)[ ]state\?? ) ) (?!\S)""",
    re.VERBOSE,
)
_ASIDE = re.compile(r"\S \((?:new|seen|old|loop|stay|dead|trap)\)")  # The (new) of `{p,q} (new)` goes with its cell.
_INFIX = re.compile(r"(?<=\S )[=∪] \S|= [{\[∅]")  # Farther from its neighbours, = is a name.


@dataclass(frozen=True)
class Span:
    """The plain text of a cell. Where columns are aligned, it stands from `left` up to `right`."""

    text: str
    left: int = 0
    right: int = 0


def delimiter_of(header: str) -> str:
    """What sets cells apart, if this line is the header.

    >>> delimiter_of("State | 0 | 1"), delimiter_of("q  δ(q,0)  δ(q,1)")
    ('|', ' ')
    """
    header = re.sub("[│┃║]", "|", header)
    bare = re.sub(r"\([^()]++\)|\{[^{}]++\}", "x", re.sub(QUOTED, "x", header))
    if first := re.match(rf"\s*+(?:{CORNER})?[ ]*+([|;,])", header):
        return SPACES if ONE_BAR.fullmatch(bare) else first[1]
    if re.match(rf"\s*+{CORNER}\t", header) and not re.search(r"\s\|", header):
        return "\t"
    if re.match(r"\s*δ +\S", bare) and "\t" not in bare:
        return SPACES
    return next((delimiter for delimiter in "|\t;," if delimiter in bare), SPACES)


@lru_cache(maxsize=64)  # A line is cut both as an arrow and as a row.
def cells(line: Line, delimiter: str) -> list[Span]:
    """The cells of a line. A set is one cell, even where no quotes are around it.

    >>> [cell.text for cell in cells(Line(1, "-> p   {p, q}  -"), SPACES)]
    ['-> p', '{p, q}', '-']
    """
    if line.cells:
        return [Span(plain(text)) for text in line.cells]
    if delimiter == SPACES:
        return _aligned(line.text.expandtabs())
    boxed = line.text if '"' in line.text else re.sub("[│┃║]", "|", line.text)
    return [
        Span(plain(text)) for text in (between_pipes(boxed) if delimiter == "|" else separated(line.text, delimiter))
    ]


def _opened(text: str) -> int:
    """How many more brackets the text opens than it closes."""
    bare = re.sub(QUOTED, "", text)
    return sum(map(bare.count, "{[")) - sum(map(bare.count, "}]"))


def _aligned(text: str) -> list[Span]:
    """Spaces set cells apart, except in quotes, sets and phrases, after commas and first marks, and around = or ∪."""
    spans: list[tuple[int, int]] = []
    depth = at = 0
    continues = False
    while word := _WORD.search(text, at):
        word = _PHRASE.match(text, word.start()) or word
        at = word.end()
        if word[0] in ("|", "│") and not depth:
            continue
        infix = bool(spans) and bool(_INFIX.match(text, word.start()))
        if continues or infix or (len(spans) > 1 and _ASIDE.match(text, word.start() - 2)):
            spans[-1] = spans[-1][0], at
        else:
            spans.append(word.span())
        depth = max(0, depth + _opened(word[0]))
        leads = len(spans) == 1 and re.fullmatch(rf"(?:{SIGN}|{IN_BRACKETS}){{1,3}}", plain(word[0]))
        continues = bool(depth or infix or leads or (word[0].endswith(",") and len(word[0]) > 1))
    return [Span(plain(text[left:right]), left, right) for left, right in spans]
