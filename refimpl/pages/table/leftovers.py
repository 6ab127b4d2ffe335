"""Whether a line that is left over, when a machine has been read, contradicts that machine.

If it does, it is a serious doubt, and even a right answer gets no verdict. These phrases are closed: a page that passed
must keep passing, so none can be added. Whether a wrong answer fails is for `account` to say.
"""

import re
from collections.abc import Iterator, Set
from dataclasses import dataclass, replace
from itertools import pairwise

from ...formats.reading.document import Doubts
from ...notation.names import QUOTED, Edge, State, fold_subscripts, quote
from ..account import NUMBERING
from ..line import Line
from ..markup import plain
from ..remarks import CORRECTION
from .states import States
from .vocabulary import ACCEPT_WORD, START_WORD, skeleton

_NAMES_NO_STATE = re.compile(  # `starts with a`, `back to the start`, or the article of `is a guess`.
    rf"""{NUMBERING.pattern}
    | (?i: (?:start|begin)(?:s|ing)?\ with\ \w+
      | \b(?:(?:back|returns?|resets?|goes)\ to|from)\ (?:the\ )?(?:start|initial)\b
      | (?<=\b[ia]s\ )(?-i:a)(?=\ [a-z]{{3}}) | \b(?:reads|sees)\ a(?=\ \d) )""",
    re.VERBOSE,
)
_TOKEN = re.compile(
    rf"""(?P<start> (?i:\b(?:{START_WORD}|starts|begins?)\b) | \bq0[′'] | ^\W?(?:[-=]*>|→)(?=\ ?\S+$) )
    | (?P<accept> (?i:\b(?:{ACCEPT_WORD}|star(?:red)?|asterisk|double[-\ ]circled?)\b)
        | \bF[′']?(?=\ ?(?:=|contains|includes)) | (?:[∈∉]\ ?|\b(?:in|to|from|of)\ )F\b | ^\*(?=\S+$) )
    | (?P<reject> (?i:\breject(?:s|ing|ed)?\b) )
    | (?P<no> (?i:\b(?:not|non|never|neither|remove|except)\b|n['’]t\b) )
    | (?P<too> (?i:\b(?:also|too|as\ well|(?:so|as)\ (?:is|are|does)|likewise|same\ for|maybe|plus|it\ is)\b) )
    | (?P<all> (?i:\b(?:all|every|each|both|no)\ (?:the\ |(?!other)\w+\ )?states?\b(?=\ (?:is|are|accept|except)|\W*$))
        | (?<=F\ =\ )Q\b )
    | (?P<arrow> (?<![-–—=])[-–—=]++[^\s>]{{0,9}}?-*+> | [→⟶] | (?:[δΔ]|\bdelta|\bd)[′']?\( )
    | (?P<join> , | &|/ | (?i:\b(?:and|or)\b) )
    | (?P<stop> [;()]|\.(?!\w) | (?i:\b(?:because|since|so|but|while|which|where|when|if|to|from|on|after|then)\b) )
    | (?P<word> {QUOTED} | \{{[^{{}}]*+\}} | \[[^\[\]]*+\] | [\w′'∅]++ )""",
    re.VERBOSE,
)
AGREE = "make the machine say all that you mean, and then remove the line"
_PAIR = re.compile(r"\([\w, ]++\)")  # (p,q) may be the name of a state.
_OTHER_SUBJECT = re.compile(r"\d|^(?:(?:string|word|subset|language)s?|otherwise|else)$")
_LOOP = re.compile(r"(?i)\b(?:(?:self-?)?loops?|itself|stays?)\b")
_OTHER_MOVES = re.compile(r"(?i)\b(?:other|otherwise|else|missing|remaining|any input|everything)\b")


@dataclass(frozen=True)
class Reading:
    """The machine that was read. If it is a table, no other line can change its moves."""

    states: States
    starts: Set[State]
    accept: Set[State]
    edges: Set[Edge]
    alphabet: Set[str]
    is_table: bool


@dataclass
class _Clause:
    """The states that a part of a sentence names, and what it calls them: start, accept or reject."""

    states: list[State]
    roles: list[str]
    sentence: int  # Its number within the line.
    is_negated: bool = False
    has_other_subject: bool = False  # It speaks of a word or of the NFA's state, as in `0100 is accepted`.
    continues: bool = False  # It says `too` or `so is`, or has only states. Then it shares its neighbour's role.


def judge(lines: list[Line], read: Reading, doubts: Doubts) -> None:
    """Record a doubt for each line that could change the answer."""
    for line in lines:
        if why := _why_it_matters(line, read):
            doubts.add(f"{quote(f'{line.subject} {line.text}'.strip()[:60])} {why}", AGREE, place=f"line {line.number}")


def _why_it_matters(line: Line, read: Reading) -> str | None:
    text = _text(line)
    if not all(_agrees(clause, read) for clause in _with_subjects(list(_clauses(text, read)))):
        return "does not agree with the start and accepting states that were read"
    if CORRECTION.search(text) and names_a_state(line, read):
        return "may correct the machine, but is not read"
    if not read.is_table and any(_is_like_a_move(part, line.is_remark, read) for part in re.split(r"\. ", text)):
        return "looks like a move, but is not written as p -a-> q or δ(p,a) = q"
    return None


