"""Where a module's code is, and whose it is."""

import hashlib
import importlib.util
import sys
import sysconfig
from functools import lru_cache
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from types import ModuleType

from harness.loading.project import PACKAGES, hiding_file

SHIPPED = tuple(name for name in PACKAGES if not hiding_file(name))
STANDARD_LIBRARY = Path(sysconfig.get_path("stdlib"))


def is_installed(path: Path) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(path.parts)


def is_pythons(package: str) -> bool:
    """A user's file may have the name of a standard module, as sched.py has."""
    if package not in sys.stdlib_module_names:
        return False
    path = source_file(package)
    return path is None or path.suffix != ".py" or path.is_relative_to(STANDARD_LIBRARY)


def is_users(module: str) -> bool:
    """Neither ours, nor Python's, nor an installed library: code that may change at any time."""
    package = module.partition(".")[0]
    loaded = sys.modules.get(package)
    return _is_users(package, loaded) if loaded else _is_users.__wrapped__(package, None)


@lru_cache(maxsize=1024)
def _is_users(package: str, loaded: ModuleType | None) -> bool:
    """Asking the disk is slow, and a module that is loaded does not move."""
    if package in SHIPPED or is_pythons(package):
        return False
    locations = getattr(loaded, "__path__", None) or [source_file(package)]
    return package == "__main__" or not any(at and is_installed(Path(at)) for at in locations)


def source_file(module: str) -> Path | None:
    """Where a module's code is, found without importing it or its packages."""
    if module == "__main__":
        origin = getattr(sys.modules[module], "__file__", None)
    else:
        origin = getattr(_spec(module), "origin", None)
    return Path(origin) if origin and Path(origin).is_file() else None


def _spec(module: str) -> ModuleSpec | None:
    if (loaded := getattr(sys.modules.get(module), "__spec__", None)) is not None:
        return loaded
    parent, _, _ = module.rpartition(".")
    if not parent:
        return None if module in sys.modules else importlib.util.find_spec(module)
    locations = getattr(_spec(parent), "submodule_search_locations", None)
    try:
        return PathFinder.find_spec(module, list(locations)) if locations else None
    except KeyError:  # a namespace package inside one that is not imported
        return None


def file_digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes().replace(b"\r\n", b"\n")).hexdigest()[:16]
