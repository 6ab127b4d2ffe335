"""The lines that declare something: `F = {q2}`, `Start state: p`, `q is accepting`, `A = {q0}`, `δ(q,a) = r`."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, replace

from ...formats.table.reading import COUNT_OF_SUBSETS
from ...notation.names import QUOTED
from .. import remarks
from ..line import Line
from ..markup import plain
from .vocabulary import ACCEPT_WORD, ITALIC, MARK_IN_BRACKETS, NO_REMARK, START_WORD, is_set, split_list, split_marks

_ROLE = rf"(?:{START_WORD}|{ACCEPT_WORD})(?: ?/ ?(?:{ACCEPT_WORD}))?"  # start, final, start/accept
_STATES = r"(?: states?(?:\(s\))?)"
_HEAD = re.compile(  # What stands before the value: `δ(q,a) =`, `The start state is` or `F =`.
    rf"""(?: ^ | [,;.]\ ?(?:(?:and|with|where)\ )? | \ (?:and|with|where|&)\  | \ (?=(?:[δΔd]|delta)[′']?\() )
    (?: (?:δ|Δ|delta|d)(?P<prime>[′']?_?[DN]?)\ ?\( (?P<cell> (?>(?:[^()=]|\([^()=]*+\))+) ) \)\ ?(?:=|:|->|→)
      | (?i: (?:the\ |its\ |my\ )?(?:only\ |set\ of\ |[dn]fa\ )?
          (?P<words> {_ROLE.replace(" ", "[ ]")}{_STATES.replace(" ", "[ ]")}?
            | states | (?:input\ )?alphabet | (?:input\ )?symbols )
          (?:\ \(?(?:F|q0|s)[′']?\)?(?=\ ?[:=]))?
          (?: \ ?[:=] | \ (?:is|are)\b:? | (?:(?<=state)|(?<=states))\ [-–—](?=\ \S)
            | (?<=state)(?=\ [^\s,;]+(?:[,;]|\ and|$)) ) )
      | (?!δ\ ) (?P<letter> [\w′']++ )
        \ ?(?:=|:(?=\ ?[{{\[∅])|:(?<=F:)|\ (?:stands\ for|represents|denotes|means)\b) )\ ?""",
    re.VERBOSE,
)
_SUBJECT_FIRST = re.compile(  # q0 is both the start state and the only accepting state
    rf"(?i)(?:states? )?(?P<value>.{{1,500}}?) (?:is|are) (?P<words>(?:both )?(?:the |an? )?(?:only )?"
    rf"{_ROLE}{_STATES}?(?: and (?:is )?(?:also )?(?:the |an? )?(?:only )?{_ROLE}{_STATES}?)?)(?:$|,? and |[,;.] )"
)
_WITH_NO_COLON = re.compile(rf"(?i)^({_ROLE}{_STATES}?) (?=\S+(?:, \S+)*$)")  # accept q1, q2
_OPENING = re.compile(r"(?i)^(?:(?:[-*•#>]+|\(?\d[.)]|where|let|with|so|here|and|note:|answer:|transitions:) )+")
_CLOSING = re.compile(r",? and(?: (?:δ|the transition)[^=]*)?$|(?<=\)),? (?:where|with)\b[^=]*+$")  # , and δ is below
_LEAD_IN = re.compile(rf"(?i).{{1,200}}?(?:,| with| where| has| is| use| let) (?=(?:the )?{_ROLE} state|[QFM][′']? ?=)")
_FULL_STOP = re.compile(r"(?<=[^\s.]\.) (?=\S)")
_END_OF_CLAUSE = re.compile(rf"{_FULL_STOP.pattern}|; (?=\S+ is )")
_DECORATION = re.compile(rf"""\s*+"?sep=."?\s*+|\W{{0,9}}{COUNT_OF_SUBSETS}\W*+""")  # Excel's hint, and our own count.
_NAME = re.compile(rf"{QUOTED}|[\w′'.-]+|\([^()]*\)")
_MAY_DECLARE = re.compile(
    rf"[=:]|{START_WORD}|{ACCEPT_WORD}| (?:is|are|for|represents|denotes|means) |(?:[δΔd]|delta).?\(", re.IGNORECASE
)


@dataclass(frozen=True)
class Statement:
    """One thing that a line declares. `kind` is start, accept, states, alphabet, move, letter, tuple or header.

    A move is δ(key, label) = value. What a letter declares depends on the table: `F = {q2}` is a legend if a row is
    called F. A tuple's value is the q0 of M = (Q, Σ, δ, q0, F).
    """

    line: Line
    kind: str
    key: str
    value: str
    label: str = ""
    is_partial: bool = False  # `q is accepting` leaves room for more, as does one of a relation's moves from a cell.
    function: str = ""  # The name that a move gives to δ, such as δ′. An arrow gives none.
    aside: str = ""  # The words after it that close its sentence.

    @property
    def gives_a_cell(self) -> bool:
        """Whether a move gives all the targets of its state and symbol, as δ(p, a) = q does and an arrow does not."""
        return bool(self.function) and not self.is_partial


def separate(lines: list[Line]) -> tuple[list[Statement], list[Line]]:
    """What whole lines declare; and the other lines, with the remarks that followed a statement.

    >>> found, others = separate([Line(1, "- Start: p, F = {r} (two zeros)"), Line(2, "start: p  q  p")])
    >>> [(s.kind, s.value) for s in found], [line.text for line in others]
    ([('start', 'p'), ('letter', '{r}')], ['(two zeros)', 'start: p  q  p'])
    """
    statements: list[Statement] = []
    others: list[Line] = []
    for line in lines:
        if _DECORATION.fullmatch(line.text):
            statements.append(Statement(line, "header", "", ""))
            continue
        text, said = remarks.split(as_sentence(line.text), NO_REMARK) if _MAY_DECLARE.search(line.text) else ("", [])
        first, *later = _FULL_STOP.split(_OPENING.sub("", text), maxsplit=1)
        found = _statements(line, first)
        statements += found
        if found:
            others += [Line(line.number, remark, is_remark=True) for remark in said]
            others += [Line(line.number, sentence) for sentence in later]
        else:
            others.append(line)
    return statements, others


def within(prose: list[Line]) -> tuple[list[Statement], list[Line]]:
    """What the sentences of prose declare, now that they are known to be no rows; and all that is left of them.

    >>> found, left_over = within([Line(1, "It has two states. We use start state p."), Line(2, "accept q")])
    >>> [(s.kind, s.value) for s in found], [line.text for line in left_over]
    ([('start', 'p'), ('accept', 'q')], ['We use ', 'It has two states.'])
    """
    statements: list[Statement] = []
    left_over: list[Line] = []
    for line in prose:
        if line.is_remark or not _MAY_DECLARE.search(line.text):
            left_over.append(line)
            continue
        rest = []
        for sentence in _END_OF_CLAUSE.split(_OPENING.sub("", plain(line.text))):
            found, others = separate([Line(line.number, _WITH_NO_COLON.sub(r"\1: ", sentence))])
            lead_in = _LEAD_IN.match(sentence)
            if not found and lead_in:
                found, others = separate([Line(line.number, sentence[lead_in.end() :])])
                others.append(Line(line.number, lead_in[0]))
            statements += found
            left_over += others if found else []
            rest += [] if found else [sentence]
        left_over += [replace(line, text=" ".join(rest))] if rest else []
    return statements, left_over


def as_sentence(text: str) -> str:
    """A line as it shows, without what a spreadsheet or a Markdown table has put around it."""
    text = text.strip(" \t,;|&")
    if re.fullmatch(r'"[^"]*"', text):
        text = text[1:-1]
    text = ITALIC.sub(r"\1", plain(re.sub("& ?=( ?&)?", "=", text.removesuffix("\\\\"))))
    return re.sub(r'^"?([^:"]*):"? ?[,;|] ?"?([^"]*)"?$', r"\1: \2", text)


def _statements(line: Line, text: str) -> list[Statement]:
    """What a sentence declares; or nothing, if any part of it is not a statement."""
    text = text.rstrip(". ")
    closing = _CLOSING.search(text)
    text, aside = (text[: closing.start()], re.sub(r"^,? and ?", "", closing[0])) if closing else (text, "")
    found: list[Statement] = []
    at = 0
    while (clause := _SUBJECT_FIRST.match(text, at)) and not re.search(r"(?i)\bstates?\b|[=:]", clause["value"]):
        for words in clause["words"].split(" and "):
            is_partial = not re.search(r"(?i)\b(?:the|only)\b", words)
            found += [Statement(line, kind, "", clause["value"], is_partial=is_partial) for kind in _kinds(words)]
        at = clause.end()
    text = text[at:]
    heads = list(_HEAD.finditer(text))
    if text and not (heads and heads[0].start() == 0):
        return []
    ends = [head.start() for head in heads[1:]] + [len(text)]
    for head, end in zip(heads, ends, strict=False):
        found += _declared(line, head, text[head.end() : end].strip().rstrip(",;"))
    return [replace(statement, aside=aside) for statement in found] if all(map(_is_well_formed, found)) else []


def _kinds(words: str) -> list[str]:
    patterns = {"start": START_WORD, "accept": ACCEPT_WORD, "alphabet": "alphabet|symbols", "states": "^states"}
    return [kind for kind, pattern in patterns.items() if re.search(f"(?i){pattern}", words)]


def _declared(line: Line, head: re.Match[str], value: str) -> Iterator[Statement]:
    last_side = split_list(value, "=")[-1]  # Working may come first, as in A = E({p}) = {p,q}.
    if head["cell"]:
        q, *labels = split_list(head["cell"], ",")
        yield Statement(
            line,
            "move",
            q,
            value,
            labels[0] if len(labels) == 1 else "",
            function="δ" + head["prime"].replace("'", "′").replace("_", ""),
        )
    elif head["words"]:
        yield from (Statement(line, kind, "", last_side) for kind in _kinds(head["words"]))
    elif value.startswith("(") and len(parts := split_list(value[1:-1], ",")) == 5:
        Q, Sigma, _, q0, F = parts  # A part that is only a letter is declared elsewhere.
        written = {"states": Q, "alphabet": Sigma, "accept": F}
        yield from (Statement(line, kind, "", part) for kind, part in written.items() if is_set(part))
        yield Statement(line, "tuple", "", q0)
    else:
        yield Statement(line, "letter", head["letter"], last_side)


def items(value: str) -> list[str]:
    """The members of a list, however it is typed.

    >>> items("{p, q}"), items("p, q and r"), items("p (start), q")
    (['p', 'q'], ['p', 'q', 'r'], ['p (start)', 'q'])
    """
    found: list[str] = []
    for item in split_list(value[1:-1] if is_set(value) else value, ",; "):
        if found and MARK_IN_BRACKETS.fullmatch(item):
            found[-1] += f" {item}"
        elif item not in ("", "and", "&"):
            found.append(item)
    return found


def _is_well_formed(statement: Statement) -> bool:
    """Whether the value suits the head. A row such as `A = {q0}  B  A` or `start: A  B  A` only begins like one."""
    value = statement.value
    if statement.kind == "move":
        return bool(statement.label and value) and bool(split_list(value, "=")[-1])
    if is_set(value):
        return True
    members = [split_marks(item).name if "(" in item else item for item in items(value)]
    is_one_subset = re.fullmatch(r"[^\s;]+", value) and len(set(members)) == len(members)  # q0,q1
    if statement.kind == "start" and len(members) > 1 and not re.search(", | and ", value) and not is_one_subset:
        return False
    if statement.kind == "letter" and len(members) > 1 and not re.match("F|Q|Σ", statement.key):
        return False
    return all(map(is_set, members)) or all(map(_NAME.fullmatch, members))
