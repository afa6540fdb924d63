"""Cuts the missing work into tasks of about a second each."""

import math
from collections import deque

import numpy as np
from numpy.typing import NDArray

from harness.engine.work import Done, Task

_TASK_SECONDS = 1.0
_SHORTEST_TASK_SECONDS = 0.05
_MOST_GROWTH = 8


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
        self._unfinished: deque[Task] = deque()

    @property
    def pending(self) -> bool:
        return bool(self._unfinished) or any(each.replications for each in self._backlogs.values())

    def take(self, workers: int) -> Task:
        """The backlog with the most left goes next: a partial table then has every cell."""
        if self._unfinished:
            return self._unfinished.popleft()
        return max(self._backlogs.values(), key=lambda each: len(each.replications)).take(workers)

    def finish(self, done: Done) -> None:
        task = done.task
        if math.isnan(done.seconds):
            self._unfinished += _remainder(task, len(done.rows))
        elif backlog := self._backlogs.get((task.workload, task.cells)):
            backlog.seconds_each = max(done.seconds, 1e-6) / len(task.replications)
            backlog.largest_done = max(backlog.largest_done, len(task.replications))


def _remainder(task: Task, rows: int) -> list[Task]:
    """What a worker left undone when it ended after this many rows."""
    whole, cells = divmod(rows, len(task.cells))
    left = task.replications[whole:]
    parts = (
        [(task.cells[cells:], left[:1]), (task.cells, left[1:])] if cells else [(task.cells, left)]
    )
    return [Task(task.workload, *part, watched=True) for part in parts if part[1]]
