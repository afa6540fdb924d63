"""The version of an installed library, found from the name by which it is imported."""

import os
import re
import sys
from collections.abc import Hashable
from functools import lru_cache
from importlib import metadata
from pathlib import Path
from types import ModuleType

from harness.engine.fingerprint.modules import source_file

_imported: dict[ModuleType, str] = {}


def library_version(package: str) -> str:
    """Empty if it is not installed. An upgrade changes nothing of a library that is in memory."""
    if (path := source_file(package)) is None:
        return ""
    site, status = (path.parent if path.stem == "__init__" else path).parent, path.stat()
    state = frozenset(os.listdir(site)), status.st_mtime_ns, status.st_size  # noqa: PTH208
    installed = _recorded_version(package, site, state) or "of no known version"
    module = sys.modules.get(package)
    return _imported.setdefault(module, installed) if module else installed


@lru_cache(maxsize=256)
def _recorded_version(package: str, site: Path, state: Hashable) -> str:
    """Reading the records is slow, so it is done again only for a new `state` of the folder."""
    # A distribution of the same name is nearly always the one. It can be a decoy, as sklearn is.
    namesakes = list(metadata.distributions(name=package, path=[str(site)]))
    for candidates in (namesakes, metadata.distributions(path=[str(site)])):
        if versions := sorted({each.version for each in candidates if _provides(each, package)}):
            return ", ".join(versions)
    # A system's package manager may leave out the list of files.
    return namesakes[0].version if namesakes else ""


def _provides(distribution: metadata.Distribution, package: str) -> bool:
    """`metadata.packages_distributions` says this too, but takes far longer."""
    if package in (distribution.read_text("top_level.txt") or "").split():
        return True
    record = "\n" + (distribution.read_text("RECORD") or "")
    return re.search(rf"\n{re.escape(package)}[/.]", record) is not None
