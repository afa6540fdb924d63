"""Installs the project into clean environments and runs it there: make install-check.

The git route installs the last commit; the wheel is built from the working tree.
"""

import subprocess
import sys
import tempfile
import venv
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
JOB = ["experiment=sqsts_mm1", "replications=20"]


def run(*command, cwd=None):
    done = subprocess.run(command, cwd=cwd, capture_output=True, text=True)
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


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as temporary:
        scratch = Path(temporary)
        run(sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", scratch, ROOT)
        check("wheel", next(scratch.glob("*.whl")), scratch)
        check("git", f"git+{ROOT.as_uri()}", scratch)
