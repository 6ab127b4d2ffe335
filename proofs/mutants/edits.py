"""Mutants of the core: by the usual operators, and by those that aim at where a translator and CPython may part."""

import ast
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import permutations
from pathlib import Path
from random import Random

_SWAPS = {
    "==": "!=", "!=": "==", "<": "<=", "<=": "==", ">": ">=", "in": "not in", "not in": "in", "is": "is not",
    "is not": "is", "|": "&", "&": "|", "-": "|", "+": "-", "*": "+", "**": "*",
}  # fmt: skip
_FIELDS = {"Q": "F", "F": "Q", "Sigma": "Q", "q0": "F", "add": "discard", "popleft": "pop"}
_IN_A_CLASS = [
    "__match_args__ = ('R2', 'R1')",
    "def matches(self, w): return not w",
    "def accepts(self, w): return not w",
    "def __eq__(self, other): return True",
    "def __hash__(self): return 1 // 0",
    "def __bool__(self): return False",
    "def __post_init__(self): vars(self).update(R1=EmptyWord(), a='a')",
    "def __getitem__(self, key): return key[0]",
    "def __getattribute__(self, name): return object.__getattribute__(self, 'Q' if name == 'F' else name)",
    "F = property(lambda self: self.Q)",
    "R2 = property(lambda self: self.R1, lambda self, value: None)",
    "OTHER = 'other'",
    "def __init__(self): pass",
]


@dataclass(frozen=True)
class Mutant:
    file: str
    owner: str  # The function or class that is changed.
    name: str
    source: str


def _usual(node: ast.AST, names: list[str]) -> Iterator[str]:
    """What may stand in place of the node."""
    text = ast.unparse
    match node:
        case ast.BinOp(left, _, right) | ast.Compare(left, [_], [right]):
            sign = text(_bare(node)).removeprefix("x ").removesuffix(" y")
            yield from (f"({text(left)}) {_SWAPS[sign]} ({text(right)})", f"({text(right)}) {sign} ({text(left)})")
            yield text(left)
        case ast.BoolOp(op, operands):
            yield text(ast.BoolOp(ast.Or() if isinstance(op, ast.And) else ast.And(), operands))
            yield from map(text, operands)
        case ast.UnaryOp(_, operand) | ast.Starred(operand):
            yield text(operand)
        case ast.IfExp(_, yes, no):
            yield from (text(yes), text(no))
        case ast.Constant(int(value)):
            yield repr(not value if isinstance(value, bool) else value + 1)
        case ast.Name(name, ast.Load()) if name in names:
            yield from (other for other in names if other != name)
        case ast.Attribute(owner, field) if field in _FIELDS:
            yield f"{text(owner)}.{_FIELDS[field]}"
        case ast.Call(function, [first, *rest], keywords):
            yield text(ast.Call(function, [*rest, first], keywords)) if rest else text(first)
        case ast.Assign() | ast.AugAssign() | ast.Expr(ast.Call()) | ast.If() | ast.For() | ast.While():
            yield "pass"


def _bare(node: ast.BinOp | ast.Compare) -> ast.expr:
    x, y = ast.Name("x"), ast.Name("y")
    return ast.BinOp(x, node.op, y) if isinstance(node, ast.BinOp) else ast.Compare(x, node.ops, [y])


