"""Cuts the missing work into tasks of about a second each."""

import heapq
from collections import deque
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from harness.engine.tasks import Task, TaskResult

_TASK_SECONDS = 1.0
_SHORTEST_TASK_SECONDS = 0.05
_MOST_GROWTH = 8

Missing = Mapping[str, NDArray[np.bool_]]
"""For each cell's key, a mask of the replications to compute."""


@dataclass(eq=False)
class _Backlog:
    """Replications that lack the same cells of one workload. The first task has only one."""

    workload: int
    cells: tuple[str, ...]
    replications: NDArray[np.intp]
    seconds_each: float = _TASK_SECONDS
    largest_done: int = 0

    def __lt__(self, other: "_Backlog") -> bool:
        """The backlog with the most left goes next: a partial table then has every cell."""
        return (-len(self.replications), self.workload) < (-len(other.replications), other.workload)

    def take(self, workers: int) -> Task:
        # Tasks shrink towards the end, so that the workers finish together.
        fair_share = len(self.replications) * self.seconds_each / (2 * workers)
        seconds = min(_TASK_SECONDS, max(_SHORTEST_TASK_SECONDS, fair_share))
        count = max(1, min(int(seconds / self.seconds_each), _MOST_GROWTH * self.largest_done))
        taken, self.replications = self.replications[:count], self.replications[count:]
        return Task(self.workload, self.cells, tuple(taken.tolist()))


class Schedule:
    def __init__(self, missing: Iterable[Missing] = (), retries: Iterable[Task] = ()) -> None:
        """`missing` has an entry for each workload."""
        self.retries = deque(retries)
        """Tasks that go first, such as the watched ones that a worker's death left undone."""
        self._backlogs: dict[tuple[int, tuple[str, ...]], _Backlog] = {}
        for workload, masks in enumerate(missing):
            lacking = np.column_stack(list(masks.values()))
            patterns = lacking.view(f"V{len(masks)}").ravel()
            order = np.argsort(patterns, kind="stable")
            changes = np.flatnonzero(patterns[order[1:]] != patterns[order[:-1]]) + 1
            for alike in np.split(order, changes):
                if cells := tuple(compress(masks, lacking[alike[0]])):
                    self._backlogs[workload, cells] = _Backlog(workload, cells, alike)
        self._queue = sorted(self._backlogs.values())

    @property
    def pending(self) -> bool:
        return bool(self.retries or self._queue)

    def take(self, workers: int) -> Task:
        if self.retries:
            return self.retries.popleft()
        backlog = heapq.heappop(self._queue)
        task = backlog.take(workers)
        if len(backlog.replications):
            heapq.heappush(self._queue, backlog)
        return task

    def finish(self, result: TaskResult) -> None:
        task = result.task
        if result.seconds is None:
            self.retries += _remainder(task, len(result.rows))
        elif backlog := self._backlogs.get((task.workload, task.cells)):
            backlog.seconds_each = max(result.seconds, 1e-6) / len(task.replications)
            backlog.largest_done = max(backlog.largest_done, len(task.replications))


def _remainder(task: Task, rows: int) -> list[Task]:
    """What a worker left undone when it ended after this many rows."""
    if task.rehearsal:  # it shows nothing unless one process runs all of it
        return [] if task.watched else [replace(task, watched=True)]
    whole, cells = divmod(rows, len(task.cells))
    left = task.replications[whole:]
    parts = (
        [(task.cells[cells:], left[:1]), (task.cells, left[1:])] if cells else [(task.cells, left)]
    )
    return [Task(task.workload, *part, watched=True) for part in parts if part[1]]
