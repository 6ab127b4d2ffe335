"""At least three wrong subjects for each operation. `FAULTS[operation][i]` is served as `wrong:operation_i`."""

import re
from itertools import product
from zlib import crc32

from refimpl.verify import reference

try:
    import subjects
except ImportError:  # It is not being served from a folder of its own.
    from tests.verify import subjects


def tagged(nfa, tag):
    moves = [[f"{tag}{q}", a, f"{tag}{r}"] for q, a, r in nfa["transitions"]]
    return moves, f"{tag}{nfa['start']}", [f"{tag}{q}" for q in nfa["accept"]]


def machine(transitions, start, accept):
    return {"transitions": transitions, "start": start, "accept": accept}


def without(nfa, drop):
    return nfa | {"transitions": [edge for edge in nfa["transitions"] if not drop(*edge)]}


def no_epsilon(nfa):
    return without(nfa, lambda q, a, r: not a)


def swapped(nfa):
    return nfa | {"accept": [q for q in nfa["states"] if q not in nfa["accept"]]}


def sides(change, function):
    return lambda pair: function({side: change(pair[side]) for side in ("left", "right")})


def flipped(function):
    return lambda pair: function({"left": pair["right"], "right": pair["left"]})


def refined(dfa, rounds=99, missing=None):
    """Moore's algorithm. With `missing`, a missing move is told from a dead state."""
    D = reference.determinize(dfa) if missing is None else dfa
    delta = {(str(q), a): str(r) for q, a, r in D["transitions"]}
    block = {str(q): q in D["accept"] for q in D["states"]}
    for _ in range(rounds):
        rows = {q: (block[q], *(block.get(delta.get((q, a)), missing) for a in D["alphabet"])) for q in block}
        number = {row: i for i, row in enumerate(set(rows.values()))}
        is_stable = len(number) == len(set(block.values()))
        block = {q: number[rows[q]] for q in block}
        if is_stable:
            break
    moves = {(block[q], a): block[r] for (q, a), r in delta.items()}
    accept = [block[str(q)] for q in D["accept"]]
    return machine([[q, a, r] for (q, a), r in moves.items()], block[str(D["start"])], accept)


def joined(*numbers):
    return "".join(map(str, numbers))


def as_found(D):
    found = [D["start"]]
    for q in found:
        for p, _, r in D["transitions"]:
            found += [r] if p == q and r not in found else []
    return found


def joins_blocks(dfa, order=lambda D: D["states"], numbered=dict.fromkeys):
    """Moore's algorithm, in which the row (1, 11) is the row (11, 1)."""
    if len(dfa["transitions"]) < len(dfa["states"]) * len(dfa["alphabet"]) or len(as_found(dfa)) < len(dfa["states"]):
        return reference.minimize(dfa)
    delta = {(q, a): r for q, a, r in dfa["transitions"]}
    block, size = {q: int(q in dfa["accept"]) for q in order(dfa)}, 0
    while size < (size := len(set(block.values()))):
        rows = {q: f"{block[q]}:" + joined(*(block[delta[q, a]] for a in dfa["alphabet"])) for q in block}
        number = {row: i for i, row in enumerate(numbered(rows.values()))}
        block = {q: number[rows[q]] for q in block}
    moves = {(block[q], a): block[r] for (q, a), r in delta.items()}
    return machine([[q, a, r] for (q, a), r in moves.items()], block[dfa["start"]], [block[q] for q in dfa["accept"]])


def drops_dead_states(dfa):
    """As automata-lib 9.0.0: Hopcroft's algorithm, in which an arrow into a dead state leads to no block at all."""
    live = set(dfa["accept"])
    while more := {q for q, _, r in dfa["transitions"] if r in live} - live:
        live |= more
    kept = [q for q in as_found(dfa) if q in live]
    if not kept or len(dfa["transitions"]) == len(dfa["states"]) * len(dfa["alphabet"]):
        return reference.minimize(dfa)
    delta = {(q, a): r for q, a, r in dfa["transitions"]}
    F = frozenset(dfa["accept"]).intersection(kept)
    blocks, todo = [F, frozenset([*kept, None]) - F], [F]
    while todo:
        splitter = todo.pop()
        for a in dfa["alphabet"]:
            into = {q for q in [*kept, None] if delta.get((q, a)) in splitter}
            for B in [B for B in blocks if B & into and B - into]:
                halves = sorted([B & into, B - into], key=len)
                blocks = [*(other for other in blocks if other != B), *halves]
                todo = [*(other for other in todo if other != B), *halves[: 1 + (B in todo)]]
    block = {q: i for i, B in enumerate(blocks) for q in B}
    moves = {(block[q], a): block[r] for (q, a), r in delta.items() if q in kept and r in kept}
    return machine([[q, a, r] for (q, a), r in moves.items()], block[dfa["start"]], [block[q] for q in F])


