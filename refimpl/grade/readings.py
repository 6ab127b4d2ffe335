"""Which subset each state of an answer claims to be, going by its name or its label."""

import re
from collections.abc import Iterator, Mapping

from ..formats.document import Document, Options, State
from ..formats.names import parse_states
from ..formats.words import split_one_way
from ..textbook import NFA

Subset = frozenset[State]


def readings(question: Document, answer: Document, read_names: bool) -> Iterator[dict[State, Subset]]:
    """Each way to take all of the answer's states for subsets. There is none if the states were simply renamed."""
    N, A = question.nfa, answer.nfa
    by_name: dict[str, State] = {str(q): q for q in sorted(N.Q, key=lambda q: isinstance(q, str))} if read_names else {}
    sources: list[tuple[Mapping[State, State], Mapping[str, State]]] = [({q: q for q in A.Q}, by_name)]
    if answer.labels:  # JFLAP labels a state with the ids of the NFA's states; people use their names.
        sources += [({**answer.labels}, question.ids), ({**answer.labels}, by_name)]
    for claims, known in sources:
        # Names may be run together, as in q0q1, unless the answer has commas. Ids never are: 14 is not {1,4}.
        joined = known is by_name and not any(isinstance(claim, str) and "," in claim for claim in claims.values())
        pieces = {name + joint for name in known for joint in ("", " ", "_", "-", "+") if joined}
        found = {q: _subset(claims.get(q), N, known, pieces) for q in A.Q}
        reading = {q: R or frozenset() for q, R in found.items() if R is not None or _is_trap(q, A)}
        if len(reading) == len(A.Q) and any(R & N.Q for R in reading.values()) and _evident(claims, reading):
            yield reading


def _evident(claims: Mapping[State, State], reading: Mapping[State, Subset]) -> bool:
    """q0, q1, q2 and 0, 1, ..., 12 are new names, though they could be read as subsets."""
    texts = {str(claim) for claim in claims.values()}
    if any(texts == set(map(str, range(first, first + len(texts)))) for first in (0, 1)):
        return False
    return any(len(R) > 1 or (R and _is_bracketed(claims[q])) for q, R in reading.items())


def _is_bracketed(claim: State) -> bool:
    return isinstance(claim, frozenset) or bool(re.fullmatch(r"\{.*\}|\[.*\]", str(claim)))


def _is_trap(q: State, A: NFA[State]) -> bool:
    """Whatever it is called, a state that rejects and is never left stands for ∅."""
    return q not in A.F and all(A.delta[q, a] <= {q} for a in A.Sigma)


def _subset(claim: State, N: NFA[State], known: Mapping[str, State], pieces: set[str]) -> Subset | None:
    """The subset that a name spells. Within braces a member that is no state of N stays, to be reported."""
    if isinstance(claim, frozenset):
        return frozenset(q if q in N.Q else known.get(str(q), q) for q in claim)
    if claim is None or not known:
        return None
    text = str(claim).strip()
    if text in known:
        return frozenset([known[text]])
    try:
        listed = parse_states(re.sub(r"^(?:frozenset|set)?\((.*)\)$", r"\1", text), Options.max_depth)
    except ValueError:
        listed = [text]
    members = [str(q).strip("'") for item in listed for q in (item if isinstance(item, frozenset) else [item])]
    found: list[State] = []
    for member in members:
        if parts := [member] if member in known else split_one_way(member, pieces):
            found += [known[part if part in known else part[:-1]] for part in parts]
        elif _is_bracketed(text):
            found.append(member)
        else:
            return None
    return frozenset(found)
