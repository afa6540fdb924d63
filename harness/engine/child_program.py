"""The program of a supervised child: it reads tasks from a pipe, and writes rows to another."""

import os
import pickle
import sys
import threading
import time
import traceback
from collections.abc import Callable

from harness.engine.packing import perform_packed
from harness.engine.tasks import RawRow
from harness.engine.worker_lifetime import end_worker, prepare_worker
from harness.errors import JobError

GREETING = b"harness worker\n"
"""Precedes the messages, since Python's start-up may print something."""
_SAMPLING_SECONDS = 0.02
# How long loading counts as going on with no news, since it can block the sampling thread.
_GRACE_SECONDS = 10


def serve(parent: int) -> None:
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    prepare_worker(parent, sys.path)
    lock = threading.Lock()

    def send(kind: str, content: object) -> None:
        with lock:
            try:
                outbox.write(pickle.dumps((kind, content)))
                outbox.flush()
            except OSError:
                end_worker()

    outbox.write(GREETING)
    send("pid", os.getpid())
    sampler = threading.Thread(target=_tell_of_loading, args=(threading.get_ident(), send))
    sampler.daemon = True

    def report(position: int, rows: list[RawRow]) -> None:
        if task.watched:
            send("rows", (position, rows))

    while True:
        try:
            packed, task = pickle.load(inbox)
        except EOFError:
            end_worker()
        if packed.time_limit and not sampler.is_alive():
            sampler.start()
        try:
            send("finished", perform_packed(packed, task, report))
        except (JobError, KeyboardInterrupt) as error:
            send("error", error)
        except Exception:
            send("error", JobError(f"a worker failed.\n{traceback.format_exc().rstrip()}"))


def _tell_of_loading(working_thread: int, send: Callable[[str, object], None]) -> None:
    """Tell the parent when code is being imported or compiled, which a time limit must not count.

    A stopped worker is replaced by a new one, so otherwise every replication could be stopped.
    """
    was_loading = False
    while True:
        time.sleep(_SAMPLING_SECONDS)
        stack = traceback.walk_stack(sys._current_frames()[working_thread])
        modules = (str(frame.f_globals.get("__name__")) for frame, _ in stack)
        loading = any(name.startswith(("importlib", "numba.core")) for name in modules)
        if loading or was_loading:
            send("loading", _GRACE_SECONDS if loading else 0)
        was_loading = loading
