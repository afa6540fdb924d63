"""Digests of the code behind a cell, so that rows from other code are never reused."""

import ast
import hashlib
import importlib.metadata
import importlib.util
import json
import pkgutil
import sys
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache
from importlib.machinery import ModuleSpec, PathFinder
from pathlib import Path
from typing import Any

from harness.describing import definitions_in, describe, pickled_digest
from harness.plan import Cell, Plan
from harness.studies.study import Component

SHIPPED = ("harness", "procedures", "processes")
# Beside the study's own file, these decide what a row holds.
_ROW_MAKERS = ("harness.paths", "harness.running.work", "procedures.base", "procedures.sources")


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True, default=repr).encode()).hexdigest()[:16]


def is_installed(path: Path) -> bool:
    return not {"site-packages", "dist-packages"}.isdisjoint(path.parts)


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
def _library_version(package: str) -> str:
    try:
        return importlib.metadata.version(package)
    except importlib.metadata.PackageNotFoundError:
        path = source_file(package)
        return file_digest(path) if path else ""


@dataclass
class CodeReader:
    """Follows imports from an object's classes: by source for ours and the user's, and by
    version for installed libraries. It reads each file once, so use one reader per run."""

    files: dict[str, str] = field(default_factory=dict)
    """Each module read, and the digest of its file."""
    _modules: dict[str, tuple[str, tuple[str, ...]] | None] = field(default_factory=dict)

    def code_of(self, instance: Any) -> dict[str, str]:
        code: dict[str, str] = {}
        pending, own = [], {*SHIPPED, type(instance).__module__.partition(".")[0]}
        for definition in definitions_in(instance):
            module = definition.__module__ or "builtins"
            if module.partition(".")[0] in sys.stdlib_module_names:
                continue
            if "<" in definition.__qualname__ or source_file(module) is None:
                # Closures and notebook cells have state or code that no file shows.
                code[f"{module}:{definition.__qualname__}:{len(code)}"] = pickled_digest(definition)
            pending.append(module)
        while pending:
            module = pending.pop()
            package = module.partition(".")[0]
            if module in code or package in sys.stdlib_module_names:
                continue
            if package not in own and (top := source_file(package)) and is_installed(top):
                code[package] = _library_version(package)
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


def cell_keys(plan: Plan, reader: CodeReader) -> list[str]:
    """For each cell, a digest of everything its rows depend on but the replication index."""
    makers = [reader.read(module) for module in (type(plan.study).__module__, *_ROW_MAKERS)]
    common = [
        plan.study.name,
        plan.options.seed,
        plan.options.max_observations,
        _library_version("numpy"),
        [read and read[0] for read in makers],
    ]
    parts = {id(part): _identity(part, reader) for part in _components(plan.cells)}
    return [
        digest([common, parts[id(cell.process)], parts[id(cell.procedure)], describe(cell.request)])
        for cell in plan.cells
    ]


def _components(cells: list[Cell]) -> Iterator[Component]:
    yield from {id(p): p for cell in cells for p in (cell.process, cell.procedure)}.values()


def _identity(part: Component, reader: CodeReader) -> str:
    settings = describe(part.instance)
    code = reader.code_of(part.instance)
    target = (part.node or {}).get("_target_", "")
    if target and target.partition(".")[0] not in SHIPPED:
        # The target may be a factory function, whose code and arguments the object need not show.
        factory = pkgutil.resolve_name(target)
        return digest([part.label, settings, code, describe(part.node), reader.code_of(factory)])
    return digest([part.label, settings, code])
