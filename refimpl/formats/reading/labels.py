"""What a label stands for. Every format shares this one rule for when its author probably meant something else."""

import re
from collections.abc import Callable, Iterable, Mapping, Set
from dataclasses import dataclass

from ...messages import InputError, at
from ...notation import epsilon
from ...notation.names import QUOTED, Label, quote, spell, unquote
from ...textbook import EPSILON
from .document import Doubts

_RANGE = re.compile(r"\[?'?(?P<first>[^\W_])'? ?(?:-|–|\.\.\.?|…) ?'?(?P<last>[^\W_])'?\]?")
_BRACKETED = re.compile(r"\{(?P<set>.+)\}|\[(?P<class>.+)\]")
_DRESSED = re.compile(r"(?i)(?:input|symbol|on)_?(?P<word>[0-9a-c])|['‘“](?P<quoted>.)['’”]")
_OR = re.compile(r" ?[,;|+∪] ?| or | ")
MEALY = "a Mealy machine's input and output"
_OTHER_MACHINES = {
    "a move of a Turing machine": re.compile(r"(?:->|→|[/;]) ?[^\s,]{1,3} ?, ?[LR]$"),
    "a move of a pushdown automaton": re.compile(r"\S ?(?:->|→) ?\S|\S, ?[^\s,]{1,3} ?[/;] ?[^\s,]"),
    "a transducer's input and output": re.compile(r"[^\s,] ?: ?[^\s,]"),
    MEALY: re.compile(r"[^\s,] ?/ ?[^\s,]"),
}


@dataclass(frozen=True)
class Suspicion:
    """What a label looks like, and what it would then stand for, if that can be told."""

    looks_like: str
    reading: list[Label] | None = None


def other_machine(text: str) -> str | None:
    """What the label is, if it is not a finite acceptor's."""
    return next((kind for kind, pattern in _OTHER_MACHINES.items() if pattern.search(text)), None)


def span(text: str) -> list[str] | None:
    """The characters of a range such as a-c or [0..9]."""
    found = _RANGE.fullmatch(text)
    if not found:
        return None
    first = found["first"]
    last = found["last"]
    alike = first.isdigit() == last.isdigit() and first.isupper() == last.isupper()
    if not alike or not 0 < ord(last) - ord(first) < 256:
        return None
    return [chr(c) for c in range(ord(first), ord(last) + 1)]


def _like_epsilon(text: str, alphabet: Set[str]) -> bool:
    """Some courses write ε as e or as $. That is unlikely where the symbol has its like for company."""
    if text in epsilon.LETTERS:
        return alphabet.isdisjoint("dD") and sum(len(a) == 1 and a.isalpha() for a in alphabet) < 5
    if text in epsilon.PUNCTUATION:
        return all(a.isalnum() for a in alphabet - {text})
    return bool(epsilon.DESCRIBED.fullmatch(text))


def suspect(text: str, alphabet: Set[str]) -> Suspicion | None:
    """Why this text may not be the one symbol that it seems to be, in a file with this alphabet."""
    if _like_epsilon(text, alphabet):
        return Suspicion("ε", [EPSILON])
    if text.lower() in ("sigma", "any", "other", "otherwise", "else", "def"):
        return Suspicion("any symbol") if all(len(a) == 1 for a in alphabet - {text}) else None
    if text in ("Σ", "∑"):
        return Suspicion("any symbol")
    if len(text) == 1:
        return None
    if characters := span(text):
        return Suspicion("a range", [*characters])
    if dressed := _DRESSED.fullmatch(text):
        return Suspicion("a shorter symbol", [dressed["word"] or dressed["quoted"]])
    if re.fullmatch(r"[\w.'′-]+", text):
        return None
    if kind := other_machine(text):
        return Suspicion(kind)
    if listed := _listed(text):
        return Suspicion("a list", listed)
    return Suspicion("more than a symbol")


