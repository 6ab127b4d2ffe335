"""Subjects with one fault each, at the edge of a usual algorithm. They share no code with refimpl.

KNOWN are faults that were reported or planted by others. OURS were written without running them against any case.
"""

import re
from functools import partial, reduce
from itertools import product


def _delta(nfa):
    delta = {}
    for q, a, r in nfa["transitions"]:
        delta.setdefault((q, a), []).append(r)
    return delta


def _closure(delta, R, stops=lambda q: False):
    seen, todo = set(R), sorted(R, key=repr)
    while todo and not stops(q := todo.pop()):
        new = [r for r in delta.get((q, ""), ()) if r not in seen]
        seen.update(new)
        todo += new
    return frozenset(seen)


def _subsets(nfa, close=_closure, number=len, moves=lambda q: True):
    delta = _delta(nfa)
    found = [close(delta, {nfa["start"]})]
    name, edges = {found[0]: 0}, []
    for R in found:
        for a in nfa["alphabet"]:
            S = close(delta, {r for q in R if moves(q) for r in delta.get((q, a), ())})
            if S not in name:
                name[S] = number(name)
                found.append(S)
            edges.append([name[R], a, name[S]])
    accept = sorted({name[R] for R in found if R & set(nfa["accept"])})
    return {"states": sorted(set(name.values())), "alphabet": nfa["alphabet"], "transitions": edges, "start": 0, "accept": accept}  # fmt: skip


def caches_closures(nfa):
    cache = {}

    def of(delta, q):
        if q not in cache:
            cache[q] = {q}
            for r in delta.get((q, ""), ()):
                cache[q] = cache[q] | of(delta, r)
        return cache[q]

    return _subsets(nfa, lambda delta, R: frozenset().union(*(of(delta, q) for q in sorted(R))))


def _reverse(nfa, fresh):
    new = fresh(nfa["states"])
    edges = [[r, a, q] for q, a, r in nfa["transitions"]] + [[new, "", q] for q in nfa["accept"]]
    return {"transitions": edges, "start": new, "accept": [nfa["start"]]}


def _star(nfa, fresh):
    new = fresh(nfa["states"])
    edges = nfa["transitions"] + [[q, "", nfa["start"]] for q in [new, *nfa["accept"]]]
    return {"transitions": edges, "start": new, "accept": [new, *nfa["accept"]]}


def _union(pair, rename, fresh=lambda Q: "a new state"):
    left, right = pair["left"], pair["right"]
    new = fresh(left["states"] + right["states"])
    edges = left["transitions"] + [[rename(q), a, rename(r)] for q, a, r in right["transitions"]]
    edges += [[new, "", left["start"]], [new, "", rename(right["start"])]]
    return {"transitions": edges, "start": new, "accept": left["accept"] + list(map(rename, right["accept"]))}


def _complement_of_a_dfa(nfa, trap):
    delta = _delta(nfa)
    if any(not a or len(set(R)) > 1 for (_, a), R in delta.items()):
        nfa = _subsets(nfa)
        delta = _delta(nfa)
    dead = trap(nfa["states"])
    Q = list(dict.fromkeys([*nfa["states"], dead]))
    edges = [[q, a, delta.get((q, a), [dead])[0]] for q in Q for a in nfa["alphabet"]]
    return {"transitions": edges, "start": nfa["start"], "accept": [q for q in Q if q not in nfa["accept"]]}


def _no_short_word(pair, bound, is_witness):
    """Whether no word up to a length that depends on the two DFAs' sizes shows a difference."""
    A, B = map(_subsets, (pair["left"], pair["right"]))
    moves = _delta(A), _delta(B)
    level = {(0, 0)}
    seen = set(level)
    for _ in range(bound(len(A["states"]), len(B["states"])) + 1):
        if any(is_witness(p in A["accept"], q in B["accept"]) for p, q in level):
            return False
        level = {(moves[0][p, a][0], moves[1][q, a][0]) for p, q in level for a in A["alphabet"]} - seen
        seen |= level
    return True


