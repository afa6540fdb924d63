"""Digests of source files, and of everything that they import."""

import ast
import hashlib
import importlib.util
import json
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cache, lru_cache

from harness.engine.fingerprint.libraries import library_version
from harness.engine.fingerprint.modules import (
    SHIPPED,
    file_digest,
    is_installed,
    is_pythons,
    source_file,
)

_encode = json.JSONEncoder(sort_keys=True, default=repr, check_circular=False).encode


def digest(value: object) -> str:
    return hashlib.sha256(_encode(value).encode()).hexdigest()[:16]


@lru_cache(maxsize=1024)
def _parse(source: bytes, package: str) -> tuple[str, tuple[str, ...]]:
    """A digest that ignores comments, docstrings and layout; and the names it imports."""
    tree = ast.parse(source)
    imported: list[str] = []
    for node in _statements(tree):
        if isinstance(node, ast.Import):
            imported += [alias.name for alias in node.names]
        elif isinstance(node, ast.ImportFrom) and (package or not node.level):
            base = importlib.util.resolve_name("." * node.level + (node.module or ""), package)
            imported += [base, *(f"{base}.{alias.name}" for alias in node.names)]
    return digest(ast.dump(tree)), tuple(imported)


def _statements(node: ast.AST) -> Iterator[ast.AST]:
    """Every statement below a node. Those that do nothing are removed from the tree instead."""
    for name in ("body", "orelse", "finalbody", "handlers", "cases"):
        block = getattr(node, name, [])
        block[:] = [each for each in block if not _does_nothing(each)]
        for statement in block:
            yield statement
            yield from _statements(statement)


def _does_nothing(statement: ast.AST) -> bool:
    is_docstring = isinstance(statement, ast.Expr) and isinstance(statement.value, ast.Constant)
    return is_docstring or isinstance(statement, ast.Pass)


@dataclass
class CodeReader:
    """Follows imports: by source for our code and the user's, and by version for libraries.

    It reads each file once, so use one reader per run.
    """

    files: dict[str, str] = field(default_factory=dict)
    """Each module read, and the digest of its file."""
    libraries: dict[str, str] = field(default_factory=dict)
    """Each installed library met, and its version."""
    identities: dict[int, tuple[object, str]] = field(default_factory=dict)
    """By its id, each process and procedure, and its digest before any row could change it."""
    _modules: dict[str, tuple[str, tuple[str, ...]] | None] = field(default_factory=dict)
    _digests: dict[tuple[frozenset[str], str], str] = field(default_factory=dict)

    def __post_init__(self) -> None:
        # These ask the disk, and are asked about every name that any module imports.
        self._is_pythons, self._source_file = cache(is_pythons), cache(source_file)

    def digest_of(self, modules: frozenset[str], own: str) -> str:
        """Of these modules and all that they import. `own` is read by source even if installed."""
        if (modules, own) not in self._digests:
            self._digests[modules, own] = digest(self._code_of(modules, own))
        return self._digests[modules, own]

    def _code_of(self, modules: Iterable[str], own: str) -> dict[str, str]:
        code: dict[str, str] = {}
        pending = list(modules)
        while pending:
            module = pending.pop()
            package = module.partition(".")[0]
            if module in code or self._is_pythons(package):
                continue
            top = None if package in (*SHIPPED, own) else self._source_file(package)
            if top and is_installed(top):
                code[package] = self.version(package)
            elif read := self.read(module):
                code[module] = read[0]
                pending += read[1]
        return code

    def version(self, library: str) -> str:
        if library not in self.libraries:
            self.libraries[library] = library_version(library)
        return self.libraries[library]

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
