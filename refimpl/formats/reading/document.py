"""What every reader is given and what it returns: the options, the automaton, and the doubts about it."""

import re
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache, partial
from itertools import combinations, groupby

from ...messages import InputError, Message, Setting, Warn
from ...notation.names import State
from ...textbook import NFA, Regex

LABELS = "labels"  # The choice that `loose_labels` makes: to read each doubtful label as it was probably meant.
ITALICS = "italics"  # The choice to read the stars of *q* as a mark, where they would otherwise be emphasis.
TRAP = "trap"  # The choice to read a cell such as `dead`, which has no row, as a state that loops on every symbol.
PLUS = "plus"  # The choice to read + as "one or more", where it would otherwise be union.
LIKE_A_MARKER = re.compile(r"(?i)\bbegin[ \t_-]*+answer\b|\b(?-i:END|End)[ \t_-]*+answer\b")  # Of an answer on a page.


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
    zero_is_an_expression: bool = False  # The text 0, which is also AT&T text for one accepting state.
    set_aside: NFA[State] | None = None  # The question's machine. The page repeats it, and it is not the answer.
    other_readings: frozenset[str] = frozenset()  # The choices in which the less usual reading is taken.
    max_bytes: int = 100_000_000
    max_depth: int = 32
    max_cells: int = 5_000_000
    warn: Warn = lambda message: None

    def __post_init__(self) -> None:
        if self.plus not in (None, "union", "repeat"):
            raise InputError(f"plus is {self.plus!r}", 'write "union" or "repeat"')


class Doubts:
    """The places where a file's author may have meant something other than what is read.

    An `open` doubt has no other reading to try. The `serious` ones among them could make a wrong answer look right.
    A choice has one other reading, and a name such as LABELS; `choices` has the doubts about each that was met.
    """

    def __init__(self, options: Options) -> None:
        self._options = options
        self.question_alphabet = frozenset() if options.literal_labels else options.question_alphabet
        self.open: list[Message] = []
        self.serious: list[Message] = []
        self.choices: dict[str, list[Message]] = {}

    def add(self, cause: str, *fixes: str | Setting, place: str = "", is_serious: bool = True) -> None:
        """Record an open doubt."""
        if not self._options.literal_labels:
            self.open.append(Message(cause, fixes, place))
            self.serious += self.open[-1:] if is_serious else []

    def add_nothing_accepts(self, is_serious: bool) -> None:
        """Record that no state is marked accepting. A student is not told to say that none is: that would be a FAIL."""
        none = [] if self.question_alphabet else ["if there is none, add the line Accept: ∅"]
        self.add("no state is marked accepting", "put * before each accepting state", *none, is_serious=is_serious)

    def reads_otherwise(self, choice: str, doubt: Message | None) -> bool:
        """Record a choice, and say whether its less usual reading is taken. With no doubt, both are equally good."""
        if choice in self._options.other_readings or (choice == LABELS and self._options.loose_labels):
            return True
        if not (doubt and self._options.literal_labels):
            self.choices.setdefault(choice, []).extend([doubt] if doubt else [])
        return False

    def reads_loosely(self, cause: str, fix: str, place: str, reading: str) -> bool:
        """Record a doubtful label or name, and say whether it is to be read as it was probably meant."""
        loosely = Setting("loose-labels", f"add {{}} to read {reading}", True)
        return self.reads_otherwise(LABELS, Message(cause, (fix, loosely), place))

    def warnings(self) -> list[Message]:
        """The doubts that are shown. The choices of an expression's dialect are too common to warn of."""
        return list(dict.fromkeys([*self.choices.get(LABELS, []), *self.choices.get(ITALICS, []), *self.open]))


@dataclass(frozen=True)
class Account:
    """What became of the lines of a typed page, by number. A file that has a grammar needs no account."""

    read: Sequence[int] = ()
    unread: Sequence[int] = ()
    weighty: Sequence[int] = ()  # Those of the unread lines that do more than name one state.
    harmless: Sequence[int] = ()  # They are not read, wholly or in part, but have no token that could matter.


def spell_lines(numbers: Sequence[int]) -> str:
    """Line numbers in a few words.

    >>> spell_lines([4]), spell_lines([1, 2, 3, 7])
    ('line 4', 'lines 1-3, 7')
    """
    runs = [[n for _, n in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0])]
    spelt = [str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs]
    more = ", …" if len(spelt) > 10 else ""
    return f"{'line' if len(numbers) == 1 else 'lines'} {', '.join(spelt[:10])}{more}"


def not_read(numbers: Sequence[int]) -> Message:
    """The warning that a page has these unread lines."""
    fix = "make the table, moves or expression say all that you mean, with nothing else between lines BEGIN ANSWER"
    fix += " and END ANSWER"
    return Message(f"{spell_lines(numbers)} {'is' if len(numbers) == 1 else 'are'} not read", (fix,), kind="unread")


@dataclass(frozen=True)
class Document:
    """An automaton, and what else its file says that matters in grading."""

    nfa: NFA[State]
    fresh_start: bool = False  # The file has several start states, so q0 is ours and has an ε-move to each.
    regex: Regex | None = None  # If it is an expression. Then the states are ours, and mean nothing to the author.
    plus: str | None = None  # How + was read, if it could be read either way.
    is_typed: bool = False  # A person wrote it, so a symbol that the question lacks may be a misreading.
    ids: Mapping[str, State] = field(default_factory=dict)
    labels: Mapping[State, State] = field(default_factory=dict)  # What a legend says that a state stands for.
    doubts: Doubts = field(default_factory=lambda: Doubts(Options()))
    rivals: Sequence["Rival"] = ()
    account: Account = field(default_factory=Account)


@dataclass(frozen=True)
class Rival:
    """Another reading of the same file, which goes the less usual way in some choices."""

    choices: frozenset[str]
    doubt: Message | None  # With none, it is as good as the usual reading.
    read: Callable[[], Document | None]  # None, if it turns out to make no sense.


def with_rivals(read: Callable[[Options], Document], options: Options) -> Document:
    """The usual reading of a file, with a rival for each other way to make the choices that it met."""
    document = read(options)
    met = document.doubts.choices

    def reading(choices: frozenset[str]) -> Document | None:
        try:
            return read(replace(options, other_readings=choices, warn=lambda message: None))
        except InputError:
            if LABELS in choices:  # That reading is the probable one, so it cannot just be dropped.
                raise
            return None

    def rival(choices: tuple[str, ...]) -> Rival:
        doubt = next((doubt for choice in choices for doubt in met[choice]), None)
        return Rival(frozenset(choices), doubt, cache(partial(reading, frozenset(choices))))

    return replace(document, rivals=[rival(some) for n in range(len(met)) for some in combinations(sorted(met), n + 1)])
