import shutil
import subprocess
import sys
import textwrap
from pathlib import Path

import psutil
import pytest

EXAMPLES = Path(__file__).parents[3] / "examples"


@pytest.fixture(scope="session")
def built(tmp_path_factory):
    """The folder of the compiled C examples."""
    if not (compiler := shutil.which("cc") or shutil.which("gcc")):
        pytest.skip("there is no C compiler")
    folder = tmp_path_factory.mktemp("built")
    for name in ("mm1", "batch_means"):
        options = ["-O2", "-std=c99", "-Wall", "-Werror", "-o", folder / name]
        subprocess.run([compiler, *options, EXAMPLES / f"{name}.c", "-lm"], check=True)
    return folder


PRELUDE = """\
import os, sys, time
with open("started", "a") as log:
    print(os.getpid(), file=log)

def say(*words, end="\\n"):
    os.write(1, (" ".join(map(str, words)) + end).encode())

def complain(text="why"):
    print(text, file=sys.stderr, flush=True)

def read():
    return sys.stdin.buffer.readline().decode().strip() or sys.exit()

def segfault():
    import faulthandler
    faulthandler._sigsegv()
"""


@pytest.fixture
def script(tmp_path, monkeypatch):
    """Writes a Python program, which notes the id of each process that runs it.

    Returns the words that run it.
    """
    monkeypatch.chdir(tmp_path)

    def write(text, name="program.py"):
        (path := tmp_path / name).write_text(PRELUDE + textwrap.dedent(text))
        # In a virtual environment on Windows, `sys.executable` is only a launcher.
        return [sys._base_executable, "-IS", str(path)]

    return write


@pytest.fixture
def wrapper(tmp_path):
    """Writes a script for the system's shell that runs a command as its child, and names it."""

    def write(words, name="wrapper"):
        line = " ".join(f'"{word}"' for word in words)
        if sys.platform == "win32":
            (path := tmp_path / f"{name}.bat").write_text(f"@{line}\n")
        else:
            (path := tmp_path / name).write_text(f"#!/bin/sh\n{line}\nexit $?\n")
            path.chmod(0o755)
        return path

    return write


@pytest.fixture
def timeout():
    """Seconds in which a program will have started."""
    return 4 if sys.platform == "win32" else 1


@pytest.fixture
def started(tmp_path):
    log = tmp_path / "started"
    return lambda: list(map(int, log.read_text().split())) if log.exists() else []


@pytest.fixture
def running(started):
    def is_running(pid):
        try:
            return psutil.Process(pid).status() != psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return False

    return lambda: list(filter(is_running, started()))