def _listed(text: str) -> list[Label] | None:
    """The members of a list such as a|b, {a, b} or [ab]."""
    inside = text.strip()
    if bracketed := _BRACKETED.fullmatch(inside):
        inside = (bracketed["set"] or bracketed["class"]).strip()
    members = _OR.split(inside)
    if bracketed and bracketed["class"] and len(members) == 1:
        members = re.findall(r"\w-\w|.", inside)
    labels: list[Label] = []
    for member in members:
        if epsilon.DESCRIBED.fullmatch(member):
            labels.append(EPSILON)
        elif characters := span(member):
            labels += characters
        elif re.fullmatch(r"\w+", member):
            labels.append(member)
        else:
            return None
    return labels


def _settle(text: str, literal: list[Label], alphabet: Set[str], place: str, fix: str, doubts: Doubts) -> list[Label]:
    suspicion = suspect(text, alphabet)
    if suspicion is None or text in doubts.question_alphabet:
        return literal
    if suspicion.reading == [EPSILON] and doubts.question_alphabet and text.swapcase() not in doubts.question_alphabet:
        return suspicion.reading
    taken = "an ordinary symbol" if len(literal) == 1 else f"{len(literal)} ordinary symbols"
    cause = f"{quote(text[:60])} is read as {taken}, but looks like {suspicion.looks_like}"
    if suspicion.reading is None:  # An answer that passes has no use for such a move, whatever the label means.
        doubts.add(cause, "label each move of a finite acceptor with its symbol", place=place, is_serious=False)
        return literal
    meant = " or ".join(map(spell, suspicion.reading[:10]))
    return suspicion.reading if doubts.reads_loosely(cause, fix, place, meant) else literal


def read_symbols(places: Mapping[str, str], fix: str, doubts: Doubts) -> dict[str, list[Label]]:
    """What each label stands for, in a format that has one symbol to a label. `places` says where each first occurs."""
    alphabet = set(places)
    return {text: _settle(text, [text], alphabet, place, fix, doubts) for text, place in places.items()}


def _tokens(text: str) -> list[str]:
    """The parts of a label between commas, with their quotes on. A lone character is never punctuation."""
    if len(text) == 1:
        return [text]
    parts = re.findall(rf"(?:^|[,\n]) *+({QUOTED}(?= *+(?:,|$))|[^,\n]*)", re.sub(r", *+\n", ",", text))
    tokens = [part.strip() for part in parts] if text.strip() else [text]
    if not all(tokens) or '""' in tokens or text.startswith(","):
        raise InputError(f"the label {quote(text[:60])} has an empty symbol", 'write ε for ε, and "," for a comma')
    return tokens


def read_lists(places: Mapping[str, str], epsilons: Set[str], doubts: Doubts) -> dict[str, list[Label]]:
    """The same, in a format whose labels list symbols with commas. A symbol in double quotes is beyond doubt."""
    tokens: dict[str, list[str]] = {}
    literal: dict[str, Label] = {}
    for text, place in places.items():
        with at(place):
            tokens[text] = _tokens(text)
            for token in tokens[text]:
                if re.fullmatch(QUOTED, token):
                    literal[token] = unquote(token)
                else:
                    is_epsilon = token in epsilons or (len(token) > 1 and token.lower() in epsilons)
                    literal[token] = EPSILON if is_epsilon else token
    alphabet = {a for a in literal.values() if a is not EPSILON}
    fix = "write ε for ε, and commas between symbols"
    meaning: dict[str, list[Label]] = {}
    for text, place in places.items():
        if '"' not in text and "," in text and (_BRACKETED.fullmatch(text) or other_machine(text)):
            meaning[text] = _settle(text, [literal[token] for token in tokens[text]], alphabet, place, fix, doubts)
            continue
        meaning[text] = []
        for token in tokens[text]:
            if literal[token] == token:
                meaning[text] += _settle(token, [token], alphabet, place, fix, doubts)
            else:
                meaning[text].append(literal[token])
    return meaning


def spell_labels(alphabet: Iterable[str], needs_quotes: Callable[[str], object] = lambda a: False) -> dict[Label, str]:
    """Each symbol, and ε, written so that `read_lists` has no doubt."""
    Sigma = set(alphabet)
    return {EPSILON: "ε"} | {a: spell(a, lambda text: suspect(text, Sigma) or needs_quotes(text)) for a in Sigma}
