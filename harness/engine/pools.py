"""Where tasks run: in this process, or in local worker processes."""

from abc import ABC, abstractmethod
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait

from harness.engine.parcels import Parcel
from harness.engine.supervision import WorkerProcess, hire, release
from harness.engine.work import Done, Task, Workload, perform

POLL_SECONDS = 0.5


class Pool(ABC):
    workers = 1
    """How many tasks can run at once."""

    @property
    def depth(self) -> int:
        """How many tasks to keep handed out."""
        return self.workers

    @abstractmethod
    def submit(self, task: Task) -> None: ...

    @abstractmethod
    def collect(self) -> list[Done]:
        """The tasks that have ended since the last call, perhaps none, after a short wait."""

    def close(self) -> None:  # noqa: B027
        """Abandon the tasks that are out."""


class InProcess(Pool):
    def __init__(self, workloads: list[Workload]) -> None:
        self._workloads = workloads

    def submit(self, task: Task) -> None:
        self._task = task

    def collect(self) -> list[Done]:
        return [perform(self._workloads[self._task.workload], self._task)]


class LocalWorkers(Pool):
    def __init__(self, parcels: list[Parcel], workers: int) -> None:
        self.workers = workers
        self._parcels = parcels
        self._threads = ThreadPoolExecutor(workers)
        self._busy: dict[Future[Done], WorkerProcess] = {}
        self._hired: set[WorkerProcess] = set()

    def submit(self, task: Task) -> None:
        parcel = self._parcels[task.workload]
        self._hired.add(worker := hire(parcel))
        self._busy[self._threads.submit(worker.run, parcel, task)] = worker

    def collect(self) -> list[Done]:
        ended = wait(self._busy, POLL_SECONDS, FIRST_COMPLETED).done
        results = [future.result() for future in ended]
        for future in ended:
            self._hired.remove(worker := self._busy.pop(future))
            release(worker)
        return results

    def close(self) -> None:
        for worker in self._hired:
            worker.kill()
        self._threads.shutdown()
        for worker in self._hired:
            worker.close()
