"""A child process that leads a group, so that whatever it starts can be ended with it."""

import math
import os
import signal
import subprocess
import sys
import threading
from collections.abc import Mapping, Sequence
from contextlib import suppress
from io import BufferedReader, BufferedWriter
from typing import cast

TICK_SECONDS = 0.05


class ProcessGroup:
    """A watchdog kills the group once `seconds_left` runs out, and sets `timed_out`.

    On Linux the group also ends with this process, even if that is killed.
    """

    def __init__(
        self, words: Sequence[str], env: Mapping[str, str] | None = None, stderr: int | None = None
    ) -> None:
        self.was_killed = self.timed_out = False
        self.seconds_left = math.inf
        self._closed = threading.Event()
        their_end, lifeline = os.pipe()
        self._lifeline = os.fdopen(lifeline, "wb")
        try:
            self.leader = subprocess.Popen(
                words,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=stderr,
                env=env,
                start_new_session=True,
                pass_fds=[their_end] if sys.platform == "linux" else [],
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
            _kill_when_closed(their_end, self.leader.pid)
        except BaseException:
            self._lifeline.close()
            raise
        finally:
            os.close(their_end)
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
        if not was_killed and sys.platform != "win32":  # later, the number may be another group's
            with suppress(OSError):
                os.killpg(self.leader.pid, signal.SIGKILL)
        self.leader.kill()

    def close(self) -> None:
        self._closed.set()
        self.kill()
        self.leader.wait()
        for pipe in (self.stdin, self.stdout, self._lifeline):
            with suppress(OSError):
                pipe.close()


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
        return f"exit status {code}"
    return next((each.name for each in signal.Signals if each == -code), f"signal {-code}")
