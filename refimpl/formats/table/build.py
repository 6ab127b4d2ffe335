"""The automaton that the rows and the statements describe. Prose that may matter to it is a doubt."""

import re
from collections.abc import Iterable

from ...messages import InputError, at
from ...notation import epsilon
from ...notation.names import Edge, Label, State, atoms, fold_subscripts, quote, spell
from ...textbook import EPSILON
from ..reading.assembly import assemble
from ..reading.document import Document, Doubts, Line, Options
from ..reading.labels import read_lists
from ..reading.markup import plain
from .columns import Entry, Table
from .statements import Statement, items
from .states import States, two_names
from .vocabulary import (
    ACCEPT_WORD,
    START_SIGN,
    START_WORD,
    Marked,
    is_set,
    means_no_move,
    only_marks,
    split_list,
    split_marks,
)

_LETTERS = {"accept": "[FA]|Q[fF]", "start": "q0|q[sI]|qstart|s0?|S|I|Q0", "states": "[QK]", "alphabet": "Σ|∑|Sigma"}
_HARMLESS = re.compile(  # Numbers and articles in a title are not states.
    r"(?i:\b(?:homework|hw|problem|exercise|question|assignment|part|figure|table|example|sheet|week|page|chapter"
    r"|section|theorem|lab|task|set) ?#? ?\d[\d.]*)|\bA (?=[DN]FA|[a-z]{4})|\ba (?=[DN]FA|[a-z]{4})|^\W*\d\W"
)
_SPEAKS_OF_MARKS = re.compile(
    r"\b(?!start(?:s|ing) with"  # A word for start or accepting, but not of the language...
    r"|accept(?:s|ing) (?:all )?(?:the )?(?:binary )?(?:string|word|language))"
    rf"(?:{START_WORD}|{ACCEPT_WORD})\b"
    rf"|^\W{{0,3}}(?:{START_SIGN})"  # ...or an arrow first...
    r"|δ.?\(.*=|\bF ?=",  # ...or an equation for δ or F.
    re.IGNORECASE,
)


def from_table(
    table: Table, statements: list[Statement], prose: list[Line], options: Options, doubts: Doubts
) -> Document:
    machine = _Machine(States((entry.name for entry in table.entries), options, doubts), options, doubts)
    machine.says_what_accepts = table.says_what_accepts
    machine.alphabet |= {a for a in table.labels if a is not EPSILON}
    entries = [entry for entry in table.entries if not _is_declaration(entry, table, statements)]
    rows = [machine.add_row(entry) for entry in entries]
    statements = [s for s in statements if not machine.takes_as_legend(s)]
    machine.add_states(statements)
    for q, entry in zip(rows, entries, strict=True):
        machine.add_moves(q, entry.moves, entry.number)
    machine.doubt_odd_names(zip(rows, entries, strict=True))
    machine.compare_moves([s for s in statements if s.kind == "move"])
    return machine.finish(statements, prose, "put → or -> before a row")


def from_quintuple(statements: list[Statement], prose: list[Line], options: Options, doubts: Doubts) -> Document:
    sources = {s: split_marks(s.key) for s in statements if s.kind == "move"}
    moves = [(s, marked.name, s.label) for s, marked in sources.items()]
    states = States((q for _, q, _ in moves), options, doubts)
    machine = _Machine(states, options, doubts)
    states.all_have_rows = machine.add_states(statements, only_plain=False)
    for statement, q, _ in moves:
        with at(f"line {statement.line.number}"):
            if states.named(q) is None and states.all_have_rows:
                raise InputError(f"the state {q} is not in Q", "add it, or correct the name")
            if states.named(q) is None:
                states.declare(q)
    statements = [s for s in statements if not machine.takes_as_legend(s)]
    meaning = read_lists({a: f"line {s.line.number}" for s, _, a in reversed(moves)}, epsilon.IN_A_TABLE, doubts)
    for statement, q, a in moves:
        machine.add_moves(states.named(q), [(meaning[a], statement.value)], statement.line.number)
        machine.mark(states.named(q), sources[statement])
    for _, _, r in machine.edges:
        if states.row_of(r) is None:
            states.declare(spell(r))
    return machine.finish(statements, prose, "add a line such as start = q0")


