"""The fixed cases. Each is the smallest request that we know to expose one mistake."""

from collections.abc import Iterable

from . import patterns
from .case import Case, request


def _vector(
    id: str, edges: str, accept: str, note: str, alphabet: Iterable[str] = "ab", start: int = 0, **renamed: str | int
) -> Case:
    """`edges` is like "0a1 1~2", with ~ for ε; state i is q<i>. A keyword renames a state or a symbol."""
    triples = [(f"q{q}", a.strip("~"), f"q{r}") for q, a, r in map(tuple, edges.split())]
    states = sorted({"q0", f"q{start}", *(f"q{i}" for i in accept), *(q for edge in triples for q in edge[::2])})

    def new(names: Iterable[str]) -> list[str | int]:
        return [renamed.get(name, name) for name in names]

    (q0,) = new([f"q{start}"])
    return Case(id, request(map(new, triples), q0, new(f"q{i}" for i in accept), new(states), new(alphabet)), note)


_APART = "0a1 0a2 0b3"  # Reaches {q1, q2} and {q3}, which a careless name for a subset confuses.
VECTORS = [
    _vector("accepts-nothing", "", "", "The empty word is special-cased, or F is assumed not to be empty."),
    _vector("start-accepts", "", "0", "An accepting start state is lost."),
    _vector("one-move", "0a1", "1", "A state with no moves is mishandled, or a missing move stays put."),
    _vector("two-targets", "0a1 0a2 1a3 2b3", "3", "Only one target of a move is kept, or both edges are output."),
    _vector("mixed-subset", "0a1 0a2", "2", "A subset accepts only if all its members do, or by its first member."),
    _vector("mixed-subset-first", "0a1 0a2", "1", "A subset accepts by its last member."),
    _vector("one-member-moves", "0a1 0a2 2b3", "3", "Targets are intersected, or one stuck member ends the run."),
    _vector("start-not-first", "1a0", "0", "The start state is taken to be the first one listed.", start=1),
    _vector("repeated-member", "0a0 0a1 1a1", "1", "Subsets keep repeats, so the worklist never empties."),
    _vector("repeated-edge", "0a1 0a1", "1", "A transition that is listed twice is counted twice."),
    _vector("member-order", "0a0 0b0 0b1 1a1", "1", "One subset gets two names, by the order of its members."),
    _vector("unreachable-accept", "0a0 1b1", "1", "An unreachable state leaks into the result."),
    _vector("partial-minimised", "0b1 1b2", "02", "A partial DFA is minimised as if it were complete."),
    _vector("trap-without-loops", "0b1 1a2 1b3 2b1 3a4 3b0 4b1", "1", "The implicit trap state has no loops."),
    _vector("digit-symbols", "001 112", "2", "The symbol 0 is taken for ε, or for false.", "01"),
    _vector("letter-case", "0a1 0A2", "2", "Symbols are compared without case.", "aA"),
    _vector("letter-e", "0e1 1E2", "2", "The letter e or E is taken for ε.", "eE"),
    _vector("start-closure", "0~1", "1", "The start state is not ε-closed."),
    _vector("two-hop-closure", "0~1 1~2", "2", "The closure follows one ε-move only."),
    _vector("backward-chain", "3~2 2~1 1~0", "0", "The closure makes one pass, in the order of the states.", start=3),
    _vector("closure-after-symbol", "0a1 1~2", "2", "There is no closure after the last symbol."),
    _vector("closure-mid-word", "0a1 1~2 2~3 3b4", "4", "The closure between two symbols is missing or short."),
    _vector("closure-keeps-source", "0~1 0a2", "2", "The closure leaves out the state that it starts from."),
    _vector("epsilon-loop", "0~0", "", "The closure never ends on an ε-cycle."),
    _vector("epsilon-cycle", "0~1 1~0 0~2 2a1", "2", "A closure is cached before its ε-cycle is finished."),
    _vector("epsilon-one-way", "0a0 0~1 1b1", "1", "ε-removal merges the states that an ε-move links."),
    _vector("no-symbols", "", "0", "The alphabet is assumed not to be empty.", ""),
    _vector("no-symbols-epsilon", "0~1", "1", "Closure or acceptance is computed in the loop over symbols.", ""),
    *(
        _vector(f"joined-{name}", _APART, "3", f"Names are joined with {joint!r}.", q1="p", q2="q", q3=f"p{joint}q")
        for name, joint in {"bare": "", "comma": ",", "semicolon": ";", "underscore": "_", "space": " "}.items()
    ),
    _vector("name-as-characters", "0a1 0b2", "1", "A name is treated as its characters.", q1="p", q2="pp"),
    _vector("empty-name", "0a1 1a0", "1", "The empty name is taken for ∅.", q1=""),
    _vector("long-symbol", "0a1 0b2", "2", "A symbol is treated as its characters.", b="aa"),
    _vector("symbol-like-epsilon", "0a1 1b2", "2", "A symbol that looks like ε is taken for it.", a="ε", b="λ"),
    _vector("integer-zero", "1a0", "0", "The state 0 is taken for false.", start=1, q0=0, q1=1),
    _vector("integer-and-string", "0a1 0b2", "2", 'The states 1 and "1" are confused.', q1=1, q2="1"),
    _vector("trie", "0a1 1a2 2a3 0b4 4a5 5b6", "36", "States of equal height in an acyclic machine are merged."),
    _vector("loop-then-symbol", "0~1 0~3 1b2 2~1 2~3 3a4", "4", "The start is misnumbered when states are renamed."),
    *(
        _vector(f"trap-{name.lower()}", "0a1 1b0", "1", f"A state called {name} is taken for the trap.", q1=name)
        for name in ("ERROR", "dead", "trap", "sink")
    ),
]

