"""JFLAP's XML: versions 4 to 8 are read, version 7 is written."""

import math
import re
from collections.abc import Iterator
from dataclasses import replace
from html import escape
from xml.etree.ElementTree import Element, ParseError

from defusedxml import DefusedXmlException
from defusedxml.ElementTree import fromstring

from ..messages import InputError, Message, Setting, Warn
from ..notation import epsilon
from ..notation.listing import Listing
from ..notation.names import Edge, Label, State, fresh, quote, spell, states_by_id
from ..textbook import EPSILON
from . import regex
from .reading.assembly import assemble
from .reading.document import Document, Options
from .reading.labels import suspect

_EXPRESSION = re.compile(
    r"""[\w)] (?: [*|] | \ ?\+\ ?[\w(] )       # a*, a|b, a+b
    | \[...[^\]] | .\[... | \[.....    # a range with more around it""",
    re.VERBOSE,
)
_LITERAL = "<!--Each label means itself.-->"  # So that a symbol such as λ reads back with no warning.
_KINDS = {"pda": "a pushdown automaton", "turing": "a Turing machine", "mealy": "a Mealy machine",
          "moore": "a Moore machine", "grammar": "a grammar"}  # fmt: skip


def read(text: str, options: Options) -> Document:
    try:
        root: Element = fromstring(text.lstrip())
    except DefusedXmlException:
        raise InputError("the XML declares entities, which are never expanded", "remove its DOCTYPE") from None
    except (ParseError, ValueError) as error:
        raise InputError(f"not well-formed XML ({error})", "correct it, or save it again from JFLAP") from None
    if _LITERAL in text:
        options = replace(options, literal_labels=True)
    if _text(root, "type") == "re":
        return regex.read_jflap(root.findtext("expression", ""), options)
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
        raise InputError("a <state> has no id, or the id of another", "give each state an id of its own")
    if len(starts) > 1:
        raise InputError(f"the states with ids {', '.join(starts)} are all initial, and JFLAP allows one", "keep one")
    for i in (*starts, *accept, *(end for source, _, target in arrows for end in (source, target))):
        if i not in state:
            raise InputError(
                f"the state id {quote(i)} is used, but no <state> has it", "add the state, or correct the id"
            )
    edges = _edges([(state[i], label, state[j]) for i, label, j in arrows], set(state.values()), alphabet, options)
    labels = {state[i]: label for i, node in zip(ids, nodes, strict=True) if (label := node.findtext("label"))}
    return assemble(
        edges,
        options,
        starts=[state[i] for i in starts],
        accept=[state[i] for i in accept],
        states=state.values(),
        alphabet=alphabet or (),
        how_to_start="make a state Initial",
        ids=state,
        labels=labels,
    )


def _text(element: Element, path: str) -> str:
    return element.findtext(path, "").strip()


def _require_acceptor(root: Element) -> None:
    wrappers = ("", "editor_panel", "transition_graph")
    kinds = [_text(root, "type"), *(s.get("type", "") for s in root.iter("structure"))]
    kind = next((kind for kind in kinds if kind not in wrappers), "")
    if root.tag != "structure" or not kind:
        raise InputError("this XML is not a JFLAP file, as it has no <structure> with a type", "give a .jff file")
    if kind != "fa":
        what = _KINDS.get(kind, "something else")
        raise InputError(f"JFLAP type {quote(kind)} is {what}, not a finite acceptor", "give a finite automaton")


def _edges(
    arrows: list[tuple[State, str, State]], Q: set[State], alphabet: list[str] | None, options: Options
) -> Iterator[Edge]:
    """One-symbol edges. Longer labels pass through new states, shared by prefix so that a DFA stays deterministic."""
    between: dict[tuple[State, str], State] = {}
    used = {label for _, label, _ in arrows}
    for q, label, r in arrows:
        place = f"the label {quote(label)} on {spell(q)} → {spell(r)}"
        words = _words(label, alphabet, used - {""}, place, options)
        for word in words:
            at = q
            for a in word[:-1]:
                if (at, a) not in between:
                    between[at, a] = fresh(f"{q if isinstance(q, str) else 'q'}.{len(between) + 1}", Q)
                    Q.add(between[at, a])
                    yield at, a, between[at, a]
                at = between[at, a]
            yield at, word[-1] if word else EPSILON, r


