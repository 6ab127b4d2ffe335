"""Python expressions to terms. Whatever could raise becomes a goal, and whatever is not known is refused."""

import ast
import builtins
import operator
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import reduce
from types import FunctionType

import z3

from refimpl import textbook

from . import objects, terms
from .facts import Goal
from .objects import constant
from .source import assigned, refuse, tree
from .terms import (
    EMPTY,
    Machine,
    Maybe,
    Set,
    Symbols,
    Table,
    Term,
    Unsupported,
    all_of,
    combine,
    equal,
    flat,
    fresh,
    has_sort,
    members,
)

Env = dict[str, Term]
Topic = tuple[object, ...]  # What a goal is about. Hints go by this.
Comprehension = ast.SetComp | ast.ListComp | ast.GeneratorExp | ast.DictComp
_SET_OPERATORS = {ast.BitOr: z3.Or, ast.BitAnd: z3.And, ast.Sub: lambda x, y: x & ~y}
_INT_OPERATORS = {
    ast.Add: operator.add,
    ast.Lt: operator.lt,
    ast.Gt: operator.gt,
    ast.LtE: operator.le,
    ast.GtE: operator.ge,
}
_COPYING = {"set": set, "frozenset": frozenset, "list": list, "deque": deque}  # `source` knows them by name.


