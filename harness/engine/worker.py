"""The program of a worker process: it reads tasks from a pipe, and writes their rows to another."""

import os
import pickle
import signal
import sys
import threading
import time
import traceback
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from queue import SimpleQueue
from typing import IO, Any

from harness.engine.parcels import Parcel, unpack
from harness.engine.work import Task
from harness.errors import JobError

GREETING = b"harness worker\n"
"""Precedes the messages, since Python's start-up may print something."""
_SAMPLING_SECONDS = 0.02
# Lent while code is being loaded, which can keep the sampling thread from running for a while.
_GRACE_SECONDS = 10

Send = Callable[[str, Any], None]


def serve() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # where it could not be blocked
    inbox, outbox = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)  # what a procedure prints must stay out of the pipe
    lock = threading.Lock()

    def send(kind: str, content: Any) -> None:
        with lock:
            try:
                outbox.write(pickle.dumps((kind, content)))
                outbox.flush()
            except OSError:
                os._exit(0)

    outbox.write(GREETING)
    orders: SimpleQueue[tuple[Parcel, Task]] = SimpleQueue()
    threading.Thread(target=_listen, args=(inbox, orders), daemon=True).start()
    while True:
        try:
            _carry_out(*orders.get(), send)
        except (JobError, KeyboardInterrupt) as error:
            send("error", error)
        except Exception:
            send("error", JobError(f"a worker failed.\n{traceback.format_exc().rstrip()}"))


def _listen(inbox: IO[bytes], orders: SimpleQueue[Any]) -> None:
    """The pipe closes when the parent goes, however it goes and on every system."""
    try:
        while True:
            orders.put(pickle.load(inbox))
    finally:
        os._exit(0)


def _carry_out(parcel: Parcel, task: Task, send: Send) -> None:
    rows = unpack(parcel, task)
    send("started", None)
    start = time.perf_counter()
    with _excusing_start_up(send) if parcel.time_limit else nullcontext():
        for batch in ([row] for row in rows) if task.watched else [list(rows)]:
            send("rows", batch)
    sys.stdout.flush()
    send("finished", time.perf_counter() - start)


@contextmanager
def _excusing_start_up(send: Send) -> Iterator[None]:
    """Tell the parent of time spent on importing and compiling, which a limit must not count.

    A stopped worker is replaced by a new one, so otherwise every replication could be stopped.
    """
    working, over = threading.get_ident(), threading.Event()

    def sample() -> None:
        last, was_loading = time.monotonic(), False
        while not over.wait(_SAMPLING_SECONDS):
            stack = traceback.walk_stack(sys._current_frames()[working])
            modules = (str(frame.f_globals.get("__name__")) for frame, _ in stack)
            loading = any(name.startswith(("importlib", "numba.core")) for name in modules)
            now = time.monotonic()
            if loading or was_loading:
                send("excused", (now - last, _GRACE_SECONDS * loading))
            last, was_loading = now, loading

    sampler = threading.Thread(target=sample, daemon=True)
    sampler.start()
    try:
        yield
    finally:
        over.set()
        sampler.join()
