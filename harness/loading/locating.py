"""Finds the class that a `_target_` names."""

import pkgutil
from collections.abc import Callable
from importlib import import_module
from typing import Any

from harness.errors import UsageError, suggestion
from harness.loading.project import refuse_clash


def locate(where: str, target: object) -> Callable[..., Any]:
    """The class or function that a node's `_target_` is, or names."""
    if callable(target):
        return target
    if not isinstance(target, str) or "." not in target.strip("."):
        raise UsageError(
            f"{where} needs a _target_ that names a class, such as mymodule.Mine, not {target!r}"
        )
    parent_name, _, name = target.rpartition(".")
    try:
        try:
            parent = pkgutil.resolve_name(parent_name)
        except AttributeError:  # resolve_name hides the reason why a submodule failed to import
            parent = import_module(parent_name)
    except (Exception, SystemExit) as error:  # a script may call sys.exit as it is imported
        if isinstance(error, ImportError):
            refuse_clash(str(error.name))
        if isinstance(error, ModuleNotFoundError):
            raise UsageError(
                f"{where}: cannot import {target}: there is no module '{error.name}'. "
                "Run from the folder that holds it or its src/, or install it."
            ) from error
        raise UsageError(
            f"{where}: importing {parent_name} failed with {type(error).__name__}: {error}"
        ) from error
    if not callable(found := getattr(parent, name, None)):
        refuse_clash(parent_name)
        public = [entry for entry in dir(parent) if not entry.startswith("_")]
        hint = suggestion(name, public, "Check the _target_.")
        raise UsageError(f"{where}: {parent_name} has no class '{name}'. {hint}")
    return found
