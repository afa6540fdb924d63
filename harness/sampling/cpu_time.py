"""A clock for CPU time that counts child processes, and knows when code was being loaded."""

import math
import os
import sys
import threading
import time
from functools import cache

# No child starts, works and ends in less, and asking after children is a system call.
_SHORTEST_CHILD_SECONDS = 0.0005
_CORES = os.cpu_count() or 1

if sys.platform == "win32":

    def _ended_children_seconds() -> float:
        return 0.0

else:
    import resource

    def _ended_children_seconds() -> float:
        usage = resource.getrusage(resource.RUSAGE_CHILDREN)
        return usage.ru_utime + usage.ru_stime


_added = threading.local()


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
        self._compilations = [0]
        self._modules = 0
        self.excluded = 0.0
        """Add to this what the current stretch should not count."""

    def read(self) -> float:
        now = time.perf_counter()
        if now - self._asked > _SHORTEST_CHILD_SECONDS:
            self._children, self._asked = _ended_children_seconds(), now
        return self._own() + self._children

    def start(self) -> None:
        if len(sys.modules) != self._modules:
            self._compilations = _compilations() if "numba" in sys.modules else [0]
            self._modules = len(sys.modules)
        self.excluded = _added.seconds = 0.0
        self._start = self.read(), self._children, self._asked, self._compilations[0]

    def stop(self) -> float | None:
        """The seconds since `start`, or None if they would mislead.

        They would if code was imported or compiled: a worker does that once, and it can take
        thousands of times as long as a procedure. They also would if a child ended that had used
        more time than the stretch could hold, as an idle worker of an earlier study may.
        """
        start, children, asked, compilations = self._start
        seconds = self.read() - start - self.excluded + _added.seconds
        if (
            math.isnan(seconds)
            or len(sys.modules) != self._modules
            or self._compilations[0] != compilations
            or self._children - children > (self._asked - asked) * _CORES
        ):
            return None
        return seconds if seconds > 0 else 0.0


@cache
def _compilations() -> list[int]:
    """A live count of the times that numba has taken its compiler's lock."""
    from numba.core import event

    count = [0]

    class Counter(event.Listener):
        def on_start(self, event: object) -> None:
            count[0] += 1

        def on_end(self, event: object) -> None:
            pass

    event.register("numba:compiler_lock", Counter())
    return count
