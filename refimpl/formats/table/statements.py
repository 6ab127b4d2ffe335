"""The lines that declare something: `F = {q2}`, `Start state: p`, `q is accepting`, `A = {q0}`, `δ(q,a) = r`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from ...notation.names import QUOTED
from ..reading.document import Line
from ..reading.markup import plain
from .vocabulary import ACCEPT_SIGN, ACCEPT_WORD, START_SIGN, START_WORD, is_set, split_list

_ROLE = rf"(?:{START_WORD}|{ACCEPT_WORD})(?: ?/ ?(?:{ACCEPT_WORD}))?"
_STATES = r"(?: states?(?:\(s\))?)"
_HEAD = re.compile(
    rf"""(?: ^ | [,;.]\ ?(?:and\ )? | \ and\  | \ (?=[δΔ]) )
    (?: (?:δ|Δ|delta)[′']?_?[DN]?\ ?\( (?P<cell> (?>(?:[^()=]|\([^()=]*+\))+) ) \)\ ?(?:=|:|->|→)
      | (?i: (?:the\ )?(?:only\ |set\ of\ |[dn]fa\ )?
          (?P<words> {_ROLE.replace(" ", "[ ]")}{_STATES.replace(" ", "[ ]")}?
            | states | (?:input\ )?alphabet | (?:input\ )?symbols )
          (?:\ \(?(?:F|q0|s)[′']?\)?(?=\ ?[:=]))? (?:\ ?[:=]|\ (?:is|are)\b:?) )
      | (?!δ\ ) (?P<letter> [\w′']++ )
        \ ?(?:=|:(?=\ ?[{{\[∅])|:(?<=F:)|\ (?:stands\ for|represents|denotes|means)\b) )\ ?""",
    re.VERBOSE,
)
_SUBJECT_FIRST = re.compile(
    rf"(?i)(?:states? )?(?P<value>.{{1,500}}?) (?:is|are) (?:both )?(?:the |an? )?(?:only )?"
    rf"(?P<words>{_ROLE}{_STATES}?(?: and (?:also )?(?:the |an? )?(?:only )?{_ROLE}{_STATES}?)?)(?:$|,? and |[,;.] )"
)
_MEANS = r"['\"]? ?(?:[=:]|means|marks|denotes|indicates|is|for)? ?(?:the |an? )?"
_KEY = re.compile(
    rf"(?i)(?:key|legend|note)?:? ?\(?(?:['\"]?(?:(?:{START_SIGN}){_MEANS}(?:{START_WORD})|(?:{ACCEPT_SIGN}){_MEANS}"
    rf"(?:{ACCEPT_WORD})){_STATES}?(?:[,;.]? (?:and )?)?){{1,2}}\)?"
)
_DECORATION = re.compile(  # Excel's hint, and the count under our own tables.
    r"""\s*+"?sep=."?\s*+|\W{0,9}[\d,]++ of \S++ subsets? (?:is|are) reachable\W*+"""
)
_NAME = re.compile(rf"{QUOTED}|[\w′'.-]+|\([^()]*\)")
_MAY_DECLARE = re.compile(
    rf"[=:]|{START_WORD}|{ACCEPT_WORD}| (?:is|are|for|represents|denotes|means) |[δΔ].?\(", re.IGNORECASE
)


@dataclass(frozen=True)
class Statement:
    """`kind` is start, accept, states, alphabet, move or letter. A move is δ(key, label) = value.

    What a letter declares depends on the table: `F = {q2}` is a legend if a row is called F.
    """

    line: Line
    kind: str
    key: str
    value: str
    label: str = ""


def separate(lines: list[Line]) -> tuple[list[Statement], list[Line]]:
    """What the lines declare, and the lines that declare nothing. A key to the usual marks is dropped."""
    statements: list[Statement] = []
    others: list[Line] = []
    for line in lines:
        if _DECORATION.fullmatch(line.text):
            continue
        if not _MAY_DECLARE.search(line.text):
            others.append(line)
            continue
        text = _sentence(line.text)
        if _KEY.fullmatch(text) and re.search(r"[=:(]| (?:means|marks|denotes|indicates|is|for) | state", text):
            continue
        found = _statements(line, re.sub(r"(?i)^(?:(?:[-*•#]+|\d\.|where|let|with|so|note:) )+", "", text))
        if found and all(map(_is_well_formed, found)):
            statements += found
        else:
            others.append(line)
    return statements, others


def _sentence(text: str) -> str:
    """The line, less what a spreadsheet or a Markdown table has put around it."""
    text = text.strip(" \t,;|&")
    if re.fullmatch(r'"[^"]*"', text):
        text = text[1:-1]
    text = plain(text.removesuffix("\\\\").replace("&=", "="))
    text = re.sub(r"(?<=\)),? (?:where|with)\b[^=]*+$", "", text)
    return re.sub(r'^"?([^:"]*):"? ?[,;|] ?"?([^"]*)"?$', r"\1: \2", text).rstrip(". ")


def _statements(line: Line, text: str) -> list[Statement]:
    found: list[Statement] = []
    at = 0
    while (clause := _SUBJECT_FIRST.match(text, at)) and not re.search(r"(?i)\bstates?\b|[=:]", clause["value"]):
        found += [Statement(line, kind, "", clause["value"]) for kind in _kinds(clause["words"])]
        at = clause.end()
    text = text[at:]
    heads = list(_HEAD.finditer(text))
    if text and not (heads and heads[0].start() == 0):
        return []
    ends = [head.start() for head in heads[1:]] + [len(text)]
    for head, end in zip(heads, ends, strict=False):
        found += _declared(line, head, text[head.end() : end])
    return found


def _kinds(words: str) -> list[str]:
    patterns = {"start": START_WORD, "accept": ACCEPT_WORD, "alphabet": "alphabet|symbols", "states": "^states"}
    return [kind for kind, pattern in patterns.items() if re.search(f"(?i){pattern}", words)]


def _declared(line: Line, head: re.Match[str], value: str) -> Iterator[Statement]:
    value = value.strip()
    if head["cell"]:
        q, *labels = split_list(head["cell"], ",")
        yield Statement(line, "move", q, value, labels[0] if len(labels) == 1 else "")
    elif head["words"]:
        yield from (Statement(line, kind, "", split_list(value, "=")[-1]) for kind in _kinds(head["words"]))
    elif value.startswith("(") and len(parts := split_list(value[1:-1], ",")) == 5:
        Q, Sigma, _, q0, F = parts  # A part that is only a letter is declared elsewhere.
        written = {"states": Q, "alphabet": Sigma, "accept": F}
        yield from (Statement(line, kind, "", part) for kind, part in written.items() if is_set(part))
        yield Statement(line, "tuple", "", q0)
    else:
        yield Statement(line, "letter", head["letter"], split_list(value, "=")[-1])


def items(value: str) -> list[str]:
    """The members of `{p, q}`, `p, q and r` or `p q`."""
    inside = value[1:-1] if is_set(value) else value
    return [item for item in split_list(inside, ",; ") if item and item not in ("and", "&")]


def _is_well_formed(statement: Statement) -> bool:
    """A row such as `A = {q0}  B  A` or `start: A  B  A` begins like a statement, and is none."""
    value = statement.value
    if statement.kind == "move":
        return bool(statement.label) and len(split_list(value, "=")) == 1 and bool(value)
    if is_set(value):
        return True
    members = items(value)
    if statement.kind == "start" and len(members) > 1 and not re.search(", | and ", value):
        return False
    if statement.kind == "letter" and len(members) > 1 and not re.match("F|Q|Σ", statement.key):
        return False
    return all(map(is_set, members)) or all(map(_NAME.fullmatch, members))
