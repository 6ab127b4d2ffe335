"""The automaton that a table's rows and a page's statements describe."""

import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace

from ...engine.walk import breadth_first
from ...formats.reading.assembly import assemble
from ...formats.reading.document import ITALICS, Document, Doubts, Options
from ...formats.reading.labels import read_lists
from ...formats.table import ambiguity
from ...formats.table.reading import HOW_TO_START
from ...messages import InputError, Message, at
from ...notation import epsilon
from ...notation.names import Edge, Label, State, atoms, fold_subscripts, quote, spell
from ...textbook import EPSILON, NFA
from .. import account
from ..line import Line
from . import leftovers
from .columns import StateRow, Transitions
from .statements import Statement, items
from .states import EMPTY, States, two_names
from .vocabulary import Marked, is_set, means_no_move, only_marks, split_list, split_marks

_LETTERS = {"accept": "[FA]|Q[fF]", "start": "q0|q[sI]|qstart|s0?|S|I|Q0", "states": "[QK]", "alphabet": "Σ|∑|Sigma"}
_PLAIN_NAME = re.compile(r"\w[\w.'′-]*|\(.*,.*\)|-[0-9]+")  # q1, (p,q) or -1


@dataclass(frozen=True)
class Findings:
    """All the lines of a page, what they declare, and what is left of them apart from a table."""

    lines: list[Line]
    statements: list[Statement]
    prose: list[Line]


def from_table(table: Transitions, findings: Findings, options: Options, doubts: Doubts) -> Document:
    """The machine of a table. The statements may add its start, its accepting states and a legend."""
    machine = _Machine(States((row.name for row in table.rows), options, doubts), findings, options, doubts)
    statements = list(findings.statements)
    machine.used |= {table.header, *(row.number for row in table.rows)}
    machine.says_what_accepts = table.says_what_accepts
    machine.may_hide_marks = table.has_emphasis
    machine.alphabet |= {a for a in table.labels if a is not EPSILON}
    rows = [row for row in table.rows if not _is_declaration(row, table, statements)]
    Q = [machine.add_row(row) for row in rows]
    statements = [s for s in statements if not machine.takes_as_legend(s)]
    machine.add_states(statements)
    for q, row in zip(Q, rows, strict=True):
        machine.add_moves(q, row.moves, row.number)
    starts = [row.number for row in rows if any(marks.start for marks in row.marks)]
    ambiguity.doubt_second_table([row.number for row in rows], starts, doubts)
    machine.doubt_odd_names(zip(Q, rows, strict=True))
    machine.dispute_rows(zip(Q, rows, strict=True))
    machine.dispute_moves([s for s in statements if s.kind == "move"])
    return machine.finish(statements, is_table=True)


def from_moves(findings: Findings, options: Options, doubts: Doubts) -> Document:
    """The machine of a list of moves, such as δ(p,a) = q or p -a-> q."""
    statements = findings.statements
    moves = [(s, split_marks(s.key)) for s in statements if s.kind == "move"]
    states = States((source.name for _, source in moves), options, doubts)
    machine = _Machine(states, findings, options, doubts)
    states.all_have_rows = machine.add_states(statements)
    for move, source in moves:
        with at(f"line {move.line.number}"):
            if states.named(source.name) is None and states.all_have_rows:
                raise InputError(f"the state {source.name} is not in Q", "add it, or correct the name")
            if states.named(source.name) is None:
                states.declare(source.name)
    statements = [s for s in statements if not machine.takes_as_legend(s)]
    states.named_elsewhere = {name for s in statements if _kind(s) == "accept" for name in items(s.value)}
    Sigma = {a for s in statements if _kind(s) == "alphabet" for a in items(s.value)}
    epsilons = epsilon.IN_A_TABLE | ({"e"} - Sigma if Sigma else set())  # A declared Σ settles what e is.
    meaning = read_lists({s.label: f"line {s.line.number}" for s, _ in reversed(moves)}, epsilons, doubts)
    for move, source in moves:
        q = states.named(source.name)
        machine.add_moves(q, [(meaning[move.label], move.value)], move.line.number)
        states.marks.append((q, source))
    for _, _, r in machine.edges:
        if states.row_of(r) is None:
            states.declare(spell(r))
    return machine.finish(statements, is_table=False)


