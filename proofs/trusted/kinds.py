"""The kinds of argument. Each makes an arbitrary value of every sort that such an argument may be."""

from dataclasses import replace

import z3

from refimpl.textbook import DFA, NFA

from . import objects, terms
from .contract import Kind
from .terms import Label, Re, Shape, State, Table, Term, any_set, fresh
from .theory import W, any_machine


def one(shape: Shape) -> Kind:
    return lambda: [fresh(shape)]


def collections(shape: Shape, *kinds: str) -> Kind:
    return lambda: [any_set(shape, kind) for kind in kinds]


def sets(shape: Shape) -> Kind:
    return collections(shape, "some set")


def iterables(shape: Shape) -> Kind:
    """A generator can be read only once, so what is proved of one holds of any collection."""
    return collections(shape, "generator")


def any_of(*kinds: Kind) -> Kind:
    return lambda: [value for kind in kinds for value in kind()]


def machines(*kinds: type) -> Kind:
    return lambda: list(map(any_machine, kinds))


def unborn(kind: type) -> Kind:
    return lambda: [terms.Unborn(kind)]


def any_table(keys: Shape, cell: Shape) -> Table:
    value = z3.FreshFunction(*terms.flat(keys), cell)
    return Table(any_set(keys), lambda key: value(*terms.flat(key)))


def tables(keys: Shape, cell: Shape) -> Kind:
    return lambda: [any_table(keys, cell)]


def tables_of_sets() -> list[Term]:
    holds = terms.any_relation(State, Label, State)
    return [Table(any_set((State, Label)), lambda key: terms.such_that(State, lambda r: holds(key, r), "some set"))]


def strings_of_states() -> list[Term]:
    return [replace(any_set(State, "str"), whole=fresh(State))]


def sequences() -> list[Term]:
    return [W]


def expressions() -> list[Term]:
    objects.regex_classes()
    return [fresh(Re)]


def cases() -> list[Term]:
    """Any expression, as one of each case."""
    return [terms.build(case, *map(fresh, terms.field_sorts(case))) for case in objects.regex_classes()]


DFAS = machines(DFA)
NFAS = machines(NFA)
MACHINES = machines(DFA, NFA)
