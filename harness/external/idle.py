"""Keeps programs running between the replications of a run, and no longer."""

import os
import threading
from collections.abc import Iterator
from contextlib import contextmanager

from harness.external.protocol import Server

_MOST_IDLE = 32
# A worker is not told that a run is over, so it waits this long for the next task.
_BETWEEN_TASKS_SECONDS = 1.0

_lock = threading.Lock()
_idle: dict[Server, object] = {}
"""Each program that waits for a request, and the procedure that it belongs to."""
_open_blocks: set[object] = set()
_last_run: str | None = None


@contextmanager
def keeping_programs(worker_of: str | None = None) -> Iterator[None]:
    """Programs are reused within this block, and ended after the outermost such block.

    A worker names the run that it works for, and its programs then wait for that run's next task.
    """
    global _last_run
    block = object()
    with _lock:
        if worker_of not in (None, _last_run):  # a program may have been rebuilt since
            _last_run = worker_of
            _close_all_but(0)
        _open_blocks.add(block)
    try:
        yield
    finally:
        if worker_of and _idle:
            timer = threading.Timer(_BETWEEN_TASKS_SECONDS, _leave, [block])
            timer.daemon = True
            timer.start()
        else:
            _leave(block)


def _leave(block: object) -> None:
    with _lock:
        _open_blocks.discard(block)
        if not _open_blocks:
            _close_all_but(0)


def take(procedure: object) -> Server | None:
    with _lock:
        server = next((server for server in _idle if _idle[server] == procedure), None)
        if server:
            del _idle[server]
        return server


def keep(server: Server, procedure: object) -> None:
    with _lock:
        _idle[server] = procedure
        _close_all_but(_MOST_IDLE if _open_blocks else 0)


def _close_all_but(newest: int) -> None:
    while len(_idle) > newest:
        del _idle[oldest := next(iter(_idle))]
        oldest.close()


if hasattr(os, "register_at_fork"):  # a forked child must not use its parent's programs
    os.register_at_fork(after_in_child=_idle.clear)
    os.register_at_fork(after_in_child=_open_blocks.clear)
