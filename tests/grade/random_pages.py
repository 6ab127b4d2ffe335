"""Random machines in each typed form, and the lines that people put around them."""

from refimpl import NFA, check

NAMES = ["p q r s", "q0 q1 q2 q3", "A B C D", "1 2 3 4", "s1 s2 s3 s4"]
HIDDEN = {  # What shows nothing. Each holds a claim that would change the answer.
    "txt": [],
    "md": ["<!-- {n} is also accepting -->", "<!--\nF = {{{n}}}\n-->", "[//]: # (start: {o})", "~~F = {{{n}}}~~"],
    "tex": [
        "% {n} is also accepting",
        r"\label{{start}}",
        r"\vspace{{2mm}}",
        r"\iffalse $F = \{{{n}\}}$ \fi",
        r"\small",
    ],
}
WORKING = [  # s is the start, f accepts, n does not, and o is not the start.
    "HW2 #1", "Problem 1(a)", "Q1.", "Name: student 12", "Here is my automaton.", "It has 3 states.", "Thanks for reading",
    "{n} remembers one symbol.", "{f}: the pattern has been seen", "{f} is accepting", "{n} is not accepting.",
    "We start in {s}.", "The machine accepts when it ends in {f}.", "E({s}) = {{{s}}}", "Solution:", "All done, I think",
    "State {f} is accepting because the pattern has just been read.", "{n} = nothing useful so far",
    "{s} = start, {n} = saw something", "The initial state {s} means nothing yet, and {n} means one symbol.",
]  # fmt: skip
BESIDE_A_TABLE = ["δ({s}, {a}) = {t}", "From {s} on {a} we reach {t}.", "Check: {s} -> {t}", "{s} -{a}-> {t}"]
REMARKS = [" (loop)", "  // stay", "  # why not", " (back to the start)", "   <- as in class", " -- see above"]
CHANGING = [
    "{n} is also accepting", "{n} accepts too.", "Note: {n} is a final state as well", "F = {{{n}}}", "Accepting: {n}",
    "{f} is not accepting", "{f} should not be final", "The start state is {o}.", "Actually we begin in {o}", "start: {o}",
    "{f} is accepting, and so is {n}.", "I forgot the star on {n}", "All states are accepting.", "F = ∅", "{n} ∈ F",
    "Oops, the second row should lead to {s}", "make {n} accepting", "Final states - {n}", "F = Q",
    "No state is accepting.", "Accept = all states except {f}",
]  # fmt: skip
ONE_MORE_MOVE = [
    "{n} goes to {f} on {a}", "also {n} -{a}-> {f} -{a}-> {s}", "δ({n},{a}) is {f} too", "From {n}, reading {a} leads to {f}.",
    "{n} => {f}", "All other moves lead to {f}.",
]  # fmt: skip


def drawn(rng):
    """A complete DFA in which some states accept and some do not, and the words for the lines above."""
    Q = rng.choice(NAMES).split()[: rng.randint(2, 4)]
    Sigma = rng.choice(["ab", "xy"] if Q[0] == "1" else ["ab", "01"])
    delta = {(q, a): rng.choice(Q) for q in Q for a in Sigma}
    F = sorted(rng.sample(Q, rng.randrange(1, len(Q))))
    N = NFA.from_edges([(q, a, r) for (q, a), r in delta.items()], Q[0], F)
    words = {
        "s": Q[0],
        "o": Q[1],
        "f": F[0],
        "n": next(q for q in Q if q not in F),
        "a": Sigma[0],
        "t": delta[Q[0], Sigma[0]],
    }
    return N, delta, words


def as_table(N, delta, markup, remark):
    Sigma = sorted(N.Sigma)
    rows = [[f"{'->' * (q == N.q0)}{'*' * (q in N.F)}{q}", *(delta[q, a] for a in Sigma)] for q in sorted(N.Q)]
    if markup == "md":
        return "\n".join(f"| {' | '.join(row)} |" for row in [["State", *Sigma], ["---"] * 3, *rows])
    if markup == "tex":
        body = [
            " & ".join(f"${cell}$" for cell in row).replace("->", r"\to ") + r" \\"
            for row in [[r"\delta", *Sigma], *rows]
        ]
        return "\n".join([r"\begin{tabular}{c|cc}", *body, r"\end{tabular}"])
    return "\n".join(
        "".join(cell.ljust(8) for cell in row).rstrip() + remark() * bool(row[0]) for row in [["", *Sigma], *rows]
    )


def as_list(form):
    def write(N, delta, markup, remark):
        moves = [form.format(q, a, r) + remark() for (q, a), r in delta.items()]
        return "\n".join([f"Start state: {N.q0}{remark()}", f"Accepting states: {', '.join(sorted(N.F))}", *moves])

    return write


FORMS = [
    as_table,
    as_table,
    as_table,
    *map(as_list, ["δ({},{}) = {}", "d({}, {}) = {}", "{} -{}-> {}", "{0} -> {2} on {1}", "{} {} {}"]),
]


def dressed(rng, body, extra, markup, words):
    """A page with the body among the extra lines, and some that are hidden."""
    lines = [line.format(**words) for line in extra + rng.sample(HIDDEN[markup], len(HIDDEN[markup]) // 2)]
    rng.shuffle(lines)
    lines.insert(rng.randint(0, len(lines)), body)
    text = ("\n" if markup == "txt" and rng.random() < 0.5 else "\n\n").join(lines)
    if markup == "tex":
        return "\\documentclass{article}\n\\begin{document}\n" + text.replace("#", r"\#") + "\n\\end{document}\n"
    return text


def verdict(question, text, markup, folder, expect="dfa"):
    (folder / f"answer.{markup}").write_text(text, "utf-8")
    return check(question, folder / f"answer.{markup}", expect)
