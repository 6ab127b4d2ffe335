"""A cell as plain text: LaTeX, Markdown and HTML become what a reader would see. Quoted text is left alone."""

import html
import re

from ...notation.names import QUOTED

_COMMANDS = {
    "to": "→", "rightarrow": "→", "longrightarrow": "→", "Rightarrow": "→", "textrightarrow": "→", "mapsto": "→",
    "leftarrow": "←", "gets": "←", "leftrightarrow": "↔", "ast": "*", "star": "*", "textasteriskcentered": "*",
    "emptyset": "∅", "varnothing": "∅", "empty": "∅", "O": "∅", "phi": "φ", "varphi": "φ", "Phi": "Φ", "bot": "⊥",
    "epsilon": "ε", "varepsilon": "ε", "eps": "ε", "lambda": "λ", "Lambda": "Λ", "delta": "δ", "Delta": "Δ",
    "Sigma": "Σ", "alpha": "α", "beta": "β", "gamma": "γ", "cup": "∪", "times": "×", "prime": "'", "checkmark": "✓",
    "lbrace": "{", "rbrace": "}", "backslash": "\\", "textbackslash": "\\", "quad": " ", "qquad": " ", "item": "",
    "left": "", "right": "", "bf": "", "bfseries": "", "it": "", "tt": "", "rm": "", "noindent": "", "displaystyle": "",
}  # fmt: skip
_FONT = re.compile(
    r"\\(?:text(?:bf|it|tt|rm|sf)?|math(?:bf|it|tt|rm|sf|cal)|emph|mbox|ensuremath|underline|bm)\{([^{}]*)\}"
)
_IS_LATEX = re.compile(r"\$[^$,}][^$]*\$|\\[a-zA-Z{(]|[_^]\{")
_TAG = re.compile(r"(?i)</?(?:b|i|u|em|strong|code|sub|sup)>")
_LEFT = "\ue000"  # Stand-ins for \{ and \}, while braces that only group are taken away.
_RIGHT = "\ue001"


def tidy(cell: str) -> str:
    if cell.isalnum():
        return cell
    cell = re.sub(r"^(\*\*|`)([^*`]+)\1$", r"\2", cell.strip())
    pieces = re.split(f"({QUOTED})", cell)
    pieces[::2] = map(_plain, pieces[::2])
    return "".join(pieces).strip()


def _plain(text: str) -> str:
    text = re.sub(r"(\*\*|`)([^*`]+)\1", r"\2", text)
    text = _TAG.sub("", re.sub(r"(?i)<br ?/?>", " ", text))
    text = re.sub(r"&#?\w{1,12};", lambda entity: html.unescape(entity[0]), text)
    if _IS_LATEX.search(text):
        text = _without_latex(text)
    text = re.sub("[\u200b-\u200d\u2060\ufe0f\ufeff]", "", text)  # These have no width.
    return re.sub(r"\s+", " ", text)


def _without_latex(text: str) -> str:
    text = text.replace(r"\{", _LEFT).replace(r"\}", _RIGHT)
    text = re.sub(r"(?<!\\)\$|\\[()\[\]]", "", text)
    text = re.sub(r"\\[,;:! ]|~", " ", text)
    text = re.sub(r"\\([a-zA-Z]+)", lambda command: _COMMANDS.get(command[1], command[0]), text)
    for _ in range(3):  # As in \textbf{\underline{q_{0}}}.
        text = re.sub(
            r"(?:\{\})?(?<!\\)[_^](?:\{([^{}]*)\}|([^\s{]))", lambda script: script[1] or script[2] or "", text
        )
        text = _FONT.sub(r"\1", text)
    text = re.sub(r"\{([*→])\}", r"\1", text)
    text = re.sub(r"\\([#$%&_*])", r"\1", text)
    return text.replace(_LEFT, "{").replace(_RIGHT, "}")