# These are added for complement, reverse, star and to-regex.
ONE_NFA = [
    _vector("two-runs", "0b0 0b1", "1", "F is swapped without determinizing first."),
    _vector("missing-move", "0a0", "0", "F is swapped without adding a trap first."),
    _vector("loop-at-start", "0a0 0b1", "1", "The old start is made accepting, or an arrow into it is overlooked."),
    _vector("loop-at-end", "0a1 1b1", "1", "An arrow out of an accepting state is overlooked."),
    _vector("two-accepting", "0a1 0b2 2a3", "13", "Only one accepting state is used."),
    _vector("two-epsilon-ways", "0~1 0~2 1~2", "2", "The union of ε with ε is written as nothing."),
    _vector("parallel-arrows", "0a1 0b1 1a2", "2", "A union is not put in parentheses."),
    _vector("loop-of-two", "0a1 1b0", "0", "A starred concatenation is not put in parentheses."),
]
DFAS = [
    _vector("none-accept", "0a1 0b1 1a0 1b0", "", "F is assumed not to be empty."),
    _vector("all-accept", "0a1 0b1 1a0 1b0", "01", "Q − F is assumed not to be empty."),
    _vector("twin-ends", "0a1 0b2", "12", "Equal states are not merged."),
    _vector("twin-loops", "0a1 0b2 1a1 1b2 2a1 2b2", "02", "States are merged only if their rows are identical."),
    _vector("dead-and-missing", "0a1 0b2 1a3 2a3 1b4", "3", "A missing move is told from a move to a dead state."),
    _vector("one-more-round", "0a1 1a2 2a3 3a4 4a4", "4", "Refinement stops too soon.", "a"),
]


def _pair(id: str, left: tuple[str, str], right: tuple[str, str], note: str) -> Case:
    """A fixed case of two machines, each given by its edges and its accepting states."""
    return Case(id, {"left": _vector("", *left, "").json, "right": _vector("", *right, "").json}, note)


PAIRS = [
    _pair("both-empty", ("", ""), ("", ""), "F is assumed not to be empty."),
    _pair("empty-and-epsilon", ("", ""), ("", "0"), "∅ is taken for {ε}, or the start pair is not compared."),
    _pair("epsilon-and-empty", ("", "0"), ("", ""), "The sides are swapped."),
    _pair("shared-names", ("0a1", "1"), ("0b1", "1"), "The two machines' states are not kept apart."),
    _pair("dead-state", ("", "0"), ("0a1", "0"), "A dead state is told from a missing move."),
    _pair("one-side-stuck", ("0a1 1a2", "2"), ("0b1", "1"), "A pair is dropped when one side has no move."),
    _pair("loops-at-starts", ("0a0", "0"), ("0b0", "0"), "The starts are merged, or an end is merged with a start."),
    _pair("two-runs", ("0b0", "0"), ("0b0 0b1", "1"), "The right side is complemented without determinizing it."),
    _pair("epsilon-on-one-side", ("0~1 1a2", "2"), ("0a1", "1"), "An ε-move needs one on the other side too."),
    _pair("right-accepts-epsilon", ("0a1", "1"), ("0b1", "01"), "The second start's accept mark is lost."),
    _pair("left-ends-twice", ("0a1 0b2", "12"), ("0a1", "1"), "Only one accepting state is used, or F is kept."),
    _pair("unrolled", ("0a0", "0"), ("0a1 1a0", "01"), "Shapes are compared, not languages."),
    _pair("two-and-three", ("0a1 1a0", "1"), ("0a1 1a2 2a0", "1"), "States are marked as seen, rather than pairs."),
]
PATTERNS = [
    Case(id, patterns.request(pattern), note)
    for id, pattern, note in [
        ("one-symbol", "a", "Part of the word is matched, not all."),
        ("empty-word", "()", "ε is mishandled."),
        ("union-binds-last", "ab|b", "Union binds more tightly than concatenation."),
        ("star-binds-first", "ab*", "A star takes all that is before it."),
        ("star-of-loop", "(a*b)*", "A star reuses a start state that has a loop."),
        ("optional-loop", "(ab*)?", "An option reuses an accepting state that has a loop."),
        ("two-stars", "a*b*", "Concatenation merges two states that have loops."),
        ("star-of-nullable", "(a*)*", "A star never ends on what can be empty."),
        ("plus", "a+", "+ is taken for *, or for union."),
        ("count-zero", "a{0,0}", "A count of zero keeps one copy."),
        ("count-optional", "a{0,1}", "A lower bound of zero is taken for one."),
        ("count-open", "a{1,}", "A count with no upper bound is mishandled."),
        ("count-range", "a{2,3}", "A bound is off by one."),
    ]
]
