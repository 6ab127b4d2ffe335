"""Python source to Z3 terms. This file is trusted: it knows a small part of Python, and refuses the rest.

States and labels are uninterpreted sorts, so nothing bounds how many there are. A set is a predicate (a Z3 array to
Bool), a comprehension is ∃, and a dict is a domain with a value for each key. A set of states that is itself an
element has a sort of its own, Subset, which keeps the logic first-order. Translating a function yields its result as
a term, and the goals on which that rests: each δ lookup is defined, and each loop keeps its invariant.
"""

import ast
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any, NoReturn

import z3

Term = Any
Env = dict[str, Any]
State, Label, Subset = map(z3.DeclareSort, ["State", "Label", "Subset"])
member = z3.Function("member", Subset, State, z3.BoolSort())
EPSILON = z3.Const("ε", Label)
_IMPORTS = {"from collections.abc import Set", "from .automata import DFA, EPSILON, NFA, Epsilon, S"}
_PRIMITIVES = {"set", "frozenset", "len", "DFA", "NFA", "EPSILON"}


class Unsupported(Exception):
    """The source uses Python that the translator does not know, so nothing is proved about it."""


def refuse(node: ast.AST) -> NoReturn:
    raise Unsupported(f"line {getattr(node, 'lineno', '?')}: the translator does not know `{ast.unparse(node)[:80]}`")


def element(S: Term) -> Term:
    """A new variable that ranges over what S can hold."""
    return z3.FreshConst(S.sort().domain())


def such_that(sort: Term, holds: Callable[[Term], Term]) -> Term:
    x = z3.FreshConst(sort)
    return z3.Lambda([x], holds(x))


def any_set(sort: Term) -> Term:
    """A set of which nothing is known."""
    return such_that(sort, z3.FreshFunction(sort, z3.BoolSort()))


def members(x: Term) -> Term:
    """A Subset as a predicate; anything else as it is."""
    return such_that(State, lambda q: member(x, q)) if z3.is_expr(x) and x.sort() == Subset else x


def subset(A: Term, B: Term) -> Term:
    A, B = members(A), members(B)
    x = element(A)
    return z3.ForAll([x], z3.Implies(A[x], B[x]))


def same(x: Term, y: Term) -> Term:
    return z3.And(subset(x, y), subset(y, x)) if z3.is_array_sort(members(x)) else x == y


def inhabited(S: Term) -> Term:
    x = element(S)
    return z3.Exists([x], S[x])


def _sort_as_element(x: Term) -> Term:
    return Subset if x.sort() == z3.ArraySort(State, z3.BoolSort()) else x.sort()


def _exists(variables: Sequence[Term], body: Term) -> Term:
    return z3.Exists(list(variables), body) if variables else body


@dataclass(frozen=True)
class Table:
    """A dict whose keys are pairs."""

    defined: Callable[[Term, Term], Term]
    value: Callable[[Term, Term], Term]


@dataclass(frozen=True)
class Machine:
    kind: str
    Q: Term
    Sigma: Term
    delta: Table
    q0: Term
    F: Term


@dataclass(frozen=True)
class Goal:
    """The claim must follow from the hypotheses, for all values of the constants in either."""

    name: str
    hypotheses: Sequence[Term]
    claim: Term


