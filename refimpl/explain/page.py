"""The explanation as one offline HTML page. Its script only replays the frames that are computed here."""

import json
import re
from collections.abc import Iterator
from html import escape
from pathlib import Path
from typing import Any

from ..formats import drawing, graphviz
from ..formats.listing import Listing
from ..formats.names import natural, speller
from ..textbook import EPSILON
from .lesson import TITLE, Formulas, Heading, Lesson, Table
from .steps import Steps, Subset
from .trees import Tree

_POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'"
_CONTROLS = """<div id="controls" hidden>
<p><button id="back">← Back</button> <button id="next">Next →</button> <span id="position"></span>
<label>Run a word: <input id="word" autocomplete="off" autocapitalize="off" spellcheck="false"></label></p>
<p id="caption" class="formulas" aria-live="polite"></p>
<p class="key"><span class="now">thick, shaded</span> is the current subset;
<span class="then">dashed</span> is where it goes. The arrow keys step too.</p></div>"""


def _figure(source: Iterator[str], label: str) -> str:
    svg = graphviz.draw("\n".join(source), "svg").decode()
    svg = re.sub(r'(?s)<!--.*?-->|<title>.*?</title>|(?<=<g) id="(graph|node|edge)\d+"', "", svg[svg.index("<svg") :])
    natural_width = int(re.findall(r'width="(\d+)', svg)[0])
    svg = svg.replace("<svg", f'<svg role="img" aria-label="{label}" style="min-width:{natural_width * 0.7:.0f}px"', 1)
    return f'<figure><figcaption>{label}</figcaption><div class="scroll">{svg}</div></figure>'


def _frames(lesson: Lesson) -> dict[str, Any]:
    """What to say, light and reveal at each step. States and arrows go by their ids in the two diagrams."""
    steps, N, name = lesson.steps, lesson.N, lesson.name
    spelt = speller(N.Q)
    n = {q: i for i, q in enumerate(sorted(N.Q, key=natural))} if lesson.dfa else {}
    d = {R: lesson.dfa.names.index(spelt(R)) if lesson.dfa else 0 for R in steps.found}

    def states(R: Subset) -> list[str]:
        return [f"d{d[R]}", *sorted(f"n{n[q]}" for q in R & n.keys())]

    def arrows(R: Subset, label: Any) -> list[str]:
        return sorted(f"n{n[q]}-{n[r]}" for q in R & n.keys() for r in N.delta[q, label])

    def arrival(R: Subset) -> dict[str, Any]:
        return {"subset": name(R), "accepts": bool(R & N.F), "row": steps.found.index(R), "arrived": states(R)}

    q0 = steps.found[0]
    frames = [{"text": lesson.start(), "now": states(q0), "arrows": arrows(q0, EPSILON), **arrival(q0)}]
    for cell in steps.cells:
        used = [f"d{d[cell.R]}-{d[cell.result]}", *arrows(cell.R, cell.a), *arrows(cell.result, EPSILON)]
        step = {"from": steps.found.index(cell.R), "symbol": cell.a, "now": states(cell.R), "arrows": used}
        frames.append({"text": lesson.worked(cell), **step, **arrival(cell.result)})
    return {"frames": frames, "alphabet": sorted(N.Sigma), "complete": steps.complete}


def _table(table: Table) -> Iterator[str]:
    header, *rows = table.rows
    yield (
        '<div class="scroll"><table><tr>' + "".join(f'<th scope="col">{escape(cell)}</th>' for cell in header) + "</tr>"
    )
    for first, *rest in rows:
        cells = f'<th scope="row">{escape(first)}</th>' + "".join(f"<td>{escape(cell)}</td>" for cell in rest)
        yield ('<tr class="unreachable">' if len(rest) >= len(header) else "<tr>") + cells + "</tr>"
    yield "</table></div>"


def document(steps: Steps) -> Iterator[str]:
    graphviz.library("the HTML page")
    lesson, here = Lesson(steps), Path(__file__).parent
    yield f'<!DOCTYPE html>\n<html lang="en"><head><meta charset="utf-8"><title>{TITLE}</title>'
    yield '<meta name="viewport" content="width=device-width, initial-scale=1">'
    yield f'<meta http-equiv="Content-Security-Policy" content="{_POLICY}">'
    yield f"<style>{(here / 'page.css').read_text('utf-8')}</style></head><body><h1>{TITLE}</h1>{_CONTROLS}"
    if lesson.dfa and drawing.drawable(lesson.nfa):
        both = _figure(drawing.source(lesson.nfa, "n"), "The NFA, N") + _figure(
            drawing.source(lesson.dfa, "d"), "The DFA, D"
        )
        yield f'<div id="machines">{both}</div>'
    else:
        yield "<p>Cut short: these machines are too large to draw.</p>"
    for i, block in enumerate(lesson.blocks()):
        match block:
            case Heading(title):
                yield f"<h2>{escape(title)}</h2>"
            case str():
                yield f"<p>{escape(block)}</p>"
            case Formulas(lines):
                yield '<ul class="formulas">' + "".join(f"<li>{escape(line)}</li>" for line in lines) + "</ul>"
            case Table():
                yield from _table(block)
            case Tree():
                yield _figure(
                    block.dot(), "The run of D beside the runs of N" if block.beside else "The tree of subsets"
                )
            case Listing() if block is not lesson.nfa and drawing.drawable(block):
                yield _figure(drawing.source(block, f"figure{i}_"), "The state diagram of this table")
    data = json.dumps(_frames(lesson)).replace("<", "\\u003c")
    yield f'<script id="data" type="application/json">{data}</script>'
    yield f"<script>{(here / 'page.js').read_text('utf-8')}</script></body></html>"
