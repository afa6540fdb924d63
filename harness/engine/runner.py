"""Computes the rows that a plan still lacks, whatever happens to the workers."""

from collections.abc import Callable, Iterator
from contextlib import closing
from importlib.util import find_spec

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc
from joblib import cpu_count

from harness.config.plan import Plan
from harness.engine.pools import InProcess, LocalWorkers, Pool, WorkerDied
from harness.engine.schedule import Schedule, split
from harness.engine.work import Done, Task, Workload, failure
from harness.errors import UsageError
from harness.results.rows import to_table

_DEATHS_ALLOWED = 2


def check_backend(plan: Plan) -> None:
    if plan.options.backend.name == "dask" and find_spec("distributed") is None:
        raise UsageError(
            "backend=dask needs the dask extra: run pip install '.[dask]' in the harness's folder"
        )


def compute_missing(
    plan: Plan,
    keys: list[str],
    files: dict[str, str],
    known: pa.Table,
    deliver: Callable[[pa.Table], None],
    *,
    isolate: bool,
) -> None:
    """Pass each new batch of rows to `deliver`. Unless `isolate`, one job runs in this process."""
    workloads = _workloads(plan, keys)
    lacking = np.ones((len(keys), plan.options.replications), dtype=bool)
    cell_numbers = pc.index_in(known["cell"], pa.array(keys))
    lacking[cell_numbers.to_numpy(), known["replication"].to_numpy()] = False
    masks = dict(zip(keys, lacking, strict=True))
    schedule = Schedule([{key: masks[key] for key in workload.cells} for workload in workloads])
    if not schedule.pending:
        return
    with closing(_pool(plan, workloads, files, isolate)) as pool:
        while schedule.pending:
            try:
                with closing(pool.stream(schedule.tasks(pool.workers))) as results:
                    for done in results:
                        schedule.finish(done)
                        deliver(to_table(plan.study, done.rows))
            except WorkerDied:
                for suspect in schedule.recall():
                    for done in _retry_in_parts(pool, suspect):
                        deliver(to_table(plan.study, done.rows))


def _workloads(plan: Plan, keys: list[str]) -> list[Workload]:
    workloads: dict[int, Workload] = {}
    options = plan.options
    for key, cell in zip(keys, plan.cells, strict=True):
        empty = Workload(
            plan.study, cell.process.instance, {}, options.seed, options.max_observations
        )
        workload = workloads.setdefault(id(cell.process), empty)
        workload.cells[key] = (cell.procedure.instance, cell.request)
    return list(workloads.values())


def _pool(plan: Plan, workloads: list[Workload], files: dict[str, str], isolate: bool) -> Pool:
    jobs = plan.options.jobs or cpu_count()
    if plan.options.backend.name == "dask":
        from harness.engine.dask_pool import DaskWorkers

        return DaskWorkers(workloads, files, plan.options.backend.address, jobs)
    if jobs == 1 and not isolate:
        return InProcess(workloads)
    return LocalWorkers(workloads, files, jobs)


def _retry_in_parts(pool: Pool, task: Task) -> Iterator[Done]:
    """Run the parts one at a time, so that a death can be pinned on one cell's replication."""
    for part in split(task):
        for _ in range(_DEATHS_ALLOWED if part.size == 1 else 1):
            try:
                done = pool.alone(part)
            except WorkerDied:
                continue
            yield done
            break
        else:
            yield from [_crashed(part)] if part.size == 1 else _retry_in_parts(pool, part)


def _crashed(task: Task) -> Done:
    row = failure("crashed", "its worker died each time it ran: a crash, or out of memory")
    place = {"cell": task.cells[0], "replication": task.replications[0], "sample_size": 0}
    return Done(task, [row | place], 0.0)
