"""The signs and words that people put in and around a table."""

import re
from dataclasses import dataclass, replace

from ...notation.names import DASHES, EMPTY_SIGNS, QUOTED, fold_subscripts

START_SIGN = r"[→⟶➔➜➞➡⇒⟹▶►▷↦]|[-–—=]{1,3}>|>"
ACCEPT_SIGN = r"[*@∗⋆★✱＊]|←|<-"
BOTH_SIGN = r"[↔⟷⇔⇆⇄]|<->"
SIGN = rf"{BOTH_SIGN}|{START_SIGN}|{ACCEPT_SIGN}"
START_WORD = r"start(?:ing)?|initial|init"
ACCEPT_WORD = r"accept(?:ing|ance|ed|s)?|final|finals|terminal"
NEITHER_WORD = r"(?:non-?|not )(?:accepting|final)|reject(?:ing)?|dead|trap|sink|new|seen|old|unreachable|normal"
_WORD = rf"(?:{NEITHER_WORD}|{START_WORD}|{ACCEPT_WORD})(?: state)?\b"
_WORDS = rf"{_WORD}(?:(?: ?[,/&+] ?| and | ){_WORD}){{0,2}}"
IN_BRACKETS = rf"(?i:\({_WORDS}\))"
MARK_IN_BRACKETS = re.compile(IN_BRACKETS)  # (start, final)
_BARE = rf"(?:{START_WORD}|{ACCEPT_WORD})(?: state)?\b"
_BARE_WORDS = rf"{_BARE}(?:(?: ?[,/&+] ?| and | ){_BARE})?"
NO_REMARK = re.compile(rf"{IN_BRACKETS}|(?i:(?:<-|←) ?{_BARE_WORDS})")  # (final) and `<- final` are marks.
_SIGNS_BEFORE = re.compile(rf"(?i)(?:(?:{SIGN}) ?|\({_WORDS}\) ?(?=\S)|\[{_WORDS}\] (?=\S)){{0,4}}")
_WORDS_BEFORE = re.compile(rf"(?i){_BARE_WORDS}(?:: ?| )(?!state$)(?=\S)")
_SIGNS_AFTER = re.compile(rf"(?i)(?: ?[*∗⋆★✱＊]| ?\({_WORDS}\)| \[{_WORDS}\]){{1,3}}$")
_WORDS_AFTER = re.compile(rf"(?i)(?: ?:| -| <-| ←)? {_BARE_WORDS}$")
_ONLY_MARKS = re.compile(
    rf"(?i)(?:(?:(?:<-|←) ?(?=\w))?(?:{SIGN}|{_WORDS}|\({_WORDS}\)|\[{_WORDS}\])[ ,]{{0,2}}){{0,4}}"
)
ITALIC = re.compile(r"(?<![\w,{])\*([\w′']+|\{[^{}*]*\})\*")  # *q*

_STATE = r"(?:(?:present|current|old|from|source|[nd]fa) )?states?(?: name)?"
CORNER = rf"(?:(?:(?i:δ|∂|Δ|delta|{_STATE})[′']?(?:_?[DN])?|[Qq][′']?)(?: ?[/\\] ?\w+(?: symbols?)?)?)"
_NO_MOVE_WORDS = re.compile(
    r"(?i)[-–—−_./×✗✘⊥φϕøɸ∅⌀]{1,3}|x|phi|none|null|nil|n/?a|no(?: (?:move|transition))?|nothing|undef(?:ined)?"
    r"|empty(?: ?set)?|(?:dead|trap|sink|error|reject)(?: state)?|err|stuck|fail"
)


@dataclass(frozen=True)
class Marked:
    """A name, and what the marks beside it say."""

    name: str
    start: bool = False
    accept: bool = False
    italic: bool = False  # The stars of *q* may be emphasis, or may say that q accepts.


def _meaning(name: str, marks: str) -> Marked:
    marks = re.sub(rf"(?i){NEITHER_WORD}|(?:<-|←)(?= ?(?:{START_WORD}))", "", marks)
    start = re.search(rf"(?i){BOTH_SIGN}|{START_SIGN}|{START_WORD}", marks)
    accept = re.search(rf"(?i){BOTH_SIGN}|{ACCEPT_SIGN}|{ACCEPT_WORD}", marks)
    return Marked(name, bool(start), bool(accept))


