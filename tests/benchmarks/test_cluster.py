"""Workers that join a Dask cluster late, against the same workers there from the start."""

import logging
import os
import time
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import pytest

from harness import run_study
from procedures import Interval
from processes import IID

distributed = pytest.importorskip("distributed")

THREADS, DELAY, REPLICATIONS = 16, 5, 1600


class Waiting:
    """Sleeps, so that sixteen threads do not need sixteen cores."""

    def __call__(self, source, request):
        time.sleep(0.2)
        value = source.first(1)[0]
        return Interval(value, value - 2, value + 2)


@pytest.mark.filterwarnings("ignore:waiting for workers")
def test_late_workers(benchmark, figure):
    def seconds(delay):
        """From the moment that the workers are there and the study has been started."""
        with (
            # Dask leaves MALLOC_TRIM_THRESHOLD_ set, which would slow later benchmarks' processes.
            mock.patch.dict(os.environ),
            distributed.LocalCluster(
                n_workers=0,
                threads_per_worker=THREADS,
                host="127.0.0.1",
                dashboard_address=None,
                scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
                silence_logs=logging.CRITICAL,
            ) as cluster,
            ThreadPoolExecutor() as beside,
        ):

            def start():
                options = {"replications": REPLICATIONS, "backend": cluster}
                return beside.submit(run_study, IID(), Waiting(), **options)

            run = start() if delay else None
            time.sleep(delay)
            cluster.scale(1)
            cluster.wait_for_workers(1)
            joined = time.perf_counter()
            assert (run or start()).result().summary["failed"].sum() == 0
            return time.perf_counter() - joined

    punctual, late = benchmark.pedantic(lambda: (seconds(0), seconds(DELAY)))
    figure(f"{THREADS} threads joining {DELAY} s late: {late:.1f} s, against {punctual:.1f} s")
    assert late < 1.2 * punctual
