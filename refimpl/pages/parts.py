"""The part of a page that is set apart as the answer: by BEGIN ANSWER and END ANSWER, or by a fence."""

import re

from ..formats import files
from ..messages import InputError
from . import page

_MARKER = re.compile(r"(?i)\W*+(BEGIN|END) ANSWER\W*+")  # Bare, or as a comment of any kind.
_FENCE = re.compile(r"(?m)^ *+(?:```|~~~)")
_DEFINITION = re.compile(r"\s*+\\(?:(?:re)?newcommand\*?|def) ?\{?(\\[a-zA-Z]+)")


def has_a_fence(text: str) -> bool:
    return bool(_FENCE.search(text))


def answer_block(text: str) -> str:
    r"""What stands between BEGIN ANSWER and END ANSWER, on its own lines; or, without those two, all of the text.

    A LaTeX command that the block uses keeps its definition.

    >>> answer_block("Q1\n% BEGIN ANSWER\na*\n% END ANSWER\nb*")
    '\n\na*\n\n'
    """
    lines = text.split("\n")
    markers = [(i, found[1].upper()) for i, found in enumerate(map(_MARKER.fullmatch, lines)) if found]
    kinds = [kind for _, kind in markers]
    if set(kinds) != {"BEGIN", "END"}:
        return text
    if kinds != ["BEGIN", "END"]:
        cause = "a page has one line BEGIN ANSWER, and below it one line END ANSWER"
        raise InputError(cause, "keep just the pair around your answer", place=f"line {markers[-1][0] + 1}")
    (begin, _), (end, _) = markers
    block = "\n".join(lines[begin + 1 : end])
    if not block.strip():
        raise InputError("nothing stands below BEGIN ANSWER", "put the answer there", place=f"line {begin + 1}")
    commands = set(re.findall(r"\\[a-zA-Z]+", block))

    def is_kept(i: int) -> bool:
        defined = _DEFINITION.match(lines[i])
        return begin < i < end or bool(defined and defined[1] in commands)

    return "\n".join(line if is_kept(i) else "" for i, line in enumerate(lines))


def fenced_file(text: str) -> str | None:
    """What a Markdown fence holds, on its own lines, if that is JSON or another format that shows what it is."""
    if not has_a_fence(text):
        return None
    shown = page.shown(text)
    held = [fence for fence in shown.fences if files.by_content(fence) and not re.fullmatch(r"\s*\d+\s*", fence)]
    if not held or any(line.cells for line in shown.lines):
        return None
    if len(set(held)) > 1:
        raise InputError("two fences each hold an automaton", "keep just your answer")
    return "\n" * text.count("\n", 0, max(0, text.find(held[0]))) + held[0]
