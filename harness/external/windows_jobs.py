"""Windows's job objects, which end a process together with all that it has started."""

import ctypes
import signal
import struct
import subprocess
import sys
from ctypes.wintypes import BOOL, DWORD, HANDLE
from typing import Any

import psutil

assert sys.platform == "win32"

_EXTENDED_LIMITS = 9
# JOBOBJECT_EXTENDED_LIMIT_INFORMATION, with only the flag KILL_ON_JOB_CLOSE set.
_KILL_ON_CLOSE = struct.pack("16xI124x", 0x2000)
_CREATE_SUSPENDED = 4
CREATION_FLAGS = subprocess.CREATE_NEW_PROCESS_GROUP | _CREATE_SUSPENDED

_kernel = ctypes.WinDLL("kernel32")
_kernel.CreateJobObjectW.restype = HANDLE
_jobs: dict[int, HANDLE] = {}


def start_job(leader: Any) -> None:
    """Take a suspended process, which can have started no other, and let it run in a new job."""
    job = _jobs[leader.pid] = HANDLE(_kernel.CreateJobObjectW(None, None))
    if not (
        _kernel.SetInformationJobObject(job, _EXTENDED_LIMITS, _KILL_ON_CLOSE, len(_KILL_ON_CLOSE))
        and _kernel.AssignProcessToJobObject(job, HANDLE(leader._handle))
    ):
        raise ctypes.WinError()
    psutil.Process(leader.pid).resume()


def end_job(pid: int) -> None:
    """The system does this too, however this process ends."""
    if job := _jobs.pop(pid, None):
        _kernel.TerminateJobObject(job, 1)  # closing alone would give the exit status 0
        _kernel.CloseHandle(job)


@ctypes.WINFUNCTYPE(BOOL, DWORD)
def _on_ctrl_c(event: int) -> bool:
    """Ctrl-C does not interrupt the reading of a pipe, so its writer has to end."""
    if signal.getsignal(signal.SIGINT) is signal.default_int_handler:
        for pid in list(_jobs):
            end_job(pid)
    return False  # Python's own handler comes next


_kernel.SetConsoleCtrlHandler(_on_ctrl_c, True)
