"""Runs tasks on a Dask cluster. Workers need the harness installed, but no shared disk."""

import json
import logging
import math
import os
import time
import warnings
from collections.abc import Callable, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import replace
from multiprocessing import resource_tracker
from pathlib import Path
from typing import Any

from distributed import Client, KilledWorker, LocalCluster, get_worker

from harness.engine.interrupts import starting_workers
from harness.engine.parcels import Parcel, unpack
from harness.engine.pools import POLL_SECONDS, Pool
from harness.engine.supervision import hire, release
from harness.engine.work import LOST, Done, Task
from harness.errors import JobError, UsageError
from harness.studies.options import Backend

_CONNECT_SECONDS = 5
_QUIET_SECONDS = 2
# Tasks are cut for a cluster at least this large, since more workers may yet join.
_FEWEST_WORKERS = 32
# An adaptive cluster asks for a worker for each five seconds of work that is waiting.
_TASKS_PER_WORKER = 8
_RESUME = "The rows so far are saved; run the same command to go on."


class DaskWorkers(Pool):
    def __init__(
        self, parcels: list[Parcel], backend: Backend, jobs: int, note: Callable[[str], None]
    ) -> None:
        self._parcels = parcels
        self._sent: dict[int, Any] = {}
        self._out: dict[Future[Done], Task] = {}
        self._any_died = False
        self._patience = _Patience(backend.wait, note)
        self._opened = time.monotonic()
        self._counted = -math.inf
        self.workers = _FEWEST_WORKERS
        with ExitStack() as resources:
            resources.enter_context(_quiet_logs())
            self._client = self._connect(backend, jobs, resources)
            self._executor = self._client.get_executor(pure=False)
            self._resources = resources.pop_all()

    @property
    def depth(self) -> int:
        return _TASKS_PER_WORKER * self.workers

    def submit(self, task: Task) -> None:
        # After one death, every task is kept from taking its Dask worker with it.
        task = replace(task, watched=task.watched or self._any_died)
        with _needing_the_scheduler():
            self._out[self._executor.submit(_replicate, self._parcel(task.workload), task)] = task

    def collect(self) -> list[Done]:
        if len(self._out) > self.depth / 2:  # no worker will idle, so save in fewer, larger files
            time.sleep(min(POLL_SECONDS, (time.monotonic() - self._opened) / 50))
        ended = wait(self._out, POLL_SECONDS, FIRST_COMPLETED).done
        if ended:
            self._patience.reset()
        if time.monotonic() - self._counted >= POLL_SECONDS:
            self._count_workers()
        return [self._outcome(future, self._out.pop(future)) for future in ended]

    def close(self) -> None:
        with self._resources, suppress(Exception):  # the scheduler may be gone
            self._sent.clear()
            self._executor.shutdown(wait=False)

    def _connect(self, backend: Backend, jobs: int, resources: ExitStack) -> Client:
        where, file = backend.address, backend.scheduler_file
        if isinstance(where, Client):
            return where
        if not backend.is_elsewhere:
            where = _local_cluster(jobs, resources)
        while file and not (where := _address_in(file)):
            self._patience.wait_for(f"the scheduler file {file}")
            time.sleep(POLL_SECONDS / 5)
        self._patience.reset()
        try:
            client = Client(where, timeout=_CONNECT_SECONDS, set_as_default=False)
        except (OSError, ValueError, RuntimeError) as error:
            key = "scheduler_file" if file else "address"
            raise JobError(
                f"cannot reach a Dask scheduler at {where} ({error}). Check backend.{key}, "
                "or leave it out to start a cluster on this machine."
            ) from error
        resources.callback(client.close)
        return client

    def _parcel(self, workload: int) -> Any:
        """Sent once, as a task's result: unlike scattered data, that needs no worker to exist."""
        if workload not in self._sent or self._sent[workload].status == "error":
            with warnings.catch_warnings(action="ignore"):  # Dask's advice to scatter a large one
                self._sent[workload] = self._client.submit(
                    _hold, self._parcels[workload], pure=False
                )
        return self._sent[workload]

    def _count_workers(self) -> None:
        with _needing_the_scheduler():
            threads = sum(self._client.nthreads().values())
            listed = self._client.scheduler_info()["workers"].values()
        self._counted = time.monotonic()
        self.workers = max(threads, _FEWEST_WORKERS)
        if not threads:
            self._patience.wait_for("workers to join the Dask cluster")
        elif {worker.get("status") for worker in listed} == {"paused"}:
            self._patience.wait_for("Dask workers that have paused for lack of memory")
        else:
            self._patience.reset()

    def _outcome(self, future: Future[Done], task: Task) -> Done:
        try:
            return future.result()
        except KilledWorker:
            self._any_died = True
            why = "its Dask worker died each time that it ran, as happens when memory runs out"
            lost = range(task.size if task.watched else 0)
            return Done(task, [task.failed_row(n, LOST, why) for n in lost], math.nan)
        except JobError:
            raise
        except (CancelledError, OSError) as error:
            raise _disconnected() from error
        except Exception as error:
            raise JobError(
                f"the cluster could not run a task ({type(error).__name__}: {error}). Install "
                "this version of the harness for the scheduler and for every worker."
            ) from error


