"""What a worker does with a task."""

import time

from harness.engine.fingerprint.inputs import observed_inputs
from harness.engine.rehearsal import Rehearsal
from harness.engine.row_maker import Report, RowMaker
from harness.engine.tasks import Task, TaskResult, Workload


def perform(workload: Workload, task: Task, report: Report = lambda *_: None) -> TaskResult:
    start = time.perf_counter()
    maker = (Rehearsal if task.rehearsal else RowMaker)(workload, task, report)
    if not maker.runs_users_code:
        return TaskResult(task, maker.make(), time.perf_counter() - start)
    with observed_inputs() as inputs:
        rows = maker.make()
    evidence = maker.evidence() if isinstance(maker, Rehearsal) else None
    return TaskResult(task, rows, time.perf_counter() - start, inputs, evidence)
