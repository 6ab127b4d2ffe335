"""A machine as DOT in the book's style, and as a picture."""

import html
from collections.abc import Callable, Iterator

from ..messages import OverLimit, Setting
from ..notation.listing import Listing
from ..notation.names import Label, spell
from . import graphviz

NOTHING_ACCEPTS = "F = ∅"  # As the graph's comment.
MAX_DRAWN = 200, 600  # States and arrows. Beyond these a picture is unreadable, and its layout takes minutes.
MAX_CURVED = 40, 160  # Beyond these, only a rough layout with straight arrows is quick.
QUICK_LAYOUT = "nslimit=1; nslimit1=1; mclimit=0.2; splines=line;"
STYLE = 'node [shape=circle, fontname="Times", margin=0.03]; edge [fontname="Times", arrowsize=0.8];'


def string(text: str) -> str:
    """Text as a DOT string that Graphviz shows as it is."""
    return '"' + html.escape(text, quote=False).replace("\\", "\\\\").replace('"', '\\"') + '"'


def source(listing: Listing, prefix: str = "s", spell_label: Callable[[Label], str] = spell) -> Iterator[str]:
    """State i has the id `{prefix}{i}`, and the arrow from i to j the id `{prefix}{i}-{j}`."""
    if max(map(len, listing.captions)) > 7:
        plain = "shape=ellipse"
        double = "shape=ellipse, peripheries=2"
    else:
        plain = "shape=circle"
        double = "shape=doublecircle"
    yield f"digraph automaton {{\n  rankdir=LR; {STYLE}"
    if not listing.accept:
        yield f'  comment="{NOTHING_ACCEPTS}";'
    if not drawable(listing, MAX_CURVED):
        yield f"  {QUICK_LAYOUT}"
    yield f'  start [shape=point, style=invis, label=""];\n  start -> {prefix}{listing.start};'
    for i, caption in enumerate(listing.captions):
        look = double if i in listing.accept else plain
        grey = ", style=dashed, color=gray45, fontcolor=gray45" if i in listing.unreachable_subsets else ""
        yield f"  {prefix}{i} [id={prefix}{i}, label={string(caption)}, {look}{grey}];"
        for j, labels in listing.arrows(i).items():
            label = string(",".join(map(spell_label, labels)))
            yield f'  {prefix}{i} -> {prefix}{j} [id="{prefix}{i}-{j}", label={label}{grey}];'
    yield "}"


def drawable(listing: Listing, limit: tuple[int, int] = MAX_DRAWN) -> bool:
    return len(listing) <= limit[0] and len({(i, j) for i, _, j in listing.edges()}) <= limit[1]


def require_drawable(listing: Listing) -> None:
    if not drawable(listing):
        states, arrows = MAX_DRAWN
        raise OverLimit(
            f"a picture holds at most {states} states and {arrows} arrows",
            Setting("to", "use {} instead", "dot"),
            "draw a smaller machine",
        )


def picture(listing: Listing, format: str) -> bytes:
    """The machine as svg, png or pdf."""
    require_drawable(listing)
    return graphviz.draw("\n".join(source(listing)), format)