def _keeps_the_largest_subsets(pair):
    """An antichain search for inclusion, which should keep the smallest subsets of left."""
    left, right = pair["left"], pair["right"]
    L, R = _delta(left), _delta(right)
    kept = [(q, _closure(L, {left["start"]})) for q in sorted(_closure(R, {right["start"]}))]
    for q, S in kept:
        if q in right["accept"] and not S & set(left["accept"]):
            return False
        for a in left["alphabet"]:
            T = _closure(L, {r for p in S for r in L.get((p, a), ())})
            kept += [(r, T) for r in sorted(_closure(R, R.get((q, a), ()))) if not any(r == p and T <= U for p, U in kept)]  # fmt: skip
    return True


def _stamped(request):
    delta = _delta(request)

    def accepts(w):
        stamp, R = {}, _closure(delta, {request["start"]})
        for i, a in enumerate(w, 1):
            R = {
                r for r in _closure(delta, {r for q in R for r in delta.get((q, a), ())}) if stamp.get(r, 0) != i % 256
            }
            stamp |= dict.fromkeys(R, i % 256)
        return bool(R & set(request["accept"]))

    return list(map(accepts, request["words"]))


def _minimize(dfa, modulus):
    D = _subsets(dfa)
    delta = _delta(D)
    block = {q: int(q in D["accept"]) for q in D["states"]}
    for _ in D["states"]:
        rows = {q: (block[q], *(block[delta[q, a][0]] for a in D["alphabet"])) for q in block}
        number = {row: i for i, row in enumerate(dict.fromkeys(rows.values()))}
        if len(number) == len(set(block.values())):
            break
        block = {q: number[rows[q]] for q in block}
    edges = {(block[q] % modulus, a): block[r] % modulus for q, a, r in D["transitions"]}
    return {"transitions": [[q, a, r] for (q, a), r in edges.items()], "start": 0, "accept": [block[q] % modulus for q in D["accept"]]}  # fmt: skip


def _bounds(repeat):
    low, comma, high = {"*": "0,", "+": "1,", "?": "0,1"}.get(repeat, repeat.strip("{}")).partition(",")
    return int(low), int(high or low) if high or not comma else None


def _flattened(pattern, only=""):
    def one_repeat(found):
        (a, b), (c, d) = _bounds(found[2]), _bounds(found[3])
        return f"{found[1]}{{{a * c},{'' if None in (b, d) and 0 not in (b, d) else (b or 0) * (d or 0)}}}"

    repeat = r"([*+?]|\{[0-9,]+\})"
    return re.sub(rf"\((\w){repeat}\){only or repeat}", one_repeat, pattern)


def _matches(request, rewritten):
    return [bool(re.fullmatch(rewritten(request["pattern"]), "".join(w))) for w in request["words"]]


def _from_regex(request, rewritten):
    from refimpl.verify.reference import from_regex  # Only the rewriting is at fault.

    return from_regex(request | {"pattern": rewritten(request["pattern"])})


def _capped(request):
    return [len(w) < 256 and bool(re.fullmatch(request["pattern"], "".join(w))) for w in request["words"]]


def _to_regex(nfa, start, end):
    def either(*parts):
        parts = [part for part in parts if part is not None]
        return f"({'|'.join(parts)})" if parts else None

    label = {}
    for q, a, r in [*nfa["transitions"], [start, "", nfa["start"]], *([q, "", end] for q in nfa["accept"])]:
        label[q, r] = either(label.get((q, r)), a or "()")

    def rip(label, q):
        loop = f"({label[q, q]})*" if (q, q) in label else ""
        rest = {pair: text for pair, text in label.items() if q not in pair}
        for (p, _), (_, r) in product([e for e in label if e[1] == q != e[0]], [e for e in label if e[0] == q != e[1]]):
            rest[p, r] = either(rest.get((p, r)), label[p, q] + loop + label[q, r])
        return rest

    return {"pattern": reduce(rip, [q for q in nfa["states"] if q not in (start, end)], label).get((start, end))}


def _first_symbols(request, branches=None, most=None):
    """It skips a word whose first symbol begins no branch, but looks at only so many branches or keeps so many symbols."""
    pattern = request["pattern"]
    firsts = list(dict.fromkeys(branch[0] for branch in pattern.split("|")[:branches]))[:most]
    is_filtered = re.fullmatch(r"[\w|]+", pattern)
    return [
        bool(re.fullmatch(pattern, "".join(w))) and not (is_filtered and w[0] not in firsts) for w in request["words"]
    ]


