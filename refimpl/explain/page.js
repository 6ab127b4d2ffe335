"use strict";
// This only replays what frames.py has computed. A view is a frame, a question about a cell, or a prefix of a word.
const $ = (id) => document.getElementById(id);
const { alphabet, rows, moves, frames } = JSON.parse($("data").textContent);
const all = (selector, within = document) => [...within.querySelectorAll(selector)];
const drawn = all("#machines g[id], #row [data-state]");
const choices = drawn.filter((g) => !g.classList.contains("edge"));
const idOf = (g) => g.dataset.state ?? g.id; // A state of N is in its diagram, and again in the row.
const nothingLit = { now: [], then: [], used: [], cell: null };
const picked = new Set();
let views = frames;
let at = 0;
let lesson = null; // While a word is run: the views that the reader was in, and their place among them.
let complaints = []; // The states that the last Check found wrong, and that still are.
let filler = ""; // What the box holds to stand for the empty word.
const leftAt = new Map(); // Where this script last left each pane. If it is elsewhere, the reader has moved it.
const MOST_MISTAKES = 3; // That Check explains at a time.

// The text, with each match of a pattern in a span of this class.
function inSpans(text, pattern, className, inside = (piece) => [piece]) {
  return text.split(pattern).map((piece, i) => {
    if (i % 2 === 0) return piece;
    const span = Object.assign(document.createElement("span"), { className });
    span.append(...inside(piece));
    return span;
  });
}

