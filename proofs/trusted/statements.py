"""Running a function on terms, down every path. A loop needs an invariant, and a `while` loop a variant too."""

import ast
import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from types import FunctionType, SimpleNamespace

import z3

from refimpl.textbook import Regex

from . import terms
from .expressions import Env, Expressions, constant, reusable
from .source import assigned, refuse, tree
from .terms import Set, Symbols, Table, Term, Unsupported, combine, equal, fresh, inhabited, members, subset
from .theory import Fact


@dataclass(frozen=True)
class Path:
    """A point in a function. At its end, `value` is what it returns, or the class of what it raises."""

    env: Env
    known: list[Term]
    value: Term = None


@dataclass(frozen=True)
class Contract:
    """Given arguments of which `requires` holds, a function returns `result`. It is proved apart."""

    result: Term
    requires: Term = terms.TRUE


Contracts = dict[object, Callable[..., Contract]]  # By the function itself, not by its name.


@dataclass(frozen=True)
class Loop:
    """The invariant sees the variables, their values on entry as `old`, and in a `for` loop what is `done`.

    The variant is (seen, bound, todo): each round adds to `seen`, within the finite `bound`, or shortens `todo`.
    """

    invariant: Callable[[SimpleNamespace], Mapping[str, Term]]
    variant: tuple[str, Set, str] | None = None
    like: Env = field(default_factory=dict)  # What a variable that starts out empty comes to hold.
    lemma: Callable[[SimpleNamespace, list[Term]], Fact] | None = None  # About any state that has the invariant.


