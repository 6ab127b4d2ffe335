"""What every reader is given, and returns."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from ...notation.names import State
from ...textbook import NFA


@dataclass(frozen=True)
class Options:
    """How to read a file."""

    format: str | None = None
    start: str | None = None
    loose_labels: bool = False  # Where there is a doubt, take the probable reading.
    literal_labels: bool = False  # Take the literal reading, and raise no doubt.
    alphabet: frozenset[str] = frozenset()  # Symbols to add. They give Σ in an expression its meaning.
    question_alphabet: frozenset[str] = frozenset()  # So do these, in an answer, but they are not added.
    plus: str | None = None  # What + means between two expressions: "union" or "repeat".
    missing_rows: bool = False  # Let a table name a state that has no row, so that grading can point it out.
    max_bytes: int = 100_000_000
    max_depth: int = 32
    max_cells: int = 5_000_000
    warn: Callable[[str], object] = lambda message: None


class Doubts:
    """What a file's author probably meant otherwise than it reads. Each message has the place and the mend."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self.readable: list[str] = []  # Those that --loose-labels would settle.
        self.open: list[str] = []  # Those that only the author can.

    def add(self, message: str) -> None:
        """A doubt with no probable reading."""
        if not self._options.literal_labels:
            self.open.append(message)

    def take_probable(self, message: str) -> bool:
        """A doubt that has a probable reading: is that reading to be taken?"""
        if not self._options.loose_labels and not self._options.literal_labels:
            self.readable.append(message)
        return self._options.loose_labels


@dataclass(frozen=True)
class Document:
    """An automaton, and what else its file says that matters in grading."""

    nfa: NFA[State]
    fresh_start: bool = False  # The file has several start states, so q0 is ours and has an ε-move to each.
    is_expression: bool = False  # Then the states are ours, and mean nothing to the author.
    ids: Mapping[str, State] = field(default_factory=dict)
    labels: Mapping[State, State] = field(default_factory=dict)  # What a legend says that a state stands for.
    doubts: Doubts = field(default_factory=lambda: Doubts(Options()))
    probable: Callable[[], "Document"] | None = None  # Reads the file again, as --loose-labels would.