def split_marks(cell: str) -> Marked:
    """A cell's name, and what its marks say.

    >>> split_marks("→*q0") == split_marks("q0 (start, final)") == Marked("q0", start=True, accept=True)
    True
    """
    if cell.isalnum():
        return Marked(cell)
    if '"' not in cell and ITALIC.search(cell):
        return replace(split_marks(ITALIC.sub(r"\1", cell, count=1)), italic=True)
    name, marks = _peel(cell, _SIGNS_BEFORE, _SIGNS_AFTER)
    inner, words = _peel(name, _WORDS_BEFORE, _WORDS_AFTER)
    is_sentence = re.search(r"[a-z]{2} [a-z]", inner)
    if words and not is_sentence and not re.fullmatch(rf"(?i){_BARE}", inner):  # `start accept` could be either.
        name, signs = _peel(inner, _SIGNS_BEFORE, _SIGNS_AFTER)
        marks += words + signs
    return _meaning(name, marks) if marks else Marked(cell)


def _peel(text: str, before: re.Pattern[str], after: re.Pattern[str]) -> tuple[str, str]:
    """The middle of the text, and its two ends."""
    head = before.match(text)
    first = head.end() if head else 0
    tail = after.search(text, max(first + 1, len(text) - 80))
    last = tail.start() if tail else len(text)
    return text[first:last].strip(), f" {text[:first]} {text[last:]}".rstrip()


def only_marks(cell: str) -> Marked | None:
    """What a cell says, if it holds marks and nothing else.

    >>> only_marks("<- accepting").accept, only_marks("q1")
    (True, None)
    """
    return _meaning("", cell) if _ONLY_MARKS.fullmatch(cell) else None


def is_corner(cell: str) -> bool:
    r"""Whether a cell is a table's corner, which heads the column of states.

    >>> is_corner("Present state"), is_corner(r"Q\Σ"), is_corner("q0")
    (True, True, False)
    """
    return bool(re.fullmatch(CORNER, cell))


def means_no_move(cell: str) -> bool:
    """Whether a cell says "nowhere". If a state has that name, the caller takes the state.

    >>> means_no_move("{}"), means_no_move("trap"), means_no_move("q")
    (True, True, False)
    """
    inside = cell[1:-1].strip() if cell[:1] + cell[-1:] in ("{}", "[]", "()") else cell
    return not inside or inside in DASHES | EMPTY_SIGNS or bool(_NO_MOVE_WORDS.fullmatch(inside))


def skeleton(text: str) -> str:
    """The letters and digits of a name, without case. Two names with one skeleton may well be one state.

    >>> skeleton("{Q₀, q_1}")
    'q0q1'
    """
    return re.sub(r"[\W_]", "", fold_subscripts(text)).casefold() or text.strip("{}")


def split_list(text: str, separators: str = ",;∪") -> list[str]:
    """The items of a list. What is in brackets or quotes stays together.

    >>> split_list("(p,q), {r,s}")
    ['(p,q)', '{r,s}']
    """
    items: list[str] = []
    depth = begin = 0
    lone_parenthesis = r"(?<![^\s,{])[()](?![^\s,}])"  # That is a name.
    for token in re.finditer(rf"(?P<skip>{QUOTED}|{lone_parenthesis})|[{{}}\[\](){separators}]", text):
        char = token[0]
        if token["skip"]:
            continue
        if char in ("{", "[", "("):
            depth += 1
        elif char in ("}", "]", ")"):
            depth -= 1
        elif depth == 0:
            items.append(text[begin : token.start()].strip())
            begin = token.end()
    return [*items, text[begin:].strip()]


def is_set(text: str) -> bool:
    """Whether the text is one set."""
    if text in EMPTY_SIGNS:
        return True
    return text[:1] + text[-1:] in ("{}", "[]") and len(split_list(text, ",;∪ =")) == 1
