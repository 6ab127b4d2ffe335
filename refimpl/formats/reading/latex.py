"""LaTeX, parsed by pylatexenc, as what a reader of the page would see. This is loaded only when it is needed."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from pylatexenc import latex2text, macrospec
from pylatexenc import latexwalker as nodes

from ...messages import InputError
from .document import Line

MAX_LENGTH = 200_000  # Characters. The parser's time grows faster than the text does.
_TABLES = {"tabular": "[{", "tabularx": "{{", "tabular*": "{{", "array": "[{", "longtable": "[{"}
_SHOWING_LAST = "text textbf textit texttt textrm textsf mathbf mathit mathtt mathrm mathsf mathcal emph mbox bm boxed"
_ARGUMENTS = {
    **dict.fromkeys([*_SHOWING_LAST.split(), "ensuremath", "underline", "xrightarrow", "caption"], "{"),
    **dict.fromkeys(["section", "subsection", "paragraph"], "*{"),
    **dict.fromkeys(["multicolumn", "multirow"], "{{{"),
}
_HIDDEN = {"cline": "{", "label": "{", "hspace": "*{", "vspace": "*{", "newcommand": "{[{", "renewcommand": "{[{"}
_IDLE = """left right big Big bigl bigr Bigl Bigr bf bfseries it tt rm noindent displaystyle item centering hline
toprule midrule bottomrule endhead maketitle \\ [ ] ( ) !"""
_SIGNS = {  # Where pylatexenc has no text for a command, or not the one that is wanted.
    **dict.fromkeys(_IDLE.split(), ""), **dict.fromkeys(["ast", "star", "*"], "*"), **dict.fromkeys(["vert", "|"], "|"),
    **dict.fromkeys(["eps", "epsilon"], "ε"), **dict.fromkeys(["lor", "vee"], "∨"), "empty": "∅", "phi": "φ",
    "bot": "⊥", "checkmark": "✓", "gets": "←", "mapsto": "→", "bigcup": "∪",
}  # fmt: skip
_RAISED = str.maketrans("0123456789+", "⁰¹²³⁴⁵⁶⁷⁸⁹⁺")


@cache
def _context() -> object:
    """Only these commands take arguments, so that no other swallows what follows it."""
    macros = [macrospec.MacroSpec(name, arguments) for name, arguments in (_ARGUMENTS | _HIDDEN).items()]
    macros.append(macrospec.MacroSpec("\\", macrospec.MacroStandardArgsParser("[", optional_arg_no_space=True)))
    tables = [macrospec.EnvironmentSpec(name, arguments) for name, arguments in _TABLES.items()]
    context = macrospec.LatexContextDb()
    context.add_context_category("ours", macros, tables, [macrospec.SpecialsSpec("&")])
    context.set_unknown_macro_spec(macrospec.MacroSpec(""))
    context.set_unknown_environment_spec(macrospec.EnvironmentSpec(""))
    return context


def _parsed(source: str) -> list[nodes.LatexNode]:
    if len(source) > MAX_LENGTH:
        raise InputError(f"LaTeX is read up to {MAX_LENGTH:,} characters", "keep just the answer, or give it as CSV")
    try:
        return list(nodes.LatexWalker(source, _context(), tolerant_parsing=False).get_latex_nodes()[0])
    except Exception as error:  # Among others, RecursionError.
        why = str(getattr(error, "msg", "it is malformed, or nested too deeply"))[:80]
    raise InputError(f"the LaTeX cannot be parsed ({why})", "match its braces, dollars and environments")


@cache
def sign(command: str) -> str | None:
    """What a command with no arguments shows, if that is known."""
    text = getattr(latex2text.get_default_latex_context_db().get_macro_spec(command), "simplify_repl", None)
    return _SIGNS.get(command, text if isinstance(text, str) and text and ("%" not in text or text == "%") else None)


def is_known(command: str) -> bool:
    return command in _ARGUMENTS or command in _HIDDEN or sign(command) is not None


def shown(source: str) -> str:
    """A cell or a line as text. An unknown command stays as it was typed, as does all that cannot be parsed."""
    try:
        return _text(_parsed(re.sub(r"(?<!\\)%", r"\\%", source)))
    except (InputError, RecursionError):
        return source


def _text(found: Sequence[nodes.LatexNode]) -> str:
    """A subscript joins its name, and a power is raised. Other braces stay, as people type them for sets."""
    parts: list[str] = []
    script = ""
    for node in found:
        is_typed = isinstance(node, nodes.LatexCharsNode)
        for atom in node.chars if is_typed else [_atom(node, is_script=bool(script))]:
            if is_typed and atom in "_^":
                script = atom
                parts = parts[:-1] if parts[-1:] == ["{}"] else parts
            elif script == "^" and atom.strip():
                is_sign = atom.strip() in ("*", "'") or re.fullmatch(r"[0-9]+|\+", atom.strip())
                parts.append(atom.strip().translate(_RAISED) if is_sign else "^" + atom)
                script = ""
            elif atom.strip() or not script:
                parts.append(" " if atom == "~" else atom)
                script = ""
    return "".join(parts) + script


def _atom(node: nodes.LatexNode, is_script: bool) -> str:
    if isinstance(node, nodes.LatexGroupNode):
        inside = _text(node.nodelist)
        only_groups = is_script or inside in ("*", "→", "+") or re.match(r"\{\\(?:bf|it|tt|rm)", node.latex_verbatim())
        return inside if only_groups else "{" + inside + "}"
    if not isinstance(node, nodes.LatexMacroNode):
        return _text(getattr(node, "nodelist", ()))
    if node.macroname in _ARGUMENTS:
        inside = _atom(last, True) if hasattr(last := node.nodeargd.argnlist[-1], "nodelist") else _text([last])
        return f" -{inside}→ " if node.macroname == "xrightarrow" else inside
    text = "" if node.macroname in _HIDDEN else sign(node.macroname)
    return str(node.latex_verbatim()) if text is None else text


def lines(source: str) -> Iterator[Line]:
    """A document's body, less its comments and environments. A row of a table is one line, with its cells."""
    source = re.sub(r"\\cmidrule(?:\(\w*\))?", r"\\cline", source)
    found = _parsed(source)
    body = [node for node in found if getattr(node, "environmentname", "") == "document"]
    number = 1 + source.count("\n", 0, body[0].pos) if body else 1
    text = ""
    for piece in [*_pieces(body or found), "\n"]:
        if isinstance(piece, str):
            *whole, text = (text + piece).split("\n")
            yield from (Line(number + i, line) for i, line in enumerate(whole))
            number += len(whole)
        else:
            yield Line(number, " & ".join(piece), piece)


