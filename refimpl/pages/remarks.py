"""The remarks that people put after a statement, such as `(loop)`, `// stay` or `, since it contains q2`."""

import re
from collections.abc import Callable

from ..notation.names import QUOTED

CORRECTION = re.compile(r"(?i:\b(?:correction|actually|instead|oops|sorry|typo|I meant?|wait,|edit:|scratch that))")
_NOT_MORE = (  # What begins so goes on with the statement, as in `F = {r} (and q)` or `δ(q,1) = p (for all q)`.
    r"(?!(?i:and|or|also|plus|for (?:all|each|every|any|both)|(?:the )?same (?:for|on|with)|likewise|unless|except)\b)"
)
_HAS_A_WORD = r"(?=[^()]{0,200}?[A-Za-z]{2})"
_NO_TUPLE = r"(?![^\s(),]++(?>(?:, ?[^\s(),]++)+)\))"  # (even, odd) is a name.
_TO_THE_END = re.compile(
    rf"""{QUOTED} | (?<=\S) (?P<remark>
        [ \t]*+//[ ]*+{_NOT_MORE.replace(" ", "[ ]")}\w.*
      | [ \t]++(?:\\?[\#%]|(?:--|[–—])(?=[ ]\S[^>→]*$)|<-++|←)
        [ ]*+{_NOT_MORE.replace(" ", "[ ]")}(?=[^\#%<←]*[A-Za-z]{{2}})\w.*
      | ,?[ ](?:because|since|which|i\.e\.|where(?![ ]\w++[ ]?=[ ]?\w)(?![ ][QKF]\b))[ ].* )""",
    re.VERBOSE,
)
_IN_BRACKETS = re.compile(
    rf"{QUOTED}|(?<=[\w}}\])*∅′'$`])[ \t]++"
    rf"(?P<remark>\({_NOT_MORE}{_HAS_A_WORD}{_NO_TUPLE}(?>(?:[^()]|\([^()]*+\))+)\))"
)
_MAY_HAVE_ONE = re.compile(r"//|\s[\\#%(<←–—]|\s--| (?:because|since|which|where|i\.e)")


def split(text: str, keep: re.Pattern[str]) -> tuple[str, list[str]]:
    """A text without its remarks, and the remarks. One that matches `keep` is part of the statement.

    >>> split("δ(r,0) = r (loop)  // stay here", re.compile("accepting"))
    ('δ(r,0) = r', ['// stay here', '(loop)'])
    """
    found: list[str] = []

    def taken(match: re.Match[str]) -> str:
        remark = (match["remark"] or "").strip(", \t")
        if not remark or keep.fullmatch(remark):
            return match[0]
        found.append(remark)
        return ""

    if _MAY_HAVE_ONE.search(text):
        head = _IN_BRACKETS.sub(taken, text)
        text = _TO_THE_END.sub(taken, head)
    return text, found[::-1]


def before_any(text: str, is_prose: Callable[[str], bool]) -> str:
    """A text up to the remarks or the sentence at its end. `is_prose` tells a remark from part of an expression.

    >>> before_any("0*1 (0 or 1) (any last symbol) // done", lambda remark: "last" in remark)
    '0*1 (0 or 1)'
    """
    text = re.sub(r"(?<=\.) [A-Z][a-z]* [a-z].*", "", _TO_THE_END.sub(lambda m: "" if m["remark"] else m[0], text))
    last = re.search(r" \((?>(?:[^()]|\([^()]*+\))+)\)\.?$", text)
    is_remark = last and is_prose(last[0]) and re.match(rf" \({_NOT_MORE}", last[0])
    return text[: last.start()] if last and is_remark else text
