"""The explanation as one offline HTML page."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from html import escape
from pathlib import Path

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
<label><input id="practice" type="checkbox" role="switch" autocomplete="off"> Practice</label>
<span class="key"><span class="now">thick, shaded</span> is the current subset;
<span class="then">dashed</span> is where it goes. The arrow keys step too.</span></p>"""
_CONTROLS = """<div id="controls" hidden>
<p><button id="back">← Back</button> <button id="next">Next →</button> <button id="check">Check</button>
<span id="position"></span></p>
<div id="caption" aria-live="polite"><p id="sentence"></p><p id="formula" class="formulas"></p></div></div>"""
_NOT_NEEDED = re.compile(r'<!--.*?-->|<title>.*?</title>|(?<=<g) id="(graph|node|edge)\d+"', re.DOTALL)
MIN_SCALE = 0.6  # On a phone, a picture in the text scrolls rather than shrink further.


def _figure(source: Iterable[str], label: str, id: str = "") -> str:
    svg = graphviz.draw("\n".join(source), "svg").decode()
    svg = _NOT_NEEDED.sub("", svg[svg.index("<svg") :])
    width = int(re.findall(r'width="(\d+)', svg)[0])
    least = f"--least:{width * MIN_SCALE:.0f}px"
    svg = svg.replace("<svg", f'<svg role="img" aria-label="{escape(label or "A state diagram")}" style="{least}"', 1)
    opening = f'<figure id="{id}">' if id else "<figure>"
    return f'{opening}<figcaption>{escape(label)}</figcaption><div class="scroll">{svg}</div></figure>'


def _stage(lesson: Lesson) -> Iterator[str]:
    """The controls, both diagrams, and a table for the script to fill."""
    longest = max(len(lesson.short(R)) for R in lesson.steps.found)
    is_wide = (longest + 3) * (len(lesson.N.Sigma) + 1) > 48  # Then the table has no room beside both diagrams.
    layout = "long" if lesson.letter else "wide" if is_wide else ""
    yield f'{_MODES}<div id="stage">{_CONTROLS}<div id="machines" class="{layout}">'
    if len(lesson.nfa) <= MAX_ROWS and drawing.drawable(lesson.nfa):
        of = f", for {lesson.regex}" if lesson.regex and from_regex.fits(lesson.regex) else ""
        yield _figure(drawing.source(lesson.nfa, "n"), f"The NFA, N{of}", "nfa")
    if lesson.dfa:
        yield _figure(drawing.source(lesson.dfa, "d"), "The DFA, D", "dfa")
    else:
        yield "<p>Cut short: the DFA is too large to draw.</p>"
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
                yield f"<p>{escape(str(block))}</p>"
            case Formulas(lines):
                yield '<ul class="formulas">' + "".join(f"<li>{escape(line)}</li>" for line in lines) + "</ul>"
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
