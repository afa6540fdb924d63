"""Computes a plan's missing rows on a pool of workers, and retries those whose worker died."""

import uuid
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager, suppress
from dataclasses import replace
from functools import cached_property
from importlib.util import find_spec
from typing import TYPE_CHECKING, TypeAlias

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from harness.config.plan import Plan
from harness.engine.capacity import MemoryBudget, available_cores, check_room_for
from harness.engine.copies import is_shipped
from harness.engine.fingerprint.inputs import Inputs, input_name
from harness.engine.fingerprint.keys import cell_keys, is_jit_disabled
from harness.engine.fingerprint.modules import source_file
from harness.engine.fingerprint.sources import CodeReader
from harness.engine.generators import restoring_global_state
from harness.engine.joblib_config import JoblibConfig
from harness.engine.joblib_pool import JoblibPool
from harness.engine.packing import PackedWorkload, Pickles, pack
from harness.engine.schedule import Missing, Schedule
from harness.engine.session import Unpicklable, current_session
from harness.engine.tasks import CRASHED, LOST, RawRow, Task, TaskResult, Workload
from harness.errors import UsageError
from harness.external.idle import keeping_programs

if TYPE_CHECKING:
    from harness.engine.dask_pool import DaskPool

_LOSSES_IN_A_ROW = 5

Save = Callable[[list[RawRow]], None]
Pool: TypeAlias = "JoblibPool | DaskPool"


class Runner:
    def __init__(self, plan: Plan, note: Callable[[str], None]) -> None:
        self.plan, self.note, self.code = plan, note, CodeReader()
        self._joblib = JoblibConfig()
        # The keys are found now, since computing rows in this process may change the objects.
        self.keys = cell_keys(plan, self.code)
        self.cells = dict(zip(self.keys, plan.cells, strict=True))
        parts = {id(x): x for cell in plan.cells for x in (cell.process, cell.procedure)}
        ours = {number for number, part in parts.items() if is_shipped(part.instance)}
        self.users_keys = frozenset(
            key for key, cell in self.cells.items() if {id(cell.process), id(cell.procedure)} - ours
        )
        """The keys of the cells that run anyone's code but ours."""
        self.inputs: dict[str, Inputs] = {}
        """By cell key, what its rows have read, as each path was when it was first read."""

    def check_machine(self, share: range) -> None:
        """Refuse a study that cannot run here."""
        if self.plan.options.backend.name == "dask" and find_spec("distributed") is None:
            raise UsageError(
                "backend=dask needs the dask extra: run pip install '.[dask]' in the harness's "
                "folder"
            )
        # Kernels that are written as LLVM instructions cannot run as plain Python.
        if "llvmlite" in self.code.libraries and is_jit_disabled():
            raise UsageError(
                "this study uses kernels that run only when compiled. Unset NUMBA_DISABLE_JIT; to "
                "debug a kernel of your own, call its py_func."
            )
        check_room_for(len(self.keys) * len(share))

    def missing(self, share: range, known: pa.Table) -> Missing:
        """The rows that are not `known`, among this run's `share` of the replications."""
        lacking = np.zeros((len(self.keys), self.plan.options.replications), dtype=bool)
        lacking[:, share.start : share.stop : share.step] = True
        cell_numbers = pc.index_in(known["cell"], pa.array(self.keys))
        lacking[cell_numbers.to_numpy(), known["replication"].to_numpy()] = False
        return dict(zip(self.keys, lacking, strict=True))

    @cached_property
    def workloads(self) -> list[Workload]:
        workloads: dict[int, Workload] = {}
        study, options = self.plan.study, self.plan.options
        for key, cell in zip(self.keys, self.plan.cells, strict=True):
            new = Workload(study, cell.process.instance, {}, options.seed, options.max_observations)
            workload = workloads.setdefault(id(cell.process), new)
            workload.cells[key] = (cell.procedure.instance, cell.request)
        return list(workloads.values())

    def compute(self, missing: Missing, save: Save) -> list[RawRow]:
        """Pass each new batch of rows to `save`, and return those that the machine failed."""
        schedule = Schedule({key: missing[key] for key in each.cells} for each in self.workloads)
        if not schedule.pending:
            return []
        doubtful: list[tuple[int, RawRow]] = []
        counts = {key: int(mask.sum()) for key, mask in missing.items()}
        with self._pool(counts) as (pool, budget), closing(pool.run(schedule)) as batches:
            for ended in batches:
                self._record_inputs(ended)
                rows = [(result.task.workload, row) for result in ended for row in result.rows]
                if budget:
                    budget.learn(row for _, row in rows)
                doubtful += [(at, row) for at, row in rows if row["status"] in (LOST, CRASHED)]
                save([row for _, row in rows if row["status"] not in (LOST, CRASHED)])
            return _try_alone(doubtful, pool, save)

    def perform(self, tasks: list[Task], jobs: int | None = None) -> list[TaskResult]:
        if not tasks:
            return []
        schedule, counts = Schedule(retries=tasks), dict.fromkeys(self.keys, 1)
        with self._pool(counts, jobs) as (pool, _), closing(pool.run(schedule)) as batches:
            results = [result for ended in batches for result in ended]
        self._record_inputs(results)
        return results

    def keep_pickles(self) -> None:
        """Have workers get the objects as they are now, whatever running here does to them."""
        with suppress(Unpicklable):
            _ = self._pickles

    def _record_inputs(self, results: list[TaskResult]) -> None:
        for result in results:
            for name in result.inputs.keys() - self._source_files if result.inputs else ():
                for key in self.users_keys.intersection(result.task.cells):
                    self.inputs.setdefault(key, {}).setdefault(name, result.inputs[name])

    @cached_property
    def _source_files(self) -> set[str]:
        """The keys already cover these, apart from their comments."""
        return {input_name(path) for module in self.code.files if (path := source_file(module))}

    @cached_property
    def _pickles(self) -> Pickles:
        return pack(self.workloads, self.code, self._joblib.initializer)

    def _packed(self) -> list[PackedWorkload]:
        session = current_session().name if self.users_keys else None
        code, pickles = self._pickles
        run, threads = uuid.uuid4().hex, self._joblib.threads or 1
        code = replace(code, run=run, session=session, threads=threads)
        return [PackedWorkload(each, code, self.plan.options.time_limit) for each in pickles]

    @contextmanager
    def _pool(
        self, counts: dict[str, int], jobs: int | None = None
    ) -> Iterator[tuple[Pool, MemoryBudget | None]]:
        """`counts` has the number of rows that are wanted of each cell."""
        options, workloads, budget = self.plan.options, self.workloads, None
        if (jobs := jobs or options.jobs or self._joblib.jobs()) is None:
            jobs = available_cores()
            if jobs > 1 and not options.backend.is_elsewhere:
                budget = MemoryBudget(jobs, options.max_observations, counts, self.note)
        on_dask = options.backend.name == "dask"
        needs_workers = on_dask or options.time_limit or current_session().isolates
        is_here = not needs_workers and self._joblib.can_run_here(jobs)
        packed = [] if is_here else self._packed()
        pool: Pool
        if on_dask:
            from harness.engine import dask_pool

            pool = dask_pool.DaskPool(packed, options.backend, jobs, budget, self.note)
        else:
            pool = JoblibPool(workloads, packed, jobs, budget, self._joblib)
        with restoring_global_state(), keeping_programs(), closing(pool):
            yield pool, budget


def _try_alone(doubtful: list[tuple[int, RawRow]], pool: Pool, save: Save) -> list[RawRow]:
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