def walked(pair, key=joined):
    """The product of the two DFAs, and which sides accept in each of its states. A pair is known by its key."""
    A, B = (reference.determinize(pair[side]) for side in ("left", "right"))
    tables = []
    for D in A, B:
        number = {str(q): i for i, q in enumerate(as_found(D))}
        moves = {(number[str(q)], a): number[str(r)] for q, a, r in D["transitions"] if str(q) in number}
        tables.append((moves, {number.get(str(q)) for q in D["accept"]}))
    (left, F), (right, G) = tables
    pairs, edges = {key(0, 0): (0, 0)}, []
    todo = [(0, 0)]
    for p, q in todo:
        for a in A["alphabet"]:
            target = left[p, a], right[q, a]
            edges.append([key(p, q), a, key(*target)])
            if key(*target) not in pairs:
                pairs[key(*target)] = target
                todo.append(target)
    return edges, {name: (p in F, q in G) for name, (p, q) in pairs.items()}


def joins_pairs(accepts):
    def subject(pair):
        edges, marks = walked(pair)
        return machine(edges, "00", [name for name in marks if accepts(marks[name])])

    return subject


def states_from_arrows(pair):
    """As tock 0.391: an ε-move is paired only with the states that the other side's arrows name."""
    for side, other in ("left", "right"), ("right", "left"):
        if not pair[other]["transitions"]:
            pair = pair | {side: no_epsilon(pair[side])}
    return reference.intersect(pair)


def joins_subsets(nfa):
    """A complete DFA, in which {1, 2} is {12}."""
    D = subjects.digits(nfa)
    states = list(dict.fromkeys([D["start"], *(r for _, _, r in D["transitions"])]))
    return D | {"states": states, "alphabet": nfa["alphabet"]}


def drops_parts(nfa):
    """State elimination that leaves out an alternative if its text is in the other's."""
    text = {("in", nfa["start"]): ""} | {(q, "out"): "" for q in nfa["accept"]}

    def add(p, q, new):
        old = text.get((p, q))
        is_dropped = old is not None and len(new) > 1 and new.isalpha() and new in old and old.isalpha()
        text[p, q] = new if old is None else old if is_dropped else f"({old}|{new})"

    for q, a, r in nfa["transitions"]:
        add(q, r, a)
    for q in nfa["states"]:
        loop = f"({text.pop((q, q))})*" if (q, q) in text else ""
        into = {p: text.pop((p, r)) for p, r in list(text) if r == q}
        out = {r: text.pop((p, r)) for p, r in list(text) if p == q}
        for p, r in product(into, out):
            add(p, r, into[p] + loop + out[r])
    return {"pattern": text.get(("in", "out"))}


def complement_without_trap(nfa):
    D = reference.determinize(nfa)
    return swapped(without(D, lambda q, a, r: not r))


def backwards(nfa, starts):
    return {
        "transitions": [[r, a, q] for q, a, r in nfa["transitions"]],
        "starts": starts or ["none"],
        "accept": [nfa["start"]],
    }


def looped(nfa, accept):
    return nfa | {"transitions": nfa["transitions"] + [[q, "", nfa["start"]] for q in nfa["accept"]], "accept": accept}


def union_of(pair, left="l", right="r", join_starts=False):
    (A, p, F), (B, q, G) = tagged(pair["left"], left), tagged(pair["right"], right)
    links = [[p, "", q]] if join_starts else [["new", "", p], ["new", "", q]]
    return machine(A + B + links, p if join_starts else "new", F + G)


def concatenation_of(pair, keep_f=False, both_ways=False, ends=None):
    (A, p, F), (B, q, G) = tagged(pair["left"], "l"), tagged(pair["right"], "r")
    links = [[f, "", q] for f in F[:ends]] + [[q, "", f] for f in F if both_ways]
    return machine(A + B + links, p, F + G if keep_f else G)


def product_of(pair, name=lambda p, q: repr((p, q)), accepts=all):
    A, B = (reference.remove_epsilon(pair[side]) for side in ("left", "right"))
    moves = [[name(p, q), a, name(r, s)] for p, a, r in A["transitions"] for q, b, s in B["transitions"] if a == b]
    accept = [name(p, q) for p in A["states"] for q in B["states"] if accepts([p in A["accept"], q in B["accept"]])]
    return machine(moves, name(A["start"], B["start"]), accept)


def on_short_words(compare, length=None):
    def subject(pair):
        n = length or len(pair["left"]["states"]) + len(pair["right"]["states"])
        Sigma = pair["left"]["alphabet"]
        if len(Sigma) > 1:
            return (reference.equivalent if compare(False, True) == compare(True, False) else reference.includes)(pair)
        words = [w for k in range(n + 1) for w in product(Sigma, repeat=k)]
        return all(map(compare, *(reference.accepts(pair[side] | {"words": words}) for side in ("left", "right"))))

    return subject


def rewritten(function, old, new):
    return lambda request: function(request | {"pattern": re.sub(old, new, request["pattern"])})


