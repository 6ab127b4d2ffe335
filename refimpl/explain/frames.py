"""All that the page's script says and lights, computed here so that the script only replays it.

States and arrows go by their ids in the two diagrams: n3 is a state of N, and d0-2 an arrow of D.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

from ..engine.moves import epsilon_sources
from ..notation.names import Label, State, braces, natural, spell
from ..textbook import EPSILON
from .lesson import Lesson
from .steps import MAX_ROWS, Move, Subset

Data = dict[str, object]


@dataclass(frozen=True)
class Frame:
    """One step. `filled` cells of the table are done by then, and `cell` is the one in hand.

    In practice, `question` is asked before this frame.
    """

    sentence: str
    formula: str
    filled: int
    now: list[str] = field(default_factory=list)
    then: list[str] = field(default_factory=list)
    used: list[str] = field(default_factory=list)
    cell: int | None = None
    shows_accepting: bool = False
    question: Data | None = None


def _question(sentence: str, asked: str, answer: str, choices: dict[str, Data], now: Sequence[str] = ()) -> Data:
    return {"sentence": sentence, "asked": asked, "answer": answer, "choices": choices, "now": now}


def _choice(name: str, belongs: bool, reason: str) -> Data:
    """A state that may be picked, and why it belongs in the answer or does not."""
    return {"name": name, "belongs": belongs, "reason": reason}


class Frames:
    """A lesson, as the data for its page."""

    def __init__(self, lesson: Lesson) -> None:
        self.lesson = lesson
        self.steps = lesson.steps
        self.N = lesson.N
        self.name = lesson.name
        self.short = lesson.short
        self.in_nfa = {lesson.nfa.state(i): i for i in range(len(lesson.nfa))} if len(self.N.Q) <= MAX_ROWS else {}
        drawn = {lesson.dfa.state(i): i for i in range(len(lesson.dfa))} if lesson.dfa else {}
        self.in_dfa = {R: drawn.get(lesson.letter.get(R, R), 0) for R in self.steps.found}

    def data(self) -> Data:
        """The alphabet; a row for each subset; a move for each cell, from one row to another; and the frames."""
        return {
            "alphabet": sorted(self.N.Sigma, key=natural),
            "rows": list(map(self._row, self.steps.found)),
            "moves": list(map(self._move, self.steps.cells)),
            "frames": list(map(vars, self._frames())),
        }

    def _row(self, R: Subset) -> Data:
        subset = self.name(R) if self.lesson.letter else None
        return {"name": self.short(R), "subset": subset, "accepts": bool(R & self.N.F), "states": self._lit(R)}

    def _states(self, R: Subset) -> list[str]:
        return [f"n{i}" for q, i in self.in_nfa.items() if q in R]

    def _lit(self, R: Subset) -> list[str]:
        return [f"d{self.in_dfa[R]}", *self._states(R)]

    def _arrows(self, R: Subset, a: Label) -> list[str]:
        return sorted(f"n{i}-{self.in_nfa[r]}" for q, i in self.in_nfa.items() if q in R for r in self.N.delta[q, a])

    def _arrow_of_dfa(self, cell: Move) -> str:
        return f"d{self.in_dfa[cell.R]}-{self.in_dfa[cell.result]}"

    def _frames(self) -> Iterator[Frame]:
        q0 = self.steps.found[0]
        sentence = f"D starts wherever N can be before reading anything: in its start state, {self.name(self.N.q0)}"
        sentence += ", or where ε-moves lead from there." if len(q0) > 1 else "."
        yield Frame(
            sentence, self.lesson.start(), 0, self._lit(q0), used=self._arrows(q0, EPSILON), question=self._ask_start()
        )
        for i, cell in enumerate(self.steps.cells):
            first, *rest = self._beats(i, cell)
            yield from (replace(first, question=self._ask_cell(cell)), *rest)
        yield self._accepting()

    def _beats(self, i: int, cell: Move) -> Iterator[Frame]:
        """The move on the symbol, and then the ε-closure. Where N has no ε-moves, the first is all there is."""
        moved = self.lesson.moved(cell)
        a = spell(cell.a)
        if not cell.R:
            moving = f"∅ has no members, so there is no {a}-arrow to follow."
        elif moved:
            moving = f"Follow the {a}-arrows out of {self.short(cell.R)}: they lead to {self.name(moved)}."
        else:
            moving = f"No {a}-arrow leaves {self.short(cell.R)}, so every run that is there gets stuck."
        result = self.short(cell.result)
        news = f"{result} is new, so it gets a row." if cell.new else f"{result} has a row already."
        now = self._lit(cell.R)
        used = self._arrows(cell.R, cell.a)
        if self.lesson.closes:
            terms = " ∪ ".join(self.lesson.terms(cell)) or self.lesson.asked(cell)
            yield Frame(moving, f"{terms} = {self.name(moved)}", i, now, self._states(moved), used, cell=i)
            added = cell.result - moved
            sentence = f"Now follow ε-moves from there: they add {self.name(added) if added else 'nothing'}. {news}"
            used = self._arrows(cell.result, EPSILON)
        else:
            sentence = f"{moving} {news}"
        used = [*used, self._arrow_of_dfa(cell)]
        yield Frame(sentence, self.lesson.worked(cell), i + 1, now, self._lit(cell.result), used, cell=i)

    def _accepting(self) -> Frame:
        F = self.N.F
        accepting = [R for R in self.steps.found if R & F]
        ending = "Every row is full." if self.steps.complete else "The table is cut short here."
        sentence = f"{ending} Last, D accepts in each subset that has a member of F = {self.name(F)}."
        listed = ", ".join(map(self.short, accepting)) or "none of them"
        now = [*self._states(F), *(f"d{self.in_dfa[R]}" for R in accepting)]
        formula = f"F′ = {{R | R ∩ F ≠ ∅}}: here {listed}"
        return Frame(
            sentence, formula, len(self.steps.cells), now, shows_accepting=True, question=self._ask_accepting()
        )

    def _move(self, cell: Move) -> Data:
        return {
            "source": self.steps.found.index(cell.R),
            "symbol": cell.a,
            "label": spell(cell.a),
            "target": self.steps.found.index(cell.result),
            "arrows": [self._arrow_of_dfa(cell), *self._arrows(cell.R, cell.a), *self._arrows(cell.result, EPSILON)],
        }

    def _ask_start(self) -> Data:
        why = self._with_closure({self.N.q0: "it is N's start state"})
        choices = self._choices(why, lambda q: "N cannot be there before it reads a symbol")
        sentence = "Which states of N are in D's start state? Pick them, then Check."
        return _question(sentence, "q0′ =", self.lesson.in_full(self.steps.found[0]), choices)

    def _ask_cell(self, cell: Move) -> Data:
        direct: dict[State, str] = {}
        for q in sorted(cell.R, key=natural) if self.in_nfa else ():
            for r in sorted(self.N.delta[q, cell.a], key=natural):
                direct.setdefault(r, f"an arrow on {spell(cell.a)} leads to it from {self.name(q)}")
        choices = self._choices(self._with_closure(direct), partial(self._why_not, cell))
        sentence = "Which states of N are in this cell? Pick them, or none for ∅, then Check."
        return _question(
            sentence, f"{self.lesson.asked(cell)} =", self.lesson.in_full(cell.result), choices, self._lit(cell.R)
        )

    def _ask_accepting(self) -> Data:
        F = self.N.F
        choices = {}
        for R in self.steps.found if self.lesson.dfa else ():
            reason = f"it holds {self.name(min(R & F, key=natural))} ∈ F" if R & F else "it has no member of F"
            choices[f"d{self.in_dfa[R]}"] = _choice(self.short(R), bool(R & F), reason)
        answer = braces(self.short(R) for R in self.steps.found if R & F)
        return _question("Which states of D accept? Pick them in D's diagram, then Check.", "F′ =", answer, choices)

    def _choices(self, why: dict[State, str], why_not: Callable[[State], str]) -> dict[str, Data]:
        return {f"n{i}": _choice(self.name(q), q in why, why.get(q) or why_not(q)) for q, i in self.in_nfa.items()}

    def _with_closure(self, why: dict[State, str]) -> dict[State, str]:
        sources = epsilon_sources(self.N, why, partial(sorted, key=natural))
        return why | {r: f"{self.name(q)} is reached, and has an ε-move to it" for r, q in sources.items()}

    def _why_not(self, cell: Move, q: State) -> str:
        why = f"no arrow on {spell(cell.a)} leads to it from {self.short(cell.R)}"
        if self.lesson.closes:
            why += ", and no ε-move does afterwards"
        return f"a run cannot just stay put; {why}" if q in cell.R else why
