"""The manifest: what a results folder holds, and where it came from."""

import importlib.metadata
import json
import math
import os
import platform
import re
from contextlib import suppress
from dataclasses import dataclass, field, fields
from datetime import UTC, datetime
from functools import cache
from pathlib import Path
from typing import Any

from harness.errors import UsageError
from harness.results.files import write_text
from harness.studies import STUDIES

FORMAT_VERSION = 1
FILE_NAME = "manifest.json"

_DEEPEST = 64
_PACKAGES = ("output-analysis-harness", "numpy", "scipy", "numba", "pandas", "pyarrow")


@cache
def _package_versions() -> dict[str, str]:
    versions = {"python": platform.python_version()}
    for package in _PACKAGES:
        try:
            versions[package] = importlib.metadata.version(package)
        except importlib.metadata.PackageNotFoundError:
            versions[package] = "not installed"
    return versions


def _machine() -> dict[str, str | int | None]:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    return {
        "system": f"{platform.system()} {platform.machine()}",
        "processor": model[1] if model else platform.processor(),
        "cores": os.cpu_count(),
    }


@dataclass(frozen=True)
class StoredCell:
    key: str
    """A digest of the settings and code behind the cell's rows: their `cell` column."""
    columns: dict[str, Any]
    process: str
    procedure: str
    swept: dict[str, dict[str, Any]]
    """The swept settings of the process and of the procedure, which their labels also show."""
    reconstructed: bool
    published: dict[str, Any] | None
    """The matching published row: `citation`, `replications` and `figures`."""


@dataclass(frozen=True)
class Manifest:
    name: str
    study: str
    replications: int
    seed: int
    code_fingerprint: str
    cells: list[StoredCell]
    command: str | None = None
    shard: str | None = None
    """The share, such as 2/8, that the last run computed."""
    notes: list[str] = field(default_factory=list)
    run_seconds: float = 0.0
    """Time spent computing, summed over the runs that resumed this one."""
    written: str = field(default_factory=lambda: f"{datetime.now(UTC):%Y-%m-%dT%H:%M:%SZ}")
    packages: dict[str, str] = field(default_factory=_package_versions)
    machine: dict[str, str | int | None] = field(default_factory=_machine)
    git: dict[str, Any] | None = None
    """The `commit` of the user's code, and whether the working tree had `changed` since."""
    inputs: dict[str, dict[str, str]] = field(default_factory=dict)
    """By cell key: each file or folder that the user's code read, and its digest."""
    unseeded: list[str] = field(default_factory=list)
    """The keys of the cells whose rows the seed does not decide."""
    format_version: int = FORMAT_VERSION

    @property
    def keys(self) -> list[str]:
        return [cell.key for cell in self.cells]

    def includes(self, other: "Manifest") -> bool:
        return set(other.keys) <= set(self.keys) and other.replications <= self.replications


def write_manifest(folder: Path, manifest: Manifest) -> None:
    content = vars(manifest) | {"cells": [dict(vars(cell)) for cell in manifest.cells]}
    for cell in content["cells"]:
        cell["columns"] = {
            name: None if isinstance(value, float) and not math.isfinite(value) else value
            for name, value in cell["columns"].items()
        }
    cells = ",\n".join(f"    {json.dumps(cell)}" for cell in content.pop("cells"))
    head = json.dumps(content, indent=2).removesuffix("\n}")
    write_text(folder / FILE_NAME, f'{head},\n  "cells": [\n{cells}\n  ]\n}}\n')


def read_manifest(folder: Path) -> Manifest:
    path = folder / FILE_NAME
    if not path.is_file():
        problem = f"it has no {FILE_NAME}" if folder.is_dir() else "there is no such folder"
        raise UsageError(f"{folder} is not a results folder: {problem}. Give a run's output.")
    try:
        content = _bounded_json(path.read_text(encoding="utf-8-sig"))
        version = content["format_version"]
        if version <= FORMAT_VERSION:
            return _parse(content)
    except (OSError, ValueError, KeyError, TypeError, AttributeError) as error:
        raise UsageError(
            f"{path} is damaged or is not a manifest of ours ({type(error).__name__}: {error}). "
            "Restore it, or use another folder."
        ) from error
    raise UsageError(
        f"{folder} has format version {version}, and this release reads up to {FORMAT_VERSION}. "
        "Upgrade the harness."
    )


def _bounded_json(text: str) -> Any:
    with suppress(RecursionError):
        level = [content := json.loads(text)]
        for _ in range(_DEEPEST + 1):
            nested = (each for each in level if isinstance(each, dict | list))
            level = [x for each in nested for x in (each.values() if type(each) is dict else each)]
        if not level:
            return content
    raise ValueError(f"it is nested more than {_DEEPEST} deep")


def _parse(content: dict[str, Any]) -> Manifest:
    if content["study"] not in STUDIES:
        raise ValueError(f"unknown study {content['study']!r}")
    content = {"shard": None, "git": None, "inputs": {}, "unseeded": []} | content  # newer fields
    if type(content["replications"]) is not int or content["replications"] < 1:
        raise ValueError("its replications are not a count")
    digests = [digest for own in content["inputs"].values() for digest in own.values()]
    if not all(isinstance(digest, str) for digest in (*digests, *content["unseeded"])):
        raise ValueError("its inputs or unseeded cells are not digests")
    datetime.fromisoformat(content["written"])
    cells = []
    for cell in content["cells"]:
        columns = {k: math.nan if v is None else v for k, v in cell["columns"].items()}
        if content["study"] == "variance" and "target" not in columns:  # stored by 0.1.0
            columns |= {"target": "mean", "p": math.nan}
        cells.append(StoredCell(**cell | {"columns": columns}))
    content["cells"] = cells
    return Manifest(**{entry.name: content[entry.name] for entry in fields(Manifest)})
