"""AT&T text for acceptors, as OpenFst, foma and HFST print it: `source target label` for an arc, `state` if final."""

import re
from collections.abc import Iterator

from ..messages import InputError
from ..notation import epsilon
from ..notation.listing import Listing
from ..notation.names import Edge, Label, quote
from ..textbook import EPSILON
from .reading.assembly import assemble
from .reading.document import Document, Doubts, Options
from .reading.labels import read_symbols, suspect

_ESCAPES = {"@_SPACE_@": " ", "@_TAB_@": "\t", "@_COLON_@": ":"}  # HFST's.
_WEIGHT = r"-?(?:[0-9]++(?:\.[0-9]*+)?(?:e[-+]?[0-9]++)?|Infinity|inf)"
_LINE = re.compile(rf"\s*+[0-9]++(?:\s++[0-9]++(?:\s++\S++){{1,3}}|\s++{_WEIGHT})?\s*+")
# The format has no quotes. An arc with a space between its states and a tab before its label, which OpenFst reads and
# no tool writes, says that the label means itself.
_LITERAL = re.compile(r"[0-9]+ [0-9]+\t\S+")
_START_OF_A_TABLE = re.compile(r"(?im)^[ \t*]*+(?:[-=]*+[>→]|start)")


def _spaces_named(line: str) -> str:
    """foma writes the space as itself, between tabs."""
    return re.sub(r"^([0-9]+\t[0-9]+)\t \t $", r"\1\t@_SPACE_@", line)


def is_att(text: str) -> bool:
    """A table of digits has a header that is shorter than its rows, or marks its start. 011 alone is a word."""
    head = text.lstrip()[:20_000]
    if re.fullmatch(r"(?!0\s*$)[0-9]+\s*", head):
        return False
    lines = [_spaces_named(line) for line in head.split("\n")[:50] if line.strip() and line != "--"]
    lines = lines[:-1] if len(lines) > 40 else lines
    if not all(map(_LINE.fullmatch, lines)) or _START_OF_A_TABLE.search(text):
        return False
    return bool(lines) and (len(lines[0].split()) != 2 or "Infinity" in lines[0] or "." in lines[0])


def read(text: str, options: Options) -> Document:
    doubts = Doubts(options)
    states: list[str] = []
    accept: list[str] = []
    arcs: list[tuple[str, str, str]] = []
    places: dict[str, str] = {}
    weighted: list[str] = []
    for number, line in enumerate(text.split("\n"), 1):
        place = f"line {number}"
        line = _spaces_named(line)
        fields = line.split()
        if line == "--":
            raise InputError("a second automaton starts here", "keep one in a file", place=place)
        if not fields:
            continue
        if not _LINE.fullmatch(line):
            raise InputError(
                "this is not AT&T text", "write `source target label`, or a final state's number", place=place
            )
        states.append(_number(fields[0]))
        weight = fields[1:] if len(fields) < 3 else _weight(fields, place)
        if weight and float(weight[0]) == float("inf"):  # That is how OpenFst says "none".
            continue
        # OpenFst prints no weight of 0, so a bare 0 after a label may be an output.
        if weight and (float(weight[0]) or (len(fields) == 4 and weight == ["0"])):
            weighted.append(place)
        if len(fields) < 3:
            accept.append(states[-1])
        else:
            arcs.append((states[-1], fields[2], _number(fields[1])))
            if not _LITERAL.fullmatch(line):
                places.setdefault(fields[2], place)
    if weighted:
        doubts.add(
            "the last column is ignored, as a weight",
            "give an acceptor with no weights or outputs",
            place=weighted[0],
            is_serious=False,
        )
    meaning = _meanings(places, doubts, is_hfst=bool(re.search(r"(?m)\t0\.000000$", text)))
    edges: list[Edge] = [(q, a, r) for q, label, r in arcs for a in meaning.get(label, [_ESCAPES.get(label, label)])]
    starts = states[:1] if options.start is None else []
    return assemble(edges, options, starts=starts, accept=accept, states=states, how_to_start="", doubts=doubts)


def _number(state: str) -> str:
    return state.lstrip("0") or "0"


def _weight(fields: list[str], place: str) -> list[str]:
    """What is left of an arc after its label, which foma and HFST write twice."""
    label, *rest = fields[2:]
    if rest and (rest[0] == label or {label, rest[0]} <= epsilon.IN_ATT_TEXT):
        rest = rest[1:]
    if len(rest) > 1 or not all(re.fullmatch(_WEIGHT, field) for field in rest):
        raise InputError("input and output differ, so this is a transducer", "give an acceptor", place=place)
    return rest


def _meanings(places: dict[str, str], doubts: Doubts, is_hfst: bool) -> dict[str, list[Label]]:
    """What each label stands for. In a file from HFST, a label is never a number that stands for a symbol."""
    symbols = {label: place for label, place in places.items() if label not in (*epsilon.IN_ATT_TEXT, *_ESCAPES)}
    meaning = read_symbols(symbols, "write <eps> for ε, and an arc for each symbol", doubts)
    if not is_hfst and "0" in places.keys() - doubts.question_alphabet and all(label.isdigit() for label in places):
        cause = "0 is read as an ordinary symbol, but with no symbol table OpenFst takes it for ε"
        if doubts.reads_loosely(cause, "write <eps> if it is", places["0"], "ε"):
            meaning["0"] = [EPSILON]
    return meaning | {label: [EPSILON] for label in epsilon.IN_ATT_TEXT}


def write(listing: Listing) -> Iterator[str]:
    """The start state is 0. Names are not kept, nor are symbols that no arc has."""
    label: dict[Label, str] = {a: a for a in listing.alphabet}
    label.update({" ": "@_SPACE_@", "\t": "@_TAB_@"})
    for a in listing.alphabet:
        if a in (*epsilon.IN_ATT_TEXT, *_ESCAPES) or " " in label[a] or not label[a].isprintable():
            raise InputError(f"AT&T text cannot hold the symbol {quote(a)}", "write JSON")
    label[EPSILON] = "<eps>"
    used = {a for _, a, _ in listing.edges()}
    Sigma = {a for a in used if a is not EPSILON}
    is_doubtful = any(suspect(a, Sigma - {" ", "\t"}) for a in Sigma - {" ", "\t"})
    is_doubtful |= "0" in used and all(label[a].isdigit() for a in used)
    gap = " " if is_doubtful else "\t"
    order = [listing.start, *(i for i in range(len(listing)) if i != listing.start)]
    number = {i: n for n, i in enumerate(order)}
    for i in order:
        moves = list(listing.moves(i))
        yield from (f"{number[i]}{gap}{number[j]}\t{label[a]}" for a, j in moves)
        if i in listing.accept:
            yield f"{number[i]}"
        elif not moves:
            yield f"{number[i]}\tInfinity"
