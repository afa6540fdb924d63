"""Who may write to a results folder: one run at a time, and never through a link."""

import errno
import os
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock, SoftFileLock, Timeout

from harness.errors import JobError, UsageError
from harness.text.formatting import printable

LOCK = ".lock"
# How NFS, Lustre and Cray's DVS (524, the kernel's own ENOTSUPP) say that they have no flock.
_NO_FLOCK = {errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, errno.ENOTSUP, 524}


def refuse_links(folder: Path, names: Iterable[str]) -> None:
    """A folder that someone sent may hold links to anywhere, under these names or below them."""
    for path in (folder / name for name in names):
        if path.is_symlink() or getattr(path, "is_junction", bool)():
            raise UsageError(
                f"{printable(str(path))} is a link, and nothing is written or deleted through a "
                "link inside a results folder. Remove it, or replace it with a copy."
            )
        if path.is_dir():
            refuse_links(path, os.listdir(path))  # noqa: PTH208


@contextmanager
def locked(folder: Path) -> Iterator[None]:
    """Makes the folder if need be. The operating system drops the lock if the run is killed."""
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = _acquire(folder / LOCK)
    except Timeout:
        raise JobError(
            f"another run is writing to {folder}. Wait for it, or choose another output; each "
            f"shard needs its own. If you are sure that no run is, delete {folder / LOCK}."
        ) from None
    try:
        yield
    finally:
        # Delete the file while holding the lock, so that it cannot be another run's. Windows
        # refuses that, but there filelock deletes it.
        with suppress(OSError):
            if not isinstance(lock, SoftFileLock):
                (folder / LOCK).unlink()
        lock.release()


def _acquire(path: Path) -> BaseFileLock:
    lock: BaseFileLock = FileLock(path)
    try:
        lock.acquire(timeout=0)
    except OSError as error:
        if error.errno not in _NO_FLOCK:
            raise
        with suppress(FileNotFoundError):
            if not path.stat().st_size:  # left by the attempt; a lock file names its holder
                path.unlink()
        lock = SoftFileLock(path)
        lock.acquire(timeout=0)
    return lock
