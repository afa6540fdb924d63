"""Against a real scheduler and workers on 127.0.0.1, which cannot see the user's files."""

import json
import socket
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest
from pandas.testing import assert_frame_equal

from harness import load, run_study

pytest.importorskip("distributed")

COMMAND = (
    "+process.normal._target_=mine.Normal",
    "+procedure.watched._target_=mine.Watched",
    "replications=150",
    "output=out",
    "report=false",
    "backend=dask",
)
PRIVATE = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")


def assert_like_a_local_run(mine):
    local = run_study(mine.Normal(), mine.Watched(), replications=150, jobs=1).replications
    assert_frame_equal(load("out").replications.drop(columns="cell"), local.drop(columns="cell"))


def test_a_real_cluster_gives_the_local_rows_though_workers_are_killed(
    spawn, wait_for, mine, cli, monkeypatch
):
    remote = Path("remote").resolve()
    remote.mkdir()
    (remote / "slow").touch()
    quiet = {"cwd": remote, "stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
    card = remote / "scheduler.json"
    spawn("-m", "dask", "scheduler", *PRIVATE, "--port", "0", "--scheduler-file", card, **quiet)
    wait_for(lambda: card.exists() and card.read_text().rstrip().endswith("}"))
    address = json.loads(card.read_text())["address"]
    worker = ("-m", "dask", "worker", address, *PRIVATE, "--nthreads", "1", "--no-nanny")
    workers = [spawn(*worker, **quiet) for _ in range(2)]
    command = (*COMMAND, f"backend.address={address}")
    log = remote / "calls"

    def kill_when_busy(victim, busy):
        wait_for(lambda: log.exists() and len(set(log.read_text().split())) == busy)
        victim.kill()
        done = len(log.read_text().split())
        if busy == 2:
            (remote / "slow").unlink()
        return done

    with ThreadPoolExecutor() as beside:
        killing = beside.submit(kill_when_busy, workers[0], 2)
        assert cli(*command).status == 0
        assert killing.result() < 150
        assert not Path("calls").exists()
        assert_like_a_local_run(mine)

        # With the last worker gone too, the run stops instead of waiting for ever.
        monkeypatch.setattr("harness.engine.dask_pool._WORKER_WAIT_SECONDS", 1)
        log.unlink()
        (remote / "slow").touch()
        beside.submit(kill_when_busy, workers[1], 1)
        outcome = cli(*command, "replications=1000")
        assert outcome.status == 1
        assert "no workers" in outcome.err


def test_a_local_cluster_records_a_replication_that_kills_workers(cli, mine):
    import dask

    starts = run_study(mine.Normal(), mine.ZInterval(n=1), replications=6, jobs=1).replications
    limit = starts["estimate"].nlargest(2).mean()
    fragile = f"+procedure.bad={{_target_:mine.Fragile,fatal:true,limit:{limit}}}"
    with dask.config.set({"distributed.scheduler.allowed-failures": 0}):
        assert cli(*COMMAND, fragile, "replications=6", "jobs=1").status == 0
    statuses = load("out").replications["status"]
    assert statuses.value_counts().to_dict() == {"ok": 11, "crashed": 1}


def test_an_unreachable_scheduler_is_a_clear_error(cli, monkeypatch):
    monkeypatch.setattr("harness.engine.dask_pool._CONNECT_SECONDS", 0.3)
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))
        outcome = cli(*COMMAND, f"backend.address=tcp://127.0.0.1:{reserved.getsockname()[1]}")
    assert outcome.status == 1
    assert "cannot reach a Dask scheduler" in outcome.err


def test_a_missing_extra_is_a_clear_error(cli, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    outcome = cli(*COMMAND)
    assert outcome.status == 2
    assert "dask extra" in outcome.err
