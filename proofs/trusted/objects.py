"""What a function relies on outside itself. Each class is looked at as it is now, and refused unless it is plain."""

import dataclasses
import inspect
from enum import Enum
from functools import cache
from typing import Generic

import z3

from refimpl import textbook
from refimpl.textbook import DFA, NFA, Epsilon, Regex

from . import terms
from .terms import CASES, Term, Unsupported

# These change nothing that is translated. `__getattr__` and `__missing__` run only where a goal says that none goes.
_HARMLESS = {
    "__module__", "__doc__", "__dict__", "__weakref__", "__annotations__", "__orig_bases__", "__parameters__",
    "__dataclass_params__", "__dataclass_fields__", "__firstlineno__", "__static_attributes__", "__replace__",
    "__setattr__", "__delattr__", "__repr__", "__str__", "__reduce__", "__getattr__", "__missing__", "__slotnames__",
    "__annotate_func__", "__annotations_cache__",
}  # fmt: skip


def _require(holds: bool, kind: type, why: str) -> None:
    if not holds:
        raise Unsupported(f"the class {kind.__module__}.{kind.__qualname__} {why}")


def _require_only(kind: type, base: type, *allowed: str) -> None:
    """Beyond what its base has, the class has just these special methods."""
    _require(issubclass(kind, base) and type(kind) is type(base), kind, f"is no ordinary kind of {base.__name__}")
    for owner in set(kind.__mro__) - {*base.__mro__, Generic}:
        for name in vars(owner).keys() - _HARMLESS - set(allowed):
            _require(not name.startswith("__"), owner, f"has {name}, which the translator does not know")


def _require_fields(kind: type, fields: list[str]) -> None:
    for name in fields:
        _require(inspect.getattr_static(kind, name, None) is None, kind, f"has an attribute that hides {name}")


def machine_class(kind: type) -> type:
    """A machine's == compares its five parts. It is never hashed in what is translated."""
    parts = ["Q", "Sigma", "delta", "q0", "F"]
    _require(_behaviour(kind)["__eq__"] == _behaviour(_dataclass(*parts))["__eq__"], kind, f"does not compare {parts}")
    _require_only(kind, object, "__init__", "__eq__", "__hash__", "__match_args__")
    _require_fields(kind, parts)
    _require(not issubclass(DFA, NFA) and not issubclass(NFA, DFA), kind, "is both kinds of machine")
    return kind


def _subclasses(kind: type) -> set[type]:
    found: list[type] = kind.__subclasses__()
    return {each for each in found if each.__module__.startswith("refimpl.")}


def regex_classes() -> list[type]:
    """The six cases are just the frozen dataclasses that their fields make, and there is no other."""
    _require(_subclasses(Regex) == set(CASES), Regex, "does not have just the six cases of Definition 1.52")
    for case, fields in CASES.items():
        _require(case.__mro__ == (case, Regex, object), case, "has other bases than Regex")
        _require(not _subclasses(case), case, "has subclasses")
        _require_only(case, object, *_behaviour(case))
        _require_fields(case, fields)
        for name, made in _behaviour(_dataclass(*fields)).items():
            _require(_behaviour(case)[name] == made, case, f"has not the {name} of a dataclass of {fields}")
    return list(CASES)


@cache
def _dataclass(*fields: str) -> type:
    return dataclasses.make_dataclass("Plain", fields, frozen=True)


def _behaviour(kind: type) -> dict[str, object]:
    found: dict[str, object] = {"__match_args__": getattr(kind, "__match_args__", None)}
    for name in "__init__", "__eq__", "__hash__":
        code = getattr(getattr(kind, name), "__code__", None)
        found[name] = code and (code.co_code, code.co_names, code.co_consts, code.co_varnames)
    return found


def method(owner: Term, name: str) -> object:
    """The function that `owner.name(…)` calls, which must be the same for every class that the owner may have."""
    if not isinstance(owner, terms.Machine) and not terms.has_sort(owner, terms.Re):
        raise Unsupported(f"the translator does not know the method {name} of this value")
    kinds = [machine_class(owner.kind)] if isinstance(owner, terms.Machine) else regex_classes()
    first, *others = (inspect.getattr_static(kind, name, None) for kind in kinds)
    _require(all(other is first for other in others), Regex, f"has a case that overrides {name}")
    return first


def error_class(kind: object) -> type:
    if not isinstance(kind, type):
        raise Unsupported("what is raised is not a class")
    _require_only(kind, next((base for base in (ValueError, TypeError) if issubclass(kind, base)), Exception))
    return kind


def is_dict_class(kind: object) -> bool:
    if not isinstance(kind, type) or not issubclass(kind, dict):
        return False
    _require_only(kind, dict)
    for owner in set(kind.__mro__) - set(dict.__mro__):
        _require(not vars(owner).keys() & vars(dict).keys() - _HARMLESS, owner, "overrides a method of dict")
    return True


def _require_plain_member(member: Enum) -> None:
    """It equals only itself, can be hashed and shown, and is true."""
    kind = type(member)
    _require(kind.__mro__ == (kind, Enum, object), kind, "has other bases than Enum")
    _require(kind.__eq__ is object.__eq__ and kind.__ne__ is object.__ne__, kind, "has an equality of its own")
    _require(kind.__hash__ in (object.__hash__, Enum.__hash__), kind, "has a hash of its own")
    _require(not {"__bool__", "__len__"} & vars(kind).keys() and bool(repr(member)), kind, "may be false")
    _require(kind is not Epsilon or list(Epsilon) == [textbook.EPSILON], kind, "has other members than ε")


def constant(value: object, is_state: bool = False) -> Term:
    """An enum's member, or a string in a tuple, is some state. It is not even assumed to differ from others."""
    if isinstance(value, Enum):
        _require_plain_member(value)
        return terms.EPSILON if value is textbook.EPSILON else _named(f"{id(value)}", terms.State)
    if type(value) is tuple:
        return tuple(constant(part, is_state=True) for part in value) or terms.nil
    if type(value) in (bool, int):
        return z3.BoolVal(value) if isinstance(value, bool) else z3.IntVal(value)
    if type(value) is str:
        return _named(repr(value), terms.State if is_state else terms.Text)
    raise Unsupported(f"the translator does not know the constant {value!r:.60}")


@cache
def _named(key: str, shape: terms.Shape) -> Term:
    return terms.fresh(shape)
