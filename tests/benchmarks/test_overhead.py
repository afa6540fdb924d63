"""What the harness adds to a study's own arithmetic: for each replication, and for each cell."""

import subprocess
import sys

import numpy as np
import pytest
import scipy.stats
from joblib import Parallel, delayed

from harness import run_study
from procedures import Interval
from tests.benchmarks.test_harness import children_cpu_time

REPLICATIONS = 40_000
CELLS = 5_000


class Normal:
    mean = 0.0

    def blocks(self, rng):
        while True:
            yield rng.standard_normal(100)


def t_interval(values):
    mean, half_length = values.mean(), scipy.stats.t.ppf(0.975, 99) * values.std(ddof=1) / 10
    return Interval(mean, mean - half_length, mean + half_length)


def z_interval(values):
    mean, half_length = values.mean(), 1.96 * values.std(ddof=1) / 10
    return Interval(mean, mean - half_length, mean + half_length)


# The harness adds the same time to both. The second has a third of the arithmetic.
@pytest.mark.parametrize(("arithmetic", "floor"), [(t_interval, 1 / 1.75), (z_interval, 1 / 2.2)])
def test_a_trivial_study_against_a_bare_joblib_loop(compare, arithmetic, floor):
    process = Normal()

    def procedure(source, request):
        return arithmetic(source.first(100))

    def replicate(index):
        rng = np.random.default_rng(np.random.SeedSequence(1, spawn_key=(index,)))
        return arithmetic(next(process.blocks(rng)))

    def bare(replications=REPLICATIONS):
        intervals = Parallel(n_jobs=1)(delayed(replicate)(i) for i in range(replications))
        return np.mean([each.low <= 0 <= each.high for each in intervals])

    def ours(replications=REPLICATIONS):
        results = run_study(process, procedure, replications=replications, jobs=1)
        return results.summary["coverage"][0]

    assert ours(500) == bare(500)
    title = f"{REPLICATIONS:,} times {arithmetic.__name__}, against a bare joblib loop"
    compare(title, ours, bare, goal=1 / 1.5, floor=floor, rounds=3, warm_up=lambda: None)


START = """
import os, sys
from harness.api import progress
from harness.cli import launch
progress.Progress.bar = lambda *_: os._exit(42)  # the first row would be next
sys.exit(launch())
"""


@pytest.mark.parametrize(
    ("sweep", "value"),
    [("procedure.n", lambda i: 1000 + i), ("process.phi", lambda i: i / (2 * CELLS))],
)
def test_many_cells_start_nearly_as_soon_as_one(compare, tmp_path_factory, sweep, value):
    def start(cells):
        values = ",".join(str(value(i)) for i in range(cells))
        study = ["process=ar1", "procedure=nbm", f"+sweep.{sweep}=[{values}]"]
        output = f"output={tmp_path_factory.mktemp('cells')}"
        assert subprocess.run([sys.executable, "-c", START, *study, output]).returncode == 42

    compare(
        f"starting {CELLS:,} cells that sweep {sweep}, against one",
        lambda: start(CELLS),
        lambda: start(1),
        goal=1 / 10,
        rounds=2,
        clock=children_cpu_time,
        warm_up=lambda: start(1),
    )
