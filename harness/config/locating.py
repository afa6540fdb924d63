"""Finds the class that a `_target_` names."""

import pkgutil
from collections.abc import Callable
from importlib import import_module
from typing import Any

from harness.errors import UsageError, suggestion


def locate(where: str, target: object) -> Callable[..., Any]:
    if not isinstance(target, str) or "." not in target.strip("."):
        raise UsageError(
            f"{where} needs a _target_ that names a class, such as mymodule.Mine, not {target!r}"
        )
    parent_name, _, name = target.rpartition(".")
    try:
        parent = _parent(parent_name)
    except ModuleNotFoundError as error:
        raise UsageError(
            f"{where}: cannot import {target}: there is no module '{error.name}'. "
            "Run from the folder that holds it, or install it."
        ) from error
    except Exception as error:
        raise UsageError(
            f"{where}: importing {parent_name} failed with {type(error).__name__}: {error}"
        ) from error
    found = getattr(parent, name, None)
    if not callable(found):
        public = [entry for entry in dir(parent) if not entry.startswith("_")]
        hint = suggestion(name, public, "Check the _target_.")
        raise UsageError(f"{where}: {parent_name} has no class '{name}'. {hint}")
    return found


def _parent(name: str) -> object:
    try:
        return import_module(name)
    except ModuleNotFoundError as missing:
        try:  # it may be a class inside a module
            return pkgutil.resolve_name(name)
        except AttributeError:
            raise missing from None
