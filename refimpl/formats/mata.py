"""The .mata format with explicit symbols, and its forerunner .vtf."""

import re
from collections.abc import Iterator

from ..messages import InputError, Message, Warn
from ..notation.listing import Listing
from ..notation.names import QUOTED, Label, fresh, quote, states_by_id, unquote
from ..textbook import EPSILON
from .reading.assembly import assemble
from .reading.document import Document, Doubts, Options
from .reading.labels import read_symbols

_LISTS = {"%Initial": "initial", "%Final": "final", "%Epsilon": "epsilon", "%States": "states",
          "%States-enum": "states", "%Alphabet": "alphabet", "%Alphabet-enum": "alphabet"}  # fmt: skip
_NATIVE_EPSILON = "4294967295"  # The largest symbol, which Mata's own code takes for ε.
_CAPTION = re.compile(rf"(?m)^# (\w+) stands for ({QUOTED})$")  # Mata loads only plain names, so we keep others here.
_IGNORED = re.compile(r"%Name|%(States|Alphabet)-(auto|marked|markers|numbers|chars|utf)")


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The tokens of each line, quotes still on, with comments dropped and continued lines joined."""
    tokens: list[str] = []
    for number, line in enumerate([*text.split("\n"), ""], 1):
        found = re.findall(rf'{QUOTED}|#.*|[^\s"]+|"', line) if '"' in line or "#" in line else line.split()
        if '"' in found:
            raise InputError("a quote is not closed", "close it", place=f"line {number}")
        tokens += [token for token in found if token[0] != "#"]
        if tokens and tokens[-1].endswith("\\"):
            tokens[-1:] = filter(None, [tokens[-1][:-1]])
        elif tokens:
            yield number, tokens
            tokens = []


def _value(token: str) -> str:
    return re.sub(r'\\(["\\])', r"\1", token[1:-1]) if token[0] == '"' else token


def read(text: str, options: Options) -> Document:
    lines = _lines(text)
    number, header = next(lines, (1, ["nothing"]))
    if header not in (["@NFA-explicit"], ["@NFA"], ["@DFA-explicit"], ["@DFA"]):
        raise InputError(
            f"{' '.join(header)[:40]} is not supported", "give an @NFA-explicit or @NFA section", place=f"line {number}"
        )
    doubts = Doubts(options)
    lists: dict[str, list[str]] = {}
    arrows: list[tuple[int, list[str]]] = []
    for number, tokens in lines:
        if tokens[0] in _LISTS:
            lists.setdefault(_LISTS[tokens[0]], []).extend(tokens[1:])
        elif tokens[0][0] == "@":
            raise InputError("a second section starts here", "keep one automaton in a file", place=f"line {number}")
        elif tokens[0][0] == "%":
            if not _IGNORED.fullmatch(tokens[0]):
                doubts.add(
                    f"the key {tokens[0]} is unknown, and is ignored",
                    "correct it, or remove it",
                    place=f"line {number}",
                )
        elif len(tokens) != 3 or tokens[1] == '""':
            raise InputError(
                "this is not a transition", "write a source, a symbol and a target", place=f"line {number}"
            )
        else:
            arrows.append((number, tokens))
    declared = {key: set(map(_value, lists[key])) - {""} for key in ("states", "alphabet") if lists.get(key)}
    epsilons = set(map(_value, lists.get("epsilon", ())))
    if _NATIVE_EPSILON not in declared.get("alphabet", ()):
        epsilons.add(_NATIVE_EPSILON)

    def member(token: str, of: str, place: str) -> str:
        if of in declared and _value(token) not in declared[of]:
            raise InputError(
                f"{token} is not among the declared {of}", f"add it to %{of.title()}, or correct it", place=place
            )
        return _value(token)

    places: dict[str, str] = {}
    triples: list[tuple[str, Label, str]] = []
    for number, (q, a, r) in arrows:
        place = f"line {number}"
        label = EPSILON if a == "()" or _value(a) in epsilons else member(a, "alphabet", place)
        if label is not EPSILON and "alphabet" not in declared:
            places.setdefault(label, place)
        triples.append((member(q, "states", place), label, member(r, "states", place)))
    formulas = [_formula(lists.get(key, []), f"%{key.title()}") for key in ("initial", "final")]
    named = [(negated, {member(q, "states", "%Initial or %Final") for q in qs}) for negated, qs in formulas]
    Q = {q for p, _, r in triples for q in (p, r)}.union(declared.get("states", ()), *(qs for _, qs in named))
    starts, accept = (Q - qs if negated else qs for negated, qs in named)
    captions = {name: unquote(caption) for name, caption in _CAPTION.findall(text)}
    state = states_by_id({q: captions.get(q, q) for q in sorted(Q)}, options.max_depth)
    meaning = read_symbols(places, "name ε with %Epsilon, and write a line for each symbol", doubts)
    return assemble(
        [(state[q], b, state[r]) for q, a, r in triples for b in ([a] if a is EPSILON else meaning.get(a, [a]))],
        options,
        starts=map(state.get, starts),
        accept=map(state.get, accept),
        states=state.values(),
        alphabet=declared.get("alphabet", set()) - epsilons,
        how_to_start="add %Initial",
        doubts=doubts,
    )


def _formula(tokens: list[str], key: str) -> tuple[bool, list[str]]:
    """Whether this means all states but those named, and the states named."""
    parts = re.findall(rf"{QUOTED}|[!&|]|[^\s!&|()]+", " ".join(tokens))
    if parts in (["\\true"], ["\\false"]):
        return parts == ["\\true"], []
    shape = "".join(map(_kind_of_part, parts))
    if not re.fullmatch(r"(q(\|?q)*)?|!q(&!q)*", shape):
        raise InputError(
            "this formula is not supported", "list the states, or write !p & !q for all but those", place=key
        )
    return "!" in shape, [part for part in parts if part not in "!&|"]


def _kind_of_part(part: str) -> str:
    """An operator is itself, a state is q, and a constant such as \\true is ?."""
    if part in "!&|":
        return part
    return "?" if part[0] == "\\" else "q"


def _is_plain(text: str) -> bool:
    return bool(re.fullmatch(r"\w+", text)) and text not in ("true", "false")


def _symbol(a: str, warn: Warn) -> str:
    if not a.isprintable():
        raise InputError(f".mata cannot hold the symbol {quote(a)}, which is not printable", "write JSON")
    if re.fullmatch(r"[\w+*.,:;<=>?^~$/'{}\[\]-]+", a) and a not in ("true", "false"):
        return a
    warn(Message(f"Mata's own loader keeps the quotes around the symbol {quote(a)}", ("for Mata, rename it",)))
    return quote(a)


def write(listing: Listing, warn: Warn) -> Iterator[str]:
    label: dict[Label, str] = {a: _symbol(a, warn) for a in listing.alphabet}
    if any(a is EPSILON for _, a, _ in listing.edges()):
        label[EPSILON] = fresh("eps", label)
        warn(
            Message(
                "Mata's own parser ignores %Epsilon, so it reads another language",
                ("for Mata, use remove-epsilon first",),
            )
        )
    symbols = set(label.values())
    names = listing.captions
    if not all(map(_is_plain, names)) or not symbols.isdisjoint(names):  # Mata would take such a symbol for a state.
        names = [fresh(f"q{i}", symbols) for i in range(len(listing))]
    yield "@NFA-explicit"
    yield " ".join(["%Alphabet-enum", *label.values()])
    yield " ".join(["%States-enum", *names])
    if EPSILON in label:
        yield f"%Epsilon {label[EPSILON]}"
    yield f"%Initial {names[listing.start]}"
    yield " ".join(["%Final", *(names[i] for i in sorted(listing.accept))])
    yield from (f"{names[i]} {label[a]} {names[j]}" for i, a, j in listing.edges())
    if names is not listing.captions:
        yield from (f"# {name} stands for {quote(c)}" for name, c in zip(names, listing.captions, strict=True))
