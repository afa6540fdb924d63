"""Computes the rows of a task. Whatever goes wrong in one row is recorded in that row."""

import errno
import threading
import time
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import numpy as np

from harness.engine.copies import copier, is_shipped
from harness.engine.generators import GlobalStream, global_state
from harness.engine.tasks import LOST, RawRow, Task, Workload
from harness.errors import JobError
from harness.sampling.cpu_time import CpuClock
from harness.sampling.sample_paths import ClosingError, Meter, Replication, path_rng
from harness.studies.extras import encodable
from procedures.errors import InvalidResult, ProcedureError
from procedures.python_warnings import collected_warnings

Report = Callable[[int, list[RawRow]], None]
"""Takes a position in a task's rows, and the rows that replace those from there on."""

# Seeding is quicker in a loop of its own, where its code stays in the processor's cache.
_SEEDED_TOGETHER = 64
_ALWAYS_SEEDED_UP_TO = 8
_FULL_DISK = (errno.ENOSPC, errno.EDQUOT)

_draw_globally: set[str] = set()
"""The keys of the cells that have been seen to use the global generators."""
_unseeded_threads: set[threading.Thread] = set()


@dataclass(frozen=True)
class _TaskCell:
    key: str
    procedure: object
    request: object
    copy: Callable[[object], object]
    is_shipped: bool


class RowMaker:
    """Every row is made here. `replay` extends `record` and `failure` to show what happens."""

    def __init__(self, workload: Workload, task: Task, report: Report = lambda *_: None) -> None:
        self.rows: list[RawRow] = []
        self.workload, self.task, self._report = workload, task, report
        self._cells = [
            _TaskCell(key, procedure, request, copier(procedure), is_shipped(procedure))
            for key in task.cells
            for procedure, request in [workload.cells[key]]
        ]
        self._copy_process = copier(workload.process)
        self._is_users_process = not is_shipped(workload.process)
        self.runs_users_code = self._is_users_process or not all(c.is_shipped for c in self._cells)
        self._clock = CpuClock()
        self._checks_paths = not all(cell.is_shipped for cell in self._cells[:-1])
        types = workload.study.row_types
        self._numbers = [name for name in types if types[name] == "float"]
        self._texts = [name for name in types if types[name] == "text"]

    def make(self) -> list[RawRow]:
        """Compute the task's rows, and report each before any work on the next begins.

        Seeding the global generators takes longer than a quick replication. So a task of many
        replications is first tried without that, and is done again if it drew from them.
        """
        if not self.runs_users_code:
            return self._make(seeds_globals=False)
        task, thread = self.task, threading.current_thread()
        # Threads that seed the global generators must take turns, so they too try without.
        is_short = (
            thread is threading.main_thread() and len(task.replications) <= _ALWAYS_SEEDED_UP_TO
        )
        if not (task.watched or is_short) and _draw_globally.isdisjoint(task.cells):
            with GlobalStream.lock:
                before = global_state()
                _unseeded_threads.add(thread)
            try:
                self._make(seeds_globals=False)
            finally:
                _unseeded_threads.discard(thread)
            if global_state() == before:
                return self.rows
            _draw_globally.update(task.cells)
        with GlobalStream.lock:
            while _unseeded_threads - {thread}:  # their draws would come from our streams
                time.sleep(0.001)
            return self._make(seeds_globals=True)

    def _make(self, *, seeds_globals: bool) -> list[RawRow]:
        self.rows, self._seeds_globals = [], seeds_globals
        seed, replications = self.workload.seed, self.task.replications
        with collected_warnings() as self._warned:
            for first in range(0, len(replications), _SEEDED_TOGETHER):
                indices = replications[first : first + _SEEDED_TOGETHER]
                for index, rng in [(index, path_rng(seed, index)) for index in indices]:
                    self.replicate(index, rng)
        return self.rows

    def replicate(self, index: int, rng: np.random.Generator) -> None:
        """Add a row for each cell."""
        workload, rows, first = self.workload, self.rows, len(self.rows)
        run = Replication(
            workload.process,
            workload.seed,
            index,
            workload.max_observations,
            self._copy_process,
            checksummed=self._checks_paths,
            clock=self._clock,
            rng=rng,
        )
        if self._seeds_globals and self._is_users_process:
            run.while_generating = partial(GlobalStream, workload.seed, index)
        try:
            with run:
                for cell in self._cells:
                    meter = Meter(run)
                    if self._seeds_globals and not cell.is_shipped:
                        with GlobalStream(workload.seed, index):
                            row = self._attempt(cell, meter)
                    else:
                        row = self._attempt(cell, meter)
                    row["cell"], row["replication"] = cell.key, index
                    row["sample_size"] = meter.total
                    rows.append(row)
                    # The last row is reported after the model is closed, since closing can fail.
                    if cell is not self._cells[-1]:
                        self._keep_warnings(row)
                        if not cell.is_shipped:
                            run.discard_changed(meter.used)
                        self._report(len(rows) - 1, rows[-1:])
        except ClosingError as error:
            rows[first:] = [self._failed_on_closing(row, error) for row in rows[first:]]
        self._keep_warnings(rows[-1])
        self._report(first, rows[first:])

    def _attempt(self, cell: _TaskCell, meter: Meter) -> RawRow:
        self._clock.start()
        try:
            row = self.record(cell.copy(cell.procedure), cell.request, meter)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            row = self.failure(error)
        row["seconds"] = self._clock.stop()
        return row

    def record(self, procedure: object, request: object, meter: Meter) -> RawRow:
        row = self.workload.study.record(procedure, request, meter)
        for name in self._numbers:
            if (value := row.get(name)) is not None:
                try:
                    row[name] = float(value)
                except (TypeError, ValueError):
                    raise InvalidResult(f"returned {name}={value!r}, not a number") from None
        for name in self._texts:
            if text := row.get(name):
                row[name] = encodable(text)
        row["status"], row["message"] = "ok", ""
        return row

    def failure(self, error: BaseException) -> RawRow:
        if isinstance(error, ModuleNotFoundError) and error.name in self.workload.modules:
            raise JobError(
                f"a worker cannot import {error.name}. Install it wherever the workers run."
            ) from None
        if shortage := _shortage(error):
            status, message = LOST, shortage
        elif isinstance(error, ProcedureError):
            status, message = error.status, str(error)
        else:
            status, message = "error", f"{type(error).__name__}: {error}"
        return {"status": status, "message": encodable(message)}

    def _failed_on_closing(self, row: RawRow, error: ClosingError) -> RawRow:
        """A model may find only at the end of a run that its output was unsound."""
        if row["status"] != "ok" or not row["sample_size"]:
            return row
        results = self.workload.study.row_types
        return {name: row[name] for name in row if name not in results} | self.failure(error)

    def _keep_warnings(self, row: RawRow) -> None:
        if self._warned:
            row["python_warnings"] = encodable("; ".join(self._warned))
            self._warned.clear()


def _shortage(error: BaseException | None) -> str | None:
    """The lack of memory or disk behind an error, which a library may have wrapped in its own."""
    seen: set[int] = set()
    while error is not None and id(error) not in seen:
        if (
            isinstance(error, MemoryError)
            or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
            or (isinstance(error, ImportError | OSError) and "failed to map segment" in str(error))
        ):
            return f"out of memory ({str(error) or 'MemoryError'})"
        if isinstance(error, OSError) and error.errno in _FULL_DISK:
            return f"out of disk space ({error})"
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return None
