"""Which subset each state of an answer claims to be, going by its name or its label."""

import re
from collections.abc import Callable, Iterator, Mapping

from ..formats.reading.document import Document, Options
from ..messages import InputError
from ..notation.names import State, fold_subscripts, parse_states
from ..notation.words import split_one_way
from ..textbook import NFA

Subset = frozenset[State]
_JOINTS = ("", " ", "_", "-", "+")  # What stands between names that are run together.


class _Names:
    """The ways to write the question's states. A looser way counts only where just one state fits it."""

    def __init__(self, exact: Mapping[str, State], loose: bool) -> None:
        self.exact = exact
        self.folded = self._unique(_fold) if loose else {}
        self.numbers = self._unique(lambda name: re.sub(r"^[^\W\d]+(?=\d+$)", "", _fold(name))) if loose else {}

    def _unique(self, spelling: Callable[[str], str]) -> dict[str, State]:
        fitting: dict[str, list[State]] = {}
        for name, q in self.exact.items():
            fitting.setdefault(spelling(name), []).append(q)
        return {text: states[0] for text, states in fitting.items() if len(states) == 1}

    def members(self, text: str, is_listed: bool, may_be_joined: bool) -> list[State] | None:
        """The states that one item names. A bare number stands for a state only within a list.

        >>> _Names({"q0": "q0", "q1": "q1"}, loose=True).members("Q₀q₁", is_listed=False, may_be_joined=True)
        ['q0', 'q1']
        """
        if text in self.exact:
            return [self.exact[text]]
        ways = [(text, self.exact), (_fold(text), self.folded)]
        if is_listed:
            ways.append((_fold(text), self.numbers))
            if numbered := re.fullmatch(r"[qs](\d+)", _fold(text)):  # q1, where the question has 1.
                ways.append((numbered[1], {name: q for name, q in self.exact.items() if name == numbered[1]}))
        for spelt, known in ways:
            if spelt in known:
                return [known[spelt]]
        for spelt, known in ways if may_be_joined and len(text) < 200 else ():
            if parts := split_one_way(spelt, {name + joint for name in known for joint in _JOINTS}):
                return [known[part if part in known else part[:-1]] for part in parts]
        return None


def _fold(name: str) -> str:
    return fold_subscripts(name).casefold()


def readings(question: Document, answer: Document, read_names: bool) -> Iterator[dict[State, Subset]]:
    """Each way to take all of the answer's states for subsets. There is none if the states were simply renamed."""
    N = question.nfa
    A = answer.nfa
    strings_last = sorted(N.Q, key=lambda q: isinstance(q, str))
    by_name = _Names({str(q): q for q in strings_last} if read_names else {}, loose=True)
    sources: list[tuple[Mapping[State, State], _Names]] = [({q: q for q in A.Q}, by_name)]
    if answer.labels:  # JFLAP labels a state with the ids of the NFA's states; people use their names.
        sources += [(answer.labels, _Names(question.ids, loose=False)), (answer.labels, by_name)]
    for claims, names in sources:
        # Names may be run together, as in q0q1, unless the answer has commas. Ids never are: 14 is not {1,4}.
        has_commas = any(isinstance(claim, str) and "," in claim for claim in claims.values())
        may_be_joined = names is by_name and not has_commas
        found = {q: _subset(claims.get(q), N, names, has_commas, may_be_joined) for q in A.Q}
        reading: dict[State, Subset] = {}
        for q, R in found.items():
            if (R is None or R.isdisjoint(N.Q)) and _is_trap(q, A) and not _has_digit(R):
                reading[q] = frozenset()
            elif R is not None:
                reading[q] = R
        if len(reading) == len(A.Q) and any(R & N.Q for R in reading.values()) and _evident(claims, reading):
            yield reading


def is_labelled_with_ids(answer: Document, size_of_start: int) -> bool:
    """Whether JFLAP's conversion may have made the labels, from the ids in the student's own drawing of the NFA."""
    labels = [str(label) for label in answer.labels.values()]
    are_ids = all(re.fullmatch(r"\d+(?:,\d+)*|Trap State", label) for label in labels)
    start = str(answer.labels.get(answer.nfa.q0, ""))
    return bool(answer.ids and start) and are_ids and len(start.split(",")) == size_of_start


def _has_digit(R: Subset | None) -> bool:
    """Whether a subset has a name with a digit in it: {q7} is a mistake, where {dead} and {∅} name the trap."""
    return any(re.search(r"\d", str(q)) for q in R or ())


def _evident(claims: Mapping[State, State], reading: Mapping[State, Subset]) -> bool:
    """Whether the names are plainly meant as subsets. q0, q1, q2 and 0, 1, …, 12 are just new names.

    >>> _evident({"0": "0", "1": "1"}, {"0": frozenset("0"), "1": frozenset("1")})
    False
    """
    numbers = {re.sub(r"^[^\W\d]+(?=\d)", "", _fold(str(claim))) for claim in claims.values()}
    if any(numbers == set(map(str, range(first, first + len(claims)))) for first in (0, 1)):
        return False
    return any(len(R) > 1 or (R and _is_bracketed(claims[q])) for q, R in reading.items())


def _is_bracketed(claim: State) -> bool:
    return isinstance(claim, frozenset) or bool(re.fullmatch(r"\{.*\}|\[.*\]", str(claim)))


def _is_trap(q: State, A: NFA[State]) -> bool:
    """Whether a state rejects and is never left. Whatever it is called, it then stands for ∅."""
    return q not in A.F and all(A.delta[q, a] <= {q} for a in A.Sigma)


def _items(claim: State) -> list[State]:
    """The members that a state's name lists.

    >>> _items("frozenset({'q0'})")
    ['q0']
    """
    if isinstance(claim, frozenset):
        return list(claim)
    text = str(claim).strip()
    try:
        listed = parse_states(re.sub(r"^(?:frozenset|set)?\((.*)\)$", r"\1", text), Options.max_depth)
    except InputError:
        return [text]
    return [str(q).strip("'") for item in listed for q in (item if isinstance(item, frozenset) else [item])]


def _subset(claim: State, N: NFA[State], names: _Names, has_commas: bool, may_be_joined: bool) -> Subset | None:
    """The subset that a name spells. Within braces a member that is no state of N stays, to be reported."""
    is_set = isinstance(claim, frozenset)
    if isinstance(claim, frozenset) and claim <= N.Q:
        return claim
    if claim is None or not (is_set or names.exact):
        return None
    if not is_set and str(claim).strip() in names.exact:
        return frozenset([names.exact[str(claim).strip()]])
    items = _items(claim)
    is_bracketed = _is_bracketed(claim)
    found: list[State] = []
    for item in items:
        joined = may_be_joined and (len(items) == 1 or not is_set)
        if is_set and item in N.Q:
            found.append(item)
        elif (members := names.members(str(item), is_bracketed or has_commas, joined)) is not None:
            found += members
        elif is_bracketed:
            found.append(item)
        else:
            return None
    return frozenset(found)
