"""joblib's own workers, and the back ends that a caller chooses."""

import os
import sys
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

import pytest
from joblib import Parallel, ParallelBackendBase, delayed, parallel_config
from pandas.testing import assert_frame_equal

from harness import JobError, run_study
from harness.api.execution import Observer, compute_rows
from harness.config.plan import plan_from_config
from harness.engine.session import session

IMPORTS_LATE = """
import os, sys
from pathlib import Path
from procedures import Interval

CENTRE = 1

def procedure(source, request):
    import helper
    print("a word from the procedure")
    Path(f"worker-{os.getpid()}").write_text(" ".join(sys.orig_argv))
    return Interval(CENTRE + helper.OFFSET, 0, 1000)
"""


def test_lokys_workers_serve_a_sessions_next_study_but_never_with_stale_code(mine, capfd):
    Path("late.py").write_text(IMPORTS_LATE)
    Path("helper.py").write_text("OFFSET = 10\n")
    late = import_module("late")
    workers = set()

    def estimates():
        rows = run_study(mine.Normal(), late.procedure, replications=8, jobs=2).replications
        workers.update(Path().glob("worker-*"))
        return set(rows["estimate"])

    try:
        with session():
            assert estimates() == {11}
            late.CENTRE = 2  # set at run time, as in a notebook
            assert estimates() == {12}
            assert len(workers) <= 2
            Path("helper.py").write_text("OFFSET = 200\n")
            assert estimates() == {202}
    finally:
        del sys.modules["late"]
    assert all("loky" in worker.read_text() for worker in workers)
    out, err = capfd.readouterr()
    assert (out, err.count("a word from the procedure")) == ("", 27)


class PlugIn(ParallelBackendBase):
    """Stands for another engine, with three workers. It loses the tasks numbered in `lost`."""

    def __init__(self, streams, lost=()):
        super().__init__()
        self.supports_retrieve_callback = streams
        self.lost, self.tasks, self.thread = lost, 0, ThreadPoolExecutor(1)

    def effective_n_jobs(self, n_jobs):
        return 3 if n_jobs == -1 else n_jobs

    def submit(self, function, callback):
        def die():
            raise BrokenExecutor("a worker is gone")

        self.tasks += 1
        future = self.thread.submit(die if self.tasks in self.lost else function)
        future.add_done_callback(callback)
        return future

    def retrieve_result(self, future, timeout=None):
        return future.result()

    retrieve_result_callback = retrieve_result


@pytest.mark.parametrize(("streams", "lost"), [(True, ()), (False, ()), (True, (2,))])
def test_a_chosen_back_end_computes_the_same_rows_even_if_it_loses_a_worker(
    risky, streams, lost, monkeypatch
):
    monkeypatch.setattr("harness.engine.supervision._first_session", {})
    with parallel_config(backend := PlugIn(streams, lost)):
        risky.run(jobs=None)
    assert backend.tasks > 2
    risky.assert_undisturbed()


def test_a_back_end_that_keeps_failing_is_a_clear_error(risky):
    broken = PlugIn(streams=True, lost=range(1000))
    with parallel_config(broken), pytest.raises(JobError, match="joblib could not run a task"):
        risky.run(jobs=None)


def test_chosen_threads_run_in_this_process(mine):
    with parallel_config("threading", n_jobs=2):
        rows = run_study(mine.Normal(), mine.Watched(), replications=20).replications
    assert set(Path("calls").read_text().split()) == {str(os.getpid())}
    assert_frame_equal(
        rows, run_study(mine.Normal(), mine.Watched(), replications=20, jobs=1).replications
    )


def test_a_study_inside_one_of_joblibs_workers_still_gets_processes(mine):
    study = delayed(run_study)(mine.Normal(), mine.Watched(), replications=1, jobs=2)
    Parallel(n_jobs=2, backend="threading")([study])
    assert int(Path("calls").read_text()) != os.getpid()


def test_some_replications_alone_are_those_of_the_whole_study(mine):
    nodes = {"process": {"p": {"_target_": "mine.Normal"}}}
    nodes["procedure"] = {"z": {"_target_": "mine.ZInterval"}}
    plan = plan_from_config(nodes | {"replications": 4, "jobs": 1})
    whole, part = (
        compute_rows(plan, some, Observer()).replications for some in (range(7), range(3, 7))
    )
    assert_frame_equal(part, whole[3:].reset_index(drop=True))
