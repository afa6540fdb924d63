"""Cuts the missing work into tasks of about a second each."""

from collections import deque
from collections.abc import Iterator
from dataclasses import replace
from threading import Lock

import numpy as np
from numpy.typing import NDArray

from harness.engine.work import Done, Task

_TASK_SECONDS = 1.0
_SHORTEST_TASK_SECONDS = 0.05
_MOST_GROWTH = 8
_PARTS_PER_SPLIT = 16


class _Backlog:
    """Replications that lack the same cells of one workload."""

    def __init__(self, workload: int, cells: tuple[str, ...], replications: list[int]) -> None:
        self.workload = workload
        self.cells = cells
        self.replications = deque(replications)
        self.seconds_each = _TASK_SECONDS
        self.largest_done = 0

    def take(self, workers: int) -> Task:
        # Tasks shrink towards the end, so that the workers finish together.
        fair_share = len(self.replications) * self.seconds_each / (2 * workers)
        seconds = min(_TASK_SECONDS, max(_SHORTEST_TASK_SECONDS, fair_share))
        count = min(int(seconds / self.seconds_each), _MOST_GROWTH * self.largest_done)
        count = min(max(count, 1), len(self.replications))
        taken = tuple(self.replications.popleft() for _ in range(count))
        return Task(self.workload, self.cells, taken)


class Schedule:
    """Hands out tasks and knows which are still out. joblib draws from another thread."""

    def __init__(self, missing: list[dict[str, NDArray[np.bool_]]]) -> None:
        """`missing` has, for each workload, each cell's mask of replications to compute."""
        self._backlogs: dict[tuple[int, tuple[str, ...]], _Backlog] = {}
        for workload, masks in enumerate(missing):
            groups: dict[bytes, list[int]] = {}
            for index, pattern in enumerate(np.column_stack(list(masks.values()))):
                groups.setdefault(pattern.tobytes(), []).append(index)
            for wanted, replications in groups.items():
                if cells := tuple(key for key, lacks in zip(masks, wanted, strict=True) if lacks):
                    self._backlogs[workload, cells] = _Backlog(workload, cells, replications)
        self._out: dict[Task, None] = {}
        self._lock = Lock()

    @property
    def pending(self) -> bool:
        return any(backlog.replications for backlog in self._backlogs.values())

    def tasks(self, workers: int) -> Iterator[Task]:
        """The backlog with the most left goes next: a partial table then has every cell."""
        while self.pending:
            with self._lock:
                backlog = max(self._backlogs.values(), key=lambda each: len(each.replications))
                task = backlog.take(workers)
                self._out[task] = None
            yield task

    def finish(self, done: Done) -> None:
        task = done.task
        with self._lock:
            self._out.pop(task, None)
            if backlog := self._backlogs.get((task.workload, task.cells)):
                backlog.seconds_each = max(done.seconds, 1e-6) / len(task.replications)
                backlog.largest_done = max(backlog.largest_done, len(task.replications))

    def recall(self) -> list[Task]:
        """The tasks that were handed out and have not come back."""
        with self._lock:
            tasks, self._out = list(self._out), {}
        return tasks


def split(task: Task) -> list[Task]:
    """Smaller tasks, first by replication and then by cell."""
    if len(task.replications) == 1:
        return [replace(task, cells=(key,)) for key in task.cells]
    step = -(-len(task.replications) // _PARTS_PER_SPLIT)
    starts = range(0, len(task.replications), step)
    return [replace(task, replications=task.replications[i : i + step]) for i in starts]
