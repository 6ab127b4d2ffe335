"""Which state a name or a cell of a typed machine means."""

import re
from collections.abc import Iterable

from ...formats.reading.document import TRAP, Doubts, Options
from ...messages import InputError, Message
from ...notation.names import (
    INTEGER,
    QUOTED,
    State,
    as_set,
    atoms,
    fold_subscripts,
    natural,
    parse_states,
    quote,
    spell,
)
from .vocabulary import Marked, is_set, means_no_move, skeleton, split_list, split_marks

EMPTY: State = frozenset()
_WORD = re.compile(r"[a-z]{2,}|\(.[^,]*\)")  # `loop` or `(and p)`, which may follow a target.
_SETS = "write several targets as {p,q}"
_TWO_NAMES = [
    re.compile(r"(?P<name>[\w′']+) ?[=:]? ?\(?(?P<set>[{\[∅].*?)\)?"),
    re.compile(r"(?P<set>[{\[].*[}\]]|∅) ?(?:[=:]|->|→)? ?\(?(?P<name>[\w′']+)\)?"),
]


def two_names(text: str) -> tuple[str, str]:
    """A state's name and the subset that it stands for; or, if a text does not give both, the text and "".

    >>> two_names("A = {q0}"), two_names("{q0} (A)"), two_names("A")
    (('A', '{q0}'), ('A', '{q0}'), ('A', ''))
    """
    for pattern in _TWO_NAMES:
        found = pattern.fullmatch(text)
        if found and is_set(found["set"]) and (found["set"][0] != "[" or re.search("[ =:]", text)):
            return found["name"], found["set"]
    return text, ""


def _folded(q: State) -> frozenset[State]:
    return frozenset(fold_subscripts(r) if isinstance(r, str) else r for r in as_set(q))


def _outline(q: State) -> str:
    return skeleton("".join(spell(r) for r in sorted(as_set(q), key=natural)))


