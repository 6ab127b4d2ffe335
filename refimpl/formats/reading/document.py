"""What every reader is given, and returns."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field

from ...notation.names import State
from ...textbook import NFA, Regex


@dataclass(frozen=True)
class Options:
    """How to read a file."""

    format: str | None = None
    start: str | None = None
    loose_labels: bool = False  # Where there is a doubt, take the probable reading.
    literal_labels: bool = False  # Take the literal reading, and raise no doubt.
    alphabet: frozenset[str] = frozenset()  # Symbols to add. They give Σ in an expression its meaning.
    question_alphabet: frozenset[str] = frozenset()  # In an answer, these say what is a symbol, but are not added.
    plus: str | None = None  # What + means between two expressions: "union" or "repeat".
    missing_rows: bool = False  # Let a table name a state that has no row, so that grading can point it out.
    max_bytes: int = 100_000_000
    max_depth: int = 32
    max_cells: int = 5_000_000
    warn: Callable[[str], object] = lambda message: None


@dataclass(frozen=True)
class Line:
    number: int
    text: str
    cells: tuple[str, ...] = ()  # If it is a row of a Markdown or LaTeX table.


class Doubts:
    """What a file's author probably meant otherwise than it reads. Each message has the place and the mend."""

    def __init__(self, options: Options) -> None:
        self._options = options
        self.question_alphabet = frozenset() if options.literal_labels else options.question_alphabet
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
    regex: Regex | None = None  # If it is an expression. Then the states are ours, and mean nothing to the author.
    plus: str | None = None  # How + was read, if it could be read either way.
    is_typed: bool = False  # A symbol that the question lacks may then be a misreading.
    ids: Mapping[str, State] = field(default_factory=dict)
    labels: Mapping[State, State] = field(default_factory=dict)  # What a legend says that a state stands for.
    doubts: Doubts = field(default_factory=lambda: Doubts(Options()))
    rivals: Sequence["Rival"] = ()


@dataclass(frozen=True)
class Rival:
    """Another way to read the same file. With no `doubt`, it is as good as the first."""

    read: Callable[[], Document | None]  # None, if it turns out to make no sense.
    doubt: str | None = None
