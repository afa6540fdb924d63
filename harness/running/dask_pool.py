"""Runs tasks on a Dask cluster. Workers need the harness installed, but no shared disk."""

import logging
import sys
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import CancelledError, Future
from contextlib import ExitStack, contextmanager
from typing import Any

import cloudpickle
from distributed import Client, KilledWorker, LocalCluster
from joblib import parallel_config
from joblib._dask import DaskDistributedBackend

from harness.errors import JobError
from harness.fingerprint import SHIPPED, is_installed, source_file
from harness.running.pools import Pool, WorkerDied, pack, through_joblib
from harness.running.work import Done, Parcel, Task, Workload, perform_parcel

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
        self._parcels = _pack_with_plug_ins(workloads, files)
        with ExitStack() as resources:
            cluster = address or resources.enter_context(_local_cluster(jobs))
            self._client = resources.enter_context(_connect(cluster))
            try:
                self._client.wait_for_workers(1, timeout=_WORKER_WAIT_SECONDS)
            except TimeoutError:
                raise JobError(
                    f"the scheduler at {address} has no workers. Start some with `dask worker`."
                ) from None
            self._resources = resources.pop_all()
        self.workers = max(2, sum(self._client.nthreads().values()))

    def stream(self, tasks: Iterator[Task]) -> Generator[Done, None, None]:
        with _translated(), parallel_config(_Backend(client=self._client)):
            yield from through_joblib(self._parcels, tasks, 2 * self.workers)

    def alone(self, task: Task) -> Done:
        with _translated():
            parcel = self._parcels[task.workload]
            done: Done = self._client.submit(perform_parcel, parcel, task, pure=False).result()
        return done

    def close(self) -> None:
        self._resources.close()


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


@contextmanager
def _translated() -> Iterator[None]:
    try:
        yield
    except KilledWorker as error:
        raise WorkerDied from error
    except (CancelledError, OSError) as error:
        raise JobError("the connection to the Dask scheduler was lost") from error


def _pack_with_plug_ins(workloads: list[Workload], files: dict[str, str]) -> list[Parcel]:
    """A user's own modules travel with the task. Ours must be the same on the workers."""
    plug_ins = [
        sys.modules[name]
        for name in files
        if name in sys.modules
        and name.partition(".")[0] not in (*SHIPPED, "__main__")
        and (path := source_file(name))
        and not is_installed(path)
    ]
    shipped = {name: files[name] for name in files if name.partition(".")[0] in SHIPPED}
    with ExitStack() as registered:
        for module in plug_ins:
            cloudpickle.register_pickle_by_value(module)
            registered.callback(cloudpickle.unregister_pickle_by_value, module)
        return pack(workloads, shipped)
