"use strict";
const $ = (id) => document.getElementById(id);
const { frames, alphabet, complete } = JSON.parse($("data").textContent);
const drawn = [...document.querySelectorAll("#machines g[id]")];

// Frame i of the construction shows only the part of D that the frames up to i have touched.
const construction = frames.map((frame, i) => ({
  text: frame.text + (i < frames.length - 1 ? "" : complete ? " No subset is left: D is complete." : " Cut short here."),
  now: frame.now,
  then: i ? frame.arrived : [],
  used: frame.arrows,
  built: frames.slice(0, i + 1).flatMap((f) => [...f.arrived, ...f.arrows]),
}));

function run(text) {
  const single = alphabet.every((a) => [...a].length === 1);
  const parts = single ? [...text].filter((c) => alphabet.includes(c) || !/[\s,]/.test(c)) : text.split(/[\s,]+/);
  const word = alphabet.includes(text) ? [text] : text === "ε" ? [] : parts.filter(Boolean);
  const view = (f, said) => ({ text: said, now: f.arrived, then: [], used: f.arrows });
  let frame = frames[0];
  const views = [view(frame, `Before reading anything, N can be in ${frame.subset}, which is D's state.`)];
  for (const [i, a] of word.entries()) {
    frame = frames.find((f) => f.from === frame.row && f.symbol === a);
    if (!frame) {
      const why = alphabet.includes(a) ? "The table was cut short here." : `“${a}” is not in the alphabet: ${alphabet.join(" ")}`;
      return [...views, { text: why, now: [], then: [], used: [] }];
    }
    const prefix = word.slice(0, i + 1).join(single ? "" : " ");
    views.push(view(frame, `After ${prefix}, N can be in ${frame.subset}, which is D's state.`));
  }
  views.at(-1).text += frame.accepts ? " ✓ Both accept." : " ✗ Both reject.";
  return views;
}

let views = construction;
let at = 0;

function show(i) {
  at = Math.max(0, Math.min(views.length - 1, i));
  const view = views[at];
  for (const g of drawn) {
    for (const kind of ["now", "then", "used"]) g.classList.toggle(kind, view[kind].includes(g.id));
    g.classList.toggle("later", g.id[0] === "d" && Boolean(view.built) && !view.built.includes(g.id));
  }
  $("caption").textContent = view.text;
  $("position").textContent = `Step ${at + 1} of ${views.length}`;
  $("back").disabled = at === 0;
  $("next").disabled = at === views.length - 1;
}

$("back").onclick = () => show(at - 1);
$("next").onclick = () => show(at + 1);
$("word").oninput = ({ target }) => {
  views = target.value ? run(target.value) : construction;
  show(views.length - 1);
};
document.onkeydown = (event) => {
  const by = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
  if (by && event.target !== $("word") && !event.altKey && !event.metaKey) show(at + by);
};
$("controls").hidden = false;
show(0);
