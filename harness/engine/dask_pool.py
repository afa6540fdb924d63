"""Runs tasks on a Dask cluster. Workers need the harness installed, but no shared disk."""

import json
import logging
import math
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, CancelledError, Future, wait
from contextlib import ExitStack, contextmanager, suppress
from copy import copy
from dataclasses import replace
from pathlib import Path
from typing import Any

from distributed import Client, KilledWorker, LocalCluster, get_worker
from distributed import Future as DaskFuture

from harness.engine.capacity import MemoryBudget
from harness.engine.packing import PackedWorkload
from harness.engine.schedule import Schedule
from harness.engine.supervision import perform_in_worker, perform_supervised
from harness.engine.tasks import LOST, Task, TaskResult
from harness.engine.worker_lifetime import starting_workers
from harness.errors import JobError, UsageError
from harness.studies.options import Backend
from procedures.python_warnings import collected_warnings

_POLL_SECONDS = 0.5
_CONNECT_SECONDS = 5
_QUIET_SECONDS = 2
# Tasks are cut for a cluster at least this large, since more workers may yet join.
_FEWEST_WORKERS = 32
# An adaptive cluster asks for a worker for each five seconds of work that is waiting.
_TASKS_PER_WORKER = 8
# Dask's HTTP server would otherwise listen on every interface, even with no dashboard.
_LOCAL_CLUSTER: dict[str, Any] = {
    "threads_per_worker": 1,
    "host": "127.0.0.1",
    "dashboard_address": None,
    "scheduler_kwargs": {"dashboard": False, "dashboard_address": "127.0.0.1:0"},
    "memory_limit": 0,
    "silence_logs": logging.CRITICAL,
}
_RESUME = "The rows so far are saved; run the same command to go on."
_DISCONNECTED = f"the connection to the Dask scheduler was lost. {_RESUME}"


