"""A clock for CPU time that counts child processes, and knows when code was being loaded."""

import math
import os
import sys
import threading
import time
from collections.abc import Sized
from functools import cache

if sys.platform != "win32":
    import resource

# No child starts, works and ends in less, and asking after children is a system call.
_SHORTEST_CHILD_SECONDS = 0.0005
_CORES = os.cpu_count() or 1
_TICK_SECONDS = 1 / 64 if sys.platform == "win32" else 0  # how often the CPU clock moves

_added = threading.local()


def _ended_children_seconds() -> float:
    if sys.platform == "win32":  # it keeps no such account
        return 0.0
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def add_seconds(seconds: float) -> None:
    """Count a child that is still running in this thread's stretch. NaN leaves that untimed."""
    _added.seconds = getattr(_added, "seconds", 0.0) + seconds


class CpuClock:
    """Times one row after another, for the thread that makes it.

    A child process counts once it has been waited for.
    """

    def __init__(self) -> None:
        # Other threads than the main one share their process with other tasks.
        is_main = threading.current_thread() is threading.main_thread()
        self._own = time.process_time if is_main else time.thread_time
        self._children, self._asked = 0.0, -math.inf
        self._last = 0.0, 0.0, 0.0
        self._compilations: Sized = ()
        self._modules = 0
        self.excluded = 0.0
        """Add to this what the current stretch should not count."""

    def read(self) -> float:
        now = time.perf_counter()
        if now - self._asked > _SHORTEST_CHILD_SECONDS:
            self._children, self._asked = _ended_children_seconds(), now
        used = self._own() + self._children + getattr(_added, "seconds", 0.0)
        if not _TICK_SECONDS:
            return used
        # A coarse clock gives each step to within a tick. In that range, take the elapsed time.
        then, used_then, reading = self._last
        step = used - used_then
        reading += max(step - _TICK_SECONDS, min(now - then, step + _TICK_SECONDS))
        self._last = now, used, reading
        return reading

    def start(self) -> None:
        if len(sys.modules) != self._modules:
            self._compilations = _compilations() if "numba" in sys.modules else ()
            self._modules = len(sys.modules)
        self.excluded = _added.seconds = 0.0
        self._last = 0.0, 0.0, 0.0
        self._start = self.read(), self._children, self._asked, len(self._compilations)

    def stop(self) -> float | None:
        """The seconds since `start`, or None if they would mislead.

        They would if code was imported or compiled: a worker does that once, and it can take
        thousands of times as long as a procedure. They also would if a child ended that had used
        more time than the stretch could hold, as an idle worker of an earlier study may.
        """
        start, children, asked, compilations = self._start
        seconds = self.read() - start - self.excluded
        if (
            math.isnan(seconds)
            or len(sys.modules) != self._modules
            or len(self._compilations) != compilations
            or self._children - children > (self._asked - asked) * _CORES
        ):
            return None
        return seconds if seconds > 0 else 0.0


@cache
def _compilations() -> Sized:
    """Grows whenever numba takes its compiler's lock."""
    from numba.core import event

    event.register("numba:compiler_lock", listener := event.RecordingListener())
    return listener.buffer
