"""Running a function on terms, down every path. A loop needs an invariant, and a `while` loop a variant too."""

import ast
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from types import FunctionType

import z3

from . import objects, terms
from .calls import Calls
from .contract import Contract, signature
from .expressions import Env, may_hold, reusable
from .facts import Fact, closed
from .loops import Locals, Loop, Loops, any_like, falls, instance, is_like, rounds
from .source import assigned, first_line, refuse
from .terms import (
    Machine,
    Set,
    Table,
    Term,
    Unborn,
    Unsupported,
    all_of,
    combine,
    equal,
    fresh,
    has_sort,
    inhabited,
    members,
)


@dataclass(frozen=True)
class Path:
    """A point in a function. Where it returns, `value` is what."""

    env: Env
    known: list[Term]
    value: Term = None
    line: int = 0


class Translator(Calls):
    def __init__(self, function: FunctionType, contracts: Mapping[object, Contract], loops: Loops) -> None:
        super().__init__(function, contracts)
        self.loops = loops
        self.hints: dict[tuple[object, ...], list[Fact]] = {}  # The loops', by the topic of the goal.
        self.ends: list[Path] = []
        self.lemmas: list[Fact] = []  # Those that were assumed within loops.

    def paths(self, arguments: Sequence[Term]) -> list[Path]:
        """Each way in which the function can return."""
        self.arguments = list(arguments)
        env = dict(zip(signature(self.function).parameters, arguments, strict=True))
        fallen_off = self.run(self.tree.body, [Path(env, [])])
        return self.ends + fallen_off

    def run(self, body: Sequence[ast.stmt], paths: list[Path]) -> list[Path]:
        for node in body:
            try:
                paths = [after for path in paths for after in self._step(node, dict(path.env), list(path.known))]
            except Unsupported as error:
                error.line = error.line or node.lineno
                raise
            paths = [path for path in paths if not any(map(z3.is_false, path.known))]
        return paths

    def _step(self, node: ast.stmt, env: Env, known: list[Term]) -> list[Path]:
        self.known = known
        self.line = node.lineno
        match node:
            case ast.Expr(ast.Constant() as inert) | ast.AnnAssign(ast.Name() as inert, _, None):
                self.read.add(inert)
            case ast.Assign([target], ast.Call(ast.Attribute(owner, "pop" | "popleft" as how), [], [])):
                self.bind(target, self._take(owner, how, env), env)
            case ast.Assign([ast.Subscript(ast.Name(name) as owner, key)], value):
                new = self.hashable(self.evaluate(value, env))
                env[name] = self._stored(self.local(owner, env), self.evaluate(key, env), new, node)
            case ast.Assign([ast.Tuple() as targets], ast.Tuple(parts)):
                self.bind(targets, tuple(self.evaluate(part, env) for part in parts), env)
            case ast.Assign([target], value) | ast.AnnAssign(target, _, ast.expr() as value):
                self.bind(target, self.evaluate(value, env), env)
            case ast.AugAssign(ast.Name(name) as owner, ast.BitOr() as op, value):
                env[name] = self.operate(self.local(owner, env), op, self.evaluate(value, env), node)
            case ast.AugAssign(ast.Name(name) as owner, ast.Add(), value) if _is_list(self.local(owner, env)):
                more = self.real_set(self.evaluate(value, env), node)
                size = env[name].size + z3.If(inhabited(more), z3.FreshInt(), 0)
                env[name] = replace(combine(env[name], more, z3.Or), size=size)
            case ast.Expr(ast.Call(ast.Attribute(owner, "add" | "append" as how), [value], [])):
                self._put(owner, how, self.hashable(self.evaluate(value, env)), env)
            case ast.Expr(ast.Call(ast.Attribute(ast.Call(f, [born], []), "update"), [], parts)) if (
                self.meaning(f) is vars
            ):
                self.ends.append(Path(env, known, self._born(self.local(born, env), parts, env, node), node.lineno))
                return []
            case ast.Expr(ast.Call() as call):
                self.evaluate(call, env)
            case ast.If(test, yes, no):
                condition = self.truth(test, env)
                branches = [(body, c) for body, c in [(yes, condition), (no, ~condition)] if may_hold(c)]
                return [after for body, c in branches for after in self.run(body, [Path(env, [*known, c])])]
            case ast.Match(subject, cases):
                return self._match(self.evaluate(subject, env), cases, env, known)
            case ast.While(_, _, []) | ast.For(_, _, _, []):
                return [self._loop(node, env, known)]
            case ast.Return(ast.expr() as value):
                result = self.evaluate(value, env)
                self.ends.append(Path(env, known, result, node.lineno))
                return []
            case ast.Raise(ast.Call(kind, arguments, []), None):
                for argument in arguments:
                    self.evaluate(argument, env)
                self.raising(objects.error_class(self.meaning(kind)), f"`raise {ast.unparse(kind)}`", terms.FALSE, ())
                return []
            case _:
                refuse(node)
        return [Path(env, known)]

    def _born(self, unborn: Term, parts: list[ast.keyword], env: Env, node: ast.stmt) -> Machine:
        """`vars(self).update(…)`, as the last thing that a constructor does."""
        names = [part.arg for part in parts]
        if (
            not isinstance(unborn, Unborn)
            or node is not self.tree.body[-1]
            or names != ["Q", "Sigma", "delta", "q0", "F"]
        ):
            refuse(node)
        M = Machine(objects.machine_class(unborn.kind), *(self.evaluate(part.value, env) for part in parts))
        for name, clause in M.clauses().items():  # Everywhere else, a machine is assumed to meet its definition.
            self.require(f"no machine is built unless {name}", clause, ("born",))
        return M

    def _stored(self, table: Term, key: Term, value: Term, node: ast.AST) -> Table:
        return table.updated(Table(self.single(key), lambda _: value)) if isinstance(table, Table) else refuse(node)

    def _take(self, node: ast.expr, how: str, env: Env) -> Term:
        """A list gives up any member, and may hold it twice. A deque gives up its first."""
        S = members(self.local(node, env))
        name = ast.unparse(node)
        if (S.kind, how) not in [("list", "pop"), ("deque", "popleft")] or S.x is None or S is not env[name]:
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
        S = self.evaluate(owner, env)
        more = replace(combine(S, self.single(x), z3.Or), size=S.size + 1) if isinstance(S, Set) else refuse(owner)
        match owner, S.kind, how:
            case (ast.Name(name), "set", "add") | (ast.Name(name), "list", "append"):
                env[name] = more
            case ast.Name(name), "deque", "append":
                self.require(f"{name} holds nothing twice", ~S(x))
                env[name] = replace(more, ahead=lambda y, z: ~equal(y, x) & (equal(z, x) | S.ahead(y, z)))
            case ast.Subscript(ast.Name(name), key), "set", "add":
                env[name] = self._stored(env[name], self.evaluate(key, env), more, owner)
            case _:
                refuse(owner)

    def _match(self, subject: Term, cases: Sequence[ast.match_case], env: Env, known: list[Term]) -> list[Path]:
        """A case that fails may have bound some of its names, so later ones cannot use those."""
        after: list[Path] = []
        for case in cases:
            self.known = list(known)
            bound = dict(env)
            is_taken = self._matches(case.pattern, subject, bound)
            if case.guard and may_hold(is_taken):
                with self.assuming(is_taken):
                    is_taken &= self.truth(case.guard, bound)
            if may_hold(is_taken):
                after += self.run(case.body, [Path(bound, [*known, is_taken])])
            if not may_hold(~is_taken):
                return after
            env = {name: value for name, value in env.items() if name not in assigned(case) and name in bound}
            known = [*known, ~is_taken] if may_hold(is_taken) else known
        return [*after, Path(env, known)]

    def _matches(self, pattern: ast.pattern, value: Term, env: Env) -> Term:
        self.read.add(pattern)
        match pattern:
            case ast.MatchAs(None, name):
                env.update({name: value} if name else {})
                return terms.TRUE
            case ast.MatchOr(patterns) if not assigned(pattern):
                return z3.Or([self._matches(each, value, env) for each in patterns])
            case ast.MatchClass(name, patterns, []) if (case := self.meaning(name)) in objects.regex_classes():
                if has_sort(value, terms.Other):
                    return terms.FALSE
                if isinstance(case, type) and has_sort(value, terms.Re) and len(patterns) == len(terms.CASES[case]):
                    inner = [
                        self._matches(*each, env) for each in zip(patterns, terms.parts_of(value, case), strict=True)
                    ]
                    return all_of(terms.is_case(value, case), *inner)
        refuse(pattern)

    def _loop(self, node: ast.While | ast.For, env: Env, known: list[Term]) -> Path:
        """Hoare's rule: the invariant holds on entry, any round keeps it, and so it holds at the end."""
        head = first_line(node)
        measured = re.search(r"^while .*\blen\((\w+)\)", head)
        if measured and isinstance(env.get(measured[1]), Set):
            refuse(node, f"write `while {measured[1]}`, as the translator does not tell from len what is empty, in")
        found = self.loops.get(head) or refuse(node, f"the proof has invariants for {list(self.loops)}, but none for")
        loop = found if isinstance(found, Loop) else found(Locals(env))
        env = reusable(env)
        changed = assigned(node)
        some = {k: any_like(loop.like.get(k, v)) for k, v in env.items() if k in changed}
        before, after = (env | {k: any_like(v) for k, v in some.items()} for _ in "12")
        if isinstance(node, ast.While):
            done = dict.fromkeys(["on entry", "before", "next", "after"])
        else:
            done, item, goes_on = rounds(self.evaluate(node.iter, env))

        some_done = None if done["before"] is None else any_like(done["before"])
        asked_once = loop.invariant(Locals(env | some, Locals(env), some_done))
        clauses = {name: closed(claim) for name, claim in asked_once.items()}

        def invariant_of(now: Env, when: str) -> Env:
            return instance(clauses, [*((some[k], now[k]) for k in some), (some_done, done[when])])

        def establish(now: Env, when: str, said: str, hints: Mapping[str, Sequence[Fact]]) -> None:
            self.line = node.lineno
            if any(not is_like(now.get(name), before[name]) for name in changed & before.keys()):
                refuse(node, "a variable changes its kind in")
            invariant = invariant_of(now, when)
            for name in {*hints, *loop.both} - invariant.keys():
                refuse(node, f"a hint is for {name!r}, which is no clause of the invariant of")
            for name, claim in invariant.items():
                self.hints[head, said, name] = [*hints.get(name, ()), *loop.both.get(name, ())]
                self.require(f"`{head}` {said}: {name}", claim, (head, said, name))

        def assume(now: Env, when: str) -> None:
            invariant = list(invariant_of(now, when).values())
            self.known = [*known, *invariant]
            if loop.lemma:
                self.lemmas.append(loop.lemma(Locals(now, Locals(env), done[when]), invariant))
                self.known.append(self.lemmas[-1]._formula)

        establish(env, "on entry", "starts with", loop.starts)
        assume(before, "before")
        start = dict(before)
        if isinstance(node, ast.While):
            goes_on = self.truth(node.test, start)
        else:
            self.bind(node.target, item, start)
        for end in self.run(node.body, [Path(start, [*self.known, goes_on])]):
            self.known = end.known
            establish(end.env, "next", "keeps", loop.keeps)
            if isinstance(node, ast.While):
                variant = loop.variant or refuse(node, "there is no variant for")
                self.require(f"`{head}` ends", falls(variant, before, end.env, env), ())
        assume(after, "after")
        if isinstance(node, ast.While):
            self.known.append(~self.truth(node.test, after))
        return Path(after, self.known)


def _is_list(value: Term) -> bool:
    return isinstance(value, Set) and value.kind == "list"