def _address_in(file: Path) -> str | None:
    """None until the scheduler has written its file."""
    try:
        content = file.read_bytes()
        return str(json.loads(content)["address"]) if content else None
    except FileNotFoundError:
        return None
    except (OSError, ValueError, KeyError, TypeError) as error:
        raise UsageError(
            f"{file} gives no scheduler's address ({type(error).__name__}: {error}). "
            "Name the file that `dask scheduler --scheduler-file` writes."
        ) from error


def _hold(parcel: Parcel) -> Parcel:
    return parcel


def _replicate(parcel: Parcel, task: Task) -> Done:
    """Runs on a Dask worker, which cannot see its own death or stop one of its own threads."""
    if not task.watched and parcel.time_limit is None:
        rows = unpack(parcel, task)
        start = time.perf_counter()
        return Done(task, list(rows), time.perf_counter() - start)
    child = hire(parcel)
    try:
        return child.run(parcel, task, get_worker().memory_manager.memory_limit)
    finally:
        release(child)


class _Patience:
    """Says what is being waited for, and gives up after `limit` seconds."""

    def __init__(self, limit: float | None, note: Callable[[str], None]) -> None:
        self._limit = limit or math.inf
        self._note = note
        self.reset()

    def reset(self) -> None:
        self._since, self._said = time.monotonic(), False

    def wait_for(self, what: str) -> None:
        waited = time.monotonic() - self._since
        if waited > self._limit:
            raise JobError(
                f"gave up waiting for {what} after backend.wait={self._limit:g} s. {_RESUME}"
            )
        if waited > _QUIET_SECONDS and not self._said:
            self._said = True
            until = f", for up to backend.wait={self._limit:g} s" if self._limit < math.inf else ""
            self._note(f"waiting for {what}{until}.")


def _disconnected() -> JobError:
    return JobError(f"the connection to the Dask scheduler was lost. {_RESUME}")


@contextmanager
def _needing_the_scheduler() -> Iterator[None]:
    """A client without its scheduler raises errors of many kinds, plain `Exception` among them."""
    try:
        yield
    except Exception as error:
        raise _disconnected() from error


@contextmanager
def _quiet_logs() -> Iterator[None]:
    """Dask logs a traceback for every trouble that we report in one line."""
    logs = [logging.getLogger(name) for name in ("distributed", "distributed.client", "tornado")]
    levels = [log.level for log in logs]
    for log in logs:
        log.setLevel(logging.CRITICAL + 1)
    try:
        yield
    finally:
        for log, level in zip(logs, levels, strict=True):
            log.setLevel(level)


def _local_cluster(jobs: int, resources: ExitStack) -> LocalCluster:
    if os.name == "posix":
        resource_tracker.ensure_running()  # starting it later would unblock Ctrl-C
    with starting_workers():
        # Dask's HTTP server would otherwise listen on every interface, even with no dashboard.
        cluster = LocalCluster(
            n_workers=jobs,
            threads_per_worker=1,
            processes=True,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
            memory_limit=0,
            silence_logs=logging.CRITICAL,
        )
        return resources.enter_context(cluster)
