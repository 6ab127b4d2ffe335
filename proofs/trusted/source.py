"""From a function that ships to its syntax tree, if values have one name each for as long as they change."""

import ast
import inspect
import os
import re
from collections.abc import Container, Iterator
from functools import cache
from pathlib import Path
from types import CodeType, FunctionType
from typing import NoReturn

from refimpl import textbook

from .terms import Unsupported

_ROOT = Path(__file__).parents[2]
_STANDARD_MODULES = ("__future__", "collections", "collections.abc", "dataclasses", "enum", "types", "typing")
_DECLARING = {"TypeVar", "dataclass", "field", "property"}  # All that a module of the core may call as it loads.
_COPYING = ("set", "frozenset", "list", "deque")
_NEW = ast.Set | ast.List | ast.Dict | ast.SetComp | ast.ListComp | ast.DictComp | ast.BinOp
_ONLY_LOOKING = ast.BinOp | ast.Compare | ast.comprehension | ast.While | ast.If | ast.Starred | ast.AugAssign


def refuse(node: ast.AST, why: str = "the translator does not know") -> NoReturn:
    error = Unsupported(f"{why} `{first_line(node)[:80]}`")
    error.line = getattr(node, "lineno", 0)
    raise error


def first_line(node: ast.AST) -> str:
    return ast.unparse(node).partition(":\n")[0]


def place(function: object, line: int = 0) -> str:
    """Its file, from the root of the project; and this line, or else its first."""
    code = getattr(function, "__code__", None)
    if code is None:
        return repr(function)
    return f"{code.co_filename.removeprefix(f'{_ROOT}{os.sep}')}:{line or code.co_firstlineno}"


def tree(function: object) -> ast.FunctionDef:
    """The source must compile to the very code that runs."""
    if not isinstance(function, FunctionType) or function.__closure__:
        raise Unsupported(f"{function!r} is not a plain function")
    code = function.__code__
    return _tree(code, code.co_filename, Path(code.co_filename).read_bytes())


@cache
def _tree(code: CodeType, path: str, source: bytes) -> ast.FunctionDef:
    module = ast.parse(source)
    if code not in _within(compile(module, path, "exec", dont_inherit=True)):
        raise Unsupported(f"{code.co_qualname} does not run the code that its source has")
    if code.co_flags & (inspect.CO_VARARGS | inspect.CO_VARKEYWORDS | inspect.CO_GENERATOR):
        raise Unsupported(f"{code.co_qualname} is a generator, or takes any number of arguments")
    for node in ast.walk(module):
        if isinstance(node, ast.Global):
            refuse(node, "a name would no longer mean one thing, after")
    for node in ast.walk(module):
        if not isinstance(node, ast.FunctionDef):
            continue
        if code.co_firstlineno in [node.lineno, *(decorator.lineno for decorator in node.decorator_list)]:
            _refuse_second_names(node)
            return node
    raise Unsupported(f"{code.co_qualname} has no def")


def require_plain_core() -> None:
    """A module of the core only declares things, so that no name means anything but what its one definition says."""
    for path in sorted(Path(textbook.__file__).parent.glob("*.py")):
        _require_declarations(path.name, path.read_bytes())


@cache
def _require_declarations(file: str, source: bytes) -> None:
    module = ast.parse(source)
    for body in module.body, *(node.body for node in module.body if isinstance(node, ast.ClassDef)):
        for node in body:
            if not _is_declaration(node):
                refuse(node, f"{file} may hold only imports, constants, and plain functions and classes, but has")


def _is_declaration(node: ast.stmt) -> bool:
    """Whether a statement binds ordinary names, and runs no code of the core's own to do so."""
    match node:
        case ast.ImportFrom(module, names, level):
            is_ordinary = all(name.asname is None and not name.name.startswith("__") for name in names)
            return is_ordinary and (level == 1 or (not level and module in _STANDARD_MODULES))
        case ast.FunctionDef(name, arguments, _, decorators, returns) if name not in ("__dict__", "__init_subclass__"):
            evaluated = [arguments, *decorators, *filter(None, [returns])]
            is_plain = all(ast.unparse(decorator) == "staticmethod" for decorator in decorators)
        case ast.ClassDef(_, bases, [], body, decorators):
            evaluated = [*bases, *decorators]
            is_plain = all(ast.unparse(decorator).startswith("dataclass(") for decorator in decorators)
            is_plain &= not any(isinstance(inner, ast.ClassDef) for inner in body)
        case ast.Assign() | ast.AnnAssign():
            evaluated = [node]
            bound = [ast.unparse(target) for target in getattr(node, "targets", None) or [vars(node)["target"]]]
            is_plain = all(re.fullmatch(r"__all__|__hash__|_?[A-Za-z]\w*", name) for name in bound)
        case _:
            return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    parts = [part for root in evaluated for part in ast.walk(root)]
    calls = {ast.unparse(part.func) for part in parts if isinstance(part, ast.Call)}
    return is_plain and calls <= _DECLARING and not any(isinstance(part, ast.Lambda | ast.NamedExpr) for part in parts)


