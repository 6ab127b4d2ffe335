"""The markup within a line or a cell: Markdown's emphasis and code spans, HTML's tags and entities, and LaTeX."""

import html
import re
from functools import lru_cache

from ..notation.names import QUOTED, raised

ONE_BAR = re.compile(
    r"[^|,;\t]*\| *+[^\s|,;](?>(?: ++(?:[^\s|,;]|eps\w*))+) *+"
)  # δ | 0  1, whose columns are aligned.
_PIPES = re.compile(r"(?<!\\)\|")
_UNMARKED = re.compile(r"[A-Za-z0-9{},∅δε→>-]*")
_MATHS = r"(?<!\\)\$[^$,}][^$]*+(?<!\\)\$|\\\((?:[^\\]|\\[^(])+?\\\)"  # $q_0$ or \(q_0\)
_BOLD_OR_CODE = re.compile(r"(\*\*|`)(.+?)\1")  # **q** or `q`
_TAG = re.compile(
    r"(?i)</?(?:b|i|u|em|strong|code|sub|tt|kbd|mark|span|font|center|div|pre|small|big)(?: [^<>]{0,99})?>"
)
_EMPHASIS = re.compile(  # **q**, _q_, <u>q</u> or \textbf{q}
    r"\*\*|\b_\w+_\b|<(?:b|i|u|em|strong|mark|span|font)\b|\\\w*(?:bf|it|emph|underline|color|box|circle|bm)"
)


@lru_cache(maxsize=4096)  # Each stage of reading asks for it.
def plain(text: str) -> str:
    r"""A cell or a sentence as a reader would see it. Text in double quotes is left alone.

    >>> plain("**q<sub>0</sub>**"), plain("`* r`"), plain(r"$\to q_{1}$")
    ('q0', '* r', '→q1')
    """
    if _UNMARKED.fullmatch(text):
        return text
    pieces = re.split(f"({QUOTED})", re.sub(r"^(\*\*|`)([^*`]+)\1$", r"\2", text.strip()))
    pieces[::2] = map(_without_markup, pieces[::2])
    return "".join(pieces).strip()


def _without_markup(text: str) -> str:
    text = without_html(_BOLD_OR_CODE.sub(r"\2", _BOLD_OR_CODE.sub(r"\2", text)))  # One may hold the other.
    if is_latex(text) or re.search(r"\\[{O#%]", text):
        text = without_latex(text)
    return re.sub(r"\s+", " ", text)


def has_emphasis(text: str) -> bool:
    """Whether some of a text is bold, underlined, boxed or coloured, which may be meant as a mark."""
    return bool(_EMPHASIS.search(text))


def between_pipes(text: str) -> tuple[str, ...]:
    r"""The cells of a row, without Markdown's underscores and escapes.

    >>> between_pipes(r"| \*q | __r__ |")
    ('*q', 'r')
    """
    cells = [cell.strip() for cell in _PIPES.split(text.strip().removeprefix("|"))]
    cells = [re.sub(r"^(__?)([^_\\]+)\1$", r"\2", cell) for cell in (cells if cells[-1] else cells[:-1])]
    return tuple(re.sub(rf"{_MATHS}|\\([!-/:-@\[-`{{-~])", lambda found: found[1] or found[0], cell) for cell in cells)


def is_latex(text: str) -> bool:
    """Whether a text has a formula, a subscript in braces, or a command that is known."""
    if re.search(rf"{_MATHS}|[_^]\{{", text):
        return True
    if not (commands := re.findall(r"(?<!\\)\\([a-zA-Z]{2,})", text)):
        return False
    from . import latex

    return any(map(latex.is_known, commands))


@lru_cache(maxsize=4096)
def without_latex(text: str) -> str:
    """What a piece of LaTeX shows. The parser is loaded only now."""
    from . import latex

    return latex.shown(text)


def without_html(text: str) -> str:
    """A text without its tags, its entities, and the characters that have no width.

    >>> without_html("(0&#124;1)<sup>*</sup>0<sup>2</sup>")
    '(0|1)*0²'
    """
    text = _TAG.sub("", re.sub(r"(?i)<br ?/?>", " ", text))
    text = re.sub(r"&#?\w{1,12};", lambda entity: html.unescape(entity[0]), text)
    text = re.sub(r"(?i)<sup>\\?([^<]{0,99})</sup>", lambda power: raised(power[1]), text)
    return re.sub("[\u200b-\u200d\u2060\ufe0f\ufeff]", "", text)
