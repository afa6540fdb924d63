"""Runs tasks through `joblib.Parallel`: on the back end that the caller chose, or else on loky."""

import os
import sys
import threading
from collections.abc import Callable, Generator, Iterator, Sequence
from contextlib import closing, nullcontext
from dataclasses import dataclass, replace
from itertools import islice

from joblib import Parallel, delayed, effective_n_jobs, parallel_config
from joblib.parallel import LokyBackend

from harness.engine.capacity import MemoryBudget
from harness.engine.joblib_config import JoblibConfig
from harness.engine.packing import PackedWorkload, RequiredCode, perform_packed
from harness.engine.schedule import Schedule
from harness.engine.supervision import abandon, perform_in_worker, perform_supervised
from harness.engine.tasks import Task, TaskResult, Workload
from harness.engine.work import perform
from harness.engine.worker_lifetime import (
    IDLE_SECONDS,
    WorkerState,
    prepare_worker,
    starting_workers,
)
from harness.errors import JobError
from procedures.python_warnings import collected_warnings

# joblib hands out two tasks for each worker, and takes up to one more in advance.
_TASKS_PER_WORKER = 2

Outputs = Generator[TaskResult, None, None]


@dataclass
class JoblibPool:
    """joblib cannot stop a task, say why a worker died, or run a single job out of this process.

    For those, joblib's threads each drive a supervised child.
    """

    workloads: Sequence[Workload]
    packed: list[PackedWorkload]
    """If this is empty, the tasks run in this process."""
    jobs: int
    budget: MemoryBudget | None
    config: JoblibConfig
    _any_died = False

    def _workers(self) -> int:
        return int(min(self.jobs, self.budget.limit)) if self.budget else self.jobs

    def run(self, schedule: Schedule) -> Generator[list[TaskResult], None, None]:
        while schedule.pending:
            yield from self._round(schedule)

    def close(self) -> None:
        """Idle workers are kept for the next study."""
        if self.packed:
            abandon(self.packed[0].code)

    def _round(self, schedule: Schedule) -> Generator[list[TaskResult], None, None]:
        """One call of `Parallel`. It ends early if a worker dies, or their number must change."""
        workers = self._workers()
        supervise = self._any_died or any(task.watched for task in schedule.retries)
        running: set[Task] = set()
        ended: list[TaskResult] = []
        lock, is_over = threading.Lock(), False

        def next_task() -> Task | None:  # joblib calls this from a thread of its own
            with lock:
                if is_over or not schedule.pending or self._workers() != workers:
                    return None
                running.add(task := schedule.take(workers))
            return replace(task, watched=True) if supervise and self.config.is_elsewhere else task

        outputs = self._until_a_death(self._outputs(iter(next_task, None), workers, supervise))
        with closing(outputs):
            for result in outputs:
                ended.append(result)
                with lock:
                    running.remove(result.task)
                    schedule.finish(result)
                # If joblib cannot be holding this many tasks, more have ended: save them together.
                if len(running) <= (_TASKS_PER_WORKER + 1) * workers:
                    yield ended
                    ended = []
        with lock:
            is_over = True
            for task in running:
                schedule.finish(TaskResult(task, [], None))
        yield ended

    def _until_a_death(self, outputs: Outputs) -> Outputs:
        """Back ends report a dead worker by different errors, so any first error counts as one."""
        try:
            yield from outputs
        except Exception as error:
            if not self.packed or isinstance(error, JobError):
                raise
            if self._any_died:
                raise JobError(
                    f"joblib could not run a task ({type(error).__name__}: {error}). The rows so "
                    "far are saved. Check that its back end works, and that every worker has the "
                    "harness."
                ) from error
            self._any_died = True

    def _outputs(self, tasks: Iterator[Task], workers: int, supervise: bool) -> Outputs:
        if not self.packed:
            calls = (delayed(perform)(self.workloads[task.workload], task) for task in tasks)
            return _results(calls, workers, backend="sequential" if workers == 1 else None)
        packed = self.packed
        function: Callable[[PackedWorkload, Task], TaskResult]
        options: dict[str, object]
        if self.config.is_elsewhere and workers > 1:
            function, options = perform_in_worker, {}
        elif supervise or packed[0].time_limit or not self._loky_can_start(workers):
            function, options = perform_supervised, {"backend": "threading"}
        else:
            function, options = perform_packed, _loky_options(self.config, packed[0].code)
        calls = (delayed(function)(packed[task.workload], task) for task in tasks)
        return _results(calls, workers, **options)

    def _loky_can_start(self, workers: int) -> bool:
        """loky starts no process for one job, inside a daemon, or without semaphores."""
        with collected_warnings(), parallel_config("loky"):
            return self.config.is_loky and effective_n_jobs(workers) > 1


_loky_workers: list[WorkerState] = []
"""The one generation of loky's workers that may be waiting for another study."""


def _loky_options(config: JoblibConfig, code: RequiredCode) -> dict[str, object]:
    if not any(state.accepts(code) for state in _loky_workers):
        _loky_workers[:] = [WorkerState(code)]
    idle = config.arguments.get("idle_worker_timeout", IDLE_SECONDS)
    backend = LokyBackend(inner_max_num_threads=code.threads, idle_worker_timeout=idle)
    arguments = os.getpid(), list(sys.path), _loky_workers[0].name
    return {"backend": backend, "initializer": prepare_worker, "initargs": arguments}


def _results(calls: Iterator[object], workers: int, **options: object) -> Outputs:
    options |= {"n_jobs": workers, "batch_size": 1, "pre_dispatch": _TASKS_PER_WORKER * workers}
    try:
        parallel = Parallel(return_as="generator_unordered", **options)
    except ValueError:  # the back end gives its results only all at once
        with Parallel(**options) as parallel:
            while some := list(islice(calls, _TASKS_PER_WORKER * workers)):
                yield from parallel(some)
        return
    outputs = None
    try:
        with starting_workers() if "initializer" in options else nullcontext():
            outputs = parallel(calls)
        for result in outputs:  # noqa: UP028 (`yield from` would close it, with a warning)
            yield result
    finally:
        if outputs:
            with collected_warnings():  # joblib warns of cancelled tasks
                outputs.close()
