"""From the text of a file to the lines that its page shows: comments and rules go, and table rows get their cells."""

import re
from dataclasses import dataclass, replace
from functools import lru_cache

from ..messages import InputError, Message
from .line import Line
from .markup import ONE_BAR, between_pipes, plain

_HIDDEN = re.compile(
    r"""(?P<name> "(?>(?:\\.|[^"\\\n])*)" )
    | <!--(?s:.*?)(?:-->|\Z) | ^\[[^\]\n]{0,20}\]:\ (?:\#|<>).*           # Markdown's comments: [//]: # (why)
    | ^%(?![,;\t]).* | ^[ \t]++%(?!\ \ ).*                                # LaTeX's, but not a row for the state %.
    | (?<!~)~~(?=[^\s~])[^~\n]++~~ | <(?P<tag>del|s|strike)>.{0,999}?</(?P=tag)>    # What is struck out.""",
    re.VERBOSE | re.MULTILINE,
)
_QUOTED_PARAGRAPH = re.compile(
    r"(?:\A|(?<=\n\n))(?>(?:>(?:[ \t].*)?(?:\n|\Z)){2,})(?=\n|\Z)"
)  # All its lines begin with >.
_QUOTE_SIGN = re.compile(r"(?m)^ *> ?")
_HAS_MARKDOWN_BLOCKS = re.compile(r"```|~~~|\| ?:?-|-:? ?\|")  # A fence, or the rule under a table's header.
_IS_LATEX = re.compile(r"\\begin\{|(?<!\\)\\(?:(?:re)?newcommand|def|item|iffalse|verb)\b")
_RULE = re.compile(r"[\s|:+=_~\-\u2500-\u257f]*")  # ------+----
_NO_TEXT = re.compile(r"[\s|,;]*+|\s*+(?:\$\$|\\[\[\]])\s*+")  # An empty row, or the $$ around a formula.


@dataclass(frozen=True)
class Page:
    """The lines that show something, and the text of each fenced block. Fenced lines are among the lines too."""

    lines: list[Line]
    fences: list[str]
    fault: Message | None = None  # Why it is not read as LaTeX, though it has some.


@lru_cache(maxsize=2)  # A page is parsed once, however many readings of it are tried.
def shown(text: str) -> Page:
    """What a reader of this plain text, Markdown or LaTeX would see.

    >>> [line.text for line in shown("<!-- 0*1 -->\\n% 0*\\n~~00~~\\n0*10*").lines]
    ['0*10*']
    """
    text = _HIDDEN.sub(lambda found: found["name"] or "\n" * found[0].count("\n"), text)
    text = _QUOTED_PARAGRAPH.sub(lambda quote: _QUOTE_SIGN.sub("", quote[0]), text)
    lines = [Line(number, line) for number, line in enumerate(text.split("\n"), 1)]
    fences = _mark_blocks(lines) if _HAS_MARKDOWN_BLOCKS.search(text) else []
    fault = None
    if _IS_LATEX.search(re.sub(r"(?<!`)`[^`\n]++`", "", text)):  # Markdown may quote a command.
        try:
            lines = _as_latex(lines)
        except InputError as error:
            if "\\end{" in text:
                raise
            fault = error.message  # It may only speak of LaTeX.
    return Page([line for line in lines if not _is_blank(line)], fences, fault)


def _as_latex(lines: list[Line]) -> list[Line]:
    from . import latex

    in_markdown = {(line.number, line.text): line for line in lines}
    from_latex = latex.lines("\n".join(line.text for line in lines))
    found = [in_markdown.get((line.number, line.text), line) for line in from_latex]
    return [line for line in found if line.cells or plain(line.text)]


def _is_blank(line: Line) -> bool:
    """Whether a line has no text: it is empty, or is a rule."""
    if line.cells:
        return not any(map(plain, line.cells))
    is_rule = _RULE.fullmatch(line.text) and re.search(r"--|==|__|─|━|═|\|:?-", line.text)
    return bool(is_rule or _NO_TEXT.fullmatch(line.text))


def _mark_blocks(lines: list[Line]) -> list[str]:
    """Mark the lines of Markdown's tables and fences, in place, and return the text of each fence.

    Lists are not looked for, as `* q` is a row.
    """
    from markdown_it import MarkdownIt

    text = "\n".join(line.text for line in lines)
    fences = []
    for token in MarkdownIt("zero").enable(["table", "fence", "blockquote"]).disable("inline").parse(text):
        if token.type not in ("fence", "table_open") or not token.map:
            continue
        first, end = token.map
        for i in range(first, end):
            unquoted = re.sub(rf"^(?: *> ?){{{token.level}}}", "", lines[i].text)
            lines[i] = replace(lines[i], text=unquoted, is_fenced=token.type == "fence")
        if token.type == "fence":
            fences.append(token.content)
            for i in {first, end - 1}:
                if lines[i].text.lstrip().startswith(token.markup):
                    lines[i] = Line(i + 1, "")
        elif not ONE_BAR.fullmatch(lines[first].text):
            _mark_rows(lines, first)
    return fences


def _mark_rows(lines: list[Line], header: int) -> None:
    """Give each row of a table its cells. The library would drop a cell that is beyond the header's last."""
    for i in range(header, len(lines)):
        line = lines[i]
        if "|" not in line.text or line.cells:
            return
        lines[i] = Line(i + 1, "") if _is_blank(line) else Line(i + 1, line.text, between_pipes(line.text), header + 1)
