"""The explanation as one offline HTML page."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from html import escape
from pathlib import Path

from ..notation.listing import Listing
from ..notation.names import natural, spell
from ..pictures import drawing, graphviz
from . import from_regex
from .blocks import Block, Diagram, Expressions, Formulas, Handout, Heading, Paragraph, Table
from .frames import Frames
from .lesson import Lesson
from .steps import MAX_CELLS, MAX_ROWS
from .trees import Tree

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_MODES = """<p id="modes" hidden>
<label>Run a word: <input id="word" autocomplete="off" autocapitalize="off" spellcheck="false"></label>
<button id="empty">Run the empty word</button>
<label><input id="practice" type="checkbox" role="switch" autocomplete="off"> Practice</label>
<span class="key"><span class="now">thick, shaded</span> is the current subset;
<span class="then">dashed</span> is where it goes. ← → keys step.</span></p>"""
_CONTROLS = """<div id="controls" hidden>
<p><button id="back">← Back</button> <button id="next">Next →</button> <button id="check">Check</button>
<span id="position"></span></p>
<div id="caption" aria-live="polite"><p id="question" hidden></p><p id="sentence"></p>
<p id="formula" class="formulas"></p></div></div>"""
_NOT_NEEDED = re.compile(r'<!--.*?-->|<title>.*?</title>|(?<=<g) id="(graph|node|edge)\d+"', re.DOTALL)
MIN_SCALE = 12.2 / 14  # Pixels to a point. Labels of 14 points then have 12 pixels; past that, a diagram scrolls.
_ELLIPSE = r'<ellipse [^>]*? cx="([^"]+)" cy="([^"]+)" rx="([^"]+)" ry="([^"]+)"/>'


def _figure(source: Iterable[str], label: str, id: str = "") -> str:
    svg = graphviz.draw("\n".join(source), "svg").decode()
    svg = _NOT_NEEDED.sub("", svg[svg.index("<svg") :])
    width, height = (int(size) * MIN_SCALE for size in re.findall(r'(?:width|height)="(\d+)', svg)[:2])
    least = f"--width:{width:.0f}px;--height:{height:.0f}px"
    svg = svg.replace("<svg", f'<svg role="img" aria-label="{escape(label or "A state diagram")}" style="{least}"', 1)
    opening = f'<figure id="{id}">' if id else "<figure>"
    return f'{opening}<figcaption>{_text(label)}</figcaption><div class="scroll">{svg}</div></figure>'


def _dfa(D: Listing) -> str:
    """D's diagram. Practice asks which states accept, so each ring is drawn inside its state, and takes no room."""
    first, *rest = drawing.source(replace(D, accept=frozenset()), "d")
    figure = _figure([first, "node [margin=0.07];", *rest], "The DFA, D", "dfa")

    def with_ring(state: re.Match[str]) -> str:
        x, y, rx, ry = map(float, state.groups())
        return f'{state[0]}<ellipse class="ring" cx="{x}" cy="{y}" rx="{rx - 3.5:.2f}" ry="{ry - 3.5:.2f}"/>'

    for i in D.accept:
        figure = re.sub(rf'<g id="d{i}" class="node">\s*{_ELLIPSE}', with_ring, figure)
    return figure


def _text(text: str) -> str:
    """Text as HTML. A set that is longer than a line is broken after a comma, so that no name has to be."""
    return re.sub(
        r"\S{24,}", lambda run: f'<span class="unbroken">{run[0].replace(",", ",<wbr>")}</span>', escape(text)
    )


def _row(lesson: Lesson) -> str:
    """N's states as a row that wraps, which the script shows if the diagram does not fit."""
    N = lesson.nfa
    states = [
        f'<span data-state="n{i}" class="{"accepting" * (i in N.accept)}">{escape(lesson.name(N.state(i)))}</span>'
        for i in range(len(N))
    ]
    return f'<p id="row" role="group" aria-label="The states of N" hidden>{"".join(states)}</p>'