def _words(label: str, alphabet: list[str] | None, used: set[str], place: str, options: Options) -> list[list[str]]:
    """The words that an edge reads. JFLAP's simulator settles that, so a label that looks otherwise only warns."""
    words = _as_simulated(label, alphabet)
    if options.literal_labels or not label:
        return words
    meant = _as_meant(label, alphabet, used)
    if meant != words and options.loose_labels:
        return meant
    if meant != words:
        fix = "draw an arrow for each symbol and leave ε's label empty"
        loosely = Setting("loose-labels", f"add {{}} to read {_say(meant)}", True)
        options.warn(Message(f"{place} is read as JFLAP reads it, as {_say(words)}", (fix, loosely)))
    elif not words or (_EXPRESSION.search(label) and label != "[[-[]"):
        options.warn(
            Message(f"{place} looks like a regular expression, but JFLAP reads {_say(words)}", ("draw its states",))
        )
    return words


def _as_simulated(label: str, alphabet: list[str] | None) -> list[list[str]]:
    """The words that JFLAP's simulator lets an edge read. Only version 8 has an alphabet."""
    if alphabet is not None:
        longest_first = sorted(map(re.escape, alphabet), key=len, reverse=True)
        return [[a for part in label.split(" ") for a in re.findall("(?s)" + "|".join([*longest_first, "."]), part)]]
    if bracket := re.match(r"(?s)[^\[]*\[(.).(.)", label):  # It looks at these two characters and at nothing else.
        return [[chr(c)] for c in range(ord(bracket[1]), ord(bracket[2]) + 1)]
    return [list(label)]


def _as_meant(label: str, alphabet: list[str] | None, used: set[str]) -> list[list[str]]:
    """The words that the author most likely had in mind."""
    parts = [part.strip() for part in label.split(",")]
    if not all(parts) or "{" in label or re.fullmatch(r"\s*\[[^\[\]]*\]\s*", label):
        parts = [label.strip() or label]
    words: list[list[str]] = []
    for part in parts:
        suspicion = None if part in (alphabet or ()) and part not in epsilon.IN_A_DRAWING else suspect(part, used)
        is_plain = (
            part not in epsilon.IN_A_DRAWING and len(part) == 1
        )  # JFLAP has no quotes to put e or $ beyond doubt.
        if suspicion and suspicion.reading and not is_plain:
            words += [[] if a is EPSILON else _as_simulated(a, alphabet)[0] for a in suspicion.reading]
        else:
            words += _as_simulated(part, alphabet)
    return words


def _say(words: list[list[str]]) -> str:
    if len(words) == 1 and len(words[0]) < 2:
        return f"the symbol {quote(words[0][0])}" if words[0] else "an ε-move"
    if len(words) == 1:
        return f"{len(words[0])} symbols in a row"
    shown = [quote("".join(w)) if w else "ε" for w in words[:10]]
    if len(words) > 10:
        shown.append("…")
    return " or ".join(shown) or "nothing"


def _reads(label: Label) -> str:
    """JFLAP takes any [ for the start of a range."""
    if label is EPSILON:
        return "<read/>"
    if label == "[":
        return "<read>[[-[]</read>"
    if label.isprintable():
        return f"<read>{escape(label)}</read>"
    return f"<read>&#{ord(label)};</read>"


def write(listing: Listing, warn: Warn) -> Iterator[str]:
    for a in listing.alphabet:
        if not re.fullmatch(r"[\t\n\r -\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]", a):
            raise InputError(f"JFLAP cannot hold the symbol {quote(a)}, as it needs one XML character", "write JSON")
        if a in (" ", "λ"):
            warn(
                Message(
                    f"JFLAP 8 takes the symbol {quote(a)} for ε, or will not open the file",
                    ("use JFLAP 7, or rename it",),
                )
            )
    gap = max(130, 40 + 8 * max(map(len, listing.captions)))  # JFLAP draws a state 40 pixels wide.
    turn = 2 * math.pi / len(listing)
    radius = gap / 2 / math.sin(turn / 2) if len(listing) > 1 else 0
    yield '<?xml version="1.0" encoding="UTF-8" standalone="no"?>\n<structure>\n\t<type>fa</type>'
    if not epsilon.IN_A_DRAWING.isdisjoint(listing.alphabet):
        yield f"\t{_LITERAL}"
    yield "\t<automaton>"
    for i, caption in enumerate(listing.captions):
        angle = turn * (i - listing.start)  # On a circle, no arrow passes through a third state.
        x, y = (100 + radius * (1 - f(angle)) for f in (math.cos, math.sin))
        marks = "<initial/>" if i == listing.start else ""
        if i in listing.accept:
            marks += "<final/>"
        yield f'\t\t<state id="{i}" name="{escape(caption)}"><x>{x:.0f}.0</x><y>{y:.0f}.0</y>{marks}</state>'
    for i, label, j in listing.edges():
        yield f"\t\t<transition><from>{i}</from><to>{j}</to>{_reads(label)}</transition>"
    yield "\t</automaton>\n</structure>"