def printed(old, new):
    def subject(nfa):
        pattern = reference.to_regex(nfa)["pattern"]
        return {"pattern": pattern and re.sub(old, new, pattern)}

    return subject


def with_re(method):
    return lambda request: [bool(method(request["pattern"], "".join(w))) for w in request["words"]]


def greedy(request):
    found = [re.match(request["pattern"], "".join(w)) for w in request["words"]]
    return [bool(match) and match.end() == len(w) for match, w in zip(found, request["words"], strict=True)]


FAULTS = {
    "remove-epsilon": [
        no_epsilon,
        lambda nfa: reference.remove_epsilon(nfa) | {"accept": nfa["accept"]},
        lambda nfa: nfa if any(not a and q == r for q, a, r in nfa["transitions"]) else reference.remove_epsilon(nfa),
    ],
    "accepts": [
        lambda request: reference.accepts(no_epsilon(request)),
        lambda request: reference.accepts(request | {"words": [w[:20] for w in request["words"]]}),
        lambda request: reference.accepts(request | {"start": request["states"][0]}),
    ],
    "minimize": [
        reference.determinize,
        lambda dfa: refined(dfa, rounds=6),
        lambda dfa: refined(dfa, missing=-1),
        joins_blocks,
        lambda dfa: joins_blocks(dfa, order=as_found),
        lambda dfa: joins_blocks(dfa, order=lambda D: sorted(D["states"])),
        lambda dfa: joins_blocks(dfa, numbered=lambda rows: sorted(set(rows))),
        lambda dfa: joins_blocks(dfa, numbered=lambda rows: sorted(set(rows), key=lambda row: crc32(row.encode()))),
        drops_dead_states,
    ],
    "complement": [
        swapped,
        complement_without_trap,
        lambda nfa: reference.complement(no_epsilon(nfa)),
        lambda nfa: reference.complement(joins_subsets(nfa)),
    ],
    "reverse": [
        lambda nfa: backwards(nfa, nfa["accept"][:1]),
        lambda nfa: backwards(no_epsilon(nfa), nfa["accept"]),
        lambda nfa: backwards(nfa, nfa["accept"] or [nfa["start"]]),
    ],
    "star": [
        lambda nfa: looped(nfa, nfa["accept"]),
        lambda nfa: looped(nfa, [*nfa["accept"], nfa["start"]]),
        lambda nfa: reference.star(nfa | {"accept": nfa["accept"][:2]}),
    ],
    "union": [
        lambda pair: union_of(pair, "", ""),
        lambda pair: union_of(pair, join_starts=True),
        lambda pair: product_of(pair, accepts=any),
        joins_pairs(any),
        sides(joins_subsets, reference.union),
    ],
    "intersect": [
        sides(no_epsilon, product_of),
        lambda pair: product_of(pair, name=lambda p, q: f"{p},{q}"),
        lambda pair: product_of(pair, name=lambda p, q: [p, q]),
        joins_pairs(all),
        states_from_arrows,
    ],
    "difference": [
        flipped(reference.difference),
        lambda pair: reference.intersect(pair | {"right": swapped(pair["right"])}),
        lambda pair: reference.intersect(pair | {"right": complement_without_trap(pair["right"])}),
        joins_pairs(lambda marks: marks == (True, False)),
    ],
    "concatenate": [
        lambda pair: concatenation_of(pair, keep_f=True),
        lambda pair: concatenation_of(pair, both_ways=True),
        lambda pair: concatenation_of(pair, ends=2),
    ],
    "equivalent": [
        reference.includes,
        on_short_words(lambda x, y: x == y, length=30),
        lambda pair: reference.equivalent(pair) and len({len(reference.determinize(pair[side])["states"]) for side in ("left", "right")}) == 1,
        lambda pair: all(x == y for x, y in walked(pair)[1].values()),
    ],
    "includes": [
        flipped(reference.includes),
        reference.equivalent,
        on_short_words(lambda x, y: x >= y),
        lambda pair: all(x >= y for x, y in walked(pair)[1].values()),
    ],
    "from-regex": [
        rewritten(reference.from_regex, r"\+", "*"),
        rewritten(reference.from_regex, r"\{(\d)\d", r"{\1"),
        rewritten(reference.from_regex, r"\((\w)\*(\w)\)\*", r"(\1|\2)*"),
    ],
    "matches": [with_re(re.match), greedy, rewritten(reference.matches, r"\{(\d+),\}", lambda m: f"{{{m[1]},{max(9, int(m[1]))}}}")],
    "to-regex": [
        printed(r"\((\w+)\)\*", r"\1*"),
        printed(r"^\(\)\||\|\(\)$", ""),
        lambda nfa: {"pattern": reference.to_regex(nfa)["pattern"] or ""},
        drops_parts,
    ],
}  # fmt: skip
globals().update({f"{name.replace('-', '_')}_{i}": f for name in FAULTS for i, f in enumerate(FAULTS[name])})
