"""Python expressions to terms. Whatever could raise becomes a goal, and whatever is not known is refused."""

import ast
import builtins
import operator
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from enum import Enum
from functools import reduce
from types import FunctionType

import z3

from refimpl import textbook

from . import terms
from .source import assigned, refuse
from .terms import EMPTY, Machine, Set, Symbols, Table, Term, Unsupported, all_of, combine, equal, flat, fresh, members

Env = dict[str, Term]
_SET_OPERATORS = {ast.BitOr: z3.Or, ast.BitAnd: z3.And, ast.Sub: lambda x, y: x & ~y}
_INT_OPERATORS = {ast.Add: operator.add, ast.Pow: terms.power, ast.Lt: operator.lt, ast.Gt: operator.gt}
_COLLECTIONS = {"set": set, "frozenset": frozenset, "list": list, "sorted": sorted, "deque": deque}


@dataclass(frozen=True)
class Goal:
    """The claim must follow from the hypotheses, for all values of the constants in either."""

    name: str
    hypotheses: Sequence[Term]
    claim: Term


def constant(value: object) -> Term:
    """A string or an enum's member is some state. Nothing is assumed of it, not even that it differs from others."""
    if value is textbook.EPSILON:
        return terms.EPSILON
    if isinstance(value, tuple):
        return tuple(map(constant, value)) or terms.nil
    if type(value) in (bool, int):
        return z3.BoolVal(value) if isinstance(value, bool) else z3.IntVal(value)
    if isinstance(value, str | Enum):
        return z3.Const(f"state_{repr(value).encode().hex()}", terms.State)
    raise Unsupported(f"the translator does not know the constant {value!r}")


def has_sort(value: Term, *sorts: terms.Shape) -> bool:
    return z3.is_expr(value) and value.sort() in sorts