class Translator(Expressions):
    def __init__(self, contracts: Contracts, loops: Mapping[str, Loop]) -> None:
        super().__init__()
        self.contracts = contracts
        self.loops = loops  # By the text of their first line.
        self.read: set[object] = set()
        self.ends: list[Path] = []

    def paths(self, function: FunctionType, arguments: Sequence[Term]) -> list[Path]:
        """Each way in which the function can end."""
        if any(function is caller for caller, _ in self.stack):
            raise Unsupported(f"{function.__name__} calls itself, and has no contract")
        self.stack.append((function, tree(function)))
        self.read.add(function)
        outer = self.ends
        known = self.known
        self.ends = []
        env = dict(zip(_signature(function).parameters, arguments, strict=True))
        fallen_off = self.run(self.stack[-1][1].body, [Path(env, known)])
        ends = self.ends + fallen_off
        self.ends = outer
        self.known = known
        self.stack.pop()
        return ends

    def call(self, function: FunctionType, arguments: list[Term], keywords: Env) -> Term:
        given = _signature(function).bind(*arguments, **keywords).arguments
        parameters = _signature(function).parameters
        values = [given[name] if name in given else constant(p.default) for name, p in parameters.items()]
        if function in self.contracts:
            contract = self.contracts[function](*values)
            self.require(f"{function.__name__} is given what it needs", contract.requires)
            return contract.result
        ends = self.paths(function, values)
        if len(ends) != 1 or len(ends[0].known) != len(self.known) or isinstance(ends[0].value, type):
            raise Unsupported(f"{function.__name__} branches, loops or raises, and has no contract")
        return ends[0].value

    def run(self, body: Sequence[ast.stmt], paths: list[Path]) -> list[Path]:
        for node in body:
            paths = [after for path in paths for after in self._step(node, dict(path.env), list(path.known))]
        return paths

    def _step(self, node: ast.stmt, env: Env, known: list[Term]) -> list[Path]:
        self.known = known
        match node:
            case ast.Expr(ast.Constant()) | ast.AnnAssign(ast.Name(), _, None):
                pass
            case ast.Assign([target], ast.Call(ast.Attribute(ast.Name(name), "pop" | "popleft" as how), [], [])):
                self.bind(target, self._take(name, how, env, node), env)
            case ast.Assign([ast.Subscript(ast.Name(name), key)], value) if isinstance(env.get(name), Table):
                new = self.hashable(self.evaluate(value, env))
                env[name] = env[name].updated(Table(self.single(self.evaluate(key, env)), lambda _: new))
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                self.bind(target, self.evaluate(value, env), env)
            case ast.AugAssign(ast.Name(name), ast.BitOr() as op, value) if name in env:
                env[name] = self.operate(env[name], op, self.evaluate(value, env), node)
            case ast.AugAssign(ast.Name(name), ast.Add(), value) if members(env.get(name)).kind == "list":
                more = self.real_set(self.evaluate(value, env), node)
                size = env[name].size + z3.If(inhabited(more), z3.FreshInt(), 0)
                env[name] = replace(combine(env[name], more, z3.Or), size=size)
            case ast.Expr(ast.Call(ast.Attribute(owner, "add" | "append" as how), [value], [])):
                self._put(owner, how, self.hashable(self.evaluate(value, env)), env)
            case ast.Expr(ast.Call(ast.Name() as name, arguments, [])):  # A guard.
                guard = self.meaning(name)
                values = [self.evaluate(argument, env) for argument in arguments]
                ends = self.paths(guard, values) if isinstance(guard, FunctionType) else refuse(node)
                self.ends += [end for end in ends if isinstance(end.value, type)]
                return [Path(env, end.known) for end in ends if not isinstance(end.value, type)]
            case ast.If(test, yes, no):
                condition = self.truth(test, env)
                branches = [(body, c) for body, c in [(yes, condition), (no, ~condition)] if _may_hold(c)]
                return [after for body, c in branches for after in self.run(body, [Path(env, [*known, c])])]
            case ast.Match(subject, cases):
                return self._match(self.evaluate(subject, env), cases, Path(env, known))
            case ast.While(_, _, []) | ast.For(_, _, _, []):
                return [self._loop(node, env, known)]
            case ast.Return(ast.expr() as value):
                result = self.evaluate(value, env)
                self.ends.append(Path(env, known, result))
                return []
            case ast.Raise(ast.Call(error), None) if isinstance(self.meaning(error), type):
                self.ends.append(Path(env, known, self.meaning(error)))
                return []
            case _:
                refuse(node)
        return [Path(env, known)]

    def _take(self, name: str, how: str, env: Env, node: ast.stmt) -> Term:
        """A list gives up any member, and may hold it twice. A deque gives up its first."""
        S = members(env.get(name))
        if (S.kind, how) not in [("list", "pop"), ("deque", "popleft")] or S.x is None:
            refuse(node)
        self.require(f"{name} is not empty", inhabited(S))
        x = fresh(S.shape)
        twice = z3.FreshBool() if how == "pop" else terms.FALSE
        self.known.append(S(x))
        if how == "popleft":
            self.known.append(terms.forall([S.shape], lambda y: z3.Implies(S(y) & ~equal(x, y), S.ahead(x, y))))
        env[name] = replace(S, holds=S.holds & (twice | ~equal(x, S.x)), size=S.size - 1)
        return x

    def _put(self, owner: ast.expr, how: str, x: Term, env: Env) -> None:
        S = members(self.evaluate(owner, env))
        more = replace(combine(S, self.single(x), z3.Or), size=S.size + 1)
        match owner, S.kind, how:
            case (ast.Name(name), "set", "add") | (ast.Name(name), "list", "append"):
                env[name] = more
            case ast.Name(name), "deque", "append":
                self.require(f"{name} holds nothing twice", ~S(x))
                env[name] = replace(more, ahead=lambda y, z: ~equal(y, x) & (equal(z, x) | S.ahead(y, z)))
            case ast.Subscript(ast.Name(name), key), "set", "add":
                env[name] = env[name].updated(Table(self.single(self.evaluate(key, env)), lambda _: more))
            case _:
                refuse(owner)

    def _match(self, R: object, cases: Sequence[ast.match_case], path: Path) -> list[Path]:
        """The subject is a real Regex, whose parts are terms."""
        for case in cases:
            match case:
                case ast.match_case(ast.MatchClass(name, patterns, []), None) if isinstance(R, Regex):
                    kind = self.meaning(name)
                    if kind not in Regex.__subclasses__() or len(patterns) != len(getattr(kind, "__match_args__", ())):
                        refuse(case.pattern)
                    if type(R) is not kind:
                        continue
                    for pattern, part in zip(patterns, vars(R).values(), strict=True):
                        is_name = isinstance(pattern, ast.MatchAs) and pattern.name and not pattern.pattern
                        path.env[ast.unparse(pattern)] = part if is_name else refuse(pattern)
                    return self.run(case.body, [path])
            refuse(case.pattern)
        return [path]

    def _loop(self, node: ast.While | ast.For, env: Env, known: list[Term]) -> Path:
        """Hoare's rule: the invariant holds on entry, any round keeps it, and so it holds at the end."""
        head = ast.unparse(node).partition(":\n")[0]
        loop = self.loops.get(head) or refuse(node, "there is no invariant for")
        env = reusable(env)
        changed = assigned(node)
        before, after = ({k: _any(loop.like.get(k, v)) if k in changed else v for k, v in env.items()} for _ in "12")
        if isinstance(node, ast.While):
            done = dict.fromkeys(["on entry", "before", "next", "after"])
        else:
            done, item, goes_on = _rounds(self.evaluate(node.iter, env))

        def state(now: Env, when: str) -> SimpleNamespace:
            return SimpleNamespace(**now, old=SimpleNamespace(**env), done=done[when])

        def establish(now: Env, when: str, said: str) -> None:
            if any(not _is_like(now.get(name), before[name]) for name in changed & before.keys()):
                refuse(node, "a variable changes its kind in")
            for name, claim in loop.invariant(state(now, when)).items():
                self.require(f"`{head}` {said}: {name}", claim)

        def assume(now: Env, when: str) -> None:
            invariant = list(loop.invariant(state(now, when)).values())
            self.known = [*known, *invariant]
            if loop.lemma:
                self.known.append(loop.lemma(state(now, when), invariant).formula)

        establish(env, "on entry", "starts with")
        assume(before, "before")
        start = dict(before)
        if isinstance(node, ast.While):
            goes_on = self.truth(node.test, start)
        else:
            self.bind(node.target, item, start)
        for end in self.run(node.body, [Path(start, [*self.known, goes_on])]):
            self.known = end.known
            establish(end.env, "next", "keeps")
            if isinstance(node, ast.While):
                self.require(f"`{head}` ends", _falls(loop.variant or refuse(node, "no variant for"), before, end.env))
        assume(after, "after")
        if isinstance(node, ast.While):
            self.known.append(~self.truth(node.test, after))
        return Path(after, self.known)


