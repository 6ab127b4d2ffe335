"""Random expressions, written in random mixes of styles and wrappers."""

from refimpl import NFA, from_regex, parse_regex

PLAIN = {"∪": ["|", " ∪ ", "+", " + ", " U ", "∨", " or "], "∘": ["", "", " ", "·", "."], "*": ["*", r"\*", "^*", "∗"],
         "ε": ["ε", "λ", "e", "∈", "epsilon"], "⁺": ["⁺", "^+"], "³": ["^{3}", "³"], "(": ["({})", "({})", "[{}]"]}  # fmt: skip
LATEX = {"∪": [r" \cup ", " + ", r" \mid "], "∘": ["", r" \circ ", r"\,"], "*": ["^*", "^{*}", r"^\ast "],
         "ε": [r"\varepsilon ", r"\lambda "], "⁺": ["^+", "^{+}"], "³": ["^{3}"], "(": ["({})", r"\left({}\right)"]}  # fmt: skip
STRICT = {"∪": "|", "∘": "", "*": "*", "ε": "ε", "⁺": "⁺", "³": "{3}", "(": "({})"}
WRAPPERS = ["{}", "R = {}", "Answer: {}", "`{}`", "/{}/", "# Problem 2\n\n{}\n", "My answer is below.\n```\n{}\n```"]
FORMULAS = ["${}$", "$$ {} $$", r"\[ R = {} \]", "The expression is ${}$.",
            "\\documentclass{{article}}\n\\begin{{document}}\n% Mine.\n${}$\n\\end{{document}}"]  # fmt: skip


def expression(rng, Sigma, depth):
    if not depth:
        return rng.choice([*Sigma, *Sigma, *Sigma, "ε"])
    sign = rng.choice("∪∪∘∘∘**⁺³")
    return sign, *(expression(rng, Sigma, rng.randrange(depth)) for _ in range(1 + (sign in "∪∘")))


def spelt(R, style, within="∪"):
    if isinstance(R, str):
        return style.get(R, R)
    sign, *parts = R
    inner = [spelt(part, style, sign) for part in parts]
    text = style[sign].join(inner) if sign in "∪∘" else inner[0] + style[sign]
    return style["("].format(text) if within not in "∪∘" or (within, sign) == ("∘", "∪") else text


def written(rng, R):
    signs, wrappers = rng.choice([(PLAIN, WRAPPERS), (PLAIN, WRAPPERS), (LATEX, FORMULAS)])
    return rng.choice(wrappers).format(spelt(R, {sign: rng.choice(ways) for sign, ways in signs.items()}))


def machine(R, Sigma):
    N = from_regex(parse_regex(spelt(R, STRICT)))
    return NFA.from_edges(N.edges(), N.q0, N.F, states=N.Q, alphabet=Sigma)
