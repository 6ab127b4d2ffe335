"""JFLAP's XML: versions 4 to 8 are read, version 7 is written."""

import math
import re
from collections.abc import Iterator
from html import escape
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ..textbook import EPSILON
from .document import Document, Edge, InputError, Options, State, assemble, fresh
from .listing import Listing
from .names import EPSILON_SIGNS, quote, spell, states_by_id

_RANGE = re.compile(r"([0-9])(?:-|\.\.\.?)([0-9])|([a-z])(?:-|\.\.\.?)([a-z])|([A-Z])(?:-|\.\.\.?)([A-Z])")
_KINDS = {"pda": "a pushdown automaton", "turing": "a Turing machine", "mealy": "a Mealy machine",
          "moore": "a Moore machine", "grammar": "a grammar", "re": "a regular expression"}  # fmt: skip


def read(text: str, options: Options) -> Document:
    try:
        root: Element = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError("the XML declares entities, which are never expanded: remove its DOCTYPE") from None
    except (ParseError, ValueError) as error:
        raise InputError(f"not well-formed XML ({error}): mend it there, or save it again from JFLAP") from None
    machine = next((s for s in root.iter("structure") if s.get("type") == "fsa"), None)
    alphabet: list[str] | None = None
    if machine is not None:  # Version 8.
        nodes = machine.findall("*[@type='state_set']/state")
        ids = [_text(node, "id") for node in nodes]
        captions = [node.findtext("name") for node in nodes]
        starts = [_text(node, "id") for node in machine.findall("*[@type='start_state']/state")]
        accept = [_text(node, "id") for node in machine.findall("*[@type='final_states']/state")]
        arrows = [(_text(t, "from/id"), t.findtext("input", ""), _text(t, "to/id")) for t in machine.iter("fsa_trans")]
        alphabet = [symbol.text for symbol in machine.findall("*[@type='input_alph']/symbol") if symbol.text]
    else:
        _require_acceptor(root)
        nodes = list(root.iter("state"))
        ids = [node.get("id", "").strip() for node in nodes]
        captions = [node.get("name") for node in nodes]
        starts = [i for i, node in zip(ids, nodes, strict=True) if node.find("initial") is not None]
        accept = [i for i, node in zip(ids, nodes, strict=True) if node.find("final") is not None]
        arrows = [(_text(t, "from"), t.findtext("read", ""), _text(t, "to")) for t in root.iter("transition")]
    state = states_by_id({i: name or f"q{i}" for i, name in zip(ids, captions, strict=True)}, options.max_depth)
    if "" in state or len(state) < len(ids):
        raise InputError("a <state> has no id, or the id of another: give each state an id of its own")
    if len(starts) > 1:
        raise InputError(f"the states with ids {', '.join(starts)} are all initial, and JFLAP allows one: keep one")
    for i in (*starts, *accept, *(end for source, _, target in arrows for end in (source, target))):
        if i not in state:
            raise InputError(
                f"the state id {quote(i)} is used, but no <state> has it: add the state, or correct the id"
            )
    edges = _edges([(state[i], label, state[j]) for i, label, j in arrows], set(state.values()), alphabet, options)
    labels = {state[i]: label for i, node in zip(ids, nodes, strict=True) if (label := node.findtext("label"))}
    marked = [state[i] for i in starts], [state[i] for i in accept]
    return assemble(edges, *marked, state.values(), alphabet or (), options, "make a state Initial", state, labels)


def _text(element: Element, path: str) -> str:
    return element.findtext(path, "").strip()


def _require_acceptor(root: Element) -> None:
    wrappers = ("", "editor_panel", "transition_graph")
    kinds = [_text(root, "type"), *(s.get("type", "") for s in root.iter("structure"))]
    kind = next((kind for kind in kinds if kind not in wrappers), "")
    if root.tag != "structure" or not kind:
        raise InputError("this XML is not a JFLAP file, as it has no <structure> with a type: give a .jff file")
    if kind != "fa":
        what = _KINDS.get(kind, "something else")
        raise InputError(f"JFLAP type {quote(kind)} is {what}, not a finite acceptor: give a finite automaton")


