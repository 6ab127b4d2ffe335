"""δ as a relation: `Δ = {((q0, a), q1), …}` or `Δ = {(q0, a, q1), …}`, over any number of lines."""

import re
from collections import Counter
from collections.abc import Iterator

from ...messages import InputError
from ...notation.names import QUOTED, quote
from .. import remarks
from ..line import Line
from .statements import Statement, as_sentence
from .vocabulary import NO_REMARK, split_list

_HEAD = re.compile(r"(?<!\w)(?P<name>(?:[δΔ∆]|[dD]elta)[′']?(?:_?[DN])?) ?= ?(?P<set>\{)")
_MAY_HAVE_ONE = re.compile(r"(?:[δΔ∆]|[dD]elta)[^=(]{0,20}=[^{]{0,20}\{")  # The same, with any markup still there.
_JOINTS = re.compile(r"^[-*•,;. ]*+(?:and )?|(?<![,;. ])[,;. ]*+(?:\b(?:and|where) ?)?$")  # To what is beside the set.
_GOES_ON = re.compile(r"\s*(?:[∪∩∖]|[-−+\\Uu] ?\{ ?\()")  # An operation on sets, after a set of moves.
_FORMS = "write each move as (p, a, q) or ((p, a), q), with commas between"


def separate(lines: list[Line]) -> tuple[list[Statement], list[Line]]:
    """The moves of each relation on a page, and all else that the page has. There, any set may run over lines.

    >>> found, others = separate([Line(1, "s = p, Δ = {(p, a, p),"), Line(2, "((p, b), q)}")])
    >>> [(s.key, s.label, s.value) for s in found if s.kind == "move"], [line.text for line in others]
    ([('p', 'a', 'p'), ('p', 'b', 'q')], ['s = p'])
    """
    if not any(_MAY_HAVE_ONE.search(line.text) for line in lines):
        return [], lines
    statements: list[Statement] = []
    others: list[Line] = []
    has_one = False
    for first, *later in _sentences(lines):
        parts = [remarks.split(line.text, NO_REMARK) for line in (first, *later)]
        whole = Line(first.number, as_sentence(" ".join(text for text, _ in parts)))
        head = _HEAD.search(whole.text)
        if not head and not later:
            others.append(first)
            continue
        statements += [Statement(line, "header", "", "") for line in later]
        for line, (_, said) in zip((first, *later), parts, strict=True):
            others += [Line(line.number, remark, is_remark=True) for remark in said]
        if not head:
            others.append(whole)
            continue
        has_one = True
        end = _end_of_set(whole, head)
        statements += [Statement(first, "header", "", ""), *_moves(whole, head["name"], whole.text[head.end() : end])]
        if _GOES_ON.match(whole.text, end + 1):
            cause = f"{head['name']} is made from several sets"
            raise InputError(cause, "list all its moves in one pair of braces", place=f"line {first.number}")
        beside = [_JOINTS.sub("", text) for text in (whole.text[: head.start()], whole.text[end + 1 :])]
        others += [Line(first.number, text) for text in beside if text]
    return (statements, others) if has_one else ([], lines)


def _braces(text: str, start: int = 0) -> Iterator[tuple[int, int]]:
    """The place of each brace that is not in quotes, with 1 if it opens and -1 if it closes."""
    for found in re.compile(rf"{QUOTED}|[{{}}]").finditer(text, start):
        if found[0] in "{}":
            yield found.start(), 1 if found[0] == "{" else -1


def _sentences(lines: list[Line]) -> list[list[Line]]:
    """The lines in groups. An equation goes on while a set is open, or if the next line begins with an operation."""
    groups: list[list[Line]] = []
    depth = 0
    is_an_equation = False
    for line in lines:
        goes_on = is_an_equation and (depth > 0 or _GOES_ON.match(as_sentence(line.text)))
        if not goes_on:
            groups.append([])
            depth = 0
            is_an_equation = "=" in line.text
        groups[-1].append(line)
        if is_an_equation:
            depth += sum(step for _, step in _braces(line.text))
    return groups


def _end_of_set(line: Line, head: re.Match[str]) -> int:
    depth = 0
    for place, step in _braces(line.text, head.start("set")):
        depth += step
        if depth == 0:
            return place
    raise InputError(f"the set {head['name']} does not close", "add the closing brace", place=f"line {line.number}")


def _moves(line: Line, name: str, members: str) -> list[Statement]:
    triples = [_triple(member, name, line) for member in split_list(members, ",;") if member]
    targets = Counter((q, a) for q, a, _ in triples)
    return [Statement(line, "move", q, r, a, is_partial=targets[q, a] > 1, function=name) for q, a, r in triples]


def _triple(member: str, name: str, line: Line) -> tuple[str, str, str]:
    parts = _parts(member)
    if len(parts) == 2:
        parts = [*_parts(parts[0]), parts[1]]
    if len(parts) != 3 or not all(parts):
        raise InputError(
            f"{quote(member[:60])} is in the set {name}, but is no move", _FORMS, place=f"line {line.number}"
        )
    q, a, r = parts
    return q, a, r


def _parts(text: str) -> list[str]:
    """The parts of one tuple; or nothing, if the text is anything else, such as two tuples with no comma between."""
    is_a_tuple = text.startswith("(") and text.endswith(")") and not re.search(r"\) ?\(", text)
    return split_list(text[1:-1], ",") if is_a_tuple and len(split_list(text, ", ")) == 1 else []
