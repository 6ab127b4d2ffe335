// Node: refimpl verify --operation OPERATION -- node node_adapter.js OPERATION
// Put calls to your own library in place of these two operations.
const operations = {
  matches({ pattern, words }) {
    const whole = new RegExp(`^(?:${pattern})$`);
    return words.map((word) => whole.test(word.join("")));
  },

  determinize({ alphabet, transitions, start, accept }) {
    const key = JSON.stringify; // Names may be anything, so a Map of JSON keys it is, not an object.
    const delta = new Map();
    for (const [q, a, r] of transitions) delta.set(key([q, a]), [...(delta.get(key([q, a])) ?? []), r]);
    const move = (subset, a) => subset.flatMap((q) => delta.get(key([q, a])) ?? []);
    const close = (subset) => {
      const reached = new Set(subset);
      for (const q of reached) move([q], "").forEach((r) => reached.add(r));
      return [...reached].sort();
    };
    const first = close([start]);
    const subsets = new Map([[key(first), first]]);
    const edges = [];
    for (const subset of subsets.values()) {
      for (const a of alphabet) {
        const target = close(move(subset, a));
        subsets.set(key(target), target);
        edges.push([subset, a, target]);
      }
    }
    const accepting = [...subsets.values()].filter((subset) => subset.some((q) => accept.includes(q)));
    return { transitions: edges, start: first, accept: accepting };
  },
};

require("readline").createInterface({ input: process.stdin }).on("line", (line) => {
  const request = JSON.parse(line);
  const name = request.operation ?? process.argv[2] ?? "determinize";
  try {
    console.log(JSON.stringify(name in operations ? operations[name](request) : { unsupported: `there is no ${name}` }));
  } catch (error) {
    console.log(JSON.stringify({ error: String(error) }));
  }
});
