"""Random machines, typed in random mixes of the habits that people have."""

import csv
import io

from refimpl import EPSILON, NFA
from refimpl.messages import Audience

SHELL = Audience("shell", frozenset(["loose-labels", "start", "max-depth"]))
NAMES = ["q0 q1 q2 q3", "A B C D", "p q r s", "1 2 3 4", "0 1 2 3", "q₀ q₁ q₂ q₃", "even odd seen done", "S F T X",
         "start accept reject dead", "(p,r) (p,s) (q,r) (q,s)", "{1} {1,2} {2} {2,3}", "[q0] [q0,q1] [q1] [q0,q2]"]  # fmt: skip
STARTS = ["->{}", "→ {}", "> {}", "=>{}", "{} (start)", "(initial) {}", r"$\to$ {}", "start {}", "--> {}"]
ACCEPTS = ["*{}", "* {}", "{}*", "@{}", "{} (final)", "{} (accepting)", "{} accept", "←{}"]
START_LINES = [
    "Start: {}",
    "start = {}",
    "The start state is {}.",
    "{} is the initial state",
    "- **Initial state:** {}",
]
ACCEPT_LINES = ["F = {{{}}}", "Accepting states: {}", "Final: {{{}}}", "The final states are {}.", "{} are accepting"]
UNKNOWN_ACCEPTS = ["**{}**", "(({}))", "{}+", "_{}_", "{} ✓", "#{}", "{} (F)", "<u>{}</u>", "{}!"]
UNKNOWN_LINES = ["It ends well in {}", "we accept in {}", "Goal: {}", "double circle on {}", "T = {{{}}}", "good: {}"]
HEADINGS = ["{}", "{}", "Input {}", "δ(q,{})", "δ(q, {})", "on {}", "${}$", "x={}"]
TITLES = ["Homework 3, problem 2", "# My answer", "Transition table", "Name: Student", "Here is the table."]


def typed(rng, known):
    """An NFA, and a text for it. Unless `known`, some habits are ones that the reader does not know."""
    Q = rng.choice(NAMES).split()[: rng.randint(2, 4)]
    is_dfa = Q[0][0] in "{[" or rng.random() < 0.5
    Sigma = rng.choice(["01", "ab", "abc", "a"])
    labels = [*Sigma, EPSILON] if not is_dfa and rng.random() < 0.4 else [*Sigma]
    delta = {(q, a): rng.sample(Q, rng.choice([0, 1, 1, 1] if is_dfa else [0, 1, 2])) for q in Q for a in labels}
    q0, F = rng.choice(Q), rng.sample(Q, rng.randint(1, 2))
    N = NFA.from_edges([(q, a, r) for (q, a), R in delta.items() for r in R], q0, F, states=Q, alphabet=Sigma)
    style = rng.choice(["spaces", "aligned", "csv", "tsv", "semicolon", "markdown", "tabular", "quintuple"])
    nowhere = rng.choice(["-", "∅", "{}", "none", "φ", r"$\emptyset$", "—"])
    around = "{}" if is_dfa else rng.choice(["{}", "{{{}}}"])
    comma, epsilon = rng.choice([",", ", "]), rng.choice(["ε", "λ", "eps", r"$\varepsilon$"])
    cell = {key: around.format(comma.join(R)) if R else nowhere for key, R in delta.items()}
    name, notes, extra = {q: q for q in Q}, [], []
    way = "line" if style == "quintuple" else rng.choice(["mark", "mark", "line", "column"])
    if way == "line":
        notes.append(rng.choice(ACCEPT_LINES if known else UNKNOWN_LINES).format(", ".join(F)))
    elif way == "mark":
        mark = rng.choice(ACCEPTS if known else UNKNOWN_ACCEPTS)
        name |= {q: mark.format(q) for q in F}
    else:
        yes, no = rng.choice([("yes", "no"), ("Y", "N"), ("✓", "✗"), ("TRUE", "FALSE")] if known else [("oui", "non")])
        extra = [rng.choice(["Accepting?", "Final", "accept"]), *(yes if q in F else no for q in Q)]
    if style == "quintuple" or rng.random() < 0.3:
        notes.append(rng.choice(START_LINES).format(q0))
    else:
        name[q0] = rng.choice(STARTS).format(name[q0])
    heading = rng.choice(HEADINGS if known else [*HEADINGS, "'{}'", "{}:", "in_{}"])
    rows = [[rng.choice(["δ", "State", "Current state", "Q\\Σ"]), *(heading.format(a) for a in Sigma)]]
    rows[0] += [epsilon] if EPSILON in labels else []
    rows += [[name[q], *(cell[q, a] for a in labels)] for q in Q]
    rows = [[*row, last] for row, last in zip(rows, extra, strict=True)] if extra else rows
    if style == "quintuple":
        lines = [f"δ({q}, {epsilon if a is EPSILON else a}) = {text}" for (q, a), text in cell.items()]
    elif style in ("spaces", "aligned"):
        lines = ["  ".join(c.ljust(22 if style == "aligned" else 0) for c in row) for row in rows]
    elif style == "markdown":
        lines = ["| " + " | ".join(row) + " |" for row in [rows[0], ["---"] * len(rows[0]), *rows[1:]]]
    elif style == "tabular":
        body = [" & ".join(row).replace("{", r"\{").replace("}", r"\}") + r" \\ \hline" for row in rows]
        lines = [r"\begin{tabular}{c|cc}", *body, r"\end{tabular}"]
    else:
        out = io.StringIO()
        csv.writer(out, delimiter={"csv": ",", "tsv": "\t", "semicolon": ";"}[style]).writerows(rows)
        lines = out.getvalue().splitlines()
    cut = rng.randint(0, len(notes))
    return N, "\n".join([*rng.sample(TITLES, rng.randint(0, 1)), *notes[:cut], "", *lines, "", *notes[cut:]])
