"""Describes a process or procedure object as plain data: its class and its settings."""

import dataclasses
import hashlib
import inspect
import math
from collections.abc import Iterator, Mapping
from pathlib import PurePath
from typing import Any

import numpy as np

OPAQUE = "_opaque_"
"""Marks a value that cannot be written down, and holds a digest of it."""


def dotted_name(definition: Any) -> str:
    return f"{definition.__module__}.{definition.__qualname__}"


def is_definition(value: Any) -> bool:
    return inspect.isclass(value) or inspect.isfunction(value) or inspect.isbuiltin(value)


def settings_of(instance: Any) -> dict[str, Any]:
    if dataclasses.is_dataclass(instance):
        return {f.name: getattr(instance, f.name) for f in dataclasses.fields(instance) if f.init}
    return dict(getattr(instance, "__dict__", {}))


def describe(value: Any) -> Any:
    """A config node for the value. Equal settings give equal nodes: 1 and 1.0 are the same."""
    value = value.item() if isinstance(value, np.generic) else value
    if isinstance(value, float):
        return int(value) if math.isfinite(value) and value.is_integer() else value
    if value is None or isinstance(value, bool | int | str):
        return value
    if isinstance(value, PurePath):
        return str(value)
    if isinstance(value, list | tuple):
        return [describe(item) for item in value]
    if isinstance(value, Mapping):
        return {str(key): describe(item) for key, item in value.items()}
    if is_definition(value):
        return dotted_name(value)
    if dataclasses.is_dataclass(value) or _keeps_its_arguments(value):
        return {"_target_": dotted_name(type(value))} | describe(settings_of(value))
    return {"_target_": dotted_name(type(value)), OPAQUE: pickled_digest(value)}


def _keeps_its_arguments(instance: Any) -> bool:
    try:
        parameters = inspect.signature(type(instance)).parameters
        return set(parameters) == set(vars(instance))
    except (TypeError, ValueError):
        return False


def pickled_digest(value: Any) -> str:
    import cloudpickle

    return hashlib.sha256(cloudpickle.dumps(value)).hexdigest()[:16]


def definitions_in(value: Any, seen: set[int] | None = None) -> Iterator[Any]:
    """The classes and functions whose code an object, or anything in its settings, runs."""
    seen = set() if seen is None else seen
    if id(value) in seen or value is None or isinstance(value, str | int | float | np.ndarray):
        return
    seen.add(id(value))
    if is_definition(value):
        yield from inspect.getmro(value)[:-1] if inspect.isclass(value) else [value]
        return
    if isinstance(value, list | tuple | Mapping):
        parts = list(value.values() if isinstance(value, Mapping) else value)
    else:
        # Partials, bound methods and compiled functions keep their code in these.
        wrapped = [getattr(value, name, None) for name in ("func", "__func__", "__self__")]
        compiled = getattr(value, "py_func", None)
        parts = [compiled] if compiled else [type(value), *wrapped, *settings_of(value).values()]
    for part in parts:
        yield from definitions_in(part, seen)
