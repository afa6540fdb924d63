"""Keeps a user's object from carrying state from one replication into the next."""

import copy
from collections.abc import Callable
from typing import TypeVar

from harness.config.serializing import is_definition, settings_of
from harness.engine.fingerprint.modules import SHIPPED
from harness.engine.generators import generators_in, replacement

_T = TypeVar("_T")
_OUR_MODULES = ("harness.studies.", *(f"{name}." for name in SHIPPED if name != "harness"))
_PLAIN = bool | int | float | str | None
# A class with one of these, as every built-in one has, may hold more than its __dict__ shows.
_HOOKS = {
    f"__{name}__"
    for name in ("new", "slots", "deepcopy", "reduce", "reduce_ex", "getstate", "setstate")
}


def copier(instance: object) -> Callable[[_T], _T]:
    """Gives copies of this object or its parts; or itself, if it cannot change or be copied."""
    if _is_constant(instance):
        return lambda same: same
    kept = {id(each): each for each in generators_in(instance) if replacement(each)}
    is_flat = _is_flat(instance)

    def copied(part: _T) -> _T:
        if part is not instance:
            return copier(part)(part)
        if is_flat:
            new = object.__new__(type(part))
            vars(new).update(vars(part))
            return new
        try:
            return copy.deepcopy(part, dict(kept))
        except Exception:  # it holds a lock or an open file
            return part

    return copied


def cannot_be_copied(instance: object) -> bool:
    return not _is_constant(instance) and copier(instance)(instance) is instance


def _is_flat(instance: object) -> bool:
    """Whether it is only a dict of constants, which is ten times quicker to copy by hand."""
    kinds = type(instance).__mro__[:-1]
    if not hasattr(instance, "__dict__") or any(_HOOKS & vars(kind).keys() for kind in kinds):
        return False
    return all(map(_is_constant, vars(instance).values()))


def _is_constant(value: object) -> bool:
    if isinstance(value, _PLAIN) or is_definition(value):
        return True
    if isinstance(value, tuple):
        return all(map(_is_constant, value))
    if not getattr(getattr(value, "__dataclass_params__", None), "frozen", False):
        return False
    if type(value).__module__.startswith("processes.") and is_shipped(value):
        return True  # our processes change only by caching their true values
    attributes = getattr(value, "__dict__", None) or settings_of(value)
    return all(map(_is_constant, attributes.values()))


def is_shipped(value: object) -> bool:
    """Whether it runs only the harness's own processes and procedures, which tests vouch for."""
    if isinstance(value, tuple | list):
        return all(map(is_shipped, value))
    is_ours = type(value).__module__.startswith(_OUR_MODULES)
    return is_shipped(list(settings_of(value).values())) if is_ours else isinstance(value, _PLAIN)