class Translator:
    """`contracts` stand in for calls to functions that are proved apart. `invariant` is for the loop, if any."""

    def __init__(
        self,
        source: str,
        contracts: Mapping[str, Callable[..., Term]] | None = None,
        invariant: Callable[[Env], Term] | None = None,
    ) -> None:
        self.contracts, self.invariant = contracts or {}, invariant
        self.known: list[Term] = []  # What holds at the point being translated.
        self.goals: list[Goal] = []
        self.functions: dict[str, ast.FunctionDef] = {}
        taken = set(_PRIMITIVES)
        for node in ast.parse(source).body:  # Nothing at the top level may change what a name means.
            if isinstance(node, ast.FunctionDef | ast.ClassDef) and not node.decorator_list and node.name not in taken:
                taken.add(node.name)
                if isinstance(node, ast.FunctionDef):
                    self.functions[node.name] = node
                elif not all(map(_is_docstring, node.body)):
                    refuse(node)
            elif not _is_docstring(node) and ast.unparse(node) not in _IMPORTS:
                refuse(node)

    def require(self, name: str, claim: Term) -> None:
        self.goals.append(Goal(name, list(self.known), claim))

    @contextmanager
    def scope(self) -> Iterator[None]:
        """Forget, afterwards, whatever is added to `known`."""
        depth = len(self.known)
        yield
        del self.known[depth:]

    # Statements

    def call(self, name: str, *arguments: Any) -> Any:
        """The value that the function returns. A parameter left to its default gets no value, so it cannot be used."""
        function = self.functions[name]
        signature, (*body, last) = function.args, function.body
        parameters = [parameter.arg for parameter in signature.args]
        if signature.vararg or signature.kwarg or signature.kwonlyargs or signature.posonlyargs:
            refuse(function)
        if not 0 <= len(parameters) - len(arguments) <= len(signature.defaults):
            refuse(function)
        assigned = _assigned(function)
        if assigned & {*parameters} or {*assigned, *parameters} & {*_PRIMITIVES, *self.functions}:
            refuse(function)  # It could change its caller's set, or it shadows a name.
        env = dict(zip(parameters, arguments, strict=False))
        self.run(body, env)
        if not isinstance(last, ast.Return) or last.value is None or isinstance(last.value, ast.Name):
            refuse(last)  # A bare name could be the caller's own set, under a second name.
        return self.evaluate(last.value, env)

    def run(self, statements: Sequence[ast.stmt], env: Env) -> None:
        for node in statements:
            match node:
                case ast.AnnAssign(ast.Name(), _, None):
                    pass
                case ast.Assign([ast.Name(name)], value) | ast.AnnAssign(ast.Name(name), _, ast.expr() as value):
                    if isinstance(value, ast.Name):
                        refuse(node)  # Two names for one set: |= on either would change both.
                    env[name] = self.evaluate(value, env)
                case ast.AugAssign(ast.Name(name), ast.BitOr(), value):
                    env[name] = self.evaluate(ast.BinOp(ast.Name(name, ast.Load()), ast.BitOr(), value), env)
                case ast.While(_, _, []) | ast.For(ast.Name(), ast.Name(), _, []):
                    self.loop(node, env)
                case ast.Expr(ast.Call(ast.Name(name), arguments, [])) if self._only_raises(name, arguments):
                    pass  # If it raises there is no result, and so no wrong one.
                case _ if not _is_docstring(node):
                    refuse(node)

    def _only_raises(self, name: str, arguments: Sequence[ast.expr]) -> bool:
        match self.functions.get(name):
            case ast.FunctionDef(body=[ast.If(test, [ast.Raise()], [])]):
                calls = (node for node in ast.walk(test) if isinstance(node, ast.Call))
                return all(ast.unparse(c.func) == "len" for c in calls) and all(type(a) is ast.Name for a in arguments)
        return False

    def loop(self, node: ast.While | ast.For, env: Env) -> None:
        """Hoare's rule. The invariant of a `for` loop sees the elements already visited as env["<done>"]."""
        invariant, changed = self.invariant, _assigned(node)
        if invariant is None or (isinstance(node, ast.For) and ast.unparse(node.iter) in changed):
            refuse(node)

        def any_round() -> Env:
            return {k: any_set(self.as_set(v, node).sort().domain()) if k in changed else v for k, v in env.items()}

        before, after = any_round(), any_round()
        if isinstance(node, ast.While):
            going_on, over = self.truth(node.test, before), z3.Not(self.truth(node.test, after))
            self.require("the invariant holds on entry", invariant(env))
        else:
            S = self.evaluate_set(node.iter, env)
            x, done = element(S), any_set(S.sort().domain())
            self.require("the invariant holds on entry", invariant({**env, "<done>": z3.K(x.sort(), False)}))
            before |= {"<done>": done, ast.unparse(node.target): x}
            after["<done>"], going_on, over = S, z3.And(subset(done, S), S[x], z3.Not(done[x])), z3.BoolVal(True)
        with self.scope():
            self.known += [invariant(before), going_on]
            self.run(node.body, before)
            if isinstance(node, ast.For):
                before["<done>"] = such_that(x.sort(), lambda y: z3.Or(done[y], y == x))
            self.require("each round keeps the invariant", invariant(before))
        self.known += [invariant(after), over]
        env.update(after)
        if isinstance(node, ast.For):
            env.pop(ast.unparse(node.target), None)

    # Expressions

    def as_set(self, value: Any, node: ast.AST) -> Term:
        return members(value) if z3.is_expr(value) and z3.is_array_sort(members(value)) else refuse(node)

    def evaluate_set(self, node: ast.expr, env: Env) -> Term:
        return self.as_set(self.evaluate(node, env), node)

    def truth(self, node: ast.expr, env: Env) -> Term:
        match node:
            case ast.UnaryOp(ast.Not(), operand):
                return z3.Not(self.truth(operand, env))
            case ast.Compare(left, [ast.LtE()], [right]):
                return subset(self.evaluate_set(left, env), self.evaluate_set(right, env))
        return inhabited(self.evaluate_set(node, env))

    def evaluate(self, node: ast.expr, env: Env) -> Any:
        match node:
            case ast.Name("EPSILON"):
                return EPSILON
            case ast.Name(name) if name in env:
                return env[name]
            case ast.Attribute(ast.Name(name), "Q" | "Sigma" | "delta" | "q0" | "F" as part):
                return getattr(env[name], part) if isinstance(env.get(name), Machine) else refuse(node)
            case ast.Subscript(mapping, ast.Tuple([first, second])):
                table, q, a = (self.evaluate(part, env) for part in (mapping, first, second))
                self.require(f"`{ast.unparse(node)}` is defined", table.defined(q, a))
                return table.value(q, a)
            case ast.Set([item]):
                only = self.evaluate(item, env)
                return such_that(_sort_as_element(only), lambda x: same(x, only))
            case ast.BinOp(left, ast.BitOr() | ast.BitAnd() | ast.Sub() as op, right):
                return self._combine(self.evaluate(left, env), op, self.evaluate(right, env), node)
            case ast.Call(ast.Name("set" | "frozenset"), [], []):
                return z3.K(State, False)
            case ast.SetComp(item, clauses) | ast.Call(
                ast.Name("set" | "frozenset"), [ast.GeneratorExp(item, clauses)], []
            ):
                variables, guard, (value,) = self._comprehension(clauses, [item], env)
                if any(value.eq(v) for v in variables):
                    return z3.Lambda([value], _exists([v for v in variables if not value.eq(v)], guard))
                return such_that(_sort_as_element(value), lambda x: _exists(variables, z3.And(guard, same(x, value))))
            case ast.Call(ast.Name("set" | "frozenset"), [argument], []):
                return self.evaluate_set(argument, env)
            case ast.DictComp(ast.Tuple([first, second]), item, clauses):
                return self._table(node, *self._comprehension(clauses, [first, second, item], env))
            case ast.Call(ast.Name("DFA" | "NFA" as kind), [_, _, _, _, _] as parts, []):
                return Machine(kind, *(self.evaluate(part, env) for part in parts))
            case ast.Call(ast.Name(name), arguments, []) if name in self.functions:
                values = [self.evaluate(argument, env) for argument in arguments]
                return self.contracts[name](self, *values) if name in self.contracts else self.call(name, *values)
        refuse(node)

    def _combine(self, A: Any, op: ast.operator, B: Any, node: ast.expr) -> Any:
        if isinstance(A, Table) and isinstance(B, Table) and isinstance(op, ast.BitOr):
            return Table(
                lambda q, a: z3.Or(A.defined(q, a), B.defined(q, a)),
                lambda q, a: such_that(State, lambda r: z3.If(B.defined(q, a), B.value(q, a)[r], A.value(q, a)[r])),
            )
        A, B = self.as_set(A, node), self.as_set(B, node)
        x = element(A)
        return z3.Lambda([x], {ast.BitOr: A[x] | B[x], ast.BitAnd: A[x] & B[x], ast.Sub: A[x] & ~B[x]}[type(op)])

    def _comprehension(
        self, clauses: Sequence[ast.comprehension], items: Sequence[ast.expr], env: Env
    ) -> tuple[list[Term], Term, list[Term]]:
        """The bound variables, the condition on them, and the items in terms of them."""
        env, variables, depth = dict(env), [], len(self.known)
        invariant, self.invariant = self.invariant, None  # What a loop establishes is no condition on the variables.
        with self.scope():
            for clause in clauses:
                if not isinstance(clause.target, ast.Name) or clause.is_async or clause.target.id in env:
                    refuse(clause.target)
                S = self.evaluate_set(clause.iter, env)
                env[clause.target.id] = x = element(S)
                variables.append(x)
                self.known.append(S[x])
                for condition in clause.ifs:
                    self.known.append(self.truth(condition, env))
            result = variables, z3.And(self.known[depth:]), [self.evaluate(item, env) for item in items]
        self.invariant = invariant
        return result

    def _table(self, node: ast.expr, variables: list[Term], guard: Term, items: list[Term]) -> Table:
        """The key is (x, y) for the two bound variables, or (x, ε) for the one, so that it determines the value."""
        *key, value = items
        if [k.get_id() for k in key] != [v.get_id() for v in [*variables, EPSILON][: max(2, len(variables))]]:
            refuse(node)

        def at(term: Term, *pair: Term) -> Term:
            return z3.substitute(term, *zip(variables, pair, strict=False))

        if len(variables) == 1:
            return Table(lambda q, a: z3.And(at(guard, q), a == EPSILON), lambda q, a: at(value, q))
        return Table(lambda q, a: at(guard, q, a), lambda q, a: at(value, q, a))


def _is_docstring(node: ast.stmt) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _assigned(node: ast.AST) -> set[str]:
    return {n.id for n in ast.walk(node) if isinstance(n, ast.Name) and isinstance(n.ctx, ast.Store)}