def _is_declaration(entry: Entry, table: Table, statements: list[Statement]) -> bool:
    """A row such as `Final, C` that nothing leads to declares a mark, where no row has that mark. Add its statement."""
    marks = only_marks(entry.name)
    if not marks or marks.start == marks.accept or entry.start or entry.accept:
        return False
    if any(other.start if marks.start else other.accept for other in table.entries):
        return False
    cells = [cell for _, cell in entry.moves]
    if all(cells) or any(entry.name in cell for other in table.entries for _, cell in other.moves):
        return False
    value = ", ".join(filter(None, cells))
    statements.append(
        Statement(Line(entry.number, f"{entry.name} {value}"), "start" if marks.start else "accept", "", value)
    )
    return True


def _kind(statement: Statement) -> str:
    """What a statement declares, once it is known not to be a legend."""
    if statement.kind != "letter":
        return statement.kind
    letter = re.sub(r"[′']|(?<=.)(?:D|DFA)$", "", fold_subscripts(statement.key))
    return next((kind for kind, pattern in _LETTERS.items() if re.fullmatch(pattern, letter)), "")


class _Machine:
    """The parts found so far."""

    def __init__(self, states: States, options: Options, doubts: Doubts) -> None:
        self.states = states
        self.options = options
        self.doubts = doubts
        self.edges: list[Edge] = []
        self.alphabet: set[str] = set()
        self.marked: dict[str, set[State]] = {"start": set(), "accept": set()}
        self.says_what_accepts = False

    def add_row(self, entry: Entry) -> State:
        name, legend = (entry.name, entry.legend) if entry.legend else two_names(entry.name)
        if legend and is_set(name) and not is_set(legend):
            name, legend = legend, name
        with at(f"line {entry.number}"):
            q = self.states.declare(name)
            if legend:
                self.states.also_called(q, legend)
        self.mark(q, entry)
        return q

    def mark(self, q: State, marks: Entry | Marked) -> None:
        if marks.start:
            self.marked["start"].add(q)
        if marks.accept:
            self.marked["accept"].add(q)

    def takes_as_legend(self, statement: Statement) -> bool:
        """`A = {q0}` is a legend if just one side is a row. `F = {A, B}` lists rows, so it is none."""
        if statement.kind != "letter" or not is_set(statement.value):
            return False
        q = self.states.named(statement.key)
        by_set = self.states.named(statement.value)
        lists_rows = self._listed(statement.value) and _kind(statement) in ("accept", "states")
        with at(f"line {statement.line.number}"):
            if q is not None and not lists_rows and (_kind(statement) != "start" or by_set in (None, q)):
                self.states.also_called(q, statement.value)
                return True
            if q is None and by_set is not None and not _kind(statement):
                self.states.also_called(by_set, statement.key)
                del self.states.legend[by_set]
                return True
        return False

    def add_states(self, statements: list[Statement], only_plain: bool = True) -> bool:
        """Give a row to each state that Q lists. Is there a Q?"""
        declared = [s for s in statements if _kind(s) == "states"]
        for statement in declared:
            missing = [name for name in items(statement.value) if self.states.named(name) is None]
            if only_plain and missing and len(missing) + len(self.states.rows) != len(items(statement.value)):
                self._doubt(statement.line, "these are not the states of the table")
                continue
            with at(f"line {statement.line.number}"):
                for name in missing:
                    self.states.declare(name)
        return bool(declared)

    def add_moves(self, q: State, moves: list[tuple[list[Label], str]], number: int) -> None:
        place = f"line {number}"
        with at(place):
            for labels, cell in moves:
                self.edges += [(q, a, r) for r in self.states.targets(cell, place) for a in labels]

    def doubt_odd_names(self, rows: Iterable[tuple[State, Entry]]) -> None:
        """A row that nothing leads to may have a mark that is not known, and so seem to have another name."""
        reached = {r for _, _, r in self.edges}
        for q, entry in rows:
            if q in reached or not isinstance(q, str) or '"' in entry.name:
                continue
            if len(q) > 1 and not re.fullmatch(r"\w[\w.'′-]*|\(.*,.*\)|-[0-9]+", q):
                self.doubts.add(
                    f"{quote(q[:60])} is read as a name, and nothing leads to it",
                    "write → for the start and * for accepting, or put the name in double quotes",
                    place=f"line {entry.number}",
                )

    def compare_moves(self, statements: list[Statement]) -> None:
        """Beside a table, lines such as δ(q,a) = r may only repeat it."""
        cells: dict[tuple[State, Label], set[State]] = {}
        for q, a, r in self.edges if statements else ():
            cells.setdefault((q, a), set()).add(r)
        for statement in statements:
            q, a = statement.key, statement.label
            said = self._listed(statement.value)
            if said is None or set(said) != cells.get(
                (self.states.named(q), EPSILON if a in epsilon.IN_A_TABLE else a), set()
            ):
                self._doubt(statement.line, "the table says otherwise")

    def _listed(self, value: str) -> list[State] | None:
        """The rows that a value names, or None if it names anything else."""
        whole = self.states.named(value)
        members = [self.states.named(item) for item in items(value)]
        if whole is None and means_no_move(value):
            return []
        if whole is not None and (None in members or self.states.by_subsets or not is_set(value)):
            return [whole]
        if None not in members:
            return members
        members = [self.states.named(item) for item in split_list(value.replace(" and ", ",").strip(), ",")]
        return None if None in members else members

    def _doubt(self, line: Line, why: str = "it is not understood") -> None:
        self.doubts.add(
            f"{quote(line.text.strip()[:60])} is ignored, as {why}",
            "mark the rows with → and *, or write F = {…} and start = …, and remove the rest",
            place=f"line {line.number}",
        )

    def _declare_marks(self, kind: str, statements: list[Statement]) -> None:
        """Marks in the table come first. A statement that differs from them is a doubt."""
        declared: set[State] = set()
        for statement in statements:
            is_empty = statement.value in ("∅", "{}", "") and kind == "accept"
            listed = [] if is_empty else self._listed(statement.value)
            if listed is None:
                self._doubt(statement.line, "it names a state that has no row")
                continue
            self.says_what_accepts |= kind == "accept" and bool(statement.value)
            declared.update(listed)
            singly = [self.states.named(item) for item in items(statement.value)]
            if len(singly) > 1 and len(listed) == 1 and None not in singly and kind == "accept":
                self.doubts.add(
                    "this may be one subset or several", "write each in braces", place=f"line {statement.line.number}"
                )
        if declared and self.marked[kind] and declared != self.marked[kind]:
            self._doubt(statements[0].line, "the marks in the table say otherwise")
        self.marked[kind] = self.marked[kind] or declared

    def _declare_alphabet(self, statement: Statement) -> None:
        place = f"line {statement.line.number}"
        meaning = read_lists(dict.fromkeys(items(statement.value), place), epsilon.IN_A_TABLE, Doubts(self.options))
        Sigma = {a for labels in meaning.values() for a in labels if a is not EPSILON}
        used = {a for _, a, _ in self.edges if a is not EPSILON}
        if used <= Sigma and not Sigma & {"...", "…"}:
            self.alphabet |= Sigma
        else:
            self.doubts.add(
                "the moves use other symbols than this alphabet has", "correct one or the other", place=place
            )

    def _answer_for(self, prose: list[Line]) -> None:
        """Prose is decoration if it names no state, and has no word or sign for start or accepting."""
        Q = atoms([*self.states.rows.values(), *(r for _, _, r in self.edges)]) if prose else set()
        names = {word for q in Q for word in re.findall(r"\w+", fold_subscripts(str(q)))}
        for line in prose:
            text = _HARMLESS.sub("", plain(line.text))
            words = set(re.findall(r"\w+", fold_subscripts(text))) - self.alphabet
            if _SPEAKS_OF_MARKS.search(text[:1000]) or words & names:
                self._doubt(line)

    def finish(self, statements: list[Statement], prose: list[Line], how_to_start: str) -> Document:
        in_cells = self.states.marked
        self.marked["accept"] |= {q for q, marks in in_cells.items() if marks.accept}
        for kind in self.marked:
            self._declare_marks(kind, [s for s in statements if _kind(s) == kind])
        starts = self.marked["start"]
        accept = self.marked["accept"]
        if not starts:  # Weaker signs: the q0 of M = (Q, Σ, δ, q0, F), or arrows in the cells that all name one state.
            hinted = {self.states.named(s.value) for s in statements if s.kind == "tuple"} - {None}
            hinted |= {q for q, marks in in_cells.items() if marks.start}
            starts = hinted if len(hinted) == 1 and self.options.start is None else set()
        for statement in statements:
            if _kind(statement) == "alphabet":
                self._declare_alphabet(statement)
        self._answer_for(prose + [s.line for s in statements if not _kind(s)])
        if not accept and not self.says_what_accepts:
            self.doubts.add("no state is marked accepting", "put * before each accepting state, or add the line F = ∅")
        return assemble(
            self.edges,
            self.options,
            starts=starts,
            accept=accept,
            states=self.states.rows.values(),
            alphabet=self.alphabet,
            how_to_start=how_to_start,
            labels=self.states.legend,
            doubts=self.doubts,
        )
