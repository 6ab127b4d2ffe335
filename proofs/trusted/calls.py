"""Calls: of a few built-in functions, of the core's classes, and of functions by their contracts."""

import ast
from collections import abc, deque
from collections.abc import Mapping
from dataclasses import replace
from types import FunctionType, MappingProxyType

import z3

from refimpl import textbook
from refimpl.textbook import DFA, NFA

from . import objects, terms, theory
from .contract import Contract, Promise, Some, signature
from .expressions import Env, Expressions, may_hold, reusable
from .facts import Goal
from .loops import any_like
from .source import assigned, refuse
from .terms import Machine, Set, Symbols, Table, Term, Unborn, all_of, flat, has_sort, members

_AS_OPERATORS = {
    "union": "A | B or {x for A in many for x in A}", "intersection": "A & B", "difference": "A - B",
    "isdisjoint": "not A & B", "issubset": "A <= B", "issuperset": "B <= A", "copy": "set(A)", "extend": "A += B",
    "update": "A |= B", "discard": "A = A - {x}", "remove": "A = A - {x}", "get": "table[key]",
}  # fmt: skip


class Calls(Expressions):
    def __init__(self, function: FunctionType, contracts: Mapping[object, Contract]) -> None:
        super().__init__(function)
        self.contracts = contracts
        self.arguments: list[Term] = []  # The function's own.
        self.assumed: set[Contract] = set()
        self.results: dict[object, list[Term]] = {}  # What each call of a function gave.
        self.promised = self.definitions  # Where what contracts say of their results is put.
        self.raises: list[tuple[type, Goal]] = []  # Each error, with the goal that it is never raised there.

    def raising(self, error: type, name: str, unless: Term, topic: tuple[object, ...]) -> None:
        never = z3.Implies(all_of(*self.known), unless)
        self.raises.append((error, Goal(name, list(self.definitions), never, topic, self.line)))

    def call(self, node: ast.Call, env: Env) -> Term:
        arguments = []
        match node.func:
            case ast.Attribute(_, method) if method in _AS_OPERATORS:
                refuse(node, f"write {_AS_OPERATORS[method]}, as the translator does not know")
            case ast.Name() if self.meaning(node.func) is isinstance and len(node.args) == 2 and not node.keywords:
                return self._isinstance(self.local(node.args[0], env), self.meaning(node.args[1]), node)
            case ast.Name() if self.meaning(node.func) in (min, sorted):
                return self._in_order(node, env)
            case ast.Attribute(ast.Name(name) as owner, method) if name not in env and self.meaning(owner) in (
                DFA,
                NFA,
            ):
                function = getattr(self.meaning(owner), method, None)
            case ast.Attribute(owner, method):
                arguments = [self.evaluate(owner, env)]
                is_text = has_sort(arguments[0], terms.Text)
                function = getattr(str, method, None) if is_text else objects.method(arguments[0], method)
            case _:
                function = self.meaning(node.func)
        arguments += [self.used_once(argument, env) for argument in node.args]
        keywords = {keyword.arg or "**": self.used_once(keyword.value, env) for keyword in node.keywords}
        return self._apply(function, arguments, keywords, node)

    def _apply(self, function: object, arguments: list[Term], keywords: Env, node: ast.Call) -> Term:
        if function is DFA or function is NFA:
            constructor = vars(objects.machine_class(function)).get("__init__")
            return self._by_contract(constructor, [Unborn(function), *arguments], keywords, node)
        if isinstance(function, FunctionType):
            return self._by_contract(function, arguments, keywords, node)
        return refuse(node) if keywords else self._built_in(function, arguments, node)

    def _by_contract(self, function: object, arguments: list[Term], keywords: Env, node: ast.Call) -> Term:
        contract = self.contracts.get(function) or refuse(node, "proofs/trusted/contracts.py has no contract for")
        parameters = signature(contract.function).parameters
        try:
            given = signature(contract.function).bind(*arguments, **keywords).arguments
        except TypeError:
            refuse(node, "the arguments do not match the parameters in")
        values = [given[name] if name in given else objects.constant(p.default) for name, p in parameters.items()]
        for i, (value, kind) in enumerate(zip(values, contract.kinds, strict=False)):
            if isinstance(value, Set) and all(has_sort(sample, terms.State) for sample in kind()):
                values[i] = self.hashable(value)
        if not contract.covers(values):
            refuse(node, "the contract is not proved for the kinds of argument in")
        promise = contract.promise(*values)
        needs = promise.requires
        if function is self.function:
            needs &= terms.is_part(values[0], self.arguments[0])
        else:
            self.assumed.add(contract)
        name = contract.function.__qualname__
        if may_hold(~needs):
            self.require(f"{name} is given what it needs", needs, ("needs", function))
        for clause, holds in promise.unless.items():
            self.raising(promise.error or Exception, f"in {name}, {clause}", holds, ("needs", function))
        if not self.bound:
            self.known += promise.unless.values()
        result = self._result(promise, needs, node)
        self.results.setdefault(function, []).append(result)
        return result

    def _result(self, promise: Promise, needs: Term, node: ast.Call) -> Term:
        result = promise.result
        like = result.like if isinstance(result, Some) else result
        if self.bound and isinstance(like, Machine | Table | terms.Maybe):
            refuse(node, "a comprehension may not hold")
        if not isinstance(result, Some):
            return result
        value = self._new(like)
        if isinstance(value, Machine):
            self.definitions.append(theory.is_machine(value).formula)
        if holds := result.holds(value).values():
            returned = z3.Implies(all_of(needs, *promise.unless.values()), all_of(*holds))
            self.promised.append(self.in_each_round(returned))
        return value

    def _new(self, like: Term) -> Term:
        """A value of this kind, of which nothing is known. `like` itself may be one that something is known of."""
        if isinstance(like, Machine):
            return theory.any_machine(like.kind, terms.shape_of(like.q0), like.language)
        if isinstance(like, terms.Maybe):
            return terms.Maybe(terms.fresh(terms.Bool), terms.fresh(terms.shape_of(like.value)))
        return any_like(like) if isinstance(like, Table) else self.some(terms.shape_of(like))

    def _isinstance(self, value: Term, kind: object, node: ast.Call) -> Term:
        if isinstance(value, Machine) and kind in (DFA, NFA):
            return z3.BoolVal(objects.machine_class(value.kind) is kind)
        if has_sort(value, terms.Re) and isinstance(kind, type) and kind in objects.regex_classes():
            return terms.is_case(value, kind)
        if has_sort(value, terms.Label) and kind is str:
            return value != objects.constant(textbook.EPSILON)
        if has_sort(value, terms.State) and isinstance(kind, type) and kind in terms.STATE_IS:
            return terms.STATE_IS[kind](value)
        if isinstance(value, Table) and kind is abc.Mapping:
            return terms.TRUE
        if kind is str:
            return z3.BoolVal(members(value).kind == "str")
        return terms.TRUE if kind is abc.Set and self.real_set(value, node) else refuse(node)

    def _in_order(self, node: ast.Call, env: Env) -> Term:
        """`min` gives some member, and `sorted` some list; but the symbols of a set come in alphabetical order."""
        if len(node.args) != 1 or [keyword.arg for keyword in node.keywords] not in ([], ["key"]):
            refuse(node)
        S = self.collection(self.used_once(node.args[0], env))
        with self.assuming():
            key = self.each_of(S, node)
            if node.keywords:
                key = self._key(node.keywords[0].value, key, reusable(env), node)
            if has_sort(key, terms.Label):
                self.require(f"`{ast.unparse(node)}` compares only strings", key != terms.EPSILON)
            elif not all(has_sort(part, terms.Int, terms.Text) for part in flat(key)):
                refuse(node, "there may be no order in")
        if self.meaning(node.func) is sorted:
            is_alphabetical = has_sort(S.x, terms.Label) and S.kind in terms.SETS and not node.keywords
            return terms.such_that(S.shape, S, "sorted" if is_alphabetical else "list")
        self.require(f"`{ast.unparse(node)[:40]}` has something to choose from", terms.inhabited(S))
        least = self.some(S.shape)
        self.definitions.append(self.in_each_round(z3.Implies(terms.inhabited(S), S(least))))
        return least

    def _key(self, function: ast.expr, item: Term, env: Env, node: ast.Call) -> Term:
        match function:
            case ast.Lambda(ast.arguments([], [name], None, [], [], None, []), body) if not assigned(body) & {name.arg}:
                self.read.add(name)
                return self.evaluate(body, env | {name.arg: item})
        return self._apply(self.meaning(function), [item], {}, node)

    def _built_in(self, function: object, arguments: list[Term], node: ast.Call) -> Term:
        kind = next((known.__name__ for known in (set, frozenset, list) if known is function), "")
        match arguments:
            case [] if kind:
                return terms.such_that(None, terms.EMPTY, kind)
            case [S] if kind:
                source = self.collection(S)
                return terms.such_that(source.shape, source, kind)
            case [Set() as S] if function is deque and isinstance(node.args[0], ast.List):
                is_one_item = [type(item) for item in node.args[0].elts] == [ast.Tuple]
                return replace(S, kind="deque") if is_one_item else refuse(node)
            case [Table() as table] if function is MappingProxyType or objects.is_dict_class(function):
                return table
            case [Symbols() as w] if function is len:
                return w.length
            case [Set() as S] if function is len and S.kind != "generator":
                return S.size if S.kind in ("frozenset", "str") and not self.bound else self.some(terms.Int)
            case [text] if function is len and has_sort(text, terms.Text):
                return self.some(terms.Int)
            case [S] if function is bool:
                return terms.inhabited(self.real_set(S, node))
            case [Set() as S] if function in (any, all) and has_sort(S.x, terms.Bool):
                return S(terms.TRUE) if function is any else ~S(terms.FALSE)
            case [value] if function is repr or function is str:
                return self.shown(value, node)
            case [_] if function is str.isalnum:
                return self.some(terms.Bool)
            case [_, Set() as S] if function is str.join and has_sort(S.x, terms.Text):
                return self.some(terms.Text)
        if isinstance(function, type) and function in terms.CASES and function in objects.regex_classes():
            sorts = terms.field_sorts(function)
            if len(sorts) == len(arguments) and all(map(has_sort, arguments, sorts)):
                return terms.build(function, *arguments)
        refuse(node)
