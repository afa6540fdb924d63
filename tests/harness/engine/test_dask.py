"""Against real schedulers and workers on 127.0.0.1, which cannot see the user's files."""

import json
import logging
import os
import re
import socket
import subprocess
import sys
import time
import warnings
from concurrent.futures import ThreadPoolExecutor
from importlib import import_module
from pathlib import Path

import pytest

from harness import JobError, UsageError, assert_no_regression, load, run_study
from harness.api.execution import Observer, compute_rows
from harness.api.study import plan_study
from harness.engine.session import Session, session

distributed = pytest.importorskip("distributed")

PRIVATE = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
QUIET = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}


class Warner(Observer):
    def note(self, text):
        warnings.warn(text, stacklevel=1)


@pytest.fixture(scope="module")
def dasks_clock():
    """On Windows, Dask waits for ever for five equal times in a row, which Wine never gives."""
    if distributed.metrics.time is not time.time:
        assert len({time.time() for _ in range(1000)}) < 200, "Dask would hang on this clock"


@pytest.mark.usefixtures("dasks_clock")
def test_a_cluster_that_starts_late_grows_shrinks_and_goes(
    risky, hazards, spawn, wait_for, cli, monkeypatch
):
    monkeypatch.setattr("harness.engine.dask_pool._QUIET_SECONDS", 0)
    monkeypatch.setattr("harness.engine.dask_pool._CONNECT_SECONDS", 3)
    remote = Path("remote").resolve()
    remote.mkdir()
    card = remote / "scheduler.json"
    on_cluster = ("backend=dask", f"backend.scheduler_file={card}")

    def start(program, *arguments):
        arguments = (*PRIVATE, "--scheduler-file", card, *arguments)
        return spawn("-m", "dask", program, *arguments, cwd=remote, **QUIET)

    def inside():
        return len(list(remote.glob("inside-*")))

    outcome = cli(*risky.command, *on_cluster, "backend.wait=0.2")
    assert outcome.status == 1
    assert re.search("scheduler file.*backend.wait", outcome.err)

    scheduler = start("scheduler", "--port", "0")
    wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    outcome = cli(*risky.command, *on_cluster, "backend.wait=1")
    assert outcome.status == 1
    assert re.search(r"note: .*workers.*\n.*workers.*backend.wait", outcome.err)

    shared = Session()  # in another, each of the workers' threads would start a new child

    def gathering(crowd):
        backend = {"name": "dask", "address": json.loads(card.read_text())["address"]}
        plan = plan_study(hazards.Uniform(), hazards.Gathering(crowd), {"backend": backend})
        with session(shared):
            return compute_rows(plan, range(60), Warner())

    with (
        ThreadPoolExecutor() as beside,
        pytest.warns(UserWarning, match="waiting") as notes,
    ):
        # The study ends only if all 9 threads of the late worker are busy at once.
        run = beside.submit(gathering, 10)
        wait_for(lambda: any("waiting" in str(note.message) for note in notes))
        first = start("worker", "--nthreads", "1", "--no-nanny")
        wait_for(inside)
        start("worker", "--nthreads", "9", "--no-nanny")
        assert run.result().replications["status"].tolist() == ["ok"] * 60
        assert not list(Path().glob("inside-*"))

        # The work of a worker that is killed goes to the others.
        for path in remote.glob("inside-*"):
            path.unlink()
        run = beside.submit(gathering, 11)
        wait_for(lambda: inside() == 10)
        first.kill()
        (remote / "inside-one-more").touch()
        rows = run.result().replications
        assert rows["estimate"][:12].tolist() == risky.undisturbed["estimate"][:12].tolist()
        assert rows["status"].tolist() == ["ok"] * 60

        assert cli(*risky.command, *on_cluster).status == 0
        risky.assert_undisturbed()

        for path in remote.glob("inside-*"):
            path.unlink()
        run = beside.submit(gathering, 99)
        wait_for(inside)
        scheduler.kill()
        with pytest.raises(JobError, match=r"scheduler.* lost"):
            run.result()

    assert load("out").config["backend"] == {"name": "dask"}
    assert_no_regression("out")


@pytest.fixture(scope="module")
def remote(tmp_path_factory):
    return tmp_path_factory.mktemp("remote")


@pytest.fixture(scope="module")
def cluster(dasks_clock, remote):
    """Adaptive, with no worker at first and then one of 500 MB, whose folder is `remote`."""
    import dask

    def move_in():
        os.chdir(remote)
        # It would otherwise have this process's path, and so the user's files.
        sys.path[:] = [entry for entry in sys.path if str(remote.parent) not in entry]
        sys.path.append(str(remote / "site-packages"))

    settings = {"distributed.scheduler.allowed-failures": 0}
    with (
        dask.config.set(settings),
        distributed.LocalCluster(
            n_workers=0,
            threads_per_worker=1,
            memory_limit="500MB",
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            silence_logs=logging.CRITICAL,
        ) as cluster,
    ):
        with distributed.Client(cluster, set_as_default=False) as client:
            client.register_worker_callbacks(move_in)
        cluster.adapt(minimum=0, maximum=1, interval="100ms", wait_count=10**6)
        yield cluster


