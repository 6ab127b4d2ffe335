"""The .mata format with explicit symbols, and its forerunner .vtf."""

import re
from collections.abc import Iterator

from ..textbook import EPSILON
from .document import Document, InputError, Label, Options, assemble, fresh
from .listing import Listing
from .names import QUOTED, quote, states_by_id

_LISTS = {"%Initial": "initial", "%Final": "final", "%Epsilon": "epsilon", "%States": "states",
          "%States-enum": "states", "%Alphabet": "alphabet", "%Alphabet-enum": "alphabet"}  # fmt: skip
_IGNORED = re.compile(r"%Name|%(States|Alphabet)-(auto|marked|markers|numbers|chars|utf)")


def _lines(text: str) -> Iterator[tuple[int, list[str]]]:
    """The tokens of each line, quotes still on, with comments dropped and continued lines joined."""
    tokens: list[str] = []
    for number, line in enumerate([*text.split("\n"), ""], 1):
        found = re.findall(rf'{QUOTED}|#.*|[^\s"]+|"', line)
        if '"' in found:
            raise InputError(f"line {number}: a quote is not closed: close it")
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
            f"line {number}: {' '.join(header)[:40]} is not supported: give an @NFA-explicit or @NFA section"
        )
    lists: dict[str, list[str]] = {}
    arrows: list[tuple[int, list[str]]] = []
    for number, tokens in lines:
        if tokens[0] in _LISTS:
            lists.setdefault(_LISTS[tokens[0]], []).extend(tokens[1:])
        elif tokens[0][0] == "@":
            raise InputError(f"line {number}: a second section starts here: keep one automaton in a file")
        elif tokens[0][0] == "%":
            if not _IGNORED.fullmatch(tokens[0]):
                options.warn(f"line {number}: the key {tokens[0]} is unknown, and is ignored")
        elif len(tokens) != 3 or tokens[1] == '""':
            raise InputError(f"line {number}: this is not a transition: write a source, a symbol and a target")
        else:
            arrows.append((number, tokens))
    declared = {key: set(map(_value, lists[key])) - {""} for key in ("states", "alphabet") if lists.get(key)}
    epsilons = set(map(_value, lists.get("epsilon", ())))

    def member(token: str, of: str, place: str) -> str:
        if of in declared and _value(token) not in declared[of]:
            raise InputError(f"{place}: {token} is not among the declared {of}: add it to %{of.title()}, or correct it")
        return _value(token)

    triples: list[tuple[str, Label, str]] = []
    for number, (q, a, r) in arrows:
        place = f"line {number}"
        label = EPSILON if a == "()" or _value(a) in epsilons else member(a, "alphabet", place)
        triples.append((member(q, "states", place), label, member(r, "states", place)))
    formulas = [_formula(lists.get(key, []), f"%{key.title()}") for key in ("initial", "final")]
    named = [(negated, {member(q, "states", "%Initial or %Final") for q in qs}) for negated, qs in formulas]
    Q = {q for p, _, r in triples for q in (p, r)}.union(declared.get("states", ()), *(qs for _, qs in named))
    starts, accept = (Q - qs if negated else qs for negated, qs in named)
    state, alphabet = states_by_id({q: q for q in Q}, options.max_depth), declared.get("alphabet", set()) - epsilons
    edges = [(state[q], a, state[r]) for q, a, r in triples]
    return assemble(
        edges, map(state.get, starts), map(state.get, accept), state.values(), alphabet, options, "add %Initial"
    )


def _formula(tokens: list[str], key: str) -> tuple[bool, list[str]]:
    """Whether this means all states but those named, and the states named."""
    parts = re.findall(rf"{QUOTED}|[!&|]|[^\s!&|()]+", " ".join(tokens))
    if parts in (["\\true"], ["\\false"]):
        return parts == ["\\true"], []
    shape = "".join(part if part in "!&|" else "?" if part[0] == "\\" else "q" for part in parts)
    if not re.fullmatch(r"(q(\|?q)*)?|!q(&!q)*", shape):
        raise InputError(f"{key}: this formula is not supported: list the states, or write !p & !q for all but those")
    return "!" in shape, [part for part in parts if part not in "!&|"]


def _token(text: str) -> str:
    if not text.isprintable():
        raise InputError(f".mata cannot hold the symbol {quote(text)}, which is not printable: write JSON")
    return text if re.fullmatch(r"\w+", text) and text not in ("true", "false") else quote(text)


def write(listing: Listing) -> Iterator[str]:
    names, symbols = list(map(_token, listing.captions)), {a: _token(a) for a in listing.alphabet}
    epsilon = fresh("eps", symbols)
    extra = [epsilon] if any(a is EPSILON for _, a, _ in listing.edges()) else []
    yield "@NFA-explicit"
    yield " ".join(["%Alphabet-enum", *symbols.values(), *extra])
    yield " ".join(["%States-enum", *names])
    yield from (f"%Epsilon {a}" for a in extra)
    yield f"%Initial {names[listing.start]}"
    yield " ".join(["%Final", *(names[i] for i in sorted(listing.accept))])
    yield from (f"{names[i]} {epsilon if a is EPSILON else symbols[a]} {names[j]}" for i, a, j in listing.edges())
