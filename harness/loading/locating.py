"""Finds the class that a `_target_` names."""

import pkgutil
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from importlib.util import find_spec
from pathlib import Path
from typing import Any

from harness.errors import UsageError, suggestion

_ROOT = Path(__file__).resolve().parents[2]


def hiding_file(package: str) -> str | None:
    """The user's file that Python would import in place of this package of ours, if any."""
    origin = getattr(find_spec(package), "origin", None)
    return origin if origin and Path(origin).resolve().parent != _ROOT / package else None


def require_our(package: str) -> None:
    if file := hiding_file(package):
        raise UsageError(f"{file} hides the harness's own `{package}` package. Rename it.")


@contextmanager
def importing_our(package: str) -> Iterator[None]:
    """Lets modules of ours import this package although a user's file hides it."""
    if not hiding_file(package):
        yield
        return
    theirs = sys.modules.pop(package, None)
    sys.path.insert(0, str(_ROOT))
    try:
        yield
    finally:
        sys.path.remove(str(_ROOT))
        sys.modules.pop(package, None)
        sys.modules.update({package: theirs} if theirs else {})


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
    except ModuleNotFoundError as error:
        if str(error.name).startswith("processes."):
            require_our("processes")
        raise UsageError(
            f"{where}: cannot import {target}: there is no module '{error.name}'. "
            "Run from the folder that holds it, or install it."
        ) from error
    except Exception as error:
        raise UsageError(
            f"{where}: importing {parent_name} failed with {type(error).__name__}: {error}"
        ) from error
    if not callable(found := getattr(parent, name, None)):
        if parent_name == "processes":
            require_our("processes")
        public = [entry for entry in dir(parent) if not entry.startswith("_")]
        hint = suggestion(name, public, "Check the _target_.")
        raise UsageError(f"{where}: {parent_name} has no class '{name}'. {hint}")
    return found
