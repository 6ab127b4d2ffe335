"""Tokens to a Regex. Long unions and concatenations become balanced trees, so that only real nesting is deep."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from ...engine.elimination import balanced
from ...messages import OverLimit, Setting
from ...textbook import Concatenation, EmptySet, EmptyWord, Regex, Star, Symbol, Union
from ..reading.document import Options
from .signs import OPERANDS, Token, place, refuse

MAX_SIZE = 100_000  # Symbols and stars, once counts, classes and Σ are written out.
MAX_DEPTH = 250  # Operators within operators. Python's stack then holds any walk over the tree.


def _require_size(size: int) -> None:
    if size > MAX_SIZE:
        raise OverLimit(f"written out, this is over the limit of {MAX_SIZE:,} symbols", "use smaller counts")


@dataclass(frozen=True)
class _Part:
    R: Regex
    size: int = 1
    depth: int = 0

    def __post_init__(self) -> None:
        _require_size(self.size)
        if self.depth > MAX_DEPTH:
            raise OverLimit(f"operators are nested over the limit of {MAX_DEPTH} deep", "write it flatter")


_EPSILON = _Part(EmptyWord())


def _or(A: _Part, B: _Part) -> _Part:
    return _Part(Union(A.R, B.R), A.size + B.size, max(A.depth, B.depth) + 1)


def _then(A: _Part, B: _Part) -> _Part:
    return _Part(Concatenation(A.R, B.R), A.size + B.size, max(A.depth, B.depth) + 1)


def _repeated(A: _Part, least: int, most: int | None) -> _Part:
    _require_size(A.size * (most or least))
    parts = [A] * least
    if most is None:
        parts.append(_Part(Star(A.R), A.size + 1, A.depth + 1))
    elif most > least:
        parts.append(_up_to(A, most - least))
    return balanced(_then, parts or [_EPSILON])


def _up_to(A: _Part, n: int) -> _Part:
    """A{0,n}, by halving n. As A?A?A?… it would put its NFA in n states at once."""
    if n == 1:
        return _or(A, _EPSILON)
    if n % 2:
        return _then(_up_to(_then(A, A), n // 2), _up_to(A, 1))
    return _or(_then(A, _up_to(A, n - 1)), _EPSILON)


@dataclass
class _Group:
    """What has been read since a parenthesis opened."""

    at: int
    alternatives: list[_Part] = field(default_factory=list)
    factors: list[_Part] = field(default_factory=list)

    def end_alternative(self) -> None:
        self.alternatives.append(balanced(_then, self.factors or [_EPSILON]))
        self.factors = []

    def close(self) -> _Part:
        self.end_alternative()
        return balanced(_or, self.alternatives)


def parse(text: str, tokens: Sequence[Token], options: Options, empty_is_epsilon: bool = False) -> Regex:
    """With `empty_is_epsilon`, an alternative may be left blank, as in (a|)."""
    if not empty_is_epsilon:
        _require_operands(text, tokens)
    Sigma = sorted(options.alphabet.union(*(token.symbols for token in tokens)))
    groups = [_Group(0)]
    at = 0
    written = 0
    try:
        for token in tokens:
            at = token.at
            if token.kind == "Σ" and not options.alphabet:
                refuse(
                    text, at, "Σ needs an alphabet", Setting("alphabet", "give one, as in {}", "01"), "list the symbols"
                )
            written += len(Sigma if token.kind == "Σ" else token.symbols)
            if token.kind == "count" and groups[-1].factors:  # The copies are made even if {0} then drops them.
                written += groups[-1].factors[-1].size * max(0, (token.most or token.least) - 1)
            _require_size(written)
            _take(text, token, groups, Sigma)
        if len(groups) > 1:
            refuse(text, groups[-1].at, "this parenthesis is not closed", "add a )")
        return groups[0].close().R
    except OverLimit as error:
        error.message = error.message.at(place(text, at))
        raise


def _require_operands(text: str, tokens: Sequence[Token]) -> None:
    if not tokens:
        refuse(text, 0, "the expression is empty", "write ε for the empty word, or ∅ for no word")
    kinds = ["(", *(token.kind for token in tokens), ")"]
    for before, token, after in zip(kinds, tokens, kinds[2:], strict=False):
        if token.kind in ("∪", "∘") and (before in ("(", "∪", "∘") or after not in OPERANDS):
            refuse(text, token.at, "this needs an expression on each side", "write ε for the empty word")


def _take(text: str, token: Token, groups: list[_Group], Sigma: Sequence[str]) -> None:
    factors = groups[-1].factors
    counts = {"*": (0, None), "⁺": (1, None), "?": (0, 1), "count": (token.least, token.most)}
    match token.kind:
        case "symbols" | "Σ":
            factors.append(balanced(_or, [_Part(Symbol(a)) for a in token.symbols or Sigma]))
        case "ε":
            factors.append(_EPSILON)
        case "∅":
            factors.append(_Part(EmptySet()))
        case "∪":
            groups[-1].end_alternative()
        case "(":
            groups.append(_Group(token.at))
        case ")":
            if len(groups) == 1:
                refuse(text, token.at, "this closes no parenthesis", "remove it")
            inside = groups.pop().close()
            groups[-1].factors.append(inside)
        case kind if kind in counts:
            if not factors:
                refuse(text, token.at, "there is nothing to repeat", "put it after an expression, and a set as (0 ∪ 1)")
            factors[-1] = _repeated(factors[-1], *counts[kind])
