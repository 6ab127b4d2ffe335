"""Housekeeping, not mathematics: what `print` shows of a machine. It is ASCII, so that any console can."""

from collections.abc import Mapping, Set

MAX_SHOWN = 20  # Rows, and columns.
LIKE_EPSILON = ("ε", "ϵ", "ɛ", "λ", "eps", "epsilon", "lambda")  # As a symbol, each is shown in quotes.


def name(q: object) -> str:
    """A state or symbol as text, the same on every run."""
    if isinstance(q, frozenset):
        alphabetical = sorted(name(r) for r in q)
        return "{" + ",".join(sorted(alphabetical, key=len)) + "}"
    if isinstance(q, tuple):
        return "(" + ",".join(name(r) for r in q) + ")"
    return str(q) if isinstance(q, str) and str(q).isalnum() else repr(q)


def order(q: object) -> tuple[int, str]:
    """A sort key that puts q2 before q10, and as a rule small sets before large."""
    text = name(q)
    return len(text), text


def table(
    kind: str,
    Q: Set[object],
    Sigma: Set[str],
    delta: Mapping[tuple[object, object], object],
    q0: object,
    F: Set[object],
) -> str:
    """The transition table, with > for the start and * for accepting."""
    labels = sorted({a for (_, a), R in delta.items() if a in Sigma or R}, key=order)
    headings = [repr(a) if a in Sigma and str(a).lower() in LIKE_EPSILON else name(a) for a in labels[:MAX_SHOWN]]
    rows = [[kind, *headings]]
    for q in sorted(Q, key=order)[:MAX_SHOWN]:
        marks = (">" if q == q0 else " ") + ("*" if q in F else " ")
        rows.append([f"{marks} {name(q)}", *(name(delta[q, a]) for a in labels[:MAX_SHOWN])])
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
    if max(len(Q), len(labels)) > MAX_SHOWN:
        lines.append(f"... of {len(Q):,} states and {len(Sigma):,} symbols")
    return "\n".join(lines)
