"""Graphviz DOT, in the idioms that tools and people use for automata."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate

from ..messages import InputError
from ..notation import epsilon
from ..notation.listing import Listing
from ..notation.names import QUOTED, Edge, quote, spell, states_by_id
from ..pictures import drawing, graphviz
from ..pictures.drawing import NOTHING_ACCEPTS
from .reading.assembly import assemble
from .reading.document import Document, Doubts, Options
from .reading.labels import MEALY, other_machine, read_lists, spell_labels

COMMENT = r"/\*(?>(?:[^*]|\*(?!/))*)(?:\*/)?|//[^\n]*+|\#[^\n]*+"
_TOKEN = re.compile(rf"(?s:{QUOTED})|{COMMENT}|[<{{}}]|[^\s;]")
_LINE_BREAK = re.compile(r"<br\b[^<>]*>", re.IGNORECASE)
_STYLE_TAG = re.compile(r"</?(b|i|u|sub|sup|font|table|tr|td)\b[^<>]*>", re.IGNORECASE)
_MARK = re.compile(r"[*✓]|\(\(|(?i:accept|final)")  # What a caption may have to say that its state accepts.
_MARKER_LABELS = ("", "start", "in", "init", "initial")


@dataclass(frozen=True)
class _Node:
    caption: str
    accepts: bool
    faint: bool  # Drawn so as not to look like a state.
    bold: bool
    look: tuple[str, ...]


@dataclass(frozen=True)
class _Arrow:
    tail: str
    label: str
    head: str


def _html_strings(text: str) -> set[str]:
    """The strings in <...>, which alone may hold tags. On the way, see that nothing follows the graph."""
    strings: set[str] = set()
    braces: list[str] = []
    at = 0
    last = ""
    while token := _TOKEN.search(text, at):
        at = token.end()
        if token[0] == "<":
            end = _closing_bracket(text, at)
            strings.add(text[at:end])
            at = end + 1
        elif token[0] in ("{", "}"):
            braces.append(token[0])
        if not token[0].startswith(("/*", "//", "#")):
            last = token[0]
    depths = list(accumulate(1 if brace == "{" else -1 for brace in braces))
    if 0 in depths[:-1] or last != "}":
        raise InputError(
            "more text follows the graph's closing brace", "keep one graph in a file, and match its braces"
        )
    return strings


def _closing_bracket(text: str, at: int) -> int:
    depth = 1
    for bracket in re.compile("[<>]").finditer(text, at):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            return bracket.start()
    return len(text)


def _shown(label: str, html_strings: set[str], name: str = "") -> str:
    """The text that Graphviz shows for a label."""
    if label in html_strings:
        label = _LINE_BREAK.sub("\n", label)
        label = _STYLE_TAG.sub("", label)
    escapes = {"N": name, "n": "\n", "l": "\n", "r": "\n"}
    label = re.sub(r"\\(.)", lambda escape: escapes.get(escape[1], escape[1]), label)
    return re.sub(r"&#?\w{1,12};", lambda entity: html.unescape(entity[0]), label).strip("\n")


def _node(node: graphviz.Item, html_strings: set[str]) -> _Node:
    shape = node.get("shape").lower()
    rings = node.get("peripheries")
    style = node.get("style")
    is_bare = shape in ("none", "point", "plaintext", "plain") or "invis" in style or rings == "0"
    return _Node(
        caption=_shown(node.get("label"), html_strings, node.name) or node.name or "unnamed",
        accepts=rings not in ("0", "1") if rings else shape.startswith("double"),
        faint=is_bare or not node.name or node.name.startswith("__start"),
        bold="bold" in style,
        look=tuple(map(node.get, ["shape", "style", "color", "fillcolor", "fontcolor", "penwidth", "xlabel"])),
    )


def _arrows(graph: graphviz.Graph, html_strings: set[str], doubts: Doubts) -> Iterator[_Arrow]:
    """The arrows as they are drawn."""
    for tail, edge, head in graph.edges():
        label = _shown(edge.get("label") or edge.get("xlabel"), html_strings)
        direction = edge.get("dir")
        if "invis" in edge.get("style"):
            continue
        if direction == "none":
            doubts.add(f"the edge {spell(tail)} -> {spell(head)} is drawn with no arrowhead", "remove dir=none")
        if direction != "back":
            yield _Arrow(tail, label, head)
        if direction in ("back", "both"):
            yield _Arrow(head, label, tail)


def _markers(nodes: dict[str, _Node], arrows: list[_Arrow]) -> set[str]:
    """The faint nodes that only point at start states. Ragel labels such an arrow IN, or with an entry's name."""
    in_use = {arrow.head for arrow in arrows}
    for arrow in arrows:
        if arrow.label.strip().lower() not in _MARKER_LABELS and not re.fullmatch(r"en_\d+", arrow.tail):
            in_use.add(arrow.tail)
    return {name for name, node in nodes.items() if node.faint and name not in in_use}


