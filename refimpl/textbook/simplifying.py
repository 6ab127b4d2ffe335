"""Union, concatenation and star, leaving out an ∅ or an ε that does nothing. The language is the same either way."""

from .expressions import Concatenation, EmptySet, EmptyWord, Regex, Star, Union


def detour(R1: Regex, R2: Regex, R3: Regex) -> Regex:
    """(R1)(R2)*(R3)."""
    return then(R1, then(repeated(R2), R3))


def either(R1: Regex, R2: Regex) -> Regex:
    """R1 ∪ R2."""
    if isinstance(R1, EmptySet) or R1 == R2:
        return R2
    if isinstance(R2, EmptySet):
        return R1
    if isinstance(R1, EmptyWord):
        return optional(R2)
    return optional(R1) if isinstance(R2, EmptyWord) else Union(R1, R2)


def optional(R: Regex) -> Regex:
    """R ∪ ε. AA* ∪ ε and A*A ∪ ε are A*, and R may have ε already."""
    match R:
        case Concatenation(A, Star(B)) if A == B:
            return Star(A)
        case Concatenation(Star(B), A) if A == B:
            return Star(A)
    return R if R.matches(()) else Union(R, EmptyWord())


def then(R1: Regex, R2: Regex) -> Regex:
    """R1 ∘ R2."""
    if isinstance(R1, EmptySet) or isinstance(R2, EmptyWord):
        return R1
    if isinstance(R2, EmptySet) or isinstance(R1, EmptyWord):
        return R2
    return Concatenation(R1, R2)


def repeated(R: Regex) -> Regex:
    """R*. ∅* and ε* are ε, and (A ∪ ε)* and A** are A*."""
    match R:
        case EmptySet() | EmptyWord():
            return EmptyWord()
        case Union(A, EmptyWord()):
            return repeated(A)
        case Star(_):
            return R
    return Star(R)
