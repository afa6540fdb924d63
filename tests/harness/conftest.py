import ctypes
import os
import shutil
import signal
import subprocess
import sys
import time
from dataclasses import dataclass
from importlib import import_module, invalidate_caches
from pathlib import Path

import pytest

from harness.cli import main
from harness.engine.fingerprint.sources import CodeReader
from harness.report.figures import style

_FONT_TYPE = style.STYLE["pdf.fonttype"]


@dataclass
class Outcome:
    status: int
    out: str
    err: str


@pytest.fixture(scope="session", autouse=True)
def shortcuts():
    """Leaves out work that nearly every test would repeat, and that others check."""
    read = CodeReader.read

    def read_without_a_tests_imports(reader, module):
        found = read(reader, module)
        return (found[0], ()) if found and module.startswith("tests.") else found

    with pytest.MonkeyPatch.context() as patch:
        # A test's file imports the whole harness, which each study would read again for its keys.
        patch.setattr(CodeReader, "read", read_without_a_tests_imports)
        # Stored rows are checked in this process, since a new one takes a second to start.
        for module in ("reuse", "truths"):
            patch.setattr(f"harness.api.{module}.in_worker", lambda compute: compute())
        # Embedding a TrueType font takes longer than drawing the figure.
        patch.setitem(style.STYLE, "pdf.fonttype", 3)
        yield


@pytest.fixture
def real_fonts(monkeypatch):
    monkeypatch.setitem(style.STYLE, "pdf.fonttype", _FONT_TYPE)


@pytest.fixture
def mine(tmp_path, monkeypatch, working_directory):
    """An empty working directory that holds the user's module `mine`, which is returned."""
    shutil.copy(Path(__file__).with_name("plugins.py"), tmp_path / "mine.py")
    # Bytecode can hide an edit made within a second, here or in a worker.
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")
    invalidate_caches()
    yield import_module("mine")
    sys.modules.pop("mine", None)


@pytest.fixture
def cli(mine, capsys):
    """Runs the command line in this process."""

    def run(*arguments):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as stop:
            status = stop.code
        return Outcome(status, *capsys.readouterr())

    return run


@pytest.fixture
def check(cli, in_process):
    return lambda *arguments: cli("check", *arguments, "--jobs", 1)


@pytest.fixture
def run(cli, in_process):
    return lambda *arguments: cli(*arguments, "jobs=1", "report=false")


@pytest.fixture
def spawn(mine):
    """Starts `python ARGUMENTS` in a process group of its own, and ends it after the test."""
    started = []

    def start(*arguments, **options):
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "text": True}
        # On Windows, Ctrl-C goes to all that share a console.
        pipes["creationflags"] = getattr(subprocess, "CREATE_NO_WINDOW", 0)
        command = [sys.executable, *arguments]
        # A suite that runs as a background job ignores Ctrl-C, and its children would inherit that.
        handler = signal.signal(signal.SIGINT, signal.default_int_handler)
        if sys.platform == "win32":
            ctypes.windll.kernel32.SetConsoleCtrlHandler(None, False)
        try:
            started.append(subprocess.Popen(command, start_new_session=True, **pipes | options))
        finally:
            signal.signal(signal.SIGINT, handler)
        return started[-1]

    yield start
    for process in started:
        process.kill()
        process.wait()


CTRL_C = """import ctypes, sys
kernel = ctypes.windll.kernel32
kernel.FreeConsole()
assert kernel.AttachConsole(int(sys.argv[1]))
kernel.SetConsoleCtrlHandler(None, True)
assert kernel.GenerateConsoleCtrlEvent(0, 0)
"""


@pytest.fixture
def press_ctrl_c():
    """As in the terminal of a process from `spawn`."""

    def press(process):
        if sys.platform == "win32":
            subprocess.run([sys.executable, "-IS", "-c", CTRL_C, str(process.pid)], check=True)
        else:
            os.killpg(process.pid, signal.SIGINT)

    return press


@pytest.fixture
def wait_for():
    def wait(condition, seconds=90):
        deadline = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < deadline, "gave up waiting"
            time.sleep(0.02)

    return wait
