"""What a worker does: computes the rows of a task. Whatever goes wrong in one is that row's."""

import errno
import pickle
import time
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from harness.cpu_time import CpuClock
from harness.engine.copies import copier, is_shipped
from harness.engine.tasks import LOST, RawRow, Task, TaskResult, Workload
from harness.errors import JobError
from harness.sample_paths import ClosingError, Meter, Replication, path_rng
from procedures.errors import InvalidResult, ProcedureError
from procedures.python_warnings import collected_warnings

Report = Callable[[int, list[RawRow]], None]
"""Takes a position in a task's rows, and the rows that now stand from there on."""

# Seeding is quicker in a loop of its own, where its code stays in the processor's cache.
_SEEDED_TOGETHER = 64
_UNSEEDED_MODEL = (
    "the model gave another path under the same seed, so these rows cannot be reproduced. Take "
    "all its random numbers from the rng that blocks(rng) is given, none from np.random or random"
)
_UNSEEDED_PROCEDURE = (
    "the procedure drew from NumPy's global random stream, which the study does not seed. Take "
    "its random numbers from source.rng(), so that its rows can be reproduced"
)


def perform(workload: Workload, task: Task, report: Report = lambda *_: None) -> TaskResult:
    start = time.perf_counter()
    rows = RowMaker(workload, task, report).make()
    return TaskResult(task, rows, time.perf_counter() - start)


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
        self._workload, self._task, self._report = workload, task, report
        self._cells = [
            _TaskCell(key, procedure, request, copier(procedure), is_shipped(procedure))
            for key in task.cells
            for procedure, request in [workload.cells[key]]
        ]
        self._copy_process = copier(workload.process)
        self._clock = CpuClock()
        self._paths_at_risk = not all(cell.is_shipped for cell in self._cells[:-1])
        types = workload.study.row_types
        self._numbers = [name for name in types if types[name] == "float"]
        self._texts = [name for name in types if types[name] == "text"]

    def make(self) -> list[RawRow]:
        """Compute the task's rows, and report each before any work on the next begins."""
        seed, replications = self._workload.seed, self._task.replications
        with collected_warnings() as self._warned:
            for first in range(0, len(replications), _SEEDED_TOGETHER):
                indices = replications[first : first + _SEEDED_TOGETHER]
                for index, rng in [(index, path_rng(seed, index)) for index in indices]:
                    self._replicate(index, rng)
        return self.rows

    def _replicate(self, index: int, rng: np.random.Generator) -> None:
        """Add a row for each cell. Replication 0 also shows whether the seed decides the rows."""
        workload, rows, first = self._workload, self.rows, len(self.rows)
        checks_model = index == 0 and not is_shipped(workload.process)
        run = Replication(
            workload.process,
            workload.seed,
            index,
            workload.max_observations,
            self._copy_process,
            checksummed=checks_model or self._paths_at_risk,
            clock=self._clock,
            rng=rng,
        )
        drew_globally = []
        try:
            with run:
                for cell in self._cells:
                    stream = _global_stream() if index == 0 else None
                    row = self._attempt(cell, meter := Meter(run))
                    row["cell"], row["replication"] = cell.key, index
                    row["sample_size"] = meter.total
                    rows.append(row)
                    if stream and stream != _global_stream():
                        drew_globally.append(row)
                    # The last row is reported after the model is closed, since closing can fail.
                    if cell is not self._cells[-1]:
                        self._keep_warnings(row)
                        if not cell.is_shipped:
                            run.discard_changed(meter.used)
                        self._report(len(rows) - 1, rows[-1:])
        except ClosingError as error:
            rows[first:] = [self._voided(row, error) for row in rows[first:]]
        self._keep_warnings(rows[-1])
        self._report(first, rows[first:])
        if index == 0:  # it is the last of its task, so no other row's time limit pays for this
            self._warn_if_unseeded(run if checks_model else None, rows[first:], drew_globally)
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
        row = self._workload.study.record(procedure, request, meter)
        for name in self._numbers:
            if (value := row.get(name)) is not None:
                try:
                    row[name] = float(value)
                except (TypeError, ValueError):
                    raise InvalidResult(f"returned {name}={value!r}, not a number") from None
        for name in self._texts:
            if text := row.get(name):
                row[name] = _encodable(text)
        row["status"], row["message"] = "ok", ""
        return row

    def failure(self, error: BaseException) -> RawRow:
        if isinstance(error, ModuleNotFoundError) and error.name in self._workload.modules:
            raise JobError(
                f"a worker cannot import {error.name}. Install it wherever the workers run."
            ) from None
        if shortage := _memory_shortage(error):
            status, message = LOST, f"out of memory ({str(shortage) or 'MemoryError'})"
        elif isinstance(error, ProcedureError):
            status, message = error.status, str(error)
        else:
            status, message = "error", f"{type(error).__name__}: {error}"
        return {"status": status, "message": _encodable(message)}

    def _voided(self, row: RawRow, error: ClosingError) -> RawRow:
        """A model may find only at the end of a run that its output was unsound."""
        if row["status"] != "ok" or not row["sample_size"]:
            return row
        results = self._workload.study.row_types
        return {name: row[name] for name in row if name not in results} | self.failure(error)

    def _keep_warnings(self, row: RawRow) -> None:
        if self._warned:
            _add_warnings(row, *self._warned)
            self._warned.clear()

    def _warn_if_unseeded(
        self, run: Replication | None, rows: list[RawRow], drew_globally: list[RawRow]
    ) -> None:
        if drew_globally:  # so that a model that seeds the stream cannot leave it as it finds it
            np.random.random()
        stream = _global_stream()
        if run and not run.is_repeatable():
            for row in rows:
                _add_warnings(row, _UNSEEDED_MODEL)
        elif stream == _global_stream():  # otherwise the model drew, having seeded it from rng
            for row in drew_globally:
                _add_warnings(row, _UNSEEDED_PROCEDURE)
        self._warned.clear()


def _global_stream() -> bytes:
    return pickle.dumps(np.random.get_state(legacy=False))


def _add_warnings(row: RawRow, *texts: str) -> None:
    row["python_warnings"] = _encodable(
        "; ".join(filter(None, [row.get("python_warnings"), *texts]))
    )


def _encodable(text: str) -> str:
    """A file name that is not UTF-8 leaves characters in a string that Arrow refuses."""
    return text.encode(errors="backslashreplace").decode()


def _memory_shortage(error: BaseException | None) -> BaseException | None:
    """The lack of memory behind an error, which a library may have wrapped in one of its own."""
    seen: set[int] = set()
    while error is not None and id(error) not in seen:
        if (
            isinstance(error, MemoryError)
            or (isinstance(error, OSError) and error.errno == errno.ENOMEM)
            or (isinstance(error, ImportError | OSError) and "failed to map segment" in str(error))
        ):
            return error
        seen.add(id(error))
        error = error.__cause__ or error.__context__
    return None
