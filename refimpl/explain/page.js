"use strict";
// This only replays what frames.py has computed. A view is a frame, a question about a cell, or a prefix of a word.
const $ = (id) => document.getElementById(id);
const { alphabet, names, rows, moves, frames } = JSON.parse($("data").textContent);
const drawn = [...document.querySelectorAll("#machines g[id]")];
const choices = [...document.querySelectorAll("#nfa g.node")].filter((g) => g.id in names);
const nothingLit = { now: [], then: [], used: [], cell: null };
const picked = new Set();
let views = frames;
let at = 0;

function withQuestions() {
  return frames.flatMap((frame, i) => {
    if (frame.cell === null || frame.cell === frames[i - 1].cell) return [frame];
    const { source, question } = moves[frame.cell];
    const sentence = "Which states of N are in this cell? Pick them in N's diagram, or none for ∅, then Check.";
    const lit = { ...nothingLit, now: rows[source].states, cell: frame.cell };
    return [{ ...lit, sentence, formula: `${question} ?`, filled: frame.cell, asks: true }, frame];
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
  const whereIs = (row) => `N can be in ${rows[row].name}, which is D's state.`;
  let row = 0;
  const found = [{ ...done, now: rows[0].states, sentence: `Before the first symbol, ${whereIs(0)}`, formula: tape(0) }];
  for (const [i, a] of word.entries()) {
    const cell = moves.findIndex((move) => move.source === row && move.symbol === a);
    if (cell < 0) return [...found, { ...done, sentence: "The table was cut short here.", formula: tape(i) }];
    row = moves[cell].target;
    const lit = { now: rows[row].states, used: moves[cell].arrows, cell };
    found.push({ ...done, ...lit, sentence: `After reading ${a}, ${whereIs(row)}`, formula: tape(i + 1) });
  }
  found.at(-1).sentence += rows[row].accepts ? " ✓ Both accept." : " ✗ Both reject.";
  return found;
}

function showDiagrams(view) {
  const built = new Set(rows[0].states);
  for (const move of moves.slice(0, view.filled)) {
    for (const id of [...move.arrows, ...rows[move.target].states]) built.add(id);
  }
  for (const g of drawn) {
    for (const kind of ["now", "then", "used"]) g.classList.toggle(kind, view[kind].includes(g.id));
    g.classList.toggle("later", g.id.startsWith("d") && !built.has(g.id));
  }
  $("machines").classList.toggle("unmarked", !view.shows_accepting);
}

function showTable(view) {
  const body = $("growing").querySelector("tbody");
  const count = 1 + Math.max(0, ...moves.slice(0, view.filled).map((move) => move.target));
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
}

function showChoices(view) {
  $("check").hidden = !view.asks;
  $("nfa")?.querySelector("svg").setAttribute("role", view.asks ? "group" : "img");
  for (const g of choices) {
    const attributes = { role: "checkbox", tabindex: 0, "aria-label": names[g.id], "aria-checked": picked.has(g.id) };
    for (const [name, value] of Object.entries(attributes)) {
      if (view.asks) g.setAttribute(name, value);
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
      pane.scrollLeft += Math.min(left - frame.left - 8, Math.max(0, right - frame.right + 8));
      pane.scrollTop += Math.min(top - frame.top - 28, Math.max(0, bottom - frame.bottom + 8));
    }
  }
}

function show(i) {
  at = Math.max(0, Math.min(views.length - 1, i));
  const view = views[at];
  picked.clear();
  $("sentence").textContent = view.sentence;
  $("formula").textContent = view.formula;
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
  if (!views[at].asks) return;
  if (!picked.delete(g.id)) picked.add(g.id);
  const members = Object.keys(names).filter((id) => picked.has(id)).map((id) => names[id]);
  $("formula").textContent = `${moves[views[at].cell].question} ${members.length ? `{${members.join(",")}}` : "∅"} ?`;
  showChoices(views[at]);
}

function check() {
  const { cell } = views[at];
  const { target, reasons } = moves[cell];
  const slips = Object.keys(names).filter((id) => picked.has(id) !== rows[target].states.includes(id));
  if (slips.length) {
    const said = slips.map((id) => `${names[id]} is ${picked.has(id) ? "extra" : "missing"}: ${reasons[id]}.`);
    $("sentence").textContent = `✗ ${said.join(" ")}`;
    return;
  }
  step(views.findIndex((view) => view.filled > cell));
  $("sentence").textContent = `✓ Right: ${moves[cell].question} ${rows[target].name}. Next takes you on.`;
  $("next").focus({ preventScroll: true });
}

$("back").onclick = () => step(at - 1);
$("next").onclick = () => step(at + 1);
$("check").onclick = check;
$("word").oninput = () => {
  $("practice").checked = false;
  views = $("word").value ? run(symbolsOf($("word").value)) : frames;
  show(0);
};
$("practice").onchange = () => {
  const filled = $("word").value ? 0 : views[at].filled;
  $("word").value = "";
  views = $("practice").checked ? withQuestions() : frames;
  const next = views.findIndex((view) => (view.asks || views === frames) && view.filled >= filled);
  step(next < 0 ? 1 : next);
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
  const keys = event.target === $("word") ? { Enter: 1 } : { ArrowLeft: -1, ArrowRight: 1 };
  if (event.key in keys) step(at + keys[event.key]);
};
$("practice").parentElement.hidden = !choices.length || !moves.length;
for (const id of ["modes", "controls", "growing"]) $(id).hidden = false;
$("stage").classList.add("live");
show(0);