class Expressions:
    def __init__(self, function: FunctionType) -> None:
        self.function = function
        self.tree = tree(function)
        self.line = 0
        self.read: set[ast.AST] = set()  # The nodes that have been translated.
        self.goals: list[Goal] = []
        self.known: list[Term] = []  # What holds at the point being translated.
        self.definitions: list[Term] = []  # Of the symbols that were made on the way.
        self.bound: list[Term] = []  # The variables of the comprehensions around this point.
        self.subsets: dict[Set, Term] = {}

    def require(self, name: str, claim: Term, topic: Topic = ("defined",)) -> None:
        self.goals.append(Goal(name, [*self.definitions, *self.known], claim, topic, self.line))

    def call(self, node: ast.Call, env: Env) -> Term:
        raise NotImplementedError  # See Calls.

    @contextmanager
    def assuming(self, *conditions: Term) -> Iterator[None]:
        known = self.known
        bound = self.bound
        self.known = [*known, *conditions]
        yield
        self.known = known
        self.bound = bound

    def some(self, shape: terms.Shape) -> Term:
        """A value of which nothing is known. It may be another in each round of a comprehension."""
        if isinstance(shape, tuple):
            return tuple(map(self.some, shape))
        return z3.FreshFunction(*map(terms.shape_of, self.bound), shape)(*self.bound)

    def in_each_round(self, formula: Term) -> Term:
        return z3.ForAll(self.bound, formula) if self.bound else formula

    def meaning(self, node: ast.expr) -> object:
        """What a name that is not local means to the function as it runs."""
        self.read.add(node)
        if not isinstance(node, ast.Name) or node.id in {*assigned(self.tree), *self.function.__code__.co_varnames}:
            refuse(node, "this may have no value:")
        found = self.function.__globals__.get(node.id, getattr(builtins, node.id, None))
        return found if _COPYING.get(node.id, found) is found else refuse(node)

    def local(self, node: ast.expr, env: Env) -> Term:
        """A variable's value, for one who will neither keep it nor use it up."""
        self.read.add(node)
        return env[node.id] if isinstance(node, ast.Name) and node.id in env else refuse(node, "no local value:")

    def hashable(self, value: Term) -> Term:
        """The value as a member or a key. A frozenset of states becomes the Subset with those members."""
        if isinstance(value, tuple):
            return tuple(map(self.hashable, value))
        if z3.is_expr(value) and not has_sort(value, terms.Other):
            return value
        if isinstance(value, Set) and value.whole is not None:
            return value.whole
        if not isinstance(value, Set) or value.kind != "frozenset":
            raise Unsupported("a member or a key must be hashable, and this may not be")
        if value not in self.subsets:
            T = self.subsets[value] = self.some(terms.Subset)
            q = fresh(terms.State)
            self.definitions.append(z3.ForAll([*self.bound, q], terms.member(T, q) == value(q)))
        return self.subsets[value]

    def real_set(self, value: Term, node: ast.AST) -> Set:
        return members(value) if members(value).kind in terms.SETS else refuse(node, "a set is needed in")

    def collection(self, value: Term) -> Set:
        """What iterating over the value gives."""
        if isinstance(value, Table):
            return value.keys
        if has_sort(value, terms.State):
            self.require("the state has members", terms.STATE_IS[tuple](value) | terms.STATE_IS[frozenset](value))
            return terms.such_that(terms.State, lambda q: terms.inside(value, q), "list")
        return members(value)

    def bind(self, target: ast.expr, value: Term, env: Env) -> None:
        self.read.add(target)
        match target:
            case ast.Name("_"):
                env.pop("_", None)
            case ast.Name(name):
                env[name] = value
            case ast.Tuple(targets) if isinstance(value, tuple) and len(value) == len(targets):
                for part, its_value in zip(targets, value, strict=True):
                    self.bind(part, its_value, env)
            case _:
                refuse(target)

    def truth(self, node: ast.expr, env: Env) -> Term:
        if isinstance(node, ast.BoolOp):
            return self._connect(node.op, node.values, lambda operand: self.truth(operand, env))
        value = self.evaluate(node, env)
        if has_sort(value, terms.Bool):
            return value
        if has_sort(value, terms.Label):
            constant(textbook.EPSILON)  # That shows it to be true.
            return value != terms.BLANK
        return value != terms.nil if has_sort(value, terms.Word) else terms.inhabited(members(value))

    def _connect(self, op: ast.boolop, operands: list[ast.expr], truth: Callable[[ast.expr], Term]) -> Term:
        """`and` and `or` stop as soon as they know."""
        first = truth(operands[0])
        if not has_sort(first, terms.Bool):
            refuse(operands[0], "a bool is needed, not")
        goes_on = first if isinstance(op, ast.And) else ~first
        if len(operands) == 1 or not may_hold(goes_on):
            return first
        with self.assuming(goes_on):
            rest = self._connect(op, operands[1:], truth)
        return first & rest if isinstance(op, ast.And) else first | rest

    def used_once(self, node: ast.expr, env: Env) -> Term:
        """The only way to a generator: it must be gone through at once, or be given to a function that takes one."""
        if isinstance(node, ast.GeneratorExp):
            return self._comprehension(node, env)
        if isinstance(node, ast.Name) and _is_generator(env.get(node.id)):
            self.read.add(node)
            return env.pop(node.id)
        return self.evaluate(node, env)

    def evaluate(self, node: ast.expr, env: Env) -> Term:
        self.read.add(node)
        match node:
            case ast.Name(name) if isinstance(env.get(name), Maybe):
                self.require(f"{name} is not None", ~env[name].is_none)
                return env[name].value
            case ast.Name(name) if name in env and not _is_generator(env[name]):
                return env[name]
            case ast.Name(name) if name not in env:
                return constant(self.meaning(node))
            case ast.Constant(value):
                return None if value is None else constant(value)
            case ast.JoinedStr(parts):
                for part in parts:
                    self.evaluate(part, env)
                return self.some(terms.Text)
            case ast.FormattedValue(value, _, None):
                return self.shown(self.evaluate(value, env), node)
            case ast.Attribute(owner, "Q" | "Sigma" | "delta" | "q0" | "F" as part):
                M = self.evaluate(owner, env)
                return getattr(M, part) if isinstance(M, Machine) and objects.machine_class(M.kind) else refuse(node)
            case ast.Subscript(word, ast.Slice() as backwards) if ast.unparse(backwards) == "::-1":
                self.read.update(ast.walk(backwards))
                return terms.unwind(terms.nil, self._of_sort(word, terms.Word, env))
            case ast.Subscript(container, index):
                return self._lookup(self.evaluate(container, env), self.hashable(self.evaluate(index, env)), node)
            case ast.Tuple([ast.Starred(word), symbol]):
                return terms.snoc(self._of_sort(word, terms.Word, env), self._of_sort(symbol, terms.Label, env))
            case ast.Tuple(parts):
                return tuple(self.hashable(self.evaluate(part, env)) for part in parts) or terms.nil
            case ast.Set(parts) | ast.List(parts):
                kind = "set" if isinstance(node, ast.Set) else "list"
                sets = [self._displayed(part, env) for part in parts]
                return reduce(lambda A, B: combine(A, B, z3.Or), sets, replace(EMPTY, kind=kind, size=z3.FreshInt()))
            case ast.Dict([], []):
                return Table(EMPTY, lambda key: refuse(node, "there is nothing to look up in"))
            case ast.SetComp() | ast.ListComp() | ast.DictComp():
                return self._comprehension(node, env)
            case ast.UnaryOp(ast.Not(), operand):
                return ~self.truth(operand, env)
            case ast.BoolOp(op, operands):
                return self._connect(op, operands, lambda operand: self.evaluate(operand, env))
            case ast.BinOp(ast.Constant(2) as two, ast.Pow(), ast.Call(ast.Name() as f) as size) if (
                self.meaning(f) is len
            ):
                return terms.power(self._of_sort(two, terms.Int, env), self.evaluate(size, env))
            case ast.Compare(name, [ast.Is()], [ast.Constant(None) as none]):
                self.read.add(none)
                return self.local(name, env).is_none if isinstance(self.local(name, env), Maybe) else refuse(node)
            case ast.BinOp(left, op, right) | ast.Compare(left, [op], [right]):
                return self.operate(self.evaluate(left, env), op, self.evaluate(right, env), node)
            case ast.IfExp(test, yes, no):
                condition = self.truth(test, env)
                if not may_hold(condition) or not may_hold(~condition):
                    return self.evaluate(yes if may_hold(condition) else no, env)
                with self.assuming(condition):
                    first = self.evaluate(yes, env)
                with self.assuming(~condition):
                    return terms.choose(condition, first, self.evaluate(no, env))
            case ast.Call():
                return self.call(node, env)
        refuse(node)

    def _of_sort(self, node: ast.expr, sort: terms.Shape, env: Env) -> Term:
        value = self.evaluate(node, env)
        return value if has_sort(value, sort) else refuse(node, f"a value of the sort {sort} is needed, not")

    def shown(self, value: Term, node: ast.AST) -> Term:
        """A state is trusted to have a repr. Printing an expression or a machine runs code that is not proved."""
        value = value.whole if isinstance(value, Set) else value
        is_plain = all(z3.is_expr(part) and not has_sort(part, terms.Re) for part in flat(value))
        return self.some(terms.Text) if is_plain else refuse(node)

    def single(self, value: Term) -> Set:
        item = self.hashable(value)
        return terms.such_that(terms.shape_of(item), lambda x: equal(x, item))

    def _displayed(self, node: ast.expr, env: Env) -> Set:
        if isinstance(node, ast.Starred):
            return self.collection(self.used_once(node.value, env))
        return self.single(self.evaluate(node, env))

    def _lookup(self, container: Term, key: Term, node: ast.expr) -> Term:
        if isinstance(container, Table):
            self.require(f"`{ast.unparse(node)}` is defined", container.keys(key))
            return container.value(key)
        if isinstance(container, Symbols) and has_sort(key, terms.Int):
            self.require(f"`{ast.unparse(node)}` is defined", (key >= 0) & (key < container.length))
            return container.at(key)
        refuse(node)

    def operate(self, A: Term, op: ast.AST, B: Term, node: ast.AST) -> Term:
        if has_sort(A, terms.Int) and has_sort(B, terms.Int) and type(op) in _INT_OPERATORS:
            return _INT_OPERATORS[type(op)](A, B)
        match op:
            case ast.Mult() if has_sort(A, terms.Int) and has_sort(B, terms.Int):
                return self.some(terms.Int)
            case ast.Add() if has_sort(A, terms.Text) and has_sort(B, terms.Text):
                return self.some(terms.Text)
            case ast.BitOr() if isinstance(A, Table) and isinstance(B, Table):
                return A.updated(B)
            case ast.BitOr() | ast.BitAnd() | ast.Sub():
                return combine(self.real_set(A, node), self.real_set(B, node), _SET_OPERATORS[type(op)])
            case ast.GtE():
                refuse(node, "write B <= A, as the translator does not know")
            case ast.LtE():
                return terms.subset(self.real_set(A, node), self.real_set(B, node))
            case ast.In() | ast.NotIn():
                is_in = (B.keys if isinstance(B, Table) else self.real_set(B, node))(self.hashable(A))
                return is_in if isinstance(op, ast.In) else ~is_in
            case ast.Eq() | ast.NotEq():
                return self._equal(A, B, node) if isinstance(op, ast.Eq) else ~self._equal(A, B, node)
            case ast.Is() | ast.IsNot() if B is terms.EPSILON:
                return equal(A, B) if isinstance(op, ast.Is) else ~equal(A, B)
        refuse(node)

    def _equal(self, A: Term, B: Term, node: ast.AST) -> Term:
        if isinstance(A, Machine) and isinstance(B, Machine):  # `machine_class` sees to it that == compares the parts.
            if objects.machine_class(A.kind) is not objects.machine_class(B.kind):
                return terms.FALSE
            claims = terms.same(A, B).values()
            return all_of(*claims) if all(map(may_hold, claims)) else refuse(node)
        if isinstance(A, Set) or isinstance(B, Set):
            return ~terms.inhabited(combine(self.real_set(A, node), self.real_set(B, node), z3.Xor))
        if has_sort(A, terms.Word) and isinstance(B, tuple) and all(has_sort(a, terms.Label) for a in B):
            return A == reduce(terms.snoc, B, terms.nil)
        return equal(self.hashable(A), self.hashable(B))

    def _comprehension(self, node: Comprehension, outer: Env) -> Term:
        env = reusable(outer)
        first_condition = len(self.known)
        first_variable = len(self.bound)
        with self.assuming():
            for clause in node.generators:
                if clause.is_async or assigned(clause.target) & {*outer, *env}:
                    refuse(clause.target, "one name would stand for two things:")
                self.bind(clause.target, self._each(clause.iter, env), env)
                for condition in clause.ifs:
                    self.known.append(self.truth(condition, env))
            variables = tuple(self.bound[first_variable:])
            guard = all_of(*self.known[first_condition:])
            if not isinstance(node, ast.DictComp):
                kind = {ast.SetComp: "set", ast.ListComp: "list", ast.GeneratorExp: "generator"}[type(node)]
                return _image(variables, guard, self.hashable(self.evaluate(node.elt, env)), kind)
            key = self.hashable(self.evaluate(node.key, env))
            value = self.evaluate(node.value, env)
            if isinstance(value, Set) and value.kind == "frozenset" and has_sort(value.x, terms.State):
                value = self.hashable(value)
        return refuse(node) if self.bound else self._table(variables, guard, key, terms.substitute(value, []))

    def _each(self, node: ast.expr, env: Env) -> Term:
        match node:
            case ast.Call(ast.Attribute(owner, "items"), [], []):
                table = self.evaluate(owner, env)
                key = self.each_of(table.keys, node) if isinstance(table, Table) else refuse(node)
                return key, table.value(key)
        return self.each_of(self.collection(self.used_once(node, env)), node)

    def each_of(self, S: Set, node: ast.AST) -> Term:
        """An item of S, in new variables that are bound until the `assuming` around this ends."""
        x = fresh(S.shape) if S.x is not None else refuse(node, "there is never anything in")
        self.bound = [*self.bound, *flat(x)]
        self.known.append(S(x))
        return x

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


def may_hold(condition: Term) -> bool:
    return not z3.is_false(z3.simplify(condition))


def _is_generator(value: Term) -> bool:
    return isinstance(value, Set) and value.kind == "generator"


def reusable(env: Env) -> Env:
    """Code that runs many times may not read a generator."""
    return {name: value for name, value in env.items() if not _is_generator(value)}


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
