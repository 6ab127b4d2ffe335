"""Text and formulas as inert, pure ASCII LaTeX. It needs amsmath and amssymb."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable

from .names import QUOTED, State, as_text, atoms, fold_subscripts

_SIGNS = {
    "ε": r"\varepsilon", "∅": r"\emptyset", "∪": r"\cup", "∩": r"\cap", "∈": r"\in", "∘": r"\circ", "≠": r"\neq",
    "→": r"\rightarrow", "′": r"{}^\prime", "…": r"\ldots", "✓": r"\checkmark", "✗": r"\times", "{": r"\{", "}": r"\}",
    "|": r"\mid", "<": "{<}", ">": "{>}", "*": r"{\ast}", "\\": r"\backslash", "δ": r"\delta", "Σ": r"\Sigma",
    "λ": r"\lambda", "α": r"\alpha", "β": r"\beta", "γ": r"\gamma", "σ": r"\sigma", "φ": r"\varphi",
}  # fmt: skip
_ACCENTS = {"\u0300": "`", "\u0301": "'", "\u0302": "^", "\u0303": "~", "\u0308": '"', "\u030c": "v", "\u0327": "c"}
_TOKEN = re.compile(
    rf"""(?P<quoted> {QUOTED} )
    | [ ]- (?P<label> {QUOTED} | [^\s"→]++ ) →[ ]     # An arrow, as in p -a→ q.
    | (?P<word> \w++ ) (?P<primes> ['′]*+ )
    | (?P<spaces> [ ]++ )
    | .""",
    re.VERBOSE | re.DOTALL,
)
_INDEXED = re.compile(r"(?P<letter>[A-Za-z])(?P<index>[0-9]+)")


def _character(c: str) -> str:
    """One character as LaTeX. If pdflatex has no glyph for it, its code point is given."""
    decomposed = unicodedata.normalize("NFD", c)
    base = decomposed[0]
    marks = decomposed[1:]
    if c in _SIGNS:
        return rf"\ensuremath{{{_SIGNS[c]}}}"
    if c.isascii() and (c.isalnum() or c in " .,:;()=+/"):
        return c
    if c.isascii() and c.isprintable():
        return rf"\texttt{{\char{ord(c)}}}" if c in '"#$%&^_~`' else f"{{{c}}}{{}}"
    if base.isascii() and marks in _ACCENTS:
        return f"\\{_ACCENTS[marks]}{{{base}}}"
    return f"(U+{ord(c):04X})"


def text(plain: str) -> str:
    return "".join(map(_character, plain))


def expression(written: str) -> str:
    """A regular expression, as `str` writes it. As in the book, its symbols are in typewriter type."""

    def piece(found: re.Match[str]) -> str:
        if found["symbol"]:
            return rf"\text{{\texttt{{{_character(found['symbol'][-1])}}}}}\allowbreak "
        return {"*": r"{}^{\ast}", "∪": r"\cup ", "ε": r"\varepsilon ", "∅": r"\emptyset "}.get(found[0], found[0])

    return "$" + re.sub(r"(?s)(?P<symbol>\\.|[^*∪ε∅() =])|.", piece, written) + "$"


class Maths:
    """Sets formulas about these states. q0, q_0 and q₀ get a real subscript, unless two would then look alike."""

    def __init__(self, states: Iterable[State]) -> None:
        words = {word for q in atoms(states) for word in re.findall(r"\w+", as_text(q))}
        spellings = Counter(map(fold_subscripts, words))
        self._subscripted = {"q0": "q_{0}"}
        for word in words:
            folded = fold_subscripts(word)
            found = _INDEXED.fullmatch(folded)
            if found and (word == folded or spellings[folded] == 1):
                self._subscripted[word] = f"{found['letter']}_{{{found['index']}}}"

    def __call__(self, formula: str) -> str:
        """The formula between dollars. Words of several letters stay upright, with their spaces."""
        return "$" + self._inside(formula) + "$" if formula else ""

    def _inside(self, formula: str) -> str:
        tokens = list(_TOKEN.finditer(formula))
        parts = []
        for i, token in enumerate(tokens):
            if token["spaces"]:
                beside = tokens[max(0, i - 1) : i + 2]
                parts.append(self._space(token["spaces"], beside))
            elif token[0] == "*" and i and re.search(r"[\w)∅]$", tokens[i - 1][0]):  # A star, and not a row's mark.
                parts.append(r"{}^{\ast}")
            else:
                parts.append(self._token(token))
        return "".join(parts)

    def _space(self, spaces: str, beside: list[re.Match[str]]) -> str:
        """LaTeX spaces signs itself, but not words."""
        if len(spaces) > 1:
            return r"\quad "
        words = [token["word"] for token in beside if token["word"]]
        is_english = any(len(word) > 1 and word.isalpha() for word in words)
        return r"\ \allowbreak " if is_english or len(words) == 2 or beside[0][0] == ":" else " "

    def _token(self, token: re.Match[str]) -> str:
        if token["quoted"]:
            return rf"\text{{{text(token[0])}}}"
        if token["label"]:
            return rf"\allowbreak\xrightarrow{{{self._inside(token['label'])}}}"
        if token["word"]:
            return self._word(token["word"]) + "'" * len(token["primes"])
        if token[0] in _SIGNS:
            return _SIGNS[token[0]] + (" " if _SIGNS[token[0]][-1].isalpha() else "")
        if token[0] in "(),=":
            return token[0] + r"\penalty900 " * (token[0] == ",")  # A long set may go on in the next line.
        return rf"\text{{{text(token[0])}}}"

    def _word(self, word: str) -> str:
        if word in self._subscripted:
            return self._subscripted[word]
        if word in _SIGNS:
            return "{" + _SIGNS[word] + "}"
        if word.isascii() and (word.isdigit() or (len(word) == 1 and word.isalpha())):
            return word
        return rf"\text{{{text(word)}}}"
