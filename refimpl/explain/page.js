"use strict";
// This only replays what frames.py has computed. A view is a frame, a question about a cell, or a prefix of a word.
const $ = (id) => document.getElementById(id);
const { alphabet, rows, moves, frames } = JSON.parse($("data").textContent);
const drawn = [...document.querySelectorAll("#machines g[id]")];
const choices = drawn.filter((g) => g.classList.contains("node"));
const nothingLit = { now: [], then: [], used: [], cell: null };
const picked = new Set();
let views = frames;
let at = 0;
let lesson = null; // While a word is run: the views that the reader was in, and their place among them.
const MOST_MISTAKES = 3; // That Check explains at a time.

// Put text in an element. A line may break after a comma or at a space, but never within a name.
function say(id, text) {
  const pieces = text.split(/("(?:\\.|[^"\\])*"|[^\s,"]+,?)/).map((piece, i) =>
    i % 2 ? Object.assign(document.createElement("span"), { className: "name", textContent: piece }) : piece,
  );
  $(id).replaceChildren(...pieces);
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
  for (const [id, symbols] of labels) $(id)?.querySelector("text").replaceChildren(symbols.join(","));
  for (const g of drawn) {
    for (const kind of ["now", "then", "used"]) g.classList.toggle(kind, view[kind].includes(g.id));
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
  for (const svg of document.querySelectorAll("#machines svg")) svg.setAttribute("role", asks ? "group" : "img");
  for (const g of choices) {
    const choice = asks?.choices[g.id];
    const attributes = { role: "checkbox", tabindex: 0, "aria-label": choice?.name, "aria-checked": picked.has(g.id) };
    for (const [name, value] of Object.entries(attributes)) {
      if (choice) g.setAttribute(name, value);
      else g.removeAttribute(name);
    }
  }
}

// Scroll each pane, and not the page, so that what is lit there is in sight. Where not all of it fits, `now` wins.
function keepInSight() {
  for (const pane of document.querySelectorAll("#machines .scroll")) {
    for (const lit of [...pane.querySelectorAll(".then"), ...[...pane.querySelectorAll(".now")].reverse()]) {
      const frame = pane.getBoundingClientRect();
      const { left, right, top, bottom } = lit.getBoundingClientRect();
      const names = lit.closest("tr")?.cells[0];
      const covered = names && getComputedStyle(names).position === "sticky" ? names.offsetWidth : 0;
      pane.scrollLeft += Math.min(left - frame.left - covered - 8, Math.max(0, right - frame.right + 8));
      pane.scrollTop += Math.min(top - frame.top - 28, Math.max(0, bottom - frame.bottom + 8));
    }
  }
}

function show(i) {
  at = Math.max(0, Math.min(views.length - 1, i));
  const view = views[at];
  picked.clear();
  $("question").hidden = true;
  say("sentence", view.sentence);
  say("formula", view.formula);
  $("position").textContent = `Step ${at + 1} of ${views.length}`;
  $("back").disabled = at === 0;
  $("next").disabled = at === views.length - 1;
  showDiagrams(view);
  showTable(view);
  showChoices(view);
  keepInSight();
}

function step(to) {
  show(to);
  $("stage").scrollIntoView({ block: "nearest" });
}

function pick(g) {
  const { asks } = views[at];
  if (!asks?.choices[g.id]) return;
  if (!picked.delete(g.id)) picked.add(g.id);
  const members = Object.entries(asks.choices).filter(([id]) => picked.has(id)).map(([, choice]) => choice.name);
  say("formula", `${asks.asked} ${members.length ? `{${members.join(",")}}` : "∅"} ?`);
  showChoices(views[at]);
}

function check() {
  const { asks, cell } = views[at];
  const mistakes = Object.entries(asks.choices).filter(([id, choice]) => picked.has(id) !== choice.belongs);
  if (mistakes.length) {
    const said = mistakes.map(([, { name, belongs, reason }]) => `${name} is ${belongs ? "missing" : "extra"}: ${reason}.`);
    const more = said.length > MOST_MISTAKES ? ` And ${said.length - MOST_MISTAKES} more.` : "";
    say("sentence", `✗ ${said.slice(0, MOST_MISTAKES).join(" ")}${more}`);
    say("question", asks.sentence);
    $("question").hidden = false;
    keepInSight();
    return;
  }
  step(cell === null ? at + 1 : views.findIndex((view) => view.filled > cell));
  say("sentence", `✓ Right: ${asks.asked} ${asks.answer}.${$("next").disabled ? "" : " Next takes you on."}`);
  keepInSight();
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
$("word").oninput = () => ($("word").value ? runWord(symbolsOf($("word").value)) : resumeLesson());
$("empty").onclick = () => {
  $("word").value = alphabet.includes("ε") ? " " : "ε";
  runWord([]);
};
$("practice").onchange = () => {
  const filled = lesson ? lesson.views[lesson.at].filled : views[at].filled;
  lesson = null;
  $("word").value = "";
  views = $("practice").checked ? withQuestions() : frames;
  const next = views.findIndex((view) => (view.asks || views === frames) && view.filled >= filled);
  step(next);
};
for (const g of choices) {
  g.onclick = () => pick(g);
  g.onkeydown = (event) => {
    if (event.key !== " " && event.key !== "Enter") return;
    event.preventDefault();
    pick(g);
  };
}
document.onkeydown = (event) => {
  if (event.altKey || event.metaKey || event.ctrlKey) return;
  const keys = { ArrowLeft: -1, ArrowRight: 1, ...(event.target === $("word") && { Enter: 1 }) };
  if (!(event.key in keys)) return;
  event.preventDefault();
  step(at + keys[event.key]);
};
$("practice").parentElement.hidden = !withQuestions().some((view) => view.asks);
for (const id of ["modes", "controls", "growing"]) $(id).hidden = false;
$("stage").classList.add("live");
window.onresize = keepInSight;
show(0);