def require_all_read(function: ast.FunctionDef, read: Container[ast.AST]) -> None:
    """Nothing is skipped. Any part of the body holds a leaf, such as a name, so it is enough to look at those."""
    todo: list[ast.AST] = list(reversed(function.body))
    while todo:
        node = todo.pop()
        inner = _inner(node)
        if not inner and node not in read:
            refuse(node, "for no kind of argument in its contract does the function come to")
        todo += reversed(inner)


def _inner(node: ast.AST) -> list[ast.AST]:
    """A local annotation is never evaluated, and an operator is read with its operands."""
    annotation = getattr(node, "annotation", None)
    signs = ast.expr_context | ast.operator | ast.boolop | ast.unaryop | ast.cmpop
    return [child for child in ast.iter_child_nodes(node) if child is not annotation and not isinstance(child, signs)]


def _within(code: CodeType) -> Iterator[CodeType]:
    yield code
    for constant in code.co_consts:
        if isinstance(constant, CodeType):
            yield from _within(constant)


@cache
def assigned(node: ast.AST) -> set[str]:
    """The names that this code binds or changes."""
    names = {n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
    names |= {n.name for n in ast.walk(node) if isinstance(n, ast.MatchAs) and n.name}
    names |= {n.arg for n in ast.walk(node) if isinstance(n, ast.arg)}
    return names | {name.id for name, _ in _changes(node)}


def _changes(root: ast.AST) -> Iterator[tuple[ast.Name, bool]]:
    """Each place where a value is changed in place, and whether it is a cell of that value that changes."""
    for node in ast.walk(root):
        match node:
            case ast.AugAssign(ast.Name() as name) | ast.Subscript(ast.Name() as name, _, ast.Store()):
                yield name, False
            case ast.Attribute(ast.Name() as name, "add" | "append" | "pop" | "popleft"):
                yield name, False
            case ast.Attribute(ast.Subscript(ast.Name() as name), "add"):
                yield name, True


def _refuse_second_names(function: ast.FunctionDef) -> None:
    """A value that is changed must be made here, and until its last change it may be looked at but not handed on."""
    parent = {child: node for node in ast.walk(function) for child in ast.iter_child_nodes(node)}
    loops = [node for node in ast.walk(function) if isinstance(node, ast.For | ast.While)]
    given = {node.arg for node in ast.walk(function) if isinstance(node, ast.arg)}
    given |= {node.name for node in ast.walk(function) if isinstance(node, ast.MatchAs) and node.name}
    for change, of_cell in _changes(function):
        around = [loop for loop in loops if change in ast.walk(loop)]
        last = max(vars(node)["end_lineno"] for node in [parent[change], *around])
        for use in ast.walk(function):
            if not isinstance(use, ast.Name) or use.id != change.id:
                continue
            if isinstance(use.ctx, ast.Store):
                is_safe = _binds_a_new_value(parent[use], of_cell)
            else:
                is_safe = use is change or use.lineno > last or (not of_cell and _only_looks(parent[use], around))
            if not is_safe or use.id in given:
                refuse(parent[use], f"{use.id} is changed, and may have a second name, in")


def _binds_a_new_value(node: ast.AST, with_new_cells: bool) -> bool:
    match node:
        case ast.Assign([_], value) | ast.AnnAssign(_, _, ast.expr() as value):
            if with_new_cells:
                return isinstance(value, ast.DictComp) and ast.unparse(value.value) == "set()"
            return isinstance(value, _NEW) or (isinstance(value, ast.Call) and ast.unparse(value.func) in _COPYING)
    return isinstance(node, ast.AugAssign | ast.AnnAssign) and not with_new_cells


def _only_looks(node: ast.AST, loops_that_change_it: list[ast.For | ast.While]) -> bool:
    if isinstance(node, ast.Call):
        return ast.unparse(node.func) in _COPYING
    if isinstance(node, ast.For):
        return node not in loops_that_change_it
    return isinstance(node, _ONLY_LOOKING | ast.Subscript | ast.Attribute)
