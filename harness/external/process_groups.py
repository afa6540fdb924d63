"""A child process that leads a group, so that whatever it starts can be ended with it."""

import math
import os
import signal
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import ExitStack, suppress
from io import BufferedReader, BufferedWriter
from subprocess import PIPE, Popen
from typing import Any, cast

if sys.platform == "win32":
    from harness.external.windows_jobs import CREATION_FLAGS, end_job, start_job

TICK_SECONDS = 0.05


class ProcessGroup:
    """A watchdog kills the group once `seconds_left` runs out, and sets `timed_out`.

    On Linux and Windows the group also ends with this process, even if that is killed.
    """

    def __init__(
        self, words: Sequence[str], env: Mapping[str, str] | None = None, stderr: int | None = None
    ) -> None:
        self.was_killed = self.timed_out = False
        self.seconds_left = math.inf
        self._closed = threading.Event()
        options: dict[str, Any] = {"stdin": PIPE, "stdout": PIPE, "stderr": stderr, "env": env}
        with ExitStack() as resources:
            if sys.platform == "win32":
                self.leader = Popen(words, creationflags=CREATION_FLAGS, **options)
                resources.callback(self.kill)
                start_job(self.leader)
            else:
                their_end, our_end = os.pipe()
                resources.callback(os.close, our_end)
                options |= {"start_new_session": True, "pass_fds": [their_end]}
                with os.fdopen(their_end, "rb"):
                    self.leader = Popen(words, **options)
                    _kill_when_closed(their_end, self.leader.pid)
            self._resources = resources.pop_all()
        self.stdin = cast(BufferedWriter, self.leader.stdin)
        self.stdout = cast(BufferedReader, self.leader.stdout)
        threading.Thread(target=self._watch, daemon=True).start()

    def _watch(self) -> None:
        while not self._closed.wait(TICK_SECONDS) and not self.was_killed:
            self.tick()

    def tick(self) -> None:
        """Time is counted in ticks, so that none passes while this process is suspended."""
        if self.seconds_left <= 0:
            self.timed_out = True
            self.kill()
        self.seconds_left -= TICK_SECONDS

    def kill(self) -> None:
        was_killed, self.was_killed = self.was_killed, True
        if sys.platform == "win32":
            end_job(self.leader.pid)
        elif not was_killed:  # later, the number may be another group's
            with suppress(OSError):
                os.killpg(self.leader.pid, signal.SIGKILL)
        self.leader.kill()

    def close(self) -> None:
        self._closed.set()
        self.kill()
        self.leader.wait()
        for resource in (self.stdin, self.stdout, self._resources):
            with suppress(OSError):
                resource.close()


def _kill_when_closed(pipe: int, group: int) -> None:
    """The kernel sends the signal, so it comes even in the middle of a compiled loop."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, fcntl.F_SETOWN, -group)
            fcntl.fcntl(pipe, fcntl.F_SETSIG, signal.SIGKILL)
            fcntl.fcntl(pipe, fcntl.F_SETFL, os.O_ASYNC)


def ending(code: int) -> str:
    """A process's return code in words, such as SIGSEGV."""
    if code >= 0:
        return f"exit status {code if code < 256 else hex(code)}"  # as Windows writes its faults
    return next((each.name for each in signal.Signals if each == -code), f"signal {-code}")