def _pieces(found: Sequence[nodes.LatexNode]) -> Iterator[str | tuple[str, ...]]:
    """Source text, and rows."""
    for node in found:
        if getattr(node, "environmentname", "") in _TABLES:
            yield from _rows(node.nodelist)
        elif isinstance(node, nodes.LatexEnvironmentNode) or (
            hasattr(node, "nodelist") and "\\begin" in node.latex_verbatim()
        ):
            yield from _pieces(node.nodelist)
        else:
            yield node.comment_post_space if isinstance(node, nodes.LatexCommentNode) else node.latex_verbatim()


def _rows(found: Sequence[nodes.LatexNode]) -> Iterator[str | tuple[str, ...]]:
    cells = [""]
    for node in [*found, None]:
        command = getattr(node, "macroname", "")
        if node is None or command in ("\\", "tabularnewline"):
            blank = re.split(r"\S", re.sub(r"\\\w+rule|\\hline", "", cells[0]))[0]
            yield "\n" * blank.count("\n")  # So that the row has the number of the line on which it starts.
            yield tuple(cells)
            cells = [""]
        elif isinstance(node, nodes.LatexSpecialsNode):
            cells.append("")
        elif not isinstance(node, nodes.LatexCommentNode):
            cells[-1] += node.latex_verbatim()
            span = re.match(r"\\multicolumn\{([0-9]{1,2})\}", node.latex_verbatim())
            cells += [""] * (int(span[1]) - 1 if span else 0)
