// regexp-tree. Its own `matches` starts in state 1.
const folder = "regexp-tree/dist/interpreter/finite-automaton";
const DFA = require(`${folder}/dfa/dfa`);
const NFA = require(`${folder}/nfa/nfa`);
const NFAState = require(`${folder}/nfa/nfa-state`);

function read({ states, transitions, start, accept }) {
  const nodes = new Map(states.map((q) => [q, new NFAState({ accepting: accept.includes(q) })]));
  for (const [q, a, r] of transitions) nodes.get(q).addTransition(a || "ε", nodes.get(r));
  return new DFA(new NFA(nodes.get(start), null));
}

function write(D) {
  const rows = Object.entries(D.getTransitionTable());
  const transitions = rows.flatMap(([q, row]) => Object.entries(row).map(([a, r]) => [+q, a, +r]));
  return { transitions, start: 1, accept: [...D.getAcceptingStateNumbers()] };
}

const operation = {
  determinize: (nfa) => write(read(nfa)),
  minimize: (dfa) => {
    const D = read(dfa);
    D.minimize();
    return write(D);
  },
  "from-regex": ({ pattern }) => write(require("regexp-tree").fa.toDFA(`/${pattern}/`)),
}[process.argv[2]];

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  console.log(JSON.stringify(operation(JSON.parse(line))));
});
