"""`analyze` on one column of a large, clean CSV file, against pandas only reading it."""

import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest
from pyarrow import csv

ROWS, PART = 10_000_000, 500_000
# Our cost over pandas'. Loading numba and SciPy is a fixed cost, which weighs more on some
# processors, and the wall time needs a second, idle core. So only the CPU time has a floor.
GOAL, WORST_CPU = 1.5, 3
ROUNDS = 3
# A process inherits its parent's peak of memory, so a small one starts the command.
LAUNCHER = """import resource, subprocess, sys, time
start = time.perf_counter()
subprocess.run(sys.argv[1:], stdout=subprocess.DEVNULL, check=True)
usage = resource.getrusage(resource.RUSAGE_CHILDREN)
print(time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024e-6)"""
MEASURES = {"wall time": "s", "CPU time": "s", "peak memory": "MB"}


@pytest.fixture
def large_file(tmp_path):
    path, rng, now = tmp_path / "waits.csv", np.random.default_rng(1), 0.0
    with path.open("wb") as file:
        file.write(b"time,wait\n")
        for _ in range(ROWS // PART):
            times = now + rng.exponential(size=PART).cumsum()
            part = pa.table({"time": times.round(4), "wait": rng.exponential(size=PART).round(6)})
            csv.write_csv(part, file, csv.WriteOptions(include_header=False))
            now = times[-1]
    yield path
    path.unlink()


def cost(*arguments):
    """The `MEASURES` of a Python process. Linux only."""
    command = [sys.executable, "-c", LAUNCHER, sys.executable, *arguments]
    return [float(x) for x in subprocess.check_output(command).split()]


def test_one_column_of_a_large_file(benchmark, figure, large_file):
    ours = ["-m", "harness", "analyze", str(large_file), "--column", "wait"]
    theirs = ["-c", f"import pandas; pandas.read_csv({str(large_file)!r}, usecols=['wait'])"]
    rounds = benchmark.pedantic(lambda: [[cost(*ours), cost(*theirs)] for _ in range(ROUNDS)])
    ratios = {}
    for (name, unit), (our, their) in zip(MEASURES.items(), np.min(rounds, axis=0).T, strict=True):
        ratios[name] = ratio = our / their
        figure(
            f"analyze on {ROWS:,} rows of two columns, {name}: {our:.3g} {unit} to pandas' "
            f"{their:.3g}, {ratio:.2f} times; goal {GOAL}" + " missed" * bool(ratio > GOAL)
        )
    assert ratios["peak memory"] <= GOAL
    assert ratios["CPU time"] <= WORST_CPU