class States:
    """The states that have rows. If those are named by subsets, a cell is one state; otherwise it is a set of them."""

    def __init__(self, names: Iterable[str], options: Options, doubts: Doubts) -> None:
        self._options = options
        self._doubts = doubts
        self._integers = any(re.search(f'"({INTEGER})"', name) for name in names)  # That is how 1 and "1" differ.
        self.rows: dict[State, State] = {}  # Keyed by set, so that the cell {q0} finds the row q0.
        self.spelt: list[str] = []  # The names of the rows, as they are typed.
        self.legend: dict[State, State] = {}
        self.by_subsets = False
        self.all_have_rows = not options.missing_rows
        self.marks: list[tuple[State, Marked]] = []  # Those that stand anywhere but on a row of a table.
        self.named_elsewhere: set[str] = set()  # Words that are known to be states, though they have no row.
        self.traps: set[State] = set()  # Words with no row, such as `dead`, that are taken for states.
        self._second_names: dict[State, State] = {}
        self._by_folded: dict[State, list[State]] = {}
        self._by_outline: dict[str, list[State]] = {}
        self._known: dict[str, list[State]] = {}

    def parse(self, text: str) -> State:
        if "∪" in text and len(parts := split_list(text, "∪")) > 1:
            return frozenset().union(*(as_set(self.parse(part)) for part in parts))
        if '"' not in text and len(text) > 1:
            text = text.replace("*", "")  # In {q0,q2*} the star is about a state of the NFA.
        states = parse_states(text, self._options.max_depth, self._integers)
        return states[0] if len(states) == 1 else frozenset(states)

    def declare(self, name: str) -> State:
        q = self.parse(name)
        if as_set(q) in self.rows:
            raise InputError(f"{spell(q)} has a row already", "merge the two, writing a set in each cell")
        self.rows[as_set(q)] = q
        self.spelt.append(name)
        self.by_subsets |= isinstance(q, frozenset) and q not in (EMPTY, frozenset([EMPTY]))
        self._by_folded.setdefault(_folded(q), []).append(q)
        self._by_outline.setdefault(_outline(q), []).append(q)
        return q

    def also_called(self, q: State, name: str) -> None:
        self.legend[q] = self.parse(name)
        self._second_names[as_set(self.legend[q])] = q

    def row_of(self, q: State) -> State:
        """The row with this name, however its subscripts are typed; or None."""
        if as_set(q) in self.rows:
            return self.rows[as_set(q)]
        alike = self._by_folded.get(_folded(q), [])
        return alike[0] if len(alike) == 1 else self._second_names.get(as_set(q))

    def named(self, text: str) -> State:
        """The row that this text names, or None."""
        try:
            return self.row_of(self.parse(text))
        except InputError:
            return None

    def has_a_row(self, text: str) -> bool:
        return self.named(text) is not None

    def spelt_like(self, name: str) -> list[State]:
        """The rows whose names have the same letters and digits as this one."""
        return self._by_outline.get(skeleton(name), [])

    def targets(self, cell: str, place: str) -> list[State]:
        """The states that a cell leads to.

        >>> states = States([], Options(), Doubts(Options()))
        >>> _ = states.declare("q0"), states.declare("q1")
        >>> states.targets("q₀ or q_1", "line 2"), states.targets("none", "line 2")
        (['q0', 'q1'], [])
        """
        if cell not in self._known:
            self._known[cell] = self._targets(cell, place)
        return self._known[cell]

    def _targets(self, cell: str, place: str) -> list[State]:
        if not cell:
            return []
        if self.by_subsets or len(split_list(cell)) == 1:
            marked = split_marks(cell)
            has_marks = marked.name not in ("", cell)
            if has_marks and split_marks(marked.name).name == marked.name:
                found = self._targets(marked.name, place)
                if len(found) > 1:
                    raise InputError(f"it is unclear which state the mark in {cell} is about", "put it beside the row")
                self.marks += [(q, marked) for q in found]
                return found
        sides = [side for side in two_names(cell) if side] if "=" not in cell else split_list(cell, "=")
        if len(sides) > 1 and all(sides):
            return self._worked(sides, place)
        if "*" in cell and '"' not in cell and not self.by_subsets:
            items = split_list(cell[1:-1] if is_set(cell) else cell)
            if len(items) > 1 and not any(re.search(r"[{\[]", item) for item in items):
                return [q for item in items for q in self._targets(item, place)]
        R = self.parse(cell)
        if (q := self.row_of(R)) is not None:
            return [q]
        if means_no_move(cell) or R == EMPTY:
            return [self.rows[EMPTY]] if EMPTY in self.rows and cell not in ("-", "–", "—") else self._trap(cell)
        members = [p for r in sorted(as_set(R), key=natural) for p in self._spaced(r)]
        words = [r for r in members if isinstance(r, str) and _WORD.fullmatch(r) and self.row_of(r) is None]
        if len(members) > 1 and not is_set(cell) and not self.named_elsewhere.issuperset(words):
            raise InputError(
                f"{quote(cell[:60])} is not a state or a set of states", "put a remark in parentheses", _SETS
            )
        if self.by_subsets:
            return [self._found(frozenset(members), cell, place)]
        if len(members) > 1 and None in map(self.row_of, members) and _outline(R) in self._by_outline:
            return [self._found(R, cell, place)]  # Such as {q0,q1}, where a row is called q0q1.
        return [self._found(r, cell, place) for r in members]

    def _worked(self, sides: list[str], place: str) -> list[State]:
        """A cell that shows its working, such as `{q0} ∪ {q2} = {q0,q2} = C`."""
        rows = {self.named(side) for side in sides} - {None}
        if len(rows) > 1:
            raise InputError(f"the sides of {' = '.join(sides)} are different rows", "keep the one that is meant")
        return list(rows) or self._targets(sides[-1], place)

    def _trap(self, cell: str) -> list[State]:
        """Where a cell that says "nowhere" leads: to the row for ∅, if one is called `φ` or the like."""
        if cell in ("-", "–", "—"):
            return []
        doubt = Message(f"{quote(cell)} has no row, so it is read as no move", ("give it a row",))
        if re.match("(?i)dead|trap|sink|err|reject|fail|x", cell) and self._doubts.reads_otherwise(TRAP, doubt):
            self.traps.add(cell)
            return [cell]
        traps = [
            q for sign in ("φ", "ϕ", "Φ", "ø", frozenset([EMPTY])) if (q := self.rows.get(as_set(sign))) is not None
        ]
        return traps[:1] if self.by_subsets else []

    def _spaced(self, r: State) -> list[State]:
        """`p q` is two states, unless a row has that name."""
        if isinstance(r, str) and self.row_of(r) is None and " " in r.strip():
            return [word for word in r.split() if word not in ("or", "and")]
        return [r]

    def _found(self, q: State, cell: str, place: str) -> State:
        if (row := self.row_of(q)) is not None:
            return row
        alike = self._by_outline.get(_outline(q), []) if _outline(q) else []
        if len(alike) == 1:
            cause = f"{spell(q)} has no row, but {spell(alike[0])} has"
            if self._doubts.reads_loosely(cause, "spell them alike", place, "them as one"):
                return alike[0]
            return q
        is_plain = re.search(QUOTED, cell) or all(re.fullmatch(r"[\w.'′-]+|\(.*\)", str(r)) for r in atoms([q]))
        if not is_plain:
            raise InputError(
                f"the cell {cell[:60]} is not understood", "write a state that has a row", _SETS, "- for no move"
            )
        if self.by_subsets:
            cause = f"{spell(q)} is in a cell but has no row, so it has no moves and does not accept"
            self._options.warn(Message(cause, place=place))
        elif self.all_have_rows:
            raise InputError(f"the state {spell(q)} has no row", "add one, or correct the name")
        return q