def _is_declaration(row: StateRow, table: Transitions, statements: list[Statement]) -> bool:
    """Whether a row such as `Final, C` only says which states have a mark that no row has. If so, add its statement."""
    marks = only_marks(row.name)
    if not marks or marks.start == marks.accept or any(m.start or m.accept for m in row.marks):
        return False
    if any(m.start if marks.start else m.accept for other in table.rows for m in other.marks):
        return False
    cells = [cell for _, cell in row.moves]
    if all(cells) or any(row.name in cell for other in table.rows for _, cell in other.moves):
        return False
    value = ", ".join(filter(None, cells))
    statements.append(
        Statement(Line(row.number, f"{row.name} {value}"), "start" if marks.start else "accept", "", value)
    )
    return True


def _kind(statement: Statement) -> str:
    """What a statement declares, once it is known not to be a legend."""
    if statement.kind != "letter":
        return statement.kind
    letter = re.sub(r"[′']|(?<=.)(?:D|DFA)$", "", fold_subscripts(statement.key))
    return next((kind for kind, pattern in _LETTERS.items() if re.fullmatch(pattern, letter)), "")


class _Machine:
    """The parts of a machine that have been found so far."""

    def __init__(self, states: States, findings: Findings, options: Options, doubts: Doubts) -> None:
        self.states = states
        self.findings = findings
        self.left_over = list(findings.prose)
        self.used = {s.line.number for s in findings.statements}  # The numbers of lines, as in `account`.
        self.disputed: set[int] = set()
        self.options = options
        self.doubts = doubts
        self.edges: list[Edge] = []
        self.alphabet: set[str] = set()
        self.row_marks: list[tuple[State, Marked]] = []
        self.says_what_accepts = False  # So an empty F is meant.
        self.may_hide_marks = False  # Something, such as bold type, may be a mark that is not known.

    def add_row(self, row: StateRow) -> State:
        name, legend = (row.name, row.legend) if row.legend else two_names(row.name)
        if legend and is_set(name) and not is_set(legend):
            name, legend = legend, name
        with at(f"line {row.number}"):
            q = self.states.declare(name)
            if legend:
                self.states.also_called(q, legend)
        self.row_marks += [(q, marks) for marks in row.marks]
        return q

    def takes_as_legend(self, statement: Statement) -> bool:
        """Take `A = {q0}` as a legend, if just one side is a row. `F = {A, B}` lists rows, so it is no legend."""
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

    def add_states(self, statements: list[Statement]) -> bool:
        """Give a row to each state that Q lists, unless it leaves out a row. Return whether there is a Q."""
        declared = [s for s in statements if _kind(s) == "states"]
        had_rows = len(self.states.rows)
        for statement in declared:
            listed = [split_marks(item) for item in items(statement.value)]
            missing = [marked.name for marked in listed if self.states.named(marked.name) is None]
            if had_rows and len(missing) + had_rows != len(listed):
                self.disputed.add(statement.line.number)
                continue
            with at(f"line {statement.line.number}"):
                for name in missing:
                    self.states.declare(name)
            self.states.marks += [(self.states.named(marked.name), marked) for marked in listed]
        return bool(declared)

    def add_moves(self, q: State, moves: list[tuple[list[Label], str]], number: int) -> None:
        place = f"line {number}"
        with at(place):
            for labels, cell in moves:
                self.edges += [(q, a, r) for r in self.states.targets(cell, place) for a in labels]

    def doubt_odd_names(self, rows: Iterable[tuple[State, StateRow]]) -> None:
        """A row that nothing leads to may have a mark that is not known, such as `q ✓`, and so seem to be another."""
        reached = {r for _, _, r in self.edges}
        for q, row in rows:
            is_odd = isinstance(q, str) and len(q) > 1 and '"' not in row.name and not _PLAIN_NAME.fullmatch(q)
            self.may_hide_marks |= is_odd
            if is_odd and q not in reached:
                self.doubts.add(
                    f"{quote(str(q)[:60])} is read as a name, and nothing leads to it",
                    "write → for the start and * for accepting, or put the name in double quotes",
                    place=f"line {row.number}",
                    is_serious=any(marks.start for marks in row.marks),
                )

    def dispute_rows(self, rows: Iterable[tuple[State, StateRow]]) -> None:
        """Note each row that has a mark which a column denies, or that has no cell and may be a line of prose."""
        reached = {r for _, _, r in self.edges}
        for q, row in rows:
            pairs = [(has, lacks) for has in row.marks for lacks in row.denied]
            is_denied = any((has.start and lacks.start) or (has.accept and lacks.accept) for has, lacks in pairs)
            is_bare = (
                q not in reached and not any(cell for _, cell in row.moves) and not row.marks[0].start and q != EMPTY
            )
            if is_denied or is_bare:
                self.disputed.add(row.number)

    def dispute_moves(self, moves: list[Statement]) -> None:
        """Note each move beside a table that the table does not have. An arrow gives one target, and δ gives all."""
        delta: dict[tuple[State, Label], set[State]] = {}
        for q, a, r in self.edges if moves else ():
            delta.setdefault((q, a), set()).add(r)
        for move in moves:
            q = self.states.named(move.key)
            a = EPSILON if move.label in epsilon.IN_A_TABLE else move.label
            listed = self._listed(split_list(move.value, "=")[-1])
            has = delta.get((q, a), set())
            if q is None or listed is None or not (has == set(listed) if move.gives_a_cell else has >= set(listed)):
                self.disputed.add(move.line.number)

    def _of_another_machine(self, moves: list[Statement], N: NFA[State]) -> Iterator[Statement]:
        """The moves of a list that may belong to a second machine, such as the question's or a first attempt."""
        breaks = sorted(line.number for line in self.findings.prose if not line.is_remark)
        part = {move: bisect(breaks, move.line.number) for move in moves}  # Prose divides the list into parts.
        is_divided = len(set(part.values())) > 1
        labels: list[Label] = [*N.Sigma, EPSILON]
        reachable = set(breadth_first([N.q0], lambda q: [r for a in labels for r in N.delta[q, a]]))
        first: dict[tuple[State, str], Statement] = {}
        for move in moves:
            q = self.states.named(split_marks(move.key).name)
            earlier = first.setdefault((q, move.label), move)
            is_given_again = earlier.value != move.value and (move.gives_a_cell or part[earlier] != part[move])
            if move.function != moves[-1].function or is_given_again or (is_divided and q not in reachable):
                yield move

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

    def _with_role(self, kind: str, statements: list[Statement]) -> set[State]:
        """The states that start, or those that accept. All that is said of them must agree.

        The marks on a table's rows are a full list, and so is `F = {q}`. `q is accepting` is a part of one, and so is
        a mark in a cell. With no full list, the parts add up.
        """
        full = {q for q, marks in self.row_marks if getattr(marks, kind)}
        parts = {q for q, marks in self.states.marks if getattr(marks, kind)}
        said = [(s, listed) for s in statements if _kind(s) == kind and (listed := self._states_in(s)) is not None]
        is_one_to_a_line = kind == "accept" and all(len(R) == 1 and s.value[0] != "{" for s, R in said)
        if is_one_to_a_line and len(said) > 1 and not any(re.search("only|states", s.line.text) for s, _ in said):
            said = [(said[0][0], set().union(*(R for _, R in said)))]
        lists = [full] * bool(full) + [R for s, R in said if not s.is_partial]
        found = lists[0] if lists else parts.union(*(R for _, R in said))
        for statement, R in said:
            if statement.is_partial:
                agrees = found >= R
            else:  # Beside marked rows, the F that is given may be the NFA's.
                agrees = found == R or (bool(full) and found == self._subsets_that_meet(R))
            if not agrees:
                self._doubt_roles(quote(statement.line.text.strip()[:60]), f"line {statement.line.number}")
        if not parts <= found or (kind == "start" and not lists and len(found) > 1 and self.row_marks):
            self._doubt_roles(f"the mark on {spell(min(parts - found or found, key=spell))}", "")
        return found

    def _subsets_that_meet(self, R: set[State]) -> set[State] | None:
        """The rows that have a member of R, if rows are subsets."""
        return {q for q in self.states.rows.values() if atoms([q]) & atoms(R)} if self.states.by_subsets else None

    def _states_in(self, statement: Statement) -> set[State] | None:
        """The states that a statement calls start or accepting. If it names anything else, it is left over."""
        is_accept = _kind(statement) == "accept"
        place = f"line {statement.line.number}"
        value = statement.value
        inside = value[1:-1].strip() if is_set(value) else value
        is_F = is_accept and statement.kind == "letter"  # F's braces hold a list. Any others hold one subset.
        names = self.states.spelt
        rows = ambiguity.rows_listed(inside if is_F else value, names, self.states.has_a_row, place, self.doubts)
        if rows:
            listed: list[State] | None = list(map(self.states.named, rows))
        else:
            listed = [] if is_accept and value in ("∅", "{}") else self._listed(value)
        if listed is None or not value:
            self.left_over.append(statement.line)
            return None
        self.says_what_accepts |= is_accept
        has_two_readings = is_accept and (is_F or not rows) and self._is_one_row_and_several(value)
        if has_two_readings or (len(listed) > 1 and self._may_be_a_subset_with_no_moves(value)):
            ambiguity.doubt_subsets(place, self.doubts)
        return set(listed)

    def _is_one_row_and_several(self, value: str) -> bool:
        """Whether a list of rows is also the name of one, as {p,q} is beside the rows {p} and {q}."""
        singly = items(value)
        return len(set(singly)) == len(singly) > 1 and all(map(self.states.has_a_row, [value, *singly]))

    def _may_be_a_subset_with_no_moves(self, value: str) -> bool:
        """Whether a set of plain names may be one state. In a list of moves, a state that has none has no row."""
        return self.states.by_subsets and not self.row_marks and is_set(value) and "{" not in value[1:-1]

    def _doubt_roles(self, what: str, place: str) -> None:
        cause = f"{what} does not agree with the start and accepting states that were read"
        self.doubts.add(cause, leftovers.AGREE, place=place)

    def _italics_that_accept(self, accept: set[State]) -> set[State]:
        """The states in italics, if their stars are taken for marks, as they are where nothing else accepts."""
        italic = {q for q, marks in [*self.row_marks, *self.states.marks] if marks.italic} - accept
        if not italic:
            return set()
        fix = "write one * before each accepting state, and no others"
        if not accept:
            self.doubts.add("a state in italics is read as accepting", fix, is_serious=False)
            return italic
        return (
            italic
            if self.doubts.reads_otherwise(ITALICS, Message("a state in italics is read as not accepting", (fix,)))
            else set()
        )

    def _declare_alphabet(self, statement: Statement) -> None:
        place = f"line {statement.line.number}"
        meaning = read_lists(dict.fromkeys(items(statement.value), place), epsilon.IN_A_TABLE, Doubts(self.options))
        Sigma = {a for labels in meaning.values() for a in labels if a is not EPSILON}
        used = {a for _, a, _ in self.edges if a is not EPSILON}
        if used <= Sigma and not Sigma & {"...", "…"}:
            self.alphabet |= Sigma
        else:
            cause = "the moves use other symbols than this alphabet has"
            self.doubts.add(cause, "correct one or the other", place=place, is_serious=False)

    def finish(self, statements: list[Statement], is_table: bool) -> Document:
        """Settle the start, F and Σ, judge what is left over, and build the automaton."""
        starts = self._with_role("start", statements)
        accept = self._with_role("accept", statements)
        accept |= self._italics_that_accept(accept)
        if not starts and self.options.start is None:  # The q0 of M = (Q, Σ, δ, q0, F) is a weaker sign.
            hinted = {self.states.named(s.value) for s in statements if s.kind == "tuple"} - {None}
            starts = hinted if len(hinted) == 1 else set()
        for statement in statements:
            if _kind(statement) == "alphabet":
                self._declare_alphabet(statement)
        Sigma = {a for _, a, _ in self.edges if a is not EPSILON} if self.states.traps else set()
        self.edges += [(q, a, q) for q in self.states.traps for a in Sigma]
        document = assemble(
            self.edges,
            self.options,
            starts=starts,
            accept=accept,
            states=self.states.rows.values(),
            alphabet=self.alphabet,
            how_to_start=HOW_TO_START if is_table else "add a line such as start = q0",
            labels=self.states.legend,
            doubts=self.doubts,
        )
        N = document.nfa
        lines = list(dict.fromkeys(self.left_over + [s.line for s in statements if not _kind(s)]))
        read = leftovers.Reading(
            self.states, starts or {N.q0}, accept, set(self.edges if lines else ()), N.Sigma, is_table
        )
        leftovers.judge(lines, read, self.doubts)
        if not accept and not self.says_what_accepts:
            is_unexplained = bool(self.doubts.warnings()) or any(leftovers.names_a_state(line, read) for line in lines)
            self.doubts.add_nothing_accepts(is_serious=self.may_hide_marks or is_unexplained)
        if not is_table:
            moves = [s for s in statements if s.kind == "move"]
            self.disputed |= {move.line.number for move in self._of_another_machine(moves, N)}
        asides = [Line(s.line.number, s.aside) for s in statements if s.aside]
        names = [*self.states.rows.values(), *(N.Sigma - (self.options.question_alphabet or N.Sigma))]
        return replace(
            document, account=account.of_page(self.findings.lines, self.used, lines + asides, self.disputed, names)
        )