def _drops_for_any_smaller_set(pair):
    """An antichain in which a waiting pair gives way to any smaller set, though that is no subset of its own."""
    left, right = _delta(pair["left"]), _delta(pair["right"])
    start = _closure(left, {pair["left"]["start"]})
    todo = [(p, start) for p in sorted(_closure(right, {pair["right"]["start"]}), key=repr)]
    seen = set(todo)
    while todo:
        p, R = todo.pop(0)
        if p in pair["right"]["accept"] and R.isdisjoint(pair["left"]["accept"]):
            return False
        for a in pair["left"]["alphabet"]:
            S = _closure(left, {r for q in R for r in left.get((q, a), ())})
            for r in sorted(_closure(right, right.get((p, a), ())), key=repr):
                if (r, S) not in seen:
                    seen.add((r, S))
                    todo = [(q, T) for q, T in todo if q != r or len(T) <= len(S)] + [(r, S)]
    return True


def _stamps_that_wrap(nfa, period):
    """Each closure has the next stamp. They are never cleared, so an old one is taken for a visit."""
    stamps, clock = {}, [0]

    def close(delta, R):
        clock[0] = clock[0] % period + 1
        found = frozenset(q for q in _closure(delta, R) if stamps.get(q) != clock[0])
        stamps.update(dict.fromkeys(found, clock[0]))
        return found

    return _subsets(nfa, close)


def _reserving(nfa, symbol):
    return _subsets(nfa | {"transitions": [[q, "" if a == symbol else a, r] for q, a, r in nfa["transitions"]]})


KNOWN = {
    "determinize takes ? for ε": partial(_reserving, symbol="?"),
    "matches filters on ten branches": partial(_first_symbols, branches=10),
    "matches keeps 26 first symbols": partial(_first_symbols, most=26),
    "includes drops a pair for any smaller set": _drops_for_any_smaller_set,
    "determinize has stamps that wrap at 255": partial(_stamps_that_wrap, period=255),
    "determinize has stamps that wrap at 256": partial(_stamps_that_wrap, period=256),
    "determinize stops at 0": partial(_subsets, close=partial(_closure, stops=lambda q: q == "0")),
    "determinize stops at the empty name": partial(_subsets, close=partial(_closure, stops=lambda q: q == "")),
    "determinize caches closures": caches_closures,
    "reverse starts in q and the count": partial(_reverse, fresh=lambda Q: f"q{len(Q)}"),
    "matches flattens repeats": partial(_matches, rewritten=_flattened),
    "from-regex drops a branch that begins with ()": partial(_from_regex, rewritten=lambda p: re.sub(r"(^|\()\(\)\w+\|", r"\1", p)),
    "equivalent tries words up to the larger size": partial(_no_short_word, bound=max, is_witness=lambda p, q: p != q),
    "accepts has a stamp of one byte": _stamped,
}  # fmt: skip
OURS = {
    "determinize takes the name null for no state": partial(_subsets, moves=lambda q: q != "null"),
    "determinize numbers subsets in a byte": partial(_subsets, number=lambda name: len(name) % 256),
    "star starts in s": partial(_star, fresh=lambda Q: "s"),
    "star starts in the count, as text": partial(_star, fresh=lambda Q: str(len(Q))),
    "complement traps in q and the count plus one": partial(_complement_of_a_dfa, trap=lambda Q: f"q{len(Q) + 1}"),
    "union primes the right side": partial(_union, rename=lambda q: f"{q}'"),
    "union starts in q and both counts": partial(_union, rename=lambda q: [q], fresh=lambda Q: f"q{len(Q)}"),
    "includes tries words up to the sum of the sizes": partial(_no_short_word, bound=int.__add__, is_witness=lambda p, q: q > p),
    "includes keeps the largest subsets": _keeps_the_largest_subsets,
    "minimize numbers blocks in a byte": partial(_minimize, modulus=256),
    "matches flattens a repeat under a plus": partial(_matches, rewritten=partial(_flattened, only=r"(\+)")),
    "matches gives up at 256 symbols": _capped,
    "matches commits to the first alternative": partial(_matches, rewritten=lambda p: re.sub(r"\((\w+\|\w+)\)(?![*+?{])", r"(?>\1)", p)),
    "to-regex calls its new states qs and qf": partial(_to_regex, start="qs", end="qf"),
}  # fmt: skip