def _aimed(node: ast.AST, names: list[str]) -> Iterator[str]:
    """Generators, reused names, order, dead code, the arguments of `raise`, shared values, and what classes do."""
    text = ast.unparse(node)
    match node:
        case ast.SetComp(item, clauses) | ast.ListComp(item, clauses) | ast.GeneratorExp(item, clauses):
            once = ast.unparse(ast.GeneratorExp(item, clauses))
            yield from (once, f"sorted({once})", f"set(list({once})[:1])")
            bound = [n.id for clause in clauses for n in ast.walk(clause.target) if isinstance(n, ast.Name)]
            yield from (_renamed(text, old, new) for old, new in permutations(bound[:3], 2))
        case ast.Call(ast.Name("set" | "frozenset" | "list"), [inner]):
            given = ast.unparse(inner)
            yield from (f"(x for x in {given})", f"sorted({given})", f"frozenset(list({given})[:1])", given)
        case ast.Set() | ast.List():
            yield from (f"(x for x in {text})", f"sorted({text})")
        case ast.FormattedValue(value):
            yield f"f'{{{ast.unparse(value)}.states}}'"
        case ast.Match() | ast.While():
            yield from (f"if False:\n    global {name}\n{text}" for name in names[-3:])
        case ast.If(test, body, []):
            yield from (f"{text}\nif {ast.unparse(test)}:\n    {name} = [{name}]" for name in names[:3] if body)
        case ast.ClassDef(name):
            yield from (f"{text}\n    {member}" for member in _IN_A_CLASS)
            yield text.replace("frozen=True", "frozen=True, eq=False")
            yield text.replace("R1: Regex\n    R2: Regex", "R2: Regex\n    R1: Regex")
            yield text.replace(f"{name}(Enum)", f"{name}(str, Enum)").replace(f"{name}(Regex)", f"{name}(Symbol)")


def _renamed(text: str, old: str, new: str) -> str:
    tree = ast.parse(text)
    for node in ast.walk(tree):
        if isinstance(node, ast.Name) and node.id == old:
            node.id = new
    return ast.unparse(tree)


class _Replace(ast.NodeTransformer):
    def __init__(self, index: int, tree: ast.AST, text: str) -> None:
        self.old = list(ast.walk(tree))[index]
        self.text = text

    def visit(self, node: ast.AST) -> object:
        if node is not self.old:
            return self.generic_visit(node)
        if isinstance(node, ast.stmt):
            return ast.parse(self.text).body
        new = ast.parse(f"({self.text})", mode="eval").body
        return new.values[0] if isinstance(node, ast.FormattedValue) and isinstance(new, ast.JoinedStr) else new


def _edits(path: Path, is_aimed: bool) -> Iterator[tuple[Path, str, int, str]]:
    """The file, the owner, the number of a node and its new text. Annotations are left alone."""
    tree = ast.parse(path.read_text("utf-8"))
    number = {node: i for i, node in enumerate(ast.walk(tree))}
    for owner in ast.walk(tree):
        if isinstance(owner, ast.FunctionDef):
            names = [n.arg for n in ast.walk(owner) if isinstance(n, ast.arg)]
            names += [n.id for n in ast.walk(owner) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)]
            parts = [*owner.body, *owner.args.defaults]
            unevaluated = {
                n for part in ast.walk(owner) if isinstance(part, ast.AnnAssign) for n in ast.walk(part.annotation)
            }
            nodes = [node for part in parts for node in ast.walk(part) if node not in unevaluated]
        elif isinstance(owner, ast.ClassDef):
            names = []
            nodes = [owner]
        else:
            continue
        for node in nodes:
            for text in dict.fromkeys((_aimed if is_aimed else _usual)(node, list(dict.fromkeys(names)))):
                if text != ast.unparse(node):
                    yield path, owner.name, number[node], text


def mutants(folder: Path, count: int) -> list[Mutant]:
    """A seeded choice of those that compile, half of each sort."""
    chosen: list[Mutant] = []
    for is_aimed, wanted in (True, count // 2), (False, count):
        edits = [edit for path in sorted(folder.glob("*.py")) for edit in _edits(path, is_aimed)]
        Random(139).shuffle(edits)
        for path, owner, index, text in edits:
            if len(chosen) == wanted:
                break
            tree = ast.parse(path.read_text("utf-8"))
            replace = _Replace(index, tree, text)
            name = (
                f"{path.name}:{getattr(replace.old, 'lineno', 0)}: {ast.unparse(replace.old)[:50]!r} to {text[-80:]!r}"
            )
            try:
                replace.visit(tree)
                source = ast.unparse(tree)
                compile(source, path, "exec")
            except (SyntaxError, ValueError):
                continue
            chosen.append(Mutant(path.name, owner, name, source))
    return chosen