def _edges(
    arrows: list[tuple[State, str, State]], Q: set[State], alphabet: list[str] | None, options: Options
) -> Iterator[Edge]:
    """One-symbol edges. Longer labels pass through new states, shared by prefix so that a DFA stays deterministic."""
    between: dict[tuple[State, str], State] = {}
    for q, label, r in arrows:
        place = f"the label {quote(label)} on {spell(q)} → {spell(r)}"
        words, meant = _as_simulated(label, alphabet), _as_meant(label, alphabet)
        if meant != words and options.loose_labels:
            words = meant
        elif meant != words:
            options.warn(f"{place} is read as JFLAP reads it, as {_say(words)}: --loose-labels reads {_say(meant)}")
        if re.search(r"[\w)][*|]|[\w)] ?\+ ?[\w(]|\[...[^\]]|.\[...|\[.....", label) and meant == words:
            options.warn(f"{place} looks like a regular expression, but JFLAP reads {_say(words)}: draw its states")
        for word in words:
            at = q
            for a in word[:-1]:
                if (at, a) not in between:
                    between[at, a] = fresh(f"{q if isinstance(q, str) else 'q'}.{len(between) + 1}", Q)
                    Q.add(between[at, a])
                    yield at, a, between[at, a]
                at = between[at, a]
            yield at, word[-1] if word else EPSILON, r


def _span(first: str, last: str) -> list[list[str]]:
    return [[chr(c)] for c in range(ord(first), ord(last) + 1)]


def _as_simulated(label: str, alphabet: list[str] | None) -> list[list[str]]:
    """The words that JFLAP's simulator lets an edge read. Only version 8 has an alphabet."""
    if alphabet is not None:
        longest_first = sorted(map(re.escape, alphabet), key=len, reverse=True)
        return [[a for part in label.split(" ") for a in re.findall("(?s)" + "|".join([*longest_first, "."]), part)]]
    if bracket := re.match(r"(?s)[^\[]*\[(.).(.)", label):  # It looks at these two characters and at nothing else.
        return _span(bracket[1], bracket[2])
    return [list(label)]


def _as_meant(label: str, alphabet: list[str] | None) -> list[list[str]]:
    """The words that the author most likely had in mind."""
    parts = [part.strip() for part in label.split(",")]
    words: list[list[str]] = []
    for part in parts if all(parts) else [label.strip() or label]:
        ends = [end for end in match.groups() if end] if (match := _RANGE.fullmatch(part)) else None
        if ends and ends[0] < ends[1]:
            words += _span(*ends)
        else:
            words += [[]] if part in EPSILON_SIGNS else _as_simulated(part, alphabet)
    return words


def _say(words: list[list[str]]) -> str:
    if len(words) == 1 and len(words[0]) < 2:
        return f"the symbol {quote(words[0][0])}" if words[0] else "an ε-move"
    if len(words) == 1:
        return f"{len(words[0])} symbols in a row"
    return " or ".join(quote("".join(w)) if w else "ε" for w in words[:10]) + " or …" * (len(words) > 10) or "nothing"


def write(listing: Listing) -> Iterator[str]:
    for a in listing.alphabet:
        if not re.fullmatch(r"[\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", a):
            raise InputError(f"JFLAP cannot hold the symbol {quote(a)}, as it needs one XML character: write JSON")
    gap = max(130, 40 + 8 * max(map(len, listing.captions)))  # JFLAP draws a state 40 pixels wide.
    turn = 2 * math.pi / len(listing)
    radius = gap / 2 / math.sin(turn / 2) if len(listing) > 1 else 0
    yield '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n<structure>\n\t<type>fa</type>\n\t<automaton>'
    for i, caption in enumerate(listing.captions):
        angle = turn * (i - listing.start)  # On a circle, no arrow passes through a third state.
        x, y = (100 + radius * (1 - f(angle)) for f in (math.cos, math.sin))
        marks = "<initial/>" * (i == listing.start) + "<final/>" * (i in listing.accept)
        yield f'\t\t<state id="{i}" name="{escape(caption)}"><x>{x:.0f}.0</x><y>{y:.0f}.0</y>{marks}</state>'
    for i, label, j in listing.edges():
        reads = (
            "<read/>"
            if label is EPSILON
            else f"<read>{escape(label) if label.isprintable() else f'&#{ord(label)};'}</read>"
        )
        yield f"\t\t<transition><from>{i}</from><to>{j}</to>{reads}</transition>"
    yield "\t</automaton>\n</structure>"
