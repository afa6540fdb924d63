"""Observes which files, folders and modules a user's code reads, through Python's audit events."""

import hashlib
import os
import sys
import time
from collections.abc import Iterator, Mapping
from contextlib import contextmanager, suppress
from functools import cache, lru_cache
from importlib.util import source_from_cache
from pathlib import Path
from typing import Any

from harness.engine.fingerprint.modules import STANDARD_LIBRARY, is_installed

Inputs = dict[str, str]
"""Each path, relative to the working directory if it is inside that, and its digest."""

_LISTINGS = ("os.listdir", "os.scandir")
# For each event, which of its arguments is the path. `import` has one for compiled modules.
_EVENTS = dict.fromkeys(("open", "sqlite3.connect", "ctypes.dlopen", *_LISTINGS), 0) | {"import": 1}
_OURS = [Path(__file__).parents[3] / name for name in ("harness", "procedures", "processes")]
_PYTHONS = [STANDARD_LIBRARY, Path(sys.base_prefix, "DLLs")]  # the second is on Windows
_NOT_INPUTS = [*_PYTHONS, *_OURS, Path("/proc"), Path("/sys"), Path("/dev")]
_FILE_CLOCK_SECONDS = 0.016  # a file's time may lag the system's by this much

_recordings: dict[object, set[str]] = {}


@contextmanager
def observed_inputs() -> Iterator[Inputs]:
    """Gives a dict that is filled when the block ends. What the block wrote itself is left out."""
    _add_hook()
    inputs: Inputs = {}
    paths: set[str] = set()
    start, token = time.time(), object()
    _recordings[token] = paths
    try:
        yield inputs
    finally:
        del _recordings[token]
    for path in map(Path, paths.copy()):
        if is_installed(path) or any(map(path.is_relative_to, _NOT_INPUTS)):
            continue
        with suppress(OSError, ValueError):  # it was temporary, or never there
            is_new = start - _FILE_CLOCK_SECONDS <= path.stat().st_mtime <= time.time()
            if not is_new and (found := digest_of(path)):
                inputs[input_name(path)] = found


@cache
def _add_hook() -> None:
    sys.addaudithook(_on_event)


def _on_event(event: str, arguments: tuple[Any, ...]) -> None:
    if event not in _EVENTS or not _recordings:
        return
    with suppress(TypeError, ValueError, OSError):  # a descriptor, or no path at all
        caller = str(sys._getframe(1).f_globals.get("__name__"))
        path = arguments[_EVENTS[event]]
        if event in _LISTINGS:
            if caller.startswith("importlib"):  # the search for a module
                return
            path = path or "."
        # tokenize reads source to quote it, and numba reads its cache.
        elif caller.startswith(("tokenize", "numba")) or os.path.isdir(path):  # noqa: PTH112
            return
        if event == "open" and arguments[2] & os.O_WRONLY:
            return
        path = os.path.abspath(os.fsdecode(path))  # noqa: PTH100
        for paths in list(_recordings.values()):
            paths.add(source_from_cache(path) if path.endswith(".pyc") else path)


def input_name(path: Path) -> str:
    return (path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path).as_posix()


def digest_of(path: Path) -> str | None:
    """Of a file's content or a folder's names. None if it is neither, or cannot be read."""
    with suppress(OSError, ValueError):
        if path.is_dir():
            names = sorted(entry.name for entry in path.iterdir() if entry.name != "__pycache__")
            return hashlib.sha256(os.fsencode("/".join(names))).hexdigest()[:16]
        if path.is_file():
            status = path.stat()
            version = status.st_ino, status.st_size, status.st_mtime_ns, status.st_ctime_ns
            return _file_digest(path.absolute(), version)
    return None


@lru_cache(maxsize=4096)
def _file_digest(path: Path, version: object) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()[:16]


def changed_input(inputs: Mapping[str, str]) -> str | None:
    """The first of them that is no longer as it was."""
    return next((name for name in inputs if digest_of(Path(name)) != inputs[name]), None)
