"""LaTeX, parsed by pylatexenc, as what a reader of the page would see. This is loaded only when it is needed."""

import re
from collections.abc import Iterator, Sequence
from functools import cache

from pylatexenc import latex2text, macrospec
from pylatexenc import latexwalker as nodes

from ..messages import InputError, OverLimit
from ..notation.names import raised
from .line import MAX_PAGE, Line

_TABLES = ("tabular", "tabularx", "tabular*", "array", "longtable")
_SHOWING_LAST = """text textbf textit texttt textrm textsf textsc textnormal mathbf mathit mathtt mathrm mathsf mathcal
emph mbox fbox bm boldsymbol boxed ensuremath underline caption operatorname makecell textsubscript"""
_ARGUMENTS = {  # Of the commands that show their last argument. { is an argument, and [ an optional one.
    **dict.fromkeys([*_SHOWING_LAST.split(), "textsuperscript", "xrightarrow"], "{"),
    **dict.fromkeys(["section", "subsection", "subsubsection", "paragraph"], "*{"),
    **dict.fromkeys(["textcolor", "colorbox", "scalebox", "diagbox", "backslashbox", "stackrel", "overset"], "[{{"),
    **dict.fromkeys(["multicolumn", "multirow", "resizebox"], "{{{"),
    "includegraphics": "*[{",
}
_HIDDEN = {  # Commands whose arguments show nothing, or are struck out.
    **dict.fromkeys(["cline", "hhline", "label", "tag", "phantom", "hphantom", "vphantom", "sout", "cancel"], "{"),
    **dict.fromkeys(["color", "rowcolor", "cellcolor", "usepackage", "documentclass"], "[{"),
    "hspace": "*{", "vspace": "*{", "setlength": "{{", "rule": "[{{", "addlinespace": "[",
}  # fmt: skip
_SHOWING_NOTHING = r"""left right middle big Big bigg Bigg bigl Bigl biggl Biggl bigr Bigr biggr Biggr bigm
tiny scriptsize footnotesize small normalsize large Large LARGE huge Huge bf bfseries it itshape tt ttfamily rm sf
noindent displaystyle textstyle item centering hline toprule midrule bottomrule endhead maketitle nonumber notag
smallskip medskip bigskip newpage par qed qedhere square blacksquare \ [ ] ( ) !"""
_SIGNS = {  # Where pylatexenc has no text for a command, or not the one that is wanted.
    **dict.fromkeys(_SHOWING_NOTHING.split(), ""), **dict.fromkeys(["quad", "qquad", "hfill", "enspace"], " "),
    **dict.fromkeys(["ast", "star", "*"], "*"), **dict.fromkeys(["vert", "|"], "|"),
    **dict.fromkeys(["eps", "epsilon"], "ε"), **dict.fromkeys(["lor", "vee"], "∨"), "empty": "∅", "phi": "φ",
    "bot": "⊥", "checkmark": "✓", "gets": "←", "mapsto": "→", "bigcup": "∪",
}  # fmt: skip

_GROUP = (
    r"\{(?>(?:[^{}]++|\{(?>(?:[^{}]++|\{(?>(?:[^{}]++|\{[^{}]*+\})*)\})*)\})*)\}"  # Braces, nested up to four deep.
)
_VERBATIM = re.compile(
    r"\\verb\*?([^a-zA-Z\s])(?P<code>.*?)\1|\\begin\{(verbatim|lstlisting)\}(?P<block>(?s:.*?))\\end\{\3\}"
)
_COMMENT = re.compile(r"\\[\\%]|(?P<hidden>%.*|\\iffalse\b(?s:.*?)\\fi\b|\\begin\{comment\}(?s:.*?)\\end\{comment\})")
_DEFINITION = re.compile(  # \newcommand{\set}[1]{\{#1\}} or \def\eps{\varepsilon}
    rf"\\(?:(?:re)?newcommand\*?|def) ?\{{?\\(?P<name>[a-zA-Z]++)\}}? ?(?:\[(?P<arity>\d)\])? ?(?P<body>{_GROUP})"
)
_LAYOUT = re.compile(
    rf"""(?P<hidden> \A(?s:.*?)\\begin\{{document\}} | \\end\{{document\}}(?s:.*) | \\cmidrule(?:\(\w*\))?{_GROUP} )
    | (?P<kept> \\\\ ) \*?\s*+\[-?[\d.]++\ ?\\?[a-z]++\]                            # Space after a row: \\[2pt]
    | (?P<table> \\begin\{{(?:tabular|array|longtable)\}} ) (?:\[\w\])?\s*+{_GROUP}    # What the columns look like.
    | (?P<wide> \\begin\{{tabular[x*]\}} ) {_GROUP}\s*+{_GROUP}""",
    re.VERBOSE,
)