def _without_equal_outputs(arrows: list[_Arrow]) -> list[_Arrow]:
    """fstdraw labels each arrow of an acceptor a:a."""
    halves = [re.fullmatch(r"([^:]+):\1", arrow.label) for arrow in arrows]
    if not all(halves):
        return arrows
    return [_Arrow(arrow.tail, half[1], arrow.head) for arrow, half in zip(arrows, halves, strict=True) if half]


def read(text: str, options: Options) -> Document:
    graph = graphviz.Graph(text, "reading DOT")
    if not graph.is_directed():
        raise InputError("this is an undirected graph, not an automaton", "write digraph, with -> for edges")
    doubts = Doubts(options)
    html_strings = _html_strings(text)
    nodes = {node.name: _node(node, html_strings) for node in graph.nodes()}
    arrows = list(_arrows(graph, html_strings, doubts))
    markers = _markers(nodes, arrows)
    state = states_by_id({name: node.caption for name, node in nodes.items() if name not in markers}, options.max_depth)
    moves = _without_equal_outputs([arrow for arrow in arrows if arrow.tail not in markers])
    places: dict[str, str] = {}
    for move in moves:
        if move.label not in places:
            places[move.label] = f"the edge {spell(state[move.tail])} -> {spell(state[move.head])}"
            _require_acceptor_label(move.label, places[move.label])
    meaning = read_lists(places, epsilon.IN_A_DRAWING, doubts)
    edges: list[Edge] = [(state[move.tail], a, state[move.head]) for move in moves for a in meaning[move.label]]
    starts = [state[arrow.head] for arrow in arrows if arrow.tail in markers]
    bold = [q for name, q in state.items() if nodes[name].bold]
    if not starts and options.start is None and len(bold) == 1:  # That is fstdraw's way.
        starts = bold
    accept = [q for name, q in state.items() if nodes[name].accepts]
    if not accept and graph.get("comment") != NOTHING_ACCEPTS:
        drawn = [nodes[name] for name, q in state.items() if not (q in starts and nodes[name].bold)]
        may_be_marked = len({node.look for node in drawn}) > 1 or any(_MARK.search(node.caption) for node in drawn)
        fix = f'give each shape=doublecircle, or add comment="{NOTHING_ACCEPTS}"'
        doubts.add("no state is drawn as accepting", fix, is_serious=may_be_marked)
    return assemble(
        edges,
        options,
        starts=starts,
        accept=accept,
        states=state.values(),
        how_to_start="add an edge from a shape=point node",
        ids=state,
        doubts=doubts,
    )


def _require_acceptor_label(label: str, place: str) -> None:
    if not label:
        raise InputError(f"{place} has no label", "give it a symbol or ε, or give a start marker shape=point")
    if other_machine(re.sub(QUOTED, "x", label)) is MEALY:
        raise InputError(f"{place} is labelled {quote(label)}", "in/out labels mean a Mealy machine, not an acceptor")


def write(listing: Listing) -> Iterator[str]:
    used = {a for _, a, _ in listing.edges() if isinstance(a, str)}  # Only these are there for a reader to go by.
    return drawing.source(listing, spell_label=spell_labels(used).__getitem__)
