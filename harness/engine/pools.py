"""Where tasks run: in this process, or in local worker processes."""

import os
import signal
import sys
import threading
import time
import warnings
from abc import ABC, abstractmethod
from collections.abc import Generator, Iterator
from concurrent.futures import BrokenExecutor
from contextlib import ExitStack
from typing import Any

import cloudpickle
from joblib import Parallel, delayed, parallel_config
from joblib.externals.loky import ProcessPoolExecutor

from harness.engine.fingerprint.sources import SHIPPED, is_users, source_file
from harness.engine.interrupts import starting_workers
from harness.engine.work import Done, Parcel, Task, Workload, perform, perform_parcel
from harness.errors import UsageError

# One thread each, so that rows do not depend on the number of workers.
_THREAD_LIMITS = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "NUMBA_NUM_THREADS"), "1"
)


class WorkerDied(Exception):
    """A worker vanished. Any task that was out may be the cause."""


class Pool(ABC):
    workers = 1

    @abstractmethod
    def alone(self, task: Task) -> Done:
        """Run one task with no other beside it."""

    def stream(self, tasks: Iterator[Task]) -> Generator[Done, None, None]:
        """Run tasks, and yield each as it finishes."""
        return (self.alone(task) for task in tasks)

    def close(self) -> None:  # noqa: B027
        """Release the workers."""


class InProcess(Pool):
    def __init__(self, workloads: list[Workload]) -> None:
        self._workloads = workloads

    def alone(self, task: Task) -> Done:
        return perform(self._workloads[task.workload], task)


def pack(workloads: list[Workload], files: dict[str, str]) -> list[Parcel]:
    """The user's modules travel with the task, as they are in memory, unless they cannot be
    pickled. Whatever workers import for themselves must match the files that were read here."""
    plug_ins = [name for name in files if name in sys.modules and is_users(name)]
    shipped = {name: files[name] for name in files if name.partition(".")[0] in SHIPPED}
    if any(getattr(source_file(name), "suffix", "") != ".py" for name in plug_ins):
        return _parcels(workloads, files)  # compiled extensions can only be imported
    try:
        with ExitStack() as registered:
            for module in (sys.modules[name] for name in plug_ins):
                cloudpickle.register_pickle_by_value(module)
                registered.callback(cloudpickle.unregister_pickle_by_value, module)
            return _parcels(workloads, shipped)
    except UsageError:
        return _parcels(workloads, files)


def _parcels(workloads: list[Workload], files: dict[str, str]) -> list[Parcel]:
    try:
        return [Parcel(cloudpickle.dumps(workload), tuple(files.items())) for workload in workloads]
    except Exception as error:
        raise UsageError(
            f"the process or a procedure cannot be sent to workers ({error}). Keep only plain "
            "settings in it, and open files or start generators inside its methods."
        ) from error


def through_joblib(
    parcels: list[Parcel], tasks: Iterator[Task], workers: int
) -> Generator[Done, None, None]:
    parallel = Parallel(
        n_jobs=workers, return_as="generator_unordered", batch_size=1, pre_dispatch=workers
    )
    results = None
    try:
        with starting_workers():
            results = parallel(delayed(perform_parcel)(parcels[t.workload], t) for t in tasks)
        for done in results:  # noqa: UP028  (`yield from` would close it before the filter is set)
            yield done
    finally:
        with warnings.catch_warnings(action="ignore"):  # about the tasks that Ctrl-C cancels
            if results is not None:
                results.close()


class LocalWorkers(Pool):
    def __init__(self, workloads: list[Workload], files: dict[str, str], workers: int) -> None:
        self.workers = workers
        self._parcels = pack(workloads, files)
        self._single: ProcessPoolExecutor | None = None
        # joblib keeps idle workers while these are equal. Edited code needs fresh ones.
        self._startup: dict[str, Any] = {
            "initializer": _start_worker,
            "initargs": (os.getpid(), _code_epoch(files), tuple(sys.path)),
        }

    def stream(self, tasks: Iterator[Task]) -> Generator[Done, None, None]:
        if self.workers == 1:  # joblib would use this process, which a crash would then kill
            yield from super().stream(tasks)
            return
        self.close()
        try:
            with parallel_config("loky", inner_max_num_threads=1, **self._startup):
                yield from through_joblib(self._parcels, tasks, self.workers)
        except BrokenExecutor as error:
            raise WorkerDied from error

    def alone(self, task: Task) -> Done:
        if self._single is None:
            self._single = ProcessPoolExecutor(1, env=_THREAD_LIMITS, **self._startup)
        try:
            with starting_workers():
                future = self._single.submit(perform_parcel, self._parcels[task.workload], task)
            done: Done = future.result()
        except BrokenExecutor as error:
            self.close()
            raise WorkerDied from error
        return done

    def close(self) -> None:
        if self._single is not None:
            self._single.shutdown(kill_workers=True)
            self._single = None


_files_seen: dict[str, str] = {}
_edits_seen: list[str] = []


def _code_epoch(files: dict[str, str]) -> int:
    """A number that rises whenever a file differs from what an earlier run used."""
    _edits_seen.extend(name for name, now in files.items() if _files_seen.get(name, now) != now)
    _files_seen.update(files)
    return len(_edits_seen)


def _start_worker(parent: int, *_: object) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # where it could not be blocked

    def follow_parent() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    if os.getppid() == parent:  # not so behind Windows' launcher for virtual environments
        threading.Thread(target=follow_parent, daemon=True).start()
