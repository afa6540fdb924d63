"""joblib's own workers, and the back ends that a caller chooses."""

import os
import sys
import warnings
from concurrent.futures import BrokenExecutor, ThreadPoolExecutor
from importlib import import_module, invalidate_caches
from pathlib import Path

import pytest
from joblib import Parallel, ParallelBackendBase, delayed, parallel_config
from pandas.testing import assert_frame_equal

from harness import JobError, UsageError, run_study
from harness.api.execution import Observer, compute_rows
from harness.api.study import plan_study
from harness.config.plan import plan_from_config
from harness.engine.runner import Runner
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
    with parallel_config(broken), pytest.raises(JobError, match=r"joblib.*BrokenExecutor"):
        risky.run(jobs=None)


@pytest.mark.parametrize("choice", [{"backend": "threading"}, {"require": "sharedmem"}])
def test_chosen_threads_run_in_this_process_and_leave_its_warning_filters(mine, choice):
    before = list(warnings.filters), warnings.showwarning
    with parallel_config(n_jobs=2, **choice):
        rows = run_study(mine.Normal(), mine.Watched(), replications=20).replications
    assert set(Path("calls").read_text().split()) == {str(os.getpid())}
    assert (warnings.filters, warnings.showwarning) == before
    assert_frame_equal(
        rows, run_study(mine.Normal(), mine.Watched(), replications=20, jobs=1).replications
    )


SET_UP = """
import os
from pathlib import Path
from procedures import Interval

LEVEL, OFFSET = 0, 0

class Scale:
    factor = 1

def set_up(level):
    global LEVEL
    LEVEL += level
    with open(f"set-up-{os.getpid()}", "a") as log:
        log.write("once")

def procedure(source, request):
    threads = int(os.environ.get("OMP_NUM_THREADS", 0))
    estimate = LEVEL + OFFSET * Scale.factor * (source.first(1)[0] > 0)
    return Interval(estimate, 0, 1000, batch_count=threads)
"""


@pytest.fixture
def settings(mine):
    Path("settings.py").write_text(SET_UP)
    yield import_module("settings")
    del sys.modules["settings"]


@pytest.mark.parametrize("jobs", [1, 2])
def test_an_initializer_runs_once_in_every_worker_and_never_here(mine, settings, jobs):
    settings.OFFSET, settings.Scale.factor = 0.25, 2  # the initializer knows nothing of these
    chosen = {"initializer": settings.set_up, "initargs": (7,), "inner_max_num_threads": 3}
    with session(), parallel_config("loky", n_jobs=jobs, **chosen):
        rows = run_study(mine.Normal(), settings.procedure, replications=12).replications
        if jobs == 1:  # the session's next study must not run it again in the same worker
            run_study(mine.Normal(), mine.ZInterval(), replications=1)
    assert set(rows["estimate"]) == {7, 7.5}
    assert set(rows["batch_count"]) == {3}
    assert {path.read_text() for path in Path().glob("set-up-*")} == {"once"}
    assert settings.LEVEL == 0


def test_a_scripts_initializer_reaches_its_functions_and_the_check_of_stored_rows(mine):
    exec(SET_UP, script := {"__name__": "__main__"})

    def estimates(level, replications):
        options = {"replications": replications, "jobs": 1, "output": "out", "report": False}
        with parallel_config("multiprocessing", initializer=script["set_up"], initargs=(level,)):
            return set(
                run_study(mine.Normal(), script["procedure"], **options).replications.estimate
            )

    assert estimates(7, 1) == estimates(7, 2) == {7}
    assert not Path("out/earlier").exists()


def test_an_initializer_and_its_arguments_are_part_of_the_key(mine, settings):
    def key(**chosen):
        with parallel_config("loky", **chosen):
            return Runner(plan_study(mine.Normal(), mine.ZInterval(), {}), print).keys[0]

    one, same, other = (key(initializer=settings.set_up, initargs=(n,)) for n in (1, 1, 2))
    assert one == same
    assert len({one, other, key()}) == 3


def test_an_initializer_that_fails_stops_the_study(mine):
    with (
        parallel_config("loky", initializer=int, initargs=("seven",)),
        pytest.raises(JobError, match=r"initializer.*seven"),
    ):
        run_study(mine.Normal(), mine.ZInterval(), replications=1, jobs=1)


@pytest.mark.parametrize(
    ("backend", "name"),
    [("threading", "initializer"), ("loky", "initializer"), ("loky", "env"), ("loky", "timeout")],
)
def test_an_argument_that_cannot_be_honoured_is_refused(mine, backend, name):
    with parallel_config(backend, **{name: 5}), pytest.raises(UsageError, match=name):
        run_study(mine.Normal(), mine.Watched(), output="out")
    assert not Path("out").exists()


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


HOLDS_A_LOCK = """
import threading
from procedures import Interval

LOCK, CENTRE = threading.Lock(), 1

def procedure(source, request):
    with LOCK:
        return Interval(CENTRE, CENTRE - 1, CENTRE + 1)
"""


def test_workers_that_must_import_a_module_get_its_variables_as_they_are_now(mine):
    Path("locked.py").write_text(HOLDS_A_LOCK, encoding="utf-8")
    invalidate_caches()
    module = import_module("locked")
    with session():
        for module.CENTRE in (5, 1):  # a worker must not keep the first study's either
            rows = run_study(mine.Normal(), module.procedure, replications=4, jobs=2).replications
            assert set(rows["estimate"]) == {module.CENTRE}