class Expressions:
    def __init__(self) -> None:
        self.goals: list[Goal] = []
        self.known: list[Term] = []  # What holds at the point being translated.
        self.definitions: list[Term] = []  # Of the symbols that were made on the way.
        self.bound: list[Term] = []  # The variables of the comprehensions around this point.
        self.subsets: dict[Set, Term] = {}
        self.stack: list[tuple[FunctionType, ast.FunctionDef]] = []

    def require(self, name: str, claim: Term) -> None:
        self.goals.append(Goal(name, [*self.definitions, *self.known], claim))

    def call(self, function: FunctionType, arguments: list[Term], keywords: Env) -> Term:
        raise NotImplementedError  # That takes statements: see Translator.

    @contextmanager
    def assuming(self, *conditions: Term) -> Iterator[None]:
        known = self.known
        bound = self.bound
        self.known = [*known, *conditions]
        yield
        self.known = known
        self.bound = bound

    def meaning(self, node: ast.expr) -> object:
        """What a name that is not local means to the function as it runs."""
        function, tree = self.stack[-1]
        if not isinstance(node, ast.Name) or node.id in {*assigned(tree), *function.__code__.co_varnames}:
            refuse(node, "this may have no value:")
        found = function.__globals__.get(node.id, getattr(builtins, node.id, None))
        return found if _COLLECTIONS.get(node.id, found) is found else refuse(node)

    def hashable(self, value: Term) -> Term:
        """The value as a member or a key. A frozenset of states becomes the Subset with those members."""
        if isinstance(value, tuple):
            return tuple(map(self.hashable, value))
        if z3.is_expr(value):
            return value
        if not isinstance(value, Set) or value.kind != "frozenset":
            raise Unsupported("a member or a key must be hashable, and this may not be")
        if value not in self.subsets:
            T = self.subsets[value] = z3.FreshFunction(*map(terms.shape_of, self.bound), terms.Subset)(*self.bound)
            q = fresh(terms.State)
            self.definitions.append(z3.ForAll([*self.bound, q], terms.member(T, q) == value(q)))
        return self.subsets[value]

    def real_set(self, value: Term, node: ast.AST) -> Set:
        return members(value) if members(value).kind in ("set", "frozenset") else refuse(node, "a set is needed in")

    def bind(self, target: ast.expr, value: Term, env: Env) -> None:
        match target:
            case ast.Name("_"):
                pass
            case ast.Name(name) if not (isinstance(value, Set) and value.kind == "generator"):
                env[name] = value
            case ast.Tuple(targets) if isinstance(value, tuple) and len(value) == len(targets):
                for part, its_value in zip(targets, value, strict=True):
                    self.bind(part, its_value, env)
            case _:
                refuse(target)

    def truth(self, node: ast.expr, env: Env) -> Term:
        match node:
            case ast.UnaryOp(ast.Not(), operand):
                return ~self.truth(operand, env)
            case ast.BoolOp(ast.And(), [first, second]):
                condition = self.truth(first, env)
                with self.assuming(condition):
                    return condition & self.truth(second, env)
        value = self.evaluate(node, env)
        if has_sort(value, terms.Bool):
            return value
        return terms.inhabited(members(value)) if members(value).kind != "generator" else refuse(node)

    def evaluate(self, node: ast.expr, env: Env) -> Term:
        match node:
            case ast.Name(name) if name in env:
                is_used_up = isinstance(env[name], Set) and env[name].kind == "generator"
                return env.pop(name) if is_used_up else env[name]
            case ast.Name():
                return constant(self.meaning(node))
            case ast.Constant(value):
                return None if value is None else constant(value)
            case ast.Attribute(owner, "Q" | "Sigma" | "delta" | "q0" | "F" as part):
                M = self.evaluate(owner, env)
                return getattr(M, part) if isinstance(M, Machine) else refuse(node)
            case ast.Subscript(container, index):
                return self._lookup(self.evaluate(container, env), self.hashable(self.evaluate(index, env)), node)
            case ast.Tuple([ast.Starred(word), symbol]):
                return terms.snoc(self.evaluate(word, env), self.evaluate(symbol, env))
            case ast.Tuple(parts):
                values = [self.evaluate(part, env) for part in parts]
                return tuple(v if isinstance(v, Machine) else self.hashable(v) for v in values) or terms.nil
            case ast.Set(parts) | ast.List(parts):
                kind = "set" if isinstance(node, ast.Set) else "list"
                sets = [self._displayed(part, env) for part in parts]
                return reduce(lambda A, B: combine(A, B, z3.Or), sets, replace(EMPTY, kind=kind))
            case ast.Dict([], []):
                return Table(EMPTY, lambda key: refuse(node, "there is nothing to look up in"))
            case ast.SetComp() | ast.ListComp() | ast.GeneratorExp() | ast.DictComp():
                return self._comprehension(node, env)
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                return self.operate(self.evaluate(left, env), op, self.evaluate(right, env), node)
            case ast.IfExp(test, yes, no):
                condition = self.truth(test, env)
                if condition.eq(terms.TRUE) or condition.eq(terms.FALSE):
                    return self.evaluate(yes if condition.eq(terms.TRUE) else no, env)
                with self.assuming(condition):
                    first = self.evaluate(yes, env)
                with self.assuming(~condition):
                    return terms.choose(condition, first, self.evaluate(no, env))
            case ast.Call():
                return self._call(node, env)
        refuse(node)

    def single(self, value: Term) -> Set:
        item = self.hashable(value)
        return terms.such_that(terms.shape_of(item), lambda x: equal(x, item))

    def _displayed(self, node: ast.expr, env: Env) -> Set:
        if isinstance(node, ast.Starred):
            return members(self.evaluate(node.value, env))
        return self.single(self.evaluate(node, env))

    def _lookup(self, container: Term, key: Term, node: ast.expr) -> Term:
        if isinstance(container, Table):
            self.require(f"`{ast.unparse(node)}` is defined", container.keys(key))
            return container.value(key)
        if isinstance(container, Symbols):
            self.require(f"`{ast.unparse(node)}` is defined", (key >= 0) & (key < container.length))
            return container.at(key)
        refuse(node)

    def operate(self, A: Term, op: ast.AST, B: Term, node: ast.AST) -> Term:
        if has_sort(A, terms.Int) and has_sort(B, terms.Int) and type(op) in _INT_OPERATORS:
            return _INT_OPERATORS[type(op)](A, B)
        match op:
            case ast.BitOr() if isinstance(A, Table) and isinstance(B, Table):
                return A.updated(B)
            case ast.BitOr() | ast.BitAnd() | ast.Sub():
                return combine(self.real_set(A, node), self.real_set(B, node), _SET_OPERATORS[type(op)])
            case ast.LtE():
                return terms.subset(self.real_set(A, node), self.real_set(B, node))
            case ast.In() | ast.NotIn():
                is_in = self.real_set(B, node)(self.hashable(A))
                return is_in if isinstance(op, ast.In) else ~is_in
            case ast.Eq() | ast.NotEq() if has_sort(A, terms.Int, terms.Bool, terms.Label) and z3.is_expr(B):
                return equal(A, B) if isinstance(op, ast.Eq) else ~equal(A, B)
            case ast.IsNot() if B is terms.EPSILON:
                return ~equal(A, B)
        refuse(node)

    def _call(self, node: ast.Call, env: Env) -> Term:
        if isinstance(node.func, ast.Name) and self.meaning(node.func) is isinstance:
            return self._isinstance(node, env)
        arguments = []
        match node.func:
            case ast.Attribute(ast.Name(name) as owner, method) if name not in env:
                function = getattr(self.meaning(owner), method, None)
            case ast.Attribute(owner, method):
                arguments = [self.evaluate(owner, env)]
                function = getattr(arguments[0].kind, method, None) if isinstance(arguments[0], Machine) else None
            case _:
                function = self.meaning(node.func)
        arguments += [self.evaluate(argument, env) for argument in node.args]
        keywords = {keyword.arg or "**": self.evaluate(keyword.value, env) for keyword in node.keywords}
        if isinstance(function, FunctionType):
            return self.call(function, arguments, keywords)
        return refuse(node) if keywords else self._built_in(function, arguments, node)

    def _isinstance(self, node: ast.Call, env: Env) -> Term:
        match node:
            case ast.Call(_, [ast.Name(name), kind], []) if isinstance(env.get(name), Machine):
                if self.meaning(kind) in (textbook.DFA, textbook.NFA):
                    return z3.BoolVal(env[name].kind is self.meaning(kind))
            case ast.Call(_, [ast.Name(name), kind], []) if isinstance(env.get(name), Set):
                if self.meaning(kind) is str:
                    return terms.FALSE
        refuse(node)

    def _built_in(self, function: object, arguments: list[Term], node: ast.Call) -> Term:
        kind = next((name for name, known in _COLLECTIONS.items() if known is function), "")
        match arguments:
            case [] if kind in ("set", "frozenset"):
                return replace(EMPTY, kind=kind)
            case [S] if kind in ("set", "frozenset", "list") or (kind == "sorted" and members(S).shape == terms.Label):
                source = self.real_set(S, node) if kind == "sorted" else members(S)
                return terms.such_that(source.shape, source, kind)
            case [Set() as S] if kind == "deque" and isinstance(node.args[0], ast.List):
                is_one_item = [type(item) for item in node.args[0].elts] == [ast.Tuple]
                return replace(S, kind=kind) if is_one_item else refuse(node)
            case [Symbols() as w] if function is len:
                return w.length
            case [Set() as S] if function is len and not self.bound and S.kind == "frozenset" and S.x is not None:
                return S.size
            case [S] if function is bool:
                return terms.inhabited(self.real_set(S, node))
            case [Q, Sigma, Table() as delta, q0, F] if function is textbook.DFA or function is textbook.NFA:
                Q, Sigma, F = (self._frozen(S, node) for S in (Q, Sigma, F))
                if function is textbook.NFA:
                    delta = Table(delta.keys, lambda key: self._frozen(arguments[2].value(key), node))
                M = Machine(function, Q, Sigma, delta, self.hashable(q0), F)
                for name, clause in M.clauses().items():
                    self.require(f"in `{ast.unparse(node.func)}(…)`, {name}", clause)
                return M
        refuse(node)

    def _frozen(self, value: Term, node: ast.AST) -> Set:
        return replace(self.real_set(value, node), kind="frozenset")

    def _comprehension(self, node: ast.SetComp | ast.ListComp | ast.GeneratorExp | ast.DictComp, outer: Env) -> Term:
        env = reusable(outer)
        first_condition = len(self.known)
        first_variable = len(self.bound)
        with self.assuming():
            for clause in node.generators:
                if clause.is_async or assigned(clause.target) & outer.keys():
                    refuse(clause.target)
                S, item = self._iterated(clause.iter, env)
                self.bind(clause.target, item, env)
                self.bound = [*self.bound, *flat(S.x)]
                self.known.append(S.holds)
                for condition in clause.ifs:
                    self.known.append(self.truth(condition, env))
            variables = tuple(self.bound[first_variable:])
            guard = all_of(*self.known[first_condition:])
            if not isinstance(node, ast.DictComp):
                kind = {ast.SetComp: "set", ast.ListComp: "list", ast.GeneratorExp: "generator"}[type(node)]
                return _image(variables, guard, self.hashable(self.evaluate(node.elt, env)), kind)
            key = self.hashable(self.evaluate(node.key, env))
            value = self.evaluate(node.value, env)
            if isinstance(value, Set) and value.kind == "frozenset" and value.shape == terms.State:
                value = self.hashable(value)
        return refuse(node) if self.bound else self._table(variables, guard, key, value)

    def _iterated(self, node: ast.expr, env: Env) -> tuple[Set, Term]:
        """A collection with variables of its own, and an item of it in terms of them."""
        match node:
            case ast.Call(ast.Attribute(owner, "items"), [], []):
                table = self.evaluate(owner, env)
                S = terms.such_that(table.keys.shape, table.keys) if isinstance(table, Table) else refuse(node)
                return S, (S.x, table.value(S.x))
        S = members(self.evaluate(node, env))
        S = terms.such_that(S.shape, S) if S.x is not None else refuse(node)
        return S, S.x

    def _table(self, variables: tuple[Term, ...], guard: Term, key: Term, value: Term) -> Table:
        """Where several rounds write one key, the value is that of some round: `writer` is its variables."""
        position = {part.get_id(): i for i, part in enumerate(flat(key))}
        choices = [z3.FreshFunction(*flat(terms.shape_of(key)), v.sort()) for v in variables]

        def writer(k: Term) -> list[tuple[Term, Term]]:
            parts = [part for _, part in terms.pairs(key, k)]
            return [
                (v, parts[position[v.get_id()]] if v.get_id() in position else choice(*parts))
                for v, choice in zip(variables, choices, strict=True)
            ]

        if any(v.get_id() not in position for v in variables):
            writes = terms.substitute(guard, writer(key)) & equal(terms.substitute(key, writer(key)), key)
            self.definitions.append(z3.ForAll(list(variables), z3.Implies(guard, writes)))
        return Table(_image(variables, guard, key, "frozenset"), lambda k: terms.substitute(value, writer(k)))


def reusable(env: Env) -> Env:
    """Code that runs many times may not read a generator."""
    return {name: value for name, value in env.items() if not (isinstance(value, Set) and value.kind == "generator")}


def _image(variables: Sequence[Term], guard: Term, item: Term, kind: str) -> Set:
    """{item | guard}. A variable that is itself a part of the item needs no ∃."""
    x = fresh(terms.shape_of(item))
    left = {v.get_id(): v for v in variables}
    solved = []
    equations = []
    for part, its_x in terms.pairs(item, x):
        if left.pop(part.get_id(), None) is None:
            equations.append(part == its_x)
        else:
            solved.append((part, its_x))
    holds = z3.substitute(all_of(guard, *equations), *solved)
    return Set(x, z3.Exists(list(left.values()), holds) if left else holds, kind)
