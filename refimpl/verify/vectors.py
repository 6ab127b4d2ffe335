"""The fixed cases. Each is the smallest NFA that we know to expose one mistake."""

from typing import Any

from ..formats.json import to_data
from ..textbook import determinize_reachable
from .cases import TAGS, Case, Json, request


def _vector(id: str, edges: str, accept: str, note: str, alphabet: Any = "ab", start: int = 0, **renamed: Any) -> Case:
    """`edges` is like "0a1 1~2", with ~ for ε; state i is q<i>. A keyword renames a state or a symbol."""
    triples = [(f"q{q}", a.strip("~"), f"q{r}") for q, a, r in map(tuple, edges.split())]
    states = sorted({"q0", f"q{start}", *(f"q{i}" for i in accept), *(q for edge in triples for q in edge[::2])})

    def new(names: Any) -> list[Any]:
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
]


def _array(items: Json, **more: Any) -> Json:
    return {"type": "array", "items": items, **more}


def _object(**properties: Json) -> Json:
    return {"type": "object", "properties": properties, "required": [*properties]}


def export() -> Json:
    """The vectors with their expected DFAs, and a JSON Schema for this very document."""
    state, automaton, text = {"$ref": "#/$defs/state"}, {"$ref": "#/$defs/automaton"}, {"type": "string"}
    triple = {"type": "array", "prefixItems": [state, text, state], "minItems": 3, "maxItems": 3}
    vector = _object(id=text, tags=_array({"enum": [*TAGS]}), note=text, nfa=automaton, dfa=automaton)
    schema = {
        "$schema": "https://json-schema.org/draft/2020-12/schema",
        **_object(version={"const": 1}, vectors=_array(vector)),
        "$defs": {
            "state": {"anyOf": [{"type": ["string", "integer"]}, _array(state, description="A set of states.")]},
            "automaton": _object(
                states=_array(state),
                alphabet=_array({**text, "minLength": 1}),
                transitions=_array(triple, description='[from, symbol, to], with "" for ε.'),
                start=state,
                accept=_array(state),
            ),
        },
    }
    vectors = [
        {
            "id": v.id,
            "tags": sorted(v.tags),
            "note": v.note,
            "nfa": v.json,
            "dfa": to_data(determinize_reachable(v.nfa)),
        }
        for v in VECTORS
    ]
    return {"version": 1, "schema": schema, "vectors": vectors}
