"""How a worker process starts, when it may serve another study, and how it ends."""

import atexit
import os
import signal
import sys
import threading
import time
import uuid
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from multiprocessing import resource_tracker
from pathlib import Path
from typing import NoReturn

import psutil

from harness.engine.packing import RequiredCode

IDLE_SECONDS = 120
"""A worker takes a second to start, so it is kept this long for the next task or study."""
_PARENT_POLL_SECONDS = 0.2


@contextmanager
def starting_workers() -> Iterator[None]:
    """Processes started inside never see Ctrl-C, for which each would print a traceback.

    This process gets a Ctrl-C that was pressed meanwhile when the block ends.
    """
    if threading.current_thread() is not threading.main_thread() or sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # starting it later would unblock Ctrl-C
    pressed = []
    handler = signal.signal(signal.SIGINT, lambda *_: pressed.append(True))
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, mask)
        signal.signal(signal.SIGINT, handler or signal.default_int_handler)
    if pressed:
        signal.raise_signal(signal.SIGINT)


class WorkerState:
    """What workers took from this process as they started, and the code they may have imported."""

    def __init__(self, code: RequiredCode) -> None:
        self.name = uuid.uuid4().hex
        self._inherited = _inherited(code)
        self._versions = code.files | code.libraries
        self._session = code.session

    def accepts(self, code: RequiredCode) -> bool:
        """Whether the workers may run `code`. If so, they are taken to have imported it.

        A user's code may leave caches behind, so workers that ran it serve no other session.
        """
        versions = code.files | code.libraries
        is_stale = any(self._versions.get(name, now) != now for name, now in versions.items())
        if is_stale or self._inherited != _inherited(code):
            return False
        if self._session and code.session not in (None, self._session):
            return False
        self._versions |= versions
        self._session = self._session or code.session
        return True


def _inherited(code: RequiredCode) -> object:
    folder = Path().stat()
    setup = code.preparation, code.threads
    return os.getpid(), folder.st_dev, folder.st_ino, list(sys.path), dict(os.environ), setup


def prepare_worker(parent: int, path: list[str], generation: str = "") -> None:
    """Runs as a worker starts. loky replaces its workers when any argument is a new one."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # on systems where Ctrl-C cannot be blocked
    sys.path[:] = path
    os.dup2(2, 1)  # what a procedure prints must stay out of the table
    os.environ.setdefault("PYTHONFAULTHANDLER", "")  # a crash becomes a row, not a traceback
    atexit.register(end_worker)  # exit at once, without unloading modules
    threading.Thread(target=_end_with_parent, args=(parent,), daemon=True).start()


def _end_with_parent(parent: int) -> None:
    with suppress(psutil.NoSuchProcess):
        process = psutil.Process(parent)
        while process.is_running() and process.status() != psutil.STATUS_ZOMBIE:
            time.sleep(_PARENT_POLL_SECONDS)
    end_worker()


def end_worker() -> NoReturn:
    kill_descendants(os.getpid())
    os._exit(0)


def kill_descendants(pid: int) -> None:
    with suppress(psutil.Error):
        for process in psutil.Process(pid).children(recursive=True):
            with suppress(psutil.Error):
                process.kill()