// Put text in an element. A set is broken, after a comma, only if it is longer than a line; a name never is.
function say(id, text) {
  const names = (set) => inSpans(set, /("(?:\\.|[^"\\])*",?|[^,"]+,?)/, "name");
  $(id).replaceChildren(...inSpans(text, /((?:"(?:\\.|[^"\\])*"|\S)+)/, "unbroken", names));
}

function withQuestions() {
  return frames.flatMap((frame, i) => {
    const asks = frame.question;
    if (!asks || !Object.keys(asks.choices).length || !Object.keys(asks.choices).every($)) return [frame];
    const filled = frame.cell ?? frame.filled;
    const view = { ...nothingLit, now: asks.now, cell: frame.cell, filled, asks, is_blank: i === 0 };
    return [{ ...view, sentence: asks.sentence, formula: `${asks.asked} ?` }, frame];
  });
}

function symbolsOf(text) {
  if (alphabet.includes(text)) return [text];
  if (text === "ε") return [];
  if (alphabet.some((a) => [...a].length > 1)) return text.split(/[\s,]+/).filter(Boolean);
  return [...text].filter((c) => alphabet.includes(c) || !/[\s,]/.test(c));
}

function run(word) {
  const done = { ...nothingLit, filled: moves.length, shows_accepting: true };
  const stranger = word.find((a) => !alphabet.includes(a));
  if (stranger !== undefined) {
    return [{ ...done, sentence: `“${stranger}” is not in the alphabet.`, formula: `Σ = {${alphabet.join(",")}}` }];
  }
  const tape = (i) => [...word.slice(0, i), "▸", ...word.slice(i)].slice(Math.max(0, i - 12), i + 13).join(" ");
  const whereIs = (row) =>
    rows[row].subset
      ? `N can be in ${rows[row].subset}, which is D's state ${rows[row].name}.`
      : `N can be in ${rows[row].name}, which is D's state.`;
  const prefix = (i) => word.slice(0, i).join(alphabet.some((a) => [...a].length > 1) ? " " : "");
  let row = 0;
  const found = [{ ...done, now: rows[0].states, sentence: `Before the first symbol, ${whereIs(0)}`, formula: tape(0) }];
  for (const [i, a] of word.entries()) {
    const cell = moves.findIndex((move) => move.source === row && move.symbol === a);
    if (cell < 0) return [...found, { ...done, sentence: "The table was cut short here.", formula: tape(i) }];
    row = moves[cell].target;
    const lit = { now: rows[row].states, used: moves[cell].arrows, cell };
    found.push({ ...done, ...lit, sentence: `After reading ${prefix(i + 1)}, ${whereIs(row)}`, formula: tape(i + 1) });
  }
  found.at(-1).sentence += rows[row].accepts ? " ✓ Both accept." : " ✗ Both reject.";
  return found;
}

function showDiagrams(view) {
  const built = new Set(view.is_blank ? [] : rows[0].states);
  const labels = new Map(); // An arrow of D shows only the symbols whose cells are filled.
  for (const move of moves.slice(0, view.filled)) {
    for (const id of [...move.arrows, ...rows[move.target].states]) built.add(id);
    labels.set(move.arrows[0], [...(labels.get(move.arrows[0]) ?? []), move.label]);
  }
  for (const [id, symbols] of labels) {
    const text = $(id)?.querySelector("text");
    text?.replaceChildren(symbols.join(","));
    text?.removeAttribute("textLength"); // It would stretch these symbols to the width of all.
  }
  for (const g of drawn) {
    for (const kind of ["now", "then", "used"]) g.classList.toggle(kind, view[kind].includes(idOf(g)));
    g.classList.toggle("later", g.id.startsWith("d") && !built.has(g.id));
  }
  $("machines").classList.toggle("unmarked", !view.shows_accepting);
}

function showTable(view) {
  const body = $("growing").querySelector("tbody");
  const count = view.is_blank ? 0 : 1 + Math.max(0, ...moves.slice(0, view.filled).map((move) => move.target));
  body.replaceChildren();
  for (const [i, { name, accepts }] of rows.slice(0, count).entries()) {
    const heading = body.insertRow().appendChild(document.createElement("th"));
    heading.scope = "row";
    heading.textContent = `${i === 0 ? "→" : " "}${accepts && view.shows_accepting ? "*" : " "} ${name}`;
  }
  for (const [i, move] of moves.entries()) {
    if (i >= view.filled && i !== view.cell) break;
    const cell = body.rows[move.source].insertCell();
    cell.textContent = i < view.filled ? rows[move.target].name : "?";
    cell.classList.toggle("now", i === view.cell);
  }
  for (const [i, row] of [...body.rows].entries()) {
    if (!rows[i].subset) return;
    while (row.cells.length < $("growing").querySelector("thead tr").cells.length) row.insertCell();
    row.lastChild.textContent = rows[i].subset.replaceAll(",", ",\u200b");
    row.lastChild.className = "subset";
  }
}

function showChoices({ asks }) {
  $("check").hidden = !asks;
  for (const svg of all("#machines svg")) svg.setAttribute("role", asks ? "group" : "img");
  for (const g of choices) {
    const choice = asks?.choices[idOf(g)];
    const isPicked = picked.has(idOf(g));
    const attributes = { role: "checkbox", tabindex: 0, "aria-label": choice?.name, "aria-checked": isPicked };
    for (const [name, value] of Object.entries(attributes)) {
      if (choice) g.setAttribute(name, value);
      else g.removeAttribute(name);
    }
  }
}

// Mark the sides of a pane past which it has more, and name them in its caption.
function showScrolling(pane) {
  const more = {
    "←": pane.scrollLeft,
    "↑": pane.scrollTop,
    "↓": pane.scrollHeight - pane.clientHeight - pane.scrollTop,
    "→": pane.scrollWidth - pane.clientWidth - pane.scrollLeft,
  };
  pane.dataset.more = Object.keys(more).filter((side) => more[side] > 1).join("");
  pane.parentElement.querySelector(":scope > figcaption")?.setAttribute("data-more", pane.dataset.more);
}

// How far a pane must scroll, across and down, for something in it to be in sight.
function wayTo(lit, pane, margin) {
  const frame = pane.getBoundingClientRect();
  const { left, right, top, bottom } = lit.getBoundingClientRect();
  const names = lit.closest("tr")?.cells[0].offsetWidth ?? 0; // A table's first column and header do not scroll.
  const header = lit.closest("table")?.tHead.offsetHeight ?? 0;
  return [
    Math.min(left - frame.left - names - margin, Math.max(0, right - frame.right + margin)),
    Math.min(top - frame.top - header - margin, Math.max(0, bottom - frame.bottom + margin)),
  ];
}

// Scroll each pane, and not the page, to what these selectors find. Where not all of it fits, the last one wins.
// A pane that the reader has moved stays, for as long as some of that is in sight.
function keepInSight(...selectors) {
  const nfa = $("nfa")?.querySelector(".scroll");
  if (nfa) showScrolling(nfa);
  if ($("row") && nfa?.dataset.more !== "") $("row").hidden = false;
  for (const pane of all("#machines .scroll")) {
    const wanted = selectors.flatMap((selector) => all(selector, pane).reverse());
    const place = () => `${pane.scrollLeft} ${pane.scrollTop}`;
    const isMoved = place() !== (leftAt.get(pane) ?? "0 0");
    if (!isMoved || !wanted.some((lit) => wayTo(lit, pane, 0).every((distance) => Math.abs(distance) < 1))) {
      for (const lit of wanted) pane.scrollBy(...wayTo(lit, pane, 12));
      if (wanted.length) leftAt.set(pane, place());
    }
    showScrolling(pane);
  }
}

function keepLitInSight() {
  keepInSight(".then", ".now");
}

function show(i) {
  at = Math.max(0, Math.min(views.length - 1, i));
  const view = views[at];
  picked.clear();
  complaints = [];
  showSentence(view);
  say("formula", view.formula);
  $("position").textContent = `Step ${at + 1} of ${views.length}`;
  $("back").disabled = at === 0;
  $("next").disabled = at === views.length - 1;
  showDiagrams(view);
  showTable(view);
  showChoices(view);
  keepLitInSight();
}

function step(to) {
  $("stage").classList.add("begun");
  show(to);
  $("stage").scrollIntoView({ block: "nearest" });
}

// Show the view's sentence; or, below it, a line for each complaint.
function showSentence({ sentence, asks }) {
  const lines = complaints.slice(0, MOST_MISTAKES).map((id) => {
    const { name, belongs, reason } = asks.choices[id];
    return `✗ ${name} is ${belongs ? "missing" : "extra"}: ${reason}.`;
  });
  if (complaints.length > MOST_MISTAKES) lines.push(`And ${complaints.length - MOST_MISTAKES} more.`);
  say("question", sentence);
  $("question").hidden = !lines.length;
  say("sentence", lines.join("\n") || sentence);
}

function pick(id) {
  const { asks } = views[at];
  if (!asks?.choices[id]) return;
  if (!picked.delete(id)) picked.add(id);
  complaints = complaints.filter((other) => other !== id);
  const members = Object.entries(asks.choices).filter(([id]) => picked.has(id)).map(([, choice]) => choice.name);
  say("formula", `${asks.asked} ${members.length ? `{${members.join(",")}}` : "∅"} ?`);
  showSentence(views[at]);
  showChoices(views[at]);
  keepInSight();
}

function check() {
  const { asks, cell } = views[at];
  complaints = Object.keys(asks.choices).filter((id) => picked.has(id) !== asks.choices[id].belongs);
  if (complaints.length) {
    showSentence(views[at]);
    $("stage").scrollIntoView({ block: "nearest" });
    keepInSight(".now", ...complaints.slice(0, MOST_MISTAKES).reverse().map((id) => `#${id}`));
    return;
  }
  step(cell === null ? at + 1 : views.findIndex((view) => view.filled > cell));
  say("sentence", `✓ Right: ${asks.asked} ${asks.answer}.${$("next").disabled ? "" : " Next takes you on."}`);
  keepLitInSight();
  $("next").focus({ preventScroll: true });
}

function runWord(word) {
  lesson ??= { views, at };
  $("practice").checked = false;
  views = run(word);
  show(0);
}

function resumeLesson() {
  ({ views, at } = lesson ?? { views, at });
  lesson = null;
  $("practice").checked = views !== frames;
  show(at);
}

$("back").onclick = () => step(at - 1);
$("next").onclick = () => step(at + 1);
$("check").onclick = check;
$("word").oninput = () => {
  if (filler) $("word").value = $("word").value.replace(filler, "");
  filler = "";
  if ($("word").value) runWord(symbolsOf($("word").value));
  else resumeLesson();
};
$("empty").onclick = () => {
  $("word").value = filler = alphabet.includes("ε") ? " " : "ε";
  runWord([]);
};
$("practice").onchange = () => {
  const filled = lesson ? lesson.views[lesson.at].filled : views[at].filled;
  lesson = null;
  $("word").value = filler = "";
  views = $("practice").checked ? withQuestions() : frames;
  const next = views.findIndex((view) => (view.asks || views === frames) && view.filled >= filled);
  step(next >= 0 ? next : views.findLastIndex((view) => view.asks));
};
for (const g of choices) {
  g.onclick = () => pick(idOf(g));
  g.onkeydown = (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    pick(idOf(g));
  };
}
document.onkeydown = (event) => {
  if (event.altKey || event.metaKey || event.ctrlKey) return;
  const { top, bottom } = $("stage").getBoundingClientRect();
  if (top < 0 && bottom < innerHeight / 2) return; // The reader has gone on to the text.
  const keys = event.target === $("word") ? { Enter: 1 } : { ArrowLeft: -1, ArrowRight: 1 };
  if (!(event.key in keys)) return;
  event.preventDefault();
  step(at + keys[event.key]);
};
$("practice").parentElement.hidden = !withQuestions().some((view) => view.asks);
for (const id of ["modes", "controls", "growing"]) $(id).hidden = false;
$("stage").classList.add("live");
for (const pane of all(".scroll")) pane.onscroll = () => showScrolling(pane);
window.onresize = () => {
  if ($("row")) $("row").hidden = true;
  keepLitInSight();
  all("main .scroll").forEach(showScrolling);
};
show(0);
window.onresize();
