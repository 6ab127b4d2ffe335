"""Graphviz DOT, in the idioms that tools and people use for automata."""

import html
import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import Any

from . import graphviz
from .document import Document, Edge, InputError, Options, assemble
from .listing import Listing
from .names import EPSILON_SIGNS, QUOTED, parse_labels, quote, spell, states_by_id

COMMENT = r"/\*(?s:.*?)\*/|//[^\n]*|(?m:^#[^\n]*)"
MAX_DRAWN = 200, 600  # States and arrows. Beyond these a picture is unreadable, and its layout takes minutes.
MAX_CURVED = 40, 160  # Beyond these, only a rough layout with straight arrows is quick.
STYLE = 'node [shape=circle, fontname="Times", margin=0.03]; edge [fontname="Times", arrowsize=0.8];'


@dataclass(frozen=True)
class _Node:
    id: str
    caption: str
    accepts: bool
    faint: bool  # Drawn so as not to look like a state.


def _parse(text: str) -> tuple[dict[str, _Node], list[tuple[str, str, str]]]:
    """Nodes and labelled arrows. This uses pygraphviz's lower layer, as its Node class fails on the empty id."""
    graph, gv = graphviz.parse(text, "reading DOT"), graphviz.library("reading DOT").graphviz
    if not graph.is_directed():
        raise InputError("this is an undirected graph, not an automaton: write digraph, with -> for edges")
    bare = re.sub(rf"(?s:{QUOTED})|{COMMENT}", "", text).rstrip(" \t\n;")
    depths = list(accumulate(1 if brace == "{" else -1 for brace in re.findall("[{}]", bare)))
    if 0 in depths[:-1] or not bare.endswith("}"):
        raise InputError("more text follows the graph's closing brace: keep one graph in a file, and match its braces")

    def each(first: Any, following: Any, *of: Any) -> Iterator[Any]:
        try:
            item = first(graph.handle, *of)
            while item is not None:
                yield item
                item = following(graph.handle, item)
        except StopIteration:
            return

    def get(item: Any, attribute: str) -> str:
        return bytes(gv.agget(item, attribute.encode()) or b"").decode(errors="replace")

    nodes, arrows = {}, []
    for n in each(gv.agfstnode, gv.agnxtnode):
        name, shape, rings = (gv.agnameof(n) or b"").decode(errors="replace"), get(n, "shape"), get(n, "peripheries")
        accepts = rings not in ("0", "1") if rings else shape.startswith("double")
        faint = shape in ("none", "point", "plaintext", "plain") or "invis" in get(n, "style") or rings == "0"
        caption = _unescape(get(n, "label"), name) or name or "unnamed"
        nodes[str(int(n))] = _Node(name, caption, accepts, faint or not name or name.startswith("__start"))
        visible = (e for e in each(gv.agfstout, gv.agnxtout, n) if "invis" not in get(e, "style"))
        arrows += [
            (str(int(n)), _unescape(get(e, "label") or get(e, "xlabel")), str(int(gv.aghead(e)))) for e in visible
        ]
    return nodes, arrows


def _unescape(label: str, name: str = "") -> str:
    """The text that Graphviz shows for a label."""
    text = re.sub(r"(?i)</?(b|i|u|sub|sup|font|table|tr|td)\b[^<>]*>", "", re.sub(r"(?i)<br\b[^<>]*>", "\n", label))
    text = re.sub(r"\\(.)", lambda m: {"N": name, "n": "\n", "l": "\n", "r": "\n"}.get(m[1], m[1]), text)
    return re.sub(r"&#?\w{1,12};", lambda m: html.unescape(m[0]), text).strip("\n")


def read(text: str, options: Options) -> Document:
    nodes, arrows = _parse(text)
    in_use = {r for _, _, r in arrows} | {q for q, label, _ in arrows if label.strip().lower() not in ("", "start")}
    captions = {key: node.caption for key, node in nodes.items() if key in in_use or not node.faint}
    state = states_by_id(captions, options.max_depth)
    edges: list[Edge] = []
    for q, label, r in (arrow for arrow in arrows if arrow[0] in state):
        place = f"the edge {spell(state[q])} -> {spell(state[r])}"
        if not label:
            raise InputError(f"{place} has no label: give it a symbol or ε, or give a start marker shape=point")
        if re.search(r"\S\s*/\s*\S", re.sub(QUOTED, "x", label)) and not re.search(r"(^|,)\s*/\s*(,|$)", label):
            raise InputError(f"{place} is labelled {quote(label)}: in/out labels mean a Mealy machine, not an acceptor")
        if re.search(r"(?i)(^|,)\s*\\?(eps|epsilon|lambda)\s*(,|$)", label):
            options.warn(f"{place}: {quote(label)} is read as an ordinary symbol: write ε for an ε-move")
        try:
            edges += [(state[q], a, state[r]) for a in parse_labels(label, EPSILON_SIGNS)]
        except InputError as error:
            raise InputError(f"{place}: {error}") from None
    starts = [state[r] for q, _, r in arrows if q not in state]
    accept = [state[key] for key in state if nodes[key].accepts]
    ids = {nodes[key].id: q for key, q in state.items()}
    return assemble(edges, starts, accept, state.values(), (), options, "add an edge from a shape=point node", ids)


def string(text: str) -> str:
    """Text as a DOT string that Graphviz shows as it is."""
    return '"' + html.escape(text, quote=False).replace("\\", "\\\\").replace('"', '\\"') + '"'


def write(listing: Listing, prefix: str = "s") -> Iterator[str]:
    """The book's style. State i has the id `{prefix}{i}`, and the arrow from i to j the id `{prefix}{i}-{j}`."""
    subsets = all(isinstance(m, tuple) for m in listing.members)
    live = set(listing.reachable() if subsets else range(len(listing)))
    shape = "ellipse" if max(map(len, listing.captions)) > 7 else "circle"
    yield f"digraph automaton {{\n  rankdir=LR; {STYLE}"
    if not drawable(listing, MAX_CURVED):
        yield "  nslimit=1; nslimit1=1; mclimit=0.2; splines=line;"
    yield f'  start [shape=point, style=invis, label=""];\n  start -> {prefix}{listing.start};'
    for i, caption in enumerate(listing.captions):
        look = f"shape={shape}" if i not in listing.accept else "shape=doublecircle"
        look = "shape=ellipse, peripheries=2" if i in listing.accept and shape == "ellipse" else look
        grey = "" if i in live else ", style=dashed, color=gray45, fontcolor=gray45"
        yield f"  {prefix}{i} [id={prefix}{i}, label={string(caption)}, {look}{grey}];"
        labels: dict[int, list[str]] = {}
        for a, j in listing.moves(i):
            labels.setdefault(j, []).append(spell(a))
        for j, symbols in labels.items():
            yield f'  {prefix}{i} -> {prefix}{j} [id="{prefix}{i}-{j}", label={string(",".join(symbols))}{grey}];'
    yield "}"


def drawable(listing: Listing, limit: tuple[int, int] = MAX_DRAWN) -> bool:
    return len(listing) <= limit[0] and len({(i, j) for i, _, j in listing.edges()}) <= limit[1]


def picture(listing: Listing, format: str, prefix: str = "s") -> bytes:
    """The machine as svg, png or pdf."""
    if not drawable(listing):
        raise InputError(
            f"a picture holds at most {MAX_DRAWN[0]} states and {MAX_DRAWN[1]} arrows: use --to dot instead"
        )
    return graphviz.draw("\n".join(write(listing, prefix)), format)
