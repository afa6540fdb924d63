"""Runs tasks in a child process, and tells why one ended: a crash, the machine, or a limit.

joblib and Dask report neither how a worker died nor what it was doing, and cannot stop one task.
"""

import math
import os
import pickle
import subprocess
import sys
import threading
from contextlib import suppress
from dataclasses import replace

import psutil
from joblib import ParallelBackendBase

from harness.engine.child_program import GREETING
from harness.engine.packing import PackedWorkload, RequiredCode, perform_packed
from harness.engine.tasks import CRASHED, LOST, TIMED_OUT, RawRow, Task, TaskResult
from harness.engine.worker_lifetime import IDLE_SECONDS, WorkerState, kill_descendants
from harness.errors import JobError
from harness.external.process_groups import TICK_SECONDS, ProcessGroup, ending

_PROGRAM = (
    "import sys; sys.path[:] = sys.argv[1:]; del sys.argv[1:]; "
    "from harness.engine.child_program import serve; serve({parent})"
)
_OWN_SIGNALS = {"SIGSEGV", "SIGABRT", "SIGBUS", "SIGFPE", "SIGILL", "SIGTRAP"}
# Windows has no signals. These are the statuses that taskkill, Python and PowerShell give to a
# process that they kill, and those for a logoff, a closed console and a lack of memory.
_WINDOWS_KILLS = {1, 9, 15, 0xFFFFFFFF, 0x40010004, 0xC000013A, 0xC0000017, 0xC000012D}

_first_session: dict[str, str] = {}


def cause_of_death(code: int, platform: str = sys.platform) -> tuple[str, str]:
    """A row's status and message, from its worker's exit code."""
    how = ending(code)
    if code not in _WINDOWS_KILLS if platform == "win32" else code >= 0 or how in _OWN_SIGNALS:
        return CRASHED, f"it crashed its worker ({how})"
    return LOST, f"its worker was killed from outside ({how}), as happens when memory runs out"


def perform_in_worker(
    packed: PackedWorkload, task: Task, memory_limit: int | None = None
) -> TaskResult:
    """Runs on a worker of any back end, which cannot see its own death or stop its own thread.

    It also keeps whatever a user's code or initializer did to it in an earlier session. A child
    has none of these problems.
    """
    session = packed.code.session
    is_used = session and _first_session.setdefault("name", session) != session
    if task.watched or packed.time_limit or is_used or packed.code.preparation:
        return perform_supervised(packed, task, memory_limit)
    return perform_packed(packed, task)


def perform_supervised(
    packed: PackedWorkload, task: Task, memory_limit: int | None = None
) -> TaskResult:
    """If the child ends, a watched task's last row says why, and another task has no rows."""
    child = _free_child(packed.code)
    child.memory_limit = memory_limit
    try:
        return child.perform(packed, replace(task, watched=task.watched or bool(packed.time_limit)))
    except BaseException:
        child.kill()
        raise
    finally:
        child.seconds_left, child.run = IDLE_SECONDS, None


class _Child(ProcessGroup):
    """Its watchdog enforces the time limit while it works, and ends it once it has idled."""

    def __init__(self, code: RequiredCode) -> None:
        self.state = WorkerState(code)
        self.run: str | None = None
        """The run that it is working for, if any."""
        self.memory_limit: int | None = None
        self._loading_seconds = 0.0
        self._out_of_memory = False
        self._pid = 0
        """Not the leader's, if that is the launcher of a virtual environment on Windows."""
        words = [sys.executable, "-c", _PROGRAM.format(parent=os.getpid()), *map(str, sys.path)]
        limits = dict.fromkeys(ParallelBackendBase.MAX_NUM_THREADS_VARS, str(code.threads))
        try:
            super().__init__(words, os.environ | limits)
        except OSError as error:
            raise JobError(f"cannot start a worker: {error}. Try fewer jobs.") from error

    def perform(self, packed: PackedWorkload, task: Task) -> TaskResult:
        rows: list[RawRow] = []
        started = False
        with suppress(EOFError, OSError, pickle.UnpicklingError):  # it has died
            self.stdin.write(pickle.dumps((packed, task)))
            self.stdin.flush()
            if not self._pid and any(line.endswith(GREETING) for line in self.stdout):
                self._pid = pickle.load(self.stdout)[1]
            while True:
                kind, content = pickle.load(self.stdout)
                if kind == "finished":
                    return content
                if kind == "error":
                    raise content
                if kind == "loading":
                    self._loading_seconds = content
                else:
                    started, (position, latest) = True, content
                    rows[position:] = latest
                    self.seconds_left = packed.time_limit or math.inf
        with suppress(subprocess.TimeoutExpired):
            self.leader.wait(timeout=5)
        self.close()
        status, message = cause_of_death(self.leader.returncode)
        if self.timed_out:
            status, message = TIMED_OUT, f"it was stopped after time_limit={packed.time_limit:g} s"
        elif self._out_of_memory and self.memory_limit:
            message = f"out of memory (its worker has {self.memory_limit / 1e6:,.0f} MB)"
        if task.watched and len(rows) < task.size:
            if status == CRASHED and not started:
                raise JobError(
                    f"a worker ended with status {self.leader.returncode} while it loaded the "
                    "study. If it printed no reason above, it may have too little memory."
                )
            rows.append(task.failed_row(len(rows), status, message))
        return TaskResult(task, rows, None)

    def tick(self) -> None:
        if self.memory_limit and self._pid:
            with suppress(psutil.Error):
                used = psutil.Process(self._pid).memory_info().rss
                self._out_of_memory = used > self.memory_limit
        # A dead child's group is killed too, since a process that it forked may hold the pipe open.
        if self._out_of_memory or self.leader.poll() is not None:
            self.kill()
        elif self._loading_seconds > 0:
            self._loading_seconds -= TICK_SECONDS
        else:
            super().tick()

    def kill(self) -> None:
        if self.leader.poll() is None:
            with suppress(psutil.Error):  # otherwise it could report its children's deaths as a row
                psutil.Process(self.leader.pid).suspend()
            kill_descendants(self.leader.pid)  # some may have left the group
        super().kill()


_lock = threading.Lock()
_children: list[_Child] = []
_abandoned_runs: set[str] = set()


def _free_child(code: RequiredCode) -> _Child:
    """An idle child that can run this code, or else a new one."""
    with _lock:
        if code.run in _abandoned_runs:
            raise JobError("the run has been stopped")
        for child in [child for child in _children if child.run is None]:
            is_alive = not child.was_killed and child.leader.poll() is None
            if is_alive and child.seconds_left > 1 and child.state.accepts(code):
                break
            _children.remove(child)
            child.close()
        else:
            _children.append(child := _Child(code))
        child.seconds_left, child.run = math.inf, code.run
        return child


def abandon(code: RequiredCode) -> None:
    """End the children that are still at work for this run, and start no more for it."""
    with _lock:
        _abandoned_runs.add(code.run)
        for child in _children:
            if child.run == code.run:
                child.kill()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_children.clear)  # they are the parent's
