"""Describes a process or procedure object as a config node: its class and its settings."""

import dataclasses
import inspect
import re
from collections.abc import Mapping
from enum import Enum
from pathlib import PurePath
from typing import Any

OPAQUE = "_opaque_"
"""Marks an object whose settings cannot be written down."""


def dotted_name(definition: Any) -> str:
    return f"{definition.__module__}.{definition.__qualname__}"


def snake_case(name: str) -> str:
    return re.sub(r"(?<=[a-z])(?=[A-Z])", "_", name).lower()


def is_definition(value: Any) -> bool:
    return inspect.isclass(value) or inspect.isfunction(value) or inspect.isbuiltin(value)


def settings_of(instance: Any) -> dict[str, Any]:
    if dataclasses.is_dataclass(instance):
        return {f.name: getattr(instance, f.name) for f in dataclasses.fields(instance) if f.init}
    return dict(vars(instance))


def describe(value: Any) -> Any:
    if type(value).__module__ == "numpy" and getattr(value, "shape", None) == ():
        value = value.item()  # recognized without importing NumPy, which --help need not await
    if isinstance(value, Enum):
        return {"_target_": dotted_name(type(value)), "value": describe(value.value)}
    if value is None or isinstance(value, bool | int | float | str):
        return value
    if isinstance(value, PurePath):
        return str(value)
    if isinstance(value, list | tuple):
        return [describe(item) for item in value]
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


def shows_its_settings(instance: Any) -> bool:
    """Whether calling its class with `settings_of(instance)` makes it again."""
    if dataclasses.is_dataclass(instance):
        return not inspect.isclass(instance)
    try:
        return not is_definition(instance) and set(
            inspect.signature(type(instance)).parameters
        ) == set(vars(instance))
    except (TypeError, ValueError):
        return False