def _body(source: str) -> str:
    r"""A document's source without what shows nothing, and with its own commands expanded. Lines keep their numbers.

    >>> _body(r"\newcommand{\set}[1]{\{#1\}} \begin{document}F = \set{r} % or q \end{document}")
    'F = \\{r\\} '
    """
    source = _VERBATIM.sub(_as_text, source)
    source = re.sub(r"\\(?:url|href)\{[^{}\n]*+\}", "(a link)", source)  # A % in it begins no comment.
    source = _COMMENT.sub(lambda found: _line_ends(found[0]) if found["hidden"] else found[0], source)
    source = re.sub(r"\\item ?\[([^\[\]]{0,80})\]", r"\\item \1 ", source)
    definitions = list(_DEFINITION.finditer(source))
    source = _DEFINITION.sub(lambda found: _line_ends(found[0]), source)
    for definition in reversed(definitions):  # A command may use those that are defined before it.
        source = _expanded(source, definition)
    return _LAYOUT.sub(
        lambda found: (found["kept"] or found["table"] or found["wide"] or "") + _line_ends(found[0]), source
    )


def _line_ends(text: str) -> str:
    return "\n" * text.count("\n")


def _as_text(verbatim: re.Match[str]) -> str:
    text = f"`{verbatim['code']}`" if verbatim["block"] is None else verbatim["block"]
    return re.sub("[$%&]", r"\\\g<0>", text)


def _expanded(source: str, definition: re.Match[str]) -> str:
    """The source with each use of a defined command replaced by what it stands for."""
    body = definition["body"][1:-1].replace("\n", " ")
    use = rf"\\{definition['name']}(?![a-zA-Z])" + rf" ?({_GROUP})" * int(definition["arity"] or 0)
    size = len(source)

    def replaced(found: re.Match[str]) -> str:
        nonlocal size
        arguments = {f"#{n}": argument[1:-1] for n, argument in enumerate(found.groups(), 1)}
        size += len(body) + body.count("#") * len(found[0])
        _require_short(size)
        text = re.sub(r"#\d", lambda number: arguments.get(number[0], ""), body)
        return text + " " * bool(re.search(r"\\[a-zA-Z]+$", text))

    return re.sub(use, replaced, source)


def _require_short(length: int) -> None:
    if length > MAX_PAGE:  # Even where a longer page is allowed: the parser's time grows faster than the text.
        raise OverLimit(f"LaTeX is read up to {MAX_PAGE:,} characters", "keep just the answer, or give it as CSV")


@cache
def _context() -> object:
    """Only these commands take arguments, so that no other swallows what follows it."""
    macros = [macrospec.MacroSpec(name, arguments) for name, arguments in (_ARGUMENTS | _HIDDEN).items()]
    context = macrospec.LatexContextDb()
    context.add_context_category("ours", macros, [], [macrospec.SpecialsSpec("&")])
    context.set_unknown_macro_spec(macrospec.MacroSpec(""))
    context.set_unknown_environment_spec(macrospec.EnvironmentSpec(""))
    return context


def _parsed(source: str) -> list[nodes.LatexNode]:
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
    _require_short(len(source))
    try:
        return _text(_parsed(re.sub(r"(?<!\\)%", r"\\%", source)))
    except (InputError, RecursionError):
        return source


def _text(found: Sequence[nodes.LatexNode]) -> str:
    """What some nodes show. A subscript joins its name, a power is raised, and braces stay, as they may be a set's."""
    parts: list[str] = []
    script = ""
    for node in found:
        is_typed = isinstance(node, nodes.LatexCharsNode)
        for atom in node.chars if is_typed else [_atom(node, is_script=bool(script))]:
            if is_typed and atom in "_^":
                script = atom
                parts = parts[:-1] if parts[-1:] == ["{}"] else parts
            elif script == "^" and atom.strip():
                parts.append(raised(atom))
                script = ""
            elif atom.strip() or not script:
                parts.append(" " if atom == "~" else atom)
                script = ""
    return "".join(parts) + script


