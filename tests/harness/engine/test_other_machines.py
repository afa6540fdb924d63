"""Installations, terminals and file systems unlike a developer's."""

import errno
import os
import shutil
import sys
from pathlib import Path

import pytest

import harness
from harness import JobError, UsageError, run_study
from harness.results.folder import writing
from procedures.quantile import SQSTS

# Defines kernels, and compiles a small one, in whichever order the packages are imported.
KERNEL_USER = """
import {first}, numpy, processes, procedures.numerics.centring_kernels
assert "read-only" in processes.__file__
next(iter(processes.MM1().blocks(numpy.random.default_rng(1))))
"""


@pytest.mark.skipif(sys.platform == "win32", reason="every user has a home folder there")
def test_a_read_only_installation_runs_with_no_home(spawn, tmp_path):
    installed = tmp_path / "read-only"
    for package in ("procedures", "processes"):
        source = Path(harness.__file__).parents[1] / package
        shutil.copytree(source, installed / package, ignore=shutil.ignore_patterns("__pycache__"))
    for package in installed.rglob("__init__.py"):
        package.with_name("__pycache__").touch()  # a file in its way stops even root
    Path("temporary").mkdir()
    environment = {"HOME": os.devnull, "TMPDIR": str(tmp_path / "temporary")}
    for first in ("processes", "numba"):
        program = KERNEL_USER.format(first=first)
        process = spawn("-c", program, env=environment | {"PYTHONPATH": str(installed)})
        assert process.wait() == 0, process.stderr.read()
    assert list(Path("temporary").rglob("*.nbi"))


def test_text_that_the_terminal_cannot_encode_is_escaped(risky, run, monkeypatch):
    Path("hazard").write_text("fail")
    with monkeypatch.context() as patch, Path("screen").open("w", encoding="cp1252") as screen:
        patch.setattr("sys.stdout", screen)
        assert run(*risky.command).status == 0
    assert "\\u2192" in Path("screen").read_text(encoding="cp1252")


@pytest.mark.filterwarnings("ignore:.*flock")
@pytest.mark.parametrize("number", [errno.ENOSYS, errno.ENOLCK, errno.EOPNOTSUPP, 524])
def test_a_file_system_without_flock_still_locks(risky, monkeypatch, number):
    def unsupported(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr(pytest.importorskip("fcntl"), "flock", unsupported)
    with writing(Path("out"), print), pytest.raises(JobError, match="another run"):
        risky.run()
    risky.run()
    risky.assert_undisturbed()
    assert not list(Path("out").glob(".*"))


def test_kernels_that_need_the_compiler_are_refused_without_it(risky, monkeypatch):
    monkeypatch.setenv("NUMBA_DISABLE_JIT", "1")
    with pytest.raises(UsageError, match="NUMBA_DISABLE_JIT"):
        run_study(risky.hazards.Uniform(), SQSTS(), targets=0.5, output="out")
    assert not Path("out").exists()
    risky.run()
    risky.assert_undisturbed()


def test_a_summary_that_another_program_holds_open_costs_no_rows(risky, monkeypatch):
    replace = Path.replace

    def as_on_windows(path, target):
        if target.name == "summary.csv":
            raise PermissionError(errno.EACCES, "Access is denied", str(path), 5, str(target))
        return replace(path, target)

    monkeypatch.setattr(Path, "replace", as_on_windows)
    with pytest.raises(JobError, match=r"out.summary\.csv: .* open in another program"):
        risky.run()
    risky.assert_undisturbed()