def _stage(lesson: Lesson) -> Iterator[str]:
    """The controls, both diagrams, and a table for the script to fill."""
    longest = max(len(lesson.short(R)) for R in lesson.steps.found)
    is_wide = (longest + 3) * (len(lesson.N.Sigma) + 1) > 48  # Then the table has no room beside both diagrams.
    layout = "long" if lesson.letter else "wide" if is_wide else ""
    yield f'{_MODES}<div id="stage">{_CONTROLS}<div id="machines" class="{layout}">'
    if len(lesson.nfa) <= MAX_ROWS and drawing.drawable(lesson.nfa):
        of = f", for {lesson.regex}" if lesson.regex and from_regex.fits(lesson.regex) else ""
        yield _figure(drawing.source(lesson.nfa, "n"), f"The NFA, N{of}", "nfa")
    else:
        yield '<p id="no-nfa">Cut short: the NFA is too large to draw.</p>'
    if len(lesson.nfa) <= MAX_ROWS:
        yield _row(lesson)
    yield _dfa(lesson.dfa) if lesson.dfa else '<p id="no-dfa">Cut short: the DFA is too large to draw.</p>'
    headings = ["δ′", *map(spell, sorted(lesson.N.Sigma, key=natural)[:MAX_CELLS])]
    headings += ["subset"] if lesson.letter else []
    yield '<figure id="growing" hidden><figcaption>The table of D</figcaption><div class="scroll"><table>'
    yield f"<thead>{_header(headings)}</thead><tbody></tbody></table></div></figure></div></div>"


def _header(cells: Iterable[str]) -> str:
    return "<tr>" + "".join(f'<th scope="col">{escape(cell)}</th>' for cell in cells) + "</tr>"


def _table(table: Table) -> Iterator[str]:
    header, *rows = table.with_marks()
    yield f'<div class="scroll"><table><thead>{_header(header)}</thead>'
    for first, *rest in rows:
        cells = f'<th scope="row">{escape(first)}</th>' + "".join(f"<td>{escape(cell)}</td>" for cell in rest)
        yield ('<tr class="unreachable">' if len(rest) >= len(header) else "<tr>") + cells + "</tr>"
    yield "</table></div>"


def document(handout: Handout, lesson: Lesson | None) -> Iterator[str]:
    """With a lesson, the page begins with a stage on which to step through it."""
    graphviz.library("the HTML page")
    here = Path(__file__).parent
    yield f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{handout.title}</title>'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    yield f"<style>{(here / 'page.css').read_text('utf-8')}</style></head><body>"
    if lesson:
        yield from (f"<header><h1>{handout.title}</h1>", *_stage(lesson), "</header><main>")
    else:
        yield f"<main><h1>{handout.title}</h1>"
    yield from _laid_out(handout.blocks)
    yield "</main>"
    if lesson:
        data = json.dumps(Frames(lesson).data()).replace("<", "\\u003c")
        yield f'<script id="data" type="application/json">{data}</script>'
        yield f"<script>{(here / 'page.js').read_text('utf-8')}</script>"
    yield "</body></html>"


def _laid_out(blocks: Sequence[Block]) -> Iterator[str]:
    for i, block in enumerate(blocks):
        match block:
            case Heading(title):
                yield f"<h2>{escape(title)}</h2>"
            case str() | Paragraph():
                yield f"<p>{_text(str(block))}</p>"
            case Formulas(lines):
                yield '<ul class="formulas">' + "".join(f"<li>{_text(line)}</li>" for line in lines) + "</ul>"
            case Expressions():
                yield from _laid_out([block.as_text()])
            case Table():
                yield from _table(block)
            case Tree():
                label = "The run of D beside the runs of N" if block.beside else "The tree of subsets"
                yield _figure(block.dot(), label)
            case Diagram() if block.is_legible and drawing.drawable(block.listing):
                yield _figure(drawing.source(block.listing, f"figure{i}_", block.spell_label), block.caption)
            case Diagram():
                yield from _laid_out(block.instead)
