"""Computes the rows that a plan still lacks, whatever happens to the workers."""

from collections.abc import Callable
from contextlib import closing
from importlib.util import find_spec

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.config.plan import Plan
from harness.engine.capacity import MemoryBudget, available_cores, check_room_for
from harness.engine.fingerprint.keys import is_jit_disabled
from harness.engine.fingerprint.sources import CodeReader
from harness.engine.joblib_pool import JoblibPool, chosen_jobs
from harness.engine.packing import PackedWorkload, pack
from harness.engine.pool import Pool
from harness.engine.schedule import Missing, Schedule
from harness.engine.session import current_session
from harness.engine.tasks import CRASHED, LOST, RawRow, Task, Workload
from harness.errors import UsageError
from harness.external.idle import keeping_programs
from harness.results.rows import to_table

_LOSSES_IN_A_ROW = 5

Note = Callable[[str], None]


def check_machine(plan: Plan, share: range, code: CodeReader) -> None:
    """Refuse a study that cannot run here."""
    if plan.options.backend.name == "dask" and find_spec("distributed") is None:
        raise UsageError(
            "backend=dask needs the dask extra: run pip install '.[dask]' in the harness's folder"
        )
    # Kernels that are written as LLVM instructions cannot run as plain Python.
    if "llvmlite" in code.libraries and is_jit_disabled():
        raise UsageError(
            "this study uses kernels that run only when compiled. Unset NUMBA_DISABLE_JIT; to "
            "debug a kernel of your own, call its py_func."
        )
    check_room_for(len(plan.cells) * len(share))


def missing_rows(keys: list[str], replications: int, share: range, known: pa.Table) -> Missing:
    """The rows that are not `known`, among this run's `share` of the replications."""
    lacking = np.zeros((len(keys), replications), dtype=bool)
    lacking[:, share.start : share.stop : share.step] = True
    cell_numbers = pc.index_in(known["cell"], pa.array(keys))
    lacking[cell_numbers.to_numpy(), known["replication"].to_numpy()] = False
    return dict(zip(keys, lacking, strict=True))


def compute(
    plan: Plan,
    missing: Missing,
    code: CodeReader,
    deliver: Callable[[pa.Table], None],
    note: Note,
    *,
    isolate: bool,
) -> list[RawRow]:
    """Pass each new batch of rows to `deliver`, and return those that the machine failed.

    Unless `isolate`, one job runs in this process.
    """
    workloads = _workloads(plan, list(missing))
    schedule = Schedule({key: missing[key] for key in workload.cells} for workload in workloads)
    if not schedule.pending:
        return []
    options, budget = plan.options, None
    if (jobs := options.jobs or chosen_jobs()) is None:
        jobs = available_cores()
        if jobs > 1 and not options.backend.is_elsewhere:
            counts = {key: int(mask.sum()) for key, mask in missing.items()}
            budget = MemoryBudget(jobs, options.max_observations, counts, note)

    def packed() -> list[PackedWorkload]:
        return pack(workloads, code, options.time_limit)

    def save(rows: list[RawRow]) -> None:
        if rows:
            deliver(to_table(plan.study, rows))

    pool: Pool
    if options.backend.name == "dask":
        from harness.engine.dask_pool import DaskPool

        pool = DaskPool(packed(), options.backend, jobs, budget, note)
    else:
        isolate = isolate or current_session().isolates or options.time_limit is not None
        pool = JoblibPool(workloads, packed, jobs, budget, isolate=isolate)
    doubtful: list[tuple[int, RawRow]] = []
    with keeping_programs(), closing(pool), closing(pool.run(schedule)) as batches:
        for ended in batches:
            sound = []
            for result in ended:
                if budget:
                    budget.learn(result.rows)
                for row in result.rows:
                    if row["status"] in (LOST, CRASHED):
                        doubtful.append((result.task.workload, row))
                    else:
                        sound.append(row)
            save(sound)
        return _try_alone(doubtful, pool, save)


def _try_alone(
    doubtful: list[tuple[int, RawRow]], pool: Pool, save: Callable[[list[RawRow]], None]
) -> list[RawRow]:
    """A second try with nothing else running: the memory may then suffice, or the crash recur."""
    lost, losses_in_a_row = [], 0
    for workload, row in doubtful:
        if row["status"] == CRASHED or losses_in_a_row < _LOSSES_IN_A_ROW:
            task = Task(workload, (row["cell"],), (row["replication"],), watched=True)
            [[row]] = [each.rows for ended in pool.run(Schedule(retries=[task])) for each in ended]
        if row["status"] == LOST:
            lost.append(row)
            losses_in_a_row += 1
        else:
            save([row])
            losses_in_a_row = 0
    return lost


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
