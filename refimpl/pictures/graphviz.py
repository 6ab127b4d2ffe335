"""The door to Graphviz, which the `draw` extra brings: its parser for reading DOT, and its layout for pictures."""

import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from importlib import import_module
from importlib.util import find_spec
from types import ModuleType

from ..messages import InputError, Setting


def is_installed() -> bool:
    return find_spec("pygraphviz") is not None


def library(job: str) -> ModuleType:
    try:
        return import_module("pygraphviz")
    except ImportError:
        raise InputError(f"{job} needs the draw extra", Setting("", "run pip install 'pygraphviz>=2'")) from None


@contextmanager
def _captured_stderr() -> Iterator[Callable[[], str]]:
    """Graphviz is C, and reports on file descriptor 2."""
    with tempfile.TemporaryFile() as log:
        sys.stderr.flush()
        saved = os.dup(2)
        os.dup2(log.fileno(), 2)

        def said() -> str:
            log.seek(0)
            return " ".join(log.read().decode(errors="replace").split())

        try:
            yield said
        finally:
            os.dup2(saved, 2)
            os.close(saved)


@dataclass(frozen=True)
class Item:
    """A node or an edge. `get` gives an attribute, or "" if it has none."""

    name: str
    get: Callable[[str], str]


class Graph:
    """The one graph in a DOT text. This uses pygraphviz's lower layer, as its Node class fails on the empty id."""

    def __init__(self, text: str, job: str) -> None:
        pygraphviz = library(job)
        self._c = pygraphviz.graphviz
        with _captured_stderr() as said:
            try:
                self._graph = pygraphviz.AGraph().from_string(text)
            except (pygraphviz.DotError, LookupError):
                complaint = said().removeprefix("Error: ")[:200] or "there is no graph"
                raise InputError(f"not valid DOT ({complaint})", "correct it") from None
        self.get = self._item(self._graph.handle).get

    def is_directed(self) -> bool:
        return bool(self._graph.is_directed())

    def _item(self, handle: object) -> Item:
        def get(attribute: str) -> str:
            return bytes(self._c.agget(handle, attribute.encode()) or b"").decode(errors="replace")

        return Item((self._c.agnameof(handle) or b"").decode(errors="replace"), get)

    def _each(self, first: Callable[..., object], following: Callable[..., object], *of: object) -> Iterator[object]:
        try:
            handle = first(self._graph.handle, *of)
            while handle is not None:
                yield handle
                handle = following(self._graph.handle, handle)
        except StopIteration:
            return

    def nodes(self) -> Iterator[Item]:
        return map(self._item, self._each(self._c.agfstnode, self._c.agnxtnode))

    def edges(self) -> Iterator[tuple[str, Item, str]]:
        """Each edge, between the names of its tail and its head."""
        for node in self._each(self._c.agfstnode, self._c.agnxtnode):
            for edge in self._each(self._c.agfstout, self._c.agnxtout, node):
                yield self._item(node).name, self._item(edge), self._item(self._c.aghead(edge)).name

    def draw(self, format: str) -> bytes:
        with _captured_stderr():  # Only font configuration has anything to say.
            return bytes(self._graph.draw(format=format, prog="dot"))


def draw(dot: str, format: str) -> bytes:
    """DOT text, laid out in one of Graphviz's output formats."""
    drawn = Graph(dot, "drawing").draw(format)
    return _with_widths(drawn.decode()).encode() if format == "svg" else drawn


def _with_widths(svg: str) -> str:
    """Hold each label to the width that it was laid out with, as the reader may have other fonts than we have."""
    label = re.compile(r"(<text [^>]*)>([^<]+)</text>")
    texts = list(dict.fromkeys(found[2] for found in label.finditer(svg)))
    quoted = (text.replace("\\", "\\\\").replace('"', "&quot;") for text in texts)
    nodes = " ".join(f'{i} [label="{text}"]' for i, text in enumerate(quoted))
    plain = draw(f'digraph {{ node [shape=plain, fontname="Times"] {nodes} }}', "plain").decode()
    width = {texts[int(i)]: 72 * float(inches) for i, inches in re.findall(r"(?m)^node (\d+) \S+ \S+ (\S+)", plain)}
    held = '{} textLength="{:.1f}" lengthAdjust="spacingAndGlyphs">{}</text>'
    return label.sub(lambda found: held.format(found[1], width[found[2]], found[2]), svg)
