"""Importing this gives numba somewhere to keep compiled kernels.

numba tries the installation and then the home folder, and refuses to define a cached kernel if it
can write to neither, as in many containers and on compute nodes.
"""

import atexit
import os
import shutil
import sys
import tempfile
from pathlib import Path


def _is_writable(folder: Path, mode: int = 0o777) -> bool:
    try:
        folder.mkdir(mode, parents=True, exist_ok=True)
    except OSError:
        return False
    return os.access(folder, os.W_OK)


def _numba_has_a_folder() -> bool:
    if (chosen := os.environ.get("NUMBA_CACHE_DIR")) and _is_writable(Path(chosen), 0o700):
        return True
    if _is_writable(Path(__file__).with_name("__pycache__")):
        return True
    home = os.environ.get("XDG_CACHE_HOME") or os.path.expanduser("~/.cache")  # noqa: PTH111
    return Path(home).is_absolute() and _is_writable(Path(home, "numba"), 0o700)


def _private_temporary_folder() -> str:
    """numba unpickles what it finds there, so nobody else may be able to write to it."""
    if hasattr(os, "getuid"):
        reusable = Path(tempfile.gettempdir(), f"output-analysis-kernels-{os.getuid()}")
        if _is_writable(reusable, 0o700):
            status = reusable.lstat()
            if status.st_uid == os.getuid() and not status.st_mode & 0o077:
                return str(reusable)
    folder = tempfile.mkdtemp(prefix="output-analysis-kernels-")
    atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


if not _numba_has_a_folder():
    os.environ["NUMBA_CACHE_DIR"] = _private_temporary_folder()  # workers inherit it
    if "numba" in sys.modules:
        sys.modules["numba"].config.CACHE_DIR = os.environ["NUMBA_CACHE_DIR"]
