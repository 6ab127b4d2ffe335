"""Markup comes off here, for tables and expressions alike: the blocks of a page, and then a piece of its text."""

import html
import re
from dataclasses import dataclass
from functools import lru_cache

from ...notation.names import QUOTED
from .document import Line

MAX_MARKDOWN = 100_000  # Characters in which blocks are looked for. A table that has begun goes on past them.
MAX_PIECE = 5000  # Characters of a cell or a line that may be LaTeX.
_RULE = re.compile(r"[\s|:+=_~\-\u2500-\u257f]*")
_PIPES = re.compile(r"(?<!\\)\|")
_UNMARKED = re.compile(r"[A-Za-z0-9{},∅δε→>-]*")
_MATHS = r"(?<!\\)\$[^$,}][^$]*+(?<!\\)\$|\\\(.{1,200}?\\\)"


@dataclass(frozen=True)
class Page:
    lines: list[Line]  # Those that may say something. A row of a Markdown or LaTeX table has its cells.
    fences: list[str]  # What each holds. Its lines are among the others too.


def page(text: str) -> Page:
    lines = [Line(number, line) for number, line in enumerate(text.split("\n"), 1)]
    fences = _markdown(lines) if re.search(r"```|~~~|\| ?:?-|-:? ?\|", text[:MAX_MARKDOWN]) else []
    if re.search(r"\\begin\{", text):
        from . import latex

        lines = list(latex.lines("\n".join(line.text for line in lines)))
    return Page([line for line in lines if not _is_blank(line)], fences)


def _is_blank(line: Line) -> bool:
    """An empty row, a rule, or what only opens or closes a formula."""
    if line.cells:
        return not any(map(plain, line.cells))
    is_rule = _RULE.fullmatch(line.text) and re.search(r"--|==|__|─|━|═|\|:?-", line.text)
    return bool(is_rule or re.fullmatch(r"[\s|,;]*+|\s*+(?:\$\$|\\[\[\]])\s*+", line.text))


def _markdown(lines: list[Line]) -> list[str]:
    """Give the rows of tables their cells, blank the lines that open and close fences, and return what those hold.

    Only these two kinds of block are asked for, as `* q` is a row and no list.
    """
    from markdown_it import MarkdownIt

    head = "\n".join(line.text for line in lines)[:MAX_MARKDOWN]
    fences = []
    for token in MarkdownIt("zero").enable(["table", "fence"]).disable("inline").parse(head):
        first, last = token.map or (0, 0)
        if token.type == "fence":
            fences.append(token.content)
            for i in {first, last - 1}:
                lines[i] = Line(i + 1, "") if lines[i].text.lstrip().startswith(token.markup) else lines[i]
        while token.type == "table_open" and first < len(lines) and "|" in lines[first].text and not lines[first].cells:
            text = lines[first].text  # The library would drop a cell that is beyond the header's.
            is_rule = _is_blank(lines[first])
            lines[first] = Line(first + 1, "") if is_rule else Line(first + 1, text, between_pipes(text))
            first += 1
    return fences


def between_pipes(text: str) -> tuple[str, ...]:
    """The cells of a row, less Markdown's emphasis and escapes."""
    cells = [cell.strip() for cell in _PIPES.split(text.strip().removeprefix("|"))]
    cells = [re.sub(r"^(__?)([^_\\]+)\1$", r"\2", cell) for cell in (cells if cells[-1] else cells[:-1])]
    return tuple(re.sub(rf"{_MATHS}|\\([!-/:-@\[-`{{-~])", lambda found: found[1] or found[0], cell) for cell in cells)


def is_latex(text: str) -> bool:
    if len(text) > MAX_PIECE:
        return False
    if re.search(rf"{_MATHS}|[_^]\{{", text):
        return True
    if not (commands := re.findall(r"(?<!\\)\\([a-zA-Z]{2,})", text)):
        return False
    from . import latex

    return any(map(latex.is_known, commands))


@lru_cache(maxsize=4096)
def without_latex(text: str) -> str:
    from . import latex

    return latex.shown(text)


def plain(cell: str) -> str:
    """A cell or a sentence as a reader would see it. Quoted text is left alone."""
    if _UNMARKED.fullmatch(cell):
        return cell
    pieces = re.split(f"({QUOTED})", re.sub(r"^(\*\*|`)([^*`]+)\1$", r"\2", cell.strip()))
    pieces[::2] = map(_unquoted, pieces[::2])
    return "".join(pieces).strip()


def _unquoted(text: str) -> str:
    text = without_html(re.sub(r"(\*\*|`)([^*`]+)\1", r"\2", text))
    if is_latex(text) or (re.search(r"\\[{O]", text) and len(text) <= MAX_PIECE):
        text = without_latex(text)
    return re.sub(r"\s+", " ", text)


def without_html(text: str) -> str:
    """Also less the characters that have no width."""
    text = re.sub(r"(?i)</?(?:b|i|u|em|strong|code|sub|sup)>", "", re.sub(r"(?i)<br ?/?>", " ", text))
    text = re.sub(r"&#?\w{1,12};", lambda entity: html.unescape(entity[0]), text)
    return re.sub("[\u200b-\u200d\u2060\ufe0f\ufeff]", "", text)
