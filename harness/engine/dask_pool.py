"""Runs tasks on a Dask cluster. Workers need the harness installed, but no shared disk."""

import logging
import threading
import time
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import ExitStack, contextmanager, suppress
from typing import Any

from distributed import Client, KilledWorker, LocalCluster
from distributed import Future as DaskFuture
from joblib import parallel_config
from joblib._dask import DaskDistributedBackend

from harness.engine.interrupts import starting_workers
from harness.engine.pools import Pool, WorkerDied, pack, through_joblib
from harness.engine.work import Done, Task, Workload, perform_parcel
from harness.errors import JobError

_CONNECT_SECONDS = 5
_WORKER_WAIT_SECONDS = 60


class _Backend(DaskDistributedBackend):
    def effective_n_jobs(self, n_jobs: int) -> int:
        return max(2, n_jobs)  # at 1, joblib would run the tasks here instead

    def submit(self, func: Any, callback: Callable[[Any], None]) -> Any:
        # joblib is not told when the scheduler gives up on a task, and would wait for ever.
        def report_failure(future: Future[Any]) -> None:
            if error := future.exception():
                callback(error)

        future = super().submit(func, callback)
        future.add_done_callback(report_failure)
        return future


class DaskWorkers(Pool):
    def __init__(
        self, workloads: list[Workload], files: dict[str, str], address: str | None, jobs: int
    ) -> None:
        self._parcels = pack(workloads, files)
        self._closed = threading.Event()
        self._trouble = "the connection to the Dask scheduler was lost"
        with ExitStack() as resources:
            resources.enter_context(_quiet_logs())
            with starting_workers():
                cluster = address or resources.enter_context(_local_cluster(jobs))
                self._client = resources.enter_context(_connect(cluster))
            try:
                self._client.wait_for_workers(1, timeout=_WORKER_WAIT_SECONDS)
            except TimeoutError:
                raise JobError(
                    f"the scheduler at {address} has no workers. Start some with `dask worker`."
                ) from None
            self.workers = max(2, sum(self._client.nthreads().values()))
            self._resources = resources.pop_all()
        threading.Thread(target=self._watch_workers, daemon=True).start()

    def stream(self, tasks: Iterator[Task]) -> Generator[Done, None, None]:
        with self._translated(), parallel_config(_Backend(client=self._client)):
            yield from through_joblib(self._parcels, tasks, 2 * self.workers)

    def alone(self, task: Task) -> Done:
        with self._translated():
            parcel = self._parcels[task.workload]
            done: Done = self._client.submit(perform_parcel, parcel, task, pure=False).result()
        return done

    def close(self) -> None:
        self._closed.set()
        self._resources.close()

    def _watch_workers(self) -> None:
        """The scheduler would keep our tasks for ever, waiting for a worker."""
        last_seen = time.monotonic()
        with suppress(Exception):  # a lost scheduler is reported where the results are awaited
            while not self._closed.wait(0.5):
                if self._client.nthreads():
                    last_seen = time.monotonic()
                elif time.monotonic() - last_seen > _WORKER_WAIT_SECONDS:
                    self._trouble = f"the cluster has had no workers for {_WORKER_WAIT_SECONDS} s"
                    self._client.cancel(
                        [DaskFuture(k, self._client) for k in [*self._client.futures]]
                    )

    @contextmanager
    def _translated(self) -> Iterator[None]:
        try:
            yield
        except KilledWorker as error:
            raise WorkerDied from error
        except (CancelledError, OSError) as error:
            raise JobError(
                f"{self._trouble}. The rows so far are saved; run the same command to go on."
            ) from error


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


def _local_cluster(jobs: int) -> LocalCluster:
    # Dask's HTTP server would otherwise listen on every interface, even with no dashboard.
    return LocalCluster(
        n_workers=jobs,
        threads_per_worker=1,
        processes=True,
        host="127.0.0.1",
        dashboard_address=None,
        scheduler_kwargs={"dashboard": False, "dashboard_address": "127.0.0.1:0"},
        memory_limit=0,
        silence_logs=logging.CRITICAL,
    )


def _connect(cluster: Any) -> Client:
    try:
        return Client(cluster, timeout=_CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise JobError(
            f"cannot reach a Dask scheduler at {cluster} ({error}). Check backend.address, "
            "or leave it out to start a cluster on this machine."
        ) from error
