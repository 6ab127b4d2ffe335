"""The part of a page that is set apart as the answer: by BEGIN ANSWER and END ANSWER, or by a fence."""

import re
from itertools import pairwise

from ..formats import files
from ..formats.reading.document import LIKE_A_MARKER
from ..messages import InputError, Message, Warn
from . import account, page
from .line import Line

Markers = list[tuple[int, str]]  # The index of each line, with BEGIN or END.
_MARKER = re.compile(r"(?i)\W*+(BEGIN|END) ANSWER\W*+")  # Bare, or as a comment of any kind.
_OLD_SAMPLE = "ab-p{p,q}p*q--"  # Without spaces, and without the > of its arrow or of a quotation.
_OLD_SHEET = re.compile(r"table\W+like\W+this|marks\W+the\W+start\W+state")
_PROSE = re.compile(r"[a-z]{2} [a-zA-Z]{2}")
_FENCE = re.compile(r"(?m)^ *+(?:```|~~~)")
_DEFINITION = re.compile(r"\s*+\\(?:(?:re)?newcommand\*?|def) ?\{?(\\[a-zA-Z]+)")


def has_a_fence(text: str) -> bool:
    return bool(_FENCE.search(text))


def answer_block(text: str, warn: Warn) -> str | None:
    r"""What stands between BEGIN ANSWER and END ANSWER, on its own lines; or None, without those two.

    A LaTeX command that the block uses keeps its definition.

    >>> answer_block("Q1\n% BEGIN ANSWER\na*\n% END ANSWER\nb*", print)
    '\n\na*\n\n'
    """
    lines = text.split("\n")
    markers = [(i, found[1].upper()) for i, found in enumerate(map(_MARKER.fullmatch, lines)) if found]
    markers = _without_the_old_sample(markers, lines)
    kinds = [kind for _, kind in markers]
    if set(kinds) != {"BEGIN", "END"}:
        if fault := _fault_of(markers, lines):
            warn(fault)
        return None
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


def _without_the_old_sample(markers: Markers, lines: list[str]) -> Markers:
    """The markers, less those of the sample on the sheet that version 1.1.0 gave out, which is nobody's answer.

    The same table is someone's own if the rest of the page is just prose, and is not that sheet's.
    """
    for first, second in pairwise(markers):
        (begin, _), (end, _) = first, second
        if re.sub(r"[\s>\\]", "", "".join(lines[begin + 1 : end])) != _OLD_SAMPLE:
            continue
        others = [marker for marker in markers if marker not in (first, second)]
        outside = lines[:begin] + lines[end + 1 :]
        has_notation = any(account.is_telling(Line(0, line)) and not _PROSE.search(line) for line in outside)
        if not (others or has_notation or _OLD_SHEET.search(" ".join(outside))):
            break
        if {kind for _, kind in others} == {"BEGIN", "END"}:
            return others
        below = _fault_of(others, [""] * (end + 1) + lines[end + 1 :])
        cause = "this block holds the sheet's sample, and no answer"
        raise InputError(below or Message(cause, ("replace the sample with your answer",), f"line {begin + 1}"))
    return markers


def _fault_of(markers: Markers, lines: list[str]) -> Message | None:
    """Why a page that speaks of the markers has no pair of them."""
    fix = "write BEGIN ANSWER above your answer and END ANSWER below it, each alone on its line"
    if markers:
        i, kind = markers[-1]
        cause = f"{'END' if kind == 'BEGIN' else 'BEGIN'} ANSWER is missing, or is not alone on its line"
    elif mentions := [i for i, line in enumerate(lines) if LIKE_A_MARKER.search(line)]:
        i = mentions[-1]
        cause = "the line BEGIN ANSWER and the line END ANSWER are missing, as this line does not count as either"
    else:
        return None
    return Message(cause, (fix,), f"line {i + 1}", kind="marker")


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
