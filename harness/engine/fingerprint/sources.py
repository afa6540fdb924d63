"""Digests of source files, and of everything that they import."""

import ast
import hashlib
import importlib.metadata
import importlib.util
import json
import sys
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Any

SHIPPED = ("harness", "procedures", "processes")


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=repr).encode()).hexdigest()[:16]


def is_installed(path: Path) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(path.parts)


def is_users(module: str) -> bool:
    """Neither ours, nor Python's, nor an installed library: code that may change at any time."""
    package = module.partition(".")[0]
    if package in SHIPPED or package in sys.stdlib_module_names:
        return False
    locations = getattr(sys.modules.get(package), "__path__", None) or [source_file(package)]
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


@lru_cache(maxsize=1024)
def _parse(source: bytes, package: str) -> tuple[str, tuple[str, ...]]:
    """A digest that ignores comments, docstrings and layout; and the names it imports."""
    tree = ast.parse(source)
    imported: list[str] = []
    for node in ast.walk(tree):
        if isinstance(node, ast.Import):
            imported += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            imported += [base, *(f"{base}.{alias.name}" for alias in node.names)]
        elif isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
            node.value.value = None
    return digest(ast.dump(tree)), tuple(imported)


@cache
def library_version(package: str) -> str:
    try:
        return importlib.metadata.version(package)
    except importlib.metadata.PackageNotFoundError:
        path = source_file(package)
        return file_digest(path) if path else ""


@dataclass
class CodeReader:
    """Follows imports: by source for ours and the user's, and by
    version for installed libraries. It reads each file once, so use one reader per run."""

    files: dict[str, str] = field(default_factory=dict)
    """Each module read, and the digest of its file."""
    _modules: dict[str, tuple[str, tuple[str, ...]] | None] = field(default_factory=dict)

    def code_of(self, modules: Iterable[str], own: str) -> dict[str, str]:
        """`own` is a package to read by source even if it is installed."""
        code: dict[str, str] = {}
        pending = list(modules)
        while pending:
            module = pending.pop()
            package = module.partition(".")[0]
            if module in code or package in sys.stdlib_module_names:
                continue
            if (
                package not in (*SHIPPED, own)
                and (top := source_file(package))
                and is_installed(top)
            ):
                code[package] = library_version(package)
            elif read := self.read(module):
                code[module] = read[0]
                pending += read[1]
        return code

    def read(self, module: str) -> tuple[str, tuple[str, ...]] | None:
        if module not in self._modules:
            self._modules[module] = None
            if path := source_file(module):
                self.files[module] = file_digest(path)
                package = module if path.stem == "__init__" else module.rpartition(".")[0]
                self._modules[module] = (
                    _parse(path.read_bytes(), package)
                    if path.suffix == ".py"
                    else (self.files[module], ())
                )
        return self._modules[module]
