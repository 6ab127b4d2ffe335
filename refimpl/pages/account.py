"""The account of a page: each line is read, harmless or unread. A FAIL needs a page with no unread line.

Reading a page takes guesses. A wrong guess almost never makes a right answer, but nearly always makes a wrong one. So
the test for a harmless line is strict. But it only looks for signs and a fixed list of English words, and so misses a
sentence that completes a table in other words. That is why no line is harmless within BEGIN ANSWER and END ANSWER.
"""

import re
from collections.abc import Iterable, Set

from ..formats.reading.document import Account
from ..notation.names import State, as_text, atoms, fold_subscripts
from .line import Line
from .markup import plain
from .remarks import CORRECTION

_TELLING = re.compile(  # A token by which a line could say something of an answer, even without naming a state.
    rf"""(?i: \b (?: accept (?! ed\b | s?\b[^.]{{0,30}}\b(?:string|word|language) ) | reject (?! ed\b )
        | final (?! ly | \W+ans ) | start (?! s?\ with ) | initial | terminal | star(?:s|red)?\b | circle | bold
        | dead\b | trap | sink | (?:error|garbage|extra|new|all|every|each|both)\ (?:the\ )?(?:state|row)
        | complement | swap | flip | invert | revers | merg | remov | delet | drop | omit | ignor | except | replac
        | missing | remaining | other | else | loop | itself | blank | not\ (?:shown|listed)
        | empty | epsilon | lambda | followed | append | concatenat
        | attach | photo | picture | diagram | drawing | image ) )
    | ^\W* (?i: and | or | also | plus | but ) \b | ^\s*=                  # The line above goes on.
    | \bF\b | [ελ∅] | (?:[δΔ]|\bdelta|\bd)[′']?_?\w?\ ?[(\[] | {CORRECTION.pattern.replace(" ", "[ ]")}
    | [-–—=][^\s>]{{0,9}}> | <- | [←-⇿⟵-⟿➔-➾] | ^\s*>\S                      # An arrow.
    | [*∗⋆⁺|│∪∨+]                                                          # An operator, or cells.
    | !\[ | <(?:img|svg)\b | \\(?:node|draw|path|input|xymatrix)\b | \.(?i:png|jpe?g|svg|pdf|jff|heic)\b""",
    re.VERBOSE,
)
ABOUT_THE_QUESTION = re.compile(  # {w | w ends in 00}, or `over {0,1}*`
    r"\{ ?\w++(?: ?∈ ?[^|:]{1,20})? ?[|:∣](?=[^{}]*?[a-z]{2})[^}]{0,999}+\}"
    r"|(?:∈|\bin|\bover) ?(?:Σ|\{[^{}]*+\})\^?[*∗]"
)
NUMBERING = re.compile(  # What may look like a state, but is a number or an article: the 2 of `Problem 2`.
    r"""(?i: \b(?:homework|hw|problem|exercise|question|assignment|part|figure|table|example|sheet|week|page|chapter
        |section|theorem|lab|task|set|step)\ ?\d[\d.]* | \#\d+ | ^\W*\d[.)]\  | \d\ (?=states|zeros?|ones?)
      | \ba\ (?=[dn]fa|state|string|word|dead|trap|single|final|start) | (?<=\w)['’]s\b )""",
    re.VERBOSE,
)
_HEADING = re.compile(  # A name, a date, `(5 points)`, `2(a)` or `Q1.`
    r"""^\W*+(?i:name|student|author|date|due)\ ?:[\w\ .,/'-]*+$ | \b\d{1,4}[-/.]\d\d?[-/.]\d{1,4}\b
    | \b(?:\d\d?\ )?(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)[a-z]*+\.?\ \d+ | \d\ (?:points?|marks?)
    | ^\W*+(?:Q?\d[\d.]*+)?\ ?\(?[a-z]\) | ^\W*+Q\d++(?=[.)]|\ -|:?$)""",
    re.VERBOSE,
)
_DECORATION = re.compile(  # Bullets, the sign before a remark, and the stars of italics.
    r"^\s*+(?>(?:(?:[-+*•>#]++|<-++|←)\s++)+)|(?<!\S)\*(?=[A-Za-z]{2})|(?<=[A-Za-z.]{3})\*(?!\S)"
)


def of_page(
    page: Iterable[Line], used: Set[int], left_over: Iterable[Line], disputed: Set[int], names: Iterable[State]
) -> Account:
    """Give each line its outcome.

    `used` has the numbers of the lines from which something went into the answer, and `left_over` the parts of them
    that did not. `disputed` has those that were understood, but do not agree with the answer. `names` are the answer's
    states, and those of its symbols that the question lacks.
    """
    known = {word for name in atoms(names) for word in _words(as_text(name))}
    unread = set(disputed)
    weighty = set(disputed)
    harmless = set()
    for line in [*left_over, *(line for line in page if line.number not in used)]:
        mentions = [word for word in _words(without_headings(line)) if word in known]
        tells = is_telling(line)
        if tells or mentions:
            unread.add(line.number)
        elif re.search(r"\w", line.text):
            harmless.add(line.number)
        if tells or len(mentions) > 1:  # One name alone, as in `p: no a yet`, cannot give a move.
            weighty.add(line.number)
    return Account(sorted(used - disputed), sorted(unread), sorted(weighty), sorted(harmless - unread))


def is_telling(line: Line) -> bool:
    """Whether a line has a token that is about a machine or an expression, whatever its states are called.

    >>> [is_telling(Line(1, text)) for text in ("Problem 2", "Now swap them.", "![my DFA](dfa.png)", "A -> B")]
    [False, True, True, True]
    """
    return bool(line.cells or re.search(r"\S\t++\S++\t++\S", line.text) or _TELLING.search(without_headings(line)))


def without_headings(line: Line) -> str:
    """What a line shows, without what numbers it, decorates it, or repeats the question's language."""
    text = ABOUT_THE_QUESTION.sub(" ", _DECORATION.sub("", plain(line.text)))
    return _HEADING.sub(" ", NUMBERING.sub(" ", text))


def _words(text: str) -> list[str]:
    """The words of a text, such that Q₁ and q_1 are one word, though A and a are two."""
    return [word.casefold() if len(word) > 1 else word for word in re.findall(r"\w+", fold_subscripts(text))]