def _signature(function: FunctionType) -> inspect.Signature:
    return inspect.signature(function, follow_wrapped=False)


def _may_hold(condition: Term) -> bool:
    return not z3.is_false(z3.simplify(condition))


def _rounds(over: Term) -> tuple[dict[str, Term], Term, Term]:
    """For a `for` loop: what is done at each point, the item of some round, and what is known in that round."""
    if isinstance(over, Symbols):
        i = z3.FreshInt()
        positions = {"on entry": z3.IntVal(0), "before": i, "next": i + 1, "after": over.length}
        return positions, over.at(i), (i >= 0) & (i < over.length)
    S = members(over)
    x = fresh(S.shape)
    done = terms.any_set(S.shape)
    if S.kind == "sorted":
        done = terms.such_that(S.shape, lambda y: S(y) & terms.alphabetical(y, x))
    more = terms.such_that(S.shape, lambda y: done(y) | equal(x, y))
    return {"on entry": terms.EMPTY, "before": done, "next": more, "after": S}, x, S(x) & subset(done, S)


def _any(like: Term) -> Term:
    """A value of the same kind, of which nothing is known."""
    if isinstance(like, Set):
        return terms.any_set(like.shape, like.kind)
    if not isinstance(like, Table):
        return fresh(terms.shape_of(like))
    cell = like.value(like.keys.x)
    if isinstance(cell, Set):
        holds = terms.any_relation(like.keys.shape, cell.shape)
        return Table(_any(like.keys), lambda key: terms.such_that(cell.shape, lambda x: holds(key, x), cell.kind))
    value = z3.FreshFunction(*terms.flat(like.keys.shape), cell.sort())
    return Table(_any(like.keys), lambda key: value(*terms.flat(key)))


def _is_like(A: Term, B: Term) -> bool:
    """Whether A is among the values that `_any` made B stand for."""
    if isinstance(A, Set) and isinstance(B, Set):
        return A.kind == B.kind and (A.x is None or str(A.shape) == str(B.shape))
    if isinstance(A, Table) and isinstance(B, Table):
        return A.keys.x is None or _is_like(A.value(B.keys.x), B.value(B.keys.x))
    return bool(z3.is_expr(A) and z3.is_expr(B) and A.sort() == B.sort())


def _falls(variant: tuple[str, Set, str], before: Env, after: Env) -> Term:
    """(bound − seen, todo) falls, in lexicographic order."""
    seen, bound, todo = variant
    is_list = before[todo].kind in ("list", "deque")
    shorter = after[todo].size < before[todo].size if is_list else inhabited(before[todo]) & ~inhabited(after[todo])
    grows = ~subset(after[seen], before[seen])
    return subset(before[seen], after[seen]) & subset(after[seen], bound) & (grows | shorter)