def _atom(node: nodes.LatexNode, is_script: bool) -> str:
    """What one node shows."""
    if isinstance(node, nodes.LatexGroupNode):
        inside = _text(node.nodelist)
        sets_a_style = re.match(r"\{\\(?:bf|it|tt|rm|color|small|[lL]arge)", node.latex_verbatim())
        return inside if is_script or sets_a_style or inside in ("*", "→", "+") else "{" + inside + "}"
    if not isinstance(node, nodes.LatexMacroNode):
        return _text(getattr(node, "nodelist", ()))
    if node.macroname in _ARGUMENTS:
        arguments = [_atom(a, True) if hasattr(a, "nodelist") else _text([a]) for a in _arguments(node)]
        return _applied(node.macroname, arguments)
    text = "" if node.macroname in _HIDDEN else sign(node.macroname)
    if text in ("∅", "φ") and node.macro_post_space:  # LaTeX drops that space, but here it may end a statement.
        return f"{text} "
    return str(node.latex_verbatim()) if text is None else text


def _arguments(node: nodes.LatexMacroNode) -> list[nodes.LatexNode]:
    r"""The arguments that a command was given. The inner command of `\mathbf\mathcal{A}` has none."""
    return [argument for argument in getattr(node.nodeargd, "argnlist", ()) if argument is not None]


def _applied(command: str, arguments: list[str]) -> str:
    """What a command shows, given what its arguments show."""
    before, last = ["", "", *arguments][-2:]
    if command == "includegraphics":
        return " ![picture] "  # As Markdown has it.
    if command == "xrightarrow":
        return f" -{last}→ "
    if command in ("stackrel", "overset"):
        return f" -{before}{last} "
    if command in ("diagbox", "backslashbox"):
        return f"{before}/{last}"
    return raised(last) if command == "textsuperscript" else last


def lines(source: str) -> Iterator[Line]:
    """The lines of a document's body, without its environments. A row of a table is one line, with its cells."""
    _require_short(len(source))
    number = 1
    text = ""
    for piece in [*_pieces(_parsed(_body(source))), "\n"]:
        if isinstance(piece, Line):
            yield Line(number, piece.text or text, piece.cells, piece.table)
            text = text if piece.cells else ""
        else:
            *whole, text = (text + piece).split("\n")
            yield from (Line(number + i, line) for i, line in enumerate(whole))
            number += len(whole)


def _pieces(found: Sequence[nodes.LatexNode]) -> Iterator[str | Line]:
    """Pieces of source text, and rows that have no number yet. A row with no cells is a line break."""
    for node in found:
        command = getattr(node, "macroname", "")
        inner = _arguments(node) if command in _ARGUMENTS else getattr(node, "nodelist", [])
        is_display = getattr(node, "displaytype", "") == "display"
        if getattr(node, "environmentname", "") in _TABLES:
            yield from [Line(0, ""), *_rows(node.nodelist, table=node.pos + 1)]
        elif is_display or (inner and "\\begin" in node.latex_verbatim()):
            yield from [Line(0, ""), *_pieces(inner), Line(0, "")]
        elif command in ("\\", "newline", "item", "par"):
            yield Line(0, "")
        else:
            yield " " if isinstance(node, nodes.LatexSpecialsNode) else node.latex_verbatim()


def _rows(found: Sequence[nodes.LatexNode], table: int) -> Iterator[str | Line]:
    cells = [""]
    for node in [*found, None]:
        if node is None or getattr(node, "macroname", "") in ("\\", "tabularnewline"):
            text = " & ".join(cells)
            above = re.split(r"\S", re.sub(r"\\\w+rule|\\hline", "", cells[0]))[0].count("\n")
            yield "\n" * above  # So that the row has the number of the line on which it starts.
            yield Line(0, text, tuple(cells), table)
            yield "\n" * (text.count("\n") - above)
            cells = [""]
        elif isinstance(node, nodes.LatexSpecialsNode):
            cells.append("")
        else:
            cells[-1] += node.latex_verbatim()
            span = re.match(r"\\multicolumn\{([0-9]{1,2})\}", node.latex_verbatim())
            cells += [""] * (int(span[1]) - 1 if span else 0)
