"""A small determinizer, twice: `determinize` is right, and `one_move_only` has a mistake for verify to find."""

import json
import sys


def determinize(nfa, rounds=None):
    def move(R, a):
        return {r for q, b, r in nfa["transitions"] if q in R and b == a}

    def close(R):
        for _ in range(rounds or len(nfa["states"])):
            if not (more := move(R, "") - R):
                break
            R = R | more
        return sorted(R)

    subsets, edges = [close({nfa["start"]})], []
    seen = {tuple(subsets[0])}
    for R in subsets:
        for a in nfa["alphabet"]:
            S = close(move(set(R), a))
            edges.append([R, a, S])
            if tuple(S) not in seen:
                seen.add(tuple(S))
                subsets.append(S)
    accept = [R for R in subsets if set(R) & set(nfa["accept"])]
    return {"transitions": edges, "start": subsets[0], "accept": accept}


def one_move_only(nfa):
    return determinize(nfa, rounds=1)


if __name__ == "__main__":
    for line in sys.stdin:
        print(json.dumps(one_move_only(json.loads(line))), flush=True)
