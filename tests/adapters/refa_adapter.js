// refa has no ε-moves. The i-th symbol is the character i.
const { NFA, DFA, CharSet, JS } = require("refa");

function read(Kind, { states, alphabet, transitions, start, accept }) {
  const builder = new Kind.Builder(Kind.nodeFactory);
  const nodes = new Map(states.map((q) => [q, q === start ? builder.initial : builder.createNode()]));
  const maxCharacter = alphabet.length - 1;
  for (const [q, a, r] of transitions) {
    builder.linkNodes(nodes.get(q), nodes.get(r), CharSet.fromCharacter(maxCharacter, alphabet.indexOf(a)));
  }
  accept.forEach((q) => builder.makeFinal(nodes.get(q)));
  return Kind.fromBuilder(builder, { maxCharacter });
}

function write(M, alphabet, code = (a) => alphabet.indexOf(a)) {
  const { initial, getOut, isFinal } = M.transitionIterator();
  const numbers = new Map([[initial, 0]]);
  const answer = { transitions: [], start: 0, accept: [] };
  for (const [node, q] of numbers) {
    if (isFinal(node)) answer.accept.push(q);
    for (const [target, characters] of getOut(node)) {
      if (!numbers.has(target)) numbers.set(target, numbers.size);
      for (const a of alphabet) if (characters.has(code(a))) answer.transitions.push([q, a, numbers.get(target)]);
    }
  }
  return answer;
}

const inPlace = (Kind, change) => (request) => {
  const machines = request.left ? [request.left, request.right] : [request];
  const [M, other] = machines.map((machine) => read(Kind, machine));
  change(M, other);
  return write(M, machines[0].alphabet);
};

const operation = {
  determinize: (nfa) => write(DFA.fromFA(read(NFA, nfa)), nfa.alphabet),
  minimize: inPlace(DFA, (M) => M.minimize()),
  complement: inPlace(DFA, (M) => M.complement()),
  reverse: inPlace(NFA, (M) => M.reverse()),
  star: inPlace(NFA, (M) => M.quantify(0, Infinity)),
  union: inPlace(NFA, (M, other) => M.union(other)),
  concatenate: inPlace(NFA, (M, other) => M.append(other)),
  intersect: ({ left, right }) => write(NFA.fromIntersection(read(NFA, left), read(NFA, right)), left.alphabet),
  "from-regex": ({ pattern, alphabet }) => {
    const { expression, maxCharacter } = JS.Parser.fromLiteral({ source: pattern, flags: "" }).parse();
    return write(NFA.fromRegex(expression, { maxCharacter }), alphabet, (a) => a.charCodeAt(0));
  },
}[process.argv[2]];

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  console.log(JSON.stringify(operation(JSON.parse(line))));
});
