"""A user's procedures that misbehave on chosen replications, as a file tells them to."""

import ctypes
import faulthandler
import os
import signal
import subprocess
import sys
import threading
import time
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from procedures import Interval, ProcedureError


@dataclass(frozen=True)
class Uniform:
    mean: float = 0.5

    def blocks(self, rng):
        while True:
            yield rng.random(16)


def segfault():
    faulthandler.disable()
    faulthandler._sigsegv()  # on Windows, ctypes would turn a bad address into an exception


def killed():
    os.kill(os.getpid(), getattr(signal, "SIGKILL", signal.SIGTERM))


def killed_once():
    Path("hazard").unlink()
    killed()


def loop(seconds=10_000):
    """Holds the interpreter's lock, as a compiled loop does."""
    if sys.platform == "win32":
        ctypes.PyDLL("kernel32").Sleep(int(1000 * seconds))
    else:
        ctypes.PyDLL(None).poll(None, 0, int(1000 * seconds))


def loop_after_saying_so():
    Path("children").write_text(str(os.getpid()))
    Path("looping").touch()
    loop()


SLEEP = [sys.executable, "-IS", "-c", "import time; time.sleep(600)"]


def fork():
    """The id of a child that holds the worker's pipes, where there are such children."""
    if not hasattr(os, "fork"):
        return subprocess.Popen(SLEEP).pid
    return os.fork() or time.sleep(600) or os._exit(0)


def start_children():
    """One holds the worker's pipes, one has left its session, and one has lost its parent."""
    detached = subprocess.Popen(SLEEP, start_new_session=True)
    abandon = f"from subprocess import *; print(Popen({SLEEP}, stdout=DEVNULL).pid)"
    orphan = subprocess.check_output([*SLEEP[:3], abandon], text=True)
    Path("children").write_text(f"{fork()} {detached.pid} {orphan}")
    detached.wait()


def work_in_a_child():
    burn = "import time\nwhile time.process_time() < 0.1: pass"
    subprocess.run([sys.executable, "-S", "-c", burn], check=True)


def fork_and_segfault():
    Path("children").write_text(str(fork()))
    segfault()


def hog():
    held = np.ones(75_000_000)
    time.sleep(60)
    return held


def allocate():
    np.empty(2**57)


def allocate_in_a_library():
    try:
        raise MemoryError
    except MemoryError as error:
        raise ProcedureError("the fit failed") from error


def fail():
    raise ValueError("step 3\r=2+2 at σ → ∞")  # noqa: RUF001


def import_slowly():
    __import__("slow_to_import")


HAZARDS = {name: each for name, each in globals().items() if type(each) is type(fail)}


@dataclass(frozen=True)
class Risky:
    """If its path starts above `limit`, calls the function that the file `hazard` names."""

    limit: float = 1.0

    def __call__(self, source, request):
        start = source.first(1)[0]
        if start > self.limit and Path("hazard").exists():
            os.utime("hazard")  # so that it passes for the replication's own file, and is no input
            HAZARDS[Path("hazard").read_text()]()
        return Interval(start, start - 0.4, start + 0.4)


@dataclass(frozen=True)
class Gathering:
    """Returns only once `crowd` threads have been inside it together."""

    crowd: int

    def __call__(self, source, request):
        Path(f"inside-{os.getpid()}-{threading.get_ident()}").touch()
        deadline = time.monotonic() + 60
        while len(list(Path().glob("inside-*"))) < self.crowd:
            if time.monotonic() > deadline or Path("gave-up").exists():
                Path("gave-up").touch()
                raise TimeoutError("the others never came")
            time.sleep(0.05)
        return Risky()(source, request)
