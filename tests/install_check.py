"""Installs the project into clean environments and runs it there: make install-check.

The git route installs the last commit; the wheel is built from the working tree. A third
environment has the oldest Python and the lowest version of each library that pyproject.toml allows.
"""

import os
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
JOB = ["experiment=sqsts_mm1", "replications=20"]
OLDEST_PYTHON = "3.11"
# The readers and the peers lean most on how a library behaves.
TESTS_AT_LOWEST = ["tests/harness/analysis/read", "tests/harness/test_peers.py"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    if done.returncode:
        sys.exit(f"failed: {' '.join(map(str, command))}\n{done.stdout}{done.stderr}")
    return done.stdout


def check(route, requirement, scratch):
    environment = scratch / route
    venv.create(environment, with_pip=True)
    python = environment / "bin" / "python"
    run(python, "-m", "pip", "install", "-q", requirement)
    (site_packages,) = environment.glob("lib/*/site-packages")
    for package in ("harness", "procedures", "processes"):
        assert (site_packages / package / "py.typed").exists(), package
    for name, command in (
        ("module", [python, "-m", "harness"]),
        ("script", [python.with_name("harness")]),
    ):
        for place in ("empty", "own-conf"):
            folder = scratch / f"{route}-{name}-{place}"
            folder.mkdir()
            if place == "own-conf":
                (folder / "conf").mkdir()
                (folder / "conf" / "__init__.py").touch()
                (folder / "conf" / "config.yaml").write_text("something: else\n")
            assert "Lolos et al." in run(*command, *JOB, cwd=folder)
            assert (folder / "results/runs/sqsts_mm1/report.html").exists()
            print(f"ok: {route}, {name}, {place} directory", flush=True)
    assert not list(site_packages.glob("**/summary.csv"))


def check_lowest_versions(scratch):
    """pip cannot choose the lowest versions, so uv does."""
    run(sys.executable, "-m", "pip", "install", "-q", "uv")
    uv, python = [sys.executable, "-m", "uv"], scratch / "lowest/bin/python"
    run(*uv, "venv", "--python", OLDEST_PYTHON, scratch / "lowest")
    install = [*uv, "pip", "install", "--python", python]
    extras = [f"--extra={name}" for name in ("dask", "excel", "peers")]
    run(*install, "--resolution=lowest-direct", *extras, "-r", ROOT / "pyproject.toml")
    run(*install, "pytest", "hypothesis", "-e", ROOT)  # leaves what is installed as it is
    # Another version of numba would overwrite the kernels that are cached in the working tree.
    place = {"cwd": ROOT, "env": os.environ | {"NUMBA_CACHE_DIR": str(scratch / "kernels")}}
    run(python, "-m", "harness", "check", "--quick", "--jobs", "1", **place)
    print("ok: lowest versions, the gate", flush=True)
    run(python, "-m", "pytest", "-q", *TESTS_AT_LOWEST, **place)
    print("ok: lowest versions, the tests of readers and peers", flush=True)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", scratch, ROOT)
        check("wheel", next(scratch.glob("*.whl")), scratch)
        check("git", f"git+{ROOT.as_uri()}", scratch)
        check_lowest_versions(scratch)
