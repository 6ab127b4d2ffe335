"""What a spreadsheet would not leave as the text that it is."""

import re

_FORMULA = re.compile(r"""\s*[=+\-@#'"＝＋－＠]""")
_NUMBER_OR_DATE = re.compile(
    r"""(?>(?: [\W\d_] | (?: jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec ) [a-z]*+
          | (?<=[\d\s.]) (?: [ap]m? | [etz] ) )+)   # 9am, 1e5, 2026-01-01T12:00Z
      | true | false | inf | nan""",
    re.VERBOSE | re.IGNORECASE,
)


def would_convert(text: str) -> bool:
    """Whether it would compute the cell, or take it for a number, a date or a truth value."""
    return bool(_FORMULA.match(text) or _NUMBER_OR_DATE.fullmatch(text))
