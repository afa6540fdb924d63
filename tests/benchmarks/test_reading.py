"""`analyze` on one column of a large, clean CSV file, against pandas only reading it."""

import os
import subprocess
import sys

import numpy as np
import pyarrow as pa
import pytest
from pyarrow import csv

ROWS, PART = 20_000_000, 500_000
GOAL = 1.5
ROUNDS = 3


@pytest.fixture
def large_file(tmp_path):
    """It is written in parts, since a new process inherits its parent's peak of memory."""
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
    """The CPU seconds and peak megabytes of a Python process. Linux only."""
    with subprocess.Popen([sys.executable, *arguments], stdout=subprocess.DEVNULL) as process:
        _, status, usage = os.wait4(process.pid, 0)
    assert status == 0
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss * 1024 / 1e6


def test_one_column_of_a_large_file(benchmark, figure, large_file):
    ours = ["-m", "harness", "analyze", str(large_file), "--column", "wait"]
    pandas = ["-c", f"import pandas; pandas.read_csv({str(large_file)!r})"]
    rounds = benchmark.pedantic(lambda: [(cost(*ours), cost(*pandas)) for _ in range(ROUNDS)])
    (seconds, peak), (pandas_seconds, pandas_peak) = np.min(rounds, axis=0)
    figure(
        f"analyze on {ROWS:,} rows: {seconds:.1f} s and {peak:.0f} MB; pandas.read_csv: "
        f"{pandas_seconds:.1f} s and {pandas_peak:.0f} MB (the limit is {GOAL} times each)"
    )
    assert seconds <= GOAL * pandas_seconds
    assert peak <= GOAL * pandas_peak