def names_a_state(line: Line, read: Reading) -> bool:
    """Whether a line names any state of the machine."""
    return any(kind == "state" for kind, _, _ in _tokens(_text(line), read))


def _text(line: Line) -> str:
    return _NAMES_NO_STATE.sub(" ", fold_subscripts(plain(f"{line.subject} {line.text}")))


def _tokens(text: str, read: Reading) -> Iterator[tuple[str, str, list[State]]]:
    """The kind and the text of each word that matters, and the states that it names."""
    at = 0
    while token := _TOKEN.search(text, at):
        pair = _PAIR.match(text, token.start())
        token = pair if pair and "," in pair[0] and read.states.named(pair[0]) is not None else token
        at = token.end()
        is_role = token.lastgroup in ("start", "accept", "reject")
        if token.lastgroup == "all":
            yield "state", token[0], list(read.states.rows.values())
        elif not is_role and (named := _named(token[0], read)):
            yield "state", token[0], named
        else:
            yield token.lastgroup or "word", token[0], []


def _named(word: str, read: Reading) -> list[State]:
    """The state that a word names, even if it is spelt a little differently, as `Q1` is for `q1`."""
    q = None if word == "," else read.states.named(word)  # A list with no members would be ∅.
    if q is not None:
        return [q]
    return read.states.spelt_like(word) if len(skeleton(word)) > 1 and word[0].isalpha() else []


def _clauses(text: str, read: Reading) -> Iterator[_Clause]:
    """The clauses of a text. In a run such as `p → q → r`, only the last state counts."""
    clause = _Clause([], [], 0, continues=True)
    says_too = False
    tokens = [("stop", "", []), *_tokens(text, read), ("stop", "", [])]
    last = ""  # The kind of the last token that is not a comma or an `and`.
    for (before, _, _), (kind, word, named) in pairwise(tokens):
        is_in_a_list = kind == "join" or kind == last == "state"
        last = last if kind == "join" else kind
        if kind == "stop" or (before == "join" and not is_in_a_list):
            yield replace(clause, continues=clause.continues or says_too)
            clause = _Clause([], [], clause.sentence + (word == "."), continues=word in ("", "(", ")", "."))
            says_too = False
        if kind == "state":
            clause.states = [] if before == "arrow" else clause.states
            clause.states += named
        elif kind in ("start", "accept", "reject"):
            clause.roles.append(kind)
        says_too |= kind == "too"
        clause.is_negated ^= kind == "no" or word.lower().startswith(("∉", "no "))
        clause.has_other_subject |= kind == "word" and bool(_OTHER_SUBJECT.search(word))
        clause.continues &= kind in ("state", "join", "stop")


def _with_subjects(clauses: list[_Clause]) -> Iterator[_Clause]:
    """The clauses that call some state something. A clause takes what it leaves unsaid from its neighbours."""
    for i, clause in enumerate(clauses):
        nearest = [
            c
            for c in [*reversed(clauses[max(0, i - 9) : i]), *clauses[i + 1 : i + 9]]
            if clause.continues or c.sentence == clause.sentence
        ]
        lacks_states = not clause.states and not clause.has_other_subject and set(clause.roles) != {"start", "accept"}
        if clause.roles and lacks_states:
            clause = replace(clause, states=next((c.states for c in nearest if c.states), []))
        elif clause.states and clause.continues and not clause.roles:
            other = next((c for c in nearest if c.roles), clause)
            clause = replace(clause, roles=other.roles, is_negated=clause.is_negated != other.is_negated)
        if clause.roles:
            yield clause


def _agrees(clause: _Clause, read: Reading) -> bool:
    """Whether the machine is as a clause says. In `the start state is accepting`, the first role is the subject."""
    states, roles = clause.states, clause.roles
    if not states and roles[0] == "start":
        states, roles = list(read.starts), roles[1:]
    for q in states:
        has = {"start": q in read.starts, "accept": q in read.accept, "reject": q not in read.accept}
        if not all(has[role] for role in roles[:-1]) or any(has[role] == clause.is_negated for role in roles[-1:]):
            return False
    return True


def _is_like_a_move(sentence: str, is_remark: bool, read: Reading) -> bool:
    """Whether a sentence has an arrow or a δ with a state, or two states and a symbol, or a loop that was not read."""
    tokens = list(_tokens(sentence, read))
    states = [q for _, _, named in tokens for q in named]
    symbols = [word for _, word, _ in tokens if word in read.alphabet or word in ("ε", "λ", "epsilon", "eps")]
    if not states:
        return False
    if any(kind == "arrow" for kind, _, _ in tokens):
        return True
    if len(states) == 1 and _LOOP.search(sentence) and symbols:
        return not all((states[0], a, states[0]) in read.edges for a in symbols)
    has_three_parts = sum(kind == "state" or word in symbols for kind, word, _ in tokens) >= 3
    return not is_remark and (
        bool(len(states) > 1 and symbols and has_three_parts) or bool(_OTHER_MOVES.search(sentence))
    )
