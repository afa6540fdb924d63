"""Describes a process or procedure object as a config node: its class and its settings."""

import dataclasses
import inspect
import sys
from collections.abc import Callable, Mapping
from enum import Enum
from functools import lru_cache
from itertools import accumulate
from pathlib import PurePath
from typing import Any

OPAQUE = "_opaque_"
"""Marks an object whose settings cannot be written down."""
OBJECT = "_object_"
"""In a node that is not yet stored, the key of an object that was given from Python."""


def dotted_name(definition: Callable[..., object]) -> str:
    """Its public path: in the outermost package that exports it, or else where it is defined."""
    name, parts = definition.__qualname__, str(definition.__module__).split(".")
    is_ours = parts[0] in ("procedures", "processes")  # these export without an __all__
    for package in accumulate(parts, "{}.{}".format):
        module = sys.modules.get(package)
        is_public = is_ours or name in getattr(module, "__all__", ())
        if is_public and getattr(module, name, None) is definition:
            return f"{package}.{name}"
    return f"{definition.__module__}.{name}"


def is_definition(value: object) -> bool:
    return inspect.isclass(value) or inspect.isfunction(value) or inspect.isbuiltin(value)


def settings_of(instance: object) -> dict[str, Any]:
    kind: type = type(instance)
    attributes = dict(getattr(instance, "__dict__", {}))
    if not dataclasses.is_dataclass(instance):
        return attributes
    settings = {f.name: getattr(instance, f.name) for f in dataclasses.fields(instance) if f.init}
    if takes_its_fields(kind):
        return settings
    parameters = inspect.signature(kind).parameters
    passes_on = any(each.kind is each.VAR_KEYWORD for each in parameters.values())
    own = {name: value for name, value in (attributes | settings).items() if name in parameters}
    return settings | own if passes_on else own


@lru_cache(maxsize=256)
def takes_its_fields(dataclass: type) -> bool:
    """Not so with an InitVar, or for a subclass that has an `__init__` of its own."""
    names = {field.name for field in dataclasses.fields(dataclass) if field.init}
    return names == set(inspect.signature(dataclass).parameters)


def describe(value: Any) -> Any:
    if type(value).__module__ == "numpy" and getattr(value, "shape", None) == ():
        value = value.item()  # recognized without importing NumPy, which --help need not await
    if isinstance(value, Enum):
        return {"_target_": dotted_name(type(value)), "value": describe(value.value)}
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, PurePath):
        return value.as_posix()
    if isinstance(value, list | tuple):
        return [describe(item) for item in value]
    if isinstance(value, dict) and OBJECT in value:
        return describe(value[OBJECT]) | describe({k: value[k] for k in value if k != OBJECT})
    if isinstance(value, dict) and callable(value.get("_target_")):
        return describe(value | {"_target_": dotted_name(value["_target_"])})
    if isinstance(value, Mapping):
        return {
            describe(key) if isinstance(key, str | int | float) else OPAQUE: describe(item)
            for key, item in value.items()
        }
    if is_definition(value):
        return {"_target_": "hydra.utils.get_object", "path": dotted_name(value)}
    if shows_its_settings(value):
        return {"_target_": dotted_name(type(value))} | describe(settings_of(value))
    return {"_target_": dotted_name(type(value)), OPAQUE: True}


def shows_its_settings(instance: object) -> bool:
    """Whether calling its class with `settings_of(instance)` makes it again."""
    if is_definition(instance):
        return False
    try:
        parameters = inspect.signature(type(instance)).parameters
        if not dataclasses.is_dataclass(instance):
            return parameters.keys() == vars(instance).keys()
    except (TypeError, ValueError):
        return False
    named = {k for k, p in parameters.items() if p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)}
    return named <= {*settings_of(instance), *instance.__dataclass_fields__}