class DaskPool:
    """Used in place of joblib's Dask back end, which fails if there are no workers yet."""

    def __init__(
        self,
        packed: list[PackedWorkload],
        backend: Backend,
        jobs: int,
        budget: MemoryBudget | None,
        note: Callable[[str], None],
    ) -> None:
        self._packed, self._budget = packed, budget
        self._sent: dict[int, DaskFuture] = {}
        self._running: dict[Future[TaskResult], Task] = {}
        self._any_died = False
        self._wait_limit = _WaitLimit(backend.wait, note)
        self._opened = time.monotonic()
        self._counted = -math.inf
        self._workers = _FEWEST_WORKERS
        with ExitStack() as resources:
            # Dask logs a traceback for every trouble that we report in one line.
            for log in map(logging.getLogger, ("distributed", "distributed.client", "tornado")):
                resources.callback(log.setLevel, log.level)
                log.setLevel(logging.CRITICAL + 1)
            self._client = self._connect(backend, jobs, resources)
            self._executor = self._client.get_executor(pure=False)
            self._resources = resources.pop_all()

    def run(self, schedule: Schedule) -> Generator[list[TaskResult], None, None]:
        self._wait_limit.reset()
        ended: list[TaskResult] = []
        while True:
            limit = self._budget.limit if self._budget else math.inf
            limit = min(limit, _TASKS_PER_WORKER * self._workers)
            while schedule.pending and len(self._running) < limit:
                self._submit(schedule.take(self._workers))
            yield ended  # after submitting, so that workers stay busy while rows are saved
            if not self._running:
                return
            ended = self._collect()
            for result in ended:
                schedule.finish(result)

    def _submit(self, task: Task) -> None:
        # Once a Dask worker has died, every task runs in a supervised child.
        task = replace(task, watched=task.watched or self._any_died)
        sent, number = self._sent, task.workload
        # A workload is sent once, as a task, since `scatter` fails while there are no workers.
        if number not in sent or sent[number].status == "error":
            with _scheduler_errors(), collected_warnings():  # Dask's advice to scatter a large one
                sent[number] = self._client.submit(copy, self._packed[number], pure=False)
        with _scheduler_errors():
            self._running[self._executor.submit(_replicate, sent[number], task)] = task

    def _collect(self) -> list[TaskResult]:
        # With this many tasks queued no worker will idle, so wait and save more rows at once.
        if len(self._running) > _TASKS_PER_WORKER * self._workers / 2:
            time.sleep(min(_POLL_SECONDS, (time.monotonic() - self._opened) / 50))
        ended = wait(self._running, _POLL_SECONDS, FIRST_COMPLETED).done
        if ended:
            self._wait_limit.reset()
        if time.monotonic() - self._counted >= _POLL_SECONDS:
            self._count_workers()
        return [self._outcome(future, self._running.pop(future)) for future in ended]

    def close(self) -> None:
        with self._resources, suppress(Exception):  # the scheduler may be gone
            self._sent.clear()
            self._executor.shutdown(wait=False)

    def _connect(self, backend: Backend, jobs: int, resources: ExitStack) -> Client:
        where, file = backend.address, backend.scheduler_file
        if isinstance(where, Client):
            return where
        if not backend.is_elsewhere:
            with starting_workers():
                where = resources.enter_context(LocalCluster(n_workers=jobs, **_LOCAL_CLUSTER))
        while file and not (where := _address_in(file)):
            self._wait_limit.wait_for(f"the scheduler file {file}")
            time.sleep(_POLL_SECONDS / 5)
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

    def _count_workers(self) -> None:
        with _scheduler_errors():
            threads = sum(self._client.nthreads().values())
            listed = self._client.scheduler_info()["workers"].values()
        self._counted = time.monotonic()
        self._workers = max(threads, _FEWEST_WORKERS)
        if not threads:
            self._wait_limit.wait_for("workers to join the Dask cluster")
        elif {worker.get("status") for worker in listed} == {"paused"}:
            self._wait_limit.wait_for("Dask workers that have paused for lack of memory")
        else:
            self._wait_limit.reset()

    def _outcome(self, future: Future[TaskResult], task: Task) -> TaskResult:
        try:
            return future.result()
        except KilledWorker:
            self._any_died = True
            why = "its Dask worker died each time that it ran, as happens when memory runs out"
            lost = range(task.size if task.watched else 0)
            return TaskResult(task, [task.failed_row(n, LOST, why) for n in lost], None)
        except JobError:
            raise
        except (CancelledError, OSError) as error:
            raise JobError(_DISCONNECTED) from error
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


def _replicate(packed: PackedWorkload, task: Task) -> TaskResult:
    """A user's code gets a child process, since Dask itself draws from `random` at any time."""
    perform = perform_supervised if packed.code.session else perform_in_worker
    return perform(packed, task, get_worker().memory_manager.memory_limit)


class _WaitLimit:
    """Says what is being waited for, and gives up after `limit` seconds."""

    def __init__(self, limit: float | None, note: Callable[[str], None]) -> None:
        self._limit = limit or math.inf
        self._note = note
        self.reset()

    def reset(self) -> None:
        self._since, self._has_noted = time.monotonic(), False

    def wait_for(self, what: str) -> None:
        waited = time.monotonic() - self._since
        if waited > _QUIET_SECONDS and not self._has_noted:
            self._has_noted = True
            until = f", for up to backend.wait={self._limit:g} s" if self._limit < math.inf else ""
            self._note(f"waiting for {what}{until}.")
        if waited > self._limit:
            raise JobError(
                f"gave up waiting for {what} after backend.wait={self._limit:g} s. {_RESUME}"
            )


@contextmanager
def _scheduler_errors() -> Iterator[None]:
    """A client without its scheduler raises errors of many kinds, plain `Exception` among them."""
    try:
        yield
    except Exception as error:
        raise JobError(_DISCONNECTED) from error
