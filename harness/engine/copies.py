"""Keeps a user's object from carrying state from one replication into the next."""

import copy
from typing import Any

from harness.config.serializing import is_definition, settings_of


def unused_copy(instance: Any) -> Any:
    """A copy of the object, or the object itself if it cannot change or cannot be copied."""
    if _is_constant(instance):
        return instance
    try:
        return copy.deepcopy(instance)
    except Exception:  # it holds a lock or an open file
        return instance


def _is_constant(value: Any) -> bool:
    if value is None or isinstance(value, bool | int | float | str) or is_definition(value):
        return True
    if isinstance(value, tuple):
        return all(map(_is_constant, value))
    if not getattr(getattr(value, "__dataclass_params__", None), "frozen", False):
        return False
    if type(value).__module__.startswith("processes."):  # ours cache truths, and nothing else
        return True
    attributes = getattr(value, "__dict__", None) or settings_of(value)
    return all(map(_is_constant, attributes.values()))