@pytest.fixture
def client(cluster, remote):
    with distributed.Client(cluster, set_as_default=False) as client:
        yield client
    (remote / "hazard").unlink(missing_ok=True)


pytestmark = pytest.mark.filterwarnings("ignore:.*waiting")


def test_an_adaptive_cluster_starts_from_nothing_and_is_left_running(risky, cluster, client):
    risky.run(backend=cluster)
    risky.assert_undisturbed()
    assert load("out").config["backend"] in ("dask", {"name": "dask"})
    risky.run(backend=client, output="again")
    risky.assert_undisturbed("again")
    assert client.submit(abs, -1).result() == 1


def test_a_workers_library_must_have_the_runs_version(mine, install, client, remote, monkeypatch):
    monkeypatch.syspath_prepend(install(".", "2.0", offset=1015))

    def run():
        procedure = import_module("user").Offset()
        return run_study(mine.Normal(), procedure, replications=1, backend=client)

    with pytest.raises(JobError, match=r"no gadget.* 2\.0"):
        run()
    install(remote, "1.0", offset=15)
    with pytest.raises(JobError, match=r"gadget 1\.0.* 2\.0"):
        run()
    install(remote, "2.0", offset=1015)
    assert run().replications["estimate"][0] == 1015


def test_a_module_that_only_the_worker_lacks_is_no_result(mine, client, monkeypatch):
    Path("lazy.py").write_text("def procedure(source, request):\n    import helpers_of_mine\n")
    Path("helpers_of_mine.py").touch()
    monkeypatch.syspath_prepend(Path.cwd())
    with pytest.raises(JobError, match=r"worker.*helpers_of_mine"):
        run_study(mine.Normal(), import_module("lazy").procedure, replications=1, backend=client)


def test_workers_that_stay_paused_are_not_waited_for_in_silence(risky, client, wait_for):
    def set_pause_threshold(fraction, dask_worker):
        dask_worker.memory_manager.memory_pause_fraction = fraction

    risky.run(backend=client, output=None)
    client.run(set_pause_threshold, 0.01)
    try:
        wait_for(lambda: "'paused'" in str(dict(client.scheduler_info())))
        with pytest.raises(JobError, match="paused"):
            risky.run(backend={"name": "dask", "address": client, "wait": 0.3})
    finally:
        client.run(set_pause_threshold, 0.8)


@session()  # so that the runs share their supervised children
def test_a_starved_worker_gives_no_result_but_a_crash_or_a_loop_does(risky, client, remote):
    (remote / "hazard").write_text("hog")
    with pytest.raises(JobError, match=f"1 of 24 .*{risky.victim}: .*500 MB"):
        risky.run(backend=client)
    assert load("out").replications["status"].tolist() == ["ok"] * 23

    (remote / "hazard").write_text("segfault")
    risky.run(backend=client, time_limit=60)
    assert risky.failures() == [["risky", risky.victim, "crashed"]]

    (remote / "hazard").write_text("loop")
    risky.run(backend=client, retry=True, time_limit=1)
    assert risky.failures() == [["risky", risky.victim, "timed_out"]]

    risky.run(retry=True)
    risky.assert_undisturbed()


def test_with_no_address_a_cluster_starts_here(dasks_clock, risky, cli):
    assert cli(*risky.command, "backend=dask").status == 0
    risky.assert_undisturbed()


def test_an_unreachable_scheduler_is_a_clear_error(dasks_clock, risky, monkeypatch):
    monkeypatch.setattr("harness.engine.dask_pool._CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved, pytest.raises(JobError, match=r"backend.address"):
        reserved.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        risky.run(backend={"name": "dask", "address": address})


@pytest.mark.parametrize(
    ("backend", "words"),
    [
        ({"name": "local", "scheduler_file": "s.json"}, "backend=dask"),
        ({"name": "dask", "address": "tcp://127.0.0.1:1", "scheduler_file": "s.json"}, "both"),
        ({"name": "dask", "address": 8786}, "8786"),
        ({"name": "dask", "scheduler_file": "hazards.py"}, "hazards.py"),
        ({"name": "dask", "wait": 0}, "above 0"),
        ({"name": "dask", "wiat": 5}, "'wait'"),
    ],
)
def test_bad_cluster_settings_are_refused(risky, backend, words):
    with pytest.raises(UsageError, match=words):
        risky.run(backend=backend)


def test_a_missing_extra_is_a_clear_error(risky, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    with pytest.raises(UsageError, match="dask extra"):
        risky.run(backend="dask")
